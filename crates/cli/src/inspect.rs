//! `shiftmatch inspect`: how a file is read.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde::Serialize;
use shiftmatch_files::{PointFile, Request};

use crate::failure::Failure;
use crate::inputs::ReadArgs;
use crate::notice::Notice;
use crate::{control, output, text};

const EXAMPLES: &str = "\
Examples:
  shiftmatch inspect catalogue.cat
  shiftmatch inspect placements.csv --columns 'Mid X,Mid Y' --json";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct InspectArgs {
    /// A point file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,

    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reading: ReadArgs,
}

#[derive(Serialize)]
struct Report<'a> {
    points: usize,
    dimension: usize,
    columns: &'a [String],
    min: &'a [f64],
    max: &'a [f64],
    unit: Option<&'a str>,
    format: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    sky_centre: Option<[f64; 2]>,
    warnings: &'a [Notice],
}

pub(crate) fn run(args: &InspectArgs) -> Result<(), Failure> {
    control::start_pool(None)?;
    let file =
        shiftmatch_files::read(&args.file, &args.reading.apply(Request::new()))?.project()?;
    let warnings: Vec<_> = file.warnings().iter().map(Notice::from).collect();
    warnings.iter().for_each(Notice::tell);
    if !args.json {
        return output::print(|out| describe(out, &file));
    }
    output::print_json(&Report {
        points: file.points().len(),
        dimension: file.points().dimension(),
        columns: file.columns(),
        min: file.points().min(),
        max: file.points().max(),
        unit: file.unit(),
        format: file.format(),
        sky_centre: file.plane().map(|plane| plane.centre()),
        warnings: &warnings,
    })
}

fn describe(out: &mut dyn Write, file: &PointFile) -> io::Result<()> {
    let points = file.points();
    let list = text::exact_list;
    writeln!(out, "format   {}", file.format())?;
    writeln!(out, "points   {} in {}D", points.len(), points.dimension())?;
    writeln!(out, "columns  {}", file.columns().join(", "))?;
    if let Some(unit) = file.unit() {
        writeln!(out, "unit     {unit}")?;
    }
    if let Some(plane) = file.plane() {
        writeln!(out, "centre   {}", list(&plane.centre()))?;
    }
    writeln!(out, "min      {}", list(points.min()))?;
    writeln!(out, "max      {}", list(points.max()))?;
    for (label, index) in [("first", 0), ("last", points.len() - 1)] {
        writeln!(out, "{label:8} {} (line {})", list(&points[index]), file.lines()[index])?;
    }
    Ok(())
}
