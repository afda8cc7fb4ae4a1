//! `shiftmatch distance`: the cost and the pairs at one transform.

use clap::Args;
use shiftmatch::{Aligner, Translation};

use crate::control::ControlArgs;
use crate::cost::CostArgs;
use crate::failure::Failure;
use crate::inputs::InputArgs;
use crate::ranges::RangeArgs;
use crate::report::{Report, ReportArgs};
use crate::{advice, values};

const EXAMPLES: &str = "\
Examples:
  shiftmatch distance pattern.csv scene.csv --metric hausdorff-sum
  shiftmatch distance pattern.csv scene.csv --at -12.5,40 --cap 3 --pairs pairs.csv";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct DistanceArgs {
    /// Move the pattern by this translation [default: none]
    #[arg(long, value_name = "X,Y", value_parser = values::translation, allow_hyphen_values = true)]
    at: Option<Translation>,

    #[command(flatten)]
    cost: CostArgs,

    #[command(flatten)]
    ranges: RangeArgs,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    inputs: InputArgs,

    #[command(flatten)]
    control: ControlArgs,
}

pub(crate) fn run(args: &DistanceArgs) -> Result<(), Failure> {
    args.control.start_threads()?;
    let inputs = args.inputs.load(&args.report.files())?;
    let (pattern, metric) = (inputs.pattern.points(), args.cost.metric);
    let at = args.at.unwrap_or(Translation::from_components(&[0.0; 3][..pattern.dimension()]));
    let aligner = Aligner::new(inputs.scene.points())?.metric(metric);
    let fit = args
        .control
        .supervise(args.ranges.apply(args.cost.options()), |options| {
            aligner.options(options).distance(pattern, at)
        })
        .map_err(|error| advice::refusal(error, &inputs))?;
    args.report.write(&Report {
        inputs: &inputs,
        metric,
        fit: &fit,
        alignment: None,
        is_windowed: false,
        choice: None,
    })
}
