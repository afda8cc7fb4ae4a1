//! The Protein Data Bank's format. Its columns are fixed, and need no blank between them.

use std::ops::Range;

use super::{Outcome, Textual};
use crate::Request;
use crate::cell::Cell;
use crate::columns::Columns;
use crate::lines::{self, Line, Lines};
use crate::plan::Gatherer;

pub(super) const FORMAT: Textual = Textual { recognises, read };

const NAMES: [&str; 10] =
    ["record", "serial", "name", "residue", "chain", "number", "x", "y", "z", "frame"];
const PLACES: [Range<usize>; 9] =
    [0..6, 6..11, 12..16, 17..21, 21..22, 22..26, 30..38, 38..46, 46..54];
const AXES: Range<usize> = 6..9;

fn is_atom(line: &Line) -> bool {
    line.raw.starts_with(b"ATOM ") || line.raw.starts_with(b"HETATM")
}

fn field<'a>(line: &Line<'a>, column: usize) -> &'a [u8] {
    line.raw.get(PLACES[column].clone()).unwrap_or_default().trim_ascii()
}

fn has_position(line: &Line) -> bool {
    AXES.into_iter().all(|axis| {
        matches!(line.raw.get(PLACES[axis].clone()), Some([.., b'.', _, _, _]))
            && lines::is_number(field(line, axis))
    })
}

/// The remarks of a large entry fill the whole head.
fn recognises(head: &[Line]) -> bool {
    head.iter().find(|line| is_atom(line)).is_some_and(has_position)
        || head.first().is_some_and(|line| line.starts_with("HEADER    "))
            && head.iter().any(|line| line.starts_with("REMARK   "))
}

fn read(mut lines: Lines, request: &Request) -> Outcome {
    let mut points = Gatherer::new(Columns::fixed(&NAMES, AXES).in_unit("Å"), request)?;
    let mut model = 0;
    while let Some(line) = lines.next()? {
        model += i128::from(line.starts_with("ENDMDL"));
        if is_atom(&line) && !has_position(&line) {
            return Err(line.fault("this atom has no position in columns 31 to 54"));
        } else if is_atom(&line) {
            points.add(line.number, |column| {
                if column < PLACES.len() {
                    Cell::Text(field(&line, column))
                } else {
                    Cell::Whole(model)
                }
            })?;
        }
    }
    points.finish("PDB")
}
