use std::time::Duration;

use super::{Frame, Series};
use crate::register::Given;
use crate::{
    Cancel, Error, Interval, Metric, Options, PointSet, Points, Progress, Role, Translation,
};

/// Registers each of the `frames` with the first, without being told how. [`Tracker`] has the
/// options.
///
/// ```
/// let events = [3.0, 17.0, 22.0, 41.0, 75.0, 83.0, 120.0, 151.0, 200.0, 213.0];
/// let late = |by: f64| events.map(|time| time + by).to_vec();
///
/// let frames = shiftmatch::track([late(0.0), late(1.0), Vec::new(), late(4.0)])?;
/// assert_eq!(frames[3].transform().translation(), [-4.0]);
/// assert!(frames[3].is_clear());
/// // The empty frame lies halfway between its neighbours.
/// assert_eq!(frames[2].transform().translation(), [-2.5]);
/// assert!(frames[2].is_bridged() && !frames[2].is_clear());
/// # Ok::<(), shiftmatch::Error>(())
/// ```
///
/// # Errors
/// As [`Tracker::track`].
pub fn track(frames: impl IntoIterator<Item = impl Points>) -> Result<Vec<Frame>, Error> {
    Tracker::new().track(frames)
}

/// What each frame is registered with.
#[derive(Clone, Debug, Default)]
pub(super) enum Target {
    #[default]
    First,
    Previous,
    Reference(PointSet),
}

/// How to register a series of frames. Whatever is not set is chosen.
///
/// The cap, the ranges and the window apply to each registration: with
/// [`to_previous`](Self::to_previous), to the step from one frame to the next.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Tracker {
    pub(super) target: Target,
    pub(super) metric: Metric,
    pub(super) given: Given,
    /// The cap and the window.
    pub(super) options: Options,
    /// The time limit, the cancel switch and the listener, which are those of the whole series.
    pub(super) control: Options,
    pub(super) time_limit: Option<Duration>,
    pub(super) cancel: Cancel,
}

impl Tracker {
    /// A tracker that registers each frame with the first one that has three points or more.
    pub fn new() -> Self {
        Self::default()
    }

    /// Registers each frame with the one before it, and chains the results so that they lead to
    /// the first. That follows a scene which changes, but errors add up.
    pub fn to_previous(self) -> Self {
        Self { target: Target::Previous, ..self }
    }

    /// Registers each frame with `reference`.
    ///
    /// # Errors
    /// [`Error::Points`] if it is not a valid point set.
    pub fn to_reference(self, reference: &(impl Points + ?Sized)) -> Result<Self, Error> {
        let blame = |cause| Error::Points { role: Role::Scene, cause };
        Ok(Self { target: Target::Reference(reference.to_point_set().map_err(blame)?), ..self })
    }

    /// Sets how points are paired: [`Metric::Partial`] or [`Metric::Hausdorff`].
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Fixes the cap. See [`Options::cap`].
    pub fn cap(self, distance: f64) -> Self {
        Self { options: self.options.cap(distance), ..self }
    }

    /// Fixes the rotation in degrees, or fits it in every frame within a range.
    pub fn rotation(self, degrees: impl Into<Interval>) -> Self {
        Self { given: Given { rotation: Some(degrees.into()), ..self.given }, ..self }
    }

    /// Fixes the scale, or fits it in every frame within a range.
    pub fn scale(self, factor: impl Into<Interval>) -> Self {
        Self { given: Given { scale: Some(factor.into()), ..self.given }, ..self }
    }

    /// Sets whether a frame may be mirrored. See [`Registrar::mirror`](crate::Registrar::mirror).
    pub fn mirror(self, allowed: bool) -> Self {
        Self { given: Given { mirror: Some(allowed), ..self.given }, ..self }
    }

    /// Bounds how far a frame's centroid moves. See [`Options::window`].
    pub fn window(self, min: impl Into<Translation>, max: impl Into<Translation>) -> Self {
        Self { options: self.options.window(min, max), ..self }
    }

    /// Bounds each component of that movement. See [`Options::max_shift`].
    pub fn max_shift(self, distance: f64) -> Self {
        Self { options: self.options.max_shift(distance), ..self }
    }

    /// Limits the time of the whole series. Frames that are not done by then have no verdict.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), control: self.control.time_limit(limit), ..self }
    }

    /// Stops the series, as the time limit does, once `switch` is thrown.
    pub fn cancel(self, switch: &Cancel) -> Self {
        Self { cancel: switch.clone(), control: self.control.cancel(switch), ..self }
    }

    /// Calls `listener` as frames are done. [`Progress::steps`] counts them.
    pub fn progress(self, listener: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { control: self.control.progress(listener), ..self }
    }

    /// Starts a series, to which frames are given one by one. This also starts the clock.
    pub fn start(&self) -> Series {
        Series::new(self.clone())
    }

    /// Registers all the `frames`, and gives a result for each. A frame may be empty. Only a few
    /// are held at a time.
    ///
    /// # Errors
    /// As [`Series::push`] and [`Series::finish`].
    pub fn track(
        &self,
        frames: impl IntoIterator<Item = impl Points>,
    ) -> Result<Vec<Frame>, Error> {
        let (frames, mut done) = (frames.into_iter(), Vec::new());
        let mut series = self.start().expecting(frames.size_hint().1.unwrap_or(0));
        for frame in frames {
            done.extend(series.push(&frame)?);
        }
        done.extend(series.finish()?);
        Ok(done)
    }
}
