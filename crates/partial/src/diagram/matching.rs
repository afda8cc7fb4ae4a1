use shiftmatch_search::{Pair, Translation};

use super::engine::{Paraboloid, Problem};

/// A one-to-one matching of the pattern into the scene, with its paraboloid.
///
/// With m pairs, it costs `cost + m·|t − apex|²` at the translation t. The apex and the cost are
/// the exact values rounded to the nearest `f64`.
///
/// Matchings that are optimal on the same region use the same scene positions and have the same
/// paraboloid. Which of them is reported depends only on the input and the call.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Matching {
    pairs: Vec<Pair>,
    apex: Translation,
    cost: f64,
}

impl Matching {
    pub(super) fn new(problem: &Problem, partners: &[u32], paraboloid: &Paraboloid) -> Self {
        Self {
            pairs: problem.pairs(partners),
            apex: problem.translation(paraboloid.apex()),
            cost: paraboloid.height().to_f64(),
        }
    }

    /// The partner of each pattern point, in pattern order.
    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    /// The translation at which this matching costs least. Another may cost even less there.
    pub fn apex(&self) -> Translation {
        self.apex
    }

    /// The cost of this matching at its apex.
    pub fn cost(&self) -> f64 {
        self.cost
    }
}
