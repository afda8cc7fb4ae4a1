//! The public searches.

use shiftmatch_hausdorff::Variant;
use shiftmatch_search::engine::{self as translation, Metric};
use shiftmatch_search::{Input, Ranges};

use crate::engine::{self, Turned};
use crate::{Error, Fit, Options, Points, Solution, Translation};

/// How pattern points choose their partners in the scene.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Partners {
    /// Each takes a scene point of its own, as under the metric `partial`.
    #[default]
    OneToOne,
    /// Each takes its nearest, as under the metric `hausdorff`. With a range of scales this favours
    /// the smallest, at which many share one partner.
    Nearest,
}

impl Partners {
    fn metric(self) -> &'static dyn Metric {
        match self {
            Self::OneToOne => &shiftmatch_partial::OneToOne,
            Self::Nearest => &Variant::OneWay,
        }
    }

    fn input(
        self,
        pattern: &(impl Points + ?Sized),
        scene: &(impl Points + ?Sized),
        options: &Options,
    ) -> Result<Input, Error> {
        let input = Input::new(pattern, scene, options)?;
        if self == Self::OneToOne {
            input.check_one_to_one()?;
        }
        Ok(input)
    }
}

/// Runs the search for a translation if all else is known, and otherwise the one over the ranges.
fn solve(
    input: &Input,
    options: &Options,
    translating: impl Fn(&Input) -> Result<Solution, Error>,
    turning: impl Fn(&Input) -> Result<Solution, Error>,
) -> Result<Solution, Error> {
    match Turned::if_known(input, true)? {
        Some(turned) => {
            let inner = Input::new(&turned.pattern, &input.scene, &turned.options(input, options))?;
            Ok(translating(&inner)?.map_fits(|fit| turned.outwards(fit)))
        }
        None if input.ranges == Ranges::NONE => translating(input),
        None => turning(input),
    }
}

/// The transform within the [rotation](Options::rotation), [scale](Options::scale) and
/// [mirror](Options::mirror) of `options` that has the lowest cost, with proof that none is lower.
///
/// A window bounds how far the pattern's centroid moves. Two transforms are apart, for
/// [`Options::top`], if they put some pattern point farther apart than the separation.
///
/// With a cap well below the spacing, m pattern points and a scene of n, the time grows like m·n
/// times the number of angles and scales that differ by a spacing at the pattern's edge.
///
/// # Errors
/// [`Error::Points`], [`Error::DimensionMismatch`] and [`Error::InvalidOption`] for bad arguments;
/// [`Error::PatternTooLarge`] if [`Partners::OneToOne`] has no cap and the pattern is the larger set;
/// [`Error::Unsupported`] for a start, a region limit, and a range or a mirror in 3 dimensions.
pub fn global(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    partners: Partners,
    options: &Options,
) -> Result<Solution, Error> {
    solve(
        &partners.input(pattern, scene, options)?,
        options,
        |input| translation::global(input, partners.metric()),
        |input| engine::global(input, partners),
    )
}

/// The local minimum that iterative closest point reaches within the ranges of `options`.
///
/// It begins at the [hint](Options::hint). A [start](Options::start) overrides that, and is the
/// translation of a transform that does not turn or scale, or is in the middle of a range that does
/// not allow that. With neither, that transform aligns the centroids.
///
/// # Errors
/// As [`global`], but that a start is supported and runners-up are not.
pub fn icp(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    partners: Partners,
    options: &Options,
) -> Result<Solution, Error> {
    solve(
        &partners.input(pattern, scene, options)?,
        options,
        |input| translation::icp(input, partners.metric(), &[]),
        |input| engine::icp(input, partners),
    )
}

/// The cost and the pairs of the transform with the known rotation and scale of `options` and the
/// translation `at`. It is mirrored if the options say [mirror](Options::mirror).
///
/// # Errors
/// Those of [`global`] for bad arguments, [`Error::Unsupported`] for a range, and [`Error::Stopped`]
/// if it is cancelled or runs out of time.
pub fn distance(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    partners: Partners,
    at: impl Into<Translation>,
    options: &Options,
) -> Result<Fit, Error> {
    engine::distance(partners.input(pattern, scene, options)?, partners.metric(), at.into())
}
