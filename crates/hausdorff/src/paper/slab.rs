use shiftmatch_search::{Feature, Input};

use super::line::LineSearch;
use super::local::descend;
use super::number::Ratio;
use super::plane::{Overlay, PlaneSearch};
use super::problem::Problem;
use crate::{Counter, Error, Options, Points, Solution, Stats, Status, Translation, Variant};

/// Finds a local minimum on the line or in the plane, in a logarithmic number of decisions.
///
/// The search keeps a *slab*, a range of x that holds a local minimum. A *decision* finds the least
/// cost at one x and keeps a side on which the cost is lower. When the slab holds no vertex of the
/// subdivision by nearest neighbours, its lowest apex is the answer. All comparisons are exact, so
/// the result is a true local minimum on any input.
///
/// For m pattern and n scene points, the time is O((n + m) log² nm) on the line. In the plane it is
/// expected O(nm log² nm) at worst; on uniform input a decision crosses about m·√n edges, and n·√m
/// more for the two-way variants.
///
/// With [`Options::start`], the search first encloses a minimum in a narrow slab around that
/// translation, and the result costs no more than the start does. Only x is held close: a better
/// match far above or below the start wins.
///
/// [`Counter::Decisions`] counts the decisions. Decimal grids have minima whose basin is as thin as
/// their rounding error. The search steps across those and goes on, and [`Counter::ThinSlabs`]
/// counts how often. A search that is cancelled or runs out of time returns the best so far.
///
/// ```
/// use shiftmatch_hausdorff::{Options, Status, Variant, slab};
///
/// let pattern = [[0.0, 0.0], [1.0, 2.0]];
/// let scene = [[5.0, 5.0], [6.0, 7.0], [30.0, 0.0], [31.0, 3.0]];
/// let near = slab(&pattern, &scene, Variant::OneWay, &Options::new().start([29.0, 1.0]))?;
/// assert_eq!(near.translation(), [30.0, 0.5]);
/// assert_eq!((near.cost(), near.status()), (0.5, Status::LocalMinimum));
/// # Ok::<(), shiftmatch_hausdorff::Error>(())
/// ```
///
/// # Errors
/// [`Error::Points`], [`Error::DimensionMismatch`] and [`Error::InvalidOption`] for bad arguments;
/// [`Error::Unsupported`] for points in space, a cap, a window or runners-up.
///
/// In the plane the search stores the edges across one line. If a line crosses as many as
/// [`Options::region_limit`] or else [`DEFAULT_REGION_LIMIT`](crate::DEFAULT_REGION_LIMIT), the
/// error is [`Error::TooManyRegions`].
pub fn slab(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    variant: Variant,
    options: &Options,
) -> Result<Solution, Error> {
    search(&Input::new(pattern, scene, options)?, variant)
}

fn search(input: &Input, variant: Variant) -> Result<Solution, Error> {
    input.allow_only("the slab method", &[Feature::Start, Feature::RegionLimit])?;
    let (problem, monitor) = (&Problem::new(input, variant), &input.monitor);
    let start = input.start.map(|start| (Ratio::from(start[0]) - problem.offset(0)).to_f64());
    let descent = if problem.dimension == 1 {
        descend(LineSearch::new(problem, monitor), problem, start)
    } else {
        let overlay = Overlay::new(problem, input.region_limit);
        let descent = descend(PlaneSearch::new(&overlay, monitor), problem, start);
        overlay.check_limit()?;
        descent
    };
    let fit = match descent.minimum {
        Some(minimum) => minimum.fit(problem),
        None => {
            let at = input.start.unwrap_or_else(|| between_middles(input));
            crate::distance(&input.pattern, &input.scene, variant, at, &Options::new())?
        }
    };
    let status = if descent.complete { Status::LocalMinimum } else { Status::Stopped };
    let counts =
        [(Counter::Decisions, descent.decisions), (Counter::ThinSlabs, descent.thin_slabs)];
    Ok(Solution::new(fit, status, None, Stats::new(monitor.elapsed(), counts)))
}

/// The translation that aligns the middles of the two bounding boxes.
fn between_middles(Input { pattern, scene, .. }: &Input) -> Translation {
    let along =
        |i: usize| (scene.min()[i] - pattern.min()[i]).midpoint(scene.max()[i] - pattern.max()[i]);
    Translation::from_components(&(0..scene.dimension()).map(along).collect::<Vec<_>>())
}
