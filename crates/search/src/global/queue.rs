//! The open boxes, and the rounds in which they are worked off.
//!
//! A round takes the boxes with the lowest bounds, works on them in parallel against one
//! threshold, and merges the results in order. How many it takes depends only on the rounds
//! before, so the whole search is the same for any number of threads.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::expand::{Lead, Task};
use super::minima::Minima;
use super::node::{Node, Stage};
use super::overhang::Overhang;
use crate::Progress;
use crate::problem::Problem;
use crate::screen::Request;
use crate::shift_box::ShiftBox;

const SMALLEST_ROUND: usize = 2;
const LARGEST_ROUND: usize = 1024;

/// About how many shortlists, of some 16 bytes, the open boxes of a large pattern may keep in all.
const SHORTLIST_BUDGET: usize = 1 << 23;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effort {
    pub(super) boxes: u64,
    pub(super) cells: u64,
}

/// Ordered so that the lowest bound comes first, and of equal bounds the oldest.
struct Entry<const D: usize> {
    bound: f64,
    serial: u64,
    node: Box<Node<D>>,
}

impl<const D: usize> Ord for Entry<D> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(other.serial.cmp(&self.serial))
    }
}

impl<const D: usize> PartialOrd for Entry<D> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const D: usize> PartialEq for Entry<D> {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl<const D: usize> Eq for Entry<D> {}

pub(super) struct Queue<const D: usize> {
    heap: BinaryHeap<Entry<D>>,
    serial: u64,
    round_size: usize,
    /// The threshold of the last round.
    threshold: f64,
    overhang: Option<Overhang<D>>,
    /// The share of the search that is in the heap.
    open_share: f64,
    /// The lowest bound of a box that was too small to halve.
    pub(super) unresolved: f64,
}

impl<const D: usize> Queue<D> {
    /// A queue of `boxes`, in which no cost is below `bound`.
    pub(super) fn new(boxes: &[ShiftBox<D>], bound: f64) -> Self {
        let mut queue = Self {
            heap: BinaryHeap::new(),
            serial: 0,
            round_size: SMALLEST_ROUND,
            threshold: f64::INFINITY,
            overhang: None,
            open_share: 0.0,
            unresolved: f64::INFINITY,
        };
        for &shifts in boxes {
            queue.push(Node {
                shifts,
                bound,
                share: 1.0 / boxes.len() as f64,
                stage: Stage::Screen(Request::FIRST),
            });
        }
        queue
    }

    fn push(&mut self, node: Node<D>) {
        self.serial += 1;
        self.open_share += node.share;
        self.heap.push(Entry { bound: node.bound, serial: self.serial, node: Box::new(node) });
    }

    /// The lowest bound of an open box, or infinity.
    pub(super) fn bound(&self) -> f64 {
        self.heap.peek().map_or(f64::INFINITY, |entry| entry.bound)
    }

    /// Removes the boxes of one round, and trims those that are yet to be screened.
    fn take(&mut self, problem: &Problem<D>, threshold: f64) -> Vec<Node<D>> {
        self.overhang.take_if(|overhang| threshold < 0.8 * overhang.threshold);
        let mut nodes = Vec::new();
        while nodes.len() < self.round_size && self.bound() < threshold {
            let Some(node) = self.heap.pop().map(|entry| *entry.node) else { break };
            self.open_share -= node.share;
            if matches!(node.stage, Stage::Screen(_)) {
                let overhang =
                    self.overhang.get_or_insert_with(|| Overhang::new(problem, threshold));
                nodes.extend(overhang.trim(&node.shifts).map(|shifts| Node { shifts, ..node }));
            } else {
                nodes.push(node);
            }
        }
        nodes
    }

    /// Works on some boxes, and returns the leads that this gave, cheapest first.
    pub(super) fn round(
        &mut self,
        problem: &Problem<D>,
        threshold: f64,
        minima: Option<&Minima<D>>,
        effort: &mut Effort,
    ) -> Vec<Lead<D>> {
        // While the threshold is falling, large rounds would work on boxes that it soon discards.
        let falling = threshold < 0.99 * std::mem::replace(&mut self.threshold, threshold);
        let size = if falling { self.round_size / 2 } else { self.round_size * 2 };
        self.round_size = size.min(self.heap.len()).clamp(SMALLEST_ROUND, LARGEST_ROUND);
        let fraction = (1.0 - self.open_share).clamp(0.0, 1.0);
        let costs = [threshold, self.bound()]
            .map(|cost| (minima.is_none() && cost.is_finite()).then_some(cost));
        let progress = Progress::new(effort.boxes, Some(fraction), costs[0], costs[1]);
        let nodes = self.take(problem, threshold);
        problem.monitor.report(|| progress);
        let kept_terms = (SHORTLIST_BUDGET / (self.heap.len() + 2 * nodes.len() + 1)).max(512);
        let run = |node| Task::new(problem, threshold, minima).keeping(kept_terms).run(node);
        let tasks: Vec<_> = match nodes.len() {
            0 | 1 => nodes.into_iter().map(run).collect(),
            len => nodes.into_par_iter().with_max_len(len.div_ceil(64).max(1)).map(run).collect(),
        };
        let mut leads = Vec::new();
        for task in tasks {
            effort.boxes += task.effort.boxes;
            effort.cells += task.effort.cells;
            self.unresolved = self.unresolved.min(task.unresolved);
            leads.extend(task.leads);
            task.open.into_iter().for_each(|node| self.push(node));
        }
        leads.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        leads
    }
}
