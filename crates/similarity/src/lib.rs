//! Finds the rotation, scale, mirror and translation that best align a point pattern with a scene,
//! and proves that none in the range is better.
//!
//! ```
//! use shiftmatch_similarity::{Interval, Options, Partners, Status, global};
//!
//! let pattern = [[0.0, 0.0], [3.0, 0.0], [0.0, 1.0]];
//! // The pattern, a quarter turn on and twice the size, and one other point.
//! let scene = [[10.0, 10.0], [10.0, 16.0], [8.0, 10.0], [3.0, 4.0]];
//!
//! let options = Options::new().rotation(Interval::ANY_ROTATION).scale(0.5..=4.0);
//! let best = global(&pattern, &scene, Partners::OneToOne, &options)?;
//! assert_eq!(best.status(), Status::Optimal);
//! assert!((best.transform().rotation() - 90.0).abs() < 1e-9);
//! assert!((best.transform().scale() - 2.0).abs() < 1e-9);
//! # Ok::<(), shiftmatch_similarity::Error>(())
//! ```
//!
//! | dimensions | rotation | scale | mirror |
//! |---|---|---|---|
//! | 1 | | a range of rates, or a known one | yes |
//! | 2 | a range, or known | a range, or known | yes |
//! | 3 | | known | |
//!
//! The cost is a sum of squared distances in the units of the scene, and so is the cap. The feature
//! `serde` implements `Serialize` for results.

mod bounds;
mod bowl;
mod descent;
mod known;
mod pairing;
mod place;
mod plane;
mod problem;
mod region;
mod screen;
mod search;
mod searches;
mod sector;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod hints;

pub use searches::{Partners, distance, global, icp};
pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Interval, Neighbour, Options, Pair, Point, PointSet, Points,
    PointsError, Progress, Role, Solution, Stats, Status, Transform, Translation,
};
