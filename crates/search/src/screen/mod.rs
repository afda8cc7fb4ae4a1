//! Screens: bounds on all the cells of a grid of translations at once.
//!
//! A screen costs a few nanoseconds a cell where probing costs microseconds. It works in integers,
//! so its result is the same on every instruction set.

mod chunks;
mod field;
mod grid;
mod plan;
mod raster;
mod spacing;
mod stamp;
mod survivors;
#[cfg(test)]
mod tests;
mod vote;

use shiftmatch_geometry::index::Spot;

use field::Field;
use plan::{Kind, Plan};

use crate::problem::Problem;
use crate::shift_box::ShiftBox;

/// On a first look, more low blocks than this are left for later: the threshold will have fallen.
const FEW_BLOCKS: usize = 4;

/// How a box is to be screened.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    /// The largest pixel that could show something new. Infinite until a screen has cut the box.
    pixel: f64,
    /// Whether this is the first look, which is mainly for hints and uses few pattern points.
    scouting: bool,
    /// How many cells the last screen left in the box.
    cells: usize,
}

impl Request {
    pub(crate) const FIRST: Self = Self { pixel: f64::INFINITY, scouting: true, cells: usize::MAX };
}

/// A part of the box that the screen could not discard.
#[derive(Debug)]
pub(crate) struct Part<const D: usize> {
    pub(crate) shifts: ShiftBox<D>,
    pub(crate) bound: f64,
    /// How to screen it again, or `None` if it is better probed.
    pub(crate) next: Option<Request>,
}

#[derive(Debug, Default)]
pub(crate) struct Screening<const D: usize> {
    /// Between them, they hold every translation of the box that costs less than the threshold.
    pub(crate) parts: Vec<Part<D>>,
    /// Promising starts for a descent.
    pub(crate) hints: Vec<Spot<D>>,
    /// How much dearer than its basin a hint may be.
    pub(crate) hint_slack: f64,
    pub(crate) cells: u64,
}

/// Discards what it can of `shifts`, and gives up to `hints` hints.
pub(crate) fn screen<const D: usize>(
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    request: Request,
    threshold: f64,
    hints: usize,
) -> Screening<D> {
    let whole = |shifts, bound, next| Part { shifts, bound, next };
    let only = |parts| Screening { parts, ..Screening::default() };
    let plan = Plan::new(problem, shifts, request, threshold);
    let is_mostly_empty = plan.is_some_and(|plan| plan.is_mostly_empty);
    let (bound, lands_on_scene) = if request.pixel.is_infinite() || is_mostly_empty {
        problem.sample_gaps(shifts, 32)
    } else {
        (0.0, true)
    };
    if bound >= threshold {
        return only(vec![]);
    }
    // A tight cluster asks for a tiny pixel. Halving closes in on it if the pattern lands on it, but
    // would go on for ever where it only lies between the pattern's points.
    let Some(plan) = plan.filter(|_| lands_on_scene || !is_mostly_empty) else {
        return only(vec![whole(*shifts, bound, None)]);
    };
    if plan.is_too_large() {
        return only(match shifts.halves() {
            Some((_, halves)) => halves
                .map(|half| {
                    whole(half, bound, Some(Request { cells: request.cells / 2, ..request }))
                })
                .into(),
            None => vec![whole(*shifts, bound, None)],
        });
    }
    let Some(field) = fill(problem, &plan) else {
        return only(vec![whole(*shifts, bound, Some(request))]);
    };
    let mut blocks = field.low_blocks(threshold);
    blocks.sort_by_key(|block| block.lowest);
    let promising = blocks
        .iter()
        .take(hints)
        .filter(|block| request.pixel.is_infinite() || field.estimate(block.lowest) < threshold);
    let hints =
        promising.map(|block| pinpoint(problem, &plan, field.lowest_entry(block))).collect();
    let parts = match blocks.first() {
        Some(best) if request.scouting && (blocks.len() > FEW_BLOCKS || !plan.is_thorough) => {
            vec![whole(
                *shifts,
                field.bound(best.lowest).max(bound),
                Some(Request { scouting: false, ..request }),
            )]
        }
        _ => survivors::parts(problem, &plan, &field, &blocks, request, threshold),
    };
    let hint_slack = problem.terms.len() as f64 * D as f64 * plan.grid.pixel.powi(2);
    Screening { parts, hints, hint_slack, cells: plan.grid.cell_count() as u64 }
}

/// The scores of a plan's grid, unless the search is to stop.
fn fill<const D: usize>(problem: &Problem<D>, plan: &Plan<D>) -> Option<Field<D>> {
    match plan.kind {
        Kind::Raster { reach } => raster::fill(pulp::Arch::new(), problem, plan, reach),
        Kind::Vote => vote::fill(problem, plan),
    }
}

/// The best translation that an entry of the field stands for. A descent sees no farther than the
/// cap, so a cell that is larger than that is put to the vote again.
fn pinpoint<const D: usize>(problem: &Problem<D>, plan: &Plan<D>, entry: [usize; 3]) -> Spot<D> {
    if plan.kind != Kind::Vote {
        return plan.grid.part(entry, entry).min;
    }
    // The votes of a cell come from its neighbours too.
    let cell =
        plan.grid.part(entry.map(|index| index.saturating_sub(1)), entry.map(|index| index + 2));
    let finer = plan.zoomed(problem, &cell).and_then(|plan| {
        let field = fill(problem, &plan)?;
        let best = field.low_blocks(f64::INFINITY).into_iter().min_by_key(|block| block.lowest)?;
        Some(pinpoint(problem, &plan, field.lowest_entry(&best)))
    });
    finer.unwrap_or_else(|| cell.centre())
}
