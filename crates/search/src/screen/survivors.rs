//! Decides what becomes of the cells that a screen could not discard.

use std::ops::Range;

use super::grid::{Cell, Grid, Span};
use super::groups::{self, around, joined};
use super::plan::Plan;
use super::spacing::Spacing;
use super::{CloseUp, Job, Part, Request, closeup};

/// About how many nanoseconds one nearest-neighbour query takes.
const QUERY_TIME: f64 = 120.0;

/// A finer screen may cost this share of the probing that it might save. Its cost grows fourfold
/// with each level, so ties that no screen can discard waste little.
const STAKE: f64 = 0.4;

/// Planning, running and reading a raster or a vote takes at least this long.
const LEAST_SCREEN_TIME: f64 = 25_000.0;

/// Isolated cells are ties, as on a lattice, if halving the pixel changes their number by this.
const TIES: Range<f64> = 0.7..1.4;

/// A finer screen of ties only makes their boxes smaller. It may cost this share of its usual stake.
const TIE_STAKE: f64 = 0.02;

/// A screen of fewer cells along its longest side tells little that probing would not.
const FEWEST_CELLS: usize = 6;

/// One screen of all survivors must be this many times quicker than one for each block, whose
/// bounds are sharper.
const JOINT_GAIN: f64 = 1.5;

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

/// The ways to go on from the low cells of one grid.
#[derive(Clone, Copy)]
pub(super) struct Sequel<'a, const D: usize> {
    job: Job<'a, D>,
    grid: &'a Grid<D>,
    pairs: Pairs,
    /// The longest diagonal of a close-up, in pixels, if there can be one.
    widest: Option<f64>,
}

/// The low cells of one block.
struct Survivors<'a> {
    cells: &'a mut [Cell],
    /// About how many clusters they form.
    clusters: f64,
    /// How long another screen of them may take.
    budget: f64,
}

/// A finer screen of some survivors.
struct Rescreen<const D: usize> {
    part: Part<D>,
    time: f64,
    is_fine: bool,
    is_wide: bool,
}

impl<'a, const D: usize> Sequel<'a, D> {
    pub(super) fn new(job: Job<'a, D>, grid: &'a Grid<D>, spacing: Spacing, pairs: Pairs) -> Self {
        Self { job, grid, pairs, widest: closeup::widest(job, spacing, grid.pixel) }
    }

    /// All of `span` to be screened more finely, if that pays and most of its cells are among the
    /// `cells` that are low. No cost in it is below `bound`.
    pub(super) fn crowd(&self, span: Span, cells: usize, bound: f64) -> Option<Part<D>> {
        (cells as f64 >= CROWDED * span.sides().iter().product::<usize>() as f64).then_some(())?;
        let part = Part { shifts: self.grid.part(span.from, span.to), bound, next: None };
        let rescreen = self.rescreen(part, cells)?;
        let probing = QUERY_TIME * (cells * self.job.problem.terms.len()) as f64;
        (rescreen.time < STAKE * probing).then_some(rescreen.part)
    }

    /// The low cells, which come block by block: as parts to screen more finely, or to probe.
    pub(super) fn parts(&self, blocks: impl Iterator<Item = Vec<Cell>>) -> Vec<Part<D>> {
        let mut blocks = joined(blocks.filter(|cells| !cells.is_empty()).collect());
        let parts = self.parts_of(&mut blocks);
        if !closeup::are_in_vain(self.job, &parts) {
            return parts;
        }
        blocks
            .iter_mut()
            .for_each(|cells| cells.sort_by_key(|&Cell { index: [x, y, z], .. }| [z, y, x]));
        Self { widest: None, ..*self }.parts_of(&mut blocks)
    }

