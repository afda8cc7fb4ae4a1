//! The test for efficiency.

use super::lists::sorted_distinct;
use super::{Error, Preferences};

impl Preferences {
    /// Whether no other matching is better for some pattern point and worse for none.
    ///
    /// This takes O(e log m) time for `m` lists with `e` entries in all, and O(m³/64) for the
    /// search for an exchange.
    ///
    /// # Errors
    /// [`Error::MatchingLength`] or [`Error::Repeated`].
    pub fn is_efficient(&self, matching: &[usize]) -> Result<bool, Error> {
        let count = self.len();
        if matching.len() != count {
            return Err(Error::MatchingLength { expected: count, found: matching.len() });
        }
        // The nodes are the scene points of the image, and one more for all free ones. An arc
        // leads from each to those that its holder would accept instead. A better matching moves
        // holders round cycles, or along chains that end at a free point. Arcs from the free node
        // to all others make cycles of the chains too. So there is a better matching exactly when
        // an arc that is a gain lies on a cycle.
        let image = sorted_distinct(matching)?;
        let node = |scene_point: &usize| image.binary_search(scene_point).unwrap_or(count);
        let mut arcs = Relation::new(count + 1);
        let mut gains = Vec::new();
        for (list, held) in self.lists.iter().zip(matching) {
            let from = node(held);
            arcs.insert(count, from);
            // A point that is not in the list comes after all that are.
            for tier in list.tiers() {
                tier.iter().for_each(|other| arcs.insert(from, node(other)));
                if tier.contains(held) {
                    break;
                }
                gains.extend(tier.iter().map(|better| (from, node(better))));
            }
        }
        arcs.close_transitively();
        Ok(!gains.into_iter().any(|(from, to)| arcs.contains(to, from)))
    }
}

/// A directed graph as a square matrix of bits.
struct Relation {
    nodes: usize,
    words_per_row: usize,
    words: Vec<u64>,
}

impl Relation {
    fn new(nodes: usize) -> Self {
        let words_per_row = nodes.div_ceil(64);
        Self { nodes, words_per_row, words: vec![0; nodes * words_per_row] }
    }

    fn insert(&mut self, from: usize, to: usize) {
        self.words[from * self.words_per_row + to / 64] |= 1 << (to % 64);
    }

    fn contains(&self, from: usize, to: usize) -> bool {
        self.words[from * self.words_per_row + to / 64] & (1 << (to % 64)) != 0
    }

    /// Adds an arc wherever there is a path, by Warshall's algorithm.
    fn close_transitively(&mut self) {
        let width = self.words_per_row;
        for via in 0..self.nodes {
            for from in 0..self.nodes {
                if self.contains(from, via) {
                    for word in 0..width {
                        self.words[from * width + word] |= self.words[via * width + word];
                    }
                }
            }
        }
    }
}
