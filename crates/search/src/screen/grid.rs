//! The square cells that cover a box of translations.

use std::array::from_fn;

use shiftmatch_geometry::index::{Cuboid, Spot};

use crate::shift_box::ShiftBox;

/// A grid is cut off at this many cells along an axis. It then no longer covers its box, so every
/// screen must count it as too large.
pub(super) const MOST_CELLS: f64 = 1e9;

/// More than the rounding of a coordinate, in pixels.
const MARGIN: f64 = 1e-5;

/// Grid coordinates count pixels from the box's lower corner. There are always three, the first
/// along the longest side of the box so that rows are long, and those past `D` are 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid<const D: usize> {
    pub(super) shifts: ShiftBox<D>,
    pub(super) pixel: f64,
    pixels_per_unit: f64,
    /// The axis of space that changes places with the first.
    longest: usize,
    /// How many cells there are along each grid coordinate. The last may stick out of the box.
    pub(super) cells: [usize; 3],
}

impl<const D: usize> Grid<D> {
    pub(super) fn new(shifts: &ShiftBox<D>, pixel: f64) -> Self {
        let mut grid = Self {
            shifts: *shifts,
            pixel,
            pixels_per_unit: pixel.recip(),
            longest: shifts.centred().longest_axis(),
            cells: [1; 3],
        };
        grid.cells =
            grid.in_pixels(shifts.sides()).map(|side| side.ceil().clamp(1.0, MOST_CELLS) as usize);
        grid
    }

    /// From the axes of space to those of the grid, or back.
    #[inline(always)]
    pub(super) fn reordered<T: Copy>(&self, axes: [T; D]) -> [T; D] {
        let is_longest = |k: usize| k == self.longest;
        let longest = (1..D).fold(axes[0], |other, k| if is_longest(k) { axes[k] } else { other });
        from_fn(|k| {
            if k == 0 {
                longest
            } else if is_longest(k) {
                axes[0]
            } else {
                axes[k]
            }
        })
    }

    /// Grid coordinates along the axes of space.
    pub(super) fn in_space(&self, coordinates: [f64; 3]) -> [f64; D] {
        self.reordered(from_fn(|k| coordinates[k]))
    }

    pub(super) fn cell_count(&self) -> f64 {
        self.cells.iter().map(|&cells| cells as f64).product()
    }

    /// The cell counts, with `more` added on each of the `D` coordinates in use.
    pub(super) fn cells_plus(&self, more: usize) -> [usize; 3] {
        from_fn(|k| if k < D { self.cells[k] + more } else { 1 })
    }

    /// A vector in grid coordinates.
    #[inline]
    pub(super) fn in_pixels(&self, vector: [f64; D]) -> [f64; 3] {
        let axes = self.reordered(vector);
        from_fn(|k| if k < D { axes[k] * self.pixels_per_unit } else { 0.0 })
    }

    /// The part of the box from one node of the grid to another.
    pub(super) fn part(&self, from: [usize; 3], to: [usize; 3]) -> ShiftBox<D> {
        let offset = |node: [usize; 3]| {
            // Going past the last node clamps exactly to the side of the box.
            let pixels = from_fn(|k| (node[k] + usize::from(node[k] >= self.cells[k])) as f64);
            self.in_space(pixels).map(|x| x * self.pixel)
        };
        self.shifts.part(&self.shifts.min, &Cuboid { min: offset(from), max: offset(to) })
    }

    /// A cell and its neighbours.
    pub(super) fn around(&self, cell: [usize; 3]) -> ShiftBox<D> {
        self.part(cell.map(|index| index.saturating_sub(1)), cell.map(|index| index + 2))
    }

    /// The first cell and the length of each row of cells that lie wholly within `radius` of `centre`.
    pub(super) fn rows_within(
        &self,
        centre: &Spot<D>,
        radius: f64,
    ) -> impl Iterator<Item = ([usize; 3], usize)> + use<D> {
        let (centre, cells) = (self.in_pixels(centre.minus(&self.shifts.min)), self.cells);
        let radius = radius * self.pixels_per_unit * (1.0 - MARGIN) - MARGIN;
        let ends = move |k: usize, half: f64| {
            // A cast rounds down, and takes what is negative to 0.
            [centre[k] - half + 1.0, centre[k] + half].map(|x| (x as usize).min(cells[k]))
        };
        let all: [_; 3] = from_fn(|k| if k < D { ends(k, radius) } else { [0, 1] });
        rows(all.map(|ends| ends[0]), all.map(|ends| ends[1])).filter_map(move |row| {
            let far = |k: usize| ((row[k] as f64 + 0.5 - centre[k]).abs() + 0.5).powi(2);
            let [from, to] =
                ends(0, (radius * radius - (1..D).map(far).sum::<f64>()).max(0.0).sqrt());
            (from < to && radius > 0.0).then(|| ([from, row[1], row[2]], to - from))
        })
    }

    /// Cells that cover a `part` of the box.
    pub(super) fn span(&self, part: &ShiftBox<D>) -> Span {
        let Cuboid { min, max } = part.seen_from(&self.shifts.min);
        let (min, max) = (self.in_pixels(min), self.in_pixels(max));
        let cell = |pixels: f64, k: usize| (pixels as usize).min(self.cells[k] - 1);
        Span {
            from: from_fn(|k| cell(min[k] - MARGIN, k)),
            to: from_fn(|k| cell(max[k] + MARGIN, k) + 1),
        }
    }
}

/// A cell, and a bound on the cost in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub(super) index: [usize; 3],
    pub(super) bound: f64,
}

impl Cell {
    pub(super) fn unbounded(index: [usize; 3]) -> Self {
        Self { index, bound: 0.0 }
    }
}

/// The cells from one up to but without another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub(super) from: [usize; 3],
    pub(super) to: [usize; 3],
}

impl Span {
    pub(super) const EMPTY: Self = Self { from: [usize::MAX; 3], to: [0; 3] };

    pub(super) fn of(cell: [usize; 3]) -> Self {
        Self { from: cell, to: cell.map(|index| index + 1) }
    }

    pub(super) fn around<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> Self {
        cells.into_iter().fold(Self::EMPTY, |span, cell| span.union(&Self::of(cell.index)))
    }

    pub(super) fn union(&self, other: &Self) -> Self {
        Self {
            from: from_fn(|k| self.from[k].min(other.from[k])),
            to: from_fn(|k| self.to[k].max(other.to[k])),
        }
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        (0..3).all(|k| self.from[k] < other.to[k] && other.from[k] < self.to[k])
    }

    pub(super) fn sides(&self) -> [usize; 3] {
        from_fn(|k| self.to[k] - self.from[k])
    }
}

/// Every index from `from` up to but without `to`, the first coordinate running fastest.
pub(super) fn indices(from: [usize; 3], to: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (from[2]..to[2]).flat_map(move |z| {
        (from[1]..to[1]).flat_map(move |y| (from[0]..to[0]).map(move |x| [x, y, z]))
    })
}

/// The first index of every row from `from` up to but without `to`.
pub(super) fn rows(from: [usize; 3], to: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    indices(from, [from[0] + 1, to[1], to[2]])
}

/// The layout of a three-dimensional array, row after row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout(pub(super) [usize; 3]);

impl Layout {
    pub(super) fn len(&self) -> usize {
        self.0.iter().product()
    }

    #[inline(always)]
    pub(super) fn at(&self, index: [usize; 3]) -> usize {
        index[0] + self.0[0] * (index[1] + self.0[1] * index[2])
    }
}
