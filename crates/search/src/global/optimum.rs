//! The search for the lowest cost.

use super::expand::Goal;
use super::frontier::Frontier;
use super::node::{Effort, Lead, Survey};
use crate::descent::Landing;
use crate::problem::Problem;
use crate::proof::TOLERANCE;
use crate::shift_box::ShiftBox;

/// A lead is followed this far. What is left of its descent, the boxes around it find.
const LEAD_ROUNDS: u64 = 8;

/// Up to this many terms, an assignment is cheap even at a bad translation.
const CHEAP_TERMS: usize = 256;

/// The goal of finding any cost below the threshold.
pub(super) struct Lowest<'a, const D: usize> {
    pub(super) problem: &'a Problem<'a, D>,
    pub(super) threshold: f64,
}

impl<const D: usize> Goal<D> for Lowest<'_, D> {
    fn is_lowest(&self) -> bool {
        true
    }

    fn wanted_hints(&self) -> usize {
        1
    }

    fn excludes(&self, _: &ShiftBox<D>) -> bool {
        false
    }

    fn resolves(&self, shifts: &ShiftBox<D>, survey: &Survey<D>, leads: &mut Vec<Lead<D>>) -> bool {
        let best = survey.leads(self.problem, shifts).min_by(|a, b| a.cost.total_cmp(&b.cost));
        leads.extend(best.filter(|lead| lead.cost < self.threshold));
        false
    }
}

/// The best landing, a lower bound, and whether the search ran to its end.
pub(super) fn search<const D: usize>(
    problem: &Problem<D>,
    effort: &mut Effort,
) -> (Landing<D>, f64, bool) {
    let centroids = problem.centroid_shift();
    let (start, relaxed) =
        problem.scout(&centroids, f64::INFINITY, 0.0).unwrap_or((centroids, 0.0));
    // A large assignment at a bad translation can take longer than the whole search. So look
    // below a modest ceiling first, and raise it only if that proves nothing to be there.
    let cheap =
        problem.objective.takes_nearest() || problem.terms.len() <= CHEAP_TERMS || relaxed == 0.0;
    let mut ceiling = if cheap { f64::INFINITY } else { 3.0 * relaxed };
    let mut proven = 0.0;
    loop {
        problem.anchor_at(&start, relaxed);
        let mut best = problem.land(&start, ceiling);
        let (bound, finished) = improve(problem, &mut best, ceiling, proven, effort);
        if !finished || best.cost <= ceiling {
            let best = problem.descend(best, LEAD_ROUNDS);
            let bound = bound.min(best.cost * (1.0 - TOLERANCE));
            return (best, bound, finished);
        }
        (proven, ceiling) = (bound, if proven == 0.0 { 4.0 * ceiling } else { f64::INFINITY });
    }
}

/// Makes `best` the optimum, if that is below `ceiling`. No cost is below `proven`.
/// Returns a lower bound, and whether the search ran to its end.
fn improve<const D: usize>(
    problem: &Problem<D>,
    best: &mut Landing<D>,
    ceiling: f64,
    proven: f64,
    effort: &mut Effort,
) -> (f64, bool) {
    let negligible = problem.negligible_cost;
    let threshold = |best: &Landing<D>| {
        if best.cost <= negligible { 0.0 } else { (best.cost * (1.0 - TOLERANCE)).min(ceiling) }
    };
    let mut queue = Frontier::new(&[problem.domain()], proven);
    while queue.bound() < threshold(best) {
        if problem.monitor.should_stop() {
            return (queue.bound().min(queue.unresolved), false);
        }
        let goal = Lowest { problem, threshold: threshold(best) };
        for lead in queue.round(problem, goal.threshold, &goal, effort) {
            if lead.cost < threshold(best) && !problem.monitor.should_stop() {
                problem.anchor_at(&lead.at, lead.cost);
                let landing = problem.descend(problem.land(&lead.at, f64::INFINITY), LEAD_ROUNDS);
                if landing.cost < best.cost {
                    *best = landing;
                }
            }
        }
    }
    (threshold(best).min(queue.unresolved), true)
}
