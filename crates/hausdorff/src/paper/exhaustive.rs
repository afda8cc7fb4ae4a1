use shiftmatch_search::{Feature, Input};

use super::cost::Lowest;
use super::line::sweep;
use super::plane::{Overlay, visit_regions};
use super::problem::Problem;
use crate::{Counter, Error, Options, Points, Solution, Stats, Status, Variant};

/// The most regions that [`exhaustive`] visits in the plane, and the most that one line of
/// [`slab`](crate::slab) or [`profile`](crate::profile) crosses, unless [`Options::region_limit`] is set.
pub const DEFAULT_REGION_LIMIT: usize = 10_000_000;

/// The most regions that [`exhaustive`] visits on the line, unless [`Options::region_limit`] is set.
pub const DEFAULT_LINE_REGION_LIMIT: usize = 1_000_000_000;

/// The end of a visit of the regions.
pub(super) struct Visit {
    pub(super) lowest: Lowest,
    pub(super) regions: u64,
    pub(super) complete: bool,
}

/// Finds the global minimum on the line or in the plane by visiting every region, a region being
/// the translations that give every point the same nearest neighbour.
///
/// All comparisons are exact. The lower bound is the least cost rounded down, and of several optima
/// the one with the least x and then y is returned. [`Counter::Regions`] counts the regions.
/// [`global`](crate::global) is far faster on all but small input.
///
/// For m pattern and n scene points, the line has up to nm regions, or twice that for the two-way
/// variants, and each takes O(log(n + m)) time. The plane has O(n²m²) at worst. Uniform input has
/// about nm² there, and the two-way variants add about n²m. The memory is O(n + m) for each thread.
///
/// A search that is cancelled or runs out of time returns the best so far, with the lower bound 0.
///
/// ```
/// use shiftmatch_hausdorff::{Counter, Options, Variant, exhaustive};
///
/// let best = exhaustive(&[0.0, 3.0], &[0.0, 10.0, 14.0], Variant::OneWay, &Options::new())?;
/// assert_eq!(best.translation(), [10.5]);
/// assert_eq!((best.cost(), best.lower_bound()), (0.5, Some(0.5)));
/// assert_eq!(best.stats().count(Counter::Regions), 5);
/// # Ok::<(), shiftmatch_hausdorff::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooManyRegions`] past [`Options::region_limit`], which is [`DEFAULT_REGION_LIMIT`] in
/// the plane and [`DEFAULT_LINE_REGION_LIMIT`] on the line. The line is refused at once, by the
/// number of regions it would have if no two of their ends coincided.
///
/// [`Error::Points`], [`Error::DimensionMismatch`] and [`Error::InvalidOption`] for bad arguments;
/// [`Error::Unsupported`] for points in space, a cap, a window, a start or runners-up.
pub fn exhaustive(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    variant: Variant,
    options: &Options,
) -> Result<Solution, Error> {
    search(&Input::new(pattern, scene, options)?, variant)
}

fn search(input: &Input, variant: Variant) -> Result<Solution, Error> {
    input.allow_only("the exhaustive method", &[Feature::RegionLimit])?;
    let (problem, monitor) = (&Problem::new(input, variant), &input.monitor);
    let visit = if problem.dimension == 1 {
        sweep(problem, monitor, input.region_limit.unwrap_or(DEFAULT_LINE_REGION_LIMIT))?
    } else {
        visit_regions(&Overlay::new(problem, input.region_limit), monitor)?
    };
    let minimum = visit.lowest.into_minimum().expect("one region is visited before any stop");
    let fit = minimum.fit(problem);
    let (fit, status, lower_bound) = if visit.complete {
        (fit, Status::Optimal, minimum.bottom.cost.rounded_down())
    } else {
        // The bottom of a piece may lie outside its region, where nearer neighbours cost less. And
        // nothing is known of the regions that are left.
        let at = fit.translation();
        let fit = crate::distance(&input.pattern, &input.scene, variant, at, &Options::new())?;
        (fit, Status::Stopped, 0.0)
    };
    let stats = Stats::new(monitor.elapsed(), [(Counter::Regions, visit.regions)]);
    Ok(Solution::new(fit, status, Some(lower_bound), stats))
}
