//! What text picks up on its way through a terminal or a web page.

use memchr::memmem;

const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

/// Which kinds of litter a text has, going by its start.
#[derive(Clone, Copy, Default)]
pub(crate) struct Litter {
    colours: bool,
    /// No-break spaces that pad columns. A lone one may group digits.
    padding: bool,
}

impl Litter {
    pub(crate) fn of(start: &[u8]) -> Self {
        let has = |text: &str| memmem::find(start, text.as_bytes()).is_some();
        Self { colours: has("\x1b["), padding: has("\u{a0}\u{a0}") || has("\u{a0} ") }
    }

    /// Removes colour codes, and makes padding of plain spaces, in `text` from `start` on.
    pub(crate) fn sweep(self, text: &mut Vec<u8>, start: usize) {
        if !self.colours && !self.padding {
            return;
        }
        let (mut from, mut to) = (start, start);
        while from < text.len() {
            let rest = &text[from..];
            if let Some(length) = colour_code(rest) {
                from += length;
                continue;
            }
            let is_padding = self.padding
                && rest
                    .strip_prefix(NO_BREAK_SPACE)
                    .is_some_and(|after| !groups_digits(&text[..to], after));
            text[to] = if is_padding { b' ' } else { rest[0] };
            (from, to) = (from + if is_padding { NO_BREAK_SPACE.len() } else { 1 }, to + 1);
        }
        text.truncate(to);
    }
}

/// The length of a code such as `ESC[1;32m` at the start of `text`.
fn colour_code(text: &[u8]) -> Option<usize> {
    let rest = text.strip_prefix(b"\x1b[")?;
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit() || **byte == b';').count();
    (rest.get(digits) == Some(&b'm')).then_some(digits + 3)
}

/// Whether a space between these may be that of `1 234`.
fn groups_digits(before: &[u8], after: &[u8]) -> bool {
    let leading = before.iter().rev().take(4).take_while(|byte| byte.is_ascii_digit()).count();
    (1..=3).contains(&leading)
        && !matches!(before[..before.len() - leading], [.., b'.'])
        && after.iter().take(4).take_while(|byte| byte.is_ascii_digit()).count() == 3
}
