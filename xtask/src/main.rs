//! Chores of the shiftmatch workspace. Run them as `cargo xtask COMMAND`.

mod bench;
mod ci;
mod install;
mod python;
mod released;
mod shell;
mod snapshots;
mod soak;
mod test;

use std::process::ExitCode;

use clap::Parser;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Chores of the shiftmatch workspace
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the Rust and the Python tests
    Test(test::Args),
    /// Run every check that CI runs
    Ci(ci::Args),
    /// Check the snapshots, or update them
    Snapshots(snapshots::Args),
    /// Check that the binary and the Python package install, and that each library crate works alone
    InstallCheck,
    /// Run the benchmarks and print one table
    Bench(bench::Args),
    /// Run medium-size random trials of the proofs
    Soak(soak::Args),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Test(args) => test::run(&args),
        Task::Ci(args) => ci::run(&args),
        Task::Snapshots(args) => snapshots::run(&args),
        Task::InstallCheck => install::run(),
        Task::Bench(args) => bench::run(&args),
        Task::Soak(args) => soak::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
