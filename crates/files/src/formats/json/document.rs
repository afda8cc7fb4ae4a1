//! Where in a document the points are.

use super::node::{self, Entry, Node, Value};
use super::points::Points;
use super::record;
use crate::{Fault, Request, Warning, columns, names, text};

/// Under these keys a document has its points, whatever else it holds.
const LISTS: [&str; 2] = ["features", "points"];

/// Under these keys are the rows that go with a list of `columns`.
const ROWS: [&str; 3] = ["data", "rows", "values"];

/// An object with more keys than this is a collection, and its keys are not tried as names.
const MAX_NAMES: usize = 10_000;

pub(super) fn points<'a>(document: Node<'a>, request: &'a Request) -> Result<Points<'a>, Fault> {
    let Value::Object(entries) = &document.value else { return list(document, None, request) };
    let position = |keys: &[&str], is_fit: fn(&Node<'a>) -> bool| {
        entries.iter().position(|(key, node)| keys.contains(&key.as_str()) && is_fit(node))
    };
    if let Some(at) = position(&LISTS, Node::is_list).or(position(&["points"], Node::is_object)) {
        return points(take(document, at), request);
    }
    match record::geometry_type(&document) {
        Some(kind) => {
            let is_streamed = |node: &Node| matches!(node.value, Value::Streamed(_));
            let inner = match kind {
                "Feature" => position(&["geometry"], |inner| {
                    inner.entries().iter().any(|(_, node)| matches!(node.value, Value::Streamed(_)))
                }),
                "GeometryCollection" => position(&["geometries"], is_streamed),
                "MultiPoint" => position(&["coordinates"], is_streamed),
                _ => None,
            };
            let Some(at) = inner else { return items([&document], request) };
            let inner = take(document, at);
            match inner.value {
                Value::Streamed(list) => list.positions.unwrap_or(list.points),
                _ => points(inner, request),
            }
        }
        None if entries.iter().any(|(_, node)| node.is_list()) => {
            let rows = position(&ROWS, |node| {
                node.is_list() && node.column_length().is_none_or(|n| n == 0)
            });
            match rows.zip(node::column_names(entries)) {
                Some((at, names)) => list(take(document, at), Some(names), request),
                None => with_lists(document, request),
            }
        }
        None => without_lists(document, request),
    }
}

fn take(mut object: Node, at: usize) -> Node {
    if let Value::Object(entries) = &mut object.value { entries.swap_remove(at).1 } else { object }
}

fn items<'a, 'n>(
    items: impl IntoIterator<Item = &'n Node<'a>>,
    request: &'a Request,
) -> Result<Points<'a>, Fault>
where
    'a: 'n,
{
    let mut points = Points::new(request);
    items.into_iter().try_for_each(|item| points.add(item))?;
    Ok(points)
}

fn list<'a>(
    list: Node<'a>,
    names: Option<Vec<String>>,
    request: &'a Request,
) -> Result<Points<'a>, Fault> {
    match list.value {
        Value::Streamed(list) if names.is_some() && !list.has_names => {
            Err(Fault::new("the names of the columns come after the rows: put them first"))
        }
        Value::Streamed(list) => list.points,
        Value::Array(items) => {
            let mut points = Points::new(request).with_names(names);
            items.iter().try_for_each(|item| points.add(item))?;
            Ok(points)
        }
        _ => Points::of_columns(
            vec![String::new()],
            list.column_length().unwrap_or(0),
            |_, row| list.at(row),
            request,
        ),
    }
}

fn keys<'e, 'a: 'e>(entries: impl IntoIterator<Item = &'e Entry<'a>>) -> Vec<String> {
    entries.into_iter().take(MAX_NAMES).map(|(key, _)| key.clone()).collect()
}

fn are_coordinates(names: &[String], request: &Request) -> bool {
    names::has_position(names) || columns::has_all(names, request.coordinate_names())
}

fn are_numbers(entries: &[Entry]) -> bool {
    entries.iter().all(|(key, _)| key.parse::<f64>().is_ok())
}

fn announced<'a>(mut points: Points<'a>, guess: String) -> Points<'a> {
    points.warnings.push(Warning::new("columns-assumed", guess));
    points
}

