//! Registration of generated sets whose true transform is known.

mod control;
mod finding;
mod trust;
mod views;
