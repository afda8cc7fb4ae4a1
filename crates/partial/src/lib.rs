//! Optimal one-to-one matching of point sets under translation, and its exact diagram.

pub mod constructions;
mod diagram;

#[allow(unused_imports, unreachable_pub)]
pub use diagram::*;
pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Options, Pair, Point, PointSet, Points, Progress, Role, Solution,
    Stats, Status, Translation,
};
