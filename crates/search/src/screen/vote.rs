//! The voting screen, for a small cap: a histogram of scene point minus pattern point.
//!
//! Why it is a bound: against paying the cap, a pair with the difference d saves
//! `cap² − |d − t|²` at the translation t if that is positive, and at most the product of
//! `1 − (dₖ − tₖ)²/cap²` over the axes, times cap². No matching saves more than all pairs together.

use std::array::from_fn;

use shiftmatch_geometry::index::floor;

use super::chunks::Chunks;
use super::field::{Field, Support};
use super::grid::{Layout, rows};
use super::plan::Plan;
use crate::lanes::vectorized;
use crate::problem::{Problem, Side, Sums};

/// Coordinates are in fixed point, with this many bits for the fraction of a pixel.
const FRACTION_BITS: u32 = 10;

/// Rounding both points of a pair moves its difference by less than this many pixels.
const BLUR: f64 = 2.0 / (1 << FRACTION_BITS) as f64;

/// The weight of a whole vote.
const WHOLE: u32 = 32;

/// Counts are cut off here, so that a weighted sum of up to 32 of them cannot overflow.
const SATURATED: u32 = u32::MAX / WHOLE / 32 - 1;

pub(super) fn fill<const D: usize>(problem: &Problem<D>, plan: &Plan<D>) -> Option<Field<D>> {
    let (grid, chunks) = (plan.grid, Chunks::new(problem, plan, Side::Forward));
    let weights = weights(problem.limit.sqrt() / grid.pixel);
    // Bins are half a pixel out of step with cells: a small cap then reaches two bins, not three.
    // Bin 0 is the first that cell 0 reaches, and a margin takes the pairs that miss the box.
    let before = weights.len() as f64 / 2.0 - 0.5;
    let extent = chunks.iter().fold([0.0f64; 3], |most, chunk| {
        let extent = grid.in_pixels(chunk.bounds.sides());
        from_fn(|k| most[k].max(extent[k]))
    });
    let margin: [usize; 3] = from_fn(|k| if k < D { extent[k] as usize + 2 } else { 0 });
    let bins = grid.cells_plus(weights.len() - 1);
    let layout = Layout(from_fn(|k| bins[k] + 2 * margin[k]));
    let mut votes = vec![0u32; layout.len()];

    let fixed = |pixels: f64| floor(pixels * f64::from(1 << FRACTION_BITS));
    let (mut scene, mut pattern) = (Vec::new(), Vec::new());
    let cap = problem.limit.sqrt() * (1.0 + 1e-9);
    for chunk in chunks.iter() {
        pattern.clear();
        let places = chunk
            .points
            .iter()
            .map(|point| grid.in_pixels(from_fn(|k| point[k] - chunk.bounds.min[k])));
        pattern.extend(places.map(|place| from_fn(|k| fixed(place[k]))));
        let origin = grid.shifts.min.plus(&chunk.bounds.min);
        scene.clear();
        problem.scene.for_each_in(&grid.shifts.sweep(&chunk.bounds).grown(cap), |point, slots| {
            let place = grid.in_pixels(origin.offset_from(point).map(|x| before * grid.pixel - x));
            if (0..D).all(|k| (-0.5..bins[k] as f64 + extent[k] + 0.5).contains(&place[k])) {
                // A pattern point takes one of many equal points, but each of those may take it.
                let copies = if problem.sums == Sums::Forward { 1 } else { slots.len() as u32 };
                scene.push((
                    from_fn(|k| fixed(place[k] + margin[k] as f64)),
                    copies.saturating_mul(WHOLE),
                ));
            }
        });
        for points in scene.chunks(1 + (1 << 22) / pattern.len()) {
            if problem.monitor.should_stop() {
                return None;
            }
            vectorized(
                pulp::Arch::new(),
                #[inline(always)]
                || cast::<D>(points, &pattern, layout, &mut votes),
            );
        }
    }

    let mut scores = spread::<D>(&votes[layout.at(margin)..], layout, grid.cells, &weights);
    // Each vote can spare one term on each side. Terms that did not vote may pay nothing.
    let (forward, backward) = (plan.used[0], problem.scene.points().len());
    let sides = match problem.sums {
        Sums::Added if forward == problem.pattern.points().len() => [forward, backward],
        Sums::Larger if forward == problem.pattern.points().len() => [forward.max(backward), 0],
        _ => [forward, 0],
    };
    let [first, second] = sides.map(|terms| (terms as u32).saturating_mul(WHOLE));
    // Scores rise with the cost, from that of the cell with the most votes.
    let spared = |votes: u32| votes.min(first) + votes.min(second);
    let most = vectorized(
        pulp::Arch::new(),
        #[inline(always)]
        || {
            let most = scores.iter().fold(0, |most, &votes| votes.max(most));
            scores.iter_mut().for_each(|score| *score = spared(most) - spared(*score));
            most
        },
    );
    let unit = problem.limit / f64::from(WHOLE);
    let (all, saved) =
        ((sides[0] + sides[1]) as f64 * problem.limit, unit * f64::from(spared(most)));
    // A count that was cut off is too low, so then nothing is claimed.
    let base =
        if most < SATURATED { all - saved - problem.rounding() * (all + saved) } else { -saved };
    Some(Field { grid, layout: Layout(grid.cells), scores, base, unit, support: Support::Cells })
}

