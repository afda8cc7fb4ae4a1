//! Tables of text.
//!
//! The first block of a file settles its dialect, layout and notation. Every row is then held to
//! them, so a wrong guess ends in an error and not in wrong points.

mod dialect;
mod footer;
mod guesses;
mod header;
mod inches;
mod index;
mod layout;
mod row_names;
mod rows;
mod sample;
mod split;

pub(crate) use self::dialect::{Dialect, Role};
use self::layout::Layout;
use self::rows::{Reader, Rows, Stop};
use self::split::count_lines;
pub(crate) use self::split::{is_comment, trim};
use super::source::{BLOCK, Text};
use super::{Fault, MAX_LINE, PointFile, Request};
use crate::plan::{self, Plan};
use crate::{Warning, lines};

/// The end of each block waits for the next, so that the last block has all of a footer.
const HELD_BACK: usize = 1 << 16;

pub(super) fn read(
    mut text: Text,
    dialect: &Dialect,
    request: &Request,
) -> Result<PointFile, Fault> {
    let head = settled(&text);
    let layout = Layout::find(head, dialect, request)?;
    if layout.rows.is_empty() {
        return Err(if !text.ended() {
            Fault::new(format!("there is no row in the first {BLOCK} bytes"))
        } else if head.trim_ascii().is_empty() {
            Fault::empty("the file is empty")
        } else if layout.is_bare() && dialect.count.is_none_or(|count| count == 0) {
            Fault::empty("there are no rows of numbers")
        } else {
            Fault::new("there are no rows of numbers")
        });
    }
    let choice = layout.choose(request)?;
    let warnings = layout.warnings(&choice.columns, request);
    let mut plan = Plan::new(layout.columns.clone(), choice, request)?;
    plan.warnings.splice(..0, warnings);
    rows::settle_notation(&mut plan, &layout);

    let reader = Reader { layout: &layout, dialect, plan: &plan };
    let (mut rows, footer) = read_rows(&mut text, &reader, layout.start)?;
    let format = reader.format();
    plan.warnings.extend(rows.warnings().chain(footer));
    if let Some(count) = dialect.count.or(layout.count) {
        plan::check_announced(count, &rows.points)?;
    }
    if plan.choice.may_lead_with_index {
        index::settle(&mut plan, &mut rows.points, &layout)?;
    }
    plan.finish(rows.points, &format)
}

/// Reads from the offset `from` of the pending text to the end of the table.
fn read_rows(
    text: &mut Text,
    reader: &Reader,
    mut from: usize,
) -> Result<(Rows, Option<Warning>), Fault> {
    let mut rows = reader.no_rows();
    // The line on which the pending text starts.
    let mut line = 1;
    loop {
        let pending = text.pending();
        let line_at = |offset| line + count_lines(&pending[..offset]);
        let end = settled(text).len().max(from);
        let used = match reader.read(&pending[from..end], line_at(from), &mut rows)? {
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

pub(super) fn check_line_length(text: &[u8], first_line: u64) -> Result<(), Fault> {
    let mut start = 0;
    while let Some(window) = text.get(start..=start + MAX_LINE) {
        let Some(end) = memchr::memrchr(b'\n', window) else {
            return Err(lines::too_long(first_line + count_lines(&text[..start])));
        };
        start += end + 1;
    }
    Ok(())
}
