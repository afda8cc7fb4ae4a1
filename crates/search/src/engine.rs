//! The searches that work for any [`Objective`]. The metric crates wrap them.

use rayon::prelude::*;
use shiftmatch_geometry::by_dimension;

pub use crate::global::Rival;
pub use crate::lanes::vectorized;
use crate::problem::spot;
pub use crate::problem::{
    Metric, Objective, Pairing, Problem, Restriction, Side, Sums, Terms, UNPAIRED, Vicinity,
};
pub use crate::proof::{TOLERANCE, status, threshold};
pub use crate::queue::{Bounded, Outcome, Queue};
pub use crate::ranking::{CostScale, Ranked, Ranking};
pub use crate::shift_box::ShiftBox;
use crate::{
    Counter, Error, Feature, Fit, Input, Progress, Solution, Stats, Status, Translation, global,
};

/// The cost and the pairs at the translation `at`.
///
/// # Errors
/// [`Error::InvalidOption`], [`Error::Unsupported`] or [`Error::Stopped`].
pub fn distance(input: &Input, metric: &dyn Metric, at: Translation) -> Result<Fit, Error> {
    input.check_translation("translation", &at)?;
    input.allow_translation_only("the cost of a translation")?;
    by_dimension!(input.dimension(), D => {
        let (problem, at) = (Problem::<D>::new(input, metric), spot(&at));
        let pairing = problem.objective.pair(&problem, &at, &problem.terms, f64::INFINITY);
        if pairing.abandoned_at.is_some() { Err(Error::Stopped) } else { Ok(problem.fit(&at, &pairing)) }
    })
}

/// The optimum by branch and bound, and the runners-up that the input asks for.
///
/// # Errors
/// [`Error::Unsupported`].
pub fn global(input: &Input, metric: &dyn Metric) -> Result<Solution, Error> {
    let features = [Feature::Cap, Feature::Window, Feature::ThreeDimensions, Feature::RunnersUp];
    input.allow_only("the global method", &features)?;
    if Objective::<1>::sums(metric) == Sums::Larger {
        input.allow_only("the metric hausdorff-max", &features[..3])?;
    }
    Ok(on_the_pool(
        || by_dimension!(input.dimension(), D => global::solve(&Problem::<D>::new(input, metric), input)),
    ))
}

/// Looks for a rival to `solution`, which is the optimum for the same arguments.
pub fn rival(input: &Input, metric: &dyn Metric, solution: &Solution) -> Rival {
    on_the_pool(
        || by_dimension!(input.dimension(), D => global::rival(&Problem::<D>::new(input, metric), input, solution)),
    )
}

/// Runs `search` on a thread of the pool. Any other thread would sleep through each parallel step,
/// and waking up takes longer than many of them.
pub fn on_the_pool<T: Send>(search: impl FnOnce() -> T + Send) -> T {
    rayon::scope(|_| search())
}

/// The lowest of the local minima that ICP reaches from the input's start and from `starts`.
/// With no start at all, it begins by aligning the centroids.
///
/// # Errors
/// [`Error::InvalidOption`] or [`Error::Unsupported`].
pub fn icp(input: &Input, metric: &dyn Metric, starts: &[Translation]) -> Result<Solution, Error> {
    input.allow_only(
        "the icp method",
        &[Feature::Cap, Feature::Window, Feature::ThreeDimensions, Feature::Start],
    )?;
    starts.iter().try_for_each(|start| input.check_translation("start", start))?;
    let first = input.start.or(input.hint.map(|hint| hint.translation()));
    let starts = first.iter().chain(starts);
    Ok(
        by_dimension!(input.dimension(), D => descend_from_each(&Problem::<D>::new(input, metric), starts)),
    )
}

fn descend_from_each<'a, const D: usize>(
    problem: &Problem<D>,
    starts: impl Iterator<Item = &'a Translation>,
) -> Solution {
    let mut starts: Vec<_> =
        starts.map(|start| problem.window.clamp(&spot(start), &[0.0; D])).collect();
    let last = starts.pop().unwrap_or_else(|| problem.centroid_shift());
    let descend = |start| problem.descend_fully(problem.land(start, f64::INFINITY));
    let mut best = descend(&last);
    let mut iterations = best.iterations;
    // In batches, to bound the memory. Going backwards gives a tie to the earliest start.
    for (batch, done) in starts.rchunks(64).zip(1u32..) {
        let landings =
            batch.par_iter().rev().filter(|_| !problem.monitor.should_stop()).map(descend);
        for landing in landings.collect::<Vec<_>>() {
            iterations += landing.iterations;
            best = if landing.cost <= best.cost { landing } else { best };
        }
        let fraction = (64.0 * f64::from(done) / starts.len() as f64).min(1.0);
        problem.monitor.report(|| Progress::new(iterations, Some(fraction), Some(best.cost), None));
    }
    let status = if problem.monitor.should_stop() { Status::Stopped } else { Status::LocalMinimum };
    let fit = problem.fit(&best.at, &best.pairing);
    let counts = problem.counts().chain([(Counter::Iterations, iterations)]);
    Solution::new(fit, status, None, Stats::new(problem.monitor.elapsed(), counts))
}
