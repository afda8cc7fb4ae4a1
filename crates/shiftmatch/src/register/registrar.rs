use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use shiftmatch_search::{Input, Monitor};
use shiftmatch_similarity::hints::Window;

use super::catalogue::Catalogue;
use super::explore::{Exploration, Field};
use super::limits::{Given, Limits};
use super::prove::Prover;
use super::{Registration, Stage, plan};
use crate::{
    Cancel, Error, Interval, Metric, Options, PointSet, Points, Progress, Role, Transform,
    Translation,
};

/// The share of a time limit that exploration may take. The rest is for the proof.
const EXPLORING_SHARE: f64 = 0.8;

/// Aligns `pattern` with `scene` without being told how: it finds the cap and the simplest
/// transform that the points demand, and proves the optimum near that. [`Registrar`] has the options.
///
/// ```
/// // Events in milliseconds, and most of them on another clock in seconds.
/// let pattern = [0.0, 1300.0, 2100.0, 5900.0, 6400.0, 9900.0, 12_700.0, 13_800.0, 19_000.0, 21_600.0];
/// let scene = [61.3, 62.1, 65.9, 66.4, 69.9, 72.7, 73.8, 75.55, 79.0, 81.6];
///
/// let found = shiftmatch::register(&pattern, &scene)?;
/// assert!((found.transform().scale() - 0.001).abs() < 1e-12);
/// assert_eq!(found.pairs().len(), 9);
/// # Ok::<(), shiftmatch::Error>(())
/// ```
///
/// # Errors
/// As [`Registrar::new`] and [`Registrar::register`].
pub fn register(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
) -> Result<Registration, Error> {
    Registrar::new(scene)?.register(pattern)
}

pub(super) type Listener = Arc<dyn Fn(Stage, &Progress) + Send + Sync>;

/// A scene, and what is known about how patterns lie in it. Whatever is not set is chosen.
///
/// The scene is indexed once. Clones share that index, so it is cheap to clone a registrar to give
/// each pattern its own hint.
#[derive(Clone)]
#[must_use]
pub struct Registrar {
    scene: PointSet,
    catalogue: Catalogue,
    given: Given,
    /// The choices that are checked and read as an [`Input`].
    options: Options,
    /// The rounds of exploration, if they are not to follow from the time limit.
    rounds: Option<usize>,
    pub(super) metric: Metric,
    pub(super) seeks_second: bool,
    pub(super) time_limit: Option<Duration>,
    pub(super) cancel: Cancel,
    pub(super) listener: Option<Listener>,
}

impl Registrar {
    /// A registrar that chooses everything.
    ///
    /// # Errors
    /// [`Error::Points`] if `scene` is not a valid point set.
    pub fn new(scene: &(impl Points + ?Sized)) -> Result<Self, Error> {
        let scene =
            scene.to_point_set().map_err(|cause| Error::Points { role: Role::Scene, cause })?;
        Ok(Self {
            catalogue: Catalogue::new(&scene),
            scene,
            given: Given::default(),
            options: Options::new(),
            rounds: None,
            metric: Metric::default(),
            seeks_second: true,
            time_limit: None,
            cancel: Cancel::new(),
            listener: None,
        })
    }

    /// Gives the brightness of each scene point, so that the brightest can be tried alone. Only
    /// the order counts: higher is brighter, so negate magnitudes. NaN is unknown.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] unless there is one value for each point.
    pub fn brightness(mut self, values: &[f64]) -> Result<Self, Error> {
        self.catalogue.rank(&self.scene, values, Role::Scene)?;
        Ok(self)
    }

    /// Sets how points are paired: [`Metric::Partial`] or [`Metric::Hausdorff`].
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Fixes the cap. See [`Options::cap`].
    pub fn cap(self, distance: f64) -> Self {
        Self { options: self.options.cap(distance), ..self }
    }

    /// Fixes the rotation in degrees, or keeps it within a range. See [`Options::rotation`].
    pub fn rotation(self, degrees: impl Into<Interval>) -> Self {
        Self { given: Given { rotation: Some(degrees.into()), ..self.given }, ..self }
    }

    /// Fixes the scale, or keeps it within a range. See [`Options::scale`].
    pub fn scale(self, factor: impl Into<Interval>) -> Self {
        Self { given: Given { scale: Some(factor.into()), ..self.given }, ..self }
    }

    /// Sets whether the pattern may be mirrored. Otherwise it may in the plane, on a line only if
    /// nothing else fits, and not in space.
    pub fn mirror(self, allowed: bool) -> Self {
        Self { given: Given { mirror: Some(allowed), ..self.given }, ..self }
    }

