//! Keyword arguments as Rust values. An error names the keyword and what it takes.

use std::str::FromStr;
use std::time::Duration;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict};
use shiftmatch::{Interval, Method, Metric, Transform, Translation};

use crate::transform::Parts;

/// The keywords that were given, with values other than `None`.
pub(crate) struct Keywords<'py>(Vec<(String, Bound<'py, PyAny>)>);

impl<'py> FromPyObject<'_, 'py> for Keywords<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let given = object.cast::<PyDict>()?.iter().filter(|(_, value)| !value.is_none());
        given.map(|(name, value)| Ok((name.extract()?, value))).collect::<PyResult<_>>().map(Self)
    }
}

impl<'py> Keywords<'py> {
    pub(crate) const NONE: Self = Self(Vec::new());

    pub(crate) fn object(&self, name: &str) -> Option<&Bound<'py, PyAny>> {
        self.0.iter().find(|(given, _)| given == name).map(|(_, value)| value)
    }

    pub(crate) fn get<T: Value>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(value) = self.object(name) else { return Ok(None) };
        let message =
            || Ok::<_, PyErr>(format!("{name} must be {}, not {}", T::FORM, value.repr()?));
        match T::of(value) {
            Ok(value) => Ok(Some(value)),
            Err(Misfit::Type) => Err(PyTypeError::new_err(message()?)),
            Err(Misfit::Value) => Err(PyValueError::new_err(message()?)),
        }
    }

    /// Calls a method of `builder` with the value of the keyword, if that was given.
    pub(crate) fn set<B, T: Value>(
        &self,
        builder: B,
        name: &str,
        method: impl FnMut(B, T) -> B,
    ) -> PyResult<B> {
        Ok(self.get(name)?.into_iter().fold(builder, method))
    }
}

pub(crate) enum Misfit {
    Type,
    Value,
}

/// What a keyword can stand for.
pub(crate) trait Value: Sized {
    /// It completes "cap must be".
    const FORM: &str;

    fn of(value: &Bound<PyAny>) -> Result<Self, Misfit>;
}

fn plain<'py, T: FromPyObjectOwned<'py>>(value: &Bound<'py, PyAny>) -> Result<T, Misfit> {
    value.extract().map_err(|_| Misfit::Type)
}

/// To Python `True` is 1, and `rotation=True` would be one degree.
fn number<'py, T: FromPyObjectOwned<'py>>(value: &Bound<'py, PyAny>) -> Result<T, Misfit> {
    if value.is_instance_of::<PyBool>() { Err(Misfit::Type) } else { plain(value) }
}

fn named<T: FromStr>(value: &Bound<PyAny>) -> Result<T, Misfit> {
    plain::<String>(value)?.parse().map_err(|_| Misfit::Value)
}

fn pair<T: Value>(value: &Bound<PyAny>) -> Result<(T, T), Misfit> {
    match &plain::<Vec<Bound<PyAny>>>(value)?[..] {
        [first, second] => Ok((T::of(first)?, T::of(second)?)),
        _ => Err(Misfit::Value),
    }
}

fn is_sequence(value: &Bound<PyAny>) -> bool {
    value.len().is_ok()
}

macro_rules! values {
    ($($type:ty, $form:literal, |$value:ident| $body:expr;)*) => {$(
        impl Value for $type {
            const FORM: &str = $form;

            fn of($value: &Bound<PyAny>) -> Result<Self, Misfit> {
                $body
            }
        }
    )*};
}

/// An [`Interval`] of degrees, which can also be `"any"`.
pub(crate) struct Rotation(pub(crate) Interval);

values! {
    bool, "True or False", |value| plain(value);
    f64, "a number", |value| number(value);
    String, "a string", |value| plain(value);
    Vec<String>, "a string or a list of strings",
        |value| plain(value).map(|one| vec![one]).or_else(|_| plain(value));
    usize, "a whole number, 1 or more",
        |value| number::<i64>(value)?.try_into().ok().filter(|&count| count > 0).ok_or(Misfit::Value);
    Duration, "a number of seconds, 0 or more", |value| match f64::of(value)? {
        seconds @ 0.0.. => Ok(Self::try_from_secs_f64(seconds).unwrap_or(Self::MAX)),
        _ => Err(Misfit::Value),
    };
    Metric, "'partial', 'hausdorff', 'hausdorff-sum' or 'hausdorff-max'", |value| named(value);
    Method, "'global', 'exhaustive', 'slab' or 'icp'", |value| named(value);
    Translation, "1, 2 or 3 numbers", |value| match is_sequence(value) {
        true => plain::<Vec<f64>>(value)?[..].try_into().map_err(|_| Misfit::Value),
        false => f64::of(value).map(Self::from),
    };
    (Translation, Translation), "the lowest and the highest corner, such as ((-5, 0), (5, 20))",
        |value| pair(value);
    Interval, "a number or a pair (min, max)", |value| match is_sequence(value) {
        true => pair(value).map(|(min, max)| (min..=max).into()),
        false => f64::of(value).map(Self::from),
    };
    Rotation, "a number of degrees, a pair (min, max) or 'any'",
        |value| match plain::<String>(value).as_deref() {
            Ok("any") => Ok(Self(Interval::ANY_ROTATION)),
            Ok(_) => Err(Misfit::Value),
            Err(_) => Interval::of(value).map(Self),
        };
    Transform, "a Transform, a result or a translation", |value| match plain::<Parts>(value) {
        Ok(parts) => parts.checked().map_err(|_| Misfit::Value),
        Err(_) => Translation::of(value).map(Self::from),
    };
}
