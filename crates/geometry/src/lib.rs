//! Validated point sets, nearest neighbours, exact predicates and Voronoi diagrams.
//!
//! ```
//! use shiftmatch_geometry::PointSet;
//!
//! let set = PointSet::new(&[[0.0, 0.0], [3.0, 4.0], [3.0, 4.0], [9.0, 9.0]])?;
//! let near = set.within(&[3.0, 3.0], 2.0)?;
//! assert_eq!(near.iter().map(|point| point.index()).collect::<Vec<_>>(), [1, 2]);
//! # Ok::<(), shiftmatch_geometry::Error>(())
//! ```
//!
//! A [`PointSet`] has 1, 2 or 3 dimensions, and is checked once when it is made. [`predicates`],
//! [`convex`] and [`voronoi`] work in the plane, and decide every sign exactly, so duplicate,
//! collinear and cocircular points are ordinary input. The feature `serde` implements `Serialize`
//! for [`Translation`] and [`Transform`].

mod error;
mod neighbours;
mod point_set;
mod points;
mod transform;
mod translation;

#[doc(hidden)]
pub mod angle;
pub mod convex;
#[doc(hidden)]
pub mod exact;
#[doc(hidden)]
pub mod index;
pub mod predicates;
pub mod voronoi;

pub use error::Error;
pub use neighbours::Neighbour;
pub use point_set::{MAX_COORDINATE, MAX_POINTS, MIN_COORDINATE, PointSet};
#[doc(hidden)]
pub use point_set::{check_coordinate, magnitude};
pub use points::{Point, Points};
pub use transform::Transform;
#[doc(hidden)]
pub use translation::MAX_COMPONENT;
pub use translation::Translation;

/// Evaluates `$body` with the constant `$name` set to `$dimension`, which is 1, 2 or 3.
#[doc(hidden)]
#[macro_export]
macro_rules! by_dimension {
    ($dimension:expr, $name:ident => $body:expr) => {
        match $dimension {
            1 => {
                const $name: usize = 1;
                $body
            }
            2 => {
                const $name: usize = 2;
                $body
            }
            _ => {
                const $name: usize = 3;
                $body
            }
        }
    };
}
