//! IRAF's photometry tables. `#N`, `#U` and `#F` lines give the names, units and widths of the
//! columns, and a record goes on in the next line after a `\`.

use super::{Outcome, Textual};
use crate::columns::Columns;
use crate::lines::{self, Line, Lines};
use crate::plan::Gatherer;
use crate::{Fault, Request, source};

pub(super) const FORMAT: Textual = Textual { recognises, read };

/// Far more columns than a table has.
const MAX_COLUMNS: usize = 1000;

/// With one line to a star, it is a plain table with its header in a comment.
fn recognises(head: &[Line]) -> bool {
    let count = |mark: &[u8]| head.iter().filter(|line| line.word(0) == mark).count();
    count(b"#N") > 1 && count(b"#F") == count(b"#N")
}

fn read(mut lines: Lines, request: &Request) -> Outcome {
    let (mut names, mut widths) = (Vec::new(), Vec::<Vec<usize>>::new());
    let (mut points, mut fields, mut part, mut first_line) = (None, Vec::<Vec<u8>>::new(), 0, 0);
    while let Some(line) = lines.next()? {
        let entries = line.words().skip(1).filter(|&word| word != b"\\");
        match line.word(0) {
            _ if names.len() > MAX_COLUMNS || widths.len() > MAX_COLUMNS => {
                return Err(line.fault("the IRAF header is damaged"));
            }
            b"#N" if points.is_none() => {
                names.extend(entries.map(|name| source::decode(name).into_owned()))
            }
            b"#F" if points.is_none() => widths.push(entries.map(width).collect()),
            _ if !line.is_significant() => {}
            _ => {
                let points = match &mut points {
                    Some(points) => points,
                    None => points.insert(Gatherer::new(
                        Columns { names: names.clone(), ..Columns::unnamed(names.len()) },
                        request,
                    )?),
                };
                first_line = if part == 0 { line.number } else { first_line };
                // Further apertures repeat the last line, and only the first is read.
                fields.extend(widths.get(part).into_iter().flat_map(|widths| split(&line, widths)));
                part += 1;
                if !line.text.ends_with(b"\\") {
                    if fields.len() != names.len() {
                        return Err(line.fault("this record does not have a value for each column"));
                    }
                    points.add_fields(
                        first_line,
                        &Vec::from_iter(fields.iter().map(Vec::as_slice)),
                    )?;
                    (fields, part) = (Vec::new(), 0);
                }
            }
        }
    }
    if part > 0 {
        return Err(Fault::new("the file is cut short"));
    }
    points.ok_or_else(|| Fault::empty("the table has no rows"))?.finish("IRAF table")
}

/// The width in a format such as `%-10.3f`.
fn width(format: &[u8]) -> usize {
    let mut runs = format.split(|byte| !byte.is_ascii_digit());
    runs.find(|run| !run.is_empty()).and_then(lines::parse).unwrap_or(0)
}

/// By blanks if that gives a field for each column. A long value may touch the next.
fn split(line: &Line, widths: &[usize]) -> Vec<Vec<u8>> {
    let words: Vec<_> =
        line.words().filter(|word| !matches!(*word, b"\\" | b"*\\" | b"*")).collect();
    if words.len() == widths.len() {
        return words.into_iter().map(<[u8]>::to_vec).collect();
    }
    let mut rest = line.raw;
    let cut = |&width: &usize| {
        let (field, after) = rest.split_at(width.min(rest.len()));
        rest = after;
        field.trim_ascii().to_vec()
    };
    widths.iter().map(cut).collect()
}
