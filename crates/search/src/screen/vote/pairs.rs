//! Finds the differences between scene points and pattern points that fall on a histogram.

use std::array::from_fn;

use rayon::prelude::*;
use shiftmatch_geometry::index::floor;

use super::Vote;
use super::tally::add;
use crate::lanes::vectorized;
use crate::problem::{Problem, Side, Sums};
use crate::screen::chunks::{Chunk, Chunks};

/// Coordinates are in fixed point, with this many bits for the fraction of a pixel.
pub(super) const FRACTION_BITS: u32 = 10;

/// Rounding both points of a pair moves its difference by less than this many pixels on each axis.
pub(super) const BLUR: f64 = 2.0 / (1 << FRACTION_BITS) as f64;

/// The most pixels along a chunk. With those of a tile, they fit 31 bits in fixed point.
pub(super) const LONGEST_CHUNK: f64 = (1 << 20) as f64;

/// So many scene points are compared at once.
const BATCH: usize = 8;

/// Differences are cast in lots of about this many.
const LOT: usize = 512;

/// The search is asked whether to stop after about this many pairs.
const PAIRS_PER_LOOK: usize = 1 << 20;

/// A histogram of up to this many entries is cheap to keep once for each of some tasks, which have
/// at least this many pattern points each.
const SMALL_HISTOGRAM: usize = 1 << 15;
const TASK_POINTS: usize = 1024;
const MOST_TASKS: usize = 16;

/// A histogram of differences in fixed point.
pub(super) trait Histogram<const D: usize>: Sync {
    /// How many pixels are added to a difference from the box's lower corner.
    fn lead(&self) -> f64;

    /// Along each axis, the pixels from 0 on in which a difference counts.
    fn reach(&self) -> [usize; 3];

    /// The number of counters.
    fn entries(&self) -> usize;

    /// Adds each of `differences`, so many times over.
    fn cast(&self, arch: pulp::Arch, differences: &[[u32; D]], copies: u32, counters: &mut [u32]);
}

/// The counters of `histogram` once every pair is cast that comes within the cap in the box, unless
/// the search is to stop.
pub(super) fn count<const D: usize>(
    arch: pulp::Arch,
    problem: &Problem<D>,
    vote: &Vote<D>,
    histogram: &dyn Histogram<D>,
) -> Option<Vec<u32>> {
    let cap = problem.limit.sqrt() * (1.0 + 1e-9);
    let in_range = vote.grid.shifts.negated().sweep(&problem.scene.bounds()).grown(cap);
    let chunks = Chunks::new(problem, Side::Forward, &vote.sample, &in_range, vote.chunk_size());
    let tasks = (chunks.point_count() / TASK_POINTS).min(MOST_TASKS);
    let chunks: Vec<_> = chunks.iter().collect();
    let run = |chunks: &[Chunk<D>]| {
        let mut poll = Poll::new(problem, vote, histogram, cap);
        chunks.iter().try_for_each(|chunk| poll.take(arch, chunk))?;
        Some(poll.counters)
    };
    if tasks < 2 || histogram.entries() > SMALL_HISTOGRAM {
        return run(&chunks);
    }
    let merge = |mut sums: Vec<u32>, more: Vec<u32>| {
        sums.iter_mut().zip(more).for_each(|(sum, count)| add(sum, count));
        Some(sums)
    };
    chunks.par_chunks(chunks.len().div_ceil(tasks)).map(run).try_reduce_with(merge)?
}

/// The work of one task.
struct Poll<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    vote: &'a Vote<D>,
    histogram: &'a dyn Histogram<D>,
    cap: f64,
    counters: Vec<u32>,
    /// What the present chunk sees: single points in batches, axis by axis, and piles.
    batches: Vec<[[u32; BATCH]; D]>,
    piles: Vec<([u32; D], u32)>,
    lot: Vec<[u32; D]>,
    pairs_since_look: usize,
}

impl<'a, const D: usize> Poll<'a, D> {
    fn new(
        problem: &'a Problem<D>,
        vote: &'a Vote<D>,
        histogram: &'a dyn Histogram<D>,
        cap: f64,
    ) -> Self {
        Self {
            problem,
            vote,
            histogram,
            cap,
            counters: vec![0; histogram.entries()],
            batches: Vec::new(),
            piles: Vec::new(),
            lot: vec![[0; D]; LOT + BATCH],
            pairs_since_look: PAIRS_PER_LOOK,
        }
    }

