//! The open boxes of one search.

use std::time::Duration;

use super::cover::Cover;
use super::expand::{Goal, Task};
use super::node::{Effort, Lead, Node, Stage};
use super::overhang::Overhang;
use crate::problem::Problem;
use crate::queue::Queue;

/// About how many shortlists, of some 16 bytes, the open boxes of a large pattern may keep in all.
const SHORTLIST_BUDGET: usize = 1 << 23;

/// A box may always keep the shortlists of this many terms.
const FEWEST_KEPT_TERMS: usize = 512;

/// The overhang is worked out anew once the threshold is below this share of what it was.
const STALE_OVERHANG: f64 = 0.8;

/// A search of so few points keeps to one thread for this long. It may well end before another would
/// be awake, and its results are the same.
const FEW_POINTS: usize = 2048;
const YOUNG: Duration = Duration::from_micros(600);

pub(super) struct Frontier<const D: usize> {
    queue: Queue<Node<D>>,
    overhang: Option<Overhang<D>>,
    cover: Option<Cover<D>>,
    wanted_level: f64,
    /// The lowest bound of a box that was too small to halve.
    pub(super) unresolved: f64,
}

impl<const D: usize> Frontier<D> {
    pub(super) fn new(nodes: Vec<Node<D>>) -> Self {
        let share = 1.0 / nodes.len() as f64;
        let queue = Queue::new(nodes.into_iter().map(|node| Node { share, ..node }));
        Self { queue, overhang: None, cover: None, wanted_level: 0.0, unresolved: f64::INFINITY }
    }

    /// The same, keeping a record of what the screens leave.
    pub(super) fn with_cover(self) -> Self {
        Self { cover: Some(Cover::new()), ..self }
    }

    pub(super) fn has_cover(&self) -> bool {
        self.cover.is_some()
    }

    /// Has the screens keep what is below `level`, unless they have already discarded some of that.
    pub(super) fn cover_below(&mut self, level: f64) {
        self.wanted_level = level;
    }

    pub(super) fn into_cover(self) -> Option<Cover<D>> {
        let mut cover = self.cover?;
        let unprobed =
            self.queue.into_nodes().filter(|node| !matches!(node.stage, Stage::Branch(_)));
        cover.nodes.extend(unprobed);
        Some(cover)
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
        let (taken, mut level) = (self.queue.take(threshold), threshold);
        if let Some(cover) = &mut self.cover {
            if self.wanted_level <= cover.level {
                level = level.max(self.wanted_level);
            }
            taken.iter().for_each(|node| cover.note(node, level));
        }
        let nodes: Vec<_> =
            taken.into_iter().filter_map(|node| self.trim(problem, level, node)).collect();
        let boxes = self.queue.open_count() + 2 * nodes.len() + 1;
        let kept_terms = (SHORTLIST_BUDGET / boxes).max(FEWEST_KEPT_TERMS);
        let run = |node| {
            Task::new(problem, threshold, goal).keeping(kept_terms).screening_below(level).run(node)
        };
        let mut leads = Vec::new();
        let points = problem.pattern.points().len() + problem.scene.points().len();
        let findings = if points <= FEW_POINTS && problem.monitor.elapsed() < YOUNG {
            nodes.into_iter().flat_map(|node| self.queue.work_off(vec![node], run)).collect()
        } else {
            self.queue.work_off(nodes, run)
        };
        for found in findings {
            effort.boxes += found.effort.boxes;
            effort.cells += found.effort.cells;
            self.unresolved = self.unresolved.min(found.unresolved);
            leads.extend(found.leads);
        }
        leads.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        leads
    }
}
