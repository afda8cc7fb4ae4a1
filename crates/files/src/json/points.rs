//! The shapes that points take in JSON: numbers, arrays, records, columns and GeoJSON geometries.

use super::node::{Node, Value};
use crate::Warning;
use crate::collect::{Collector, Tally, Units};
use crate::columns::Columns;
use crate::number::{self, Kind, Notation, Quantity};
use crate::text;
use crate::{Fault, PointFile, Request, names};

const OTHER_GEOMETRIES: [&str; 4] = ["LineString", "MultiLineString", "Polygon", "MultiPolygon"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Array,
    Record,
    Position,
}

/// What the first point settles for all.
struct Plan {
    shape: Shape,
    columns: Columns,
    chosen: Vec<usize>,
    units: Units,
    warning: Option<Warning>,
}

/// A value of a point, and its name, which is empty in an array.
type Field<'a> = (String, &'a Node);

pub(super) struct Points<'a> {
    request: &'a Request,
    notation: Notation,
    plan: Option<Plan>,
    collector: Collector,
    other_geometries: Tally,
}

impl<'a> Points<'a> {
    pub(super) fn new(request: &'a Request) -> Self {
        let notation =
            request.decimal.map_or(Notation::PLAIN, |decimal| Notation { decimal, grouped: false });
        let (collector, other_geometries) = Default::default();
        Self { request, notation, plan: None, collector, other_geometries }
    }

    /// Adds what the outermost value holds besides the list that was streamed.
    pub(super) fn add_document(&mut self, document: &Node) -> Result<(), Fault> {
        let Value::Object(entries) = &document.value else { return Ok(()) };
        let is_streamed = |node: &Node| matches!(node.value, Value::Streamed);
        if entries.iter().any(|(_, node)| is_streamed(node)) {
            return Ok(());
        }
        if let Some(inner) = document.get("points") {
            return self.add_document(inner);
        }
        let lists = entries.iter().filter_map(|(key, node)| Some((key, node.items()?)));
        let lists: Vec<_> = lists.collect();
        let is_nested = |node: &Node| matches!(node.value, Value::Array(_) | Value::Object(_));
        match lists[..] {
            _ if geometry_type(document).is_some() => self.add(document),
            [] => match &entries[..] {
                [(_, inner)] if matches!(inner.value, Value::Object(_)) => self.add_document(inner),
                _ => self.add(document),
            },
            [(_, items)] => items.iter().try_for_each(|item| self.add(item)),
            [(_, first), ..]
                if lists.iter().all(|(_, list)| list.len() == first.len())
                    && !lists.iter().any(|(_, list)| list.first().is_some_and(is_nested)) =>
            {
                (0..first.len()).try_for_each(|row| {
                    let fields = lists.iter().map(|&(key, list)| (key.clone(), &list[row]));
                    self.add_point(Shape::Record, &fields.collect::<Vec<_>>(), first[row].line)
                })
            }
            _ => Err(Fault::new(
                "the object has several lists that are not columns of one length: put the points \
                 under the key \"points\", or save their list alone",
            )),
        }
    }

    /// Adds one item of a list of points.
    pub(super) fn add(&mut self, item: &Node) -> Result<(), Fault> {
        match (&item.value, geometry_type(item)) {
            (Value::Null, _) => self.collector.push(&[f64::NAN], item.line),
            (Value::Array(items), _) => self.add_point(Shape::Array, &unnamed(items), item.line),
            (Value::Object(_), Some(kind)) => self.add_geometry(kind, item),
            (Value::Object(entries), None) => {
                let mut fields = Vec::new();
                flatten("", entries, &mut fields);
                self.add_point(Shape::Record, &fields, item.line)
            }
            _ => self.add_point(Shape::Array, &[(String::new(), item)], item.line),
        }
    }

    fn add_geometry(&mut self, kind: &str, object: &Node) -> Result<(), Fault> {
        let lacks = |what| Fault::new(format!("this {kind} has no {what}")).at_line(object.line);
        let list = |key| object.get(key).and_then(Node::items).ok_or_else(|| lacks(key));
        let mut add_position = |position: &[Node], line| match position {
            [] => self.collector.push(&[f64::NAN], line),
            _ => self.add_point(Shape::Position, &unnamed(position), line),
        };
        match kind {
            "Point" => add_position(list("coordinates")?, object.line),
            "MultiPoint" => list("coordinates")?.iter().try_for_each(|position| {
                add_position(position.items().ok_or_else(|| lacks("positions"))?, position.line)
            }),
            "Feature" => self.add(object.get("geometry").ok_or_else(|| lacks("geometry"))?),
            "FeatureCollection" => list("features")?.iter().try_for_each(|item| self.add(item)),
            "GeometryCollection" => list("geometries")?.iter().try_for_each(|item| self.add(item)),
            _ => {
                self.other_geometries.add(object.line);
                Ok(())
            }
        }
    }

