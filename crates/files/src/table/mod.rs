//! Tables of text.
//!
//! The first block of a file settles its dialect, layout and notation. Every row is then held to
//! them, so a wrong guess ends in an error and not in wrong points.

mod dialect;
mod footer;
mod header;
mod index;
mod layout;
mod rows;
mod sample;
mod split;

use self::dialect::Dialect;
use self::layout::Layout;
use self::rows::{Plan, Rows, Stop};
use self::split::count_lines;
use super::source::{BLOCK, Text};
use super::{Fault, MAX_LINE, PointFile, Request};
use crate::Warning;

/// The end of each block waits for the next, so that the last block has all of a footer.
const HELD_BACK: usize = 1 << 16;

pub(super) fn read(mut text: Text, request: &Request) -> Result<PointFile, Fault> {
    check_line_length(text.pending(), 1)?;
    let head = settled(&text);
    let dialect = Dialect::of(head)?;
    let Some(layout) = Layout::find(head, &dialect, request)? else {
        return Err(Fault::new(if !text.ended() {
            format!("there is no row in the first {BLOCK} bytes")
        } else if head.trim_ascii().is_empty() {
            "the file is empty".to_owned()
        } else {
            "there are no rows of numbers".to_owned()
        }));
    };
    let choice = layout.choose(request)?;
    let plan = Plan::new(&layout, &choice.columns, &dialect, request)?;
    let mut warnings = layout.warnings(&choice.columns);
    warnings.extend(choice.warning);

    let (mut rows, footer) = read_rows(&mut text, &plan, layout.start)?;
    warnings.extend(rows.warnings().chain(footer));
    if let Some(count) = dialect.count.or(layout.count)
        && count != rows.points.rows()
    {
        let found = rows.points.rows();
        return Err(Fault::new(format!(
            "the header announces {count} points but there are {found}"
        )));
    }
    let mut chosen = &choice.columns[..];
    if choice.may_lead_with_index {
        let (is_index, warning) = index::settle(&mut rows.points, chosen, &layout, request)?;
        chosen = &chosen[usize::from(is_index)..];
        warnings.extend(warning);
    }
    let format = dialect.format.map_or_else(|| plan.describe(), str::to_owned);
    rows.points.finish(format, layout.columns.labels(chosen), plan.unit(), warnings)
}

/// Reads from the offset `from` of the pending text to the end of the table.
fn read_rows(
    text: &mut Text,
    plan: &Plan,
    mut from: usize,
) -> Result<(Rows, Option<Warning>), Fault> {
    let mut rows = Rows::default();
    // The line on which the pending text starts.
    let mut line = 1;
    loop {
        let pending = text.pending();
        let line_at = |offset| line + count_lines(&pending[..offset]);
        let end = settled(text).len().max(from);
        let used = match plan.read(&pending[from..end], line_at(from), &mut rows)? {
            Stop::EndOfTable => return Ok((rows, None)),
            Stop::EndOfText if text.ended() => {
                return Ok((rows, footer::warning(&pending[end..], line_at(end))));
            }
            Stop::EndOfText => end,
            Stop::InQuote(offset) if text.ended() || end - from - offset > MAX_LINE => {
                return Err(split::unclosed_quote(line_at(from + offset)));
            }
            Stop::InQuote(offset) => from + offset,
        };
        (line, from) = (line_at(used), 0);
        text.advance(used)?;
        check_line_length(text.pending(), line)?;
    }
}

/// The whole lines of the pending text that cannot belong to a footer.
fn settled<'a>(text: &'a Text) -> &'a [u8] {
    let pending = text.pending();
    if text.ended() {
        return &pending[..footer::start(pending)];
    }
    let early = &pending[..pending.len().saturating_sub(HELD_BACK)];
    &pending[..memchr::memrchr(b'\n', early).map_or(0, |end| end + 1)]
}

fn check_line_length(text: &[u8], first_line: u64) -> Result<(), Fault> {
    let mut start = 0;
    while let Some(window) = text.get(start..=start + MAX_LINE) {
        let Some(end) = memchr::memrchr(b'\n', window) else {
            let fault =
                Fault::new(format!("the line is longer than the limit of {MAX_LINE} bytes"));
            return Err(fault.at_line(first_line + count_lines(&text[..start])));
        };
        start += end + 1;
    }
    Ok(())
}
