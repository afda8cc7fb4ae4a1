//! DAOPHOT: two lines about the image, and then numbered stars.

use crate::Fault;
use crate::lines::Line;
use crate::table::{Dialect, Role, trim};

pub(super) fn dialect(head: &[Line]) -> Option<Result<Dialect, Fault>> {
    let mut lines = head.iter().filter(|line| line.is_significant());
    let (keys, values) = (lines.next()?, lines.next()?);
    if !keys.words().take(3).eq([b"NL", b"NX", b"NY"]) {
        return None;
    }
    let mut dialect = Dialect::named("DAOPHOT", values.end, &["id", "x", "y", "mag"]);
    // Aperture photometry has a second line for each star, which starts with the sky level.
    if values.word(0) == b"2" {
        dialect.role = |line| {
            let first = trim(line).split(u8::is_ascii_whitespace).next().unwrap_or_default();
            if first.contains(&b'.') { Role::Skip } else { Role::Row }
        };
    }
    Some(Ok(dialect))
}
