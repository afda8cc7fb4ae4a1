//! A quick look at where a start leads, on nearest neighbours alone.

use shiftmatch_geometry::index::Spot;

use crate::problem::{Problem, Quality, Terms};
use crate::shift_box::ShiftBox;

const MOST_ROUNDS: usize = 6;

/// A descent is expected to fall by no more than this many times its last step.
const OUTLOOK: f64 = 4.0;

/// A step that gains less than this share of the cost ends it.
const SMALL_GAIN: f64 = 1e-3;

/// A large pattern is first steered by about this many terms.
const SAMPLE: usize = 256;

/// The sample may cost this much more than the goal, as a share of what the goal costs or saves.
const SAMPLE_DOUBT: f64 = 0.5;

/// A sample that saves this many times what the goal saves is believed.
const SURE_SAVING: f64 = 2.0;

/// Where a scout has ended.
#[derive(Clone, Copy, Debug)]
struct Trail<const D: usize> {
    at: Spot<D>,
    cost: f64,
}

impl<const D: usize> Problem<'_, D> {
    /// Whether a pass over all terms takes long enough to look at a sample first.
    pub(crate) fn is_large(&self) -> bool {
        self.terms.len() >= 2 * SAMPLE
    }

    /// Whether it is large and has a cap, so that its terms share their searches.
    pub(crate) fn is_sieved(&self) -> bool {
        self.limit.is_finite() && self.is_large()
    }

    /// A few cheap rounds from `start`, whose cost may be `slack` above that of its basin. Returns
    /// where they end and about the relaxed cost there, unless they are unlikely to get below `goal`.
    pub(crate) fn scout(&self, start: &Spot<D>, goal: f64, slack: f64) -> Option<(Spot<D>, f64)> {
        let in_range = |at: &Spot<D>| self.terms_in_range(&ShiftBox::at(*at));
        let (start, rounds) = if self.is_large() {
            let (Trail { at, cost }, luck) = self.scout_with_sample(start, goal)?;
            let saving = |cost: f64| self.unpaired_cost() - cost;
            if self.limit.is_finite() && saving(cost + luck) > SURE_SAVING * saving(goal).max(0.0) {
                return Some((at, cost));
            }
            (at, 1)
        } else {
            (*start, MOST_ROUNDS)
        };
        let Trail { at, cost } = self.follow_nearest(&start, goal, slack, rounds, in_range)?;
        (cost < goal).then_some((at, cost))
    }

    /// About what nearest neighbours cost at `at`.
    pub(crate) fn sampled_cost(&self, at: &Spot<D>) -> f64 {
        let (sample, share) = self.sample();
        self.probe_nearest(at, &sample, f64::INFINITY).bowl.value() / share
    }

    /// Some of the terms, and their share of all.
    fn sample(&self) -> (Terms<D>, f64) {
        let sample = self.terms.sample((self.terms.len() / SAMPLE).max(1));
        let share = sample.len() as f64 / self.terms.len() as f64;
        (sample, share)
    }

    /// Where a sample of the terms leads from `start`, if that may be below `goal`: with the cost
    /// of all terms that it suggests, and how far luck can have moved that.
    fn scout_with_sample(&self, start: &Spot<D>, goal: f64) -> Option<(Trail<D>, f64)> {
        let (sample, share) = self.sample();
        let doubt = SAMPLE_DOUBT * goal.min((self.unpaired_cost() - goal).max(0.0));
        // One term more or less that pays the cap says nothing.
        let luck = if self.limit.is_finite() { OUTLOOK * self.limit } else { 0.0 };
        let goal = share * (goal + doubt) + luck;
        let rounds = 2 * MOST_ROUNDS;
        let Trail { at, cost } =
            self.follow_nearest(start, goal, f64::INFINITY, rounds, |_| sample.clone())?;
        (cost < goal).then_some((Trail { at, cost: cost / share }, luck / share))
    }

    fn follow_nearest(
        &self,
        start: &Spot<D>,
        goal: f64,
        slack: f64,
        rounds: usize,
        terms: impl Fn(&Spot<D>) -> Terms<D>,
    ) -> Option<Trail<D>> {
        let mut trail = Trail { at: *start, cost: f64::INFINITY };
        for _ in 0..rounds {
            let probe = self.probe_nearest(&trail.at, &terms(&trail.at), 2.0 * goal + slack);
            if probe.quality == Quality::Cut {
                return None;
            }
            let (at, lowest) = self.lowest_in_window(&probe.bowl, &trail.at);
            trail = Trail { at, cost: lowest.max(0.0) };
            let drop = probe.bowl.value() - trail.cost;
            if trail.cost - OUTLOOK * drop >= goal || drop <= SMALL_GAIN * trail.cost {
                break;
            }
        }
        Some(trail)
    }
}
