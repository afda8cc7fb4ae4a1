//! Branch and bound over regions of angles, scales and translations.

mod expand;
mod minima;
mod optimum;
mod passes;

use shiftmatch_search::engine::{self, Rival};

use crate::place::Pose;
use crate::problem::Problem;
use crate::{Solution, Stats, Status};
use minima::Minima;

pub(crate) fn solve<const D: usize>(problem: &Problem<D>) -> Solution {
    let (best, lower_bound) = optimum::search(problem);
    let mut status = engine::status(best.cost, lower_bound, problem.negligible_cost);
    let mut alternatives = Vec::new();
    if status == Status::Optimal && problem.input.top > 1 {
        let minima =
            Minima::new(problem, (best.pose, best.cost), problem.input.top - 1, f64::INFINITY);
        let (found, is_complete) = minima.search(lower_bound);
        alternatives = found.iter().map(|landing| problem.fit(landing)).collect();
        status = if is_complete { status } else { Status::Stopped };
    }
    let fit = problem.fit(&best);
    let stats = Stats::new(problem.monitor.elapsed(), problem.counts());
    Solution::new(fit, status, Some(lower_bound), stats).with_alternatives(alternatives)
}

pub(crate) fn rival<const D: usize>(problem: &Problem<D>, solution: &Solution) -> Rival {
    let cost = solution.cost();
    let ceiling = problem.cost_scale().dearest_rival(cost);
    if problem.input.top > 1 {
        return Rival::among_alternatives(solution, ceiling);
    }
    // The rounded transform may be off by more than the separation, and its pairs are not.
    let place = problem.place_of(&solution.transform());
    let best: Pose<D> = problem.land(&place, problem.partners, f64::INFINITY).pose;
    let minima = Minima::new(problem, (best, cost), 1, ceiling);
    let (found, is_complete) = minima.search(solution.lower_bound().unwrap_or(0.0));
    Rival::of_search(found.first().map(|landing| problem.fit(landing)), is_complete)
}
