//! The searches on a checked input, for the facade.

use shiftmatch_search::engine::{Metric, Rival, on_the_pool};
use shiftmatch_search::{Feature, Input, Ranges};

pub use crate::known::Turned;
use crate::problem::Problem;
use crate::{Error, Fit, Partners, Solution, Stats, Status, Translation, search};

/// Runs `$work` on the problem of an input that is not in space.
macro_rules! on_problem {
    ($input:expr, $partners:expr, |$problem:ident| $work:expr) => {
        on_the_pool(|| match $input.dimension() {
            1 => {
                let $problem = &Problem::<1>::new($input, $partners);
                $work
            }
            _ => {
                let $problem = &Problem::<2>::new($input, $partners);
                $work
            }
        })
    };
}

/// Refuses what `method` cannot do with a range, and a pattern that cannot be paired.
fn check(
    input: &Input,
    partners: Partners,
    method: &'static str,
    own: Feature,
) -> Result<(), Error> {
    if let Some(feature) = input.ranges.name().filter(|_| input.dimension() == 3) {
        return Err(Error::Unsupported { method: "a search in 3 dimensions", feature });
    }
    input.allow_only(method, &[Feature::Cap, Feature::Window, Feature::Similarity, own])?;
    if partners == Partners::OneToOne { input.check_one_to_one() } else { Ok(()) }
}

/// The optimum over the ranges of `input`, and the runners-up that it asks for.
///
/// # Errors
/// [`Error::Unsupported`] or [`Error::PatternTooLarge`].
pub fn global(input: &Input, partners: Partners) -> Result<Solution, Error> {
    check(input, partners, "the global method", Feature::RunnersUp)?;
    Ok(on_problem!(input, partners, |problem| search::solve(problem)))
}

/// Looks for a rival to `solution`, which is the optimum for the same arguments.
pub fn rival(input: &Input, partners: Partners, solution: &Solution) -> Rival {
    on_problem!(input, partners, |problem| search::rival(problem, solution))
}

/// The local minimum that descent within the ranges reaches from the input's start or hint.
///
/// # Errors
/// As [`global`].
pub fn icp(input: &Input, partners: Partners) -> Result<Solution, Error> {
    check(input, partners, "the icp method", Feature::Start)?;
    Ok(on_problem!(input, partners, |problem| descend(problem)))
}

fn descend<const D: usize>(problem: &Problem<D>) -> Solution {
    let input = problem.input;
    let start = |mirrored: bool| match input.hint.filter(|_| input.start.is_none()) {
        Some(hint) => problem.place_of(&hint),
        None => problem.neutral_place(mirrored, input.start),
    };
    let mut best = problem.descend_fully(&start(false));
    if input.ranges.mirror && start(true) != start(false) {
        let mirrored = problem.descend_fully(&start(true));
        best = if mirrored.cost < best.cost { mirrored } else { best };
    }
    let status = if problem.monitor.should_stop() { Status::Stopped } else { Status::LocalMinimum };
    Solution::new(
        problem.fit(&best),
        status,
        None,
        Stats::new(problem.monitor.elapsed(), problem.counts()),
    )
}

/// The cost and the pairs under `metric` at the known rotation, scale and mirror of `input`, and the
/// translation `at`.
///
/// # Errors
/// [`Error::Unsupported`] for a range, [`Error::InvalidOption`], [`Error::Points`] or
/// [`Error::Stopped`].
pub fn distance(mut input: Input, metric: &dyn Metric, at: Translation) -> Result<Fit, Error> {
    if input.ranges == Ranges::NONE {
        return shiftmatch_search::engine::distance(&input, metric, at);
    }
    let known = Ranges { mirror: false, ..input.ranges };
    if let Some(feature) = known.name().filter(|_| !known.are_known()) {
        return Err(Error::Unsupported { method: "the cost of one transform", feature });
    }
    input.check_translation("translation", &at)?;
    let turned = Turned::new(&input, input.ranges.mirror)?;
    (input.pattern, input.ranges) = (turned.pattern.clone(), Ranges::NONE);
    let fit = shiftmatch_search::engine::distance(&input, metric, turned.inwards(at))?;
    Ok(fit.with_transform(turned.with(at)))
}
