//! The searches that work in 1 to 3 dimensions, with or without a cap.

use shiftmatch_search::{Input, engine};

use crate::{Error, Fit, OneToOne, Options, Points, Solution, Translation};

fn input(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    options: &Options,
) -> Result<Input, Error> {
    let input = Input::new(pattern, scene, options)?;
    input.check_one_to_one()?;
    Ok(input)
}

/// The translation with the lowest cost, by branch and bound, with a proven lower bound.
///
/// It needs no starting guess, and honours the cap, the window, runners-up, the time limit,
/// cancellation and progress. The result does not depend on the number of threads. For m pattern
/// and n scene points it typically takes O(nm) small vector steps and O(n) memory; inputs with many
/// near ties take one assignment for each.
///
/// ```
/// use shiftmatch_partial::{Options, Status, global};
///
/// let scene = [[0.0, 0.0], [5.0, 1.0], [6.0, 3.0], [9.0, 9.0]];
/// let best = global(&[[0.0, 0.0], [1.0, 2.0]], &scene, &Options::new())?;
/// assert_eq!(best.translation(), [5.0, 1.0]);
/// assert_eq!((best.cost(), best.status()), (0.0, Status::Optimal));
/// # Ok::<(), shiftmatch_partial::Error>(())
/// ```
///
/// # Errors
/// [`Error::Points`], [`Error::DimensionMismatch`] and [`Error::InvalidOption`] for bad arguments;
/// [`Error::PatternTooLarge`] if there is no cap and the pattern is the larger set;
/// [`Error::Unsupported`] for a start or a region limit.
pub fn global(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    options: &Options,
) -> Result<Solution, Error> {
    engine::global(&input(pattern, scene, options)?, &OneToOne)
}

/// A local minimum by iterative closest point: match, move to the matching's apex, repeat.
///
/// It begins at [`Options::start`], or else by aligning the centroids, and steps off ties, so the
/// result is a true local minimum. Each iteration solves one assignment.
///
/// # Errors
/// As [`global`], but [`Error::Unsupported`] is for runners-up or a region limit.
pub fn icp(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    options: &Options,
) -> Result<Solution, Error> {
    engine::icp(&input(pattern, scene, options)?, &OneToOne, &[])
}

/// The lowest of the minima that [`icp`] reaches from [`Options::start`] and each of `starts`,
/// which it follows in parallel. The earliest start wins a tie.
///
/// # Errors
/// As [`icp`].
pub fn icp_from_starts(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    starts: impl IntoIterator<Item = impl Into<Translation>>,
    options: &Options,
) -> Result<Solution, Error> {
    let starts: Vec<_> = starts.into_iter().map(Into::into).collect();
    engine::icp(&input(pattern, scene, options)?, &OneToOne, &starts)
}

/// The cost and the pairs at the translation `at`, by one assignment in floating point.
/// Options that only steer a search have no effect here.
///
/// # Errors
/// Those of [`global`] for bad arguments, and [`Error::Stopped`] if it is cancelled or runs out of
/// time.
pub fn distance(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    at: impl Into<Translation>,
    options: &Options,
) -> Result<Fit, Error> {
    engine::distance(&input(pattern, scene, options)?, &OneToOne, at.into())
}
