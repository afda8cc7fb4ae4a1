//! Screens a box by a fold, where that is quicker than tiles.
//!
//! A fold is read twice: at once for hints, and again when they have lowered the threshold.

use std::sync::Arc;

use rayon::prelude::*;
use shiftmatch_geometry::index::Spot;

use super::chunks::Sample;
use super::fold::{Fold, Folded, LEAST_POINT_TIME, Patch, Prospect};
use super::grid::Span;
use super::plan::{Plan, Screen};
use super::survivors::{Pairs, Sequel};
use super::{History, Job, Part, Request, Screening, side_by_side, vote};
use crate::shift_box::ShiftBox;

/// With fewer terms, tiles are quicker. Tests have few.
const FEWEST_TERMS: usize = if cfg!(test) { 12 } else { 160 };

/// With a cap, tiles are likely to need this share of the pattern for a proof, once the first look
/// has found the fit. Without one they need few points.
const LIKELY_PROOF: f64 = 0.25;

/// The finest pixel of tiles is at most this many doublings above that of a fold.
const MOST_DOUBLINGS: usize = 3;

/// In tests, tiles count this many times, so that small sets are folded too.
const TILE_WEIGHT: f64 = if cfg!(test) { 30.0 } else { 1.0 };

/// The time for each term of a close look, which takes in a patch or about this many low cells.
const LOOK_TIME: f64 = 40.0;
const CELLS_PER_LOOK: f64 = 16.0;

/// So many peaks, each with all the translations that share its entry, are always looked at.
const FEW_PEAKS: usize = 4;

/// So many patches tell how many cells are low in all.
const SAMPLED_PATCHES: usize = 8;

/// A box with more low patches than this is read half by half.
const MOST_PATCHES: usize = 2048;

/// The share of the pattern that tells which translation of a peak is the true one, and the least
/// and the most points of that.
const WITNESS_SHARE: usize = 32;
const WITNESSES: [usize; 2] = [128, 2048];

/// `None` if the box is better screened by tiles.
pub(super) fn screen<const D: usize>(job: Job<D>, hints: usize) -> Option<Screening<D>> {
    if let History::Kept(folded) = &job.request.history {
        return Some(read(job, folded.downcast_ref()?).into());
    }
    let fold = choose(job)?;
    let mut parts: Vec<_> = outside(job.shifts, &fold.grid().shifts)
        .map(|shifts| Part { shifts, bound: 0.0, next: Some(job.request.shared()) })
        .collect();
    // Strays are cut off once, at the start. Each piece would do it again.
    if !parts.is_empty() && !job.is_alone() {
        return None;
    }
    let folded = Arc::new(fold.run(job.problem)?);
    let (shifts, pixel) = (fold.grid().shifts, fold.grid().pixel);
    let aliases = if fold.is_wrapped { fold.extent.aliases() as usize } else { 1 };
    let best = best_patches(job, &folded, hints.max(1).saturating_add(aliases - 1));
    let (hints, cells) = (self::hints(job, &folded, &best, hints), folded.entries() as u64);
    let next = Request { scouting: false, history: History::Kept(folded), ..job.request.clone() };
    parts.extend(best.first().map(|best| Part { shifts, bound: best.bound, next: Some(next) }));
    Some(Screening { parts, hints, hint_slack: job.hint_slack(pixel), cells })
}

/// The fold for a box, if it is quicker than tiles.
fn choose<const D: usize>(job: Job<D>) -> Option<Fold<D>> {
    let terms = job.problem.terms.len();
    if terms < FEWEST_TERMS {
        return None;
    }
    let next_tiles = tile_time(job)?;
    let is_screened = matches!(job.request.history, History::Unfolded { .. });
    if is_screened && next_tiles < LEAST_POINT_TIME * terms as f64 {
        return None;
    }
    let Prospect { next, settling, is_clear } = Prospect::new(job)?;
    // Strays make a scene seem sparse, and tiles quick. So compare on the box that the fold covers.
    let job = Job { shifts: &next.grid().shifts, ..job };
    let next_tiles = next_tiles.max(tile_time(job).unwrap_or(0.0));
    let tiles_for = |request: Request| tile_time(Job { request: &request, ..job });
    let all_tiles = if job.request.scouting {
        let is_capped = job.problem.limit <= job.threshold;
        let share = if is_clear {
            1.0
        } else if is_capped {
            LIKELY_PROOF
        } else {
            0.0
        };
        let proof = tiles_for(Request { scouting: false, ..job.request.clone() }).unwrap_or(0.0);
        next_tiles + next_tiles.max(share * proof)
    } else if is_clear {
        next_tiles
    } else {
        // Where nothing fits, tiles too must go on to a pixel that fine.
        // If they cannot, probing takes over, at a cost that grows like the number of cells.
        let coarser_by = |doublings: usize| {
            let pixel = settling.grid().pixel * f64::from(1 << doublings);
            let time = tiles_for(Request { pixel, ..job.request.clone() })?;
            Some(time * f64::from(1 << (D * doublings)))
        };
        (0..=MOST_DOUBLINGS).find_map(coarser_by).unwrap_or(next_tiles)
    };
    let pays = settling.time().total() < TILE_WEIGHT * all_tiles;
    (pays && !next.is_too_large()).then_some(next)
}

fn tile_time<const D: usize>(job: Job<D>) -> Option<f64> {
    let plan = Plan::new(job)?;
    Some(plan.screen().time().total() * plan.spacing.crowding(job.problem, job.shifts))
}

