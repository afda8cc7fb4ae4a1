//! Results as dictionaries, whose keys are the attributes of the package's classes.

use numpy::ndarray::Array2;
use numpy::{Element, IntoPyArray, PyArray1, PyArray2};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use serde_json::Value;
use shiftmatch::{
    Alignment, Fit, Interval, Pair, Problem, Registration, Stage, Stats, Transform, Uncertainty,
};
use shiftmatch_files::{FilePair, PointFile, Warning};

use crate::source::File;
use crate::worker::Report;

pub(crate) type Fields<'py> = Bound<'py, PyDict>;

/// Adds entries to a dictionary, and returns `Ok` of it.
macro_rules! fill {
    ($fields:expr; $($name:ident: $value:expr),* $(,)?) => {{
        let fields = $fields;
        $(fields.set_item(pyo3::intern!(fields.py(), stringify!($name)), $value)?;)*
        PyResult::Ok(fields)
    }};
}
pub(crate) use fill;

/// An array of `values`, which are whole rows of this `width`.
pub(crate) fn rows<T: Element>(
    py: Python<'_>,
    width: usize,
    values: impl IntoIterator<Item = T>,
) -> Bound<'_, PyArray2<T>> {
    let values = Vec::from_iter(values);
    let array = Array2::from_shape_vec((values.len() / width, width), values);
    array.expect("the rows are whole").into_pyarray(py)
}

pub(crate) fn indices(
    py: Python<'_>,
    values: impl Iterator<Item = usize>,
) -> Bound<'_, PyArray1<i64>> {
    PyArray1::from_iter(py, values.map(|index| index as i64))
}

pub(crate) fn notices(warnings: &[Warning]) -> Vec<(&'static str, String)> {
    warnings.iter().map(|warning| (warning.code(), warning.to_string())).collect()
}

pub(crate) fn points<'py>(py: Python<'py>, file: &PointFile) -> PyResult<Fields<'py>> {
    let points = file.points();
    fill!(PyDict::new(py);
        name: file.name(),
        format: file.format(),
        coordinates: rows(py, points.dimension(), points.coordinates().iter().copied()),
        columns: PyTuple::new(py, file.columns())?,
        unit: file.unit(),
        indices: indices(py, (0..points.len()).map(|position| file.index(position))),
        lines: indices(py, file.lines().iter().map(|&line| line as usize)),
        brightness: file.brightness().map(|values| PyArray1::from_slice(py, values)),
        warnings: notices(file.warnings()),
        _units: file.stated_units(),
    )
}

pub(crate) fn doubts(warnings: &[shiftmatch::Warning]) -> Vec<(&'static str, String)> {
    warnings.iter().map(|warning| (warning.code(), warning.to_string())).collect()
}

/// The origin of the tangent plane that the points are on, if any.
pub(crate) fn centre(file: &PointFile) -> Option<(f64, f64)> {
    file.plane().map(|plane| plane.centre().into())
}

/// What any result has of the two sets.
pub(crate) fn inputs<'py>(py: Python<'py>, pair: &FilePair) -> PyResult<Fields<'py>> {
    let (pattern, scene) = (pair.pattern(), pair.scene());
    fill!(PyDict::new(py);
        pattern: File(pattern.clone()),
        scene: File(scene.clone()),
        warnings: notices(pair.warnings()),
        _planes: (centre(pattern), centre(scene)),
    )
}

pub(crate) fn transform<'py>(py: Python<'py>, transform: &Transform) -> PyResult<Fields<'py>> {
    let by_rows = transform.matrix().transpose();
    fill!(PyDict::new(py);
        translation: PyArray1::from_slice(py, &transform.translation()),
        rotation: transform.rotation(),
        scale: transform.scale(),
        mirrored: transform.is_mirrored(),
        matrix: rows(py, by_rows.nrows(), by_rows.iter().copied()),
    )
}

