//! Where the pattern is put.
//!
//! The pattern turns and grows about a *pivot*. An *arm* is the vector from the pivot to a pattern
//! point.

use std::array::from_fn;

use shiftmatch_geometry::angle::unit_vector;
use shiftmatch_geometry::index::{Spot, two_product};

use crate::plane::{Complex, array, complex, two_products};

/// One transform.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place<const D: usize> {
    pub(crate) mirrored: bool,
    /// Within the range of rotations as that is given, so perhaps beyond 180.
    pub(crate) degrees: f64,
    pub(crate) scale: f64,
    /// Where the pivot goes.
    pub(crate) at: Spot<D>,
}

/// A place, ready to move points in doubled precision. A clock's events span a million times their
/// jitter, and plain products would blur the cost by more than the proof allows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose<const D: usize> {
    pub(crate) place: Place<D>,
    /// The cosine and the sine of the angle.
    pub(crate) unit: Complex,
    /// The rotation and the scale as one factor, rounded.
    pub(crate) factor: Complex,
    /// What that lacks to have the direction of `unit` and the length of the scale.
    tail: Complex,
}

/// A step away from a pose. It takes a point whose turned arm is v further by `turn·v + shift`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Step {
    pub(crate) turn: Complex,
    pub(crate) shift: Complex,
}

impl Step {
    #[inline]
    pub(crate) fn of(&self, arm: Complex) -> Complex {
        self.turn * arm + self.shift
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self { turn: self.turn - other.turn, shift: self.shift - other.shift }
    }
}

/// The vector with x negated, if `mirrored`.
#[inline(always)]
pub(crate) fn mirror(vector: Complex, mirrored: bool) -> Complex {
    if mirrored { -vector.conj() } else { vector }
}

impl<const D: usize> Pose<D> {
    pub(crate) fn new(place: Place<D>) -> Self {
        let unit = unit_vector(place.degrees);
        let (square, error) = two_products(unit.re, unit.re, unit.im, unit.im);
        let excess = (square - 1.0) + error;
        let [re, im] = [unit.re, unit.im].map(|x| two_product(x, place.scale));
        let factor = Complex::new(re.0, im.0);
        Self { place, unit, factor, tail: Complex::new(re.1, im.1) - factor * (0.5 * excess) }
    }

    /// The same pose with the factor as a [`Transform`](crate::Transform) holds it.
    pub(crate) fn rounded(self) -> Self {
        Self { tail: Complex::default(), ..self }
    }

    /// Where the point at `arm` goes, and its turned arm.
    #[inline]
    pub(crate) fn put(&self, arm: &Spot<D>) -> (Spot<D>, Complex) {
        let [high, low] = [arm.high, arm.low].map(|x| mirror(complex(x), self.place.mirrored));
        let Complex { re: cos, im: sin } = self.factor;
        let (re, im) = if D == 1 {
            (two_product(cos, high.re), (0.0, 0.0))
        } else {
            (two_products(cos, high.re, -sin, high.im), two_products(sin, high.re, cos, high.im))
        };
        let turned = Complex::new(re.0, im.0);
        let rest: [f64; D] = array(Complex::new(re.1, im.1) + self.tail * high + self.factor * low);
        let spot = self.place.at.plus(&array(turned));
        (Spot { low: from_fn(|k| spot.low[k] + rest[k]), ..spot }, turned)
    }

    /// The vector from where `other` puts the point at `arm` to where this does, in plain precision.
    pub(crate) fn offset_from(&self, other: &Self, arm: Complex) -> Complex {
        let turned = |pose: &Self| pose.factor * mirror(arm, pose.place.mirrored);
        turned(self) - turned(other) + complex(self.place.at.minus(&other.place.at))
    }
}
