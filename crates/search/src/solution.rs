use std::fmt;

use crate::{Fit, Pair, Stats, Transform, Translation};

/// What is known about a [`Solution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Status {
    /// No translation is better: the lower bound is within a relative 10⁻⁹ of the cost, or the
    /// cost is within rounding error of zero.
    Optimal,
    /// No translation close by is better.
    LocalMinimum,
    /// The search was cancelled or ran out of time, and this is the best it had found.
    Stopped,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::LocalMinimum => "local-minimum",
            Self::Stopped => "stopped",
        })
    }
}

/// The result of a search.
///
/// The cost is that of the minimum itself. The translation is that minimum rounded to `f64`, so
/// the cost exactly there can be higher by the square of the rounding error for each pair.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Solution {
    #[cfg_attr(feature = "serde", serde(flatten))]
    fit: Fit,
    status: Status,
    lower_bound: Option<f64>,
    alternatives: Vec<Fit>,
    stats: Stats,
}

impl Solution {
    #[doc(hidden)]
    pub fn new(fit: Fit, status: Status, lower_bound: Option<f64>, stats: Stats) -> Self {
        Self { fit, status, lower_bound, alternatives: Vec::new(), stats }
    }

    #[doc(hidden)]
    pub fn with_alternatives(self, alternatives: Vec<Fit>) -> Self {
        Self { alternatives, ..self }
    }

    /// The same result, with `change` applied to the best fit and to each runner-up.
    #[doc(hidden)]
    pub fn map_fits(self, change: impl Fn(Fit) -> Fit) -> Self {
        let alternatives = self.alternatives.into_iter().map(&change).collect();
        Self { fit: change(self.fit), alternatives, ..self }
    }

    /// The best translation found, with its cost and pairs.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    /// Short for [`Fit::translation`].
    pub fn translation(&self) -> Translation {
        self.fit.translation()
    }

    /// Short for [`Fit::transform`].
    pub fn transform(&self) -> Transform {
        self.fit.transform()
    }

    /// Short for [`Fit::cost`].
    pub fn cost(&self) -> f64 {
        self.fit.cost()
    }

    /// Short for [`Fit::pairs`].
    pub fn pairs(&self) -> &[Pair] {
        self.fit.pairs()
    }

    /// Whether this is the optimum, a local minimum, or the best so far.
    pub fn status(&self) -> Status {
        self.status
    }

    /// A cost that no translation in the window goes below, or `None` from a local method.
    pub fn lower_bound(&self) -> Option<f64> {
        self.lower_bound
    }

    /// The runners-up, best first: other local minima, each apart from those before it.
    pub fn alternatives(&self) -> &[Fit] {
        &self.alternatives
    }

    /// The time and the work that the search took.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}