    fn parts_of(&self, blocks: &mut [Vec<Cell>]) -> Vec<Part<D>> {
        let all: Vec<_> = blocks.iter_mut().map(|cells| self.survivors(cells)).collect();
        let clusters: f64 = all.iter().map(|block| block.clusters).sum();
        let cells = all.iter().map(|block| block.cells.len()).sum::<usize>() as f64;
        let are_ties = cells <= clusters * f64::from(1 << D)
            && TIES.contains(&(cells / self.job.request.cells as f64));
        let rescreen = |blocks: &[Survivors]| self.rescreen_if_it_pays(blocks, are_ties);
        let singly: Vec<_> = all.chunks(1).map(rescreen).collect();
        // Each screen looks at a margin around its box, which neighbouring blocks can share.
        if all.len() > 1
            && let Some(Rescreen { part, time, is_fine: true, .. }) = rescreen(&all)
        {
            let cost = |(block, again): (&Survivors, &Option<Rescreen<D>>)| {
                again.as_ref().map_or(block.budget, |again| again.time)
            };
            if JOINT_GAIN * time < all.iter().zip(&singly).map(cost).sum() {
                return vec![part];
            }
        }
        let mut parts = Vec::new();
        for (block, again) in all.into_iter().zip(singly) {
            match again {
                Some(again) => parts.push(again.part),
                None => self.finish(block.cells, &mut parts),
            }
        }
        parts
    }

    /// Appends the parts of `cells` for close-ups, or else to be probed.
    fn finish(&self, cells: &mut [Cell], parts: &mut Vec<Part<D>>) {
        let Self { job, grid, widest, .. } = *self;
        let fits = |cells: &[Cell], sides: [usize; 3]| match widest {
            Some(widest) => groups::diagonal::<D>(sides) <= widest,
            None => groups::is_compact::<D>(cells, sides),
        };
        groups::split::<D>(cells, &fits, &mut |cells| {
            let close_up = |_| Request {
                close_up: CloseUp::Due,
                ..job.request.finer(grid.pixel, cells.len())
            };
            parts.push(Part { next: widest.map(close_up), ..around(job, grid, cells.iter()) });
        });
    }

    /// `cells` come row by row.
    fn survivors<'c>(&self, cells: &'c mut [Cell]) -> Survivors<'c> {
        let (problem, count) = (self.job.problem, cells.len() as f64);
        // A cluster that is w cells wide has wᴰ cells in runs of w.
        let runs = cells.chunk_by(|a, b| a.index[0] + 1 == b.index[0]).count() as f64;
        let clusters = (1..D).fold(runs, |clusters, _| clusters * runs / count).max(1.0);
        let terms = problem.terms.len() as f64;
        let paired =
            |cell: &Cell| ((problem.unpaired_cost() - cell.bound) / problem.limit).min(terms);
        let probing = |queries: f64| STAKE * QUERY_TIME * queries;
        let budget = match (self.widest, self.pairs) {
            (Some(widest), _) => {
                let cells_per_box = (widest / (D as f64).sqrt()).powi(D as i32);
                closeup::time(self.job, clusters + count / cells_per_box, count)
            }
            (None, Pairs::Many) => probing(terms * (2.0 * clusters + count)),
            (None, Pairs::Few) => probing(
                terms * clusters + f64::from(1 << D) * cells.iter().map(paired).sum::<f64>(),
            ),
        };
        Survivors { cells, clusters, budget }
    }

    /// A screen of `part`, in which the grid has this many low `cells`, if there is one.
    fn rescreen(&self, part: Part<D>, cells: usize) -> Option<Rescreen<D>> {
        let spacing = Some(Spacing::under(self.job.problem, &part.shifts)?);
        let request = Request { spacing, ..self.job.request.finer(self.grid.pixel, cells) };
        let plan = Plan::new(Job { shifts: &part.shifts, request: &request, ..self.job })?;
        Some(Rescreen {
            part: Part { next: Some(request), ..part },
            time: plan.screen().time().total(),
            is_fine: plan.is_fine,
            is_wide: plan.screen().grid().cells[0] >= FEWEST_CELLS,
        })
    }

    fn rescreen_if_it_pays(&self, blocks: &[Survivors], are_ties: bool) -> Option<Rescreen<D>> {
        let budget: f64 = blocks.iter().map(|block| block.budget).sum();
        // A close-up hands its box on if the pixel was too coarse for the scene there.
        if self.widest.is_some() && budget < LEAST_SCREEN_TIME {
            return None;
        }
        let part = around(self.job, self.grid, blocks.iter().flat_map(|block| &*block.cells));
        let again = self.rescreen(part, blocks.iter().map(|block| block.cells.len()).sum())?;
        let pays = again.is_wide && again.time < if are_ties { TIE_STAKE * budget } else { budget };
        (pays || !again.is_fine).then_some(again)
    }
}
