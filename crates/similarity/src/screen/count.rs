//! Counts the misses of a tile of cells with one bit of each counter in each vector.

use std::array::from_fn;

use shiftmatch_search::Monitor;
use shiftmatch_search::engine::vectorized;

use super::raster::{Raster, round};
use crate::plane::{Complex, length};

/// A tile has a byte for each column, and a bit of that for each row.
pub(super) const COLUMNS: usize = 32;
pub(super) const ROWS: usize = 8;

/// The inputs of one tree of adders.
const GROUP: usize = 16;

/// So many lookups are made for a run of tiles before the next, while their lines are in the cache.
const BATCH: usize = GROUP * GROUP;
const RUN: usize = 16;

/// The digits that the two trees of adders fill.
const LOW_DIGITS: usize = 8;

/// A bit for each cell of a tile.
type Bits = [u64; COLUMNS / 8];

const NONE: Bits = [0; COLUMNS / 8];
const ALL: Bits = [u64::MAX; COLUMNS / 8];

/// Where each term looks in each level's plane, for the first cell.
pub(super) struct Lookups<'a> {
    raster: &'a Raster,
    arms: &'a [Complex],
    /// The start of the plane, level by level and term by term.
    planes: Vec<u32>,
    nodes: Vec<u32>,
}

impl<'a> Lookups<'a> {
    /// For a factor that varies by `reach`, unless that moves an arm beyond the last ring.
    pub(super) fn new(raster: &'a Raster, arms: &'a [Complex], reach: f64) -> Option<Self> {
        let plan = &raster.plan;
        let per_length = reach / plan.ring_step;
        let ring = |arm: &Complex| (length(*arm) * per_length) as usize;
        if ring(arms.last()?) >= plan.rings {
            return None;
        }
        let plane =
            |level: usize, arm| ((ring(arm) * plan.levels + level) * raster.stride()) as u32;
        let planes: Vec<_> = (0..plan.levels)
            .flat_map(|level| arms.iter().map(move |arm| plane(level, arm)))
            .collect();
        Some(Self { raster, arms, nodes: vec![0; planes.len()], planes })
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Rounds each term to the node nearest to its `position` in pixels.
    pub(super) fn place(&mut self, position: impl Fn(Complex) -> Complex) {
        let (width, terms) = (self.raster.plan.width as u32, self.arms.len());
        vectorized(
            pulp::Arch::new(),
            #[inline(always)]
            || {
                for (node, &arm) in self.nodes.iter_mut().zip(self.arms) {
                    let at = position(arm);
                    *node = round(at.im).wrapping_mul(width).wrapping_add(round(at.re));
                }
            },
        );
        (terms..self.len()).step_by(terms).for_each(|start| self.nodes.copy_within(..terms, start));
    }
}

/// Adds two bits to a digit, and returns the carry.
#[inline(always)]
fn add(digit: &mut Bits, a: Bits, b: Bits) -> Bits {
    let odd: Bits = from_fn(|k| a[k] ^ b[k]);
    let carry = from_fn(|k| a[k] & b[k] | odd[k] & digit[k]);
    *digit = from_fn(|k| odd[k] ^ digit[k]);
    carry
}

#[inline(always)]
fn add_four(digits: &mut [Bits; 4], first: usize, input: &impl Fn(usize) -> Bits) -> Bits {
    let a = add(&mut digits[0], input(first), input(first + 1));
    let b = add(&mut digits[0], input(first + 2), input(first + 3));
    add(&mut digits[1], a, b)
}

/// Adds [`GROUP`] inputs to four digits, and returns the carry (Harley and Seal).
#[inline(always)]
fn add_group(digits: &mut [Bits; 4], input: impl Fn(usize) -> Bits) -> Bits {
    let (a, b) = (add_four(digits, 0, &input), add_four(digits, 4, &input));
    let first = add(&mut digits[2], a, b);
    let (a, b) = (add_four(digits, 8, &input), add_four(digits, 12, &input));
    let second = add(&mut digits[2], a, b);
    add(&mut digits[3], first, second)
}

/// Adds the tiles of `bytes` at `starts` to a `counter`, whose last entry gathers the overflows.
#[inline(always)]
fn add_batch(counter: &mut [Bits], bytes: &[u8], starts: &[[u32; GROUP]]) {
    let mut carries = [NONE; GROUP];
    let mut digits: [Bits; 4] = from_fn(|digit| counter[digit]);
    for (carry, starts) in carries.iter_mut().zip(starts) {
        *carry = add_group(
            &mut digits,
            #[inline(always)]
            |input| {
                let start = starts[input] as usize;
                let (words, _) = bytes[start..start + COLUMNS].as_chunks();
                from_fn(|k| u64::from_le_bytes(words[k]))
            },
        );
    }
    counter[..4].copy_from_slice(&digits);
    digits = from_fn(|digit| counter[4 + digit]);
    let mut carry = add_group(
        &mut digits,
        #[inline(always)]
        |input| carries[input],
    );
    counter[4..LOW_DIGITS].copy_from_slice(&digits);
    if let [high @ .., overflow] = &mut counter[LOW_DIGITS..] {
        for digit in high {
            carry = add(digit, carry, NONE);
        }
        *overflow = from_fn(|k| overflow[k] | carry[k]);
    }
}

/// The counters of a run of tiles. Each starts so that it overflows at enough misses, and an
/// overflow is kept, so no count is too large.
pub(super) struct Counters {
    fresh: Vec<Bits>,
    run: Vec<Bits>,
}

impl Counters {
    pub(super) fn new(enough: usize) -> Self {
        let end = enough.next_power_of_two().max(1 << LOW_DIGITS);
        let digit = |digit: u32| if (end - enough) >> digit & 1 == 1 { ALL } else { NONE };
        let fresh: Vec<_> = (0..=end.ilog2()).map(digit).collect();
        Self { run: Vec::with_capacity(RUN * fresh.len()), fresh }
    }

