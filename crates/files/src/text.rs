//! Text for people, including text that came from a file or its name.

use std::path::Path;

/// Spells out the characters that a terminal obeys instead of showing: controls, line breaks and
/// the marks that reorder text.
pub fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(
            c,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        );
        if c.is_control() || reorders || matches!(c, '\u{fffe}' | '\u{ffff}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// The start of `text`, harmless and short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => harmless(&text[..end]) + "...",
        None => harmless(text),
    }
}

pub fn path(path: &Path) -> String {
    harmless(&path.to_string_lossy())
}

/// `1 point`, `2 points`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The shortest spelling that reads back as `value`, with an exponent only at the extremes.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// `1.5, -2`
pub fn exact_list(values: &[f64]) -> String {
    values.iter().map(|&value| exact(value)).collect::<Vec<_>>().join(", ")
}

#[test]
fn controls_are_spelled_out_and_letters_are_kept() {
    assert_eq!(harmless("é\u{1b}[2J\n\u{9b}\u{202e}星"), r"é\u{1b}[2J\n\u{9b}\u{202e}星");
    assert_eq!(excerpt(&"é".repeat(61)), "é".repeat(60) + "...");
}
