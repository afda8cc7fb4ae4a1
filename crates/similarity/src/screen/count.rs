//! Counts the misses of a tile of cells with one bit of each counter in each vector.

use std::array::from_fn;

use shiftmatch_search::Monitor;
use shiftmatch_search::engine::vectorized;

use super::lookups::Lookups;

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
    // The mask changes no start. It spares a check of the bounds for each.
    let mask = (bytes.len() - COLUMNS - 1) as u32;
    let bytes = &bytes[..mask as usize + COLUMNS];
    let mut carries = [NONE; GROUP];
    let mut digits: [Bits; 4] = from_fn(|digit| counter[digit]);
    for (carry, starts) in carries.iter_mut().zip(starts) {
        *carry = add_group(
            &mut digits,
            #[inline(always)]
            |input| {
                let start = (starts[input] & mask) as usize;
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
        starts[nodes.len()..padded].fill((bytes.len() - 2 * COLUMNS) as u32);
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
