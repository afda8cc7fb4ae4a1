//! The rotations, scales and mirror that a search may apply to the pattern.

use std::ops::RangeInclusive;

use shiftmatch_geometry::angle::wrap_degrees;

use crate::{Error, Transform, Translation};

/// Scales stay within this factor of 1, so that scaled coordinates and their squares are finite.
const LARGEST_SCALE: f64 = 1e30;

/// Larger angles, in degrees, have lost their fraction of a turn to rounding.
const LARGEST_ANGLE: f64 = 1e6;

/// A known value, or a range with both ends. It converts from `2.0` and from `0.5..=2.0`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    min: f64,
    max: f64,
}

impl Interval {
    /// A whole turn, in degrees.
    pub const ANY_ROTATION: Self = Self { min: -180.0, max: 180.0 };

    /// The lower end.
    pub fn min(&self) -> f64 {
        self.min
    }

    /// The upper end.
    pub fn max(&self) -> f64 {
        self.max
    }

    /// Whether it is a single value.
    pub fn is_known(&self) -> bool {
        self.min == self.max
    }

    #[doc(hidden)]
    pub fn width(&self) -> f64 {
        self.max - self.min
    }

    #[doc(hidden)]
    pub fn middle(&self) -> f64 {
        self.min + 0.5 * self.width()
    }

    #[doc(hidden)]
    pub fn clamp(&self, value: f64) -> f64 {
        value.max(self.min).min(self.max)
    }

    /// The angle of this range, in degrees, that is nearest to `degrees` around the circle.
    #[doc(hidden)]
    pub fn nearest_angle(&self, degrees: f64) -> f64 {
        self.clamp(degrees - 360.0 * ((degrees - self.middle()) / 360.0).round())
    }

    fn check(self, name: &'static str, allowed: RangeInclusive<f64>) -> Result<Self, Error> {
        let Self { min, max } = self;
        let shown = if self.is_known() { min.to_string() } else { format!("{min} to {max}") };
        let reason = if !min.is_finite() || !max.is_finite() {
            format!("must be finite, not {shown}")
        } else if min > max {
            format!("must run from its minimum up to its maximum, not from {shown}")
        } else if min <= 0.0 && *allowed.start() > 0.0 {
            format!("must be positive, not {shown}")
        } else if !allowed.contains(&min) || !allowed.contains(&max) {
            format!("must be between {:e} and {:e}", allowed.start(), allowed.end())
        } else {
            return Ok(self);
        };
        Err(Error::InvalidOption { name, reason })
    }
}

impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        Self { min: value, max: value }
    }
}

impl From<RangeInclusive<f64>> for Interval {
    fn from(range: RangeInclusive<f64>) -> Self {
        Self { min: *range.start(), max: *range.end() }
    }
}

/// What may be done to the pattern before it is translated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ranges {
    /// In degrees. Once checked, it is [`Interval::ANY_ROTATION`] or less than a whole turn.
    pub rotation: Interval,
    /// Positive.
    pub scale: Interval,
    /// Whether the mirrored pattern is tried too.
    pub mirror: bool,
}

impl Ranges {
    /// Translation alone.
    pub const NONE: Self = Self {
        rotation: Interval { min: 0.0, max: 0.0 },
        scale: Interval { min: 1.0, max: 1.0 },
        mirror: false,
    };

    /// The same ranges, if they make sense for points of this dimension.
    ///
    /// # Errors
    /// [`Error::InvalidOption`].
    pub fn checked(self, dimension: usize) -> Result<Self, Error> {
        let scale = self.scale.check("scale", LARGEST_SCALE.recip()..=LARGEST_SCALE)?;
        let rotation = match self.rotation.check("rotation", -LARGEST_ANGLE..=LARGEST_ANGLE)? {
            known if known.is_known() => wrap_degrees(known.min).into(),
            range if range.width() >= 360.0 => Interval::ANY_ROTATION,
            range => range,
        };
        if dimension != 2 && rotation != Self::NONE.rotation {
            let reason =
                format!("needs points in the plane, and these are {dimension}-dimensional");
            return Err(Error::InvalidOption { name: "rotation", reason });
        }
        Ok(Self { rotation, scale, ..self })
    }

    /// Whether there is nothing to search for but the translation.
    pub fn are_known(&self) -> bool {
        self.rotation.is_known() && self.scale.is_known() && !self.mirror
    }

    /// What they ask for beyond a translation, as a refusal names it: a search before a known value.
    pub fn name(&self) -> Option<&'static str> {
        let names = [
            (!self.rotation.is_known(), "a range of rotations"),
            (!self.scale.is_known(), "a range of scales"),
            (self.mirror, "a mirror"),
            (self.rotation != Self::NONE.rotation, "a rotation"),
            (self.scale != Self::NONE.scale, "a scale"),
        ];
        names.into_iter().find_map(|(is_used, name)| is_used.then_some(name))
    }

    /// The transform with `translation` in the middle of the ranges, not mirrored.
    pub fn middle(&self, translation: Translation) -> Transform {
        let scale = if self.scale.is_known() {
            self.scale.min
        } else {
            (self.scale.min * self.scale.max).sqrt()
        };
        Transform::from_parts(translation, self.rotation.middle(), scale, false)
    }
}
