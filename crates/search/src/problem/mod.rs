//! A cost over translations, as the searches see it.
//!
//! A cost is made of *terms*: one for each pattern point (the forward side) and, for the two-way
//! metrics, one for each scene point (the backward side). A term pays the squared distance to its
//! partner, or the square of the cap. An [`Objective`] says how partners are chosen.

mod anchor;
mod narrow;
mod pairing;
mod patch;
mod probe;
mod restrict;
mod settled;
mod sieve;
mod strips;
mod terms;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, RwLock};

use shiftmatch_geometry::index::{Cuboid, Spot, Tree};

use anchor::Anchor;
pub use anchor::Vicinity;
pub use pairing::{Pairing, UNPAIRED};
pub(crate) use probe::{Probe, Quality};
pub use restrict::Restriction;
use settled::Solitude;
pub use terms::{Side, Terms};

use crate::paraboloid::Bowl;
use crate::ranking::CostScale;
use crate::shift_box::ShiftBox;
use crate::{Counter, Input, Monitor, Translation};

/// How the sums over the two sides make up the cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sums {
    /// The forward sum alone.
    Forward,
    /// Both sums added.
    Added,
    /// The larger sum.
    Larger,
}

/// A rule for choosing partners: the cheapest among some set of matchings that does not depend
/// on the translation.
pub trait Objective<const D: usize>: Sync {
    /// How the sides make up the cost.
    fn sums(&self) -> Sums;

    /// Whether every term simply takes its nearest point. If not, that is still a lower bound,
    /// there are only forward terms, and one takes its nearest point unless another can reach it.
    fn takes_nearest(&self) -> bool;

    /// Whether no two terms may have the same partner.
    fn is_one_to_one(&self) -> bool {
        false
    }

    /// The best partners for `terms` at the translation `at`. The objective may settle for worse
    /// ones, and say so, once the cost is sure to reach `ceiling` or the search is to stop.
    fn pair(&self, problem: &Problem<D>, at: &Spot<D>, terms: &Terms<D>, ceiling: f64) -> Pairing;

    /// Works out the partners that `terms` can have in `shifts`, unless the cost at its centre
    /// reaches `ceiling`. It is asked only of an objective that does not take the nearest.
    fn restrict(
        &self,
        _problem: &Problem<D>,
        _shifts: &ShiftBox<D>,
        _terms: &Terms<D>,
        _ceiling: f64,
    ) -> Restriction<D> {
        Restriction::Failed
    }

    /// A box that holds the apex of every matching.
    fn apex_bounds(&self, problem: &Problem<D>) -> ShiftBox<D> {
        problem.differences()
    }
}

/// An objective in all three dimensions.
pub trait Metric: Objective<1> + Objective<2> + Objective<3> {}

impl<T: Objective<1> + Objective<2> + Objective<3>> Metric for T {}

/// The indexed point sets and the objective of one search.
pub struct Problem<'a, const D: usize> {
    /// The pattern.
    pub pattern: &'a Tree<D>,
    /// The scene.
    pub scene: &'a Tree<D>,
    /// The square of the cap, or infinity.
    pub limit: f64,
    /// The clock and the cancel switch.
    pub monitor: &'a Monitor,
    pub(crate) input: &'a Input,
    pub(crate) objective: &'a dyn Objective<D>,
    pub(crate) sums: Sums,
    pub(crate) window: ShiftBox<D>,
    /// Every term.
    pub(crate) terms: Terms<D>,
    /// The box of the pattern without the outer tenth on each side, and so without strays.
    pub(crate) core: Cuboid<D>,
    /// A cost up to which all costs count as zero.
    pub(crate) negligible_cost: f64,
    /// Empty unless the objective lets terms compete, and a cap limits how far.
    solitude: Solitude,
    anchor: RwLock<Option<Arc<Anchor<D>>>>,
    probes: AtomicU64,
    assignments: AtomicU64,
}

impl<'a, const D: usize> Problem<'a, D> {
    /// Indexes the input, whose dimension is `D`.
    pub(crate) fn new(input: &'a Input, objective: &'a dyn Objective<D>) -> Self {
        let (pattern, scene) = (input.pattern.tree::<D>(), input.scene.tree::<D>());
        let (sums, limit) = (objective.sums(), input.cap.map_or(f64::INFINITY, |cap| cap * cap));
        let backward = if sums == Sums::Forward { 0 } else { input.scene.len() };
        let everywhere =
            ShiftBox { min: Spot::new([f64::NEG_INFINITY; D]), max: Spot::new([f64::INFINITY; D]) };
        Self {
            pattern,
            scene,
            limit,
            monitor: &input.monitor,
            input,
            objective,
            sums,
            window: input
                .window
                .map_or(everywhere, |(min, max)| ShiftBox { min: spot(&min), max: spot(&max) }),
            terms: Terms::all(input.pattern.len(), backward),
            core: core(pattern.points()),
            negligible_cost: ((input.pattern.len() + backward) as f64
                * blur(pattern, scene).powi(2))
            .min(0.5 * limit),
            solitude: Solitude::unknown(if limit.is_finite() && !objective.takes_nearest() {
                input.pattern.len()
            } else {
                0
            }),
            anchor: RwLock::new(None),
            probes: AtomicU64::new(0),
            assignments: AtomicU64::new(0),
        }
    }

