//! `cargo xtask bench`. Tables go to standard output as Markdown, and all else to standard error.

mod manual;
mod peers;
mod suite;
mod table;

use crate::Result;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Run only the benchmarks whose names match this regular expression. With --peers, only the
    /// contests and workloads whose names contain it
    filter: Option<String>,

    /// Build and run only this file of benches/benches, such as `global`
    #[arg(long, value_name = "NAME", conflicts_with = "peers")]
    bench: Vec<String>,

    /// Measure briefly, and leave out the largest cases
    #[arg(long)]
    quick: bool,

    /// Keep the times as a baseline of this name
    #[arg(long, value_name = "NAME", value_parser = baseline_name, conflicts_with = "peers")]
    save: Option<String>,

    /// Show the change from a saved baseline
    #[arg(long, value_name = "NAME", value_parser = baseline_name, conflicts_with = "peers")]
    compare: Option<String>,

    /// Race against what users would run instead. This installs NumPy and SciPy in target/
    #[arg(long)]
    peers: bool,

    /// Put the tables of a whole race into docs/benchmarks.md
    #[arg(long, requires = "peers", conflicts_with_all = ["filter", "quick"])]
    write: bool,

    /// The seed of the workloads in a race
    #[arg(long, default_value_t = 0, requires = "peers")]
    seed: u64,
}

impl Args {
    /// The environment that tells the benchmarks about `--quick`.
    fn environment(&self) -> Option<(&str, &str)> {
        self.quick.then_some(("SHIFTMATCH_BENCH_QUICK", "1"))
    }
}

fn baseline_name(name: &str) -> std::result::Result<String, &'static str> {
    let is_plain =
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    is_plain.then(|| name.to_owned()).ok_or("use letters, digits, '-', '_' and '.'")
}

pub(crate) fn run(args: &Args) -> Result {
    if args.peers { peers::run(args) } else { suite::run(args) }
}
