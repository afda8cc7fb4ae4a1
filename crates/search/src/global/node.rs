//! A box of translations that is still to be dealt with.

use crate::problem::{Probe, Terms};
use crate::screen::Request;
use crate::shift_box::ShiftBox;

use super::corners::Minorant;

pub(super) struct Node<const D: usize> {
    pub(super) shifts: ShiftBox<D>,
    /// No cost in the box is lower.
    pub(super) bound: f64,
    /// Its share of the whole search, for progress reports.
    pub(super) share: f64,
    pub(super) stage: Stage<D>,
}

pub(super) enum Stage<const D: usize> {
    /// To be bounded in bulk.
    Screen(Request),
    /// To be probed at its corners.
    Probe,
    /// Probed, and to be cut down.
    Branch(Box<Survey<D>>),
}

/// What probing has shown about a box.
#[derive(Clone)]
pub(super) struct Survey<const D: usize> {
    /// The terms that may be paired somewhere in the box.
    pub(super) terms: Terms,
    /// The longest side of the box for which `terms` was last narrowed.
    pub(super) narrowed_at: f64,
    /// The corners that have been probed, by [`ShiftBox::corner`].
    pub(super) corners: smallvec::SmallVec<[Option<Probe<D>>; 4]>,
    /// The corner bound, unless the box is too large for one.
    pub(super) minorant: Option<Minorant<D>>,
}

impl<const D: usize> Survey<D> {
    pub(super) fn new(terms: Terms, narrowed_at: f64) -> Self {
        Self { terms, narrowed_at, corners: smallvec::smallvec![None; 1 << D], minorant: None }
    }

    /// The same terms, for a box that shares no corner.
    pub(super) fn without_corners(&self) -> Self {
        Self::new(self.terms.clone(), self.narrowed_at)
    }

    /// The corners that have been probed, with their numbers.
    pub(super) fn probes(&self) -> impl Iterator<Item = (usize, &Probe<D>)> + Clone {
        self.corners
            .iter()
            .enumerate()
            .filter_map(|(corner, probe)| Some((corner, probe.as_ref()?)))
    }
}
