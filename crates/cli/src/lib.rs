//! The `shiftmatch` command: align two point files under translation.
//!
//! This crate has no public API. The library is the `shiftmatch` crate.

mod align;
mod command;
mod control;
mod cost;
mod diagram;
mod distance;
mod failure;
mod inputs;
mod inspect;
mod notice;
mod output;
mod plot;
mod read;
mod report;
mod text;
mod values;

use std::path::Path;
use std::process::ExitCode;

use shiftmatch::PointSet;

/// Runs the command with the arguments of this process.
#[doc(hidden)]
pub fn run() -> ExitCode {
    match command::run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

/// Reads a point file as the command does when it is given no options.
///
/// # Errors
/// The file cannot be read, or does not say which of its numbers are points.
#[doc(hidden)]
pub fn read_points(path: &Path) -> Result<PointSet, impl std::error::Error + use<>> {
    read::read(path, &read::Request::default()).map(|file| file.points)
}
