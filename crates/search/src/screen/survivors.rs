//! Decides what becomes of the cells that a screen could not discard.

use std::ops::Range;

use super::field::Cell;
use super::frames::History;
use super::grid::{Grid, Span};
use super::plan::Plan;
use super::{Job, Part, Request};

/// About how many nanoseconds one nearest-neighbour query takes.
const QUERY_TIME: f64 = 120.0;

/// A finer screen may cost this share of the probing that it might save. Its cost grows fourfold
/// with each level, so ties that no screen can discard waste little.
const STAKE: f64 = 0.4;

/// Isolated cells are ties, as on a lattice, if halving the pixel changes their number by this.
const TIES: Range<f64> = 0.7..1.4;

/// A screen of fewer cells along its longest side tells little that probing would not.
const FEWEST_CELLS: usize = 6;

/// One screen of all survivors must be this many times quicker than one for each block, whose
/// bounds are sharper.
const JOINT_GAIN: f64 = 1.5;

/// Among up to this many blocks, those that cut one small cluster in two are joined.
const MOST_JOINED: usize = 32;

/// The most cells along each side of such a cluster.
const CLUSTER_SIDE: usize = 16;

/// How many of the terms have a partner at a translation that survives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pairs {
    /// About as many as its bound says. One pass finds them, and only those are probed.
    Few,
    /// Nearly all.
    Many,
}

/// The low cells of one block.
struct Survivors<const D: usize> {
    cells: Vec<Cell>,
    /// Boxes that cover them.
    groups: Vec<Part<D>>,
    probing_time: f64,
}

/// A finer screen of some survivors.
struct Rescreen<const D: usize> {
    part: Part<D>,
    time: f64,
    is_fine: bool,
}

/// The low cells of a `grid`, which come block by block: as parts to screen more finely, or to
/// probe.
pub(super) fn parts<const D: usize>(
    job: Job<D>,
    grid: &Grid<D>,
    blocks: impl Iterator<Item = Vec<Cell>>,
    pairs: Pairs,
) -> Vec<Part<D>> {
    let blocks = joined(blocks.filter(|cells| !cells.is_empty()).collect());
    let all: Vec<_> =
        blocks.into_iter().map(|cells| Survivors::new(job, grid, cells, pairs)).collect();
    let groups: usize = all.iter().map(|block| block.groups.len()).sum();
    let cells: usize = all.iter().map(|block| block.cells.len()).sum();
    let are_ties =
        cells <= groups << D && TIES.contains(&(cells as f64 / job.request.cells as f64));
    let rescreen = |blocks: &[Survivors<D>]| Rescreen::if_it_pays(job, grid, blocks, are_ties);
    let singly: Vec<_> = all.chunks(1).map(rescreen).collect();
    // Each screen looks at a margin around its box, which neighbouring blocks can share.
    if all.len() > 1
        && let Some(Rescreen { part, time, is_fine: true }) = rescreen(&all)
    {
        let cost = |(block, again): (&Survivors<D>, &Option<Rescreen<D>>)| {
            again.as_ref().map_or(STAKE * block.probing_time, |again| again.time)
        };
        if JOINT_GAIN * time < all.iter().zip(&singly).map(cost).sum() {
            return vec![part];
        }
    }
    all.into_iter()
        .zip(singly)
        .flat_map(|(block, again)| again.map_or(block.groups, |again| vec![again.part]))
        .collect()
}

impl<const D: usize> Survivors<D> {
    fn new(job: Job<D>, grid: &Grid<D>, mut cells: Vec<Cell>, pairs: Pairs) -> Self {
        let (problem, mut groups) = (job.problem, Vec::new());
        group(job, grid, &mut cells, &mut groups);
        let (terms, boxes) = (problem.terms.len() as f64, groups.len() as f64);
        let paired =
            |cell: &Cell| ((problem.unpaired_cost() - cell.bound) / problem.limit).min(terms);
        let queries = match pairs {
            Pairs::Many => terms * (2.0 * boxes + cells.len() as f64),
            Pairs::Few => terms * boxes + f64::from(1 << D) * cells.iter().map(paired).sum::<f64>(),
        };
        Self { cells, groups, probing_time: QUERY_TIME * queries }
    }
}

