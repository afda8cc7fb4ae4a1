//! From a transform that fits around one point to one that fits everywhere.

use shiftmatch_geometry::by_dimension;
use shiftmatch_geometry::index::Spot;

use super::{Guess, Sets};
use crate::{PointSet, Transform};

/// Each ring holds this many times the points of the last.
const GROWTH: usize = 4;

/// The least evidence in the first ring that is worth a second.
const PROMISING_EVIDENCE: f64 = 4.0;

/// Evidence from which a seed is grown to the end, even if a wider ring has less.
const CONVINCING_EVIDENCE: f64 = 25.0;

/// The work of pairing one point, in the units of [`Pass::work`](super::Pass::work).
pub(super) const QUERY_WORK: u64 = 250;

/// The most rounds of pairing and fitting. Pairs that are real settle in two or three.
const SETTLING_ROUNDS: usize = 8;

impl Sets<'_> {
    /// Follows `transform` outwards from the `ring` points around `anchor` in the smaller set.
    /// At most `sample` points of a ring are paired.
    ///
    /// Gives up as soon as a wider ring adds no evidence, which it does at once for most seeds.
    pub(super) fn grow(
        &self,
        mut transform: Transform,
        anchor: usize,
        mut ring: usize,
        sample: usize,
        work: &mut u64,
    ) -> Option<Guess> {
        let [smaller, _] = self.smaller_and_larger();
        let mut needed = PROMISING_EVIDENCE;
        while ring < smaller.len() {
            let near = nearest(smaller, anchor, ring);
            let indices: Vec<usize> = evenly(near.len(), sample).map(|k| near[k]).collect();
            let guess = self.weigh(transform, &indices);
            *work += QUERY_WORK * (indices.len() + ring / 8) as u64;
            if guess.evidence < needed {
                return None;
            }
            needed = guess.evidence.min(CONVINCING_EVIDENCE);
            transform = self.fit(&guess.pairs, transform.is_mirrored());
            ring *= GROWTH;
        }
        let mut guess = self.judge(transform, sample);
        *work += QUERY_WORK * guess.tried as u64;
        if guess.evidence < PROMISING_EVIDENCE {
            return None;
        }
        guess.transform = self.fit(&guess.pairs, transform.is_mirrored());
        Some(guess)
    }

    /// Pairs and fits in turn while the evidence grows, with at most `sample` points.
    pub fn settle(&self, transform: Transform, sample: usize) -> Guess {
        let mut best = self.judge(transform, sample);
        for _ in 0..SETTLING_ROUNDS {
            if best.pairs.is_empty() {
                break;
            }
            let next = self.judge(self.fit(&best.pairs, transform.is_mirrored()), sample);
            if next.evidence < best.evidence || next.pairs == best.pairs {
                return if next.evidence < best.evidence { best } else { next };
            }
            best = next;
        }
        best
    }
}

/// At most `count` of the numbers below `len`, evenly spread.
pub(super) fn evenly(len: usize, count: usize) -> impl Iterator<Item = usize> {
    let count = count.min(len) as u64;
    (0..count).map(move |k| (k * len as u64 / count) as usize)
}

/// The `count` points nearest to the one with this `index`, itself included, nearest first.
pub(super) fn nearest(set: &PointSet, index: usize, count: usize) -> Vec<usize> {
    by_dimension!(set.dimension(), D => {
        let (tree, mut hits) = (set.tree::<D>(), Vec::with_capacity(2 * count + 16));
        let spot = Spot::new(std::array::from_fn(|k| set[index][k]));
        tree.nearest_few(&spot, count, f64::INFINITY, &mut hits);
        hits.iter().map(|hit| tree.indices()[hit.slot as usize] as usize).collect()
    })
}
