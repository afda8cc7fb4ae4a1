//! Screens: bounds on all the cells of a grid of translations at once.
//!
//! A screen costs a few nanoseconds a cell where probing costs microseconds. The [raster] and the
//! [vote] work on [tiles] of translations, in a time that grows with the product of the sets' sizes.
//! The [fold] bounds whole [frames] by one FFT. Each estimates its own time through [`plan::Screen`].
//!
//! Two more take up the [survivors] of those: [basins] bound many tight fits by one matching each, and
//! a [close-up](closeup) bounds a small box by the points near each term. All give the same result on
//! every instruction set.

mod basins;
mod chunks;
mod closeup;
mod field;
mod fold;
mod frames;
mod grid;
mod groups;
mod overlap;
mod owners;
mod plan;
mod raster;
mod spacing;
mod survivors;
#[cfg(test)]
mod tests;
mod tiles;
mod vote;

use std::any::Any;
use std::sync::Arc;

use shiftmatch_geometry::index::Spot;

use spacing::Spacing;

use crate::problem::Problem;
use crate::shift_box::ShiftBox;

/// How a box is to be screened.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    /// The largest pixel that could show something new. Infinite until a screen has cut the box.
    pixel: f64,
    /// Whether this is the first look, which is mainly for hints.
    scouting: bool,
    /// How many cells the last screen left in the box.
    cells: usize,
    /// Whether the box is all that is left of the one that the search began with.
    is_alone: bool,
    close_up: CloseUp,
    /// Whether the scene under the box has proved too irregular for [basins].
    is_irregular: bool,
    /// What folds have been tried on it.
    history: History,
    /// Whether a fold has closed the gaps of the sets. The next may be coarser, so only one may.
    has_closed_gaps: bool,
    /// The spacing of the scene under the box, if it has been measured.
    spacing: Option<Spacing>,
}

impl Request {
    pub(crate) const FIRST: Self = Self {
        pixel: f64::INFINITY,
        scouting: true,
        cells: usize::MAX,
        is_alone: true,
        close_up: CloseUp::Untried,
        is_irregular: false,
        history: History::Untried,
        has_closed_gaps: false,
        spacing: None,
    };

    /// For a box in which a screen with this `pixel` has left so many `cells`.
    fn finer(&self, pixel: f64, cells: usize) -> Self {
        Self {
            pixel: 0.5 * pixel,
            scouting: false,
            cells,
            close_up: CloseUp::Untried,
            history: History::Unfolded { pixel },
            spacing: None,
            ..*self
        }
    }

    /// The same request, for one of several parts of its box.
    fn shared(&self) -> Self {
        Self { cells: self.cells / 2, is_alone: false, spacing: None, ..self.clone() }
    }
}

/// Whether a box is to have a [close-up](closeup).
#[derive(Clone, Copy, Debug, PartialEq)]
enum CloseUp {
    Untried,
    /// It is likely to be small enough.
    Due,
    /// The scene under it is too dense, or the box is one point.
    Declined,
}

/// What folds have been tried on a box.
#[derive(Clone, Debug)]
enum History {
    Untried,
    /// This [`fold::Folded`] covers the box, and is yet to be read.
    Kept(Arc<dyn Any + Send + Sync>),
    /// One with this pixel was too coarse. It may have failed for being wrapped.
    Wrapped {
        pixel: f64,
    },
    /// The same, with the gaps of the sets closed.
    Gapless {
        pixel: f64,
    },
    /// The box is what a screen with this pixel has left, which was not wrapped.
    Unfolded {
        pixel: f64,
    },
}

/// A part of the box that the screen could not discard.
#[derive(Debug)]
pub(crate) struct Part<const D: usize> {
    pub(crate) shifts: ShiftBox<D>,
    pub(crate) bound: f64,
    /// How to screen it again, or `None` if it is better probed.
    pub(crate) next: Option<Request>,
}

/// The same `parts` of one box, which know if there are several.
fn side_by_side<const D: usize>(mut parts: Vec<Part<D>>) -> Vec<Part<D>> {
    let is_alone = parts.len() == 1;
    parts.iter_mut().flat_map(|part| &mut part.next).for_each(|next| next.is_alone &= is_alone);
    parts
}

#[derive(Debug, Default)]
pub(crate) struct Screening<const D: usize> {
    /// Between them, they hold every translation of the box that costs less than the threshold.
    pub(crate) parts: Vec<Part<D>>,
    /// Promising starts for a descent.
    pub(crate) hints: Vec<Spot<D>>,
    /// How much dearer than its basin a hint may be.
    pub(crate) hint_slack: f64,
    pub(crate) cells: u64,
}

impl<const D: usize> From<Vec<Part<D>>> for Screening<D> {
    fn from(parts: Vec<Part<D>>) -> Self {
        Self { parts, ..Self::default() }
    }
}

/// One box to screen against one threshold.
#[derive(Clone, Copy)]
struct Job<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    shifts: &'a ShiftBox<D>,
    request: &'a Request,
    threshold: f64,
}

impl<const D: usize> Job<'_, D> {
    /// Whether no other box is screened at the same time. The faces of a window are flat, and are
    /// searched beside it.
    fn is_alone(&self) -> bool {
        self.request.is_alone && self.shifts.sides().iter().all(|&side| side > 0.0)
    }

    /// The box as it is.
    fn whole(&self, bound: f64, next: Option<Request>) -> Vec<Part<D>> {
        vec![Part { shifts: *self.shifts, bound, next }]
    }

    /// The halves of the box, each to be screened as the whole would have been.
    fn halves(&self, bound: f64) -> Vec<Part<D>> {
        let part = |shifts| Part { shifts, bound, next: Some(self.request.shared()) };
        let halves = self.shifts.halves().map(|(_, halves)| halves.map(part).into());
        halves.unwrap_or_else(|| self.whole(bound, None))
    }

    /// How much dearer than its basin a hint may be that is right to a `pixel`.
    fn hint_slack(&self, pixel: f64) -> f64 {
        (self.problem.terms.len() * D) as f64 * pixel * pixel
    }
}

/// Discards what it can of `shifts`, and gives up to about `hints` hints.
pub(crate) fn screen<const D: usize>(
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    request: Request,
    threshold: f64,
    hints: usize,
) -> Screening<D> {
    let job = Job { problem, shifts, request: &request, threshold };
    if request.close_up == CloseUp::Due {
        let declined = || {
            let request = Request { close_up: CloseUp::Declined, ..request.clone() };
            screen(problem, shifts, request, threshold, hints)
        };
        return closeup::screen(job).unwrap_or_else(declined);
    }
    frames::screen(job, hints).unwrap_or_else(|| tiles::screen(job, hints))
}
