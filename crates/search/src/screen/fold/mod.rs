//! The folded screen: bounds every translation of two large sets by one correlation. [`prospect`]
//! plans it, and [`picture`] says why it is a bound.

mod brush;
mod chance;
mod extent;
mod folded;
mod picture;
mod prospect;

use std::array::from_fn;

use shiftmatch_correlation::Torus;

pub(super) use brush::Brush;
pub(super) use extent::Extent;
pub(super) use folded::{Folded, Patch};
pub(super) use prospect::Prospect;

use super::field::Field;
use super::grid::{self, Grid};
use super::plan::{Screen, Time};
use crate::problem::Problem;

/// The most entries of a torus, at some 22 bytes each: for a box that is alone, and for any other,
/// of which each thread may have one.
const MOST_ENTRIES: [f64; 2] = if cfg!(test) { [4e5, 1e5] } else { [5e7, 4e6] };

/// The most cells along an axis, however often they wrap. A picture would leave out terms past that.
const MOST_CELLS: f64 = 2.0 * picture::FARTHEST;
const _: () = assert!(MOST_CELLS < grid::MOST_CELLS);

/// A patch takes more memory than an entry, so there may be one for this many.
const ENTRIES_PER_PATCH: f64 = 8.0;

/// Small sets get no larger torus than this many entries for each point, even alone.
const MOST_ENTRIES_PER_POINT: f64 = 1000.0;

/// The time for planning the transforms, for an entry of the torus by its dimension, for a point, and for each
/// pixel that it is drawn on.
const SETUP_TIME: f64 = 1e5;
const ENTRY_TIME: [f64; 3] = [120.0, 30.0, 45.0];
const POINT_TIME: f64 = 25.0;
const PAINT_TIME: f64 = 0.5;

/// No fold takes less time for each point.
pub(super) const LEAST_POINT_TIME: f64 = POINT_TIME + 2.0 * ENTRY_TIME[1];

#[derive(Clone, Copy, Debug)]
pub(super) struct Fold<const D: usize> {
    /// It covers the box but for translations that pair only strays.
    grid: Grid<D>,
    pub(super) brush: Brush,
    /// The least shape of the torus, in the coordinates of the grid.
    shape: [usize; 3],
    /// The distance at which a term is cut off: the cap, or less.
    reach: f64,
    /// Whether different translations share an entry.
    pub(super) is_wrapped: bool,
    is_alone: bool,
    pub(super) extent: Extent<D>,
}

impl<const D: usize> Fold<D> {
    /// The fold with this `pixel`, and the brush that gives away least.
    pub(super) fn new(
        extent: Extent<D>,
        pixel: f64,
        reach: f64,
        is_wrapped: bool,
        is_alone: bool,
    ) -> Self {
        let (grid, brush) = (Grid::new(&extent.range, pixel), Brush::new::<D>(reach / pixel));
        let periods =
            grid.in_pixels(if is_wrapped { extent.periods() } else { extent.clear_periods() });
        let shape =
            from_fn(|k| if k < D { (periods[k] + brush.width()).ceil() as usize } else { 1 });
        Self { grid, brush, shape, reach, is_wrapped, is_alone, extent }
    }

    /// The bounds of all cells, unless they are too many, the search is to stop or the sums would not be
    /// exact.
    pub(super) fn run(&self, problem: &Problem<D>) -> Option<Folded<D>> {
        let torus = (!self.is_too_large()).then(|| Torus::new(self.shape))?;
        Some(Folded::new(self, &torus, picture::correlate(problem, self, &torus)?))
    }

    fn entries(&self) -> f64 {
        Torus::shape_for(self.shape).iter().map(|&side| side as f64).product()
    }
}

impl<const D: usize> Screen<D> for Fold<D> {
    fn grid(&self) -> &Grid<D> {
        &self.grid
    }

    fn time(&self) -> Time {
        let Extent { counts: [pattern, scene], sides, .. } = self.extent;
        let paint = PAINT_TIME * self.brush.width().powi(D as i32);
        let side =
            ENTRY_TIME[D - 1] * self.entries() + POINT_TIME * (pattern + scene) + paint * scene;
        Time { fixed: SETUP_TIME, scaling: sides.len() as f64 * side }
    }

    fn is_too_large(&self) -> bool {
        let [alone, shared] = MOST_ENTRIES;
        let justified = MOST_ENTRIES_PER_POINT * (self.extent.counts[0] + self.extent.counts[1]);
        // A flat set wraps many times across itself, and each wrap has its own patches.
        let shape = Torus::shape_for(self.shape);
        let blocks = |k: usize| shape[k].div_ceil(Field::<D>::BLOCK[k]) as f64;
        let patches: f64 =
            (0..D).map(|k| self.grid.cells[k].div_ceil(shape[k]) as f64 * blocks(k)).product();
        let most = if self.is_alone { justified.clamp(shared, alone) } else { shared };
        self.entries().max(ENTRIES_PER_PATCH * patches) > most
            || self.grid.cells.iter().any(|&cells| cells as f64 > MOST_CELLS)
    }
}
