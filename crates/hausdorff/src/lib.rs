//! Nearest-neighbour distances between point sets, minimised under translation.

mod paper;
mod variant;

#[allow(unused_imports, unreachable_pub)]
pub use paper::*;
pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Options, Pair, Point, PointSet, Points, Progress, Role, Solution,
    Stats, Status, Translation,
};
pub use variant::Variant;
