//! Aligns a point pattern with a scene under rotation, scale and mirror as well as translation.

#[doc(hidden)]
pub mod hints;

pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Interval, Neighbour, Options, Pair, Point, PointSet, Points,
    PointsError, Progress, Role, Solution, Stats, Status, Transform, Translation,
};
