//! Lower bounds on the cost in a region, and the proof that a region holds no local minimum.
//!
//! The cost of fixed pairs is a quadratic in the turn and the shift of a step, and the cost F is the
//! least of these. The quadratic `Q = Σ|turn·v + shift|²` over all terms curves at least as much as
//! any of them, so F − Q is concave. Every bound here follows from that, or from nearest neighbours
//! being no dearer than any other partners.

mod conflicts;
mod matchings;
mod shortlists;
#[cfg(test)]
mod soundness;
mod survey;
mod uphill;

pub(crate) use conflicts::settle_conflicts;
pub(crate) use matchings::{all_reach, are_sparse};
pub(crate) use shortlists::Shortlists;
pub(crate) use survey::{Survey, survey};
pub(crate) use uphill::rules_out_minima;

/// Regions wider than this many degrees are halved before they are bounded, because a polygon would
/// fit them loosely.
pub(crate) const WIDEST: f64 = 90.0;
