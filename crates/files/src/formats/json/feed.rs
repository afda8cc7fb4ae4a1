//! Feeds the JSON parser, keeps count of lines, and mends what JSON lacks but programs write.

use std::cell::Cell;
use std::io::{self, Read};

use crate::source::Text;
use crate::{MAX_LINE, room};

/// Python's words for what is no number, as strings of the same length.
const WORDS: [(&[u8], &[u8]); 3] =
    [(b"NaN", b"\"\" "), (b"Infinity", b"\"inf\"   "), (b"-Infinity", b"\"-inf\"   ")];

/// Enough to see any of the words whole.
const LOOKAHEAD: usize = 9;

/// A file of up to this many blocks is not worth a check of the memory.
const SMALL_FILE: usize = 1;

#[derive(Clone, Copy)]
enum State {
    Between,
    InString { length: usize, escaped: bool },
    InComment,
}

pub(super) struct Feed<'a, 'l> {
    text: Text<'a>,
    offset: usize,
    blocks: usize,
    state: State,
    /// What remains to be fed in place of the text.
    substitute: &'static [u8],
    line: u64,
    /// The line of the last token that the parser has seen.
    token_line: &'l Cell<u64>,
}

impl<'a, 'l> Feed<'a, 'l> {
    pub(super) fn new(text: Text<'a>, token_line: &'l Cell<u64>) -> Self {
        Self {
            text,
            offset: 0,
            blocks: 0,
            state: State::Between,
            substitute: &[],
            line: 1,
            token_line,
        }
    }

    #[inline]
    fn next(&mut self) -> io::Result<Option<u8>> {
        while self.offset + LOOKAHEAD > self.text.pending().len() && !self.text.ended() {
            self.text.advance(std::mem::take(&mut self.offset))?;
            self.blocks += 1;
            // What is not streamed is held in many small pieces, which cannot fail gently.
            if self.blocks > SMALL_FILE {
                room::check()?;
            }
        }
        let rest = &self.text.pending()[self.offset..];
        let Some(&byte) = rest.first() else { return Ok(None) };
        self.offset += 1;
        self.line += u64::from(byte == b'\n');
        self.state = match (self.state, rest) {
            (State::InString { escaped: false, .. }, [b'"', ..]) => State::Between,
            (State::InString { length: MAX_LINE, .. }, _) => {
                let line = self.line;
                return Err(io::Error::other(format!(
                    "a string on line {line} is longer than the limit of {MAX_LINE} bytes"
                )));
            }
            (State::InString { length, escaped }, _) => {
                State::InString { length: length + 1, escaped: !escaped && byte == b'\\' }
            }
            (State::InComment, [b'\n', ..]) => State::Between,
            (State::InComment, _) | (State::Between, [b'/', b'/', ..] | [b'`', ..]) => {
                self.state = State::InComment;
                return Ok(Some(b' '));
            }
            (State::Between, [b'"', ..]) => State::InString { length: 0, escaped: false },
            (State::Between, [b'N' | b'I', ..] | [b'-', b'I', ..])
                if self.substitute.is_empty() =>
            {
                let word = WORDS.iter().find(|(word, _)| rest.starts_with(word));
                self.substitute = word.map_or(&[], |(_, substitute)| substitute);
                State::Between
            }
            (State::Between, _) => State::Between,
        };
        if byte > b' ' {
            self.token_line.set(self.line);
        }
        Ok(Some(self.substitute.split_off_first().copied().unwrap_or(byte)))
    }
}

/// A byte at a time, so that the parser is never ahead of the line count.
impl Read for Feed<'_, '_> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(slot) = buffer.first_mut() else { return Ok(0) };
        Ok(self.next()?.map_or(0, |byte| {
            *slot = byte;
            1
        }))
    }
}
