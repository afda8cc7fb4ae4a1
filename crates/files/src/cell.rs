//! One value of a row, from any format.

use std::io;

use crate::names::Angle;
use crate::number::Notation;
use crate::{room, sexagesimal, source, text, time};

/// From this size on, a 64-bit float cannot hold every whole number.
pub(crate) const INEXACT: f64 = (1_u64 << 53) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell<'a> {
    Missing,
    Number(f64),
    /// An integer with all its digits.
    Whole(i128),
    /// Trimmed text, which may yet be a number.
    Text(&'a [u8]),
    /// What can be neither read nor compared, in words: `a list or an object`.
    Other(&'static str),
}

impl<'a> Cell<'a> {
    /// The field in `column`, if the row is that long.
    pub(crate) fn of(fields: &[&'a [u8]], column: usize) -> Self {
        fields.get(column).map_or(Self::Missing, |field| Self::Text(field))
    }

    /// The value of a cell that is a number and nothing else, as nearly all are.
    #[inline(always)]
    pub(crate) fn bare(self, notation: Notation) -> Option<f64> {
        match self {
            Self::Text(field) => notation.parse_bare(field),
            Self::Number(number) => Some(number),
            Self::Whole(whole) => i64::try_from(whole).ok().map(|whole| whole as f64),
            Self::Missing | Self::Other(_) => None,
        }
    }

    /// The same, with text turned into the number, time, angle or gap that it stands for.
    pub(crate) fn resolved(self, notation: Notation, angle: Option<Angle>) -> Self {
        let number = match self {
            Self::Number(number) => number,
            Self::Text(field) => {
                let written = notation.parse(field).or_else(|| Notation::PLAIN.parse(field));
                let other = || {
                    let text = source::decode(field);
                    let degrees = sexagesimal::degrees(&text, angle).and_then(Result::ok);
                    degrees.or_else(|| Some(time::seconds(&text).filter(|_| angle.is_none())?.0))
                };
                match written.map(|(number, _)| number).or_else(other) {
                    Some(number) => number,
                    None => return self,
                }
            }
            _ => return self,
        };
        match self.whole() {
            _ if number.is_nan() => Self::Missing,
            Some(whole) => Self::Whole(whole),
            None => Self::Number(number),
        }
    }

    /// The exact value, if it is written as a whole number.
    pub(crate) fn whole(self) -> Option<i128> {
        match self {
            Self::Whole(whole) => Some(whole),
            Self::Text(field) => {
                let text = std::str::from_utf8(field).ok()?;
                let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
                whole.parse().ok().filter(|_| fraction.bytes().all(|digit| digit == b'0'))
            }
            _ => None,
        }
    }

    /// The value of a resolved cell: NaN if it is missing, and `None` if it is no number.
    pub(crate) fn number(self) -> Option<f64> {
        match self {
            Self::Missing => Some(f64::NAN),
            Self::Number(number) => Some(number),
            Self::Whole(whole) => Some(whole as f64),
            Self::Text(_) | Self::Other(_) => None,
        }
    }

    /// For a message.
    pub(crate) fn shown(self) -> String {
        match self {
            Self::Missing => String::new(),
            Self::Number(number) => text::exact(number),
            Self::Whole(whole) => whole.to_string(),
            Self::Text(field) => text::excerpt(&source::decode(field)),
            Self::Other(what) => what.to_owned(),
        }
    }
}

/// A cell that outlives its row.
#[derive(Clone, Debug)]
pub(crate) enum Stored {
    Text(Box<[u8]>),
    Plain(Cell<'static>),
}

impl Stored {
    pub(crate) fn new(cell: Cell) -> Self {
        Self::Plain(match cell {
            Cell::Text(field) => return Self::Text(field.into()),
            Cell::Missing => Cell::Missing,
            Cell::Number(number) => Cell::Number(number),
            Cell::Whole(whole) => Cell::Whole(whole),
            Cell::Other(what) => Cell::Other(what),
        })
    }

    pub(crate) fn cell(&self) -> Cell<'_> {
        match self {
            Self::Text(field) => Cell::Text(field),
            Self::Plain(cell) => *cell,
        }
    }
}

/// The cells of a column, in eight bytes for each that a float can hold.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    /// NaN where the cell is missing or among the others.
    numbers: Vec<f64>,
    others: Vec<(usize, Stored)>,
}

impl Cells {
    pub(crate) fn len(&self) -> usize {
        self.numbers.len()
    }

    pub(crate) fn push(&mut self, cell: Cell) -> io::Result<()> {
        let number = match cell {
            Cell::Missing => f64::NAN,
            Cell::Number(number) => number,
            Cell::Whole(whole) if (whole as f64).abs() < INEXACT => whole as f64,
            _ => {
                room::push(&mut self.others, (self.numbers.len(), Stored::new(cell)))?;
                f64::NAN
            }
        };
        room::push(&mut self.numbers, number)
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> Cell<'_> {
        if !self.numbers[row].is_nan() {
            return Cell::Number(self.numbers[row]);
        }
        let found = self.others.binary_search_by_key(&row, |(row, _)| *row);
        found.map_or(Cell::Missing, |at| self.others[at].1.cell())
    }
}
