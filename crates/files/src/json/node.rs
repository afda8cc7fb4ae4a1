//! JSON values that know their line and keep the order of their keys.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

/// Under these keys a document has its list of points.
const LISTS: [&str; 2] = ["features", "points"];

pub(super) struct Node {
    pub(super) line: u64,
    pub(super) value: Value,
}

pub(super) enum Value {
    Null,
    Boolean,
    Number(f64),
    Text(String),
    Array(Vec<Node>),
    Object(Vec<(String, Node)>),
    /// An array whose items were handed over one by one.
    Streamed,
}

impl Node {
    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        let Value::Object(entries) = &self.value else { return None };
        entries.iter().find(|(name, _)| name == key).map(|(_, node)| node)
    }

    pub(super) fn items(&self) -> Option<&[Self]> {
        if let Value::Array(items) = &self.value { Some(items) } else { None }
    }
}

/// Takes an item, and says whether to go on.
type Sink<'a> = &'a mut dyn FnMut(Node) -> bool;

/// Parses one value.
pub(super) struct Parser<'a> {
    line: &'a Cell<u64>,
    sink: Option<Sink<'a>>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(line: &'a Cell<u64>) -> Self {
        Self { line, sink: None }
    }

    /// Hands the items of the list of points to `sink`, so that they are never all in memory.
    pub(super) fn streaming(line: &'a Cell<u64>, sink: Sink<'a>) -> Self {
        Self { line, sink: Some(sink) }
    }

    fn leaf<E>(self, value: Value) -> Result<Node, E> {
        Ok(Node { line: self.line.get(), value })
    }
}

impl<'de> DeserializeSeed<'de> for Parser<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Node, D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Parser<'_> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        self.leaf(Value::Null)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Node, E> {
        self.leaf(Value::Boolean)
    }

    fn visit_i64<E>(self, number: i64) -> Result<Node, E> {
        self.leaf(Value::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Node, E> {
        self.leaf(Value::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Node, E> {
        self.leaf(Value::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Node, E> {
        self.leaf(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut array: A) -> Result<Node, A::Error> {
        let line = self.line.get();
        let mut items = Vec::with_capacity(2);
        while let Some(item) = array.next_element_seed(Parser::new(self.line))? {
            match &mut self.sink {
                Some(sink) => {
                    sink(item).then_some(()).ok_or_else(|| de::Error::custom("stopped"))?
                }
                None => items.push(item),
            }
        }
        let value = if self.sink.is_some() { Value::Streamed } else { Value::Array(items) };
        Ok(Node { line, value })
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Node, A::Error> {
        let line = self.line.get();
        let mut entries = Vec::new();
        while let Some(key) = object.next_key::<String>()? {
            let sink = self.sink.take_if(|_| LISTS.contains(&key.as_str()));
            entries.push((key, object.next_value_seed(Parser { line: self.line, sink })?));
        }
        Ok(Node { line, value: Value::Object(entries) })
    }
}
