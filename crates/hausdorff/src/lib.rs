//! Nearest-neighbour distances between point sets, minimised under translation.

mod objective;
mod paper;
mod searches;
mod variant;

pub use paper::*;
pub use searches::{distance, global, icp, icp_from_starts};
pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Options, Pair, Point, PointSet, Points, Progress, Role, Solution,
    Stats, Status, Translation,
};
pub use variant::Variant;
