//! `shiftmatch track`: the transform of each frame of a series.

mod frames;
mod rows;

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use shiftmatch::Tracker;

use self::frames::FrameArgs;
use self::rows::Rows;
use crate::control::ControlArgs;
use crate::failure::Failure;
use crate::register::ChoiceArgs;

const EXAMPLES: &str = "\
Examples:
  One file for each frame:
    shiftmatch track night/*.cat --plot drift.svg > drift.csv
  One table of a scene that changes:
    shiftmatch track particles.csv --by frame --to previous --moved corrected.csv
  Frames that are too sparse to be registered alone:
    shiftmatch track localisations.csv --by frame --block 500

An option that is given fixes that choice. The exit status is 3 if any frame is not clear.";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct TrackArgs {
    #[command(flatten)]
    frames: FrameArgs,

    #[command(flatten)]
    choices: ChoiceArgs,

    #[command(flatten)]
    outputs: OutputArgs,

    #[command(flatten)]
    control: ControlArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
struct OutputArgs {
    /// Print JSON in place of CSV
    #[arg(long)]
    json: bool,

    /// Write the points of all frames after their transforms
    #[arg(long, value_name = "FILE.csv", value_hint = ValueHint::FilePath)]
    moved: Option<PathBuf>,

    /// Draw the transform against the frame
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    plot: Option<PathBuf>,
}

impl OutputArgs {
    fn files(&self) -> impl Iterator<Item = &Path> {
        self.moved.iter().chain(&self.plot).map(PathBuf::as_path)
    }
}

pub(crate) fn run(args: &TrackArgs) -> Result<(), Failure> {
    args.control.start_threads()?;
    let mut source = args.frames.open(args.outputs.files())?;
    let tracker = source.aim(args.choices.apply_to_series(Tracker::new()))?;
    let mut rows = Rows::new(&args.outputs);
    args.control.supervise_frames(tracker, |tracker| {
        let mut series = tracker.start().expecting(source.len());
        source.for_each(|entry| {
            let done = entry.push_to(&mut series)?;
            rows.expect(entry);
            rows.write(done)
        })?;
        rows.write(series.finish()?)
    })?;
    rows.finish(&source)
}
