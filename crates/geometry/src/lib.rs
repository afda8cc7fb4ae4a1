//! Validated point sets, nearest neighbours, exact predicates and Voronoi diagrams.

mod error;
mod point_set;
mod points;
mod translation;

pub mod convex;
#[doc(hidden)]
pub mod exact;
pub mod predicates;
pub mod voronoi;

pub use error::Error;
pub use point_set::{MAX_COORDINATE, MAX_POINTS, MIN_COORDINATE, PointSet, check_coordinate};
pub use points::{Point, Points};
pub use translation::Translation;
