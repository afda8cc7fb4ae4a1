//! Telling whether a header lacks the name of its first column.

use super::sample::{Row, Sample};
use super::split::Separator;
use crate::number::Kind;

/// Whether the first column labels or numbers the rows. R writes no name above such a column.
pub(super) fn has_row_names(sample: &Sample, header: &[u8]) -> bool {
    let rows = || sample.rows.iter().filter(|row| row.width() == sample.width);
    let with_numbers =
        || rows().filter(|row| row.count(Kind::Number) + row.count(Kind::Garbled) > 0);
    let counts_from = |first: usize| {
        with_numbers().zip(first..).all(|(row, n)| row.fields[0] == n.to_string().as_bytes())
    };
    // Under a single name, `1,5` and `2,5` are more likely numbers with a decimal comma.
    let may_count = sample.width > 2 || sample.separator != Separator::COMMA;
    // R quotes the names of columns and rows, and no numbers.
    let is_quoted = |row: &Row| row.raw.starts_with(b"\"") && row.kinds.len() > 1;
    let has_bare_number = |row: &Row| {
        let is_bare = |field: &Vec<u8>| {
            memchr::memmem::find(&row.raw, &[b"\"", &field[..], b"\""].concat()).is_none()
        };
        row.fields
            .iter()
            .zip(&row.kinds)
            .any(|(field, &kind)| kind == Kind::Number && is_bare(field))
    };
    with_numbers().all(|row| row.kind(0) == Kind::Text)
        || header.starts_with(b"\"")
            && with_numbers().all(is_quoted)
            && with_numbers().any(has_bare_number)
        || may_count && with_numbers().count() > 1 && (counts_from(0) || counts_from(1))
}

/// Whether the first column may be the numbers of some rows of a larger table: all are different
/// and whole, beside fractions.
pub(super) fn has_row_numbers(sample: &Sample) -> bool {
    let mut seen = std::collections::HashSet::new();
    let is_new_number = |row: &'_ Row| {
        row.fields[0].iter().all(u8::is_ascii_digit) && seen.insert(row.fields[0].clone())
    };
    let rows = || sample.typical().filter(|row| row.count(Kind::Number) > 0);
    matches!(sample.separator, Separator::Blanks | Separator::TAB)
        && rows().all(is_new_number)
        && rows().any(|row| row.fields.iter().any(|field| field.contains(&b'.')))
}
