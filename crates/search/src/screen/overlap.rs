//! A bound from how many terms can meet the other set at all under a box of translations.
//!
//! Why it is a bound: a term pays the squared reach unless it comes that near a point of the other
//! set, and such a point is within reach of the box that the term's whole set sweeps.

use crate::problem::{Problem, Side};
use crate::shift_box::ShiftBox;

/// A bound in `shifts` on the sum of the terms of `sides`, for a `reach` of at most the cap.
pub(super) fn bound<const D: usize>(
    problem: &Problem<D>,
    sides: &[Side],
    shifts: &ShiftBox<D>,
    reach: f64,
) -> f64 {
    let margin = reach * (1.0 + 1e-9);
    let unpaired = |&side: &Side| {
        let (own, other) = problem.sets(side);
        let shifts = if side == Side::Forward { *shifts } else { shifts.negated() };
        let seen = other.census(&shifts.sweep(&own.bounds()).grown(margin));
        let in_range = || own.census(&shifts.negated().sweep(&seen.bounds).grown(margin)).count;
        own.points().len() - if seen.count == 0 { 0 } else { in_range() }
    };
    sides.iter().map(unpaired).sum::<usize>() as f64 * reach * reach * (1.0 - problem.rounding())
}
