//! Aligns a point pattern with a scene when each pattern point takes a scene point of its own.
//!
//! ```
//! use shiftmatch_partial::{Diagram, Options, global};
//!
//! let pattern = [[0.0, 0.0], [2.0, 0.0]];
//! let scene = [[10.0, 5.0], [13.0, 5.0], [20.0, 0.0]];
//!
//! let best = global(&pattern, &scene, &Options::new())?;
//! assert_eq!(best.translation(), [10.5, 5.0]);
//! assert_eq!(best.cost(), 0.5);
//!
//! let diagram = Diagram::build(&pattern, &scene)?;
//! assert_eq!(diagram.global_minimum().apex(), best.translation());
//! # Ok::<(), shiftmatch_partial::Error>(())
//! ```
//!
//! The cost of a translation is the least sum of squared distances over all such matchings.
//!
//! | call | result | input |
//! |---|---|---|
//! | [`global`] | the proven optimum, fast | 1 to 3 dimensions, with or without a cap |
//! | [`icp`], [`icp_from_starts`] | a local minimum by descent | the same |
//! | [`distance`] | the cost and the pairs at one translation | the same |
//! | [`exhaustive()`] | the optimum, by visiting every region | 1 or 2 dimensions, no cap |
//! | [`slab()`] | a local minimum in polynomial time | the same |
//! | [`Diagram`], [`LazyDiagram`] | the regions that share an optimal matching: all, or those asked for | the same |
//!
//! The last three rows and [`constructions`] are exact for every input. They implement
//! Ben-Avraham, Henze, Jaume, Keszegh, Raz, Sharir and Tubis, *Partial-Matching and Hausdorff RMS
//! Distance Under Translation* (arXiv:1411.7273). The feature `serde` implements `Serialize` for
//! results.

pub mod constructions;
mod diagram;
mod objective;
mod searches;

pub use diagram::*;
#[doc(hidden)]
pub use objective::OneToOne;
pub use searches::{distance, global, icp, icp_from_starts};
pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Interval, Neighbour, Options, Pair, Point, PointSet, Points,
    PointsError, Progress, Role, Solution, Stats, Status, Transform, Translation,
};
