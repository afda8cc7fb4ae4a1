use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::control::Listener;
use crate::{Cancel, Interval, Progress, Ranges, Transform, Translation};

/// The settings of a search, the same for every metric and method.
///
/// Values are checked when the search starts. A method that cannot honour a setting refuses it
/// with [`Error::Unsupported`](crate::Error::Unsupported).
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) cap: Option<f64>,
    pub(crate) window: Option<(Translation, Translation)>,
    pub(crate) max_shift: Option<f64>,
    pub(crate) start: Option<Translation>,
    pub(crate) ranges: Ranges,
    pub(crate) hint: Option<Transform>,
    pub(crate) top: usize,
    pub(crate) separation: Option<f64>,
    pub(crate) region_limit: Option<usize>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) listener: Option<Listener>,
}

impl Options {
    /// No cap, no window, no time limit, and the best translation only.
    pub fn new() -> Self {
        Self {
            cap: None,
            window: None,
            max_shift: None,
            start: None,
            ranges: Ranges::NONE,
            hint: None,
            top: 1,
            separation: None,
            region_limit: None,
            time_limit: None,
            cancel: None,
            listener: None,
        }
    }

    /// Lets any point stay unpaired at the cost `distance²`, so that every pair is closer than
    /// `distance`. The pattern may then be the larger set.
    pub fn cap(mut self, distance: f64) -> Self {
        self.cap = Some(distance);
        self
    }

    /// Searches only the box of translations from `min` to `max`, edge included. A side may be
    /// infinite. With a rotation, a scale or a mirror, it bounds how far the pattern's centroid moves.
    pub fn window(mut self, min: impl Into<Translation>, max: impl Into<Translation>) -> Self {
        self.window = Some((min.into(), max.into()));
        self
    }

    /// Searches only translations whose every component is within `±distance`. Together with
    /// [`Options::window`], both apply.
    pub fn max_shift(mut self, distance: f64) -> Self {
        self.max_shift = Some(distance);
        self
    }

    /// Turns the pattern by a known angle, or by the best in a range such as `-5.0..=5.0` or
    /// [`Interval::ANY_ROTATION`]. Angles are in degrees, from the x axis towards the y axis, and
    /// `170.0..=200.0` crosses the half turn.
    pub fn rotation(mut self, degrees: impl Into<Interval>) -> Self {
        self.ranges.rotation = degrees.into();
        self
    }

    /// Scales the pattern by a known factor, or by the best in a range such as `0.9..=1.1`. In one
    /// dimension this is the rate of a clock.
    pub fn scale(mut self, factor: impl Into<Interval>) -> Self {
        self.ranges.scale = factor.into();
        self
    }

    /// Sets whether the pattern is also tried with x negated.
    pub fn mirror(mut self, also: bool) -> Self {
        self.ranges.mirror = also;
        self
    }

    /// Gives the global search a transform to try first. A good one saves time, and none changes
    /// the lowest cost. Without a start, ICP begins there.
    pub fn hint(mut self, transform: impl Into<Transform>) -> Self {
        self.hint = Some(transform.into());
        self
    }

    /// Sets where ICP begins, and around which the slab search looks first. It is the translation
    /// that goes with the middle of the ranges of rotation and scale.
    pub fn start(mut self, translation: impl Into<Translation>) -> Self {
        self.start = Some(translation.into());
        self
    }

    /// Asks the global search for the `count` best local minima: the optimum, and up to
    /// `count − 1` runners-up.
    pub fn top(mut self, count: usize) -> Self {
        self.top = count;
        self
    }

    /// Lists a runner-up only if it is farther than `distance` from every better minimum on the
    /// list. The default is twice the cap, or else half the median distance from a scene point
    /// to its nearest distinct neighbour. Two transforms are as far apart as the two places to
    /// which they move some pattern point.
    pub fn separation(mut self, distance: f64) -> Self {
        self.separation = Some(distance);
        self
    }

    /// Sets how many regions a diagram, an exhaustive search or a nearest-neighbour slab search may
    /// have before it is refused. Each of those states its default.
    pub fn region_limit(mut self, regions: usize) -> Self {
        self.region_limit = Some(regions);
        self
    }

    /// Makes a search return the best so far, as [`Status::Stopped`](crate::Status::Stopped),
    /// once it has run this long.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Makes a search return the best so far once `switch` is thrown.
    pub fn cancel(mut self, switch: &Cancel) -> Self {
        self.cancel = Some(switch.clone());
        self
    }

    /// Calls `listener` as the search goes on, possibly very often and from any thread.
    pub fn progress(mut self, listener: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.listener = Some(Arc::new(listener));
        self
    }

    /// The same options for a pattern that has been turned already, and so has these of its own.
    #[doc(hidden)]
    pub fn for_translation(
        self,
        window: Option<(Translation, Translation)>,
        start: Option<Translation>,
        hint: Option<Translation>,
    ) -> Self {
        let hint = hint.map(Transform::from);
        Self { window, max_shift: None, start, hint, ranges: Ranges::NONE, ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("cap", &self.cap)
            .field("window", &self.window)
            .field("max_shift", &self.max_shift)
            .field("start", &self.start)
            .field("ranges", &self.ranges)
            .field("hint", &self.hint)
            .field("top", &self.top)
            .field("separation", &self.separation)
            .field("region_limit", &self.region_limit)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}
