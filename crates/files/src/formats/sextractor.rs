//! SExtractor's `ASCII_HEAD`: a comment for each column, such as
//! `#   2 X_IMAGE   Object position along x   [pixel]`.

use crate::lines::{self, Line};
use crate::table::Dialect;
use crate::{Fault, names, source};

/// Far more columns than a catalogue has.
const MAX_COLUMNS: usize = 10_000;

pub(super) fn dialect(head: &[Line]) -> Option<Result<Dialect, Fault>> {
    let first_row = head.iter().position(Line::is_significant)?;
    let (comments, row) = (&head[..first_row], &head[first_row]);
    let is_upper =
        |name: &[u8]| name[0].is_ascii_uppercase() && !name.iter().any(u8::is_ascii_lowercase);
    // Other programs write this header in lower case, but so are numbered notes.
    let is_table = |(names, _): &(Vec<String>, _)| {
        names::has_position(names)
            && row.words().count() >= names.len()
            && row.words().any(lines::is_number)
    };
    let (names, units) = declared(comments, |name| name[0].is_ascii_alphabetic())
        .filter(is_table)
        .or_else(|| declared(comments, is_upper))?;
    if names.len() > row.words().count() {
        let cause = format!("the header numbers {} columns, and this row has fewer", names.len());
        let is_spaced = row.words().all(lines::is_number);
        return (is_spaced && names::has_position(&names)).then(|| Err(row.fault(&cause)));
    }
    Some(Ok(Dialect { units, ..Dialect::named("SExtractor", 0, &names) }))
}

/// The names and the units, if the comments number at least two columns in order.
fn declared(comments: &[Line], is_name: fn(&[u8]) -> bool) -> Option<(Vec<String>, Vec<String>)> {
    let (mut names, mut units) = (Vec::new(), Vec::new());
    for line in comments.iter().filter(|line| line.word(0) == b"#" && !line.word(2).is_empty()) {
        let Some(number) = lines::parse::<usize>(line.word(1)).filter(|_| is_name(line.word(2)))
        else {
            continue;
        };
        // A vector takes up several columns, so numbers may be left out.
        if number <= names.len() || number > MAX_COLUMNS || names.is_empty() && number != 1 {
            return None;
        }
        let text = line.string();
        let unit = text.strip_suffix(']').and_then(|text| text.rsplit_once('['));
        names.resize(number - 1, String::new());
        units.resize(number - 1, String::new());
        names.push(source::decode(line.word(2)).into_owned());
        units.push(unit.map_or("", |(_, unit)| unit).to_owned());
    }
    (names.len() > 1).then_some((names, units))
}
