//! The global minimum on the line, by a sweep over all steps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use shiftmatch_search::{Error, Monitor, Progress};

use super::LineSearch;
use super::step::Step;
use crate::paper::POLL_INTERVAL;
use crate::paper::cost::{Assignment, Lowest};
use crate::paper::exhaustive::Visit;
use crate::paper::local::Search;
use crate::paper::problem::{Layer, Problem};

fn step_count(problem: &Problem) -> u64 {
    let steps = |layer: &Layer| layer.queries.points.len() as u64 * u64::from(layer.last_site());
    problem.layers.iter().map(steps).sum()
}

/// Offers every region to a [`Lowest`], from left to right. The heap holds one step for each term.
///
/// # Errors
/// [`Error::TooManyRegions`] at once, if there would be more than `limit` with no steps coinciding.
pub(crate) fn sweep(problem: &Problem, monitor: &Monitor, limit: usize) -> Result<Visit, Error> {
    let steps = step_count(problem);
    if steps >= limit as u64 {
        return Err(Error::TooManyRegions { limit });
    }
    let mut lowest = Lowest::new();
    // Without a low ceiling from the outset, each region on the way down is evaluated exactly.
    if let Ok(local) = LineSearch::new(problem, monitor).minimum(None) {
        lowest.keep(local);
    }
    let next = |term, site| {
        let remains = site < problem.layer(term).last_site();
        remains.then(|| Reverse((Step::after(problem, term, site), term)))
    };
    let mut heap: BinaryHeap<_> = problem.terms().filter_map(|term| next(term, 0)).collect();
    let mut assignment = Assignment::new(problem);
    lowest.offer(&mut assignment, |_| true);
    let mut regions = 1;
    for done in 0..steps {
        if done % POLL_INTERVAL == 0 {
            let fraction = done as f64 / steps as f64;
            monitor.report(|| Progress::new(regions, Some(fraction), lowest.cost(), None));
            if monitor.should_stop() {
                return Ok(Visit { lowest, regions, complete: false });
            }
        }
        let Some(mut first) = heap.peek_mut() else { break };
        let Reverse((step, term)) = *first;
        let site = assignment.site(term) + 1;
        assignment.set(term, site);
        match next(term, site) {
            Some(next) => {
                *first = next;
                drop(first);
            }
            None => drop(PeekMut::pop(first)),
        }
        // Steps that coincide have no region between them.
        if heap.peek().is_none_or(|Reverse((next, _))| *next != step) {
            regions += 1;
            lowest.offer(&mut assignment, |_| true);
        }
    }
    Ok(Visit { lowest, regions, complete: true })
}
