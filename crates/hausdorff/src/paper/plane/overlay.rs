//! The shifted Voronoi diagrams of all terms. Each layer stores its diagram once.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use shiftmatch_geometry::voronoi::Voronoi;

use super::crossing::{Bisector, Crossing, Line};
use crate::paper::problem::{Layer, Problem, Term, Xy};
use crate::{DEFAULT_REGION_LIMIT, Error};

/// The part of a line inside one cell of one term.
pub(super) struct Stay<'a> {
    /// `None` if the line never leaves the cell.
    pub(super) exit: Option<Crossing<'a>>,
    /// Whether the line runs along an edge of the cell.
    pub(super) on_edge: bool,
}

impl<'a> Stay<'a> {
    fn end_by(&mut self, crossing: Crossing<'a>) {
        if self.exit.as_ref().is_none_or(|exit| crossing < *exit) {
            self.exit = Some(crossing);
        }
    }
}

pub(crate) struct Overlay<'a> {
    pub(crate) problem: &'a Problem,
    /// The diagram of each layer's sites at their input coordinates, which have the same order.
    pub(super) diagrams: Vec<Voronoi>,
    /// The most regions that one walk or visit may pass, and whether any has passed more.
    limit: usize,
    overrun: AtomicBool,
}

impl<'a> Overlay<'a> {
    pub(crate) fn new(problem: &'a Problem, limit: Option<usize>) -> Self {
        let diagram = |Layer { sites, .. }: &Layer| {
            let restore = |site: &Xy| [site[0] + sites.origin[0], site[1] + sites.origin[1]];
            Voronoi::new(&sites.points.iter().map(restore).collect::<Vec<_>>())
                .expect("the sites are input points, which are valid")
        };
        Self {
            problem,
            diagrams: problem.layers.iter().map(diagram).collect(),
            limit: limit.unwrap_or(DEFAULT_REGION_LIMIT),
            overrun: AtomicBool::new(false),
        }
    }

    /// Whether so many regions are within the limit. If not, the caller stops, and
    /// [`Overlay::check_limit`] fails from then on.
    #[inline]
    pub(super) fn allows(&self, regions: u64) -> bool {
        let allowed = regions <= self.limit as u64;
        if !allowed {
            self.overrun.store(true, Relaxed);
        }
        allowed
    }

    /// # Errors
    /// [`Error::TooManyRegions`] if anything has stopped at the limit.
    pub(crate) fn check_limit(&self) -> Result<(), Error> {
        if self.overrun.load(Relaxed) {
            Err(Error::TooManyRegions { limit: self.limit })
        } else {
            Ok(())
        }
    }

    /// The bisectors that bound the cell of `site`, facing outwards.
    #[inline]
    pub(super) fn walls(&self, term: Term, site: u32) -> impl Iterator<Item = Bisector<'_>> {
        let layer = self.problem.layer(term);
        let cell = &self.diagrams[usize::from(term.layer)].cells()[site as usize];
        cell.neighbours().map(move |to| Bisector { layer, term, from: site, to: to as u32 })
    }

    /// The stay of `line` in the cell of `site`, which it must pass through.
    pub(super) fn stay<'b>(&'b self, line: &'b Line, term: Term, site: u32) -> Stay<'b> {
        let mut stay = Stay { exit: None, on_edge: false };
        for wall in self.walls(term, site) {
            match line.heading(&wall) {
                Ordering::Greater => stay.end_by(line.crossing(wall)),
                Ordering::Equal => stay.on_edge |= line.clearance(&wall).is_eq(),
                Ordering::Less => {}
            }
        }
        stay
    }

    /// A site of `term` that is nearest at about the translation `near`, by steps from `site` in
    /// plain floating point. It saves [`Overlay::locate`] most of its exact steps.
    pub(super) fn approach(&self, near: Xy, term: Term, mut site: u32) -> u32 {
        let layer = self.problem.layer(term);
        let target = [0, 1].map(|axis| layer.query(term.query)[axis] + near[axis]);
        let reach = |site: u32| {
            let [x, y] = layer.site(site);
            (x - target[0]).powi(2) + (y - target[1]).powi(2)
        };
        loop {
            let closer = |best: (u32, f64), wall: Bisector<'_>| {
                if reach(wall.to) < best.1 { (wall.to, reach(wall.to)) } else { best }
            };
            let (next, _) = self.walls(term, site).fold((site, reach(site)), closer);
            if std::mem::replace(&mut site, next) == next {
                return site;
            }
        }
    }

    /// The site of `term` just after the crossing `after`, or else at the far beginning of `line`,
    /// and the stay there. It steps from `site` to ever nearer neighbours, which in a Voronoi
    /// diagram ends only at the nearest site.
    pub(super) fn locate<'b>(
        &'b self,
        line: &'b Line,
        after: Option<&Crossing<'b>>,
        term: Term,
        mut site: u32,
    ) -> (u32, Stay<'b>) {
        let is_ahead = |crossing: &Crossing<'b>| after.is_none_or(|after| crossing > after);
        'cell: loop {
            let mut stay = Stay { exit: None, on_edge: false };
            for wall in self.walls(term, site) {
                let is_outside = match line.heading(&wall) {
                    Ordering::Greater => {
                        let exit = line.crossing(wall);
                        let has_left = !is_ahead(&exit);
                        stay.end_by(exit);
                        has_left
                    }
                    Ordering::Less => is_ahead(&line.crossing(wall.reversed())),
                    Ordering::Equal => {
                        let clearance = line.clearance(&wall);
                        stay.on_edge |= clearance.is_eq();
                        clearance.is_lt() || (clearance.is_eq() && line.leans_across(&wall))
                    }
                };
                if is_outside {
                    site = wall.to;
                    continue 'cell;
                }
            }
            return (site, stay);
        }
    }
}
