//! The output of `register`, `align` and `distance`.

mod choice;
mod digits;
mod json;
pub(crate) mod moved;
mod pairs;
mod readable;
mod turn;

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use shiftmatch::{Alignment, Fit, Metric, Warning};

use crate::failure::Failure;
use crate::inputs::Inputs;
use crate::notice::Notice;
use crate::output;
pub(crate) use choice::Choice;
pub(crate) use digits::significant;

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct ReportArgs {
    /// Print JSON, with every digit and every pair
    #[arg(long)]
    json: bool,

    /// Write the pairs with their line numbers, coordinates and residuals
    #[arg(long, value_name = "FILE.csv", value_hint = ValueHint::FilePath)]
    pairs: Option<PathBuf>,

    /// Write the pattern's points after the transform
    #[arg(long, value_name = "FILE.csv", value_hint = ValueHint::FilePath)]
    moved: Option<PathBuf>,

    /// Draw the scene, the moved pattern, the pairs and the residuals
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    plot: Option<PathBuf>,
}

/// A result, and what it was made from.
pub(crate) struct Report<'a> {
    pub(crate) inputs: &'a Inputs,
    pub(crate) metric: Metric,
    pub(crate) fit: &'a Fit,
    /// The search that found the fit, unless the user gave the translation.
    pub(crate) alignment: Option<&'a Alignment>,
    /// Whether that search was confined to a window.
    pub(crate) is_windowed: bool,
    /// The problem of that search, if it was chosen for the user.
    pub(crate) choice: Option<Choice<'a>>,
}

impl Report<'_> {
    /// The warnings about the result, without those about the files.
    fn warnings(&self) -> impl Iterator<Item = Notice> {
        let warnings = self.alignment.into_iter().flat_map(Alignment::warnings);
        let is_empty = self.alignment.is_none() && self.fit.matched() == 0;
        let nothing = is_empty.then(|| {
            Notice::new(
                Warning::NothingMatched.code(),
                "no point has a partner within the cap at this translation",
            )
        });
        warnings.map(|warning| Notice::new(warning.code(), warning.to_string())).chain(nothing)
    }
}

impl ReportArgs {
    pub(crate) fn files(&self) -> [Option<&Path>; 3] {
        [self.pairs.as_deref(), self.moved.as_deref(), self.plot.as_deref()]
    }

    /// Standard output comes first, so that a full disk does not cost the user the result.
    pub(crate) fn write(&self, report: &Report) -> Result<(), Failure> {
        if self.json {
            output::print_json(&json::Json::of(report))?;
        } else {
            output::print(|out| readable::write(out, report))?;
        }
        report.warnings().for_each(|warning| warning.tell());
        if let Some(path) = &self.pairs {
            output::write_file(path, |out| pairs::write(out, report.inputs, report.fit))?;
        }
        if let Some(path) = &self.moved {
            let transform = report.fit.transform();
            output::write_file(path, |out| moved::write(out, &report.inputs.pattern, &transform))?;
        }
        if let Some(path) = &self.plot {
            output::write_file(path, |out| out.write_all(picture(report).as_bytes()))?;
        }
        Ok(())
    }
}

fn picture(report: &Report) -> String {
    let Inputs { pattern, scene, .. } = report.inputs;
    let labels = report.inputs.labels().caption(readable::caption(report));
    shiftmatch_plot::alignment(pattern.points(), scene.points(), report.fit, &labels)
}
