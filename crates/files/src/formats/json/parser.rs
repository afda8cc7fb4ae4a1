//! From serde's events to nodes.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::node::{Entry, Node, Value};
use crate::{Fault, Request, room};

/// A list of up to this many items may be a vector, a box or a list of names, and is kept whole.
const SHORT_LIST: usize = 16;

pub(super) struct Context<'a> {
    pub(super) request: &'a Request,
    /// The line of the last token.
    pub(super) line: &'a Cell<u64>,
    /// An error of serde's cannot carry a fault, so that waits here.
    pub(super) fault: Cell<Option<Fault>>,
}

/// Parses one value.
pub(super) struct Parser<'c, 'a> {
    context: &'c Context<'a>,
    /// The value's key and the entries before it, unless it is inside a list.
    place: Option<(&'c str, &'c [Entry<'a>])>,
}

impl<'c, 'a> Parser<'c, 'a> {
    pub(super) fn item(context: &'c Context<'a>) -> Self {
        Self { context, place: None }
    }

    /// Streams every long list that is not inside another.
    pub(super) fn document(context: &'c Context<'a>) -> Self {
        Self { context, place: Some(("", &[])) }
    }

    fn leaf<E>(self, value: Value<'a>) -> Result<Node<'a>, E> {
        Ok(Node { line: self.context.line.get(), value })
    }

    fn stop<E: de::Error>(&self, fault: impl Into<Fault>) -> E {
        self.context.fault.set(Some(fault.into()));
        E::custom("stopped")
    }
}

impl<'de, 'a> DeserializeSeed<'de> for Parser<'_, 'a> {
    type Value = Node<'a>;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Node<'a>, D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de, 'a> Visitor<'de> for Parser<'_, 'a> {
    type Value = Node<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Node<'a>, E> {
        self.leaf(Value::Null)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Node<'a>, E> {
        self.leaf(Value::Boolean(truth))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Node<'a>, E> {
        self.leaf(Value::Signed(number))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Node<'a>, E> {
        self.leaf(Value::Unsigned(number))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Node<'a>, E> {
        self.leaf(Value::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Node<'a>, E> {
        self.leaf(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Node<'a>, A::Error> {
        let line = self.context.line.get();
        let mut value = Value::Array(Vec::with_capacity(2));
        while let Some(item) = array.next_element_seed(Parser::item(self.context))? {
            if let (Value::Array(items), Some((key, earlier))) = (&mut value, self.place)
                && items.len() == SHORT_LIST
            {
                let first = std::mem::take(items);
                value = Value::long_list(&first, key, earlier, self.context.request);
                first
                    .into_iter()
                    .try_for_each(|item| value.push(item))
                    .map_err(|f| self.stop::<A::Error>(f))?;
            }
            value.push(item).map_err(|fault| self.stop::<A::Error>(fault))?;
        }
        Ok(Node { line, value })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Node<'a>, A::Error> {
        let line = self.context.line.get();
        let mut entries = Vec::new();
        while let Some(key) = object.next_key::<String>()? {
            let place =
                self.place.map(|_| (key.as_str(), &entries[..entries.len().min(SHORT_LIST)]));
            let node = object.next_value_seed(Parser { context: self.context, place })?;
            room::push(&mut entries, (key, node)).map_err(|error| self.stop::<A::Error>(error))?;
        }
        Ok(Node { line, value: Value::Object(entries) })
    }
}
