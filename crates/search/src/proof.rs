//! When a cost counts as proven.

use crate::Status;

/// What [`Status::Optimal`] promises: the lower bound is within this share of the cost.
const PROMISE: f64 = 1e-9;

/// A search discards what cannot improve on a cost by this share. It is half of what
/// [`Status::Optimal`] promises, and far above the rounding error of the bounds.
pub const TOLERANCE: f64 = 0.5 * PROMISE;

/// What a bound must reach to discard its box, once a search has found `cost`.
pub fn threshold(cost: f64, negligible: f64) -> f64 {
    if cost <= negligible { 0.0 } else { cost * (1.0 - TOLERANCE) }
}

/// The status of a branch and bound that has reached `cost` and proven `lower_bound`. Costs up to
/// `negligible` are rounding error, and count as zero.
///
/// Why the search ended has no say: a gap that is open for any reason is not a proof.
pub fn status(cost: f64, lower_bound: f64, negligible: f64) -> Status {
    if cost <= negligible || lower_bound >= cost * (1.0 - PROMISE) {
        Status::Optimal
    } else {
        Status::Stopped
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_closed_gap_is_optimal() {
        assert_eq!(status(0.27, 0.27 * (1.0 - TOLERANCE), 0.0), Status::Optimal);
        assert_eq!(status(1e-30, 0.0, 1e-28), Status::Optimal);
        for bound in [0.246, 0.27 * (1.0 - 2.0 * PROMISE), f64::NAN] {
            assert_eq!(status(0.27, bound, 1e-28), Status::Stopped);
        }
    }
}
