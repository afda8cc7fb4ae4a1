//! Telling a running index from a coordinate, in a table without names.
//!
//! This looks at all rows: the first row of a large grid counts up just as an index does.

use super::layout::Layout;
use crate::Fault;
use crate::Warning;
use crate::collect::Collector;
use crate::plan::Plan;

/// Fewer whole numbers than this beside fractions are put down to chance.
const TELLING_ROWS: usize = 5;

/// Removes the first coordinate from the plan and the points if it is an index.
pub(super) fn settle(
    plan: &mut Plan,
    points: &mut Collector,
    layout: &Layout,
) -> Result<(), Fault> {
    let (chosen, request) = (&plan.choice.columns[..], plan.request);
    let (width, rows) = (chosen.len(), points.lines.len());
    let all = || points.coordinates.chunks_exact(width);
    let firsts = || all().map(|point| point[0]);
    let is_whole = |value: f64| value.fract() == 0.0;
    let (Some(first), Some(last)) = (firsts().next(), firsts().next_back()) else {
        return Ok(());
    };
    // Skipped rows leave gaps.
    let counts_up = last - first < points.rows() as f64
        && firsts().zip(firsts().skip(1)).all(|(before, after)| before < after)
        && firsts().all(is_whole);
    let from_the_start = (0.0..=1.0 + (points.rows() - rows) as f64).contains(&first);
    let written = layout.rows.iter().filter_map(|row| row.fields.get(chosen[0]));
    let has_only_digits = written.flatten().all(u8::is_ascii_digit);
    let beside_fractions = all().any(|point| !point[1..].iter().all(|&value| is_whole(value)));
    let like_identifiers = width == 3 && has_only_digits && beside_fractions;

    let (is_index, is_certain) = match rows {
        _ if width == 4 && counts_up && (rows > 1 || from_the_start) => (true, true),
        _ if width == 4 => return Err(layout.columns.doubt(request)),
        TELLING_ROWS.. if !counts_up && like_identifiers && firsts().all(is_whole) => {
            return Err(layout.columns.doubt(request));
        }
        _ if !counts_up => (false, true),
        1 => (false, true),
        2 => (from_the_start && like_identifiers, !from_the_start),
        _ => (like_identifiers || has_only_digits && from_the_start, like_identifiers),
    };
    let warning = (!is_certain).then(|| {
        let (taken, other) = match is_index {
            true => ("a running index", chosen),
            false => ("a coordinate", &chosen[1..]),
        };
        let message = format!(
            "column {} counts up and is taken as {taken}; if it is not, pass {}",
            chosen[0] + 1,
            request.wording.with("columns", &layout.columns.labels(other).join(",")),
        );
        Warning::new("columns-assumed", message)
    });
    plan.warnings.extend(warning);
    if is_index {
        plan.drop_first_axis(points);
    }
    Ok(())
}
