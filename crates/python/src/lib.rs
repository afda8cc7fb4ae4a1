//! The native module of the Python package `shiftmatch`, and no API of its own.
//!
//! The package, in `python/shiftmatch`, turns what a user passes into columns and plain options,
//! and the dictionaries that come back into results. `_native.pyi` there lists what this exports.

mod diagram;
mod failure;
mod fields;
mod keywords;
mod search;
mod source;
mod track;
mod transform;
mod worker;

use std::ffi::OsString;
use std::process::ExitCode;

use pyo3::prelude::*;

/// Runs the command line, and returns its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    let code = py.detach(|| shiftmatch_cli::run_with(arguments));
    (0..=u8::MAX).find(|&status| ExitCode::from(status) == code).unwrap_or(1)
}

// The idle pools are safe across a fork only while one thread at a time runs Python.
#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use super::{
        command,
        diagram::{Subdivision, diagram},
        search::{align, distance, picture, register},
        source::{File, read},
        track::track,
        transform::{compose, inverse, to_sky, transform},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
