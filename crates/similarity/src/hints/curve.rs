//! Votes as places on a Z-order curve, on which a cluster of any size is a run of close numbers.

/// A vote is its place on the curve, above this many bits that say whose it is.
pub(super) const VOTER_BITS: u32 = 24;
const PLACE_BITS: u32 = u64::BITS - VOTER_BITS;

/// A number of cells that is a third of the way across a cell of any size. Votes are moved by it,
/// since many are for zero, where the curve is cut at every size.
const OFF_CENTRE: u64 = 0x5555_5555_5555;

/// The votes on each side of a run from which the background is judged.
const BACKGROUND: usize = 24;

/// The curve is cut into this many parts, each of which has its own best run.
const PARTS: usize = 64;

/// A curve through cells of one size, which wraps around on each axis.
pub(super) struct Curve {
    cell: f64,
    /// The bits of a place that belong to each axis.
    masks: [u64; 3],
}

impl Curve {
    pub(super) fn new(dimension: usize, cell: f64) -> Self {
        let first: u64 =
            (0..PLACE_BITS as usize / dimension).map(|bit| 1 << (bit * dimension)).sum();
        Self { cell, masks: [0, 1, 2].map(|axis| if axis < dimension { first << axis } else { 0 }) }
    }

    /// The place of the vector from `origin` to `point`, where votes end if `is_end` and else begin.
    pub(super) fn place(&self, origin: &[f64], point: &[f64], is_end: bool) -> u64 {
        let (dimension, mut place) = (point.len(), 0);
        for axis in 0..dimension {
            let cells = ((point[axis] - origin[axis]) / self.cell).round() as i64 as u64;
            let cells = cells.wrapping_add(if is_end { OFF_CENTRE } else { 0 });
            for bit in 0..PLACE_BITS as usize / dimension {
                place |= (cells >> bit & 1) << (bit * dimension + axis);
            }
        }
        place
    }

    /// The vote of `voter` for the vector between two places.
    #[inline]
    pub(super) fn vote(&self, from: u64, to: u64, voter: usize) -> u64 {
        // The borrows of one axis pass through the zeroed bits of the others.
        let [x, y, z] = self.masks.map(|mask| (to & mask).wrapping_sub(from & mask) & mask);
        (x | y | z) << VOTER_BITS | voter as u64
    }
}

/// Whose a vote is.
pub(super) fn voter(vote: u64) -> usize {
    (vote % (1 << VOTER_BITS)) as usize
}

/// For each part of the sorted `votes`, the surprise and the middle vote of its most unlikely run.
/// No run is longer than `longest`.
pub(super) fn densest_runs(votes: &[u64], longest: usize) -> Vec<(f64, u64)> {
    let (part, mut best) = (votes.len().div_ceil(PARTS).max(1), Vec::new());
    for start in (0..votes.len()).step_by(part) {
        let (mut peak, mut gaps) = ((0.0, 0), 2);
        while gaps < longest {
            let (mut least, mut at) = (1.0, start);
            for first in start..(start + part).min(votes.len().saturating_sub(gaps)) {
                let (own, usual) =
                    (span(votes, first, first + gaps), gaps as f64 * usual_gap(votes, first, gaps));
                if own < least * usual {
                    (least, at) = (own / usual, first);
                }
            }
            // Chernoff's exponent for a Poisson count.
            let surprise = gaps as f64 * (least - 1.0 - libm::log(least));
            if surprise > peak.0 {
                peak = (surprise, votes[at + gaps / 2]);
            }
            gaps *= 2;
        }
        best.extend((peak.0 > 0.0).then_some(peak));
    }
    best
}

#[inline]
fn span(votes: &[u64], first: usize, last: usize) -> f64 {
    ((votes[last] >> VOTER_BITS) - (votes[first] >> VOTER_BITS) + 1) as i64 as f64
}

/// The mean gap beside a run. It is taken a run's length away, which clears a cluster that is too
/// short for the next longer run, and on the denser side, since the curve leaps over empty regions.
#[inline]
fn usual_gap(votes: &[u64], first: usize, gaps: usize) -> f64 {
    let side = |from: usize| span(votes, from, from + BACKGROUND) * (1.0 / BACKGROUND as f64);
    let after = first + 2 * gaps;
    match (first.checked_sub(gaps + BACKGROUND), after + BACKGROUND < votes.len()) {
        (Some(before), true) => side(before).min(side(after)),
        (Some(before), false) => side(before),
        (None, true) => side(after),
        (None, false) => span(votes, 0, votes.len() - 1) / votes.len() as f64,
    }
}
