//! The paper's searches on the line and in the plane.
//!
//! Every comparison is exact. Floating point only filters, with a bound on its error.

mod cost;
mod exhaustive;
mod line;
mod local;
mod number;
mod plane;
mod problem;
mod profile;
mod slab;

pub use exhaustive::{DEFAULT_LINE_REGION_LIMIT, DEFAULT_REGION_LIMIT, exhaustive};
pub use profile::{LineProfile, Piece, profile};
#[doc(inline)]
pub use shiftmatch_search::slab::Downhill;
pub use slab::slab;

/// How many steps of an inner loop pass between two looks at the clock.
const POLL_INTERVAL: u64 = 1024;