    /// Bounds how far the pattern's centroid moves. See [`Options::window`].
    pub fn window(self, min: impl Into<Translation>, max: impl Into<Translation>) -> Self {
        Self { options: self.options.window(min, max), ..self }
    }

    /// Bounds each component of that movement. See [`Options::max_shift`].
    pub fn max_shift(self, distance: f64) -> Self {
        Self { options: self.options.max_shift(distance), ..self }
    }

    /// Gives a transform to try first. If it leads to an alignment that beats chance and pairs a
    /// third of the smaller set, nothing else is explored.
    pub fn hint(self, transform: impl Into<Transform>) -> Self {
        Self { options: self.options.hint(transform), ..self }
    }

    /// Sets whether the points left over are searched for a second alignment, as they are by default.
    pub fn second_alignment(self, seek: bool) -> Self {
        Self { seeks_second: seek, ..self }
    }

    /// Limits the time of each registration. Without a limit, exploration gives up after a fixed
    /// amount of work, about ten seconds. With one, it may also go on for longer.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Makes a registration return the best so far once `switch` is thrown.
    pub fn cancel(self, switch: &Cancel) -> Self {
        Self { cancel: switch.clone(), ..self }
    }

    /// Calls `listener` as the stages go by, possibly very often and from any thread.
    pub fn progress(self, listener: impl Fn(Stage, &Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// Takes the choices of a tracker, with its cap and window in `options`, and explores for at
    /// most so many `rounds`.
    pub(crate) fn for_frame(self, given: Given, options: &Options, rounds: usize) -> Self {
        Self { given, options: options.clone(), rounds: Some(rounds), ..self }
    }

    /// Registers `pattern` with the scene. If nothing fits, the verdict is
    /// [`Verdict::Poor`](crate::Verdict::Poor).
    ///
    /// # Errors
    /// [`Error::Points`], [`Error::DimensionMismatch`] and [`Error::InvalidOption`] for bad
    /// arguments; [`Error::Unsupported`] for a two-way metric, or a range of scales in space.
    pub fn register(&self, pattern: &(impl Points + ?Sized)) -> Result<Registration, Error> {
        self.run(Input::new(pattern, &self.scene, &self.options)?, None)
    }

    /// As [`Registrar::register`], with the brightness of each pattern point in the sense of
    /// [`Registrar::brightness`].
    ///
    /// # Errors
    /// As those two.
    pub fn register_with_brightness(
        &self,
        pattern: &(impl Points + ?Sized),
        brightness: &[f64],
    ) -> Result<Registration, Error> {
        self.run(Input::new(pattern, &self.scene, &self.options)?, Some(brightness))
    }

    fn run(&self, input: Input, brightness: Option<&[f64]>) -> Result<Registration, Error> {
        let limits = Limits::new(self.given, input.dimension())?;
        if !matches!(self.metric, Metric::Partial | Metric::Hausdorff) {
            return Err(Error::Unsupported { method: "registration", feature: "a two-way metric" });
        }
        let exploring = self.time_limit.map(|limit| limit.mul_f64(EXPLORING_SHARE));
        let control = Options::new().cancel(&self.cancel);
        let monitor = Monitor::start(&exploring.into_iter().fold(control, Options::time_limit));
        let mut pattern = Catalogue::new(&input.pattern);
        if let Some(values) = brightness {
            pattern.rank(&input.pattern, values, Role::Pattern)?;
        }
        let report =
            |stage, progress: &_| self.listener.iter().for_each(|tell| tell(stage, progress));
        let mut exploration = Exploration::new(Field {
            pattern: &pattern,
            scene: &self.catalogue,
            limits: &limits,
            window: Window::of(&input),
            monitor: &monitor,
            report: &report,
        });
        if let Some(hint) = input.hint.filter(|hint| limits.widest.mirror || !hint.is_mirrored()) {
            exploration.tried.insert(Stage::Hint);
            exploration.consider(hint);
        }
        if !exploration.is_plain() {
            let rounds = if exploring.is_some() { plan::ALL_ROUNDS } else { plan::USUAL_ROUNDS };
            exploration.run(self.rounds.unwrap_or(rounds));
        }
        Prover { registrar: self, input: &input }.conclude(exploration)
    }
}

impl fmt::Debug for Registrar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registrar")
            .field("metric", &self.metric)
            .field("given", &self.given)
            .field("options", &self.options)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}
