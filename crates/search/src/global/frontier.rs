//! The open boxes of one search.

use super::expand::{Goal, Task};
use super::node::{Effort, Lead, Node, Stage};
use super::overhang::Overhang;
use crate::problem::Problem;
use crate::queue::Queue;
use crate::screen::Request;
use crate::shift_box::ShiftBox;

/// About how many shortlists, of some 16 bytes, the open boxes of a large pattern may keep in all.
const SHORTLIST_BUDGET: usize = 1 << 23;

/// A box may always keep the shortlists of this many terms.
const FEWEST_KEPT_TERMS: usize = 512;

/// The overhang is worked out anew once the threshold is below this share of what it was.
const STALE_OVERHANG: f64 = 0.8;

pub(super) struct Frontier<const D: usize> {
    queue: Queue<Node<D>>,
    overhang: Option<Overhang<D>>,
    /// The lowest bound of a box that was too small to halve.
    pub(super) unresolved: f64,
}

impl<const D: usize> Frontier<D> {
    /// Opens `boxes`, in which no cost is below `bound`.
    pub(super) fn new(boxes: &[ShiftBox<D>], bound: f64) -> Self {
        let (share, stage) = (1.0 / boxes.len() as f64, || Stage::Screen(Request::FIRST));
        let nodes = boxes.iter().map(|&shifts| Node { shifts, bound, share, stage: stage() });
        Self { queue: Queue::new(nodes), overhang: None, unresolved: f64::INFINITY }
    }

    /// The lowest bound of an open box, or infinity.
    pub(super) fn bound(&self) -> f64 {
        self.queue.bound()
    }

    /// What is left of a box that is yet to be screened, once the overhang is cut off.
    fn trim(&mut self, problem: &Problem<D>, threshold: f64, node: Node<D>) -> Option<Node<D>> {
        if !matches!(node.stage, Stage::Screen(_)) {
            return Some(node);
        }
        self.overhang.take_if(|overhang| threshold < STALE_OVERHANG * overhang.threshold);
        let overhang = self.overhang.get_or_insert_with(|| Overhang::new(problem, threshold));
        overhang.trim(&node.shifts).map(|shifts| Node { shifts, ..node })
    }

    /// Works on some boxes, and returns the leads that this gave, cheapest first.
    pub(super) fn round(
        &mut self,
        problem: &Problem<D>,
        threshold: f64,
        goal: &dyn Goal<D>,
        effort: &mut Effort,
    ) -> Vec<Lead<D>> {
        let cost = goal.is_lowest().then_some(threshold);
        problem.monitor.report(|| self.queue.progress(effort.boxes, cost));
        let taken = self.queue.take(threshold).into_iter();
        let nodes: Vec<_> = taken.filter_map(|node| self.trim(problem, threshold, node)).collect();
        let boxes = self.queue.open_count() + 2 * nodes.len() + 1;
        let kept_terms = (SHORTLIST_BUDGET / boxes).max(FEWEST_KEPT_TERMS);
        let run = |node| Task::new(problem, threshold, goal).keeping(kept_terms).run(node);
        let mut leads = Vec::new();
        for found in self.queue.work_off(nodes, run) {
            effort.boxes += found.effort.boxes;
            effort.cells += found.effort.cells;
            self.unresolved = self.unresolved.min(found.unresolved);
            leads.extend(found.leads);
        }
        leads.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        leads
    }
}
