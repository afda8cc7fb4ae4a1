//! The slab search, the exhaustive search and the profile, against brute force.

mod awkward;
mod brute;
mod control;
mod exhaustive;
mod families;
mod growth;
mod profile;
mod slab;
mod snapshots;
