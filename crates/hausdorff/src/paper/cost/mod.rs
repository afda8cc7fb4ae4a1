//! The cost of one assignment of sites to terms.
//!
//! With the assignment held fixed, a sum of terms is a *bowl* `count·|t − apex|² + height`, and the
//! cost is a *piece*: one bowl, or for [`Variant::Max`](crate::Variant::Max) the larger of two. A
//! piece is strictly convex and nowhere below the true cost, which is the least of all pieces.
//! A search therefore takes the bottom of each piece without asking whether it lies in the region.

mod assignment;
mod estimate;
mod minimum;
mod piece;

pub(super) use assignment::Assignment;
pub(super) use estimate::Bracket;
pub(super) use minimum::{Lowest, Minimum};
pub(super) use piece::{Bottom, Bowl, Track};
