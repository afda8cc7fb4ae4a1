//! The one place where the arguments of a search are checked.

use shiftmatch_geometry::{MAX_COMPONENT, MAX_COORDINATE, MIN_COORDINATE};

use crate::handover::Handover;
use crate::{Error, Monitor, Options, PointSet, Points, Ranges, Role, Transform, Translation};

/// Something that only some methods can handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// [`Options::cap`].
    Cap,
    /// [`Options::window`] or [`Options::max_shift`].
    Window,
    /// [`Options::start`].
    Start,
    /// [`Options::top`] above 1, or [`Options::separation`].
    RunnersUp,
    /// [`Options::region_limit`].
    RegionLimit,
    /// Points in space.
    ThreeDimensions,
    /// [`Options::rotation`], [`Options::scale`] or [`Options::mirror`].
    Similarity,
}

/// The checked arguments of one search, and its running clock.
#[derive(Debug)]
pub struct Input {
    /// The set that is moved.
    pub pattern: PointSet,
    /// The set that stays. It has the pattern's dimension.
    pub scene: PointSet,
    /// The cap: positive, and within the coordinate limits.
    pub cap: Option<f64>,
    /// The lower and upper corner of the window, which is not empty. A side may be infinite.
    pub window: Option<(Translation, Translation)>,
    /// The starting translation.
    pub start: Option<Translation>,
    /// What may be done to the pattern before it is translated.
    pub ranges: Ranges,
    /// A transform to try first.
    pub hint: Option<Transform>,
    /// How many local minima are wanted, at least 1.
    pub top: usize,
    /// The separation of runners-up, if the caller chose one.
    pub separation: Option<f64>,
    /// The limit on regions, if the caller chose one.
    pub region_limit: Option<usize>,
    /// Whether a search for a rival is likely to follow on this input, and can share its work.
    pub rival_follows: bool,
    /// The clock, cancel switch and progress listener.
    pub monitor: Monitor,
    pub(crate) handover: Handover,
}

impl Input {
    /// Checks the arguments and starts the clock.
    ///
    /// # Errors
    /// [`Error::Points`], [`Error::DimensionMismatch`] or [`Error::InvalidOption`].
    pub fn new(
        pattern: &(impl Points + ?Sized),
        scene: &(impl Points + ?Sized),
        options: &Options,
    ) -> Result<Self, Error> {
        let monitor = Monitor::start(options);
        let blame = |role| move |cause| Error::Points { role, cause };
        let pattern = pattern.to_point_set().map_err(blame(Role::Pattern))?;
        let scene = scene.to_point_set().map_err(blame(Role::Scene))?;
        Self::check(pattern, scene, options, monitor)
    }

    fn check(
        pattern: PointSet,
        scene: PointSet,
        options: &Options,
        monitor: Monitor,
    ) -> Result<Self, Error> {
        let dimension = scene.dimension();
        if pattern.dimension() != dimension {
            return Err(Error::DimensionMismatch {
                pattern: pattern.dimension(),
                scene: dimension,
            });
        }
        if let Some(cap) = options.cap {
            require(cap > 0.0, "cap", || format!("must be positive, not {cap}"))?;
            require((MIN_COORDINATE..=MAX_COORDINATE).contains(&cap), "cap", || {
                format!("must be between {MIN_COORDINATE:e} and {MAX_COORDINATE:e}, not {cap:e}")
            })?;
        }
        if let Some(separation) = options.separation {
            require((0.0..=MAX_COMPONENT).contains(&separation), "separation", || {
                format!("must be from 0 to {MAX_COMPONENT:e}, not {separation:e}")
            })?;
        }
        require(options.top > 0, "number of minima", || "must be at least 1".into())?;
        require(options.region_limit != Some(0), "region limit", || "must be at least 1".into())?;
        let input = Self {
            pattern,
            scene,
            cap: options.cap,
            window: window(options, dimension)?,
            start: options.start,
            ranges: options.ranges.checked(dimension)?,
            hint: options.hint,
            top: options.top,
            separation: options.separation,
            region_limit: options.region_limit,
            rival_follows: false,
            monitor,
            handover: Handover::default(),
        };
        if let Some(start) = &input.start {
            input.check_translation("start", start)?;
        }
        if let Some(hint) = &input.hint {
            input.check_translation("hint", &hint.translation())?;
        }
        Ok(input)
    }

