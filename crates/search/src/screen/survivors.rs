//! Decides what becomes of the cells that a screen could not discard.

use std::array::from_fn;

use super::field::{Block, Cell, Field};
use super::plan::{Kind, Plan};
use super::{Part, Request};
use crate::problem::Problem;

/// About how many nanoseconds one nearest-neighbour query takes.
const QUERY_TIME: f64 = 120.0;

/// A finer screen may cost this share of the probing that it might save. Its cost grows fourfold
/// with each level, so ties that no screen can discard waste little.
const STAKE: f64 = 0.4;

/// The low cells of one block.
struct Survivors<const D: usize> {
    cells: Vec<Cell>,
    /// Boxes that cover them.
    groups: Vec<Part<D>>,
}

/// The low cells of each of `blocks`: as one part to screen more finely, or as several to probe.
pub(super) fn parts<const D: usize>(
    problem: &Problem<D>,
    plan: &Plan<D>,
    field: &Field<D>,
    blocks: &[Block],
    request: Request,
    threshold: f64,
) -> Vec<Part<D>> {
    let mut all = Vec::new();
    for mut cells in blocks
        .iter()
        .map(|block| field.low_cells(block, threshold))
        .filter(|cells| !cells.is_empty())
    {
        let mut groups = Vec::new();
        group(field, &mut cells, &mut groups);
        all.push(Survivors { cells, groups });
    }
    // Isolated cells that halving the pixel has not thinned out are ties, as on a lattice.
    let groups: usize = all.iter().map(|block| block.groups.len()).sum();
    let cells: usize = all.iter().map(|block| block.cells.len()).sum();
    let are_ties =
        cells <= groups << D && (0.7..1.4).contains(&(cells as f64 / request.cells as f64));
    let finer = |cells: usize| Request { pixel: 0.5 * plan.grid.pixel, scouting: false, cells };
    // The part to screen again for these blocks, and what that is worth against probing them.
    let rescreen = |blocks: &[Survivors<D>]| {
        let (whole, _) = around(field, blocks.iter().flat_map(|block| &block.cells));
        let request = finer(blocks.iter().map(|block| block.cells.len()).sum());
        let next = Plan::new(problem, &whole.shifts, request, threshold)?;
        let (fixed, scaling) = next.time();
        let time = fixed + scaling;
        let probing: f64 = blocks.iter().map(|block| block.probing_time(problem, plan)).sum();
        let pays = !are_ties && next.grid.cells[0] > 5 && time < STAKE * probing;
        (pays || !next.is_fine).then_some((
            Part { next: Some(request), ..whole },
            time,
            next.is_fine,
        ))
    };
    let singly: Vec<_> = all.chunks(1).map(rescreen).collect();
    // Each screen looks at a margin around its box, which neighbouring blocks can share.
    if all.len() > 1
        && let Some((whole, time, true)) = rescreen(&all)
    {
        let cost = |(block, again): (&Survivors<D>, &Option<(_, f64, _)>)| {
            again
                .as_ref()
                .map_or_else(|| STAKE * block.probing_time(problem, plan), |again| again.1)
        };
        if 1.5 * time < all.iter().zip(&singly).map(cost).sum() {
            return vec![whole];
        }
    }
    all.into_iter()
        .zip(singly)
        .flat_map(|(block, again)| again.map_or(block.groups, |again| vec![again.0]))
        .collect()
}

impl<const D: usize> Survivors<D> {
    fn probing_time(&self, problem: &Problem<D>, plan: &Plan<D>) -> f64 {
        let (terms, groups) = (problem.terms.len() as f64, self.groups.len() as f64);
        let queries = match plan.kind {
            Kind::Raster { .. } => terms * (2.0 * groups + self.cells.len() as f64),
            // One pass finds the terms that can pair, and only those are probed.
            Kind::Vote => {
                let votes = |cell: &Cell| {
                    ((problem.unpaired_cost() - cell.bound) / problem.limit).min(terms)
                };
                terms * groups + f64::from(1 << D) * self.cells.iter().map(votes).sum::<f64>()
            }
        };
        QUERY_TIME * queries
    }
}

/// The bounding box of `cells`, with their lowest bound, and its number of cells along each axis.
fn around<'a, const D: usize>(
    field: &Field<D>,
    cells: impl IntoIterator<Item = &'a Cell>,
) -> (Part<D>, [usize; 3]) {
    let (mut from, mut to, mut bound) = ([usize::MAX; 3], [0; 3], f64::INFINITY);
    for cell in cells {
        (from, to) =
            (from_fn(|k| from[k].min(cell.index[k])), from_fn(|k| to[k].max(cell.index[k] + 1)));
        bound = bound.min(cell.bound);
    }
    (Part { shifts: field.grid.part(from, to), bound, next: None }, from_fn(|k| to[k] - from[k]))
}

/// Covers `cells` with boxes that are tiny or mostly full, so that neighbours share their probes.
fn group<const D: usize>(field: &Field<D>, cells: &mut [Cell], groups: &mut Vec<Part<D>>) {
    let (part, size) = around(field, &*cells);
    let axis = (1..D).fold(0, |best, k| if size[k] > size[best] { k } else { best });
    if size[axis] <= 2 || 3 * cells.len() >= 2 * size.iter().product::<usize>() {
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
