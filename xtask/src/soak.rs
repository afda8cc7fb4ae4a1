//! Random trials of the proofs, which live in a package of their own, `xtask/soak`.

use crate::Result;
use crate::shell::{Run, cargo};

#[derive(Debug, clap::Args)]
#[command(disable_help_flag = true)]
pub(crate) struct Args {
    /// How many seconds to go on, and the options that `--help` lists
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    arguments: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result {
    cargo("run --release --package shiftmatch-soak --").args(&args.arguments).run()
}
