//! The options that say what the cost is.

use clap::Args;
use shiftmatch::{Metric, Options};

use crate::values;

#[derive(Debug, Args)]
#[command(next_help_heading = "Cost")]
pub(crate) struct CostArgs {
    /// How points are paired
    ///
    /// The cost is the sum of the squared distances of the pairs.
    ///   partial        each pattern point takes a scene point of its own
    ///   hausdorff      each pattern point takes its nearest scene point
    ///   hausdorff-sum  that, plus the same from the scene to the pattern
    ///   hausdorff-max  the larger of those two sums
    #[arg(long, default_value = "partial", value_parser = values::one_of(Metric::ALL, Metric::name))]
    #[arg(verbatim_doc_comment)]
    pub(crate) metric: Metric,

    /// Let a point stay unpaired at the cost D², so that no pair is longer than D
    ///
    /// Use it whenever some points have no partner. A few times the position error is a good
    /// value. With a cap, the pattern may be the larger set.
    #[arg(long, value_name = "D", value_parser = values::positive, allow_hyphen_values = true)]
    #[arg(verbatim_doc_comment)]
    pub(crate) cap: Option<f64>,
}

impl CostArgs {
    pub(crate) fn is_capped(&self) -> bool {
        self.cap.is_some()
    }

    pub(crate) fn options(&self) -> Options {
        self.cap.into_iter().fold(Options::new(), Options::cap)
    }
}
