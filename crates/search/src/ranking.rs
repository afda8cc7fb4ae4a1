//! The list of the best local minima that are apart from the optimum and from each other.

use crate::Input;
use crate::proof::TOLERANCE;

/// With a cap, a minimum is listed only if it saves this share of one point's cost. The plateau
/// on which nothing is paired has no slope by which to rule out its rim.
const LEAST_SAVING: f64 = 0.05;

/// A lead's cost is an estimate, so it is followed up to this multiple of the threshold.
const LEAD_MARGIN: f64 = 1.001;

/// The size of a problem's costs.
#[derive(Clone, Copy, Debug)]
pub struct CostScale {
    /// How many terms a cost has.
    pub terms: usize,
    /// The square of the cap, or infinity.
    pub limit: f64,
    /// A cost up to which all costs count as zero.
    pub negligible: f64,
}

impl CostScale {
    /// The cost below which another minimum rivals an optimum of this `cost`: twice as much or,
    /// with a cap, half the saving.
    pub fn dearest_rival(&self, cost: f64) -> f64 {
        let ceiling = if self.limit.is_finite() {
            0.5 * (self.terms as f64 * self.limit + cost)
        } else {
            2.0 * cost.max(self.negligible)
        };
        // "At most" includes the ceiling itself, even when that is zero.
        ceiling * (1.0 + TOLERANCE) + 1e-250
    }

    fn dearest_listed(&self) -> f64 {
        (self.terms as f64 - LEAST_SAVING) * self.limit
    }
}

/// A local minimum.
pub trait Ranked {
    /// What is searched for, such as a translation.
    type Place;

    /// Where it is.
    fn place(&self) -> &Self::Place;

    /// What it costs.
    fn cost(&self) -> f64;
}

type SquaredDistance<'a, P> = Box<dyn Fn(&P, &P) -> f64 + Sync + 'a>;

/// The minima found so far, and the threshold that follows from them.
pub struct Ranking<'a, L: Ranked> {
    squared_distance: SquaredDistance<'a, L::Place>,
    /// The square of the separation.
    apart: f64,
    /// Minima closer than the root of this are one.
    same: f64,
    optimum: L::Place,
    /// How many minima to list beside the optimum.
    wanted: usize,
    /// The minima that are proven to come next on the list.
    listed: Vec<L>,
    /// Other minima that may get on the list, cheapest first.
    pending: Vec<L>,
    threshold: f64,
}

impl<'a, L: Ranked> Ranking<'a, L> {
    /// An empty list for `wanted` minima below `ceiling`, beside the optimum and its cost. The
    /// distance between places is a metric, in the units of the separation.
    pub fn new(
        input: &Input,
        scale: CostScale,
        (optimum, cost): (L::Place, f64),
        wanted: usize,
        ceiling: f64,
        squared_distance: impl Fn(&L::Place, &L::Place) -> f64 + Sync + 'a,
    ) -> Self {
        let default = || {
            input.cap.map_or_else(|| 0.5 * input.scene.spacing().unwrap_or(0.0), |cap| 2.0 * cap)
        };
        let same = (TOLERANCE * TOLERANCE * cost + scale.negligible) / scale.terms as f64;
        Self {
            squared_distance: Box::new(squared_distance),
            apart: input.separation.unwrap_or_else(default).powi(2).max(same),
            same,
            optimum,
            wanted,
            listed: Vec::new(),
            pending: Vec::new(),
            threshold: ceiling.min(scale.dearest_listed()),
        }
    }

    /// Nothing from this cost on is needed for the list.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// The square of the separation.
    pub fn apart(&self) -> f64 {
        self.apart
    }

    /// The squared distance up to which two minima are one.
    pub fn same(&self) -> f64 {
        self.same
    }

    /// How many more minima the list wants.
    pub fn missing(&self) -> usize {
        self.wanted - self.listed.len()
    }

    /// The optimum and the listed minima. Nothing within the separation of one is wanted.
    pub fn centres(&self) -> impl Iterator<Item = &L::Place> {
        std::iter::once(&self.optimum).chain(self.listed.iter().map(L::place))
    }

    fn is_apart(&self, place: &L::Place) -> bool {
        self.centres().all(|centre| (self.squared_distance)(place, centre) > self.apart)
    }

    /// Whether a minimum at `place` would be neither too close to the list nor known already.
    pub fn is_new(&self, place: &L::Place) -> bool {
        let differs = |known: &L| (self.squared_distance)(place, known.place()) > self.same;
        self.is_apart(place) && self.pending.iter().all(differs)
    }

    /// Whether to descend from `place`, where the cost is about `cost`.
    pub fn is_worth_following(&self, place: &L::Place, cost: f64) -> bool {
        cost < LEAD_MARGIN * self.threshold + self.same && self.is_new(place)
    }

    /// Keeps those of `minima` that are new and cheap enough, and lowers the threshold.
    pub fn offer(&mut self, minima: impl IntoIterator<Item = L>) {
        for minimum in minima {
            if minimum.cost() < self.threshold && self.is_new(minimum.place()) {
                let rank = self.pending.partition_point(|known| known.cost() <= minimum.cost());
                self.pending.insert(rank, minimum);
            }
        }
        self.lower_threshold();
    }

    /// A minimum that is still to be found may push pending ones off the list, but only one of any
    /// that are twice the separation apart. Enough of those show how far the list can reach.
    fn lower_threshold(&mut self) {
        if self.missing() == 0 || self.pending.len() < self.missing() {
            return;
        }
        let mut witnesses: Vec<&L::Place> = Vec::new();
        for minimum in &self.pending {
            let is_far = |other: &&L::Place| {
                (self.squared_distance)(minimum.place(), other) > 4.0 * self.apart
            };
            if witnesses.iter().all(is_far) {
                witnesses.push(minimum.place());
            }
            if witnesses.len() == self.missing() {
                let cost = minimum.cost();
                self.threshold = self.threshold.min(cost * (1.0 - TOLERANCE));
                self.pending.retain(|minimum| minimum.cost() <= cost);
                return;
            }
        }
    }

    /// Lists the pending minima that nothing can precede, given that all below `bound` are known.
    pub fn list_up_to(&mut self, bound: f64) {
        let ready =
            self.pending.partition_point(|minimum| minimum.cost() * (1.0 - TOLERANCE) <= bound);
        if ready == 0 {
            return;
        }
        for (rank, minimum) in std::mem::take(&mut self.pending).into_iter().enumerate() {
            if self.missing() > 0 && self.is_apart(minimum.place()) {
                (if rank < ready { &mut self.listed } else { &mut self.pending }).push(minimum);
            }
        }
        self.lower_threshold();
    }

    /// The list, best first, from all that was found.
    pub fn finish(mut self) -> Vec<L> {
        self.list_up_to(f64::INFINITY);
        self.listed
    }
}

impl<L: Ranked> std::fmt::Debug for Ranking<'_, L> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Ranking").field("threshold", &self.threshold).finish_non_exhaustive()
    }
}