    fn add_point(&mut self, shape: Shape, fields: &[Field], line: u64) -> Result<(), Fault> {
        let plan = match &mut self.plan {
            Some(plan) => plan,
            None => self.plan.insert(Plan::new(shape, fields, self.request, self.notation)?),
        };
        let names = &plan.columns.names;
        let is_alike = shape == plan.shape
            && match shape {
                Shape::Array => fields.len() == names.len(),
                Shape::Position => plan.chosen.iter().all(|&column| column < fields.len()),
                // A record may lack a coordinate, but not have one that the first lacked.
                Shape::Record => fields.iter().enumerate().all(|(column, (name, _))| {
                    names.get(column) == Some(name) || !names::is_axis(name) || names.contains(name)
                }),
            };
        if !is_alike {
            let found = text::counted(fields.len(), "value");
            let cause = format!("this point, with {found}, does not have the form of the first");
            return Err(Fault::new(cause).at_line(line));
        }
        let mut point = [f64::NAN; 3];
        for (value, &column) in point.iter_mut().zip(&plan.chosen) {
            let field = match shape {
                Shape::Record => fields.iter().find(|(name, _)| *name == names[column]),
                _ => fields.get(column),
            };
            if let Some((_, node)) = field {
                *value = quantity(node, self.notation)
                    .and_then(|quantity| plan.units.admit(quantity))
                    .map_err(|fault| {
                        fault.at_line(node.line).in_column(plan.columns.label(column))
                    })?;
            }
        }
        self.collector.push(&point[..plan.chosen.len()], line)
    }

    pub(super) fn finish(self) -> Result<PointFile, Fault> {
        let why = ["skipped", "shape", "of a type other than Point or MultiPoint"];
        let mut warnings = Vec::from_iter(self.other_geometries.warning("skipped-shapes", why));
        let Some(plan) = self.plan else {
            return self.collector.finish("JSON", Vec::new(), None, warnings);
        };
        warnings.extend(plan.warning);
        let format = if plan.shape == Shape::Position { "GeoJSON" } else { "JSON" };
        let unit = plan.units.stated.or(plan.units.suffix);
        self.collector.finish(format, plan.columns.labels(&plan.chosen), unit, warnings)
    }
}

impl Plan {
    fn new(
        shape: Shape,
        fields: &[Field],
        request: &Request,
        notation: Notation,
    ) -> Result<Self, Fault> {
        let is_numeric = |(_, node): &Field| match &node.value {
            Value::Text(text) => {
                shape == Shape::Array || number::kind(text.as_bytes()) != Kind::Text
            }
            value => shape == Shape::Array || matches!(value, Value::Null | Value::Number(_)),
        };
        let columns = match shape {
            Shape::Position => Columns {
                names: ["longitude", "latitude", "altitude"].map(str::to_owned).into(),
                ..Columns::unnamed(3)
            },
            _ => Columns {
                names: fields.iter().map(|(name, _)| name.clone()).collect(),
                numeric: fields.iter().map(is_numeric).collect(),
            },
        };
        let choice = columns.choose(request, false)?;
        let firsts = choice.columns.iter().filter_map(|&column| fields.get(column));
        let suffix = firsts.filter_map(|(_, node)| quantity(node, notation).ok()?.1).next();
        let units = Units { stated: columns.unit(&choice.columns)?, suffix };
        Ok(Self { shape, columns, chosen: choice.columns, units, warning: choice.warning })
    }
}

/// The GeoJSON type of an object. A record whose `type` happens to be `Point` has none.
fn geometry_type(node: &Node) -> Option<&str> {
    if node.get("geometry").is_some_and(|geometry| geometry.get("coordinates").is_some()) {
        return Some("Feature");
    }
    let Value::Text(kind) = &node.get("type")?.value else { return None };
    let member = match kind.as_str() {
        "Feature" => "geometry",
        "FeatureCollection" => "features",
        "GeometryCollection" => "geometries",
        "Point" | "MultiPoint" => "coordinates",
        other => OTHER_GEOMETRIES.contains(&other).then_some("coordinates")?,
    };
    node.get(member).map(|_| kind.as_str())
}

fn unnamed(items: &[Node]) -> Vec<Field<'_>> {
    items.iter().map(|item| (String::new(), item)).collect()
}

/// Names the values of inner objects and short arrays by their path, as in `position.x`.
fn flatten<'a>(path: &str, entries: &'a [(String, Node)], fields: &mut Vec<Field<'a>>) {
    const MAX_PATH: usize = 200;
    let is_vector = |items: &[Node]| {
        (2..=3).contains(&items.len())
            && items.iter().any(|item| matches!(item.value, Value::Number(_)))
    };
    for (key, node) in entries {
        let name = [path, key].concat();
        match &node.value {
            Value::Object(inner) if name.len() < MAX_PATH => flatten(&(name + "."), inner, fields),
            Value::Array(items) if is_vector(items) => {
                let names = ["x", "y", "z"].map(|axis| format!("{name}.{axis}"));
                fields.extend(names.into_iter().zip(items));
            }
            _ => fields.push((name, node)),
        }
    }
}

fn quantity(node: &Node, notation: Notation) -> Result<Quantity, Fault> {
    match &node.value {
        Value::Null => Ok((f64::NAN, None)),
        Value::Number(number) => Ok((*number, None)),
        Value::Text(text) => {
            let field = text.trim().as_bytes();
            notation.parse(field).ok_or_else(|| notation.fault(field))
        }
        Value::Boolean => Err(Fault::new("true or false is not a number")),
        _ => Err(Fault::new("a list or an object is not a number")),
    }
}