/// One list of points, columns, a record with a box, or a vector under each point's name.
fn with_lists<'a>(document: Node<'a>, request: &'a Request) -> Result<Points<'a>, Fault> {
    let entries = document.entries();
    let lists: Vec<_> = entries.iter().filter(|(_, node)| node.is_list()).collect();
    let (first_key, first) = (text::excerpt(&lists[0].0), &lists[0].1);
    let is_point =
        are_coordinates(&keys(entries.iter().filter(|(_, node)| node.is_plain())), request);
    let is_short = |node: &Node| node.items().is_some() && node.column_length().is_some();
    if is_point && lists.iter().all(|(_, node)| is_short(node)) {
        let guess =
            format!("the object is taken as one point, and its list \"{first_key}\" is left out");
        return Ok(announced(items([&document], request)?, guess));
    }
    if lists.len() == 1 {
        let (key, at) =
            (lists[0].0.clone(), entries.iter().position(|(_, node)| node.is_list()).unwrap_or(0));
        let is_vector = first.column_length().is_some_and(|length| (2..=3).contains(&length));
        let axes = ["x", "y"].map(|axis| format!("{key}.{axis}"));
        if is_vector && !key.is_empty() && names::has_position(&axes) && key.len() > 2 {
            let guess =
                format!("\"{first_key}\" is taken as one point, not as a list of points on a line");
            return Ok(announced(items([&document], request)?, guess));
        }
        // A size or a box may stand beside an object that has the points.
        if is_short(first)
            && entries
                .iter()
                .any(|(_, node)| node.entries().iter().any(|(_, inner)| !inner.is_plain()))
        {
            let guess = format!(
                "\"{first_key}\" is taken as the list of points, and the objects beside it are left out"
            );
            return Ok(announced(list(take(document, at), None, request)?, guess));
        }
        return match first.column_length() {
            Some(rows) if request.coordinate_names().next().is_some() => {
                Points::of_columns(vec![key], rows, |_, row| first.at(row), request)
            }
            _ => list(take(document, at), None, request),
        };
    }

    let plain: Vec<_> =
        lists.iter().copied().filter(|(_, node)| node.column_length().is_some()).collect();
    let names = keys(plain.iter().copied());
    let rows = plain.first().and_then(|(_, node)| node.column_length()).unwrap_or(0);
    let is_even = plain.iter().all(|(_, node)| node.column_length() == Some(rows));
    let is_named = are_coordinates(&names, request);
    if !is_even || plain.len() < lists.len() && !is_named {
        return Err(Fault::new(
            "the object has several lists that are not columns of one length: put the points under \
             the key \"points\", or save their list alone",
        ));
    }
    let has_axis = is_named
        || names.iter().any(|name| names::is_axis(name))
        || !names::families(&names).is_empty();
    if lists.len() > 3 && (2..=3).contains(&rows) && !has_axis && request.columns.is_none() {
        let guess =
            format!("each list, such as \"{first_key}\", is taken as a point and not as a column");
        return Ok(announced(items(lists.iter().map(|(_, node)| node), request)?, guess));
    }
    Points::of_columns(names, rows, |column, row| plain[column].1.at(row), request)
}

/// One record, a wrapper, or what pandas writes with the orients `columns` and `index`.
fn without_lists<'a>(document: Node<'a>, request: &'a Request) -> Result<Points<'a>, Fault> {
    let entries = document.entries();
    let Some((_, first)) = entries.first() else { return Ok(Points::new(request)) };
    let is_table = entries.iter().all(|(_, node)| node.is_object());
    let is_named = are_coordinates(&keys(entries), request);
    let has_plain_rows = first.entries().iter().all(|(_, node)| node.is_plain());
    let has_records = are_coordinates(&keys(first.entries()), request);

    if is_table && has_plain_rows && !has_records && (is_named || are_numbers(first.entries())) {
        let labels = || first.entries().iter().map(|(key, _)| key);
        if entries.len() > MAX_NAMES
            || !entries
                .iter()
                .all(|(_, column)| column.entries().iter().map(|(key, _)| key).eq(labels()))
        {
            return Err(Fault::new("the columns of the object do not have the same rows"));
        }
        let is_transposed =
            !is_named && are_numbers(entries) && first.entries().len() <= 3 && entries.len() > 3;
        if is_transposed {
            return items(entries.iter().map(|(_, node)| node), request);
        }
        let cell = |column: usize, row: usize| {
            let node = &entries[column].1.entries()[row].1;
            (node.cell(), node.line)
        };
        return Points::of_columns(keys(entries), first.entries().len(), cell, request);
    }
    if entries.len() == 1 && is_table {
        return points(take(document, 0), request);
    }
    // In `{"position": {"x": …}, "velocity": {"x": …}}` the keys are parts of names.
    let is_part = |(key, _): &Entry| {
        key.len() > 2 && names::has_position(&["x", "y"].map(|axis| format!("{key}.{axis}")))
    };
    let is_collection = is_table && has_records && !entries.iter().take(MAX_NAMES).any(is_part);
    if is_collection || !is_named && entries.len() > 1 && are_numbers(entries) {
        return items(entries.iter().map(|(_, node)| node), request);
    }
    let is_wrapper = |(_, node): &Entry| {
        node.entries().iter().any(|(_, inner)| {
            inner.is_list() && inner.column_length().is_none_or(|length| length > 3)
        })
    };
    match entries.iter().position(is_wrapper) {
        Some(at)
            if !is_named
                && !entries.iter().any(is_part)
                && !entries[at + 1..].iter().any(is_wrapper) =>
        {
            points(take(document, at), request)
        }
        _ => items([&document], request),
    }
}
