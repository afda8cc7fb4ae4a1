//! `shiftmatch align`: the best translation, rotation and scale.

use clap::Args;
use shiftmatch::{Aligner, Method, Options, Translation};

use crate::control::ControlArgs;
use crate::cost::CostArgs;
use crate::failure::Failure;
use crate::inputs::InputArgs;
use crate::ranges::RangeArgs;
use crate::report::{Report, ReportArgs};
use crate::{advice, values};

const EXAMPLES: &str = "\
Examples:
  Every pattern point has a partner in the scene:
    shiftmatch align pattern.csv scene.csv
  Some have none, and positions are good to about 1:
    shiftmatch align pattern.csv scene.csv --cap 3 --pairs pairs.csv --plot fit.svg
  The pattern is turned by any angle, and scaled by up to a tenth:
    shiftmatch align pattern.csv scene.csv --cap 3 --rotation any --scale 0.9:1.1
  The five best places for a pattern that repeats:
    shiftmatch align part.csv board.pos --top 5 --json
  The translation is roughly known:
    shiftmatch align pattern.csv scene.csv --cap 3 --window -10,170:10,190";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct AlignArgs {
    #[command(flatten)]
    cost: CostArgs,

    #[command(flatten)]
    ranges: RangeArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    inputs: InputArgs,

    #[command(flatten)]
    control: ControlArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
struct SearchArgs {
    /// How to search
    ///
    ///   global      the proven optimum, by branch and bound
    ///   exhaustive  the proven optimum, by visiting every region; for small inputs
    ///   slab        a local minimum, in polynomial time
    ///   icp         a local minimum, by descent
    #[arg(long, default_value = "global", value_parser = values::one_of(Method::ALL, Method::name))]
    #[arg(verbatim_doc_comment)]
    method: Method,

    /// Search only translations with every component within ±D
    #[arg(long, value_name = "D", value_parser = values::not_negative, allow_hyphen_values = true)]
    max_shift: Option<f64>,

    /// Search only this box of translations, such as -5,0:5,20
    #[arg(long, value_name = "MIN:MAX", value_parser = values::window, allow_hyphen_values = true)]
    window: Option<(Translation, Translation)>,

    /// Find the K best local minima
    #[arg(long, value_name = "K", value_parser = values::count, allow_hyphen_values = true)]
    top: Option<usize>,

    /// Count a minimum only if it is farther than D from all better ones
    ///
    /// The default is twice the cap, or else half the median distance from a scene point to its
    /// nearest neighbour.
    #[arg(long, value_name = "D", value_parser = values::not_negative, allow_hyphen_values = true)]
    #[arg(verbatim_doc_comment)]
    separation: Option<f64>,

    /// Skip the search for a rival, and give no verdict
    #[arg(long)]
    no_verdict: bool,

    /// Where icp begins, and around which slab looks first
    #[arg(long, value_name = "X,Y", value_parser = values::translation, allow_hyphen_values = true)]
    start: Option<Translation>,

    /// Refuse an exhaustive or Hausdorff slab search of more than N regions
    #[arg(long, value_name = "N", value_parser = values::count, allow_hyphen_values = true)]
    region_limit: Option<usize>,
}

impl SearchArgs {
    fn apply(&self, options: Options) -> Options {
        let options = self.max_shift.into_iter().fold(options, Options::max_shift);
        let options = self.window.into_iter().fold(options, |all, (min, max)| all.window(min, max));
        let options = self.top.into_iter().fold(options, Options::top);
        let options = self.separation.into_iter().fold(options, Options::separation);
        let options = self.start.into_iter().fold(options, Options::start);
        self.region_limit.into_iter().fold(options, Options::region_limit)
    }
}

pub(crate) fn run(args: &AlignArgs) -> Result<(), Failure> {
    args.control.start_threads()?;
    let inputs = args.inputs.load(&args.report.files())?;
    let search = &args.search;
    let aligner = Aligner::new(inputs.scene.points())?
        .metric(args.cost.metric)
        .method(search.method)
        .verdict(search.method == Method::Global && !search.no_verdict);
    let note = |cost| match args.cost.is_capped() || search.method != Method::Global {
        true => None,
        false => advice::while_waiting(&inputs, args.cost.metric, cost),
    };
    let align = |options| aligner.options(options).align(inputs.pattern.points());
    let options = search.apply(args.ranges.apply(args.cost.options()));
    let alignment = args.control.supervise_with(options, Some(&note), align);
    let alignment = alignment.map_err(|error| advice::refusal(error, &inputs))?;
    let (metric, fit) = (alignment.metric(), alignment.fit());
    let is_windowed = search.window.is_some() || search.max_shift.is_some();
    args.report.write(&Report {
        inputs: &inputs,
        metric,
        fit,
        alignment: Some(&alignment),
        is_windowed,
        choice: None,
    })
}
