use shiftmatch_search::{
    Error, Feature, Input, Options, Points, Progress, Solution, Stats, Status,
};

use super::engine::{Paraboloid, Problem, Ratio, Traversal};

/// Finds the global minimum by visiting every region of the [`Diagram`](crate::Diagram), in exact
/// arithmetic. Of equal minima it returns that with the lowest x, and then y.
///
/// It takes the time of building the diagram, and less memory. The global search is far faster:
/// this one is its exact counterpart for small input.
///
/// A search that is cancelled or runs out of time returns the best so far, with the lower bound 0:
/// nothing is known about the regions that it has not seen.
///
/// ```
/// use shiftmatch_partial::{Options, Status, exhaustive};
///
/// let best = exhaustive(&[0.0, 3.0], &[10.0, 11.0, 20.0, 24.0], &Options::new())?;
/// assert_eq!((best.translation()[0], best.cost()), (20.5, 0.5));
/// assert_eq!(best.status(), Status::Optimal);
/// # Ok::<(), shiftmatch_partial::Error>(())
/// ```
///
/// # Errors
/// As [`Diagram::build_with`](crate::Diagram::build_with), but [`Error::Stopped`] only if a large
/// pattern is stopped before its first matching.
pub fn exhaustive(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    options: &Options,
) -> Result<Solution, Error> {
    search(&Input::new(pattern, scene, options)?)
}

fn search(input: &Input) -> Result<Solution, Error> {
    let problem = Problem::new(input, "the exhaustive method", &[Feature::RegionLimit])?;
    let first = problem.solve(problem.middle(), [1.0, 0.0], &input.monitor)?;
    let mut fit = problem.fit_at(&first.partners, problem.middle());
    let mut best: Option<(Ratio, Paraboloid)> = None;
    let mut traversal = Traversal::new(&problem, input, first);
    let finished = loop {
        let visits = match traversal.next_batch() {
            Ok(Some(visits)) => visits,
            Ok(None) => break true,
            Err(Error::Stopped) => break false,
            Err(error) => return Err(error),
        };
        for visit in visits.into_iter().filter(|visit| visit.is_local_minimum) {
            let paraboloid = problem.paraboloid(&visit.partners);
            let height = paraboloid.height();
            let beats = |(least, rival): &(Ratio, Paraboloid)| {
                height.cmp(least).then_with(|| paraboloid.compare_apexes(rival)).is_lt()
            };
            if best.as_ref().is_none_or(beats) {
                // The first translation can be lower than a local minimum, but not than the global one.
                if height.to_f64() <= fit.cost() {
                    fit = problem.fit_at_apex(&visit.partners);
                }
                best = Some((height, paraboloid));
            }
        }
        input.monitor.report(|| Progress::new(traversal.visited(), None, Some(fit.cost()), None));
    };
    let (status, lower_bound) = match best {
        Some((least, _)) if finished => (Status::Optimal, least.round_down()),
        _ => (Status::Stopped, 0.0),
    };
    let stats = Stats::new(input.monitor.elapsed(), traversal.into_counts());
    Ok(Solution::new(fit, status, Some(lower_bound), stats))
}
