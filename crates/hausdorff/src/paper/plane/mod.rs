//! The searches for points in the plane.

mod abscissa;
mod crossing;
mod decision;
mod overlay;
mod regions;
mod selection;
mod slab;
mod vertices;
mod walk;

pub(super) use crossing::{Crossing, Line};
pub(super) use decision::lowest_on;
pub(super) use overlay::Overlay;
pub(super) use regions::visit_regions;
pub(super) use slab::PlaneSearch;
pub(super) use walk::walk;
