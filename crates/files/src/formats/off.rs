//! OFF meshes: a keyword, the numbers of vertices, faces and edges, and a line for each.

use super::{Outcome, Textual};
use crate::Request;
use crate::columns::Columns;
use crate::lines::{self, Line, Lines};
use crate::plan::Gatherer;

pub(super) const FORMAT: Textual = Textual { recognises, read };

/// The counts may follow the keyword on its line, even without a blank.
fn counts<'a>(line: &Line<'a>) -> Line<'a> {
    let keyword =
        ["OFF", "COFF", "NOFF", "CNOFF", "STOFF"].into_iter().find(|word| line.starts_with(word));
    Line { text: &line.text[keyword.map_or(0, str::len)..], ..*line }
}

fn recognises(head: &[Line]) -> bool {
    let mut lines = head.iter().filter(|line| line.is_significant());
    let Some(first) = lines.next().filter(|line| counts(line).text.len() < line.text.len()) else {
        return false;
    };
    let line =
        if counts(first).text.is_empty() { lines.next().copied() } else { Some(counts(first)) };
    line.is_some_and(|line| (0..3).all(|at| lines::parse::<usize>(line.word(at)).is_some()))
}

fn read(mut lines: Lines, request: &Request) -> Outcome {
    let mut points = Gatherer::new(Columns::fixed(&["x", "y", "z"], 0..3), request)?;
    let mut count = None;
    while count != Some(points.points.rows())
        && let Some(line) = lines.next()?
    {
        match count {
            _ if !line.is_significant() => {}
            None => count = lines::parse(counts(&line).word(0)),
            Some(_) if line.word(2).is_empty() => {
                return Err(line.fault("this vertex has too few coordinates"));
            }
            Some(_) => points.add_fields(line.number, &[0, 1, 2].map(|at| line.word(at)))?,
        }
    }
    points.expect(count.unwrap_or(0))?;
    points.finish("OFF")
}
