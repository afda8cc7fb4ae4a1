//! The subcommands, and the choice between them.

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::align::{self, AlignArgs};
use crate::diagram::{self, DiagramArgs};
use crate::distance::{self, DistanceArgs};
use crate::failure::Failure;
use crate::inspect::{self, InspectArgs};
use crate::output;
use crate::register::{self, RegisterArgs};
use crate::track::{self, TrackArgs};

const EXAMPLES: &str = "\
Examples:
  shiftmatch register pattern.csv scene.csv
  shiftmatch track frames/*.csv --plot drift.svg
  shiftmatch align pattern.csv scene.csv
  shiftmatch align pattern.csv scene.csv --cap 3 --plot fit.svg
  shiftmatch distance pattern.csv scene.csv --at -12.5,40
  shiftmatch inspect catalogue.cat

Exit status: 0 for a result, 1 for bad input or a limit exceeded, 2 for bad usage,
3 for a registration that is not clear.";

/// Finds the translation that best aligns a point pattern with a scene, and proves that none is
/// better.
#[derive(Debug, Parser)]
#[command(name = "shiftmatch", bin_name = "shiftmatch", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Find the rotation, scale, translation and cap that the points demand
    Register(Box<RegisterArgs>),
    /// Register each frame of a series, to measure and remove its drift
    Track(Box<TrackArgs>),
    /// Find the best translation: pattern + translation ≈ scene
    Align(Box<AlignArgs>),
    /// Give the cost and the pairs at one translation
    Distance(DistanceArgs),
    /// Divide the plane of translations into regions with one optimal matching each
    Diagram(DiagramArgs),
    /// Show how a file is read
    Inspect(InspectArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(shiftmatch completions bash)")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

pub(crate) fn run(arguments: Vec<std::ffi::OsString>) -> Result<(), Failure> {
    match Cli::try_parse_from(arguments).map_err(Failure::Arguments)?.command {
        Command::Register(args) => register::run(&args),
        Command::Track(args) => track::run(&args),
        Command::Align(args) => align::run(&args),
        Command::Distance(args) => distance::run(&args),
        Command::Diagram(args) => diagram::run(&args),
        Command::Inspect(args) => inspect::run(&args),
        Command::Completions { shell } => {
            // The generator panics if its writer fails, so it gets one that cannot.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "shiftmatch", &mut script);
            output::print(|out| out.write_all(&script))
        }
    }
}

#[test]
fn the_definitions_are_consistent() {
    Cli::command().debug_assert();
}