impl<const D: usize> Rescreen<D> {
    fn if_it_pays(
        job: Job<D>,
        grid: &Grid<D>,
        blocks: &[Survivors<D>],
        are_ties: bool,
    ) -> Option<Self> {
        let cells = blocks.iter().flat_map(|block| &block.cells);
        let request = Request {
            pixel: 0.5 * grid.pixel,
            scouting: false,
            cells: blocks.iter().map(|block| block.cells.len()).sum(),
            is_alone: false,
            history: History::Unfolded { pixel: grid.pixel },
        };
        let part = around(job, grid, cells);
        let plan = Plan::new(Job { shifts: &part.shifts, request: &request, ..job })?;
        let time = plan.screen().time().total();
        let probing: f64 = blocks.iter().map(|block| block.probing_time).sum();
        let is_wide = plan.screen().grid().cells[0] >= FEWEST_CELLS;
        let pays = !are_ties && is_wide && time < STAKE * probing;
        let part = Part { next: Some(request), ..part };
        (pays || !plan.is_fine).then_some(Self { part, time, is_fine: plan.is_fine })
    }
}

fn span<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> Span {
    cells.into_iter().fold(Span::EMPTY, |span, cell| span.union(&Span::of(cell.index)))
}

/// The bounding box of `cells`, with their lowest bound.
fn around<'a, const D: usize>(
    job: Job<D>,
    grid: &Grid<D>,
    cells: impl Iterator<Item = &'a Cell> + Clone,
) -> Part<D> {
    let Span { from, to } = span(cells.clone());
    let bound = cells.map(|cell| cell.bound).fold(f64::INFINITY, f64::min);
    Part { shifts: job.shifts.clamp_box(&grid.part(from, to)), bound, next: None }
}

/// The same cells, with those of a small cluster in one list.
fn joined(blocks: Vec<Vec<Cell>>) -> Vec<Vec<Cell>> {
    if !(2..=MOST_JOINED).contains(&blocks.len()) {
        return blocks;
    }
    let mut clusters: Vec<(Span, Vec<Cell>)> = Vec::new();
    for cells in blocks {
        let own = span(&cells);
        let is_small = |other: &Span| other.union(&own).sides().iter().all(|&n| n <= CLUSTER_SIDE);
        match clusters.iter_mut().find(|(other, _)| is_small(other)) {
            Some((other, cluster)) => {
                *other = other.union(&own);
                cluster.extend(cells);
            }
            None => clusters.push((own, cells)),
        }
    }
    clusters.into_iter().map(|(_, cells)| cells).collect()
}

/// Covers `cells` with boxes that are tiny or mostly full, so that neighbours share their probes.
fn group<const D: usize>(
    job: Job<D>,
    grid: &Grid<D>,
    cells: &mut [Cell],
    groups: &mut Vec<Part<D>>,
) {
    let size = span(&*cells).sides();
    let axis = (1..D).fold(0, |best, k| if size[k] > size[best] { k } else { best });
    // A ball fills a little more than this share of its box.
    let full = [0.67, 0.67, 0.4][D - 1];
    if size[axis] <= 2 || cells.len() as f64 >= full * size.iter().product::<usize>() as f64 {
        return groups.push(around(job, grid, cells.iter()));
    }
    // Cut at the widest gap, and of equal ones at that nearest the middle.
    cells.sort_unstable_by_key(|cell| cell.index[axis]);
    let gap = |cut: &usize| {
        (cells[*cut].index[axis] - cells[cut - 1].index[axis], (*cut).min(cells.len() - cut))
    };
    let (lower, upper) = cells.split_at_mut((1..cells.len()).max_by_key(gap).unwrap_or(1));
    group(job, grid, lower, groups);
    group(job, grid, upper, groups);
}
