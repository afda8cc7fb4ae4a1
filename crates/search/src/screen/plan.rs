//! Chooses the screen for a box, its pixel and its pattern points, and estimates its time.
//!
//! Nothing here bears on whether a bound is right, only on how soon the search ends.

use shiftmatch_geometry::index::{Census, Cuboid};

use super::Request;
use super::grid::Grid;
use crate::problem::{Problem, Sums};
use crate::shift_box::ShiftBox;

/// The raster's first pixel, in point spacings. Its bound then gives away a third of what a
/// chance placement costs.
const RASTER_PIXEL: f64 = 0.35;

/// The farthest that the raster looks, in pixels.
pub(super) const LARGEST_REACH: f64 = 16.0;

/// Pattern points on a first look: enough to tell a true placement from chance.
const SCOUTS: usize = 128;

/// A grid of this many cells has its raster and scores in the second-level cache.
const TILE_CELLS: f64 = 131_072.0;

/// Nanoseconds of work beyond which a screen is better shared between threads.
const TILE_TIME: f64 = 8e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Add up rasters of the squared distance to the scene, cut off at `reach`.
    Raster { reach: f64 },
    /// Count the pairs that come within the cap.
    Vote,
}

/// Pattern points that are close enough together to share one look at the scene.
pub(super) struct Chunk<'a, const D: usize> {
    pub(super) points: &'a [[f64; D]],
    pub(super) bounds: Cuboid<D>,
}

pub(super) struct Plan<const D: usize> {
    pub(super) kind: Kind,
    pub(super) grid: Grid<D>,
    /// Whether it uses all the pattern points and all the reach that the threshold calls for.
    pub(super) is_thorough: bool,
    /// Whether the request, not the scene, set the pixel.
    pub(super) is_fine: bool,
    /// The pattern points in use, chunk after chunk.
    pub(super) points: Vec<[f64; D]>,
    chunks: Vec<(usize, Cuboid<D>)>,
    spacing: Spacing,
}

/// The distance between scene points if they were spread evenly over their bounding box, and how
/// many of the box's sides are longer than that.
#[derive(Clone, Copy, Debug)]
struct Spacing {
    length: f64,
    dimension: i32,
}

impl Spacing {
    fn of<const D: usize>(census: &Census<D>) -> Option<Self> {
        let mut sides = census.bounds.sides();
        sides.sort_by(|a, b| b.total_cmp(a));
        (1..=D).rev().filter(|_| census.count > 1).find_map(|dimension| {
            let length = root(
                sides[..dimension].iter().product::<f64>() / census.count as f64,
                dimension as i32,
            );
            (length > 0.0 && length <= sides[dimension - 1])
                .then_some(Self { length, dimension: dimension as i32 })
        })
    }

    /// The spacing where the pattern can land under `shifts`.
    fn under<const D: usize>(problem: &Problem<D>, shifts: &ShiftBox<D>) -> Option<Self> {
        let under = |pattern: &Cuboid<D>| Self::of(&problem.scene.census(&shifts.sweep(pattern)));
        under(&problem.core).or_else(|| under(&problem.pattern.bounds()))
    }

    /// About how many scene points lie in a box with these sides.
    fn points_in<const D: usize>(&self, mut sides: [f64; D]) -> f64 {
        sides.sort_by(|a, b| b.total_cmp(a));
        sides[..self.dimension as usize].iter().map(|side| side / self.length).product()
    }
}

/// A root that is the same on every platform, which that of `powf` need not be.
fn root(value: f64, degree: i32) -> f64 {
    match degree {
        1 => value,
        2 => value.sqrt(),
        // The fixed point of this is the cube root, and each round gains two bits of the exponent.
        _ => (0..8).fold(1.0, |root, _| (value * root).sqrt().sqrt()),
    }
}

impl<const D: usize> Plan<D> {
    /// The plan for a box, or `None` if no screen would help.
    pub(super) fn new(
        problem: &Problem<D>,
        shifts: &ShiftBox<D>,
        request: Request,
        threshold: f64,
    ) -> Option<Self> {
        let spacing = Spacing::under(problem, shifts)?;
        let (count, cap) = (problem.pattern.points().len(), problem.limit.sqrt());
        let (capped, two_way) = (problem.limit <= threshold, problem.sums != Sums::Forward);
        let mean_cost = if threshold.is_finite() { threshold / count as f64 } else { 0.0 };
        // Votes add up pairs, so they are of use while few points have a chance partner.
        let votes =
            (2.0 * cap / spacing.length).powi(spacing.dimension) < 0.36 || capped && two_way;
        let (natural, finest) = if votes {
            let sparse = spacing.length * root(0.025, spacing.dimension);
            let balanced = spacing.length * root(4.0 / count as f64, spacing.dimension);
            (balanced.max(2.01 * cap).min(sparse), 0.5 * cap)
        } else {
            // Finer pixels than this would sharpen the bound by under a hundredth of the threshold.
            ((RASTER_PIXEL * spacing.length).min(0.6 * cap), mean_cost.sqrt() / 8.0)
        };
        let pixel = natural.min(request.pixel).max(finest);
        // The raster bounds the forward sum alone, which cannot reach a two-way cost this high.
        let hopeless = !votes && two_way && mean_cost > spacing.length.powi(2)
            || threshold.is_infinite() && !request.scouting;
        if hopeless || pixel > 1.5 * request.pixel || shifts.longest_side() < 2.0 * pixel {
            return None;
        }
        let gain = if votes { problem.limit } else { pixel * pixel };
        let needed = if votes && two_way {
            count
        } else {
            count.min((48.0 + 1.5 * threshold / gain) as usize)
        };
        let used = if request.scouting {
            needed.min(if votes { 2 * SCOUTS } else { SCOUTS })
        } else {
            needed
        };
        let reach = (12.0 * mean_cost).sqrt().clamp(4.0 * pixel, LARGEST_REACH * pixel).min(cap);
        let first_reach = if request.scouting { reach.min(4.0 * pixel) } else { reach };
        let kind = if votes { Kind::Vote } else { Kind::Raster { reach: first_reach } };
        // Points that are close together need a small raster, but may all lie outside an overlap.
        let all = problem.pattern.points();
        let points = (0..used)
            .map(|i| all[if capped { i * count / used } else { (count - used) / 3 + i }])
            .collect();
        let is_thorough = used == needed && threshold.is_finite();
        let (grid, is_fine) = (Grid::new(shifts, pixel), request.pixel <= 1.5 * natural);
        Some(
            Self { kind, grid, is_thorough, is_fine, points, chunks: Vec::new(), spacing }
                .chunked(),
        )
    }

