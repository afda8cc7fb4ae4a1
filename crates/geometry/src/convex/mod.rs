//! Half-planes, bisectors and their exact intersection, which may be unbounded.
//!
//! ```
//! use shiftmatch_geometry::convex::{HalfPlane, Polygon};
//!
//! // The Voronoi region of the origin among three other sites. The last only touches its corner.
//! let others = [[2.0, 0.0], [0.0, 2.0], [2.0, 2.0]];
//! let bisectors = others.map(|other| HalfPlane::nearer_to([0.0, 0.0], other).unwrap());
//! let region = Polygon::intersection(&bisectors).unwrap();
//! assert!(!region.is_bounded());
//! assert_eq!(region.edges().len(), 2);
//! assert!(region.vertices().eq([[1.0, 1.0]]));
//! ```

mod clipper;
mod corner;
mod half_plane;
mod polygon;

#[doc(hidden)]
pub use clipper::{Clip, Clipper, Lines};
pub use half_plane::{Error, HalfPlane};
pub use polygon::{Edge, Polygon};