    /// The bounding box of all differences between a scene point and a pattern point.
    pub fn differences(&self) -> ShiftBox<D> {
        let (scene, pattern) = (self.scene.bounds(), self.pattern.bounds().negated());
        ShiftBox {
            min: Spot::new(scene.min).plus(&pattern.min),
            max: Spot::new(scene.max).plus(&pattern.max),
        }
    }

    /// A box that holds every local minimum in the window: each is an apex, clamped to it.
    pub(crate) fn domain(&self) -> ShiftBox<D> {
        self.window.clamp_box(&self.objective.apex_bounds(self))
    }

    /// The translation in the window that comes closest to aligning the centroids.
    pub(crate) fn centroid_shift(&self) -> Spot<D> {
        let centroid = |tree: &Tree<D>| {
            let (origin, points) = (tree.bounds().min, tree.points());
            let sum = points.iter().fold([0.0; D], |sum, point| {
                std::array::from_fn(|k| sum[k] + (point[k] - origin[k]))
            });
            Spot::new(origin).moved(&sum.map(|x| x / points.len() as f64))
        };
        let pattern = centroid(self.pattern).negated();
        self.window.clamp(&centroid(self.scene).moved(&pattern.high), &pattern.low)
    }

    /// The translation in the window at which a `bowl` around `at` is lowest, and its value there.
    pub(crate) fn lowest_in_window(&self, bowl: &Bowl<D>, at: &Spot<D>) -> (Spot<D>, f64) {
        let offset = bowl.bottom(&self.window.seen_from(at)).offset;
        (self.window.clamp(at, &offset), bowl.at(&offset))
    }

    /// The cost when nothing is paired. It is infinite without a cap.
    pub(crate) fn unpaired_cost(&self) -> f64 {
        let [forward, backward] = Side::BOTH.map(|side| self.terms.of(side).len());
        self.limit
            * if self.sums == Sums::Larger { forward.max(backward) } else { forward + backward }
                as f64
    }

    /// The cost below which another minimum rivals an optimum of this `cost`, if a rival will be
    /// sought: twice as much or, with a cap, half the saving.
    pub(crate) fn rival_ceiling(&self, cost: f64) -> Option<f64> {
        self.input.rival_follows.then(|| self.cost_scale().dearest_rival(cost))
    }

    pub(crate) fn cost_scale(&self) -> CostScale {
        CostScale { terms: self.terms.len(), limit: self.limit, negligible: self.negligible_cost }
    }

    /// A bound on the relative error of a cost and of the few operations that make a bound of it.
    ///
    /// A term is right to a few ε. Terms are added in runs of [`terms::RUN`], and so are the runs:
    /// at most ε/2 for each addition on the way. The constant also covers the drift of an
    /// assignment's duals.
    pub(crate) fn rounding(&self) -> f64 {
        f64::EPSILON * (4 * terms::RUN + self.terms.len() / terms::RUN) as f64
    }

    /// Notes that the objective has solved an assignment problem.
    pub fn count_assignment(&self) {
        self.assignments.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn count_probe(&self) {
        self.probes.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn counts(&self) -> impl Iterator<Item = (Counter, u64)> + use<D> {
        let assignments = (Counter::Assignments, self.assignments.load(Ordering::Relaxed));
        let assignments = (!self.objective.takes_nearest()).then_some(assignments);
        assignments.into_iter().chain([(Counter::Probes, self.probes.load(Ordering::Relaxed))])
    }
}

impl<const D: usize> std::fmt::Debug for Problem<'_, D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Problem")
            .field("sums", &self.sums)
            .field("limit", &self.limit)
            .finish_non_exhaustive()
    }
}

/// A translation whose dimension is known to be `D`.
pub(crate) fn spot<const D: usize>(translation: &Translation) -> Spot<D> {
    Spot::new(std::array::from_fn(|k| translation[k]))
}

/// How long pairs can be only because their coordinates were rounded. It is held far below the
/// gaps in the pattern, so that neither a large offset nor a far stray hides a real distance.
fn blur<const D: usize>(pattern: &Tree<D>, scene: &Tree<D>) -> f64 {
    let both = pattern.bounds().union(&scene.bounds());
    let magnitude = shiftmatch_geometry::magnitude(both.min.iter().chain(&both.max));
    let gaps = pattern.points().windows(2).map(|pair| Cuboid::around(pair).longest_side());
    let least_gap = gaps.filter(|&gap| gap > 0.0).reduce(f64::min).unwrap_or(0.0);
    f64::EPSILON * magnitude.min(4096.0 * least_gap)
}

fn core<const D: usize>(points: &[[f64; D]]) -> Cuboid<D> {
    let mut core = Cuboid::EMPTY;
    for k in 0..D {
        let mut sample: Vec<f64> =
            points.iter().step_by(points.len().div_ceil(256)).map(|point| point[k]).collect();
        sample.sort_unstable_by(f64::total_cmp);
        let trimmed = &sample[sample.len() / 10..sample.len() - sample.len() / 10];
        (core.min[k], core.max[k]) = (trimmed[0], trimmed[trimmed.len() - 1]);
    }
    core
}