    /// The same vote on one of its cells, or `None` if the cells are within the cap already.
    pub(super) fn zoomed(&self, problem: &Problem<D>, cell: &ShiftBox<D>) -> Option<Self> {
        let cap = problem.limit.sqrt();
        (self.grid.pixel > cap && cell.halves().is_some()).then(|| {
            let grid = Grid::new(cell, (self.grid.pixel / 16.0).max(0.5 * cap));
            Self { grid, points: self.points.clone(), chunks: Vec::new(), ..*self }.chunked()
        })
    }

    fn chunked(mut self) -> Self {
        let side = self.grid.shifts.longest_side();
        let extent = match self.kind {
            Kind::Raster { .. } => side.max([4096.0, 96.0, 24.0][D - 1] * self.grid.pixel),
            Kind::Vote => (side / 8.0).max([256.0, 16.0, 4.0][D - 1] * self.grid.pixel),
        };
        split(&mut self.points, extent, &mut self.chunks);
        self
    }

    pub(super) fn chunks(&self) -> impl Iterator<Item = Chunk<'_, D>> {
        let mut rest = &self.points[..];
        self.chunks.iter().filter_map(move |&(len, bounds)| {
            Some(Chunk { points: rest.split_off(..len)?, bounds })
        })
    }

    /// About how many nanoseconds go into what a smaller box would not save, and into the rest.
    pub(super) fn time(&self) -> (f64, f64) {
        let Grid { shifts, pixel, .. } = self.grid;
        let (mut fixed, mut scaling) = (2000.0, 1.5 * self.grid.cell_count());
        for chunk in self.chunks() {
            let sides = shifts
                .centred()
                .plus(&chunk.bounds.plus(&Cuboid::at(chunk.bounds.min).negated()))
                .sides();
            let points = chunk.points.len() as f64;
            match self.kind {
                Kind::Raster { reach } => {
                    let stamp = 8.0 + 1.5 * (2.0 * reach / pixel).max(8.0).powi(D as i32) / 8.0;
                    let pixels: f64 = sides.iter().map(|side| side / pixel + 2.0).product();
                    fixed += 400.0
                        + 0.2 * pixels
                        + stamp * self.spacing.points_in(sides.map(|side| side + 2.0 * reach));
                    let [row, rows, layers] = self.grid.cells_plus(1).map(|nodes| nodes as f64);
                    scaling +=
                        points * f64::from(1 << D) * (10.0 + 0.025 * (row + 16.0) * rows * layers);
                }
                Kind::Vote => {
                    fixed += 200.0;
                    scaling += (4.0 + 1.2 * points)
                        * self.spacing.points_in(sides.map(|side| side + 2.0 * pixel));
                }
            }
        }
        (fixed, scaling)
    }

    /// Whether the box is better halved first, for the cache or for the threads.
    pub(super) fn is_too_large(&self, problem: &Problem<D>) -> bool {
        // A raster spans the box and the pattern, so a box much smaller than that wastes it.
        let pattern_cells: f64 = self
            .chunks()
            .map(|chunk| chunk.bounds)
            .fold(Cuboid::EMPTY, |all, bounds| all.union(&bounds))
            .intersection(&problem.core)
            .sides()
            .iter()
            .map(|side| 1.5 * side.max(0.0) / self.grid.pixel + 1.0)
            .product();
        let most = if self.kind == Kind::Vote {
            TILE_CELLS / 2.0
        } else {
            pattern_cells.clamp(TILE_CELLS, 16.0 * TILE_CELLS)
        };
        let (fixed, scaling) = self.time();
        self.grid.cell_count() > most
            || self.grid.cells[0] > 32 && scaling > TILE_TIME.max(2.0 * fixed)
    }
}

/// Reorders `points` into chunks no longer than `extent`, and appends their lengths and boxes.
fn split<const D: usize>(
    points: &mut [[f64; D]],
    extent: f64,
    chunks: &mut Vec<(usize, Cuboid<D>)>,
) {
    let bounds = Cuboid::around(&*points);
    if bounds.longest_side() <= extent {
        return chunks.push((points.len(), bounds));
    }
    let axis = bounds.longest_axis();
    let middle = bounds.centre()[axis].min(bounds.max[axis].next_down());
    let mut lower = 0;
    for i in 0..points.len() {
        if points[i][axis] <= middle {
            points.swap(lower, i);
            lower += 1;
        }
    }
    let (lower, upper) = points.split_at_mut(lower);
    split(lower, extent, chunks);
    split(upper, extent, chunks);
}
