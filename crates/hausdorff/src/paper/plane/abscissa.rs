use std::cmp::Ordering;

use shiftmatch_geometry::exact::Filtered;

use crate::paper::number::{Ratio, ordered_by_cmp};

/// The exact x of a vertical line, with an approximation that settles most comparisons.
#[derive(Clone, Debug)]
pub(super) struct Abscissa {
    pub(super) exact: Ratio,
    rough: Filtered,
}

impl Abscissa {
    pub(super) fn new(exact: Ratio) -> Self {
        Self { rough: exact.to_filtered(), exact }
    }

    pub(super) fn at(x: f64) -> Self {
        Self { exact: x.into(), rough: x.into() }
    }

    pub(super) fn minus(&self, shift: f64) -> Self {
        Self { exact: &self.exact - Ratio::from(shift), rough: self.rough - Filtered::from(shift) }
    }

    /// How `self − shift` compares with `other`.
    pub(super) fn cmp_minus(&self, shift: f64, other: &Self) -> Ordering {
        let gap = self.rough - Filtered::from(shift) - other.rough;
        gap.sign().unwrap_or_else(|| self.minus(shift).exact.cmp(&other.exact))
    }
}

impl Ord for Abscissa {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.rough - other.rough).sign().unwrap_or_else(|| self.exact.cmp(&other.exact))
    }
}

ordered_by_cmp!(Abscissa);
