//! Branch and bound, descent and slab search over translations.

mod control;
mod descent;
mod error;
mod fit;
mod global;
mod input;
mod options;
mod paraboloid;
mod problem;
mod screen;
mod shift_box;
mod solution;
mod stats;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod slab;

#[doc(hidden)]
pub use control::Monitor;
pub use control::{Cancel, Progress};
pub use error::{Error, Role};
pub use fit::{Fit, Pair};
#[doc(hidden)]
pub use input::{Feature, Input};
pub use options::Options;
pub use shiftmatch_geometry::{Point, PointSet, Points, Translation};
pub use solution::{Solution, Status};
pub use stats::{Counter, Stats};
