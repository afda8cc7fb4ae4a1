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
    match command::run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
