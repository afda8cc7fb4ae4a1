//! Decides what becomes of the cells that a screen could not discard.

use std::ops::Range;

use super::field::Cell;
use super::grid::{Grid, Span};
use super::plan::Plan;
use super::spacing::Spacing;
use super::{History, Job, Part, Request};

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

/// So many blocks tell how many cells are low in all.
const SAMPLED_BLOCKS: usize = 8;

/// If this share of the cells is low, they are not worth listing.
const CROWDED: f64 = 1.0 / 3.0;

/// How many of the terms have a partner at a translation that survives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pairs {
    /// About as many as its bound says. One pass finds them, and only those are probed.
    Few,
    /// Nearly all.
    Many,
}

/// The low cells of one block.
struct Survivors {
    cells: Vec<Cell>,
    /// About how many clusters they form.
    clusters: f64,
    probing_time: f64,
}

/// A finer screen of some survivors.
struct Rescreen<const D: usize> {
    part: Part<D>,
    time: f64,
    is_fine: bool,
    is_wide: bool,
}

/// About how many low cells `blocks` have, by the `count` of a few.
pub(super) fn estimate<B>(blocks: &[B], count: impl Fn(&B) -> usize) -> f64 {
    let step = blocks.len().div_ceil(SAMPLED_BLOCKS).max(1);
    let sample = blocks.iter().skip(step / 2).step_by(step);
    let share = blocks.len() as f64 / sample.len().max(1) as f64;
    share * sample.map(count).sum::<usize>() as f64
}

/// All of `span` to be screened more finely, if that pays and most of its cells are among the
/// `cells` that are low. No cost in it is below `bound`.
pub(super) fn crowd<const D: usize>(
    job: Job<D>,
    grid: &Grid<D>,
    span: Span,
    cells: f64,
    bound: f64,
) -> Option<Part<D>> {
    (cells >= CROWDED * span.sides().iter().product::<usize>() as f64).then_some(())?;
    let part = Part { shifts: grid.part(span.from, span.to), bound, next: None };
    let rescreen = Rescreen::new(job, grid, part, cells as usize)?;
    let probing = QUERY_TIME * cells * job.problem.terms.len() as f64;
    (rescreen.time < STAKE * probing).then_some(rescreen.part)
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
    let all: Vec<_> = blocks.into_iter().map(|cells| Survivors::new(job, cells, pairs)).collect();
    let clusters: f64 = all.iter().map(|block| block.clusters).sum();
    let cells = all.iter().map(|block| block.cells.len()).sum::<usize>() as f64;
    let are_ties =
        cells <= clusters * f64::from(1 << D) && TIES.contains(&(cells / job.request.cells as f64));
    let rescreen = |blocks: &[Survivors]| Rescreen::if_it_pays(job, grid, blocks, are_ties);
    let singly: Vec<_> = all.chunks(1).map(rescreen).collect();
    // Each screen looks at a margin around its box, which neighbouring blocks can share.
    if all.len() > 1
        && let Some(Rescreen { part, time, is_fine: true, .. }) = rescreen(&all)
    {
        let cost = |(block, again): (&Survivors, &Option<Rescreen<D>>)| {
            again.as_ref().map_or(STAKE * block.probing_time, |again| again.time)
        };
        if JOINT_GAIN * time < all.iter().zip(&singly).map(cost).sum() {
            return vec![part];
        }
    }
    let mut parts = Vec::new();
    for (mut block, again) in all.into_iter().zip(singly) {
        match again {
            Some(again) => parts.push(again.part),
            None => group(job, grid, &mut block.cells, &mut parts),
        }
    }
    let is_alone = parts.len() == 1;
    parts.iter_mut().flat_map(|part| &mut part.next).for_each(|next| next.is_alone &= is_alone);
    parts
}

impl Survivors {
    /// `cells` come row by row.
    fn new<const D: usize>(job: Job<D>, cells: Vec<Cell>, pairs: Pairs) -> Self {
        let (problem, count) = (job.problem, cells.len() as f64);
        // A cluster that is w cells wide has wᴰ cells in runs of w.
        let runs = cells.chunk_by(|a, b| a.index[0] + 1 == b.index[0]).count() as f64;
        let clusters = (1..D).fold(runs, |clusters, _| clusters * runs / count).max(1.0);
        let terms = problem.terms.len() as f64;
        let paired =
            |cell: &Cell| ((problem.unpaired_cost() - cell.bound) / problem.limit).min(terms);
        let queries = match pairs {
            Pairs::Many => terms * (2.0 * clusters + count),
            Pairs::Few => {
                terms * clusters + f64::from(1 << D) * cells.iter().map(paired).sum::<f64>()
            }
        };
        Self { cells, clusters, probing_time: QUERY_TIME * queries }
    }
}

impl<const D: usize> Rescreen<D> {
    /// A screen of `part`, in which `grid` has this many low `cells`, if there is one.
    fn new(job: Job<D>, grid: &Grid<D>, part: Part<D>, cells: usize) -> Option<Self> {
        let request = Request {
            pixel: 0.5 * grid.pixel,
            scouting: false,
            cells,
            is_alone: job.request.is_alone,
            history: History::Unfolded { pixel: grid.pixel },
            spacing: Some(Spacing::under(job.problem, &part.shifts)?),
        };
        let plan = Plan::new(Job { shifts: &part.shifts, request: &request, ..job })?;
        Some(Self {
            part: Part { next: Some(request), ..part },
            time: plan.screen().time().total(),
            is_fine: plan.is_fine,
            is_wide: plan.screen().grid().cells[0] >= FEWEST_CELLS,
        })
    }

    fn if_it_pays(
        job: Job<D>,
        grid: &Grid<D>,
        blocks: &[Survivors],
        are_ties: bool,
    ) -> Option<Self> {
        let part = around(job, grid, blocks.iter().flat_map(|block| &block.cells));
        let again = Self::new(job, grid, part, blocks.iter().map(|block| block.cells.len()).sum())?;
        let probing: f64 = blocks.iter().map(|block| block.probing_time).sum();
        let pays = !are_ties && again.is_wide && again.time < STAKE * probing;
        (pays || !again.is_fine).then_some(again)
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
