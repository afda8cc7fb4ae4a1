//! `track` on generated series whose transforms are known.

mod control;
mod following;
mod gaps;
mod series;
