//! `shiftmatch diagram`: the regions of translations on which one matching is optimal.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde::Serialize;
use shiftmatch::partial::{Counts, DEFAULT_REGION_LIMIT, Diagram, Matching};
use shiftmatch::{Error, Options, Stats};

use crate::control::ControlArgs;
use crate::failure::Failure;
use crate::inputs::{InputArgs, Inputs};
use crate::notice::Notice;
use crate::{output, text, values};

const EXAMPLES: &str = "\
Examples:
  shiftmatch diagram pattern.csv scene.csv --plot diagram.svg
  shiftmatch diagram pattern.csv scene.csv --json > diagram.json
  shiftmatch diagram pattern.csv scene.csv --json --summary

A pattern of m points in a scene of n has about n*m*m/2 regions, so keep the pattern small.";

/// How many local minima a person is shown.
const LISTED_MINIMA: usize = 10;

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct DiagramArgs {
    #[command(flatten)]
    inputs: InputArgs,

    /// Print JSON, with every region, edge and vertex
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Print only the counts and the global minimum
    #[arg(long, help_heading = "Output")]
    summary: bool,

    /// Draw the diagram in an SVG file
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = "Output")]
    plot: Option<PathBuf>,

    /// Refuse a diagram with more regions than this
    #[arg(long, value_name = "N", value_parser = values::count, allow_hyphen_values = true)]
    #[arg(default_value_t = DEFAULT_REGION_LIMIT, help_heading = "Resources")]
    region_limit: usize,

    /// Taken only so that the refusal can give the reason
    #[arg(long, hide = true, value_parser = values::positive, allow_hyphen_values = true)]
    cap: Option<f64>,

    #[command(flatten)]
    control: ControlArgs,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    body: Body<'a>,
    global_minimum: Matching,
    /// A matching counts the rows that were kept. These are their indices in the files.
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern_indices: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scene_indices: Option<Vec<usize>>,
    warnings: &'a [Notice],
}

#[derive(Serialize)]
#[serde(untagged)]
enum Body<'a> {
    Whole(&'a Diagram),
    Summary { counts: Counts, stats: &'a Stats },
}

pub(crate) fn run(args: &DiagramArgs) -> Result<(), Failure> {
    args.control.start_threads()?;
    let inputs = args.inputs.load(&[args.plot.as_deref()])?;
    let options = Options::new().region_limit(args.region_limit);
    let options = args.cap.into_iter().fold(options, Options::cap);
    let built = args.control.supervise(options, |options| {
        Diagram::build_with(inputs.pattern.points(), inputs.scene.points(), &options)
    });
    let diagram = built.map_err(|error| explain(error, &inputs))?;

    if let Some(path) = &args.plot {
        let picture =
            shiftmatch_plot::diagram(&diagram, &inputs.labels().caption(caption(&diagram)))?;
        output::write_file(path, |out| out.write_all(picture.as_bytes()))?;
    }
    if !args.json {
        return output::print(|out| describe(out, &inputs, &diagram, args.summary));
    }
    let body = match args.summary {
        true => Body::Summary { counts: diagram.counts(), stats: diagram.stats() },
        false => Body::Whole(&diagram),
    };
    let global_minimum = diagram.global_minimum().matching();
    let [pattern_indices, scene_indices] = [&inputs.pattern, &inputs.scene].map(|file| {
        file.is_subset().then(|| (0..file.points().len()).map(|at| file.index(at)).collect())
    });
    output::print_json(&Report {
        body,
        global_minimum,
        pattern_indices,
        scene_indices,
        warnings: &inputs.warnings,
    })
}

/// Rewords the errors whose usual advice does not hold for a diagram.
fn explain(error: Error, inputs: &Inputs) -> Failure {
    match error {
        Error::PatternTooLarge { pattern, scene } => Failure::Input(format!(
            "the pattern has {pattern} points but the scene only {scene}, so they cannot all be \
             paired one to one: swap the two files"
        )),
        Error::Stopped => {
            Failure::Input("stopped before the diagram was complete\n  drop --time-limit".into())
        }
        Error::TooManyRegions { limit } => {
            // Twice the usual number of regions.
            let (m, n) = (inputs.pattern.points().len(), inputs.scene.points().len());
            let more = n.saturating_mul(m).saturating_mul(m).max(limit.saturating_mul(10));
            Failure::Input(format!("{error}\n  try --region-limit {more}"))
        }
        Error::Unsupported { feature: "a cap", .. } => {
            Failure::Usage(format!("{error}\n  drop --cap"))
        }
        Error::Unsupported { feature: "3-dimensional points", .. } => {
            Failure::Usage(format!("{error}\n  choose two coordinates, as with --columns 1,2"))
        }
        other => other.into(),
    }
}

fn caption(diagram: &Diagram) -> String {
    let counts = diagram.counts();
    let regions = text::counted(counts.regions(), "region");
    format!("Partial matching: {regions}, of which {} unbounded", counts.unbounded_regions())
}

fn describe(
    out: &mut dyn Write,
    inputs: &Inputs,
    diagram: &Diagram,
    is_summary: bool,
) -> io::Result<()> {
    let counts = diagram.counts();
    writeln!(out, "pattern       {}", inputs.pattern)?;
    writeln!(out, "scene         {}", inputs.scene)?;
    writeln!(out, "regions       {} ({} unbounded)", counts.regions(), counts.unbounded_regions())?;
    writeln!(out, "edges         {}", counts.edges())?;
    writeln!(out, "vertices      {}", counts.vertices())?;
    writeln!(out, "local minima  {}", counts.local_minima())?;
    let listed = if is_summary { 1 } else { LISTED_MINIMA };
    for (place, region) in (1..).zip(diagram.local_minima().take(listed)) {
        let label = if place == 1 { "global".into() } else { format!("minimum {place}") };
        let apex: Vec<_> = region.apex().iter().map(|&x| text::exact(x)).collect();
        writeln!(out, "{label:14}cost {} at {}", text::exact(region.cost()), apex.join(", "))?;
    }
    if !is_summary && counts.local_minima() > listed {
        writeln!(out, "{:14}and {} more, which --json lists", "", counts.local_minima() - listed)?;
    }
    Ok(())
}
