//! Optimal one-to-one matching of point sets under translation, and its exact diagram.

pub mod constructions;
mod diagram;
mod objective;
mod searches;

pub use diagram::*;
#[doc(hidden)]
pub use objective::OneToOne;
pub use searches::{distance, global, icp, icp_from_starts};
pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Options, Pair, Point, PointSet, Points, Progress, Role, Solution,
    Stats, Status, Translation,
};
