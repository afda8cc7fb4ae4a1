//! The shapes that a point takes in JSON: a number, an array, a record or a GeoJSON geometry.

use super::node::{Node, Value};
use super::record::{Field, flatten, geometry_type};
use crate::cell::Cell;
use crate::columns::{self, Columns};
use crate::number::{self, Kind};
use crate::plan::Gatherer;
use crate::tally::Tally;
use crate::{Fault, PointFile, Request, Warning, names, text};

const POSITION: [&str; 3] = ["longitude", "latitude", "altitude"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Array,
    Record,
    Position,
}

pub(super) struct Points<'a> {
    request: &'a Request,
    /// The names for the values of arrays.
    names: Option<Vec<String>>,
    /// What the first point settles for all.
    settled: Option<(Shape, Gatherer<'a>)>,
    /// Columns that are asked for, and that no record has had so far.
    awaited: Vec<usize>,
    /// Items that are `null`, before the first point.
    gaps: Tally,
    other_geometries: Tally,
    pub(super) warnings: Vec<Warning>,
}

impl<'a> Points<'a> {
    pub(super) fn new(request: &'a Request) -> Self {
        let (awaited, gaps, other_geometries, warnings) = Default::default();
        Self { request, names: None, settled: None, awaited, gaps, other_geometries, warnings }
    }

    pub(super) fn with_names(self, names: Option<Vec<String>>) -> Self {
        Self { names, ..self }
    }

    /// `cell` gives the value in a column and a row, and its line.
    pub(super) fn of_columns<'n>(
        names: Vec<String>,
        rows: usize,
        cell: impl Fn(usize, usize) -> (Cell<'n>, u64),
        request: &'a Request,
    ) -> Result<Self, Fault> {
        if rows == 0 {
            return Ok(Self::new(request));
        }
        let numeric =
            (0..names.len()).map(|c| names.len() == 1 || is_numeric(cell(c, 0).0)).collect();
        let mut points = Gatherer::new(Columns { names, numeric, ..Columns::default() }, request)?;
        points.expect_text(|column| cell(column, 0).0);
        for row in 0..rows {
            points.add(cell(0, row).1, |column| cell(column, row).0)?;
        }
        Ok(Self { settled: Some((Shape::Record, points)), ..Self::new(request) })
    }

    /// Adds one item of a list of points.
    pub(super) fn add(&mut self, item: &Node) -> Result<(), Fault> {
        self.add_with(item, &[])
    }

    /// `properties` are those of the feature that the item belongs to.
    fn add_with(&mut self, item: &Node, properties: &[Field]) -> Result<(), Fault> {
        match (&item.value, geometry_type(item)) {
            (Value::Null, _) => {
                self.add_gap(item.line);
                Ok(())
            }
            (Value::Array(items), _) => {
                // OpenCV wraps each point in a list of its own.
                let items =
                    if let [only] = &items[..] { only.items().unwrap_or(items) } else { items };
                self.add_point(Shape::Array, items, &[], item.line)
            }
            (Value::Object(_), Some(kind)) => self.add_geometry(kind, item, properties),
            (Value::Object(entries), None) => {
                let mut fields = Vec::with_capacity(entries.len());
                flatten("", entries, &mut fields);
                self.add_point(Shape::Record, &[], &fields, item.line)
            }
            _ => self.add_point(Shape::Array, std::slice::from_ref(item), &[], item.line),
        }
    }

    fn add_gap(&mut self, line: u64) {
        self.settled
            .as_mut()
            .map_or(&mut self.gaps, |(_, so_far)| &mut so_far.points.incomplete)
            .add(line);
    }

    fn add_geometry(
        &mut self,
        kind: &str,
        object: &Node,
        properties: &[Field],
    ) -> Result<(), Fault> {
        let lacks = |what| Fault::new(format!("this {kind} has no {what}")).at_line(object.line);
        let member = |key| object.get(key).ok_or_else(|| lacks(key));
        let list = |key| member(key)?.items().ok_or_else(|| lacks(key));
        match kind {
            "Point" => {
                self.add_point(Shape::Position, list("coordinates")?, properties, object.line)
            }
            "MultiPoint" => list("coordinates")?
                .iter()
                .try_for_each(|position| self.add_position(position, properties)),
            "Feature" => {
                let mut properties = Vec::new();
                flatten("", object.get("properties").map_or(&[], Node::entries), &mut properties);
                properties
                    .retain(|(name, _)| !POSITION.iter().any(|own| name.eq_ignore_ascii_case(own)));
                self.add_with(member("geometry")?, &properties)
            }
            "FeatureCollection" => list("features")?.iter().try_for_each(|item| self.add(item)),
            "GeometryCollection" => {
                list("geometries")?.iter().try_for_each(|item| self.add_with(item, properties))
            }
            _ => {
                self.other_geometries.add(object.line);
                Ok(())
            }
        }
    }