/// Adds the vote of each of `scene`, with its weight, for each point of `pattern`.
#[inline(always)]
fn cast<const D: usize>(
    scene: &[([u32; D], u32)],
    pattern: &[[u32; D]],
    layout: Layout,
    votes: &mut [u32],
) {
    const BATCH: usize = 8;
    let strides: [u32; D] = from_fn(|axis| layout.at(from_fn(|k| usize::from(k == axis))) as u32);
    let bin = |a: &[u32; D], b: &[u32; D]| {
        (0..D).map(|k| ((a[k] - b[k]) >> FRACTION_BITS) * strides[k]).sum::<u32>() as usize
    };
    let (batches, rest) = pattern.as_chunks::<BATCH>();
    // The bins of a batch are found in one vector, before any of them is written.
    for &batch in batches {
        for (point, weight) in scene {
            for bin in batch.map(|other| bin(point, &other)) {
                votes[bin] = votes[bin].saturating_add(*weight);
            }
        }
    }
    let (batches, last) = scene.as_chunks::<BATCH>();
    for other in rest {
        for batch in batches {
            for (bin, weight) in batch.map(|(point, weight)| (bin(&point, other), weight)) {
                votes[bin] = votes[bin].saturating_add(weight);
            }
        }
        for (point, weight) in last {
            votes[bin(point, other)] = votes[bin(point, other)].saturating_add(*weight);
        }
    }
}

/// For each of the bins that a cell reaches along one axis, the most that a vote in it can save,
/// in parts of [`WHOLE`] and rounded up. The cap is in pixels.
fn weights(cap: f64) -> Vec<u32> {
    let gaps =
        (0..).map(|bin| (f64::from(bin) - 0.5 - BLUR).max(0.0) / cap).take_while(|&gap| gap < 1.0);
    let half: Vec<u32> =
        gaps.map(|gap| ((1.0 - gap * gap) * f64::from(WHOLE)).ceil() as u32).collect();
    half.iter().rev().chain(&half).copied().collect()
}

/// The weighted votes of each cell, one axis at a time and rounded up.
fn spread<const D: usize>(
    votes: &[u32],
    mut layout: Layout,
    cells: [usize; 3],
    weights: &[u32],
) -> Vec<u32> {
    let mut result = Vec::new();
    for axis in 0..D {
        let source = if axis == 0 { votes } else { &result };
        let size =
            from_fn(|k| if axis < k && k < D { cells[k] + weights.len() - 1 } else { cells[k] });
        let step = layout.at(from_fn(|k| usize::from(k == axis)));
        let mut next = vec![0u32; Layout(size).len()];
        vectorized(
            pulp::Arch::new(),
            #[inline(always)]
            || {
                for (row, sums) in rows([0; 3], size).zip(next.chunks_exact_mut(size[0])) {
                    for (i, &weight) in weights.iter().enumerate() {
                        for (sum, &count) in
                            sums.iter_mut().zip(&source[layout.at(row) + i * step..])
                        {
                            *sum += count.min(SATURATED) * weight;
                        }
                    }
                    sums.iter_mut().for_each(|sum| *sum = (*sum + (WHOLE - 1)) >> WHOLE.ilog2());
                }
            },
        );
        (result, layout) = (next, Layout(size));
    }
    result
}
