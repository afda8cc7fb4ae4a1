//! KiCad's placements: a table with its header in a comment, and `## Unit = mm, Angle = deg.`
//! above.

use crate::lines::Line;
use crate::table::Dialect;
use crate::{Fault, source, unit};

pub(super) fn dialect(head: &[Line]) -> Option<Result<Dialect, Fault>> {
    let rest = head.iter().find_map(|line| line.text.strip_prefix(b"## Unit = "))?;
    let common_unit = unit::named(source::decode(rest).split(',').next()?);
    Some(Ok(Dialect { format: Some("KiCad"), common_unit, ..Dialect::PLAIN }))
}
