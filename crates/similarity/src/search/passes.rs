//! Searches the whole range, below rising ceilings.
//!
//! A screen against a cost near that of chance needs tiny pixels. So while nothing much better than
//! chance is known, the search first looks for something that is, which takes a small part of the time.

use std::sync::Arc;

use rayon::prelude::*;
use shiftmatch_search::engine::{Outcome, Queue};
use shiftmatch_search::{Counter, Progress};

use super::expand::{Expansion, Goal, Harvest, Lead, Node, Task};
use crate::bounds::Shortlists;
use crate::problem::Problem;
use crate::region::Region;
use crate::screen;

/// The greatest ratio of scales that one plan serves.
const BAND: f64 = 1.6;

/// The work that one node of a round is given, in seconds.
const DIVE_SECONDS: f64 = 30e-6;

/// When the open regions take so many bytes, each is given work enough to finish it as a rule, and
/// what is left of it goes back without its shortlists.
const MOST_BYTES: usize = 1 << 29;
const LONG_DIVE_SECONDS: f64 = 0.05;

/// Surveys come first, so that a good cost is found early, for up to so many times the time of the
/// screens. A band without a screen then cannot hold up the others.
const SURVEYS_FIRST: f64 = 4.0;

/// The bytes of an open region: at all, and about so many for each term.
const NODE_BYTES: [usize; 2] = [256, 24];

/// An uncapped term costs about so many squared spacings of the scene by chance.
const CHANCE_SPACINGS: f64 = 2.5;

/// The first ceiling saves this share of the cost of chance, and each next one half as much.
const FIRST_SAVING: f64 = 0.75;

/// A ceiling is worth a pass if it saves so many times as much as the threshold.
const WORTHWHILE_SAVING: f64 = 3.0;

/// Against a saving of so few terms, the time of a screen is so steep that a smaller factor will do.
const FEW_TERMS: f64 = 10.0;
const WORTHWHILE_FOR_FEW: f64 = 1.3;

/// Where a cap does not flatten the cost of chance, a threshold above this share of that cost is
/// first tried at a quarter.
const HARD_SHARE: f64 = 0.1;

/// A pass starts again when the threshold saves so many times as much as when it was planned, if
/// more than a few regions are open.
const REPLAN_SAVING: f64 = 1.4;
const FEW_REGIONS: usize = 256;

/// How a search ended.
pub(super) struct Ending {
    /// Everything below this cost has been seen.
    pub(super) bound: f64,
    pub(super) was_stopped: bool,
}

/// Searches for `goal`. No cost is below `proven`.
pub(super) fn search<const D: usize>(
    problem: &Problem<D>,
    goal: &mut impl Goal<D>,
    mut proven: f64,
) -> Ending {
    let chance = screen::is_worth_planning(problem).then(|| Chance::new(problem));
    let mut unresolved = f64::INFINITY;
    while proven < goal.threshold() {
        let ceiling = chance
            .filter(|_| !goal.takes_any())
            .and_then(|chance| chance.ceiling(proven, goal.threshold()));
        let mut pass = Pass::new(problem, ceiling.unwrap_or(f64::INFINITY), proven);
        let halt = pass.run(goal, chance);
        unresolved = unresolved.min(pass.unresolved.max(proven));
        match halt {
            Halt::Replan => {}
            Halt::Stopped => {
                return Ending { bound: pass.bound(goal).min(unresolved), was_stopped: true };
            }
            Halt::Finished => proven = pass.threshold(goal).max(proven),
        }
        goal.learn(proven.min(unresolved));
    }
    Ending { bound: proven.min(unresolved), was_stopped: false }
}

/// About what a random place costs. It only steers the ceilings.
#[derive(Clone, Copy)]
struct Chance {
    cost: f64,
    per_term: f64,
    /// Whether most terms pay the cap.
    is_flat: bool,
}

impl Chance {
    fn new<const D: usize>(problem: &Problem<D>) -> Self {
        let free = CHANCE_SPACINGS * problem.spacing().powi(2);
        let per_term = (free.recip() + problem.limit.recip()).recip();
        Self {
            cost: per_term * problem.terms() as f64,
            per_term,
            is_flat: 2.0 * problem.limit < free,
        }
    }

    fn saving(&self, cost: f64) -> f64 {
        (self.cost - cost).max(self.per_term)
    }

    /// The next ceiling above `proven`, if one is much easier than `threshold`.
    fn ceiling(&self, proven: f64, threshold: f64) -> Option<f64> {
        let quarter = 0.25 * threshold.min(self.cost);
        if !self.is_flat && threshold > HARD_SHARE * self.cost && quarter > 2.0 * proven {
            return Some(quarter);
        }
        let saving =
            if proven > 0.0 { 0.5 * (self.cost - proven) } else { FIRST_SAVING * self.cost };
        let is_few = self.saving(threshold) < FEW_TERMS * self.per_term;
        let factor = if is_few { WORTHWHILE_FOR_FEW } else { WORTHWHILE_SAVING };
        (saving > factor * self.saving(threshold)).then_some(self.cost - saving)
    }

    fn is_much_easier(&self, threshold: f64, planned: f64) -> bool {
        self.saving(threshold) > REPLAN_SAVING * self.saving(planned)
            || !self.is_flat && planned > HARD_SHARE * self.cost && threshold < 0.25 * planned
    }
}

enum Halt {
    Finished,
    Stopped,
    Replan,
}

