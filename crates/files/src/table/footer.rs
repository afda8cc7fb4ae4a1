//! The totals and statistics that spreadsheets and ImageJ put below a table.

use super::split::{count_lines, is_comment, trim};
use crate::Warning;
use crate::collect::Tally;
use crate::source;

/// One of these marks a footer.
const SUMMARIES: [&str; 7] = ["total", "totals", "subtotal", "sum", "summe", "mean", "average"];

/// These may be names of points, so they count only beside one of the above.
const STATISTICS: [&str; 6] = ["sd", "std", "min", "max", "median", "count"];

/// More rows with such labels than this are data.
const MAX_ROWS: usize = 8;

/// The offset of the footer in the last block of a file, or the length of the block.
pub(super) fn start(text: &[u8]) -> usize {
    let (mut offset, mut start) = (text.len(), text.len());
    let (mut rows, mut marked) = (0, false);
    for line in text.split_inclusive(|&byte| byte == b'\n').rev() {
        offset -= line.len();
        if !is_row(line) {
            continue;
        }
        let is_summary = is_labelled(line, &SUMMARIES);
        if !is_summary && !is_labelled(line, &STATISTICS) {
            return if marked && rows <= MAX_ROWS { start } else { text.len() };
        }
        (start, rows, marked) = (offset, rows + 1, marked || is_summary);
    }
    text.len()
}

/// The warning about a footer that starts on `line`.
pub(super) fn warning(footer: &[u8], mut line: u64) -> Option<Warning> {
    let mut rows = Tally::default();
    for row in footer.split_inclusive(|&byte| byte == b'\n') {
        if is_row(row) {
            rows.add(line);
        }
        line += count_lines(row);
    }
    rows.warning("skipped-lines", ["skipped", "row", "of totals or statistics"])
}

fn is_row(line: &[u8]) -> bool {
    !is_comment(trim(line)) && line.iter().any(u8::is_ascii_digit)
}

/// The label is the first word, or follows a row number or a word such as `Grand`.
fn is_labelled(line: &[u8], labels: &[&str]) -> bool {
    let line = source::decode(trim(line));
    let words = line.split([',', ';', '\t', '|', ' ', '"', ':']).filter(|word| !word.is_empty());
    words.take(2).any(|word| labels.iter().any(|label| word.eq_ignore_ascii_case(label)))
}
