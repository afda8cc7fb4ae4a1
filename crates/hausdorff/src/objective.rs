//! The nearest-neighbour rule, as the shared searches see it.

use shiftmatch_geometry::index::Spot;
use shiftmatch_search::engine::{Objective, Pairing, Problem, Sums, Terms};

use crate::Variant;

#[doc(hidden)]
impl<const D: usize> Objective<D> for Variant {
    fn sums(&self) -> Sums {
        match self {
            Self::OneWay => Sums::Forward,
            Self::Sum => Sums::Added,
            Self::Max => Sums::Larger,
        }
    }

    fn takes_nearest(&self) -> bool {
        true
    }

    fn pair(&self, problem: &Problem<D>, at: &Spot<D>, terms: &Terms<D>, _ceiling: f64) -> Pairing {
        problem.nearest_pairing(at, terms)
    }
}
