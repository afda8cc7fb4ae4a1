//! Floating point with a running error bound.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// A rounded result `r` is within `UNIT_ROUNDOFF·|r|` of the true one, unless a product underflows.
const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// An error bound is itself computed with at most six roundings on any path, each of which shrinks
/// it by at most the factor `1 − UNIT_ROUNDOFF`. This factor more than restores them.
const ROUND_UP: f64 = 1.0 + 16.0 * UNIT_ROUNDOFF;

/// An approximation, and a bound on its distance from the true value.
///
/// Overflow and underflow are safe: they leave the sign open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Filtered {
    value: f64,
    error: f64,
}

impl Filtered {
    /// A number that is within `error` of `value`.
    #[inline]
    pub const fn new(value: f64, error: f64) -> Self {
        Self { value, error }
    }

    /// A number whose nearest `f64` is `value`.
    #[inline]
    pub fn rounded(value: f64) -> Self {
        Self { value, error: UNIT_ROUNDOFF * value.abs() + f64::MIN_POSITIVE }
    }

    /// The approximation.
    #[inline]
    pub fn value(self) -> f64 {
        self.value
    }

    /// The bound on its error. After an overflow it is infinite or NaN.
    #[inline]
    pub fn error(self) -> f64 {
        self.error
    }

    /// A number that the true value does not go below, possibly −∞.
    #[inline]
    pub fn lower(self) -> f64 {
        -(-self).upper()
    }

    /// A number that the true value does not exceed, possibly +∞.
    #[inline]
    pub fn upper(self) -> f64 {
        // The two extra terms outweigh the rounding of the sum.
        let bound = self.value + (self.error * ROUND_UP + 2.0 * f64::EPSILON * self.value.abs());
        if bound.is_nan() { f64::INFINITY } else { bound }
    }

    /// How the true value compares with zero, or `None` if the error bound leaves that open.
    #[inline]
    pub fn sign(self) -> Option<Ordering> {
        if self.value > self.error {
            Some(Ordering::Greater)
        } else if self.value < -self.error {
            Some(Ordering::Less)
        } else {
            self.is_zero().then_some(Ordering::Equal)
        }
    }

    /// `self / divisor`. The error is infinite if the divisor may be zero.
    #[inline]
    pub fn quotient(self, divisor: Self) -> Self {
        let value = self.value / divisor.value;
        let least = divisor.value.abs() - divisor.error;
        // (a + α)/(b + β) − a/b = (α − β·a/b)/(b + β). The first `tiny` covers an underflow of a/b,
        // the second one of its product with β, and the third those that follow.
        let tiny = f64::MIN_POSITIVE;
        let carried = (self.error + divisor.error * (value.abs() + tiny) + tiny) / least;
        let error = (carried + UNIT_ROUNDOFF * value.abs() + tiny) * ROUND_UP;
        Self { value, error: if least > 0.0 { error } else { f64::INFINITY } }
    }

    #[inline]
    fn is_zero(self) -> bool {
        (self.value == 0.0) & (self.error == 0.0)
    }
}

impl From<f64> for Filtered {
    #[inline]
    fn from(value: f64) -> Self {
        Self { value, error: 0.0 }
    }
}

impl Neg for Filtered {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { value: -self.value, error: self.error }
    }
}

impl Add for Filtered {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        // The true rounding error of a sum is a multiple of the least subnormal, so the term for it
        // remains a bound when it underflows.
        let value = self.value + other.value;
        Self { value, error: (self.error + other.error + UNIT_ROUNDOFF * value.abs()) * ROUND_UP }
    }
}

impl Sub for Filtered {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Filtered {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let value = self.value * other.value;
        // (a + α)(b + β) − ab = (a + α)β + bα.
        let carried =
            (self.value.abs() + self.error) * other.error + other.value.abs() * self.error;
        // Four products here can underflow, each by less than a subnormal. A product with an exact
        // zero stays exact, which settles most ties between points that share a coordinate.
        let underflow = if self.is_zero() | other.is_zero() { 0.0 } else { f64::MIN_POSITIVE };
        Self { value, error: (carried + (UNIT_ROUNDOFF * value.abs() + underflow)) * ROUND_UP }
    }
}

macro_rules! by_reference {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator<&Filtered> for Filtered {
            type Output = Self;

            #[inline]
            fn $method(self, other: &Self) -> Self {
                self.$method(*other)
            }
        }
    )*};
}
by_reference!(Add add, Sub sub, Mul mul);
