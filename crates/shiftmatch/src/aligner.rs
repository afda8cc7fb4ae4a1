use std::time::Duration;

use shiftmatch_search::Input;

use crate::chance::Freedom;
use crate::dispatch::{self, Search};
use crate::review::Review;
use crate::{
    Alignment, Cancel, Error, Fit, Interval, Method, Metric, Options, PointSet, Points, Progress,
    Role, Solution, Transform, Translation,
};

/// The translation that best aligns `pattern` with `scene` when each pattern point takes a scene
/// point of its own, with proof that none is better. [`Aligner`] has the options.
///
/// # Errors
/// As [`Aligner::new`] and [`Aligner::align`].
pub fn align(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
) -> Result<Alignment, Error> {
    Aligner::new(scene)?.align(pattern)
}

/// A scene, and how to search it.
///
/// The first search indexes the scene. Later ones reuse that index, also in clones of the aligner
/// and from other threads.
///
/// ```
/// use shiftmatch::{Aligner, Metric, Verdict};
///
/// let scene = [3.0, 17.0, 22.0, 41.0, 75.0, 83.0, 120.0, 151.0, 200.0];
/// // Five of these are in the scene, 100 earlier.
/// let pattern = [117.0, 122.0, 141.0, 157.5, 175.0, 183.0];
///
/// let aligner = Aligner::new(&scene)?.metric(Metric::Hausdorff).cap(0.2).verdict(true);
/// let best = aligner.align(&pattern)?;
/// assert_eq!(best.translation(), [-100.0]);
/// assert_eq!(best.pairs().len(), 5);
/// assert_eq!(best.verdict(), Some(Verdict::Clear));
/// # Ok::<(), shiftmatch::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Aligner {
    scene: PointSet,
    metric: Metric,
    method: Method,
    options: Options,
    verdict: bool,
    tried: Option<Freedom>,
}

macro_rules! forward_options {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty),*);)*) => {$(
        $(#[$doc])*
        #[doc = concat!("See [`Options::", stringify!($name), "`].")]
        pub fn $name(self, $($argument: $type),*) -> Self {
            Self { options: self.options.$name($($argument),*), ..self }
        }
    )*};
}

impl Aligner {
    /// An aligner for the global search under [`Metric::Partial`], without a cap or a verdict.
    ///
    /// # Errors
    /// [`Error::Points`] if `scene` is not a valid point set.
    pub fn new(scene: &(impl Points + ?Sized)) -> Result<Self, Error> {
        let scene =
            scene.to_point_set().map_err(|cause| Error::Points { role: Role::Scene, cause })?;
        Ok(Self {
            scene,
            metric: Metric::default(),
            method: Method::default(),
            options: Options::new(),
            verdict: false,
            tried: None,
        })
    }

    /// Sets how points are paired.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Sets how to search.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets whether an optimum gets a [`Verdict`](crate::Verdict), which takes about as long again.
    pub fn verdict(self, verdict: bool) -> Self {
        Self { verdict, ..self }
    }

    /// Makes the verdict allow for every translation and for all this `freedom`, in place of the
    /// window and the ranges, because those were chosen by looking at the data.
    #[doc(hidden)]
    pub fn having_tried(self, freedom: Freedom) -> Self {
        Self { tried: Some(freedom), ..self }
    }

    /// Replaces all that the methods below have set.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    forward_options! {
        /// Lets points stay unpaired.
        cap(distance: f64);
        /// Searches only a box of translations.
        window(min: impl Into<Translation>, max: impl Into<Translation>);
        /// Searches only small translations.
        max_shift(distance: f64);
        /// Turns the pattern by a known angle, or by the best in a range.
        rotation(degrees: impl Into<Interval>);
        /// Scales the pattern by a known factor, or by the best in a range.
        scale(factor: impl Into<Interval>);
        /// Sets whether the mirrored pattern is tried too.
        mirror(also: bool);
        /// Gives the search a transform to try first.
        hint(transform: impl Into<Transform>);
        /// Sets where a local method begins.
        start(translation: impl Into<Translation>);
        /// Asks for runners-up.
        top(count: usize);
        /// Sets how far apart runners-up and rivals must be.
        separation(distance: f64);
        /// Limits the size of an exact search.
        region_limit(regions: usize);
        /// Limits the time of each search, its verdict included.
        time_limit(limit: Duration);
        /// Lets another thread stop the searches.
        cancel(switch: &Cancel);
        /// Reports on running searches.
        progress(listener: impl Fn(&Progress) + Send + Sync + 'static);
    }

    /// Searches the scene for `pattern`.
    ///
    /// # Errors
    /// [`Error::Points`], [`Error::DimensionMismatch`] and [`Error::InvalidOption`] for bad
    /// arguments; [`Error::PatternTooLarge`] if [`Metric::Partial`] has no cap and the pattern is
    /// the larger set; [`Error::Unsupported`] if the method cannot honour an option;
    /// [`Error::TooManyRegions`] or [`Error::TooManyPatternPoints`] past the limits of an exact
    /// method, and [`Error::Stopped`] if one is stopped before its first matching.
    pub fn align(&self, pattern: &(impl Points + ?Sized)) -> Result<Alignment, Error> {
        let Self { scene, metric, method, options, .. } = self;
        let mut input = Input::new(pattern, scene, options)?;
        input.rival_follows = self.verdict && *metric != Metric::HausdorffMax;
        let search = Search::run(&input, options, *metric, *method)?;
        let rival = |input: &Input, solution: &Solution| search.rival(input, solution);
        let solution = search.solution();
        let review = Review::new(&mut input, solution, self.tried, self.verdict.then_some(&rival));
        Ok(Alignment::new(*metric, *method, search.into_solution(), review))
    }

    /// The cost and the pairs of `pattern` at the translation `at`, under the metric and the cap,
    /// after any known rotation and scale. With [`Aligner::mirror`] the pattern is mirrored. Options
    /// that only steer a search are checked, and have no effect here.
    ///
    /// # Errors
    /// Those of [`Aligner::align`] for bad arguments, [`Error::Unsupported`] for a range of rotations
    /// or scales, and [`Error::Stopped`] if it is cancelled or runs out of time.
    pub fn distance(
        &self,
        pattern: &(impl Points + ?Sized),
        at: impl Into<Translation>,
    ) -> Result<Fit, Error> {
        let input = Input::new(pattern, &self.scene, &self.options)?;
        dispatch::distance(input, self.metric, at.into())
    }
}
