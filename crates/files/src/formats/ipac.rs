//! IPAC tables: keywords after `\`, up to four lines between bars with the names, types, units and
//! nulls of the columns, and then rows whose values stand between those bars.

use super::{Outcome, Textual};
use crate::cell::Cell;
use crate::columns::Columns;
use crate::lines::{Line, Lines};
use crate::number::{self, Kind};
use crate::plan::Gatherer;
use crate::{Fault, Request, source};

pub(super) const FORMAT: Textual = Textual { recognises, read };

const MAX_HEADER: usize = 4;

fn is_content(line: &Line) -> bool {
    line.is_significant() && !line.starts_with("\\")
}

fn between_bars<'a>(line: &Line<'a>) -> impl Iterator<Item = &'a [u8]> + use<'a> {
    let inner = &line.text[1..];
    inner.strip_suffix(b"|").unwrap_or(inner).split(|&byte| byte == b'|').map(<[u8]>::trim_ascii)
}

/// In a Markdown table, the rows have bars too.
fn recognises(head: &[Line]) -> bool {
    let content = || head.iter().filter(|line| is_content(line));
    let header: Vec<_> = content().take_while(|line| line.starts_with("|")).collect();
    let is_wordy = |line: &&Line| {
        between_bars(line).all(|field| number::kind(field) != Kind::Number)
            && line.text.iter().any(u8::is_ascii_alphabetic)
    };
    (1..=MAX_HEADER).contains(&header.len())
        && header.iter().take(2).all(is_wordy)
        && content().nth(header.len()).is_none_or(|row| !row.text.ends_with(b"|"))
}

fn read(mut lines: Lines, request: &Request) -> Outcome {
    let (mut header, mut bars, mut points) = (Vec::<Vec<String>>::new(), Vec::new(), None);
    while let Some(line) = lines.next()? {
        // A row may start with a label such as `#1`.
        if line.text.is_empty() || points.is_none() && !is_content(&line) {
            continue;
        }
        if line.starts_with("|") && points.is_none() {
            if header.is_empty() {
                bars.extend(memchr::memchr_iter(b'|', line.raw));
            }
            header.push(
                between_bars(&line).map(|field| source::decode(field).into_owned()).collect(),
            );
            continue;
        }
        let width = header.first().map_or(0, Vec::len);
        let fields = fields(&line, &bars, width)?;
        let entry = |row: usize, column: usize| {
            header.get(row).and_then(|row| row.get(column)).map_or("", String::as_str)
        };
        let points = match &mut points {
            Some(points) => points,
            None => {
                let mut columns = Columns::default();
                for (column, field) in fields.iter().enumerate() {
                    let [name, kind, unit] =
                        [0, 1, 2].map(|row| entry(row, column).trim_matches(['-', ' ']));
                    let is_numeric = match kind.to_ascii_lowercase().as_str() {
                        "" => number::kind(field) != Kind::Text,
                        kind => !kind.starts_with('c'),
                    };
                    columns.push(name, is_numeric, unit);
                }
                points.insert(Gatherer::new(columns, request)?)
            }
        };
        points.add(line.number, |column| match fields[column] {
            field if field == entry(3, column).as_bytes() => Cell::Missing,
            field => Cell::Text(field),
        })?;
    }
    points.ok_or_else(|| Fault::empty("the table has no rows"))?.finish("IPAC table")
}

/// A row that does not keep to the bars is still clear if it has a word for each column.
fn fields<'a>(line: &Line<'a>, bars: &[usize], width: usize) -> Result<Vec<&'a [u8]>, Fault> {
    let raw = line.raw;
    let between = |pair: &[usize]| raw[raw.len().min(pair[0])..raw.len().min(pair[1])].trim_ascii();
    let is_aligned = bars.len() == width + 1
        && bars.iter().all(|&bar| raw.get(bar).is_none_or(|&byte| byte == b' '))
        && bars.last().is_some_and(|&last| raw.trim_ascii_end().len() <= last)
        && !raw.contains(&b'\t');
    if is_aligned {
        Ok(bars.windows(2).map(between).collect())
    } else if line.words().count() == width {
        Ok(line.words().collect())
    } else {
        Err(line.fault("this row does not keep between the bars of the IPAC header"))
    }
}
