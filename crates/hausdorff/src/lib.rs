//! Aligns a point pattern with a scene when each point takes its nearest neighbour.
//!
//! ```
//! use shiftmatch_hausdorff::{Options, Variant, global};
//!
//! let pattern = [[0.0, 0.0], [2.0, 0.0]];
//! let scene = [[10.0, 5.0], [13.0, 5.0], [20.0, 0.0]];
//!
//! let best = global(&pattern, &scene, Variant::OneWay, &Options::new())?;
//! assert_eq!(best.translation(), [10.5, 5.0]);
//! assert_eq!(best.cost(), 0.5);
//! # Ok::<(), shiftmatch_hausdorff::Error>(())
//! ```
//!
//! The cost of a translation is a sum of squared distances, as the [`Variant`] says. It is also
//! known as the squared Chamfer distance.
//!
//! | call | result | input |
//! |---|---|---|
//! | [`global`] | the proven optimum, fast | 1 to 3 dimensions, with or without a cap |
//! | [`icp`], [`icp_from_starts`] | a local minimum by descent | the same |
//! | [`distance`] | the cost and the pairs at one translation | the same |
//! | [`exhaustive()`] | the optimum, by visiting every region | 1 or 2 dimensions, no cap |
//! | [`slab()`] | a local minimum in near-linear time in the number of pairs | the same |
//! | [`profile()`] | the cost along a line | the same |
//!
//! The last three are exact for every input. They implement
//! Ben-Avraham, Henze, Jaume, Keszegh, Raz, Sharir and Tubis, *Partial-Matching and Hausdorff RMS
//! Distance Under Translation* (arXiv:1411.7273). The feature `serde` implements `Serialize` for
//! results.

mod objective;
mod paper;
mod searches;
mod variant;

pub use paper::*;
pub use searches::{distance, global, icp, icp_from_starts};
pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Interval, Neighbour, Options, Pair, Point, PointSet, Points,
    PointsError, Progress, Role, Solution, Stats, Status, Transform, Translation,
};
pub use variant::Variant;
