//! The diagram, as arrays.

use std::sync::Arc;

use numpy::{PyArray1, PyArray2};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use shiftmatch::partial::{EdgeShape, Location, Region};
use shiftmatch::{Diagram, Error, Options, Translation};
use shiftmatch_files::FilePair;

use crate::failure::{Failure, Outcome};
use crate::fields::{self, Fields, fill, indices, rows};
use crate::keywords::Keywords;
use crate::search::Shown;
use crate::source::{Source, read_pair};
use crate::worker;

/// A diagram, for the questions that its arrays cannot answer.
#[derive(Debug)]
#[pyclass(frozen, module = "shiftmatch._native")]
pub(crate) struct Subdivision(Arc<Diagram>);

#[pymethods]
impl Subdivision {
    /// The regions that hold the translation of the keyword `at`.
    fn locate(&self, py: Python, keywords: Keywords) -> PyResult<Vec<usize>> {
        let at: Option<Translation> = keywords.get("at")?;
        let diagram = Arc::clone(&self.0);
        worker::run(py, &keywords, move |_| {
            Ok(match diagram.locate(at.ok_or_else(|| Failure::value("give a translation"))?)? {
                Location::Region(region) => vec![region.index()],
                Location::Edge(edge) => edge.regions().map(Region::index).to_vec(),
                Location::Vertex(vertex) => vertex.regions().map(Region::index).collect(),
            })
        })
    }

    /// The corners of each region within the box of the keyword `window`.
    fn clipped<'py>(
        &self,
        py: Python<'py>,
        keywords: Keywords<'py>,
    ) -> Outcome<Vec<Bound<'py, PyArray2<f64>>>> {
        let window: Option<(Translation, Translation)> = keywords.get("window")?;
        let (min, max) = window.ok_or_else(|| Failure::value("give a window"))?;
        let diagram = Arc::clone(&self.0);
        let polygons: Vec<_> = worker::run(py, &keywords, move |control| {
            let regions = diagram.regions().take_while(|_| !control.cancel.is_cancelled());
            regions.map(|region| Ok(region.clipped(min, max)?)).collect()
        })?;
        Ok(polygons.into_iter().map(|corners| places(py, &self.0, corners)).collect())
    }

    /// Draws it as SVG.
    fn picture(&self, py: Python, sets: (Shown, Shown), caption: String) -> PyResult<String> {
        let (diagram, labels) = (Arc::clone(&self.0), sets.0.labels(&sets.1).caption(caption));
        worker::run(py, &Keywords::NONE, move |_| Ok(shiftmatch_plot::diagram(&diagram, &labels)?))
    }
}

/// Builds a diagram, and returns the attributes of its inputs and its own.
#[pyfunction]
pub(crate) fn diagram<'py>(
    py: Python<'py>,
    pattern: Source,
    scene: Source,
    keywords: Keywords<'py>,
) -> PyResult<(Fields<'py>, Fields<'py>)> {
    let options = keywords.set(Options::new(), "region_limit", Options::region_limit)?;
    let (inputs, diagram) = worker::run(py, &keywords, move |control| {
        let inputs = read_pair(pattern, scene)?;
        let (pattern, scene) = (inputs.pattern().points(), inputs.scene().points());
        match Diagram::build_with(pattern, scene, &control.over(options)) {
            // The usual advice, a cap, is not for diagrams.
            Err(Error::PatternTooLarge { pattern, scene }) => Err(Failure::value(format!(
                "the pattern has {pattern} points but the scene only {scene}: swap the two"
            ))),
            built => Ok((inputs, built?)),
        }
    })?;
    let arrays = arrays(py, &diagram, &inputs)?;
    Ok((fields::inputs(py, &inputs)?, fill!(arrays; _subdivision: Subdivision(diagram.into()))?))
}

fn places<'py>(
    py: Python<'py>,
    diagram: &Diagram,
    translations: impl IntoIterator<Item = Translation>,
) -> Bound<'py, PyArray2<f64>> {
    let mut values = Vec::new();
    translations.into_iter().for_each(|translation| values.extend_from_slice(&translation));
    rows(py, diagram.dimension(), values)
}

fn arrays<'py>(py: Python<'py>, diagram: &Diagram, inputs: &FilePair) -> PyResult<Fields<'py>> {
    let (regions, edges) = (|| diagram.regions(), || diagram.edges());
    let mut partners = Vec::new();
    for matching in regions().map(Region::matching) {
        partners.extend(matching.pairs().iter().map(|p| inputs.scene().index(p.scene) as i64));
    }
    let ends = edges().flat_map(|edge| edge.vertices());
    let (origins, directions): (Vec<_>, Vec<_>) = edges().map(|edge| ray(edge.shape())).unzip();
    fill!(PyDict::new(py);
        apexes: places(py, diagram, regions().map(Region::apex)),
        costs: PyArray1::from_iter(py, regions().map(Region::cost)),
        matchings: rows(py, inputs.pattern().points().len(), partners),
        bounded: PyArray1::from_iter(py, regions().map(Region::is_bounded)),
        local_minima: indices(py, diagram.local_minima().map(Region::index)),
        vertices: places(py, diagram, diagram.vertices().map(|vertex| vertex.position())),
        edge_regions: rows(py, 2, edges().flat_map(|e| e.regions()).map(|r| r.index() as i64)),
        edge_vertices: rows(py, 2, ends.map(|end| end.map_or(-1, |vertex| vertex.index() as i64))),
        edge_points: places(py, diagram, origins),
        edge_directions: places(py, diagram, directions),
        stats: fields::stats(py, diagram.stats())?,
    )
}

/// A point of an edge, and the way along it from there.
fn ray(shape: EdgeShape) -> (Translation, Translation) {
    match shape {
        EdgeShape::Point { at } => (at, 0.0.into()),
        EdgeShape::Segment { from, to } => (from, [to[0] - from[0], to[1] - from[1]].into()),
        EdgeShape::Ray { from, direction } | EdgeShape::Line { through: from, direction } => {
            (from, direction)
        }
        _ => ([f64::NAN; 2].into(), [f64::NAN; 2].into()),
    }
}