/// One search of the whole range.
struct Pass<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    ceiling: f64,
    proven: f64,
    /// The regions that wait for a screen.
    unscreened: Queue<Node<D>>,
    surveyed: Queue<Node<D>>,
    /// The work that went into each of the two.
    seconds: [f64; 2],
    unresolved: f64,
}

/// The range in bands of scales, on each side of the mirror.
fn bands<const D: usize>(problem: &Problem<D>) -> Vec<Region<D>> {
    let mut bands: Vec<_> = problem.mirrors().map(|mirrored| problem.range(mirrored)).collect();
    while bands[0].scale.max() > BAND * bands[0].scale.min() {
        let halves = |band: &Region<D>| {
            let (min, max) = (band.scale.min(), band.scale.max());
            let middle = (min * max).sqrt();
            [min..=middle, middle..=max].map(|scale| Region { scale: scale.into(), ..*band })
        };
        bands = bands.iter().flat_map(halves).collect();
    }
    bands.iter().map(|band| problem.domain(band)).collect()
}

impl<'a, const D: usize> Pass<'a, D> {
    fn new(problem: &'a Problem<'a, D>, ceiling: f64, proven: f64) -> Self {
        let (unscreened, surveyed) = (Queue::new([]), Queue::new([]));
        Self {
            problem,
            ceiling,
            proven,
            unscreened,
            surveyed,
            seconds: [0.0; 2],
            unresolved: f64::INFINITY,
        }
    }

    fn push(&mut self, node: Node<D>) {
        match node.task {
            Task::Survey(_) => self.surveyed.push(node),
            Task::Screen(_) => self.unscreened.push(node),
        }
    }

    fn threshold(&self, goal: &impl Goal<D>) -> f64 {
        goal.threshold().min(self.ceiling)
    }

    /// Everything below this has been seen. The threshold only falls, so it holds for all that was dropped.
    fn bound(&self, goal: &impl Goal<D>) -> f64 {
        let open = self.unscreened.bound().min(self.surveyed.bound()).min(self.unresolved);
        open.min(self.threshold(goal)).max(self.proven)
    }

    fn run(&mut self, goal: &mut impl Goal<D>, chance: Option<Chance>) -> Halt {
        let unknown = Arc::new(Shortlists::unknown(self.problem.terms()));
        let (problem, planned, bands) = (self.problem, self.threshold(goal), bands(self.problem));
        let expansion = Expansion { problem, goal: &*goal, threshold: planned, unknown: &unknown };
        let plan = |&band: &Region<D>| expansion.plan(band, (bands.len() as f64).recip());
        bands.par_iter().map(plan).collect::<Vec<_>>().into_iter().for_each(|node| self.push(node));
        loop {
            let threshold = self.threshold(goal);
            let is_screening = self.unscreened.open_count() > 0;
            let is_surveying = self.surveyed.bound() < threshold;
            if threshold <= self.proven || !is_screening && !is_surveying {
                return Halt::Finished;
            }
            if self.problem.monitor.should_stop() {
                return Halt::Stopped;
            }
            if (is_screening || self.surveyed.open_count() > FEW_REGIONS)
                && chance.is_some_and(|chance| chance.is_much_easier(threshold, planned))
            {
                return Halt::Replan;
            }
            let expansion = Expansion { problem, goal: &*goal, threshold, unknown: &unknown };
            let leads = self.round(&expansion);
            let bound = self.bound(goal);
            goal.follow(leads);
            // An interrupted descent has left a lead unexplored, even if no region is open.
            if self.problem.monitor.should_stop() {
                return Halt::Stopped;
            }
            goal.learn(bound);
            self.problem.monitor.report(|| self.progress(goal));
        }
    }

    fn round<G: Goal<D>>(&mut self, expansion: &Expansion<D, G>) -> Vec<Lead<D>> {
        let bytes =
            self.surveyed.open_count() * (NODE_BYTES[0] + NODE_BYTES[1] * self.problem.terms());
        let is_full = bytes > MOST_BYTES;
        let may_wait = !is_full && self.seconds[1] > SURVEYS_FIRST * self.seconds[0];
        let is_surveying = self.surveyed.bound() < expansion.threshold
            && !(may_wait && self.unscreened.open_count() > 0);
        let queue = if is_surveying { &mut self.surveyed } else { &mut self.unscreened };
        let dive = if is_full && is_surveying { LONG_DIVE_SECONDS } else { DIVE_SECONDS };
        let work = |node| {
            let mut found = expansion.dive(node, dive);
            for node in found.open.iter_mut().filter(|_| is_full) {
                if let Task::Survey(lists) = &mut node.task {
                    *lists = expansion.unknown.clone();
                }
            }
            Outcome { open: Vec::new(), found }
        };
        let mut all_leads = Vec::new();
        for Harvest { open, leads, unresolved, seconds } in queue.round(expansion.threshold, work) {
            open.into_iter().for_each(|node| self.push(node));
            self.seconds[usize::from(is_surveying)] += seconds;
            all_leads.extend(leads);
            self.unresolved = self.unresolved.min(unresolved);
        }
        all_leads
    }

    fn progress(&self, goal: &impl Goal<D>) -> Progress {
        let done = |queue: &Queue<Node<D>>| queue.progress(0, None).fraction().unwrap_or(0.0);
        let fraction = (done(&self.unscreened) + done(&self.surveyed) - 1.0).max(0.0);
        let cost = goal.cost().filter(|cost| cost.is_finite());
        let steps = self.problem.counted(Counter::Boxes);
        Progress::new(steps, Some(fraction), cost, cost.map(|cost| self.bound(goal).min(cost)))
    }
}
