//! JSON values that know their line and keep the order of their keys.

use super::list::{Column, Streamed};
use crate::cell::Cell;

pub(super) struct Node<'a> {
    pub(super) line: u64,
    pub(super) value: Value<'a>,
}

pub(super) type Entry<'a> = (String, Node<'a>);

pub(super) enum Value<'a> {
    Null,
    Boolean(bool),
    Number(f64),
    Signed(i64),
    Unsigned(u64),
    Text(String),
    Array(Vec<Node<'a>>),
    Object(Vec<Entry<'a>>),
    /// A long array of plain values.
    Column(Box<Column>),
    /// A long array whose items were read as points, one by one.
    Streamed(Box<Streamed<'a>>),
}

impl<'a> Node<'a> {
    pub(super) fn entries(&self) -> &[Entry<'a>] {
        if let Value::Object(entries) = &self.value { entries } else { &[] }
    }

    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        self.entries().iter().find(|(name, _)| name == key).map(|(_, node)| node)
    }

    pub(super) fn items(&self) -> Option<&[Self]> {
        if let Value::Array(items) = &self.value { Some(items) } else { None }
    }

    pub(super) fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    pub(super) fn is_object(&self) -> bool {
        matches!(self.value, Value::Object(_))
    }

    pub(super) fn is_list(&self) -> bool {
        matches!(self.value, Value::Array(_) | Value::Column(_) | Value::Streamed(_))
    }

    pub(super) fn is_plain(&self) -> bool {
        !self.is_object() && !self.is_list()
    }

    /// The length of a list of plain values.
    pub(super) fn column_length(&self) -> Option<usize> {
        match &self.value {
            Value::Array(items) => items.first().is_none_or(Self::is_plain).then_some(items.len()),
            Value::Column(column) => Some(column.cells.len()),
            _ => None,
        }
    }

    /// An item of such a list, and its line.
    pub(super) fn at(&self, row: usize) -> (Cell<'_>, u64) {
        match &self.value {
            Value::Array(items) => (items[row].cell(), items[row].line),
            Value::Column(column) => (column.cells.get(row), column.lines[row].into()),
            _ => (Cell::Missing, self.line),
        }
    }

    pub(super) fn cell(&self) -> Cell<'_> {
        match &self.value {
            Value::Null => Cell::Missing,
            Value::Boolean(truth) => Cell::Text(if *truth { b"true" } else { b"false" }),
            Value::Number(number) => Cell::Number(*number),
            Value::Signed(whole) => Cell::Whole((*whole).into()),
            Value::Unsigned(whole) => Cell::Whole((*whole).into()),
            Value::Text(text) => Cell::Text(text.trim().as_bytes()),
            _ => Cell::Other("a list or an object"),
        }
    }
}

/// The names that stand beside a list of rows, as pandas writes them with `orient="split"`.
pub(super) fn column_names(entries: &[Entry]) -> Option<Vec<String>> {
    let (_, list) =
        entries.iter().find(|(key, _)| ["columns", "fields"].contains(&key.as_str()))?;
    let name = |row| match list.at(row).0 {
        Cell::Text(name) => crate::source::decode(name).into_owned(),
        _ => String::new(),
    };
    Some((0..list.column_length()?).map(name).collect())
}
