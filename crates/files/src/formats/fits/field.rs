//! Where a column of a FITS table lies in a row, and what its bytes mean.

use std::ops::Range;

use super::header::{Header, damaged};
use crate::cell::Cell;
use crate::columns::Columns;
use crate::formats::binary::{self, Class, Scalar};
use crate::number::Notation;
use crate::{Fault, names};

/// The elements of a vector up to this length are columns of their own.
const MAX_VECTOR: usize = 32;

#[derive(Clone)]
pub(super) struct Field {
    bytes: Range<usize>,
    kind: Kind,
    /// The value that stands for a missing one, as the header writes it and as an integer.
    null: (String, Option<i128>),
    scale: f64,
    zero: f64,
}

#[derive(Clone, Copy)]
enum Kind {
    Binary(Scalar),
    /// A number in an ASCII table, and the decimals that it has if it is written without a point.
    Written(i32),
    Text,
    Other,
}

impl Field {
    /// A field for each column that is added to `columns`.
    pub(super) fn all(
        header: &Header,
        width: usize,
        columns: &mut Columns,
    ) -> Result<Vec<Self>, Fault> {
        let (mut fields, mut offset) = (Vec::new(), 0);
        let is_ascii = header.text("XTENSION") == "TABLE";
        for number in 1..=header.count("TFIELDS")? {
            let key = |stem| format!("{stem}{number}");
            let form = header.text(&key("TFORM")).to_ascii_uppercase();
            let parsed = if is_ascii { ascii_form(&form) } else { binary_form(&form) };
            let (kind, size, repeat) = parsed.ok_or_else(|| damaged(&key("TFORM")))?;
            if is_ascii {
                offset = header.count(&key("TBCOL"))?.saturating_sub(1);
            }
            let end = offset.saturating_add(size.saturating_mul(repeat));
            if end > width {
                return Err(damaged("NAXIS1"));
            }
            let null = header.text(&key("TNULL"));
            let field = Self {
                bytes: offset..end,
                kind,
                null: (null.to_owned(), null.parse().ok()),
                scale: header.number(&key("TSCAL"), 1.0)?,
                zero: header.number(&key("TZERO"), 0.0)?,
            };
            let (name, unit) = (header.text(&key("TTYPE")), header.text(&key("TUNIT")));
            match kind {
                Kind::Binary(_) if (2..=MAX_VECTOR).contains(&repeat) => {
                    for (name, start) in element_names(name, repeat).zip((offset..).step_by(size)) {
                        columns.push(&name, true, unit);
                        fields.push(Self { bytes: start..start + size, ..field.clone() });
                    }
                }
                _ => {
                    let kind = if repeat == 1 { kind } else { Kind::Other };
                    columns.push(name, matches!(kind, Kind::Binary(_) | Kind::Written(_)), unit);
                    fields.push(Self { kind, ..field });
                }
            }
            offset = end;
        }
        if is_ascii || offset == width { Ok(fields) } else { Err(damaged("NAXIS1")) }
    }

    #[inline]
    pub(super) fn cell<'r>(&self, row: &'r [u8]) -> Cell<'r> {
        let bytes = &row[self.bytes.clone()];
        let stored = match self.kind {
            Kind::Binary(scalar) => scalar.cell(bytes),
            Kind::Written(_) if bytes.trim_ascii() == self.null.0.as_bytes() => Cell::Missing,
            Kind::Written(decimals) => {
                match Cell::Text(bytes.trim_ascii()).resolved(Notation::PLAIN, None) {
                    cell if decimals == 0 || bytes.contains(&b'.') => cell,
                    cell => cell
                        .number()
                        .map_or(cell, |value| Cell::Number(value / 10_f64.powi(decimals))),
                }
            }
            Kind::Text => binary::padded_text(bytes),
            Kind::Other => Cell::Other("an array"),
        };
        match stored {
            Cell::Whole(whole) if Some(whole) == self.null.1 => Cell::Missing,
            // Unsigned integers are stored with an offset.
            Cell::Whole(whole) if self.scale == 1.0 && self.zero.fract() == 0.0 => {
                Cell::Whole(whole.saturating_add(self.zero as i128))
            }
            Cell::Whole(whole) => Cell::Number(whole as f64 * self.scale + self.zero),
            Cell::Number(number) => Cell::Number(number * self.scale + self.zero),
            other => other,
        }
    }
}

/// `POS.x`, `POS.y` for a position, and otherwise `FLUX_1`, `FLUX_2`.
fn element_names(name: &str, count: usize) -> impl Iterator<Item = String> {
    let axes = ["x", "y", "z"].map(|axis| format!("{name}.{axis}"));
    let is_position = count <= axes.len() && names::has_position(&axes);
    (0..count)
        .map(move |at| if is_position { axes[at].clone() } else { format!("{name}_{}", at + 1) })
}

/// The kind, the size and the number of the values in a form such as `2E`. A string is one value.
fn binary_form(form: &str) -> Option<(Kind, usize, usize)> {
    let (digits, rest) = form.split_at(form.find(|c: char| !c.is_ascii_digit())?);
    let repeat: usize = if digits.is_empty() { 1 } else { digits.parse().ok()? };
    let number =
        |class, size| (Kind::Binary(Scalar { class, size, is_big_endian: true }), size, repeat);
    Some(match rest.as_bytes()[0] {
        b'B' => number(Class::Unsigned, 1),
        b'I' => number(Class::Signed, 2),
        b'J' => number(Class::Signed, 4),
        b'K' => number(Class::Signed, 8),
        b'E' => number(Class::Float, 4),
        b'D' => number(Class::Float, 8),
        b'A' => (Kind::Text, repeat, 1),
        b'L' => (Kind::Text, 1, repeat),
        b'X' => (Kind::Other, repeat.div_ceil(8), 1),
        b'C' | b'P' => (Kind::Other, 8, repeat),
        b'M' | b'Q' => (Kind::Other, 16, repeat),
        _ => return None,
    })
}

/// The same for a form such as `F8.3`.
fn ascii_form(form: &str) -> Option<(Kind, usize, usize)> {
    let (letter, rest) = form.split_at_checked(1)?;
    let (width, decimals) = rest.split_once('.').unwrap_or((rest, "0"));
    let kind = match letter {
        "A" => Kind::Text,
        "I" => Kind::Written(0),
        "F" | "E" | "D" => Kind::Written(decimals.parse().ok()?),
        _ => return None,
    };
    Some((kind, width.parse().ok()?, 1))
}
