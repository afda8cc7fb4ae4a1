//! A local minimum in the plane: narrow the slab until no vertex of the overlay is inside, then
//! scan the regions that are stacked in it.

use shiftmatch_search::Monitor;
use shiftmatch_search::slab::Slab;

use super::abscissa::Abscissa;
use super::selection::Crossings;
use super::vertices::Vertices;
use super::{Line, Overlay, lowest_on, walk};
use crate::paper::cost::{Assignment, Bottom, Lowest, Minimum, Track};
use crate::paper::local::{Decision, Halt, Search, open_slab};
use crate::paper::number::Surd;

/// The decision procedure, with the border that has the lowest cost so far.
struct Decider<'a> {
    overlay: &'a Overlay<'a>,
    monitor: &'a Monitor,
    assignment: Assignment<'a>,
    anchor: Option<(Abscissa, Minimum)>,
}

impl Decider<'_> {
    fn decide(&mut self, x: &Abscissa) -> Decision {
        let track = Track::vertical(x.exact.clone());
        let rival = self.anchor.as_ref().map(|(_, minimum)| &minimum.bottom);
        let lowest = lowest_on(self.overlay, &track, rival, self.monitor, &mut self.assignment);
        match (lowest, &self.anchor) {
            (Ok(Some(lowest)), _) => {
                self.anchor = Some((x.clone(), lowest.minimum));
                if lowest.some_tie_falls { Decision::Right } else { Decision::Left }
            }
            (Ok(None), Some((anchor, _))) => Decision::towards(anchor, x),
            _ => Decision::Stopped,
        }
    }
}

/// The slab search in the plane.
pub(crate) struct PlaneSearch<'a> {
    slab: Slab<'a, Abscissa>,
    decider: Decider<'a>,
    vertices: Vertices,
}

impl<'a> PlaneSearch<'a> {
    pub(crate) fn new(overlay: &'a Overlay<'a>, monitor: &'a Monitor) -> Self {
        let assignment = Assignment::new(overlay.problem);
        let decider = Decider { overlay, monitor, assignment, anchor: None };
        Self { slab: Slab::new(monitor), decider, vertices: Vertices::new(overlay) }
    }

    fn borders(&self) -> [&Abscissa; 2] {
        [self.slab.left(), self.slab.right()].map(|x| x.expect("the slab begins with two borders"))
    }

    fn narrow(&mut self, x: Abscissa) -> Result<(), Halt> {
        self.slab.narrow(x, &mut |x| self.decider.decide(x))
    }

    /// The line just inside the left border.
    fn left_line(&self) -> Line {
        Line::along(&Track::vertical(self.borders()[0].exact.clone()))
    }

    fn prune_vertices(&mut self) -> Result<(), Halt> {
        while let Some(x) = self.vertices.median(self.decider.overlay.problem, self.borders()) {
            self.narrow(x)?;
        }
        Ok(())
    }

    /// With no Voronoi vertex inside, each edge that enters the slab crosses it like a line.
    fn prune_crossings(&mut self) -> Result<(), Halt> {
        let Decider { overlay, monitor, .. } = self.decider;
        let (line, mut edges) = (self.left_line(), Vec::new());
        walk(overlay, &line, monitor, &mut self.decider.assignment, |_, exit| {
            edges.extend(exit.map(|exit| exit.bisector));
        })?;
        // The random choices affect only the time, since each selection has one right answer.
        let mut rng = fastrand::Rng::with_seed(0);
        loop {
            let crossings = Crossings::new(&edges, self.borders());
            match crossings.count() {
                0 => return Ok(()),
                count => self.narrow(crossings.select(count / 2, &mut rng, monitor)?)?,
            }
        }
    }

    /// The least cost on the slab is a local minimum, so it is the bottom of a piece that the slab
    /// crosses. No other bottom on the slab is lower, since no piece is below the cost.
    fn scan(&mut self) -> Result<Minimum, Halt> {
        let line = self.left_line();
        let [left, right] = self.borders().map(|x| Surd::from(x.exact.clone()));
        let is_on_slab = |bottom: &Bottom| {
            let x = bottom.component(0);
            left < x && x <= right
        };
        let Decider { overlay, monitor, assignment, anchor } = &mut self.decider;
        let (_, rival) = anchor.as_ref().expect("a decision has been made");
        let mut lowest = Lowest::at_most(&rival.bottom);
        walk(overlay, &line, monitor, assignment, |assignment, _| {
            lowest.offer(assignment, is_on_slab);
        })?;
        Ok(lowest.into_minimum().expect("the slab holds a local minimum"))
    }
}

impl Search for PlaneSearch<'_> {
    fn minimum(&mut self, start: Option<f64>) -> Result<Minimum, Halt> {
        let problem = self.decider.overlay.problem;
        self.decider.anchor = None;
        open_slab(&mut self.slab, problem, start, Abscissa::at, &mut |x| self.decider.decide(x))?;
        self.prune_vertices()?;
        self.prune_crossings()?;
        if self.decider.anchor.is_none() {
            // There was nothing to prune, but the scan needs a cost to filter by.
            let [low, high] = problem.reach();
            self.narrow(Abscissa::at(low.midpoint(high)))?;
        }
        self.scan()
    }

    fn is_lower_at(&mut self, x: f64, than: &Minimum) -> Result<bool, Halt> {
        let Decider { overlay, monitor, assignment, .. } = &mut self.decider;
        let track = Track::vertical(x.into());
        let lowest = lowest_on(overlay, &track, Some(&than.bottom), monitor, assignment)?;
        Ok(lowest.is_some_and(|lowest| lowest.minimum.bottom.cost < than.bottom.cost))
    }

    fn best_so_far(&mut self) -> Option<Minimum> {
        self.decider.anchor.take().map(|(_, minimum)| minimum)
    }

    fn decisions(&self) -> u64 {
        self.slab.decisions()
    }
}
