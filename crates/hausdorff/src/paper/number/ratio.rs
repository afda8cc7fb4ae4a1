use std::borrow::Borrow;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use shiftmatch_geometry::exact::{Exact, Filtered};

/// An exact rational number. It is never reduced: every formula here has a small, fixed degree.
#[derive(Clone, Debug)]
pub(crate) struct Ratio {
    numerator: Exact,
    /// Positive.
    denominator: Exact,
}

impl Ratio {
    /// `denominator` must not be zero.
    pub(crate) fn new(numerator: Exact, denominator: Exact) -> Self {
        if numerator.is_zero() {
            Self::from(0.0)
        } else if denominator.sign().is_lt() {
            Self { numerator: -numerator, denominator: -denominator }
        } else {
            Self { numerator, denominator }
        }
    }

    /// The numerator and the positive denominator.
    pub(crate) fn parts(&self) -> (&Exact, &Exact) {
        (&self.numerator, &self.denominator)
    }

    pub(crate) fn sign(&self) -> Ordering {
        self.numerator.sign()
    }

    pub(crate) fn square(&self) -> Self {
        self * self
    }

    /// The nearest `f64`.
    pub(crate) fn to_f64(&self) -> f64 {
        self.numerator.quotient(&self.denominator)
    }

    pub(crate) fn to_filtered(&self) -> Filtered {
        if self.sign().is_eq() { Filtered::from(0.0) } else { Filtered::rounded(self.to_f64()) }
    }
}

impl From<Exact> for Ratio {
    fn from(numerator: Exact) -> Self {
        Self { numerator, denominator: Exact::from(1.0) }
    }
}

impl From<f64> for Ratio {
    fn from(value: f64) -> Self {
        Exact::from(value).into()
    }
}

macro_rules! operator {
    ($operator:ident $method:ident, |$a:ident, $b:ident| $result:expr) => {
        impl<R: Borrow<Ratio>> $operator<R> for &Ratio {
            type Output = Ratio;

            fn $method(self, other: R) -> Ratio {
                let ($a, $b): (&Ratio, &Ratio) = (self, other.borrow());
                $result
            }
        }

        impl<R: Borrow<Ratio>> $operator<R> for Ratio {
            type Output = Ratio;

            fn $method(self, other: R) -> Ratio {
                $operator::$method(&self, other)
            }
        }
    };
}

operator!(Add add, |a, b| combine(a, b, |x, y| x + y));
operator!(Sub sub, |a, b| combine(a, b, |x, y| x - y));
operator!(Mul mul, |a, b| Ratio::new(&a.numerator * &b.numerator, &a.denominator * &b.denominator));
operator!(Div div, |a, b| Ratio::new(&a.numerator * &b.denominator, &a.denominator * &b.numerator));

/// Applies `operation` to the numerators over a common denominator.
fn combine(a: &Ratio, b: &Ratio, operation: fn(&Exact, &Exact) -> Exact) -> Ratio {
    if a.denominator == b.denominator {
        return Ratio::new(operation(&a.numerator, &b.numerator), a.denominator.clone());
    }
    let numerator = operation(&(&a.numerator * &b.denominator), &(&b.numerator * &a.denominator));
    Ratio::new(numerator, &a.denominator * &b.denominator)
}

impl Neg for Ratio {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

super::ordered_by_cmp!(Ratio);