    pub(super) fn add_position(
        &mut self,
        position: &Node,
        properties: &[Field],
    ) -> Result<(), Fault> {
        let fault = || Fault::new("this MultiPoint has no positions").at_line(position.line);
        self.add_point(
            Shape::Position,
            position.items().ok_or_else(fault)?,
            properties,
            position.line,
        )
    }

    /// A point has `values` that go by their place, `fields` that go by their name, or both.
    fn add_point(
        &mut self,
        shape: Shape,
        values: &[Node],
        fields: &[Field],
        line: u64,
    ) -> Result<(), Fault> {
        if shape == Shape::Position && values.is_empty() {
            self.add_gap(line);
            return Ok(());
        }
        let is_first = self.settled.is_none();
        let (settled, points) = match &mut self.settled {
            Some(settled) => settled,
            None => {
                let columns = self.columns(shape, values, fields);
                self.settled.insert((shape, Gatherer::new(columns, self.request)?))
            }
        };
        let names = &mut points.plan.columns.names;
        self.awaited.retain(|&column| {
            let found = columns::called(
                &Vec::from_iter(fields.iter().map(|(name, _)| name.to_string())),
                &names[column],
            );
            found.first().inspect(|&&at| names[column] = fields[at].0.to_string()).is_none()
        });
        let is_alike = shape == *settled
            && match shape {
                Shape::Array => values.len() == names.len(),
                Shape::Position => points
                    .plan
                    .choice
                    .columns
                    .iter()
                    .all(|&c| c < values.len() || c >= POSITION.len()),
                // A record may lack a coordinate, but not have one that the first lacked.
                Shape::Record => fields.iter().enumerate().all(|(column, (name, _))| {
                    names.get(column).is_some_and(|own| own == name)
                        || names.iter().any(|own| own == name)
                        || !names::is_axis(name)
                }),
            };
        if !is_alike {
            let found = text::counted(
                if shape == Shape::Record { fields.len() } else { values.len() },
                "value",
            );
            let cause = format!("this point, with {found}, does not have the form of the first");
            return Err(Fault::new(cause).at_line(line));
        }
        let cell = |names: &[String], column: usize| match shape {
            Shape::Array => values[column].cell(),
            Shape::Position if column < POSITION.len() => {
                values.get(column).map_or(Cell::Missing, Node::cell)
            }
            _ => fields
                .iter()
                .find(|(name, _)| *name == names[column])
                .map_or(Cell::Missing, |field| field.1),
        };
        if is_first {
            let names = names.clone();
            points.expect_text(|column| cell(&names, column));
            points.points.incomplete = self.gaps;
        }
        let Gatherer { plan, points } = points;
        plan.add(|column| cell(&plan.columns.names, column), line, points)
    }

    fn columns(&mut self, shape: Shape, values: &[Node], fields: &[Field]) -> Columns {
        let width = values.len();
        let mut columns = match (shape, self.names.take()) {
            (Shape::Array, Some(names)) if names.len() == width => {
                let numeric = values.iter().map(|value| is_numeric(value.cell())).collect();
                return Columns { names, numeric, ..Columns::default() };
            }
            (Shape::Array, _) => return Columns::unnamed(width),
            (Shape::Position, _) => Columns::fixed(&POSITION, 0..2),
            (Shape::Record, _) => Columns::default(),
        };
        fields.iter().for_each(|(name, cell)| columns.push(name, is_numeric(*cell), ""));
        for name in self.request.other_names() {
            if columns::called(&columns.names, name).is_empty() {
                self.awaited.push(columns.names.len());
                columns.push(name, false, "");
            }
        }
        columns
    }

    pub(super) fn finish(mut self) -> Result<PointFile, Fault> {
        let why = ["skipped", "shape", "of a type other than Point or MultiPoint"];
        self.warnings.extend(self.other_geometries.warning("skipped-shapes", why));
        let Some((shape, mut points)) = self.settled else {
            let reasons: String =
                self.warnings.iter().map(|warning| format!("\n  {warning}")).collect();
            return Err(Fault::empty(format!("there are no points{reasons}")));
        };
        if let Some(&column) = self.awaited.first() {
            let columns = &mut points.plan.columns;
            let problem = format!("there is no column \"{}\"", columns.label(column));
            columns.names.truncate(column);
            return Err(columns.refusal(&problem));
        }
        points.plan.warnings.splice(..0, self.warnings);
        points.finish(if shape == Shape::Position { "GeoJSON" } else { "JSON" })
    }
}

fn is_numeric(cell: Cell) -> bool {
    match cell {
        Cell::Text(text) => number::kind(text) != Kind::Text,
        other => !matches!(other, Cell::Other(_)),
    }
}
