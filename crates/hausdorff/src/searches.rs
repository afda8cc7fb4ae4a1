//! The searches that work in 1 to 3 dimensions, with or without a cap.

use shiftmatch_search::{Input, engine};

use crate::{Error, Fit, Options, Points, Solution, Translation, Variant};

/// The translation with the lowest cost, by branch and bound, with a proven lower bound.
///
/// It needs no starting guess, and honours the cap, the window, runners-up, the time limit,
/// cancellation and progress. The result does not depend on the number of threads. For m pattern
/// and n scene points it typically takes O(nm) small vector steps and O(n) memory; each near tie
/// adds a few rounds of nearest-neighbour queries.
///
/// ```
/// use shiftmatch_hausdorff::{Options, Variant, global};
///
/// // Two pattern points may share a scene point.
/// let best = global(&[0.0, 0.5, 4.25], &[-20.0, 10.0, 14.0], Variant::OneWay, &Options::new())?;
/// assert_eq!(best.translation(), [9.75]);
/// assert_eq!(best.cost(), 0.125);
/// # Ok::<(), shiftmatch_hausdorff::Error>(())
/// ```
///
/// # Errors
/// [`Error::Points`], [`Error::DimensionMismatch`] and [`Error::InvalidOption`] for bad arguments;
/// [`Error::Unsupported`] for a start, a region limit, or runners-up of [`Variant::Max`].
pub fn global(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    variant: Variant,
    options: &Options,
) -> Result<Solution, Error> {
    engine::global(&Input::new(pattern, scene, options)?, &variant)
}

/// A local minimum by iterative closest point: pair, move to where those pairs cost least, repeat.
///
/// It begins at [`Options::start`], or else by aligning the centroids, and steps off ties, so the
/// result is a true local minimum. Each iteration takes one nearest-neighbour query for each term.
///
/// # Errors
/// As [`global`], but [`Error::Unsupported`] is for runners-up or a region limit.
pub fn icp(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    variant: Variant,
    options: &Options,
) -> Result<Solution, Error> {
    engine::icp(&Input::new(pattern, scene, options)?, &variant, &[])
}

/// The lowest of the minima that [`icp`] reaches from [`Options::start`] and each of `starts`,
/// which it follows in parallel. The earliest start wins a tie.
///
/// # Errors
/// As [`icp`].
pub fn icp_from_starts(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    variant: Variant,
    starts: impl IntoIterator<Item = impl Into<Translation>>,
    options: &Options,
) -> Result<Solution, Error> {
    let starts: Vec<_> = starts.into_iter().map(Into::into).collect();
    engine::icp(&Input::new(pattern, scene, options)?, &variant, &starts)
}

/// The cost and the pairs at the translation `at`. Of equally near points, the first is taken.
/// Options that only steer a search have no effect here.
///
/// # Errors
/// Those of [`global`] for bad arguments, and [`Error::Stopped`] if it is cancelled or runs out of
/// time.
pub fn distance(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    variant: Variant,
    at: impl Into<Translation>,
    options: &Options,
) -> Result<Fit, Error> {
    engine::distance(&Input::new(pattern, scene, options)?, &variant, at.into())
}
