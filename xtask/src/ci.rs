//! `cargo xtask ci`.

use std::path::PathBuf;
use std::time::Instant;

use clap::ValueEnum;

use crate::shell::{Run, cargo, command};
use crate::{Result, install, python, snapshots};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Run only these steps
    steps: Vec<Step>,

    /// The tests have just passed, with INSTA_SNAPSHOT_REFERENCES_FILE set to this file
    #[arg(long, value_name = "FILE")]
    tested: Option<PathBuf>,
}

/// The quickest come first.
#[derive(Clone, Copy, Debug, ValueEnum)]
enum Step {
    /// rustfmt
    Format,
    /// ruff and mypy
    Python,
    /// clippy on all targets and features
    Clippy,
    /// rustdoc
    Docs,
    /// All tests, and the search for stale snapshots
    Tests,
    /// As `cargo xtask install-check`
    Install,
}

pub(crate) fn run(args: &Args) -> Result {
    let steps = if args.steps.is_empty() { Step::value_variants() } else { &args.steps };
    for step in steps {
        let began = Instant::now();
        match step {
            Step::Format => cargo("fmt --all --check").run()?,
            Step::Python => {
                let python = python::with(".ci/requirements.txt")?;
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
            Step::Tests => match &args.tested {
                Some(used) => snapshots::refuse_stale(used)?,
                None => snapshots::check()?,
            },
            Step::Install => install::run()?,
        }
        eprintln!("{step:?} passed in {:.0?}\n", began.elapsed());
    }
    Ok(())
}
