//! Conditions on the rows to keep.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use crate::cell::Cell;
use crate::columns::Wanted;
use crate::names::Angle;
use crate::number::Notation;
use crate::{Fault, ReadError, source, text};

/// A test of one column, parsed from text such as `Side=top` or `mag<18`.
///
/// The relations are `=`, `!=`, `<`, `<=`, `>` and `>=`. Numbers, times and angles are compared by
/// value, and text letter by letter. A missing value equals only another, and has no order.
#[derive(Clone, Debug)]
pub struct Condition {
    pub(crate) column: Wanted,
    relation: &'static str,
    value: String,
}

/// Where one starts with another, the longer comes first.
const RELATIONS: [&str; 7] = ["!=", "<=", ">=", "==", "=", "<", ">"];

impl FromStr for Condition {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let refuse = |cause: &str| Err(ReadError::new(cause.to_owned()));
        let found = text.char_indices().find_map(|(at, _)| {
            Some((at, RELATIONS.into_iter().find(|relation| text[at..].starts_with(relation))?))
        });
        let Some((at, relation)) = found.filter(|&(at, _)| !text[..at].trim().is_empty()) else {
            return refuse("give a column, a relation and a value, such as Side=top or mag<18");
        };
        let value = text[at + relation.len()..].trim();
        let unquoted = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
        let value = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(value).to_owned();
        let condition = Self { column: Wanted::new(&text[..at]), relation, value };
        let is_number = |angle| condition.bound(angle).number().is_some_and(|x| !x.is_nan());
        if condition.is_ordering() && !is_number(None) && !is_number(Some(Angle::Declination)) {
            return refuse("< and > need a number with a decimal point, a time or an angle");
        }
        Ok(condition)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.column, self.relation, text::harmless(&self.value))
    }
}

impl Condition {
    fn is_ordering(&self) -> bool {
        self.relation.starts_with(['<', '>'])
    }

    fn bound(&self, angle: Option<Angle>) -> Cell<'_> {
        Cell::Text(self.value.as_bytes()).resolved(Notation::PLAIN, angle)
    }
}

/// A condition, once its column is found.
pub(crate) struct Test<'a> {
    pub(crate) condition: &'a Condition,
    pub(crate) column: usize,
    angle: Option<Angle>,
    bound: Cell<'a>,
}

impl<'a> Test<'a> {
    pub(crate) fn new(condition: &'a Condition, column: usize, angle: Option<Angle>) -> Self {
        Self { condition, column, angle, bound: condition.bound(angle) }
    }

    pub(crate) fn passes(&self, written: Cell, notation: Notation) -> Result<bool, Fault> {
        let Condition { relation, value, .. } = self.condition;
        let cell = written.resolved(notation, self.angle);
        let order = match (cell, self.bound) {
            (Cell::Whole(ours), Cell::Whole(theirs)) => Some(ours.cmp(&theirs)),
            _ => cell.number().zip(self.bound.number()).and_then(|(a, b)| a.partial_cmp(&b)),
        };
        if !self.condition.is_ordering() {
            let is_equal = match (written, self.bound) {
                (Cell::Text(field), _) if source::decode(field) == *value => true,
                // `NA` and `None` may be labels, so only these two stand for every gap.
                (_, Cell::Missing) => {
                    cell == Cell::Missing && (value.is_empty() || value.eq_ignore_ascii_case("nan"))
                }
                _ => order == Some(Ordering::Equal),
            };
            return Ok(is_equal != (*relation == "!="));
        }
        match order {
            Some(Ordering::Less) => Ok(relation.starts_with('<')),
            Some(Ordering::Greater) => Ok(relation.starts_with('>')),
            Some(Ordering::Equal) => Ok(relation.ends_with('=')),
            None if cell == Cell::Missing => Ok(false),
            None => Err(Fault::new(format!(
                "cannot test {} on \"{}\": < and > compare numbers",
                self.condition,
                written.shown()
            ))),
        }
    }
}
