//! Where points come from: a path, columns in memory, or an earlier reading.

use std::path::PathBuf;

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyList;
use shiftmatch::PointSet;
use shiftmatch_files::{
    Decimal, FilePair, PointFile, ReadError, Request, Selection, Sky, Spelling, Table, TangentPlane,
};

use crate::failure::{Failure, Outcome};
use crate::fields::{self, Fields};
use crate::keywords::Keywords;
use crate::worker;

/// Points that have been read. They keep their index between searches.
#[derive(Debug)]
#[pyclass(frozen, module = "shiftmatch._native")]
pub(crate) struct File(pub(crate) PointFile);

#[pymethods]
impl File {
    /// The attributes of `Points`.
    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Fields<'py>> {
        fields::points(py, &self.0)
    }

    /// Angles on the tangent plane at `centre`, or else at their own. Other points as they are.
    fn projected(&self, py: Python, centre: Option<[f64; 2]>) -> Outcome<Self> {
        let file = self.0.clone();
        Ok(Self(py.detach(|| match centre {
            Some(centre) => file.project_on(TangentPlane::at(centre)),
            None => file.project(),
        })?))
    }
}

pub(crate) enum Source {
    Path(PathBuf, Request),
    Table(String, Table, Request),
    Read(Box<PointFile>),
}

/// From a [`File`], or from `(name, path or columns, keywords)`.
impl<'py> FromPyObject<'_, 'py> for Source {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(file) = object.cast::<File>() {
            return Ok(Self::Read(Box::new(file.get().0.clone())));
        }
        let (name, content, keywords): (String, Bound<PyAny>, Keywords) = object.extract()?;
        let request = request(&name, &keywords)?;
        if let Ok(array) = content.cast::<PyArray2<f64>>() {
            return Ok(Self::of_array(name, array, request)?);
        }
        Ok(match content.cast::<PyList>() {
            Ok(columns) => Self::Table(name, table(columns)?, request),
            Err(_) => Self::Path(content.extract()?, request),
        })
    }
}

impl Source {
    /// For up to three columns in C order. The reader sees them only if it has something to say.
    fn of_array(name: String, array: &Bound<PyArray2<f64>>, request: Request) -> Outcome<Self> {
        let (width, values) = (array.shape()[1], || array.to_vec().map_err(PyErr::from));
        if let Ok(points) = PointSet::from_coordinates(width, values()?) {
            return Ok(Self::Read(Box::new(PointFile::of_points(name, points, &request))));
        }
        let (axes, values) = (&["x", "y", "z"][..width], values()?);
        let table = axes.iter().enumerate().fold(Table::new(), |table, (axis, name)| {
            table.numbers(name, values.iter().skip(axis).step_by(width).copied().collect())
        });
        Ok(Self::Table(name, table, request.columns(Selection::new(axes)?)))
    }

    pub(crate) fn read(self) -> Result<PointFile, ReadError> {
        match self {
            Self::Path(path, request) => shiftmatch_files::read(&path, &request),
            Self::Table(name, table, request) => {
                shiftmatch_files::read_table(&name, &table, &request)
            }
            Self::Read(file) => Ok(*file),
        }
    }
}

/// Reads both, and brings them into one space.
pub(crate) fn read_pair(pattern: Source, scene: Source) -> Result<FilePair, ReadError> {
    let (pattern, scene) = match (&pattern, &scene) {
        (Source::Path(..), Source::Path(..)) => rayon::join(|| pattern.read(), || scene.read()),
        _ => (pattern.read(), scene.read()),
    };
    FilePair::new(pattern?, scene?)
}

/// Reads one source.
#[pyfunction]
pub(crate) fn read(py: Python, source: Source, keywords: Keywords) -> PyResult<File> {
    worker::run(py, &keywords, |_| Ok(File(source.read()?)))
}

/// From a list of `(name, unit, values)`.
fn table(columns: &Bound<PyList>) -> PyResult<Table> {
    columns.iter().try_fold(Table::new(), |table, column| {
        let (name, unit, values): (String, String, Bound<PyAny>) = column.extract()?;
        let table = if let Ok(numbers) = values.cast::<PyArray1<f64>>() {
            table.numbers(&name, numbers.to_vec()?)
        } else if let Ok(integers) = values.cast::<PyArray1<i64>>() {
            table.integers(&name, integers.to_vec()?)
        } else {
            table.texts(&name, values.extract()?)
        };
        Ok(table.unit(&unit))
    })
}

fn request(name: &str, keywords: &Keywords) -> Outcome<Request> {
    let role = ["pattern", "scene"].into_iter().find(|&role| role == name).unwrap_or("");
    let mut request = Request::new().spelling(Spelling::Keywords).role(role);
    // What a registration asks of any file.
    if keywords.get("registers")? == Some(true) {
        request = request.sky(Sky::IfNamed).find_brightness();
    }
    if keywords.get("finds_brightness")? == Some(true) {
        request = request.find_brightness();
    }
    if let Some(columns) = keywords.get::<Vec<String>>("columns")? {
        let refuse = |error| Failure::value(format!("in the columns of the {name}, {error}"));
        request = request.columns(Selection::new(columns).map_err(refuse)?);
    }
    for condition in keywords.get::<Vec<String>>("where")?.unwrap_or_default() {
        let refuse = |error| Failure::value(format!("where={condition:?}: {error}"));
        request = request.filter(condition.parse().map_err(refuse)?);
    }
    request = match keywords.get::<String>("decimal")?.as_deref() {
        Some("point") => request.decimal(Decimal::Point),
        Some("comma") => request.decimal(Decimal::Comma),
        Some(other) => {
            return Err(Failure::value(format!(
                "decimal must be 'point' or 'comma', not {other:?}"
            )));
        }
        None => request,
    };
    request = keywords.set(request, "brightest", Request::brightest)?;
    request = keywords.set(request, "brightness", |all, name: String| all.brightness(&name))?;
    request = keywords.set(request, "table", |all, name: String| all.table(&name))?;
    request = keywords.set(request, "by", |all, name: String| all.group_by(&name))?;
    let sky = |is_sky| if is_sky { Sky::Yes } else { Sky::No };
    Ok(keywords.set(request, "sky", |all, is_sky| all.sky(sky(is_sky)))?)
}
