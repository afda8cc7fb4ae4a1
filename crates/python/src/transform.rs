//! The arithmetic of the class `Transform`.

use numpy::{PyArray2, PyReadonlyArray2};
use pyo3::prelude::*;
use shiftmatch::{PointsError, Transform, Translation};
use shiftmatch_files::TangentPlane;

use crate::failure::Outcome;
use crate::fields::{self, Fields};

/// The attributes that define a transform.
#[derive(FromPyObject)]
pub(crate) struct Parts {
    translation: Vec<f64>,
    rotation: f64,
    scale: f64,
    mirrored: bool,
}

impl Parts {
    pub(crate) fn checked(&self) -> Result<Transform, PointsError> {
        let translation = Translation::try_from(&self.translation[..])?;
        Transform::new(translation, self.rotation, self.scale, self.mirrored)
    }
}

/// The attributes of the transform with these parts.
#[pyfunction]
pub(crate) fn transform(
    py: Python<'_>,
    translation: Vec<f64>,
    rotation: f64,
    scale: f64,
    mirrored: bool,
) -> Outcome<Fields<'_>> {
    let parts = Parts { translation, rotation, scale, mirrored };
    Ok(fields::transform(py, &parts.checked()?)?)
}

/// Those of its inverse.
#[pyfunction]
pub(crate) fn inverse(py: Python<'_>, transform: Parts) -> Outcome<Fields<'_>> {
    Ok(fields::transform(py, &transform.checked()?.inverse())?)
}

/// Those of one transform followed by another.
#[pyfunction]
pub(crate) fn compose(py: Python<'_>, first: Parts, second: Parts) -> Outcome<Fields<'_>> {
    Ok(fields::transform(py, &first.checked()?.then(&second.checked()?)?)?)
}

/// The angles of points on the tangent plane at `centre`.
#[pyfunction]
pub(crate) fn to_sky<'py>(
    points: PyReadonlyArray2<'py, f64>,
    centre: [f64; 2],
) -> PyResult<Bound<'py, PyArray2<f64>>> {
    let (plane, (pairs, _)) = (TangentPlane::at(centre), points.as_slice()?.as_chunks());
    Ok(fields::rows(points.py(), 2, pairs.iter().flat_map(|&point| plane.to_sky(point))))
}
