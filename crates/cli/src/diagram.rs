//! `shiftmatch diagram`.

use std::path::PathBuf;

use clap::Args;
use shiftmatch::Options;

use crate::control::ControlArgs;
use crate::failure::Failure;
use crate::inputs::InputArgs;

#[derive(Debug, Args)]
pub(crate) struct DiagramArgs {
    #[command(flatten)]
    inputs: InputArgs,

    /// Draw the diagram in an SVG file
    #[arg(long, value_name = "FILE.svg", help_heading = "Output")]
    plot: Option<PathBuf>,

    #[command(flatten)]
    control: ControlArgs,
}

pub(crate) fn run(args: &DiagramArgs) -> Result<(), Failure> {
    args.control.start_threads()?;
    let _inputs = args.inputs.load(&[args.plot.as_deref()])?;
    args.control.supervise(Options::new(), |_options| {
        Err(Failure::Usage("the diagram command is not available yet".into()))
    })
}
