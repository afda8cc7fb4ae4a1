//! Quoted fields with an inch mark that is not doubled, as KiCad writes them: `"OLED 0.96""`.
//!
//! By the rules of CSV such a field goes on, and swallows the next.

use std::ops::Range;

use memchr::{memchr, memmem};

/// Splits `line` if the record that it starts in `text` breaks the rules, and makes sense with
/// every quote before a separator taken as closing.
pub(super) fn split(
    separator: u8,
    line: &[u8],
    text: &[u8],
    fields: &mut Vec<Range<usize>>,
) -> bool {
    if memmem::find(line, b"\"\"").is_none() || !breaks_rules(separator, text) {
        return false;
    }
    fields.clear();
    let mut start = 0;
    while start <= line.len() {
        let rest = &line[start..];
        if let Some(inner) = rest.strip_prefix(b"\"") {
            let last = || inner.strip_suffix(b"\"").map(<[u8]>::len);
            let Some(length) = memmem::find(inner, &[b'"', separator]).or_else(last) else {
                return false;
            };
            fields.push(start + 1..start + 1 + length);
            start += length + 3;
        } else {
            let length = memchr(separator, rest).unwrap_or(rest.len());
            fields.push(start..start + length);
            start += length + 1;
        }
    }
    true
}

/// Whether a field of the first record has text right after its closing quote.
fn breaks_rules(separator: u8, text: &[u8]) -> bool {
    let (mut is_quoted, mut at_start) = (false, true);
    let mut bytes = text.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        match (byte, is_quoted) {
            (b'\n', false) => return false,
            (b'"', false) => is_quoted = at_start,
            (b'"', true) if bytes.next_if_eq(&b'"').is_some() => {}
            (b'"', true) if bytes.peek().is_some_and(|&next| next != separator && next > b' ') => {
                return true;
            }
            (b'"', true) => is_quoted = false,
            _ => {}
        }
        at_start = byte == separator || at_start && byte == b' ';
    }
    false
}
