//! What an object in a list holds: named values, or a GeoJSON geometry.

use std::borrow::Cow;

use super::node::{Entry, Node, Value};
use crate::cell::Cell;

const OTHER_GEOMETRIES: [&str; 4] = ["LineString", "MultiLineString", "Polygon", "MultiPolygon"];

/// A value of a record, and its name.
pub(super) type Field<'n> = (Cow<'n, str>, Cell<'n>);

/// The GeoJSON type of an object. A record whose `type` happens to be `Point` has none.
pub(super) fn geometry_type<'n>(node: &'n Node) -> Option<&'n str> {
    if node.get("geometry").is_some_and(|geometry| geometry.get("coordinates").is_some()) {
        return Some("Feature");
    }
    let kind = node.get("type")?.text()?;
    let member = match kind {
        "Feature" => "geometry",
        "FeatureCollection" => "features",
        "GeometryCollection" => "geometries",
        "Point" | "MultiPoint" => "coordinates",
        other => OTHER_GEOMETRIES.contains(&other).then_some("coordinates")?,
    };
    node.get(member).map(|_| kind)
}

/// Names the values of inner objects and short arrays by their path, as in `position.x`.
pub(super) fn flatten<'n>(path: &str, entries: &'n [Entry], fields: &mut Vec<Field<'n>>) {
    const MAX_PATH: usize = 200;
    let is_vector = |items: &[Node]| {
        (2..=3).contains(&items.len())
            && items.iter().any(|item| matches!(item.cell(), Cell::Number(_) | Cell::Whole(_)))
    };
    for (key, node) in entries {
        let name = if path.is_empty() { Cow::from(key) } else { [path, key].concat().into() };
        match &node.value {
            Value::Object(inner) if name.len() < MAX_PATH => {
                flatten(&format!("{name}."), inner, fields)
            }
            Value::Array(items) if is_vector(items) => {
                let names = ["x", "y", "z"].map(|axis| format!("{name}.{axis}").into());
                fields.extend(names.into_iter().zip(items.iter().map(Node::cell)));
            }
            _ => fields.push((name, node.cell())),
        }
    }
}
