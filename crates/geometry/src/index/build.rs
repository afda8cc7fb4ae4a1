//! Builds the tree by counting sorts.
//!
//! One pass halves a bounding box up to eleven times, always across its longest side, and sorts
//! the points into the resulting buckets. A bucket that is too full for a leaf gets a pass of its
//! own within its own bounding box, so clusters and strays cost a pass and not a deep tree.

use std::array::from_fn;

use rayon::prelude::*;

use super::{Cuboid, LEAF_SIZE, Node, Tree, floor};

/// More buckets than 2¹¹ would not stay in the first-level cache.
const MAX_BITS: u32 = 11;

/// Below this many points, threads cost more than they save.
const PARALLEL_SIZE: usize = 20_000;

/// Each level of threads copies its nodes once, so only levels with this many buckets use them.
const PARALLEL_BUCKETS: usize = 64;

impl<const D: usize> Tree<D> {
    /// Indexes one or more `points`, whose bounding box is `bounds`.
    pub(crate) fn build(points: &[[f64; D]], bounds: &Cuboid<D>) -> Self {
        let mut sorted = vec![[0.0; D]; points.len()];
        let mut indices = vec![0; points.len()];
        if points.len() >= PARALLEL_SIZE {
            // The first pass is serial, so let all threads take the page faults of fresh memory.
            sorted
                .par_iter_mut()
                .step_by(128)
                .with_min_len(128)
                .for_each(|point| *point = [1.0; D]);
        }
        let mut run = Run { start: 0, points: &mut sorted, indices: &mut indices };
        let starts = run.sort_from(points, 0.., bounds);
        let mut nodes = Vec::with_capacity(points.len() / 3 + 1);
        run.build_buckets(&starts, &mut nodes);
        Self { nodes, points: sorted, indices }
    }
}

/// Consecutive slots, from `start` on.
struct Run<'a, const D: usize> {
    start: u32,
    points: &'a mut [[f64; D]],
    indices: &'a mut [u32],
}

impl<const D: usize> Run<'_, D> {
    /// Fills the run with `points` in bucket order, keeping their order within a bucket.
    /// Returns where each bucket starts, and where the last ends.
    fn sort_from(
        &mut self,
        points: &[[f64; D]],
        indices: impl Iterator<Item = u32>,
        bounds: &Cuboid<D>,
    ) -> Vec<u32> {
        let buckets = Buckets::new(bounds, points.len());
        let key = |point: &[f64; D]| buckets.key(point);
        let keys: Vec<u16> = if points.len() >= PARALLEL_SIZE {
            points.par_iter().with_min_len(PARALLEL_SIZE / 4).map(key).collect()
        } else {
            points.iter().map(key).collect()
        };
        let mut next = vec![0u32; buckets.count + 2];
        for &key in &keys {
            next[usize::from(key) + 2] += 1;
        }
        for bucket in 2..next.len() {
            next[bucket] += next[bucket - 1];
        }
        for ((point, index), key) in points.iter().zip(indices).zip(keys) {
            let slot = &mut next[usize::from(key) + 1];
            self.points[*slot as usize] = *point;
            self.indices[*slot as usize] = index;
            *slot += 1;
        }
        next.pop();
        next
    }

    /// Appends the subtree of a run that is in no particular order.
    fn build(mut self, nodes: &mut Vec<Node<D>>) {
        let bounds = Cuboid::around(&*self.points);
        if self.points.len() <= LEAF_SIZE || bounds.min == bounds.max {
            nodes.push(Node { bounds, start: self.start, len: self.points.len() as u32, skip: 0 });
        } else {
            let (points, indices) = (self.points.to_vec(), self.indices.to_vec());
            let starts = self.sort_from(&points, indices.into_iter(), &bounds);
            drop(points);
            self.build_buckets(&starts, nodes);
        }
    }

    /// Appends the subtree of a run that is sorted into the buckets that begin at `starts`.
    fn build_buckets(self, starts: &[u32], nodes: &mut Vec<Node<D>>) {
        let (len, half) = (self.points.len(), starts.len() / 2);
        if len <= LEAF_SIZE || starts.len() == 2 {
            return self.build(nodes);
        }
        let (first_starts, second_starts) = (&starts[..=half], &starts[half..]);
        let cut = (starts[half] - starts[0]) as usize;
        if cut == 0 || cut == len {
            return self.build_buckets(if cut == 0 { second_starts } else { first_starts }, nodes);
        }
        let (start, parent) = (self.start, nodes.len());
        nodes.push(Node { bounds: Cuboid::EMPTY, start, len: len as u32, skip: 0 });
        let (points, indices) = (self.points.split_at_mut(cut), self.indices.split_at_mut(cut));
        let first = Run { start, points: points.0, indices: indices.0 };
        let second = Run { start: start + cut as u32, points: points.1, indices: indices.1 };
        let sibling;
        if len >= PARALLEL_SIZE && starts.len() > PARALLEL_BUCKETS {
            let mut rest = Vec::with_capacity((len - cut) / 3);
            rayon::join(
                || first.build_buckets(first_starts, nodes),
                || second.build_buckets(second_starts, &mut rest),
            );
            sibling = nodes.len();
            nodes.append(&mut rest);
        } else {
            first.build_buckets(first_starts, nodes);
            sibling = nodes.len();
            second.build_buckets(second_starts, nodes);
        }
        nodes[parent].bounds = nodes[parent + 1].bounds.union(&nodes[sibling].bounds);
        nodes[parent].skip = (sibling - parent) as u32;
    }
}

/// The numbering of one pass's buckets: the first halving decides the highest bit of a key.
struct Buckets<const D: usize> {
    count: usize,
    origin: [f64; D],
    scale: [f64; D],
    /// For each axis and each slice along it, its bits of the key.
    bits: [Vec<u16>; D],
}

impl<const D: usize> Buckets<D> {
    fn new(bounds: &Cuboid<D>, points: usize) -> Self {
        // Enough halvings for nearly every bucket to fit a leaf, spread evenly over the passes.
        let wanted = (points / (LEAF_SIZE / 3)).max(2).next_power_of_two().ilog2();
        let halvings = wanted.div_ceil(wanted.div_ceil(MAX_BITS));
        let sides = bounds.sides();
        let mut bucket = Cuboid { min: [0.0; D], max: sides };
        let mut bits: [Vec<u16>; D] = from_fn(|_| vec![0]);
        for bit in (0..halvings).rev() {
            let axis = bucket.longest_axis();
            bucket.max[axis] *= 0.5;
            bits[axis] = bits[axis].iter().flat_map(|&key| [key, key | 1 << bit]).collect();
        }
        let scale = from_fn(|k| if sides[k] > 0.0 { bits[k].len() as f64 / sides[k] } else { 0.0 });
        Self { count: 1 << halvings, origin: bounds.min, scale, bits }
    }

    /// The two ends of the longest side get different keys, so every pass makes progress.
    #[inline]
    fn key(&self, point: &[f64; D]) -> u16 {
        (0..D).fold(0, |key, k| {
            let slice = floor((point[k] - self.origin[k]) * self.scale[k]) as usize;
            key | self.bits[k][slice.min(self.bits[k].len() - 1)]
        })
    }
}
