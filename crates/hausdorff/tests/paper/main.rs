//! The slab search, the exhaustive search and the profile, against brute force.

mod brute;
mod control;
mod exhaustive;
mod families;
mod growth;
mod profile;
mod slab;
mod snapshots;
