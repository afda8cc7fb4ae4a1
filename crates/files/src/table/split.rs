//! Splitting text into records, and records into fields.

use std::io::{self, Read};
use std::ops::Range;

use super::inches;
use crate::Fault;
use crate::cell::Cell;

/// What spreadsheets put in a cell that has no value. A row that starts so is no comment.
const CELL_ERRORS: [&str; 10] =
    ["#N/A", "#NV", "#N/D", "#N/B", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Byte(u8),
    /// Any run of spaces and tabs.
    Blanks,
}

impl Separator {
    pub(super) const TAB: Self = Self::Byte(b'\t');
    pub(super) const COMMA: Self = Self::Byte(b',');
    pub(super) const SEMICOLON: Self = Self::Byte(b';');

    /// A separator that is rare inside fields comes before one that is common there.
    pub(super) const ALL: [Self; 5] =
        [Self::TAB, Self::SEMICOLON, Self::Byte(b'|'), Self::COMMA, Self::Blanks];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::TAB => "tab",
            Self::SEMICOLON => "semicolon",
            Self::COMMA => "comma",
            Self::Byte(_) => "bar",
            Self::Blanks => "space",
        }
    }

    /// The fields of one line.
    pub(super) fn split(self, line: &[u8]) -> Vec<Vec<u8>> {
        let mut records = Records::new(line, 1, self);
        match records.next() {
            Some(Ok(record)) => record.fields().map(<[u8]>::to_vec).collect(),
            _ => Vec::new(),
        }
    }
}

pub(super) fn count_lines(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}

pub(super) fn unclosed_quote(line: u64) -> Fault {
    Fault::new("a quotation mark is never closed").at_line(line)
}

/// Strips blanks, and the padding and end-of-file bytes of old exports.
#[inline]
pub(crate) fn trim(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\t' | 0 | 0x0c | 0x1a, rest @ ..]
    | [rest @ .., b' ' | b'\t' | b'\n' | 0 | 0x1a] = text
    {
        text = rest;
    }
    text
}

/// Whether a trimmed line is a comment, or the fence around text that was pasted from Markdown.
#[inline]
pub(crate) fn is_comment(line: &[u8]) -> bool {
    match line {
        [b'#', ..] => !CELL_ERRORS.iter().any(|error| line.starts_with(error.as_bytes())),
        [b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => true,
        _ => false,
    }
}

/// A line that is not blank, or several that a quoted field joins.
pub(super) struct Record<'a> {
    /// Where it starts in the text.
    pub(super) offset: usize,
    pub(super) line: u64,
    /// Its first line, as it is written.
    pub(super) raw: &'a [u8],
    pub(super) is_comment: bool,
    text: &'a [u8],
    fields: &'a [Range<usize>],
}

impl<'a> Record<'a> {
    pub(super) fn width(&self) -> usize {
        self.fields.len()
    }

    /// The field in `column`, which is below the width, without padding.
    #[inline(always)]
    pub(super) fn field(&self, column: usize) -> &'a [u8] {
        match trim(&self.text[self.fields[column].clone()]) {
            // Only the csv crate takes the quotes off.
            [b'"', inner @ .., b'"'] if !inner.contains(&b'"') => trim(inner),
            field => field,
        }
    }

    #[inline(always)]
    pub(super) fn cell(&self, column: usize) -> Cell<'a> {
        if column < self.width() { Cell::Text(self.field(column)) } else { Cell::Missing }
    }

    /// Whether all fields are empty. Most rows show at their first byte that they are not.
    #[inline(always)]
    pub(super) fn is_blank(&self) -> bool {
        !self.raw.first().is_some_and(u8::is_ascii_alphanumeric)
            && self.fields().all(<[u8]>::is_empty)
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.width()).map(|column| self.field(column))
    }
}

/// A record that the text ends in the middle of.
pub(super) struct OpenQuote {
    pub(super) offset: usize,
    pub(super) line: u64,
}

