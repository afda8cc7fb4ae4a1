//! The errors of the libraries, as Python's exceptions.

use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyTimeoutError, PyValueError};
use shiftmatch::{Error, PointsError};
use shiftmatch_files::ReadError;

pub(crate) type Outcome<T> = Result<T, Failure>;

/// An exception. Any thread can make one, since it meets Python only when it is raised.
#[derive(Debug)]
pub(crate) struct Failure(PyErr);

impl Failure {
    pub(crate) fn value(message: impl ToString) -> Self {
        Self(PyValueError::new_err(message.to_string()))
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Stopped => Self(PyTimeoutError::new_err(error.to_string())),
            Error::PatternTooLarge { .. } => Self::value(format!("{error} (cap=)")),
            Error::TooManyRegions { .. } => Self::value(format!("{error} (region_limit=)")),
            _ => Self::value(error),
        }
    }
}

impl From<PointsError> for Failure {
    fn from(error: PointsError) -> Self {
        Self::value(error)
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        match error.io_kind() {
            Some(kind) => Self(io::Error::new(kind, error.to_string()).into()),
            None => Self::value(error),
        }
    }
}
