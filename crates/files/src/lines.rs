//! Text a line at a time, for the formats that are no plain table.

use std::borrow::Cow;
use std::str::FromStr;

use crate::source::{self, Text};
use crate::table::{is_comment, trim};
use crate::{Fault, MAX_LINE, text};

/// A format shows itself within this many lines.
const MAX_HEAD: usize = 2000;

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// As it is written, without the line break.
    pub(crate) raw: &'a [u8],
    /// Without the blanks around it.
    pub(crate) text: &'a [u8],
    pub(crate) number: u64,
    /// The offset of the next line in the pending text.
    pub(crate) end: usize,
}

impl<'a> Line<'a> {
    pub(crate) fn words(&self) -> impl Iterator<Item = &'a [u8]> + Clone + use<'a> {
        self.text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
    }

    /// Empty past the last word.
    pub(crate) fn word(&self, index: usize) -> &'a [u8] {
        self.words().nth(index).unwrap_or_default()
    }

    pub(crate) fn string(&self) -> Cow<'a, str> {
        source::decode(self.text)
    }

    pub(crate) fn starts_with(&self, start: &str) -> bool {
        self.text.starts_with(start.as_bytes())
    }

    /// Whether it is neither blank nor a comment.
    pub(crate) fn is_significant(&self) -> bool {
        !self.text.is_empty() && !is_comment(self.text)
    }

    /// A refusal that quotes the line.
    pub(crate) fn fault(&self, cause: &str) -> Fault {
        Fault::new(format!("{cause}: \"{}\"", text::excerpt(&self.string()))).at_line(self.number)
    }
}

pub(crate) fn parse<T: FromStr>(word: &[u8]) -> Option<T> {
    std::str::from_utf8(word).ok()?.parse().ok()
}

pub(crate) fn is_number(word: &[u8]) -> bool {
    parse::<f64>(word).is_some()
}

/// The first whole lines of a text.
pub(crate) fn head<'a>(text: &'a Text) -> Vec<Line<'a>> {
    let lines = text.pending().split_inclusive(|&byte| byte == b'\n');
    let whole = lines.filter(|line| text.ended() || line.ends_with(b"\n")).take(MAX_HEAD);
    let mut end = 0;
    let line = |(raw, number): (&'a [u8], u64)| {
        end += raw.len();
        Line { raw: raw.strip_suffix(b"\n").unwrap_or(raw), text: trim(raw), number, end }
    };
    whole.zip(1..).map(line).collect()
}

pub(crate) fn too_long(line: u64) -> Fault {
    Fault::new(format!("the line is longer than the limit of {MAX_LINE} bytes")).at_line(line)
}

/// All lines of a text, from the first.
pub(crate) struct Lines<'a> {
    text: Text<'a>,
    offset: usize,
    number: u64,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: Text<'a>) -> Self {
        Self { text, offset: 0, number: 0 }
    }

    pub(crate) fn next(&mut self) -> Result<Option<Line<'_>>, Fault> {
        while self.text.pending().len() - self.offset <= MAX_LINE && !self.text.ended() {
            self.text.advance(std::mem::take(&mut self.offset))?;
        }
        let rest = &self.text.pending()[self.offset..];
        if rest.is_empty() {
            return Ok(None);
        }
        let raw = &rest[..memchr::memchr(b'\n', rest).unwrap_or(rest.len())];
        self.number += 1;
        if raw.len() > MAX_LINE {
            return Err(too_long(self.number));
        }
        self.offset += rest.len().min(raw.len() + 1);
        Ok(Some(Line { raw, text: trim(raw), number: self.number, end: self.offset }))
    }
}