/// Boxes that cover what of `shifts` is not in its part `inside`.
fn outside<const D: usize>(
    shifts: &ShiftBox<D>,
    inside: &ShiftBox<D>,
) -> impl Iterator<Item = ShiftBox<D>> {
    let (mut rest, mut slabs) = (*shifts, Vec::new());
    for k in 0..D {
        if inside.min.minus(&rest.min)[k] > 0.0 {
            slabs.push(ShiftBox { max: rest.max.with_axis(k, &inside.min), ..rest });
        }
        if rest.max.minus(&inside.max)[k] > 0.0 {
            slabs.push(ShiftBox { min: rest.min.with_axis(k, &inside.max), ..rest });
        }
        rest = ShiftBox {
            min: rest.min.with_axis(k, &inside.min),
            max: rest.max.with_axis(k, &inside.max),
        };
    }
    slabs.into_iter()
}

/// Up to `count` patches with the lowest bounds below the threshold, in order.
fn best_patches<const D: usize>(job: Job<D>, folded: &Folded<D>, count: usize) -> Vec<Patch> {
    let (mut patches, _) = folded.patches(&folded.grid().shifts, job.threshold);
    folded.rank(&mut patches);
    let mut best: Vec<Patch> = Vec::new();
    for patch in &patches {
        if best.len() == count && best.last().is_some_and(|last| last.bound <= patch.bound) {
            break;
        }
        let patch = folded.sharpened(job.problem, patch);
        if patch.bound < job.threshold {
            best.insert(best.partition_point(|other| other.bound <= patch.bound), patch);
            best.truncate(count);
        }
    }
    best
}

/// Starts for a descent in the `count` most promising of `patches`, or in all if they cannot be told
/// apart.
fn hints<const D: usize>(
    job: Job<D>,
    folded: &Folded<D>,
    patches: &[Patch],
    count: usize,
) -> Vec<Spot<D>> {
    let problem = job.problem;
    let cells = patches.par_iter().map(|patch| folded.best_cell(patch));
    if folded.fold.brush.is_round() {
        return cells.map(|cell| folded.best_corner(cell)).collect();
    }
    if problem.limit > folded.grid().pixel.powi(2) {
        return cells.map(|cell| folded.grid().part(cell, Span::of(cell).to).centre()).collect();
    }
    let len = problem.pattern.points().len();
    let used = (len / WITNESS_SHARE).clamp(WITNESSES[0], WITNESSES[1]).min(len);
    let sample = Sample { used: [used, 0], is_spread: true, extent: problem.core.sides() };
    let zoom = |cell| vote::zoom(problem, &folded.grid().around(cell), sample, folded.spacing());
    let mut found: Vec<_> = cells.filter_map(zoom).collect();
    found.sort_by(|a, b| a.1.total_cmp(&b.1));
    found.into_iter().take(count).map(|(at, _)| at).collect()
}

/// What `folded` leaves of the box.
fn read<const D: usize>(job: Job<D>, folded: &Folded<D>) -> Vec<Part<D>> {
    let (patches, share) = folded.patches(job.shifts, job.threshold);
    let few = FEW_PEAKS * folded.fold.extent.aliases() as usize;
    if patches.len() > few {
        let (part, time) = again(job, folded, &patches);
        let step = patches.len().div_ceil(SAMPLED_PATCHES);
        let sample = patches.iter().skip(step / 2).step_by(step);
        let low = sample.clone().map(|patch| folded.low_cells(patch, job.threshold).len());
        let cells = (low.sum::<usize>() * patches.len()) as f64 / sample.len() as f64;
        let looks = patches.len() as f64 + cells / CELLS_PER_LOOK;
        let looking = LOOK_TIME * looks * job.problem.terms.len() as f64;
        if time.map_or(share > 0.5, |time| time < looking) {
            return vec![part];
        }
        if patches.len() > MOST_PATCHES.max(few) {
            return job.halves(part.bound);
        }
    }
    let low_cells = |patch| folded.low_cells(&folded.sharpened(job.problem, patch), job.threshold);
    let cells: Vec<_> = patches.par_iter().map(low_cells).collect();
    let pairs = if folded.fold.brush.is_round() { Pairs::Many } else { Pairs::Few };
    side_by_side(Sequel::new(job, folded.grid(), folded.spacing(), pairs).parts(cells.into_iter()))
}

/// The box around `patches` to be screened anew, and the time of that if there is a screen for it.
fn again<const D: usize>(
    job: Job<D>,
    folded: &Folded<D>,
    patches: &[Patch],
) -> (Part<D>, Option<f64>) {
    let Span { from, to } = patches.iter().fold(Span::EMPTY, |all, patch| all.union(&patch.span));
    let shifts = job.shifts.clamp_box(&folded.grid().part(from, to));
    let bound = patches.iter().map(|patch| patch.bound).fold(f64::INFINITY, f64::min);
    let (pixel, request) = (folded.grid().pixel, Request { spacing: None, ..job.request.clone() });
    let request = if folded.fold.extent.is_gapless {
        Request { history: History::Gapless { pixel }, has_closed_gaps: true, ..request }
    } else if folded.fold.is_wrapped {
        Request { history: History::Wrapped { pixel }, ..request }
    } else {
        Request { history: History::Unfolded { pixel }, pixel: 0.5 * pixel, ..request }
    };
    let next = Job { shifts: &shifts, request: &request, ..job };
    let time = choose(next).map(|fold| fold.time().total()).or_else(|| tile_time(next));
    (Part { shifts, bound, next: Some(request) }, time)
}
