//! The search for the lowest cost.

use shiftmatch_geometry::index::Spot;

use super::cover::{Cover, level_to_share};
use super::expand::Goal;
use super::frontier::Frontier;
use super::node::{Effort, Lead, Node, Survey};
use crate::descent::Landing;
use crate::problem::{Problem, spot};
use crate::proof::{self, TOLERANCE};
use crate::shift_box::{ShiftBox, square};

/// A lead is followed this far. What is left of its descent, the boxes around it find.
const LEAD_ROUNDS: u64 = 8;

/// Up to this many terms, an assignment is cheap even at a bad translation.
const CHEAP_TERMS: usize = 256;

/// A lead that gains less than this share of the cost, and of the saving, can wait.
const SLIGHT_GAIN: f64 = 0.02;

/// A start that costs this share of pairing nothing is no better than chance.
const USEFUL_START: f64 = 0.9;

/// In a scene of this many times the pattern's points, a start on a crowded place costs next to nothing.
const VAST_SCENE: usize = 256;

/// That place is the one of so many whose neighbours, so many, are nearest.
const PLACES: usize = 16;
const NEIGHBOURS: usize = 8;

/// The goal of finding any cost below the threshold.
pub(super) struct Lowest<'a, const D: usize> {
    pub(super) problem: &'a Problem<'a, D>,
    pub(super) threshold: f64,
    /// Where the best pairs so far were found.
    pub(super) best: Option<Spot<D>>,
}

