//! TSPLIB: `KEY : value` lines, and then a section of numbered nodes.

use crate::Fault;
use crate::lines::Line;
use crate::table::{Dialect, Role, trim};

pub(super) fn dialect(head: &[Line]) -> Option<Result<Dialect, Fault>> {
    let find = |keyword| head.iter().find(|line| line.starts_with(keyword));
    let Some(section) = find("NODE_COORD_SECTION").or_else(|| find("DISPLAY_DATA_SECTION")) else {
        let others = ["EDGE_WEIGHT_SECTION", "EDGE_DATA_SECTION", "TOUR_SECTION"];
        let fault = Fault::new("this TSPLIB file has edges or a tour, but no coordinates");
        return others.into_iter().find_map(find).map(|_| Err(fault));
    };
    let count =
        find("DIMENSION").and_then(|line| line.string().rsplit([':', ' ']).next()?.parse().ok());
    let role = |line: &[u8]| match trim(line) {
        b"EOF" => Role::End,
        line if line.ends_with(b"SECTION") => Role::End,
        _ => Role::Row,
    };
    Some(Ok(Dialect {
        count,
        role,
        ..Dialect::named("TSPLIB", section.end, &["id", "x", "y", "z"])
    }))
}
