//! Molecular and extended XYZ. A frame has the number of atoms, a comment, and a line for each
//! atom. `Properties=species:S:1:pos:R:3` in the comment says what the columns are.

use super::{Outcome, Textual};
use crate::cell::Cell;
use crate::columns::Columns;
use crate::lines::{self, Line, Lines};
use crate::plan::Gatherer;
use crate::{Fault, Request};

pub(super) const FORMAT: Textual = Textual { recognises, read };

/// Far more values than an atom has.
const MAX_COLUMNS: usize = 10_000;

fn recognises(head: &[Line]) -> bool {
    let start = head.iter().position(Line::is_significant).unwrap_or(0);
    let [count, comment, first, ..] = &head[start..] else { return false };
    let is_atom = |line: &Line| {
        line.word(0).first().is_some_and(u8::is_ascii_alphabetic)
            && (1..4).all(|at| lines::is_number(line.word(at)))
    };
    lines::parse::<usize>(count.text).is_some()
        && (properties(comment).is_some() || is_atom(first) && !is_atom(comment))
}

fn properties(comment: &Line) -> Option<String> {
    let text = comment.string();
    let (key, _) = text
        .match_indices('=')
        .find(|&(at, _)| text[..at].trim_end().to_ascii_lowercase().ends_with("properties"))?;
    let value = text[key + 1..].split_whitespace().next()?.trim_matches(['"', '\'']);
    value.contains(':').then(|| value.to_owned())
}

fn declared(properties: &str) -> Option<Columns> {
    let (mut columns, parts) = (Columns::default(), Vec::from_iter(properties.split(':')));
    for property in parts.chunks(3) {
        let &[name, kind, count] = property else { return None };
        let count =
            count.parse().ok().filter(|count| *count <= MAX_COLUMNS - columns.names.len())?;
        let is_position =
            ["pos", "positions"].contains(&name) && count == 3 && columns.fixed.is_empty();
        for part in 0..count {
            let name = match count {
                _ if is_position => ["x", "y", "z"][part].to_owned(),
                1 => name.to_owned(),
                _ => format!("{name}_{}", part + 1),
            };
            columns.fixed.extend(is_position.then_some(columns.names.len()));
            columns.push(&name, matches!(kind, "R" | "I"), "");
        }
    }
    (!columns.fixed.is_empty()).then_some(columns)
}

fn columns(properties: Option<&str>, first: &Line) -> Result<Columns, Fault> {
    let mut columns = Columns::fixed(&["element", "x", "y", "z"], 1..4);
    match properties {
        Some(properties) => {
            let fault =
                || Fault::new("the Properties of this XYZ file are damaged, or have no pos:R:3");
            columns = declared(properties).ok_or_else(fault)?;
        }
        None => first.words().skip(4).for_each(|_| columns.push("", true, "")),
    }
    columns.push("frame", true, "");
    Ok(columns)
}

fn read(mut lines: Lines, request: &Request) -> Outcome {
    let (mut points, mut layout) = (None::<Gatherer>, None);
    let (mut frames, mut announced, mut left) = (0, 0_usize, 0);
    while let Some(line) = lines.next()? {
        if !line.is_significant() {
            continue;
        }
        if left == 0 {
            let more = || line.fault("this is neither an announced atom nor the start of a frame");
            left = lines::parse(line.text).ok_or_else(more)?;
            (frames, announced) = (frames + 1, announced.saturating_add(left));
            let Some(comment) = lines.next()? else { break };
            if *layout.get_or_insert_with(|| properties(&comment)) != properties(&comment) {
                return Err(comment.fault("this frame has other Properties than the first"));
            }
            continue;
        }
        let properties = layout.as_ref().and_then(Option::as_deref);
        let points = match &mut points {
            Some(points) => points,
            None => points.insert(Gatherer::new(columns(properties, &line)?, request)?),
        };
        let (words, last) = (Vec::from_iter(line.words()), points.plan.columns.names.len() - 1);
        if words.len() < 4 && properties.is_none() || words.len() != last && properties.is_some() {
            return Err(line.fault("this atom does not have a value for each column"));
        }
        let frame = Cell::Whole(frames - 1);
        points.add(
            line.number,
            |column| if column == last { frame } else { Cell::of(&words, column) },
        )?;
        left -= 1;
    }
    let points = points.ok_or_else(|| Fault::new("there are no atoms"))?;
    points.expect(announced)?;
    points.finish("XYZ")
}
