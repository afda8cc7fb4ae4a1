//! The Point Cloud Library's format, as text: `KEY values` lines up to `DATA ascii`.

use crate::lines::{self, Line};
use crate::table::Dialect;
use crate::{Fault, source};

/// Far more values than the longest descriptor of a point has.
const MAX_COUNT: usize = 10_000;

pub(super) const BINARY: &str =
    "a binary PCD file: convert it with pcl_convert_pcd_ascii_binary IN OUT 0";

pub(super) fn is_binary(start: &[u8]) -> bool {
    let has = |text| memchr::memmem::find(start, text).is_some();
    has(b"FIELDS ") && has(b"\nDATA binary")
}

pub(super) fn dialect(head: &[Line]) -> Option<Result<Dialect, Fault>> {
    let find = |key: &[u8]| head.iter().take(30).find(|line| line.word(0) == key);
    let (fields, data) = (find(b"FIELDS")?, find(b"DATA")?);
    if data.word(1) != b"ascii" {
        return Some(Err(Fault::new(format!("this is {BINARY}"))));
    }
    let mut counts = find(b"COUNT").into_iter().flat_map(Line::words).skip(1).map(lines::parse);
    let mut names = Vec::new();
    for name in fields.words().skip(1) {
        let count: usize = counts.next().flatten().unwrap_or(1);
        names.push(source::decode(name).into_owned());
        names.resize(
            names.len().saturating_add(count.saturating_sub(1)).min(MAX_COUNT),
            String::new(),
        );
    }
    let count = find(b"POINTS").and_then(|line| lines::parse(line.word(1)));
    Some(Ok(Dialect { count, ..Dialect::named("PCD", data.end, &names) }))
}
