//! Branch and bound over boxes of translations.
//!
//! A matching with K pairs costs `K·|t − apex|² + height`, and the cost F is the least of these.
//! So `F(t) − K·|t|²` is a minimum of linear functions, which is concave. Every bound here
//! follows from that, or from nearest neighbours being no dearer than any other partners.

mod assess;
mod cover;
mod expand;
mod frontier;
mod minima;
mod node;
mod optimum;
mod overhang;
#[cfg(test)]
mod soundness;
mod uphill;

use cover::Cover;
use minima::Minima;
use node::Effort;
use shiftmatch_geometry::index::Spot;

use crate::descent::Landing;
use crate::problem::{Problem, Sums, spot};
use crate::proof;
use crate::{Counter, Fit, Input, Solution, Stats, Status};

/// What the search for a rival has shown. A rival is a local minimum, apart from the optimum,
/// that costs at most twice as much, or with a cap saves at least half as much.
#[derive(Clone, Debug, PartialEq)]
pub enum Rival {
    /// This is the best of them.
    Found(Fit),
    /// There is none.
    Absent,
    /// The search was stopped first.
    Stopped,
    /// The local minima of this metric cannot be listed.
    Unsupported,
}

impl Rival {
    /// The first runner-up of `solution`, if it costs less than `ceiling`.
    pub fn among_alternatives(solution: &Solution, ceiling: f64) -> Self {
        let first = solution.alternatives().first().filter(|first| first.cost() < ceiling);
        Self::of_search(first.cloned(), true)
    }

    /// What a search has shown that has `found` a rival or not.
    pub fn of_search(found: Option<Fit>, is_complete: bool) -> Self {
        found.map_or(if is_complete { Self::Absent } else { Self::Stopped }, Self::Found)
    }
}

/// What the search for the optimum hands over to that for a rival.
struct Groundwork<const D: usize> {
    /// The cost that was reported, by which to tell that a solution is this one.
    cost: f64,
    at: Spot<D>,
    cover: Cover<D>,
}

pub(crate) fn solve<const D: usize>(problem: &Problem<D>, input: &Input) -> Solution {
    let mut effort = Effort::default();
    let (best, lower_bound, cover) = optimum::search(problem, &mut effort);
    let mut status = proof::status(best.cost, lower_bound, problem.negligible_cost);
    let mut alternatives = Vec::new();
    if status == Status::Optimal && input.top > 1 {
        let minima = Minima::new(problem, (best.at, best.cost), input.top - 1, f64::INFINITY);
        let (found, complete) = minima.search(lower_bound, None, &mut effort);
        alternatives = found.iter().map(|landing| fit(problem, landing)).collect();
        status = if complete { status } else { Status::Stopped };
    }
    let fit = fit(problem, &best);
    if let Some(cover) = cover {
        input.handover.leave(Groundwork { cost: fit.cost(), at: best.at, cover });
    }
    let counts = problem
        .counts()
        .chain([(Counter::Boxes, effort.boxes), (Counter::ScreenedCells, effort.cells)]);
    let stats = Stats::new(problem.monitor.elapsed(), counts);
    Solution::new(fit, status, Some(lower_bound), stats).with_alternatives(alternatives)
}

pub(crate) fn rival<const D: usize>(
    problem: &Problem<D>,
    input: &Input,
    solution: &Solution,
) -> Rival {
    if problem.sums == Sums::Larger {
        return Rival::Unsupported;
    }
    let cost = solution.cost();
    let ceiling = problem.cost_scale().dearest_rival(cost);
    if input.top > 1 {
        return Rival::among_alternatives(solution, ceiling);
    }
    let (at, cover) = match input.handover.take::<Groundwork<D>>() {
        Some(work) if work.cost == cost => (work.at, Some(work.cover)),
        // The rounded translation may be off by more than the separation, and its pairs are not.
        _ => (problem.land(&spot(&solution.translation()), f64::INFINITY).at, None),
    };
    let minima = Minima::new(problem, (at, cost), 1, ceiling);
    let (found, complete) =
        minima.search(solution.lower_bound().unwrap_or(0.0), cover, &mut Effort::default());
    Rival::of_search(found.first().map(|landing| fit(problem, landing)), complete)
}

fn fit<const D: usize>(problem: &Problem<D>, landing: &Landing<D>) -> Fit {
    problem.fit(&landing.at, &landing.pairing)
}