pub(crate) fn fit<'py>(py: Python<'py>, fit: &Fit, inputs: &FilePair) -> PyResult<Fields<'py>> {
    let ends = |pair: &Pair| {
        [inputs.pattern().index(pair.pattern), inputs.scene().index(pair.scene)].map(|i| i as i64)
    };
    let table = |pairs: &[Pair]| rows(py, 2, pairs.iter().flat_map(ends));
    fill!(transform(py, &fit.transform())?;
        cost: fit.cost(),
        rms: fit.rms(),
        matched: fit.matched(),
        pairs: table(fit.pairs()),
        reverse_pairs: fit.reverse_pairs().map(table),
    )
}

pub(crate) fn alignment<'py>(
    py: Python<'py>,
    alignment: &Alignment,
    inputs: &FilePair,
) -> PyResult<Fields<'py>> {
    let other = |other| fit(py, other, inputs);
    fill!(fit(py, alignment.fit(), inputs)?;
        metric: alignment.metric().name(),
        method: alignment.method().name(),
        status: alignment.status().to_string(),
        lower_bound: alignment.lower_bound(),
        verdict: alignment.verdict().map(|verdict| verdict.to_string()),
        rival: alignment.rival().map(other).transpose()?,
        alternatives: alignment.alternatives().iter().map(other).collect::<PyResult<Vec<_>>>()?,
        suggested_cap: alignment.suggested_cap(),
        advice: alignment.advice(),
        warnings: doubts(alignment.warnings()),
        stats: stats(py, alignment.stats())?,
    )
}

pub(crate) fn registration<'py>(
    py: Python<'py>,
    registration: &Registration,
    inputs: &FilePair,
) -> PyResult<Fields<'py>> {
    let second = registration.second_alignment().map(|second| transform(py, &second));
    fill!(alignment(py, registration.alignment(), inputs)?;
        cap: registration.problem().cap(),
        problem: problem(py, registration.problem())?,
        uncertainty: uncertainty(py, registration.uncertainty())?,
        tried: PyTuple::new(py, registration.tried().iter().copied().map(stage))?,
        second_alignment: second.transpose()?,
    )
}

/// As keywords of `align`.
pub(crate) fn problem<'py>(py: Python<'py>, problem: &Problem) -> PyResult<Fields<'py>> {
    let range = |range: Interval| (range.min(), range.max());
    fill!(PyDict::new(py);
        metric: problem.metric().name(),
        cap: problem.cap(),
        rotation: range(problem.rotation()),
        scale: range(problem.scale()),
        mirror: problem.mirror(),
        window: problem.window().map(|(min, max)| (min.to_vec(), max.to_vec())),
    )
}

pub(crate) fn uncertainty(
    py: Python<'_>,
    errors: Option<Uncertainty>,
) -> PyResult<Option<Fields<'_>>> {
    let Some(errors) = errors else { return Ok(None) };
    fill!(PyDict::new(py);
        position: errors.position(),
        farthest: errors.farthest(),
        rotation: errors.rotation(),
        scale: errors.scale(),
    )
    .map(Some)
}

pub(crate) fn progress<'py>(py: Python<'py>, report: &Report) -> PyResult<Fields<'py>> {
    fill!(PyDict::new(py);
        stage: report.stage.and_then(stage),
        steps: report.progress.steps(),
        fraction: report.progress.fraction(),
        cost: report.progress.cost(),
        lower_bound: report.progress.lower_bound(),
    )
}

/// With the names that the counters have in JSON.
pub(crate) fn stats<'py>(py: Python<'py>, stats: &Stats) -> PyResult<Fields<'py>> {
    let fields = fill!(PyDict::new(py); seconds: stats.seconds())?;
    for (counter, count) in stats.counts() {
        fields.set_item(name(serde_json::to_value(counter)), count)?;
    }
    Ok(fields)
}

fn stage(stage: Stage) -> Option<String> {
    name(serde_json::to_value(stage))
}

fn name(json: serde_json::Result<Value>) -> Option<String> {
    if let Ok(Value::String(name)) = json { Some(name) } else { None }
}
