//! The open nodes of a branch and bound, and the rounds in which they are worked off.
//!
//! A round takes the nodes with the lowest bounds, works on them in parallel against one
//! threshold, and merges the results in order. How many it takes depends only on the rounds
//! before, so the whole search is the same for any number of threads.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use crate::Progress;

const SMALLEST_ROUND: usize = 2;
const LARGEST_ROUND: usize = 1024;

/// A round is dealt out to the threads in at least this many pieces.
const PIECES: usize = 64;

/// A threshold below this share of the last one counts as falling.
const FALLING: f64 = 0.99;

/// A part of the range that is still to be searched.
pub trait Bounded: Send {
    /// No cost in this part is lower.
    fn bound(&self) -> f64;

    /// Its share of the whole search, for progress reports.
    fn share(&self) -> f64;
}

/// What the work on one node gave.
#[derive(Debug)]
pub struct Outcome<N, T> {
    /// The parts of the node that go back into the queue.
    pub open: Vec<N>,
    /// Whatever else the search wants to know, such as leads and counts.
    pub found: T,
}

/// Ordered so that the lowest bound comes first, and of equal bounds the oldest.
#[derive(Debug)]
struct Entry<N> {
    bound: f64,
    serial: u64,
    node: Box<N>,
}

impl<N> Ord for Entry<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(other.serial.cmp(&self.serial))
    }
}

impl<N> PartialOrd for Entry<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N> PartialEq for Entry<N> {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl<N> Eq for Entry<N> {}

/// The open nodes, best first.
#[derive(Debug)]
pub struct Queue<N> {
    heap: BinaryHeap<Entry<N>>,
    serial: u64,
    round_size: usize,
    /// The threshold of the last round.
    threshold: f64,
    /// The share of the search that is in the heap.
    open_share: f64,
}

impl<N: Bounded> Queue<N> {
    /// A queue of `nodes`, whose shares add up to 1.
    pub fn new(nodes: impl IntoIterator<Item = N>) -> Self {
        let mut queue = Self {
            heap: BinaryHeap::new(),
            serial: 0,
            round_size: SMALLEST_ROUND,
            threshold: f64::INFINITY,
            open_share: 0.0,
        };
        nodes.into_iter().for_each(|node| queue.push(node));
        queue
    }

    /// Adds an open node.
    pub fn push(&mut self, node: N) {
        self.serial += 1;
        self.open_share += node.share();
        self.heap.push(Entry { bound: node.bound(), serial: self.serial, node: Box::new(node) });
    }

    /// The lowest bound of an open node, or infinity.
    pub fn bound(&self) -> f64 {
        self.heap.peek().map_or(f64::INFINITY, |entry| entry.bound)
    }

    /// How many nodes are open.
    pub fn open_count(&self) -> usize {
        self.heap.len()
    }

    /// The open nodes, in an order that is the same for any number of threads.
    pub fn into_nodes(self) -> impl Iterator<Item = N> {
        self.heap.into_iter().map(|entry| *entry.node)
    }

    /// A report after `steps` nodes. A search for the optimum passes its best `cost`.
    pub fn progress(&self, steps: u64, cost: Option<f64>) -> Progress {
        let fraction = (1.0 - self.open_share).clamp(0.0, 1.0);
        let [cost, bound] =
            [cost, cost.map(|_| self.bound())].map(|value| value.filter(|x| x.is_finite()));
        Progress::new(steps, Some(fraction), cost, bound)
    }

    /// Does `work` on some nodes whose bounds are below `threshold`, and returns what it found.
    pub fn round<T: Send>(
        &mut self,
        threshold: f64,
        work: impl Fn(N) -> Outcome<N, T> + Sync,
    ) -> Vec<T> {
        let nodes = self.take(threshold);
        self.work_off(nodes, work)
    }

    /// The first half of [`Queue::round`]: removes its nodes.
    pub fn take(&mut self, threshold: f64) -> Vec<N> {
        // While the threshold is falling, large rounds would work on nodes that it soon discards.
        let falling = threshold < FALLING * std::mem::replace(&mut self.threshold, threshold);
        let size = if falling { self.round_size / 2 } else { self.round_size * 2 };
        self.round_size = size.min(self.heap.len()).clamp(SMALLEST_ROUND, LARGEST_ROUND);
        let mut nodes = Vec::new();
        while nodes.len() < self.round_size && self.bound() < threshold {
            nodes.extend(self.heap.pop().map(|entry| *entry.node));
        }
        self.open_share -= nodes.iter().map(N::share).sum::<f64>();
        nodes
    }

    /// The second half of [`Queue::round`]: works on `nodes`, and queues their open parts.
    pub fn work_off<T: Send>(
        &mut self,
        nodes: Vec<N>,
        work: impl Fn(N) -> Outcome<N, T> + Sync,
    ) -> Vec<T> {
        let outcomes: Vec<_> = match nodes.len() {
            0 | 1 => nodes.into_iter().map(work).collect(),
            len => nodes.into_par_iter().with_max_len(len.div_ceil(PIECES)).map(&work).collect(),
        };
        let merge = |Outcome { open, found }: Outcome<N, T>| {
            open.into_iter().for_each(|node| self.push(node));
            found
        };
        outcomes.into_iter().map(merge).collect()
    }
}
