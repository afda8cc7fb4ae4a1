//! The searches for points on the line.

mod slab;
mod step;
mod sweep;

pub(super) use slab::LineSearch;
pub(super) use sweep::sweep;
