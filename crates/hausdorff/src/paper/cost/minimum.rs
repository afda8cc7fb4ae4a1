//! The lowest bottom among many pieces, and its form for the caller.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use shiftmatch_search::{Fit, Pair, Translation};

use super::{Assignment, Bottom};
use crate::paper::problem::Problem;

/// A bottom with the assignment that it belongs to.
#[derive(Debug)]
pub(crate) struct Minimum {
    pub(crate) bottom: Bottom,
    sites: Vec<Vec<u32>>,
}

impl Minimum {
    pub(crate) fn new(bottom: Bottom, assignment: &Assignment<'_>) -> Self {
        Self { bottom, sites: assignment.sites() }
    }

    /// The translation, cost and pairs in terms of the input.
    pub(crate) fn fit(&self, problem: &Problem) -> Fit {
        let components =
            [0, 1].map(|axis| self.bottom.measure(|t| &t[axis] + problem.offset(axis)).to_f64());
        let pairs = |layer: usize, pair: fn(usize, usize) -> Pair| {
            let (sites, layer) = (self.sites.get(layer)?, &problem.layers[layer]);
            let mut pairs = vec![pair(0, 0); sites.len()];
            for (&query, &site) in layer.queries.indices.iter().zip(sites) {
                let site = layer.sites.indices[site as usize];
                pairs[query as usize] = pair(query as usize, site as usize);
            }
            Some(pairs)
        };
        Fit::new(
            Translation::from_components(&components[..problem.dimension]),
            self.bottom.cost.to_f64(),
            self.bottom.total.to_f64(),
            pairs(0, |pattern, scene| Pair { pattern, scene }).unwrap_or_default(),
            pairs(1, |scene, pattern| Pair { pattern, scene }),
        )
    }
}

/// The lowest bottom offered so far. Only a piece that may beat it is evaluated exactly.
#[derive(Debug)]
pub(crate) struct Lowest {
    /// A bottom whose root cost is above this is of no interest.
    ceiling: f64,
    best: Option<Minimum>,
}

impl Lowest {
    pub(crate) fn new() -> Self {
        Self { ceiling: f64::INFINITY, best: None }
    }

    /// Sure to keep only a bottom that is at least as low as `rival`.
    pub(crate) fn at_most(rival: &Bottom) -> Self {
        Self { ceiling: rival.ceiling(), best: None }
    }

    /// Offers the piece of `assignment`, if its bottom is `eligible`.
    #[inline]
    pub(crate) fn offer(
        &mut self,
        assignment: &mut Assignment<'_>,
        eligible: impl FnOnce(&Bottom) -> bool,
    ) {
        if assignment.estimate().bottom().low > self.ceiling {
            return;
        }
        let bottom = assignment.piece().bottom();
        if self.is_beaten_by(&bottom) && eligible(&bottom) {
            self.keep(Minimum::new(bottom, assignment));
        }
    }

    /// The lower of the two. Of equals it keeps its own, so a merge in order is deterministic.
    pub(crate) fn merge(mut self, other: Self) -> Self {
        if let Some(minimum) = other.best.filter(|minimum| self.is_beaten_by(&minimum.bottom)) {
            self.keep(minimum);
        }
        self
    }

    /// Lowers this ceiling and a shared one, kept as bits, to the lower of the two. Equal bottoms
    /// pass any ceiling, so the merged result does not depend on when this happens.
    pub(crate) fn share_ceiling(&mut self, shared: &AtomicU64) {
        // Numbers that are not negative have the order of their bits.
        let theirs = shared.fetch_min(self.ceiling.to_bits(), Relaxed);
        self.ceiling = self.ceiling.min(f64::from_bits(theirs));
    }

    pub(crate) fn cost(&self) -> Option<f64> {
        self.best.as_ref().map(|best| best.bottom.cost.to_f64())
    }

    pub(crate) fn into_minimum(self) -> Option<Minimum> {
        self.best
    }

    fn is_beaten_by(&self, bottom: &Bottom) -> bool {
        self.best.as_ref().is_none_or(|best| bottom.beats(&best.bottom))
    }

    /// Takes `minimum` as the lowest so far.
    pub(crate) fn keep(&mut self, minimum: Minimum) {
        self.ceiling = self.ceiling.min(minimum.bottom.ceiling());
        self.best = Some(minimum);
    }
}
