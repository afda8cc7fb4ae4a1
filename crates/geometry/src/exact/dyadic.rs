//! Numbers of the form `integer · 2^exponent`, which sums and products never round.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::Filtered;

/// An exact sum of products of finite `f64` values. Up to 128 significant bits need no allocation.
#[derive(Clone, Debug, Default)]
pub struct Exact {
    mantissa: IBig,
    exponent: i32,
}

impl Exact {
    /// The number 0.
    pub const ZERO: Self = Self { mantissa: IBig::ZERO, exponent: 0 };

    /// How the number compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match self.mantissa.sign() {
            Sign::Negative => Ordering::Less,
            Sign::Positive if self.is_zero() => Ordering::Equal,
            Sign::Positive => Ordering::Greater,
        }
    }

    /// Whether the number is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    /// `self · 2^power`.
    #[must_use]
    pub fn scaled(self, power: i32) -> Self {
        Self { exponent: self.exponent + power, ..self }
    }

    /// The least `e` with `|self| < 2^e`, or `None` for zero.
    pub fn magnitude(&self) -> Option<i32> {
        let top = self.mantissa.as_sign_words().1.iter().enumerate().next_back()?;
        let bits = (top.0 as u32 + 1) * dashu_int::Word::BITS - top.1.leading_zeros();
        Some(self.exponent + bits as i32)
    }

    /// The nearest `f64`, or an infinity. A subnormal result may be its neighbour instead.
    pub fn to_f64(&self) -> f64 {
        let Some(magnitude) = self.magnitude() else { return 0.0 };
        let excess = (magnitude - self.exponent - 64).max(0);
        let size = (&self.mantissa).unsigned_abs();
        let inexact = size.trailing_zeros().is_some_and(|zeros| zeros < excess as usize);
        // The last of the 64 bits records whether any was dropped, so that they round as all would.
        let top = u64::try_from(size >> excess as usize).unwrap_or(u64::MAX) | u64::from(inexact);
        let rounded = times_power_of_two(top as f64, self.exponent + excess);
        if self.sign().is_lt() { -rounded } else { rounded }
    }

    /// The nearest `f64` with its error bound, which is 0 if the number is 0.
    pub fn to_filtered(&self) -> Filtered {
        if self.is_zero() { Filtered::from(0.0) } else { Filtered::rounded(self.to_f64()) }
    }

    /// `self / divisor`, rounded as by [`Exact::to_f64`]. Division by zero is as in `f64`.
    pub fn quotient(&self, divisor: &Self) -> f64 {
        if divisor.is_zero() {
            return f64::from(self.sign() as i8) * f64::INFINITY;
        }
        let (above, below) = ((&self.mantissa).unsigned_abs(), (&divisor.mantissa).unsigned_abs());
        // The quotient gets at least 60 bits, and one more that stands for the remainder.
        let shift = (below.bit_len() + 60).saturating_sub(above.bit_len());
        let (whole, rest) = (above << shift).div_rem(below);
        let size = (whole << 1) + u8::from(!rest.is_zero());
        let mantissa = IBig::from_parts(self.mantissa.sign() * divisor.mantissa.sign(), size);
        Self { mantissa, exponent: self.exponent - divisor.exponent - shift as i32 - 1 }.to_f64()
    }

    /// Applies `operation` to the two mantissas, once they have the same exponent.
    #[inline]
    fn aligned(&self, other: &Self, operation: impl Fn(&IBig, &IBig) -> IBig) -> Self {
        let (a, b) = (&self.mantissa, &other.mantissa);
        let gap = self.exponent.abs_diff(other.exponent) as usize;
        let (mantissa, exponent) = if gap == 0 || b.is_zero() {
            (operation(a, b), self.exponent)
        } else if a.is_zero() {
            (operation(a, b), other.exponent)
        } else if self.exponent < other.exponent {
            (operation(a, &(b << gap)), self.exponent)
        } else {
            (operation(&(a << gap), b), other.exponent)
        };
        Self { mantissa, exponent }
    }
}

/// In three steps, because a power of two that leads to a finite result need not be finite itself.
fn times_power_of_two(value: f64, exponent: i32) -> f64 {
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    let exponent = exponent.clamp(-1500, 1500);
    let third = exponent / 3;
    value * power(third) * power(third) * power(exponent - 2 * third)
}

/// The value must be finite. Any other becomes a meaningless number, without a panic.
impl From<f64> for Exact {
    #[inline]
    fn from(value: f64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let bits = value.to_bits();
        let (biased, fraction) = ((bits >> 52) as i32 & 0x7ff, bits as i64 & ((1 << 52) - 1));
        let size = if biased == 0 { fraction } else { fraction | 1 << 52 };
        let zeros = size.trailing_zeros() as i32;
        let mantissa = IBig::from(if value < 0.0 { -(size >> zeros) } else { size >> zeros });
        Self { mantissa, exponent: biased.max(1) - 1075 + zeros }
    }
}

macro_rules! operator {
    ($operator:ident $method:ident, |$a:ident, $b:ident| $result:expr) => {
        impl $operator<&Exact> for &Exact {
            type Output = Exact;

            fn $method(self, $b: &Exact) -> Exact {
                let $a = self;
                $result
            }
        }
        operator!(@forward $operator $method: Exact, Exact; Exact, &Exact; &Exact, Exact);
    };
    (@forward $operator:ident $method:ident: $($left:ty, $right:ty);*) => {$(
        impl $operator<$right> for $left {
            type Output = Exact;

            #[inline]
            fn $method(self, other: $right) -> Exact {
                <&Exact as $operator<&Exact>>::$method(&self, &other)
            }
        }
    )*};
}
operator!(Add add, |a, b| a.aligned(b, |a, b| a + b));
operator!(Sub sub, |a, b| a.aligned(b, |a, b| a - b));
operator!(Mul mul, |a, b| Exact {
    mantissa: &a.mantissa * &b.mantissa,
    exponent: a.exponent + b.exponent
});

impl AddAssign<&Exact> for Exact {
    fn add_assign(&mut self, other: &Exact) {
        *self = &*self + other;
    }
}

impl SubAssign<&Exact> for Exact {
    fn sub_assign(&mut self, other: &Exact) {
        *self = &*self - other;
    }
}

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, exponent: self.exponent }
    }
}

impl Neg for &Exact {
    type Output = Exact;

    fn neg(self) -> Exact {
        -self.clone()
    }
}

impl Sum for Exact {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Ord for Exact {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.exponent == other.exponent {
            self.mantissa.cmp(&other.mantissa)
        } else {
            (self - other).sign()
        }
    }
}

impl PartialOrd for Exact {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Exact {}

/// Equal numbers have the same odd mantissa and exponent, however they are stored.
impl Hash for Exact {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let odd = |zeros: usize| (&self.mantissa >> zeros, self.exponent + zeros as i32);
        self.mantissa.trailing_zeros().map(odd).hash(state);
    }
}
