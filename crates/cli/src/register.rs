//! `shiftmatch register`: the best transform, with no options.

use clap::Args;
use shiftmatch::{Registrar, Tracker, Translation, Verdict};
use shiftmatch_files::{Request, Sky};

use crate::control::ControlArgs;
use crate::cost::CostArgs;
use crate::failure::Failure;
use crate::inputs::InputArgs;
use crate::ranges::RangeArgs;
use crate::report::{Choice, Report, ReportArgs};
use crate::values;

const EXAMPLES: &str = "\
Examples:
  Nothing is known:
    shiftmatch register pattern.csv scene.csv --pairs pairs.csv --plot fit.svg
  Pixels of about 0.04 arcseconds, against a catalogue with RA and Dec:
    shiftmatch register frame.cat gaia.fits --scale 0.039:0.041

An option that is given fixes that choice. The exit status is 3 if the result is not clear.";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct RegisterArgs {
    #[command(flatten)]
    choices: ChoiceArgs,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    inputs: InputArgs,

    #[command(flatten)]
    control: ControlArgs,
}

/// The options that fix what a registration would otherwise choose.
#[derive(Debug, Args)]
pub(crate) struct ChoiceArgs {
    #[command(flatten)]
    cost: CostArgs,

    #[command(flatten)]
    ranges: RangeArgs,

    /// Never try the pattern with x negated
    #[arg(long, conflicts_with = "mirror")]
    no_mirror: bool,

    /// Move the pattern's centroid by at most ±D on each axis
    #[arg(long, value_name = "D", value_parser = values::not_negative, allow_hyphen_values = true)]
    #[arg(help_heading = "Search")]
    max_shift: Option<f64>,

    /// Move the pattern's centroid only within this box, such as -5,0:5,20
    #[arg(long, value_name = "MIN:MAX", value_parser = values::window, allow_hyphen_values = true)]
    #[arg(help_heading = "Search")]
    window: Option<(Translation, Translation)>,
}

/// A method that hands the choices to a builder. Both have the same setters.
macro_rules! apply_choices {
    ($method:ident, $builder:ident) => {
        pub(crate) fn $method(&self, builder: $builder) -> $builder {
            let RangeArgs { rotation, scale, mirror } = self.ranges;
            let mirror = (mirror || self.no_mirror).then_some(mirror);
            let builder = builder.metric(self.cost.metric);
            let builder = self.cost.cap.into_iter().fold(builder, $builder::cap);
            let builder = rotation.into_iter().fold(builder, $builder::rotation);
            let builder = scale.into_iter().fold(builder, $builder::scale);
            let builder = mirror.into_iter().fold(builder, $builder::mirror);
            let builder = self.max_shift.into_iter().fold(builder, $builder::max_shift);
            self.window.into_iter().fold(builder, |all, (min, max)| all.window(min, max))
        }
    };
}

impl ChoiceArgs {
    apply_choices!(apply, Registrar);
    apply_choices!(apply_to_series, Tracker);
}

pub(crate) fn run(args: &RegisterArgs) -> Result<(), Failure> {
    args.control.start_threads()?;
    let request = Request::new().find_brightness().sky(Sky::IfNamed);
    let inputs = args.inputs.load_with(&request, &args.report.files())?;
    let (pattern, scene) = (&inputs.pattern, &inputs.scene);
    let registrar = args.choices.apply(Registrar::new(scene.points())?);
    let registrar = scene.brightness().into_iter().try_fold(registrar, Registrar::brightness)?;
    let registration =
        args.control.supervise_stages(registrar, |registrar| match pattern.brightness() {
            Some(brightness) => registrar.register_with_brightness(pattern.points(), brightness),
            None => registrar.register(pattern.points()),
        })?;
    let alignment = registration.alignment();
    args.report.write(&Report {
        inputs: &inputs,
        metric: alignment.metric(),
        fit: alignment.fit(),
        alignment: Some(alignment),
        is_windowed: registration.problem().window().is_some(),
        choice: Some(Choice::new(&registration, args.inputs.implied_sky(&inputs))),
    })?;
    if registration.verdict() == Some(Verdict::Clear) { Ok(()) } else { Err(Failure::InDoubt) }
}
