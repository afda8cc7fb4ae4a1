//! Decides what becomes of the cells that a screen could not discard.

use std::array::from_fn;

use super::field::{Block, Cell, Field};
use super::plan::{Kind, Plan};
use super::{Part, Request};
use crate::problem::Problem;

/// About how many nanoseconds one nearest-neighbour query takes.
const QUERY_TIME: f64 = 60.0;

/// A finer screen may cost this share of the probing that it might save. Its cost grows fourfold
/// with each level, so ties that no screen can discard waste little.
const STAKE: f64 = 0.4;

/// The low cells of `block`: as one part to screen more finely, or as several to probe.
pub(super) fn parts<const D: usize>(
    problem: &Problem<D>,
    plan: &Plan<D>,
    field: &Field<D>,
    block: &Block,
    threshold: f64,
) -> Vec<Part<D>> {
    let mut cells = field.low_cells(block, threshold);
    if cells.is_empty() {
        return Vec::new();
    }
    let (all, _) = around(field, &cells);
    let finer = Request { pixel: 0.5 * plan.grid.pixel, scouting: false };
    let mut groups = Vec::new();
    group(field, &mut cells, &mut groups);
    let terms = problem.terms.len() as f64;
    let queries = match plan.kind {
        Kind::Raster { .. } => {
            terms * f64::from(1 << D) * 0.5 * (groups.len() + cells.len()) as f64
        }
        // One pass finds the terms that can pair, and only those are probed.
        Kind::Vote => {
            let votes =
                |cell: &Cell| ((problem.unpaired_cost() - cell.bound) / problem.limit).min(terms);
            terms * groups.len() as f64 + f64::from(2 << D) * cells.iter().map(votes).sum::<f64>()
        }
    };
    let is_worth_it = |next: Plan<D>| {
        let (fixed, scaling) = next.time();
        !next.is_fine || next.grid.cells[0] > 5 && fixed + scaling < STAKE * QUERY_TIME * queries
    };
    if Plan::new(problem, &all.shifts, finer, threshold).is_some_and(is_worth_it) {
        return vec![Part { next: Some(finer), ..all }];
    }
    groups
}

/// The bounding box of `cells`, with their lowest bound, and the range of its indices.
fn around<const D: usize>(
    field: &Field<D>,
    cells: &[Cell],
) -> (Part<D>, [std::ops::Range<usize>; 3]) {
    let ranges: [_; 3] = from_fn(|k| {
        let indices = cells.iter().map(|cell| cell.index[k]);
        indices.clone().min().unwrap_or(0)..indices.max().unwrap_or(0) + 1
    });
    let shifts = field.grid.part(from_fn(|k| ranges[k].start), from_fn(|k| ranges[k].end));
    let bound = cells.iter().map(|cell| cell.bound).fold(f64::INFINITY, f64::min);
    (Part { shifts, bound, next: None }, ranges)
}

/// Covers `cells` with boxes that are tiny or mostly full, so that neighbours share their probes.
fn group<const D: usize>(field: &Field<D>, cells: &mut [Cell], groups: &mut Vec<Part<D>>) {
    let (part, ranges) = around(field, cells);
    let axis =
        (1..D).fold(0, |best, k| if ranges[k].len() > ranges[best].len() { k } else { best });
    let volume: usize = ranges.iter().map(ExactSizeIterator::len).product();
    if ranges[axis].len() <= 2 || 3 * cells.len() >= 2 * volume {
        return groups.push(part);
    }
    // Cut at the widest gap, and of equal ones at that nearest the middle.
    cells.sort_unstable_by_key(|cell| cell.index[axis]);
    let gap = |cut: &usize| {
        (cells[*cut].index[axis] - cells[cut - 1].index[axis], (*cut).min(cells.len() - cut))
    };
    let (lower, upper) = cells.split_at_mut((1..cells.len()).max_by_key(gap).unwrap_or(1));
    group(field, lower, groups);
    group(field, upper, groups);
}
