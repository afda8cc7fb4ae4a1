//! The options, results and errors that all of shiftmatch's searches share.
//!
//! ```
//! use std::time::Duration;
//! use shiftmatch_search::{Cancel, Options};
//!
//! let switch = Cancel::new();
//! let _options = Options::new().cap(3.0).time_limit(Duration::from_secs(10)).cancel(&switch);
//!
//! // Any thread can stop the searches that were given these options.
//! let remote = switch.clone();
//! std::thread::spawn(move || remote.cancel()).join().unwrap();
//! assert!(switch.is_cancelled());
//! ```
//!
//! Depend on this crate alone to configure searches or to handle a [`Solution`] without choosing a
//! metric. To search, use `shiftmatch`, `shiftmatch-partial` or `shiftmatch-hausdorff`, which
//! re-export these types and run on this crate's branch and bound, descent and slab logic. The
//! feature `serde` implements `Serialize` for results.

mod control;
mod corners;
mod descent;
mod error;
mod fit;
mod global;
mod handover;
mod input;
mod lanes;
mod options;
mod paraboloid;
mod problem;
mod proof;
mod queue;
mod ranges;
mod ranking;
mod scan;
mod scout;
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
pub use ranges::Interval;
#[doc(hidden)]
pub use ranges::Ranges;
pub use shiftmatch_geometry::{
    Error as PointsError, Neighbour, Point, PointSet, Points, Transform, Translation,
};
pub use solution::{Solution, Status};
pub use stats::{Counter, Stats};
