use shiftmatch_search::{
    Error, Feature, Input, Options, Points, Progress, Solution, Stats, Status,
};

use super::engine::{Problem, Traversal};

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
/// As [`Diagram::build_with`](crate::Diagram::build_with), but never [`Error::Stopped`].
pub fn exhaustive(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    options: &Options,
) -> Result<Solution, Error> {
    search(&Input::new(pattern, scene, options)?)
}

fn search(input: &Input) -> Result<Solution, Error> {
    let problem = Problem::new(input, "the exhaustive method", &[Feature::RegionLimit])?;
    let first = problem.solve(problem.middle(), [1.0, 0.0])?;
    let (mut partners, mut best) = (first.partners.clone(), problem.paraboloid(&first.partners));
    let mut least = best.height();
    let mut traversal = Traversal::new(&problem, input, first);
    let finished = loop {
        let visits = match traversal.next_batch() {
            Ok(Some(visits)) => visits,
            Ok(None) => break true,
            Err(Error::Stopped) => break false,
            Err(error) => return Err(error),
        };
        // No apex is below the global minimum, and one that is as low is a global minimum.
        for visit in visits.into_iter().filter(|visit| visit.is_local_minimum) {
            let paraboloid = problem.paraboloid(&visit.partners);
            let height = paraboloid.height();
            if height.cmp(&least).then_with(|| paraboloid.compare_apexes(&best)).is_lt() {
                (partners, best, least) = (visit.partners, paraboloid, height);
            }
        }
        input
            .monitor
            .report(|| Progress::new(traversal.visited(), None, Some(least.to_f64()), None));
    };
    let (fit, status, lower_bound) = if finished {
        (problem.fit_at_apex(&partners), Status::Optimal, least.round_down())
    } else {
        (problem.fit_so_far(&best)?, Status::Stopped, 0.0)
    };
    let stats = Stats::new(input.monitor.elapsed(), traversal.into_counts());
    Ok(Solution::new(fit, status, Some(lower_bound), stats))
}