impl<const D: usize> Goal<D> for Lowest<'_, D> {
    fn is_lowest(&self) -> bool {
        true
    }

    fn wanted_hints(&self) -> usize {
        1
    }

    /// A large pattern takes long to probe, and its basin is wider than its pairs are long.
    fn knows(&self, hint: &Spot<D>) -> bool {
        let terms = self.problem.terms.len() as f64;
        let is_near = |best: Spot<D>| terms * square(&hint.minus(&best)) <= self.threshold;
        self.problem.is_large() && self.best.is_some_and(is_near)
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

/// The best that the search has found.
struct Incumbent<const D: usize> {
    /// What a search that is stopped returns.
    landing: Landing<D>,
    /// A slightly cheaper lead, which has not been followed.
    lead: Option<Lead<D>>,
}

impl<const D: usize> Incumbent<D> {
    /// What has to be undercut.
    fn threshold(&self, problem: &Problem<D>) -> f64 {
        let cost = self.lead.map_or(self.landing.cost, |lead| lead.cost);
        proof::threshold(cost, problem.negligible_cost)
    }

    /// Takes up a lead that is below the threshold. A descent looks at all terms, and the boxes
    /// only at those that are open. So with many terms, the last steps are left to the boxes.
    fn follow(&mut self, problem: &Problem<D>, lead: Lead<D>) {
        let is_large = problem.terms.len() > CHEAP_TERMS;
        let stake = lead.cost.min(problem.unpaired_cost() - lead.cost);
        if is_large && lead.is_precise && self.landing.cost - lead.cost < SLIGHT_GAIN * stake {
            self.lead = Some(lead);
            return;
        }
        problem.anchor_at(&lead.at, lead.cost);
        let landing = problem.land(&lead.at, f64::INFINITY);
        let landing = problem.descend(landing, if is_large { 0 } else { LEAD_ROUNDS });
        if landing.cost < self.landing.cost {
            self.lead.take_if(|lead| lead.cost >= landing.cost);
            self.landing = landing;
        }
    }

    /// The landing at the end of the search.
    fn finish(self, problem: &Problem<D>) -> Landing<D> {
        let lead = self.lead.filter(|_| !problem.monitor.should_stop()).map(|lead| lead.at);
        let start = lead.or((self.landing.iterations == 0).then_some(self.landing.at));
        let last = start.map(|start| problem.land(&start, f64::INFINITY));
        let best = last.filter(|last| last.cost < self.landing.cost).unwrap_or(self.landing);
        problem.descend(best, LEAD_ROUNDS)
    }
}

/// Where the caller's hint leads or, if that is better, aligning the centroids or a crowded place; and
/// about the cost of nearest neighbours there. For a large pattern with a cap, it must be better than chance.
fn first_start<const D: usize>(problem: &Problem<D>) -> Option<(Spot<D>, f64)> {
    let goal =
        if problem.is_large() { USEFUL_START * problem.unpaired_cost() } else { f64::INFINITY };
    let hint = problem.input.hint.map(|hint| spot(&hint.translation()));
    let hint = hint.map(|hint| problem.window.clamp(&hint, &[0.0; D]));
    let mut best = hint.and_then(|hint| problem.scout(&hint, f64::INFINITY, 0.0));
    for start in std::iter::once(problem.centroid_shift()).chain(crowded_start(problem)) {
        let goal = best.map_or(goal, |(_, cost)| cost.min(goal));
        best = problem.scout(&start, goal, 0.0).or(best);
    }
    best
}

/// Puts the pattern where a vast scene is crowded. Chance costs least there, and with that threshold
/// the screens need no first look.
fn crowded_start<const D: usize>(problem: &Problem<D>) -> Option<Spot<D>> {
    let (points, mut near) = (problem.scene.points(), Vec::new());
    (points.len() >= VAST_SCENE * problem.pattern.points().len()).then_some(())?;
    let with_room = |point: &[f64; D]| {
        let spot = Spot::new(*point);
        problem.scene.nearest_few(&spot, NEIGHBOURS, f64::INFINITY, &mut near);
        (spot, near.last().map_or(0.0, |hit| hit.squared_distance))
    };
    let places = points.iter().step_by(points.len() / PLACES).map(with_room);
    let (place, _) = places.min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(problem.window.clamp(&place, &problem.core.centre().map(|x| -x)))
}

/// The best landing, a lower bound, and what the screens have left for a search for a rival.
pub(super) fn search<const D: usize>(
    problem: &Problem<D>,
    effort: &mut Effort,
) -> (Landing<D>, f64, Option<Cover<D>>) {
    let first = first_start(problem);
    let (start, relaxed) = first.unwrap_or_else(|| (problem.centroid_shift(), 0.0));
    // A large assignment at a bad translation can take longer than the whole search. So look
    // below a modest ceiling first, and raise it only if that proves nothing to be there.
    let cheap =
        problem.objective.takes_nearest() || problem.terms.len() <= CHEAP_TERMS || relaxed == 0.0;
    let mut ceiling = if cheap { f64::INFINITY } else { 3.0 * relaxed };
    let mut proven = 0.0;
    problem.anchor_at(&start, relaxed);
    loop {
        let landing = match first {
            None if problem.is_sieved() => problem.land_unpaired(&start),
            _ => problem.land(&start, ceiling),
        };
        let mut best = Incumbent { landing, lead: None };
        let (bound, cover) = improve(problem, &mut best, ceiling, proven, effort);
        if best.threshold(problem) <= ceiling || problem.monitor.should_stop() {
            let best = best.finish(problem);
            let bound = bound.min(best.cost * (1.0 - TOLERANCE));
            return (best, bound, cover);
        }
        (proven, ceiling) = (bound, if proven == 0.0 { 4.0 * ceiling } else { f64::INFINITY });
    }
}

/// Makes `best` the optimum, if that is below `ceiling` and the search is not stopped. No cost is
/// below `proven`. Returns a lower bound, and what the screens have left.
fn improve<const D: usize>(
    problem: &Problem<D>,
    best: &mut Incumbent<D>,
    ceiling: f64,
    proven: f64,
    effort: &mut Effort,
) -> (f64, Option<Cover<D>>) {
    let threshold = |best: &Incumbent<D>| best.threshold(problem).min(ceiling);
    let mut frontier = Frontier::new(vec![Node::unscreened(problem.domain(), proven)]);
    if problem.input.rival_follows && problem.input.top == 1 {
        frontier = frontier.with_cover();
    }
    let mut judged = f64::INFINITY;
    while frontier.bound() < threshold(best) && !problem.monitor.should_stop() {
        let Landing { at, cost, iterations, .. } = best.landing;
        if frontier.has_cover() && iterations > 0 && std::mem::replace(&mut judged, cost) != cost {
            frontier.cover_below(level_to_share(problem, &at, cost).unwrap_or(0.0));
        }
        let goal =
            Lowest { problem, threshold: threshold(best), best: (iterations > 0).then_some(at) };
        for lead in frontier.round(problem, goal.threshold, &goal, effort) {
            if lead.cost < threshold(best) && !problem.monitor.should_stop() {
                best.follow(problem, lead);
            }
        }
    }
    (threshold(best).min(frontier.bound()).min(frontier.unresolved), frontier.into_cover())
}
