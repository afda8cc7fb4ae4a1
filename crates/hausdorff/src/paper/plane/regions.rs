//! Every region of the overlay, exactly once and without storing any.
//!
//! The *floor* of a region is the chain of its edges that face up. Only the region that reaches
//! down without end has none. A walk along the upper side of every Voronoi edge, from right to left,
//! thus passes every other region, and takes it up where its floor begins. Where the edges of
//! several terms coincide, the walk of the first term does so.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use shiftmatch_geometry::voronoi::Voronoi;
use shiftmatch_search::{Error, Monitor, Progress};

use super::crossing::Bisector;
use super::overlay::Stay;
use super::{Crossing, Line, Overlay};
use crate::paper::POLL_INTERVAL;
use crate::paper::cost::{Assignment, Lowest};
use crate::paper::exhaustive::Visit;
use crate::paper::problem::{Layer, Term};

/// Offers every region to a [`Lowest`]. The terms are walked in parallel.
///
/// # Errors
/// [`Error::TooManyRegions`], as soon as it has seen more than the overlay's limit.
pub(crate) fn visit_regions(overlay: &Overlay<'_>, monitor: &Monitor) -> Result<Visit, Error> {
    let problem = overlay.problem;
    let terms: Vec<Term> = problem.terms().collect();
    let edges_of = |term: &Term| overlay.diagrams[usize::from(term.layer)].edges().len() as f64;
    let tour = Tour {
        overlay,
        monitor,
        cell_orders: overlay.diagrams.iter().map(depth_first).collect(),
        all_edges: terms.iter().map(edges_of).sum(),
        edges: AtomicU64::new(0),
        regions: AtomicU64::new(1),
        ceiling: AtomicU64::new(f64::INFINITY.to_bits()),
        stopped: AtomicBool::new(false),
    };
    let walk_term = |&term: &Term| {
        let mut lowest = Lowest::new();
        tour.walk_edges_of(term, &mut lowest);
        lowest
    };
    let mut lowest = terms.par_iter().map(walk_term).reduce(Lowest::new, Lowest::merge);
    overlay.check_limit()?;
    let regions = tour.regions.into_inner();
    let mut floorless = Assignment::new(problem);
    let lowest_sites: Vec<u32> = problem.layers.iter().map(lowest_site).collect();
    terms.iter().for_each(|&term| floorless.set(term, lowest_sites[usize::from(term.layer)]));
    lowest.offer(&mut floorless, |_| true);
    Ok(Visit { lowest, regions, complete: !tour.stopped.into_inner() })
}

/// The first site with the least y, which is also the leftmost of them.
fn lowest_site(layer: &Layer) -> u32 {
    let y = |site: &u32| layer.site(*site)[1];
    (0..=layer.last_site()).min_by(|a, b| y(a).total_cmp(&y(b))).unwrap_or(0)
}

/// The cells in an order in which most are next to the one before.
fn depth_first(diagram: &Voronoi) -> Vec<u32> {
    let mut seen = vec![false; diagram.cells().len()];
    let (mut order, mut pending) = (Vec::new(), vec![0]);
    while let Some(cell) = pending.pop() {
        if !std::mem::replace(&mut seen[cell], true) {
            order.push(cell as u32);
            pending.extend(diagram.cells()[cell].neighbours());
        }
    }
    order
}

/// What the walks share.
struct Tour<'a> {
    overlay: &'a Overlay<'a>,
    monitor: &'a Monitor,
    cell_orders: Vec<Vec<u32>>,
    all_edges: f64,
    edges: AtomicU64,
    regions: AtomicU64,
    ceiling: AtomicU64,
    stopped: AtomicBool,
}

