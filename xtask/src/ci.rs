//! `cargo xtask ci`.

use std::time::Instant;

use clap::ValueEnum;

use crate::shell::{Run, cargo, command};
use crate::{Result, install, python, test};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Run only these steps
    steps: Vec<Step>,

    /// Leave out this step
    #[arg(long, value_name = "STEP")]
    skip: Vec<Step>,
}

/// The quickest come first.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Step {
    /// rustfmt
    Format,
    /// ruff and mypy
    Python,
    /// clippy on all targets and features
    Clippy,
    /// rustdoc
    Docs,
    /// As `cargo xtask test`
    Tests,
    /// As `cargo xtask install-check`
    Install,
}

pub(crate) fn run(args: &Args) -> Result {
    let steps = if args.steps.is_empty() { Step::value_variants() } else { &args.steps };
    for step in steps.iter().filter(|step| !args.skip.contains(step)) {
        let began = Instant::now();
        match step {
            Step::Format => cargo("fmt --all --check").run()?,
            Step::Python => {
                let python = python::with(python::CHECKS)?;
                for linter in ["-m ruff check", "-m ruff format --check", "-m mypy"] {
                    command(&python, linter).run()?;
                }
            }
            Step::Clippy => {
                cargo("clippy --locked --workspace --all-targets --all-features -- -D warnings")
                    .run()?;
            }
            Step::Docs => cargo("doc --locked --workspace --all-features --no-deps")
                .env("RUSTDOCFLAGS", "-D warnings")
                .run()?,
            Step::Tests => test::run(&test::Args::default())?,
            Step::Install => install::run()?,
        }
        eprintln!("{step:?} passed in {:.0?}\n", began.elapsed());
    }
    Ok(())
}
