//! The options that say what may be done to the pattern before it is translated.

use clap::Args;
use shiftmatch::{Interval, Options};

use crate::values;

#[derive(Debug, Args)]
#[command(next_help_heading = "Rotation and scale")]
pub(crate) struct RangeArgs {
    /// Turn the pattern counter-clockwise: any, MIN:MAX or a known angle, in degrees
    ///
    /// 170:200 crosses the half turn. With a rotation or a scale, --window and --max-shift bound
    /// how far the pattern's centroid moves.
    #[arg(long, value_name = "DEGREES", value_parser = values::rotation, allow_hyphen_values = true)]
    #[arg(verbatim_doc_comment)]
    pub(crate) rotation: Option<Interval>,

    /// Scale the pattern: MIN:MAX or a known factor; in 1D, the rate of a clock
    #[arg(long, value_name = "FACTOR", value_parser = values::scale, allow_hyphen_values = true)]
    pub(crate) scale: Option<Interval>,

    /// Also try the pattern with x negated; distance always negates it
    #[arg(long)]
    pub(crate) mirror: bool,
}

impl RangeArgs {
    pub(crate) fn apply(&self, options: Options) -> Options {
        let options = self.rotation.into_iter().fold(options, Options::rotation);
        self.scale.into_iter().fold(options, Options::scale).mirror(self.mirror)
    }
}
