//! What programs put below a table: totals, statistics and settings.

use super::split::{count_lines, is_comment, trim};
use crate::Warning;
use crate::source;
use crate::tally::Tally;

/// One of these marks a footer.
const SUMMARIES: [&str; 7] = ["total", "totals", "subtotal", "sum", "summe", "mean", "average"];

/// These may be names of points, so they count only beside one of the above.
const STATISTICS: [&str; 6] = ["sd", "std", "min", "max", "median", "count"];

/// More rows with such labels than this are data.
const MAX_ROWS: usize = 8;

/// The most lines of settings, with the blank ones among them.
const MAX_SETTINGS: usize = 100;

/// The offset of the footer in the last block of a file, or the length of the block.
pub(super) fn start(text: &[u8]) -> usize {
    totals(&text[..settings(text)])
}

/// Lines such as `VoxelSizeX : 0.097 µm`, which a blank line parts from the last row.
fn settings(text: &[u8]) -> usize {
    let is_setting = |line: &[u8]| {
        let key = line.iter().position(|byte| b":=".contains(byte)).map(|end| &line[..end]);
        key.is_some_and(|key| {
            key.first().is_some_and(u8::is_ascii_alphabetic)
                && key.iter().all(|byte| byte.is_ascii_alphabetic() || b" _".contains(byte))
        })
    };
    let (mut offset, mut start, mut is_parted) = (text.len(), text.len(), false);
    for line in text.split_inclusive(|&byte| byte == b'\n').rev().take(MAX_SETTINGS) {
        offset -= line.len();
        match trim(line) {
            [] => is_parted = true,
            line if is_setting(line) => (start, is_parted) = (offset, false),
            line if is_parted && is_row(line) => return start,
            _ => break,
        }
    }
    text.len()
}

fn totals(text: &[u8]) -> usize {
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
    rows.warning("skipped-lines", ["skipped", "row", "of totals, statistics or settings"])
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
