use std::cmp::Ordering;

use shiftmatch_geometry::exact::Exact;

/// An exact quotient.
#[derive(Clone, Debug)]
pub(crate) struct Ratio {
    pub(super) numerator: Exact,
    /// Positive.
    pub(super) denominator: Exact,
}

impl Ratio {
    /// The `denominator` is not zero.
    pub(crate) fn new(numerator: Exact, denominator: Exact) -> Self {
        if denominator.sign().is_lt() {
            Self { numerator: -numerator, denominator: -denominator }
        } else {
            Self { numerator, denominator }
        }
    }

    /// The nearest `f64`.
    pub(crate) fn to_f64(&self) -> f64 {
        self.numerator.quotient(&self.denominator)
    }

    /// The nearest `f64` that is not larger.
    pub(crate) fn round_down(&self) -> f64 {
        let nearest = self.to_f64();
        if Self::from(nearest) > *self { nearest.next_down() } else { nearest }
    }
}

impl From<f64> for Ratio {
    fn from(value: f64) -> Self {
        Self { numerator: value.into(), denominator: 1.0.into() }
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ratio {}