/// The records of a text. Lines with plain quotes or none are split directly, the others by the csv crate.
pub(super) struct Records<'a> {
    separator: Separator,
    csv: csv::Reader<Cursor<'a>>,
    quoted: csv::ByteRecord,
    fields: Vec<Range<usize>>,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a [u8], line: u64, separator: Separator) -> Self {
        let csv = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(if let Separator::Byte(byte) = separator { byte } else { b' ' })
            .from_reader(Cursor { text, offset: 0, line, overrun: false });
        Self { separator, csv, quoted: csv::ByteRecord::new(), fields: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<Result<Record<'_>, OpenQuote>> {
        let cursor = self.csv.get_mut();
        let (offset, line, raw, is_comment) = loop {
            let (offset, line) = (cursor.offset, cursor.line);
            let raw = cursor.next_line()?;
            match trim(raw) {
                [] => {}
                trimmed => break (offset, line, raw, is_comment(trimmed)),
            }
        };
        self.fields.clear();
        let mut text = raw;
        match self.separator {
            Separator::Blanks => split_at_blanks(raw, &mut self.fields),
            Separator::Byte(byte) if split_at(byte, raw, &mut self.fields) || is_comment => {}
            Separator::Byte(byte)
                if inches::split(byte, raw, &cursor.text[offset..], &mut self.fields) => {}
            Separator::Byte(_) => {
                (cursor.offset, cursor.line) = (offset, line);
                let outcome = self.csv.read_byte_record(&mut self.quoted);
                if outcome.is_err() || self.csv.get_ref().overrun {
                    return Some(Err(OpenQuote { offset, line }));
                }
                text = self.quoted.as_slice();
                self.fields.clear();
                self.fields.extend((0..).map_while(|column| self.quoted.range(column)));
            }
        }
        Some(Ok(Record { offset, line, raw, is_comment, text, fields: &self.fields }))
    }
}

/// Gives up, with `false`, at a quote that does not simply enclose a field.
#[inline]
fn split_at(separator: u8, line: &[u8], fields: &mut Vec<Range<usize>>) -> bool {
    let mut start = 0;
    let mut marks = memchr::memchr2_iter(separator, b'"', line);
    while let Some(mark) = marks.next() {
        if line[mark] == separator {
            fields.push(start..mark);
            start = mark + 1;
            continue;
        }
        let ends_field = |close: usize| line.get(close + 1).is_none_or(|&next| next == separator);
        if mark != start || !marks.find(|&close| line[close] == b'"').is_some_and(ends_field) {
            return false;
        }
    }
    fields.push(start..line.len());
    true
}

fn split_at_blanks(line: &[u8], fields: &mut Vec<Range<usize>>) {
    let mut from = 0;
    while let Some(gap) = line[from..].iter().position(|&byte| byte > b' ') {
        let start = from + gap;
        let quoted = match &line[start..] {
            [b'#'] | [b'#', b' ', ..] if !fields.is_empty() => return,
            [b'"', rest @ ..] => memchr::memchr(b'"', rest).map_or(0, |end| end + 2),
            _ => 0,
        };
        let rest = &line[start + quoted..];
        from = start + quoted + memchr::memchr2(b' ', b'\t', rest).unwrap_or(rest.len());
        fields.push(start..from);
    }
}

/// A place in a text. It feeds the csv reader a line at a time, so that after each record the
/// reader has nothing buffered, and the line number is right.
struct Cursor<'a> {
    text: &'a [u8],
    /// One past the end once the line break that the last line may lack has been supplied.
    offset: usize,
    line: u64,
    /// Whether the reader has asked for more than there is.
    overrun: bool,
}

impl<'a> Cursor<'a> {
    #[inline]
    fn next_line(&mut self) -> Option<&'a [u8]> {
        let rest = self.text.get(self.offset..)?;
        let end = memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        self.offset += end + 1;
        self.line += 1;
        Some(&rest[..end])
    }
}

impl Read for Cursor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.overrun |= self.offset > self.text.len();
        let mut length = 0;
        while length < buffer.len() && self.offset <= self.text.len() {
            let byte = self.text.get(self.offset).copied().unwrap_or(b'\n');
            self.offset += 1;
            // To the csv crate, a quote after a space is no quote, but people write `1, "a, b"`.
            while byte == b'"' && buffer[..length].ends_with(b" ") {
                length -= 1;
            }
            buffer[length] = byte;
            length += 1;
            if byte == b'\n' {
                self.line += 1;
                break;
            }
        }
        Ok(length)
    }
}
