//! `cargo xtask test`.

use clap::ValueEnum;

use crate::shell::{Run, clear, command, only_file, target};
use crate::{Result, python, snapshots};

#[derive(Debug, Default, clap::Args)]
pub(crate) struct Args {
    /// Run only these tests
    language: Option<Language>,

    /// Arguments for pytest
    #[arg(last = true)]
    pytest: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Language {
    /// `cargo test`, and the search for stale snapshots
    Rust,
    /// pytest, on the installed wheel
    Python,
}

pub(crate) fn run(args: &Args) -> Result {
    if args.language != Some(Language::Python) {
        snapshots::check()?;
    }
    if args.language != Some(Language::Rust) {
        test_wheel(&args.pytest)?;
    }
    Ok(())
}

fn test_wheel(arguments: &[String]) -> Result {
    let (python, wheels) = (python::with(python::CHECKS)?, target("test-wheel"));
    clear(&wheels)?;
    // The Rust tests have the same profile, so that their dependencies are not built again.
    let mut maturin = command(&python, "-m maturin build --quiet --locked --profile dev --out");
    maturin.arg(&wheels).run()?;
    python::pip(&python, "install --force-reinstall --no-deps").arg(only_file(&wheels)?).run()?;
    command(&python, "-m pytest --quiet").args(arguments).run()
}