impl Tour<'_> {
    fn should_stop(&self) -> bool {
        let should_stop =
            !self.overlay.allows(self.regions.load(Relaxed)) || self.monitor.should_stop();
        if should_stop {
            self.stopped.store(true, Relaxed);
        }
        should_stop
    }

    fn walk_edges_of(&self, term: Term, lowest: &mut Lowest) {
        if self.should_stop() {
            return;
        }
        let mut assignment = Assignment::new(self.overlay.problem);
        for &site in &self.cell_orders[usize::from(term.layer)] {
            lowest.share_ceiling(&self.ceiling);
            let (mut edges, mut regions) = (0, 0);
            let inward = self.overlay.walls(term, site).map(Bisector::reversed);
            for edge in inward.filter(Bisector::faces_up) {
                edges += 1;
                regions += self.walk_edge(edge, &mut assignment, lowest);
            }
            let edges = self.edges.fetch_add(edges, Relaxed) + edges;
            let regions = self.regions.fetch_add(regions, Relaxed) + regions;
            let fraction = edges as f64 / self.all_edges.max(1.0);
            self.monitor.report(|| Progress::new(regions, Some(fraction), None, None));
            if self.should_stop() {
                return;
            }
        }
    }

    /// Offers and counts the regions whose floor begins on `edge`, inside the cell that it faces.
    fn walk_edge(
        &self,
        edge: Bisector<'_>,
        assignment: &mut Assignment<'_>,
        lowest: &mut Lowest,
    ) -> u64 {
        let (overlay, line) = (self.overlay, Line::beside(&edge));
        let inward = overlay.walls(edge.term, edge.to).map(Bisector::reversed);
        let entries = inward.filter(|wall| line.heading(wall).is_gt());
        let mut entry = entries.map(|wall| line.crossing(wall)).max();
        let end = overlay.stay(&line, edge.term, edge.to).exit;
        let mut ahead = Ahead { owner: edge.term, end, exits: BinaryHeap::new(), shadows: 0 };

        assignment.set(edge.term, edge.to);
        let near = entry.as_ref().map(Crossing::rough_place);
        for (done, term) in (1..).zip(overlay.problem.terms().filter(|&term| term != edge.term)) {
            let latest = assignment.site(term);
            let guess = near.map_or(latest, |near| overlay.approach(near, term, latest));
            let (site, stay) = overlay.locate(&line, entry.as_ref(), term, guess);
            assignment.set(term, site);
            if !ahead.enter(term, stay) || (done % POLL_INTERVAL == 0 && self.should_stop()) {
                return 0;
            }
        }

        let mut regions = 0;
        for done in 1.. {
            let next = ahead.exits.pop();
            let exit = next.as_ref().map(|(Reverse(exit), _)| exit).or(ahead.end.as_ref());
            let has_length =
                entry.as_ref().zip(exit).is_none_or(|(a, b)| a.cmp_position(b).is_lt());
            let floor_begins = entry.as_ref().is_none_or(|entry| !entry.bisector.faces_up());
            if has_length && floor_begins && ahead.shadows == 0 {
                regions += 1;
                lowest.offer(assignment, |_| true);
            }
            let Some((Reverse(exit), was_shadow)) = next else { break };
            let (term, site) = (exit.bisector.term, exit.bisector.to);
            ahead.shadows -= usize::from(was_shadow);
            assignment.set(term, site);
            let goes_on = ahead.enter(term, overlay.stay(&line, term, site));
            if !goes_on || (done % POLL_INTERVAL == 0 && self.should_stop()) {
                break;
            }
            entry = Some(exit);
        }
        regions
    }
}

/// What is left of the walk along one edge. A *shadow* is an edge of an earlier term on that line.
struct Ahead<'a> {
    owner: Term,
    end: Option<Crossing<'a>>,
    /// The next crossing of each other term before the end, and whether it ends a shadow.
    exits: BinaryHeap<(Reverse<Crossing<'a>>, bool)>,
    shadows: usize,
}

impl<'a> Ahead<'a> {
    /// Takes note of a new stay. Returns `false` if it shadows all the rest of the edge.
    fn enter(&mut self, term: Term, stay: Stay<'a>) -> bool {
        let is_shadow = stay.on_edge && term < self.owner;
        self.shadows += usize::from(is_shadow);
        match stay.exit.filter(|exit| self.end.as_ref().is_none_or(|end| exit < end)) {
            Some(exit) => self.exits.push((Reverse(exit), is_shadow)),
            None if is_shadow => return false,
            None => {}
        }
        true
    }
}