    /// Casts the pairs of one chunk, unless the search is to stop.
    fn take(&mut self, arch: pulp::Arch, chunk: &Chunk<D>) -> Option<()> {
        self.look_around(chunk);
        let seen = BATCH * self.batches.len() + self.piles.len();
        for points in chunk.points.chunks(1 + PAIRS_PER_LOOK / (seen + 1)) {
            self.pairs_since_look += points.len() * (seen + BATCH);
            if self.pairs_since_look >= PAIRS_PER_LOOK {
                self.pairs_since_look = 0;
                (!self.problem.monitor.should_stop()).then_some(())?;
            }
            vectorized(
                arch,
                #[inline(always)]
                || self.cast(arch, points, chunk.bounds.min),
            );
        }
        Some(())
    }

    /// Lists the scene points that `chunk` can reach.
    fn look_around(&mut self, chunk: &Chunk<D>) {
        let (grid, lead, reach) = (&self.vote.grid, self.histogram.lead(), self.histogram.reach());
        let origin = grid.shifts.min.plus(&chunk.bounds.min);
        let extent = grid.in_pixels(chunk.bounds.sides());
        let end: [f64; D] = from_fn(|k| reach[k] as f64 + extent[k]);
        let mut len = 0;
        self.batches.clear();
        self.piles.clear();
        let region = grid.shifts.sweep(&chunk.bounds).grown(self.cap);
        self.problem.scene.for_each_in(&region, |point, slots| {
            let place = grid.in_pixels(origin.offset_from(point).map(|x| lead * grid.pixel - x));
            // Far from the origin, the region may have been rounded outwards by many pixels.
            if !(0..D).all(|k| (0.0..end[k]).contains(&place[k])) {
                return;
            }
            // A pattern point takes one of many equal points, but each of those may take it.
            if slots.len() > 1 && self.problem.sums != Sums::Forward {
                return self.piles.push((from_fn(|k| fixed(place[k])), slots.len() as u32));
            }
            if len % BATCH == 0 {
                // The lanes that stay empty are too far off to count.
                self.batches.push([[u32::MAX; BATCH]; D]);
            }
            (0..D).for_each(|k| self.batches[len / BATCH][k][len % BATCH] = fixed(place[k]));
            len += 1;
        });
    }

    /// Casts the pairs of some `points` of the chunk whose lower corner is `corner`.
    #[inline(always)]
    fn cast(&mut self, arch: pulp::Arch, points: &[[f64; D]], corner: [f64; D]) {
        let reach: [u32; D] = from_fn(|k| (self.histogram.reach()[k] as u32) << FRACTION_BITS);
        let mut len = 0;
        for point in points {
            let place = self.vote.grid.in_pixels(from_fn(|k| point[k] - corner[k]));
            let place: [u32; D] = from_fn(|k| fixed(place[k]));
            for batch in &self.batches {
                // A difference below zero wraps around to one that is too large.
                let (mut differences, mut counts) = (*batch, [1u32; BATCH]);
                for k in 0..D {
                    for lane in 0..BATCH {
                        differences[k][lane] = batch[k][lane].wrapping_sub(place[k]);
                        counts[lane] &= u32::from(differences[k][lane] < reach[k]);
                    }
                }
                if counts.iter().fold(0, |any, count| any | count) == 0 {
                    continue;
                }
                let room = &mut self.lot[len..len + BATCH];
                let mut kept = 0;
                for lane in 0..BATCH {
                    room[kept % BATCH] = from_fn(|k| differences[k][lane]);
                    kept += counts[lane] as usize;
                }
                len += kept;
                if len >= LOT {
                    self.histogram.cast(arch, &self.lot[..len], 1, &mut self.counters);
                    len = 0;
                }
            }
            for (pile, copies) in &self.piles {
                let difference: [u32; D] = from_fn(|k| pile[k].wrapping_sub(place[k]));
                if (0..D).all(|k| difference[k] < reach[k]) {
                    self.histogram.cast(arch, &[difference], *copies, &mut self.counters);
                }
            }
        }
        self.histogram.cast(arch, &self.lot[..len], 1, &mut self.counters);
    }
}

#[inline(always)]
fn fixed(pixels: f64) -> u32 {
    floor(pixels * f64::from(1 << FRACTION_BITS))
}
