//! From bytes to text: encodings and line ends, a block at a time.

use std::borrow::Cow;
use std::io::{self, Cursor, Read, Take};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Fault;
use crate::paste::Litter;

/// How much is read at once. Memory use does not grow with the width of a table.
pub(super) const BLOCK: usize = 2 << 20;

/// How much of the start of a file decides what kind it is.
const PROBE: usize = 4096;

/// The bytes of a file, of which the first can be looked at before they are read.
pub(super) struct Source<'a> {
    start: Cursor<Vec<u8>>,
    rest: Take<&'a mut dyn Read>,
}

impl<'a> Source<'a> {
    pub(super) fn open(bytes: &'a mut dyn Read) -> io::Result<Self> {
        let mut start = Vec::new();
        (&mut *bytes).take(PROBE as u64).read_to_end(&mut start)?;
        // A terminal would wait for a second end of input.
        let rest = bytes.take(if start.len() < PROBE { 0 } else { u64::MAX });
        Ok(Self { start: Cursor::new(start), rest })
    }

    pub(super) fn start(&self) -> &[u8] {
        self.start.get_ref()
    }

    /// Reads the first block of a text.
    pub(super) fn into_text(mut self) -> Result<Text<'a>, Fault> {
        let start = self.start();
        let (encoding, mark) = Encoding::for_bom(start).unwrap_or((unmarked_encoding(start), 0));
        self.start.set_position(mark as u64);
        let decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        let mut text = Text {
            bytes: self,
            decoder,
            pending: Vec::new(),
            litter: None,
            after_return: false,
            ended: false,
        };
        text.advance(0)?;
        let probe = &text.pending[..text.pending.len().min(PROBE)];
        let controls =
            probe.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
        if controls > 2 && controls * 16 > probe.len() {
            return Err(Fault::new("this is a binary file of an unknown format"));
        }
        Ok(text)
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.start.read(buffer)? {
            0 => self.rest.read(buffer),
            length => Ok(length),
        }
    }
}

/// In UTF-16, every other byte of digits and separators is zero.
fn unmarked_encoding(start: &[u8]) -> &'static Encoding {
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd * 3 > start.len() => UTF_16LE,
        (even, 0) if even * 3 > start.len() => UTF_16BE,
        _ => UTF_8,
    }
}

/// A piece of a file as a string: UTF-8 if it is valid, and otherwise Windows-1252.
///
/// Digits, quotes and separators are the same bytes in every legacy code page, so a wrong guess
/// garbles a name at worst.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// A window on a text in which ASCII is itself and every line ends with `\n`.
pub(super) struct Text<'a> {
    bytes: Source<'a>,
    decoder: Option<Decoder>,
    pending: Vec<u8>,
    /// Unknown until the first block is read.
    litter: Option<Litter>,
    /// Whether the last block ended with `\r`, whose `\n` may start the next.
    after_return: bool,
    ended: bool,
}

impl Text<'_> {
    /// The text that has been read and not yet passed.
    pub(super) fn pending(&self) -> &[u8] {
        &self.pending
    }

    /// Whether the pending text runs to the end of the file.
    pub(super) fn ended(&self) -> bool {
        self.ended
    }

    /// Passes `used` bytes of the pending text, and reads another block.
    pub(super) fn advance(&mut self, used: usize) -> io::Result<()> {
        self.pending.drain(..used);
        let start = self.pending.len();
        let mut block = (&mut self.bytes).take(BLOCK as u64);
        if let Some(decoder) = &mut self.decoder {
            let mut raw = Vec::new();
            self.ended = block.read_to_end(&mut raw)? < BLOCK;
            // Two bytes of UTF-16 become at most three, and a few may be left from the last block.
            self.pending.resize(start + 2 * raw.len() + 16, 0);
            let (_, _, written, _) =
                decoder.decode_to_utf8(&raw, &mut self.pending[start..], self.ended);
            self.pending.truncate(start + written);
        } else {
            self.ended = block.read_to_end(&mut self.pending)? < BLOCK;
        }
        self.unify_line_ends(start);
        let probe = &self.pending[..self.pending.len().min(PROBE)];
        self.litter.get_or_insert_with(|| Litter::of(probe)).sweep(&mut self.pending, start);
        Ok(())
    }

    fn unify_line_ends(&mut self, start: usize) {
        let text = &mut self.pending;
        let ends_with_return = text[start..].ends_with(b"\r");
        let (mut from, mut to) = (start, start);
        loop {
            from += usize::from(self.after_return && text.get(from) == Some(&b'\n'));
            let found = memchr::memchr(b'\r', &text[from..]);
            let end = found.map_or(text.len(), |offset| from + offset + 1);
            if from != to {
                text.copy_within(from..end, to);
            }
            (from, to) = (end, to + end - from);
            if found.is_none() {
                break;
            }
            text[to - 1] = b'\n';
            self.after_return = true;
        }
        text.truncate(to);
        self.after_return = ends_with_return;
    }
}
