//! Screens a box by the raster or the vote, once it has been halved to a tile.

use shiftmatch_geometry::index::Spot;

use super::field::{Block, Field};
use super::grid::Span;
use super::plan::{self, Method, Plan};
use super::survivors::{Pairs, Sequel};
use super::{Job, Part, Request, Screening, basins, closeup, groups, overlap, side_by_side};

/// On a first look, more low blocks than this are left for later: the threshold will have fallen.
const FEW_BLOCKS: usize = 4;

/// Unless it is below this share of what the screen gives away, so that its fall would clear little.
const SETTLED: f64 = 0.4;

/// So many low cells are not worth listing, if they lie close together.
const CROWD: usize = 64;

/// A screen that gives away this many times the threshold cannot tell which cell is below it.
const BLUNT: f64 = 1.0;

/// Nor can one that takes less than this time for each term, since it has seen few of them.
const GLANCE: f64 = 3.0;

/// One to one, the lowest block is often not the best. A first look also tries those within this factor
/// of it, up to so many blocks and so many terms in all.
const CLOSE_SECOND: f64 = 1.4;
const MOST_CLOSE: usize = 3;
const HINT_TERMS: usize = 96;

/// So many terms are looked at to tell whether a box is over the scene at all, unless its screen
/// takes less than this time.
const GAP_SAMPLE: usize = 32;
const QUICK_SCREEN: f64 = 2e5;

pub(super) fn screen<const D: usize>(job: Job<D>, hints: usize) -> Screening<D> {
    let Job { problem, shifts, request, threshold } = job;
    let plan = Plan::new(job);
    let is_mostly_empty = plan.is_some_and(|plan| plan.is_mostly_empty);
    let is_quick = plan.is_some_and(|plan| plan.screen().time().total() < QUICK_SCREEN);
    let (bound, lands_on_scene) = if request.pixel.is_infinite() && !is_quick || is_mostly_empty {
        problem.sample_gaps(shifts, GAP_SAMPLE)
    } else {
        (0.0, true)
    };
    let is_too_large = plan.is_some_and(|plan| plan.screen().is_too_large());
    let is_unknown = request.pixel.is_infinite() || is_too_large;
    // A sample cannot reach a threshold at which many terms pay the cap.
    let bound = if is_unknown && threshold > GAP_SAMPLE as f64 * problem.limit {
        bound.max(overlap::bound(problem, plan::sides(problem), shifts, problem.limit.sqrt()))
    } else {
        bound
    };
    if bound >= threshold {
        return Screening::default();
    }
    if plan.is_none()
        && let Some(parts) = closeup::parts(job, bound)
    {
        return parts.into();
    }
    // A tight cluster asks for a tiny pixel. Halving closes in on it if the pattern lands on it, but
    // would go on for ever where it only lies between the pattern's points.
    let Some(plan) = plan.filter(|_| lands_on_scene || !is_mostly_empty) else {
        return job.whole(bound, None).into();
    };
    if is_too_large {
        return job.halves(bound).into();
    }
    match plan.fill(problem) {
        Some(field) => read(job, &plan, field, bound, hints),
        None => job.whole(bound, Some(request.clone())).into(),
    }
}

/// The hints and the parts of a `field`, on whose box no cost is below `bound`.
fn read<const D: usize>(
    job: Job<D>,
    plan: &Plan<D>,
    mut field: Field<D>,
    bound: f64,
    hints: usize,
) -> Screening<D> {
    let Job { request, threshold, .. } = job;
    let mut blocks = field.low_blocks(threshold);
    blocks.sort_by_key(|block| block.lowest);
    let hints = self::hints(job, plan, &field, &blocks, hints);
    let may_shrink = blocks.len() > FEW_BLOCKS && threshold >= SETTLED * field.sag();
    let parts = match blocks.first() {
        Some(best) if request.scouting && (may_shrink || !plan.is_thorough) => {
            let again = Request { scouting: false, ..request.clone() };
            job.whole(field.bound(best.lowest).max(bound), Some(again))
        }
        _ => {
            let cores = basins::clear(job, plan.spacing.length, &mut field, &blocks);
            let request = &Request { is_irregular: cores.is_none(), ..request.clone() };
            let parts = self::parts(Job { request, ..job }, plan, &field, &blocks);
            side_by_side(groups::beside(cores.unwrap_or_default(), parts))
        }
    };
    let (hint_slack, cells) = (job.hint_slack(field.grid.pixel), field.grid.cell_count() as u64);
    Screening { parts, hints, hint_slack, cells }
}

/// About `count` starts for a descent in the low `blocks`, the lowest of which comes first.
fn hints<const D: usize>(
    job: Job<D>,
    plan: &Plan<D>,
    field: &Field<D>,
    blocks: &[Block],
    count: usize,
) -> Vec<Spot<D>> {
    let Job { problem, request, threshold, .. } = job;
    let is_glance = plan.screen().time().total() < GLANCE * problem.terms.len() as f64;
    let is_sharp = field.sag() < BLUNT * threshold && !is_glance;
    let is_promising = |block: &&Block| {
        request.pixel.is_infinite() || is_sharp && field.estimate(block.lowest) < threshold
    };
    let is_close = |block: &&Block| {
        field.estimate(block.lowest) < CLOSE_SECOND * field.estimate(blocks[0].lowest)
    };
    let is_doubtful = request.scouting && problem.objective.is_one_to_one();
    let close = blocks.iter().take(usize::from(is_doubtful) * HINT_TERMS / problem.terms.len());
    let count = count.max(close.take_while(is_close).count().min(MOST_CLOSE));
    let hint = |block: &Block| match (plan.method, field.lowest_entry(block)) {
        (Method::Vote(vote), entry) => vote.pinpoint(problem, entry),
        (Method::Raster(_), node) => field.grid.part(node, node).min,
    };
    blocks.iter().take(count).filter(is_promising).map(hint).collect()
}

/// What is left of the low `blocks`, the lowest of which comes first.
fn parts<const D: usize>(
    job: Job<D>,
    plan: &Plan<D>,
    field: &Field<D>,
    blocks: &[Block],
) -> Vec<Part<D>> {
    let pairs = if let Method::Vote(_) = plan.method { Pairs::Few } else { Pairs::Many };
    let sequel = Sequel::new(job, &field.grid, plan.spacing, pairs);
    let crowd = |(span, cells): (Span, usize), block: &Block| {
        (cells >= CROWD && field.cleared.is_empty()).then_some(())?;
        sequel.crowd(span, cells, field.bound(block.lowest))
    };
    let spans: Vec<_> = blocks.iter().map(|block| field.low_span(block, job.threshold)).collect();
    let all = spans.iter().fold((Span::EMPTY, 0), |all, low| (all.0.union(&low.0), all.1 + low.1));
    if let Some(all) = blocks.first().and_then(|lowest| crowd(all, lowest)) {
        return vec![all];
    }
    let (mut crowds, mut listed) = (Vec::new(), Vec::new());
    for (block, &low) in blocks.iter().zip(&spans).filter(|(_, low)| low.1 > 0) {
        match crowd(low, block).filter(|_| blocks.len() > 1) {
            Some(part) => crowds.push(part),
            None => listed.push(Block { span: low.0, ..*block }),
        }
    }
    let cells = listed.iter().map(|block| field.low_cells(block, job.threshold));
    groups::beside(crowds, sequel.parts(cells))
}
