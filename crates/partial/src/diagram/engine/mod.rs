//! The exact machinery under every diagram query.
//!
//! It works in the plane: points on the line get the y coordinate 0. A *site* is a position that
//! one or more scene points share, and a *row* is a pattern point with its partner.

mod axes;
mod chains;
mod exchanges;
mod outline;
mod paraboloid;
mod problem;
mod ratio;
mod sites;
mod solve;
mod trace;
mod traverse;

pub(super) use outline::{Outline, Seed};
pub(super) use paraboloid::Paraboloid;
pub use problem::MAX_DIAGRAM_PATTERN;
pub(super) use problem::Problem;
pub(super) use ratio::Ratio;
use shiftmatch_search::{Error, Monitor};
pub(super) use trace::{Line, Trace};
pub use traverse::DEFAULT_REGION_LIMIT;
pub(super) use traverse::{Neighbours, Traversal, Visit};

/// A point or vector.
pub(super) type Xy = [f64; 2];

/// A matching, as the site of each pattern point.
pub(super) type Partners = smallvec::SmallVec<[u32; 12]>;

pub(super) fn proceed(monitor: &Monitor) -> Result<(), Error> {
    if monitor.should_stop() { Err(Error::Stopped) } else { Ok(()) }
}

/// Pads one coordinate to two.
fn planar(coordinates: &[f64]) -> Xy {
    [coordinates[0], coordinates.get(1).copied().unwrap_or(0.0)]
}