    /// Shows `keep` each of the tiles, given by their first nodes, that has cells with too few
    /// misses, and those cells. Returns `None` if the search is stopped first.
    pub(super) fn count(
        &mut self,
        lookups: &Lookups,
        tiles: &[u32],
        monitor: &Monitor,
        mut keep: impl FnMut(usize, &[u8; COLUMNS]),
    ) -> Option<()> {
        let size = self.fresh.len();
        for (first, tiles) in (0..).step_by(RUN).zip(tiles.chunks(RUN)) {
            if lookups.len() > GROUP * BATCH && monitor.should_stop() {
                return None;
            }
            self.run.clear();
            tiles.iter().for_each(|_| self.run.extend_from_slice(&self.fresh));
            vectorized(
                pulp::Arch::new(),
                #[inline(always)]
                || count_run(&mut self.run, size, lookups, tiles),
            );
            for (tile, counter) in (first..).zip(self.run.chunks_exact(size)) {
                let overflow = counter[size - 1];
                if overflow != ALL {
                    keep(tile, &from_fn(|column| !overflow[column / 8].to_le_bytes()[column % 8]));
                }
            }
        }
        Some(())
    }
}

#[inline(always)]
fn count_run(counters: &mut [Bits], size: usize, lookups: &Lookups, tiles: &[u32]) {
    let (bytes, fold) = (&lookups.raster.bytes[..], lookups.raster.plan.nodes as u32 - 1);
    let mut starts = [0; BATCH];
    for (planes, nodes) in lookups.planes.chunks(BATCH).zip(lookups.nodes.chunks(BATCH)) {
        let padded = nodes.len().next_multiple_of(GROUP);
        starts[nodes.len()..padded].fill((bytes.len() - COLUMNS) as u32);
        for (counter, &tile) in counters.chunks_exact_mut(size).zip(tiles) {
            if counter[size - 1] == ALL {
                continue;
            }
            for ((start, plane), node) in starts.iter_mut().zip(planes).zip(nodes) {
                *start = plane + (node.wrapping_add(tile) & fold);
            }
            add_batch(counter, bytes, starts[..padded].as_chunks().0);
        }
    }
}
