//! The regions along a line, in order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use shiftmatch_search::Monitor;

use super::{Crossing, Line, Overlay};
use crate::paper::POLL_INTERVAL;
use crate::paper::cost::Assignment;
use crate::paper::local::Halt;

/// Calls `visit` with each assignment along `line`, and with the crossing that ends it. Terms whose
/// edges coincide change one at a time.
///
/// Each term goes from cell to cell and a heap merges their next crossings, so for K terms a
/// crossing takes O(log K) time and the memory is O(K). It halts when the monitor says so, or at
/// the overlay's limit, for which each crossing counts as a region.
pub(crate) fn walk<'a>(
    overlay: &'a Overlay<'_>,
    line: &'a Line,
    monitor: &Monitor,
    assignment: &mut Assignment<'_>,
    mut visit: impl FnMut(&mut Assignment<'_>, Option<&Crossing<'a>>),
) -> Result<(), Halt> {
    let mut work = 0;
    let mut poll = || {
        work += 1;
        if work % POLL_INTERVAL == 0 && monitor.should_stop() { Err(Halt::Stopped) } else { Ok(()) }
    };
    let mut exits = Vec::new();
    // Far away, the terms of a layer mostly have the same site.
    let mut latest = [0; 2];
    for term in overlay.problem.terms() {
        poll()?;
        let latest = &mut latest[usize::from(term.layer)];
        let (site, stay) = overlay.locate(line, None, term, *latest);
        *latest = site;
        assignment.set(term, site);
        exits.extend(stay.exit.map(Reverse));
    }
    let mut exits = BinaryHeap::from(exits);
    let mut regions = 1;
    while let Some(Reverse(exit)) = exits.pop() {
        regions += 1;
        if !overlay.allows(regions) {
            return Err(Halt::Stopped);
        }
        poll()?;
        visit(assignment, Some(&exit));
        let (term, site) = (exit.bisector.term, exit.bisector.to);
        assignment.set(term, site);
        exits.extend(overlay.stay(line, term, site).exit.map(Reverse));
    }
    visit(assignment, None);
    Ok(())
}
