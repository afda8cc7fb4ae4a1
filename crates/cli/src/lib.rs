//! The `shiftmatch` command: align two point files under translation, rotation and scale.
//!
//! This crate has no public API. The library is the `shiftmatch` crate.

mod advice;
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
mod ranges;
mod register;
mod report;
mod track;
mod values;

use std::process::ExitCode;

use shiftmatch_files::text;

/// Runs the command with the arguments of this process.
#[doc(hidden)]
pub fn run() -> ExitCode {
    run_with(std::env::args_os().collect())
}

/// Runs the command with these arguments, of which the first is its name. A process can do so once.
#[doc(hidden)]
pub fn run_with(arguments: Vec<std::ffi::OsString>) -> ExitCode {
    match command::run(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
