use std::cmp::Ordering;

use shiftmatch_geometry::exact::{Exact, Number};
use shiftmatch_geometry::index::two_sum;

use crate::paper::number::{Ratio, ordered_by_cmp};
use crate::paper::problem::{Problem, Term};

/// The translation `(low + high)/2 − query`, at which a term steps from one site to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    low: f64,
    high: f64,
    query: f64,
}

impl Step {
    /// Where `term` leaves `site`, which must not be the last.
    #[inline]
    pub(super) fn after(problem: &Problem, term: Term, site: u32) -> Self {
        let layer = problem.layer(term);
        Self {
            low: layer.site(site)[0],
            high: layer.site(site + 1)[0],
            query: layer.query(term.query)[0],
        }
    }

    pub(super) fn at(x: f64) -> Self {
        Self { low: x, high: x, query: 0.0 }
    }

    pub(super) fn to_ratio(self) -> Ratio {
        (Exact::difference(self.low, -self.high).scaled(-1) - Exact::from(self.query)).into()
    }

    /// A number that twice the translation exceeds, by more than the rounding error of adding two
    /// coordinates to it or to each other. No coordinate is larger than `magnitude`.
    pub(super) fn doubled_floor(self, magnitude: f64) -> f64 {
        let doubled = self.low + self.high - 2.0 * self.query;
        doubled - 16.0 * f64::EPSILON * (magnitude + self.low.abs())
    }

    /// Twice the translation, if floating point computes it without rounding.
    fn doubled_exactly(self) -> Option<f64> {
        let (sum, first_error) = two_sum(self.low, self.high);
        let (doubled, second_error) = two_sum(sum, -2.0 * self.query);
        (first_error == 0.0 && second_error == 0.0).then_some(doubled + 0.0)
    }

    /// Lattices tie all the time, so this keeps to floating point. It adds up the six numbers as
    /// Shewchuk's expansion: parts that do not overlap, of which the largest has the sum's sign.
    #[inline(never)]
    fn cmp_exactly(&self, other: &Self) -> Ordering {
        if let (Some(doubled), Some(other)) = (self.doubled_exactly(), other.doubled_exactly()) {
            return doubled.total_cmp(&other);
        }
        let mut parts =
            [self.low, self.high, -2.0 * self.query, -other.low, -other.high, 2.0 * other.query];
        for next in 1..parts.len() {
            for earlier in 0..next {
                (parts[next], parts[earlier]) = two_sum(parts[next], parts[earlier]);
            }
        }
        parts.into_iter().rfind(|&part| part != 0.0).unwrap_or(0.0).total_cmp(&0.0)
    }
}

impl Ord for Step {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let (low, high) = (self.low - other.low, self.high - other.high);
        let query = 2.0 * (other.query - self.query);
        let gap = low + high + query;
        // Each of the three differences goes through at most three roundings of ε/2.
        let error = 2.0 * f64::EPSILON * (low.abs() + high.abs() + query.abs());
        if gap.abs() <= error { self.cmp_exactly(other) } else { (gap > 0.0).cmp(&(gap < 0.0)) }
    }
}

ordered_by_cmp!(Step);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_compare_as_their_exact_values() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random = || {
            let [low, high, query] = [(); 3]
                .map(|()| f64::from(rng.i8(-3..=3)) * [0.1, 0.1, 0.1, 1e-20, 1e20][rng.usize(..5)]);
            Step { low, high, query }
        };
        for _ in 0..50_000 {
            let (a, b) = (random(), random());
            assert_eq!(a.cmp(&b), a.to_ratio().cmp(&b.to_ratio()), "{a:?} and {b:?}");
        }
    }
}
