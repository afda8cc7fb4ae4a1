//! The scene points around each pattern point at one translation, kept for those near it.
//!
//! Most assignments of a search are solved close to the optimum, and looking up neighbours is most
//! of the work of each.

use std::sync::{Arc, OnceLock, PoisonError};

use shiftmatch_geometry::index::{Hit, Spot};

use super::Problem;
use crate::shift_box::square;

/// How many neighbours of a point are kept. Few augmenting paths need more.
const KEPT: usize = 10;

/// An anchor serves translations up to this many pair lengths away.
const RANGE: f64 = 2.0;

/// It moves when the search has moved by this share of its range.
const DRIFT: f64 = 0.25;

/// Far more than the relative rounding error of a distance.
const MARGIN: f64 = 1e-9;

pub(super) struct Anchor<const D: usize> {
    at: Spot<D>,
    range: f64,
    /// By pattern slot, looked up on first use. What they hold depends only on `at` and `range`.
    neighbours: Vec<OnceLock<Box<Neighbours>>>,
}

struct Neighbours {
    /// The slot and the copies of each of the first `len`.
    sites: [(u32, u32); KEPT],
    len: usize,
    /// Every scene point that is closer than this is among them.
    radius: f64,
}

/// What an anchor knows about one translation.
pub struct Vicinity<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    anchor: Arc<Anchor<D>>,
    /// The distance between the two.
    offset: f64,
}

impl<const D: usize> Problem<'_, D> {
    /// Expects assignments near `at`, where the cost is about `cost`. For results that do not
    /// depend on the threads, no assignment may be running.
    pub(crate) fn anchor_at(&self, at: &Spot<D>, cost: f64) {
        if self.objective.takes_nearest() {
            return;
        }
        let range = RANGE * (cost.max(0.0) / self.terms.len() as f64).sqrt();
        let mut anchor = self.anchor.write().unwrap_or_else(PoisonError::into_inner);
        if anchor.as_ref().is_none_or(|old| square(&at.minus(&old.at)).sqrt() > DRIFT * range) {
            let neighbours = self.pattern.points().iter().map(|_| OnceLock::new()).collect();
            *anchor = Some(Arc::new(Anchor { at: *at, range, neighbours }));
        }
    }

    /// The neighbours that are known around the translation `at`, if there are any.
    pub fn vicinity(&self, at: &Spot<D>) -> Option<Vicinity<'_, D>> {
        let anchor = self.anchor.read().unwrap_or_else(PoisonError::into_inner).clone()?;
        let offset = square(&at.minus(&anchor.at)).sqrt();
        (offset <= anchor.range).then_some(Vicinity { problem: self, anchor, offset })
    }
}

impl<const D: usize> Vicinity<'_, D> {
    /// Adds to `hits` some scene points near `spot`, which is where the pattern point in `slot`
    /// has been moved. Returns a squared distance below which it has left none out.
    ///
    /// Why: a point that was at least `radius` away has come no closer than by the offset.
    #[inline]
    pub fn neighbours(&self, slot: u32, spot: &Spot<D>, hits: &mut Vec<Hit>) -> f64 {
        let known = self.anchor.neighbours[slot as usize].get_or_init(|| self.look_up(slot));
        let points = self.problem.scene.points();
        hits.extend(known.sites[..known.len].iter().map(|&(slot, copies)| Hit {
            squared_distance: spot.squared_distance(&points[slot as usize]),
            slot,
            copies,
        }));
        (known.radius * (1.0 - MARGIN) - self.offset).max(0.0).powi(2)
    }

    fn look_up(&self, slot: u32) -> Box<Neighbours> {
        let Self { problem, anchor, .. } = self;
        let spot = anchor.at.plus(&problem.pattern.points()[slot as usize]);
        let (reach, mut hits) = (problem.limit.sqrt() + anchor.range, Vec::with_capacity(4 * KEPT));
        problem.scene.nearest_few(&spot, KEPT + 1, reach * reach, &mut hits);
        let radius = hits.get(KEPT).map_or(reach, |hit| hit.squared_distance.sqrt());
        let sites =
            std::array::from_fn(|rank| hits.get(rank).map_or((0, 0), |hit| (hit.slot, hit.copies)));
        Box::new(Neighbours { sites, len: hits.len().min(KEPT), radius })
    }
}

impl<const D: usize> std::fmt::Debug for Vicinity<'_, D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Vicinity").field("offset", &self.offset).finish_non_exhaustive()
    }
}
