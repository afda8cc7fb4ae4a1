//! The search for the lowest cost.

use shiftmatch_search::engine::{self, TOLERANCE};

use super::expand::{Dip, Goal, Lead};
use super::passes;
use crate::bounds::{Survey, all_reach, are_sparse};
use crate::bowl::Bowl;
use crate::descent::Landing;
use crate::place::Place;
use crate::problem::Problem;
use crate::region::{Region, Room};
use crate::{Partners, hints};

/// A lead is followed this far. What is left of its descent, the regions around it find.
const LEAD_ROUNDS: usize = 8;

/// A first assignment is given up at so many times the cost of the nearest neighbours. At a bad
/// place it could take longer than the whole search.
const FIRST_CEILING: f64 = 4.0;

struct Lowest<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    best: Landing<D>,
}

impl<const D: usize> Goal<D> for Lowest<'_, D> {
    const SURVEYS_PER_SURVIVOR: f64 = 1.5;

    fn threshold(&self) -> f64 {
        engine::threshold(self.best.cost, self.problem.negligible_cost)
    }

    fn cost(&self) -> Option<f64> {
        Some(self.best.cost)
    }

    fn dismisses(
        &self,
        room: &Room<D>,
        survey: &Survey,
        threshold: f64,
        leads: &mut Vec<Lead<D>>,
    ) -> bool {
        let mut note = |matching: &Bowl| {
            leads.extend(
                Some(Lead::at(&matching.bottom(room), room)).filter(|lead| lead.cost < threshold),
            );
            false
        };
        are_sparse(self.problem, room, survey)
            && all_reach(self.problem, room, &survey.lists, threshold, &mut note)
    }

    fn resolve(&self, dip: &Dip<D>, leads: &mut Vec<Lead<D>>) -> Option<Vec<Region<D>>> {
        leads.push(Lead::at(&dip.bottom, dip.room));
        None
    }

    fn follow(&mut self, mut leads: Vec<Lead<D>>) {
        let (problem, rule) = (self.problem, self.problem.partners);
        leads.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        for lead in leads {
            if lead.cost < self.threshold() && !problem.monitor.should_stop() {
                let landing = problem.descend(
                    problem.land(&lead.place, rule, f64::INFINITY),
                    rule,
                    LEAD_ROUNDS,
                );
                if landing.cost < self.best.cost {
                    self.best = landing;
                }
            }
        }
    }
}

/// The best of the caller's hint and the guesses, or else the centroids aligned.
fn first_landing<const D: usize>(problem: &Problem<D>) -> Landing<D> {
    let guesses = problem.input.hint.into_iter().chain(hints::first_guesses(problem.input));
    let mut places: Vec<Place<D>> = guesses.map(|guess| problem.place_of(&guess)).collect();
    let scout = |place: &Place<D>| problem.land(place, Partners::Nearest, f64::INFINITY);
    let last = places.pop().unwrap_or_else(|| problem.neutral_place(false, None));
    let keep_lower =
        |best: Landing<D>, next: Landing<D>| if next.cost <= best.cost { next } else { best };
    let nearest = places.iter().rev().map(scout).fold(scout(&last), keep_lower);
    let nearest = problem.descend(nearest, Partners::Nearest, LEAD_ROUNDS);
    if problem.partners == Partners::Nearest {
        return nearest;
    }
    let ceiling = FIRST_CEILING * nearest.cost + problem.negligible_cost;
    let landing = problem.land(&nearest.pose.place, problem.partners, ceiling);
    problem.descend(
        landing.clone(),
        problem.partners,
        if landing.cost < ceiling { LEAD_ROUNDS } else { 0 },
    )
}

/// The best landing, and a lower bound.
pub(super) fn search<const D: usize>(problem: &Problem<D>) -> (Landing<D>, f64) {
    let mut goal = Lowest { problem, best: first_landing(problem) };
    let bound = passes::search(problem, &mut goal, 0.0).bound;
    let best = problem.descend(goal.best, problem.partners, LEAD_ROUNDS);
    let bound = bound.min(best.cost * (1.0 - TOLERANCE));
    (best, bound)
}