    /// The dimension of both sets.
    pub fn dimension(&self) -> usize {
        self.scene.dimension()
    }

    /// Checks a translation or direction that is passed beside the options.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] with this `name`.
    pub fn check_translation(
        &self,
        name: &'static str,
        translation: &Translation,
    ) -> Result<(), Error> {
        require_dimension(name, translation, self.dimension())?;
        require(translation.out_of_range().is_none(), name, || {
            format!("must be finite and at most {MAX_COMPONENT:e} in size, not {translation:?}")
        })
    }

    /// Refuses whatever is in use and not among what `method` has `supported`.
    ///
    /// # Errors
    /// [`Error::Unsupported`].
    pub fn allow_only(&self, method: &'static str, supported: &[Feature]) -> Result<(), Error> {
        let uses = [
            (Feature::ThreeDimensions, self.dimension() == 3, "3-dimensional points"),
            (Feature::Cap, self.cap.is_some(), "a cap"),
            (Feature::Window, self.window.is_some(), "a window or maximum shift"),
            (Feature::Start, self.start.is_some(), "a start"),
            (Feature::RunnersUp, self.top > 1, "runners-up (top)"),
            (Feature::RunnersUp, self.separation.is_some(), "a separation"),
            (Feature::RegionLimit, self.region_limit.is_some(), "a region limit"),
        ];
        match uses.into_iter().find(|(kind, used, _)| *used && !supported.contains(kind)) {
            Some((_, _, feature)) => Err(Error::Unsupported { method, feature }),
            None if supported.contains(&Feature::Similarity) => Ok(()),
            None => self.allow_translation_only(method),
        }
    }

    /// Refuses a rotation, a scale and a mirror.
    ///
    /// # Errors
    /// [`Error::Unsupported`].
    pub fn allow_translation_only(&self, method: &'static str) -> Result<(), Error> {
        self.ranges.name().map_or(Ok(()), |feature| Err(Error::Unsupported { method, feature }))
    }

    /// Checks that every pattern point can have a scene point of its own, or stay unpaired.
    ///
    /// # Errors
    /// [`Error::PatternTooLarge`].
    pub fn check_one_to_one(&self) -> Result<(), Error> {
        let (pattern, scene) = (self.pattern.len(), self.scene.len());
        if self.cap.is_none() && pattern > scene {
            return Err(Error::PatternTooLarge { pattern, scene });
        }
        Ok(())
    }
}

fn require(holds: bool, name: &'static str, reason: impl FnOnce() -> String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::InvalidOption { name, reason: reason() }) }
}

fn require_dimension(
    name: &'static str,
    translation: &Translation,
    dimension: usize,
) -> Result<(), Error> {
    require(translation.dimension() == dimension, name, || {
        format!(
            "is {}-dimensional but the points are {dimension}-dimensional",
            translation.dimension()
        )
    })
}

/// The window and the maximum shift as one box.
fn window(
    options: &Options,
    dimension: usize,
) -> Result<Option<(Translation, Translation)>, Error> {
    if options.window.is_none() && options.max_shift.is_none() {
        return Ok(None);
    }
    let reach = options.max_shift.unwrap_or(f64::INFINITY);
    require(reach >= 0.0, "maximum shift", || format!("must be 0 or more, not {reach}"))?;
    let (mut low, mut high) = ([-reach; 3], [reach; 3]);
    if let Some((min, max)) = &options.window {
        require_dimension("window", min, dimension)?;
        require_dimension("window", max, dimension)?;
        for axis in 0..dimension {
            require(min[axis] <= max[axis], "window", || {
                format!("must run from its minimum up to its maximum, not from {min:?} to {max:?}")
            })?;
            require(min[axis] <= MAX_COMPONENT && max[axis] >= -MAX_COMPONENT, "window", || {
                format!("must come within {MAX_COMPONENT:e} of zero")
            })?;
            low[axis] = low[axis].max(min[axis]);
            high[axis] = high[axis].min(max[axis]);
            require(low[axis] <= high[axis], "window", || {
                format!("holds no translation within the maximum shift of {reach}")
            })?;
        }
    }
    let corner = |components: [f64; 3]| Translation::from_components(&components[..dimension]);
    Ok(Some((corner(low), corner(high))))
}
