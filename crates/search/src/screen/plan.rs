//! Chooses the screen for a box, its pixel and its pattern points, and estimates its time.
//!
//! Nothing here bears on whether a bound is right, only on how soon the search ends.

use std::array::from_fn;

use super::Request;
use super::grid::Grid;
use super::spacing::Spacing;
use crate::problem::{Problem, Side, Sums};
use crate::shift_box::{ShiftBox, root};

/// The raster's first pixel, in point spacings. Its bound then gives away a third of what a
/// chance placement costs.
const RASTER_PIXEL: f64 = 0.35;

/// Pattern points on a first look: enough to tell a true placement from chance.
const SCOUTS: usize = 128;

/// A grid of this many cells has its raster and scores in the second-level cache.
const TILE_CELLS: f64 = 131_072.0;

/// Nanoseconds of work beyond which a screen is better shared between threads.
const TILE_TIME: f64 = 2e7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Add up rasters of the squared distance to the scene, cut off at `reach`: 16 pixels at most.
    Raster { reach: f64 },
    /// Count the pairs that come within the cap: 8 pixels at most.
    Vote,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan<const D: usize> {
    pub(super) kind: Kind,
    pub(super) grid: Grid<D>,
    /// How many forward and backward terms it uses.
    pub(super) used: [usize; 2],
    /// Whether those are from all over the pattern. Points that are close together need a smaller
    /// raster, but with a cap they may all lie outside the overlap, and give no hint.
    pub(super) is_spread: bool,
    /// Whether it uses all the pattern points that the threshold calls for.
    pub(super) is_thorough: bool,
    /// Whether the pixel is small enough for the scene here, so that going on is a matter of cost.
    pub(super) is_fine: bool,
    /// Whether the grid has far more cells than the points in play can justify.
    pub(super) is_mostly_empty: bool,
    /// About how far the points in use extend.
    extent: [f64; D],
    spacing: Spacing,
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
        let [forward, backward] = Side::BOTH.map(|side| problem.terms.of(side).len());
        let (cap, capped) = (problem.limit.sqrt(), problem.limit <= threshold);
        // Most points of a much larger set are far from the other, where a raster sees nothing.
        let is_lopsided = backward > 0 && (backward > 4 * forward || forward > 4 * backward);
        // Votes add up pairs, so they are of use while few points have a chance partner.
        let votes = 2.0 * cap < spacing.side_for(0.36) || capped && is_lopsided;
        let terms = match problem.sums {
            Sums::Added if !votes && !is_lopsided => [forward, backward],
            Sums::Larger if !votes && !is_lopsided && backward > forward => [0, backward],
            _ => [forward, 0],
        };
        let count = terms[0] + terms[1];
        let mean_cost = if threshold.is_finite() { threshold / count as f64 } else { 0.0 };
        let (natural, finest) = if votes {
            (vote_pixel(problem, spacing, request, threshold), cap / 8.0)
        } else {
            // Finer pixels than this would sharpen the bound by under a hundredth of the threshold.
            ((RASTER_PIXEL * spacing.length).min(0.6 * cap), mean_cost.sqrt() / 8.0)
        };
        let pixel = natural.min(request.pixel).max(finest);
        // A raster cannot reach a two-way cost that comes from points far outside the other set.
        let chance = spacing.length.powi(2) * if is_lopsided { 0.3 } else { 1.0 };
        let too_high = !votes && backward > 0 && mean_cost > chance
            || threshold.is_infinite() && !request.scouting;
        if too_high || pixel > 1.5 * request.pixel || shifts.longest_side() < 2.0 * pixel {
            return None;
        }
        // At a chance placement each point adds about this much to the bound.
        let gain = if votes { problem.limit } else { pixel * pixel };
        let needed = if votes && backward > 0 {
            count
        } else {
            count.min((48.0 + 1.5 * threshold / gain) as usize)
        };
        let used = if request.scouting {
            needed.min(if votes { 2 * SCOUTS } else { SCOUTS })
        } else {
            needed
        };
        // Few points of a placement that is close to the threshold are farther off than this.
        let far = if request.scouting { 0.0 } else { ([12.0, 7.0, 5.0][D - 1] * mean_cost).sqrt() };
        let grid = Grid::new(shifts, pixel);
        let is_spread = capped && request.scouting;
        let share =
            if is_spread { 1.0 } else { root(used as f64 / count as f64, spacing.dimension) };
        Some(Self {
            kind: if votes {
                Kind::Vote
            } else {
                Kind::Raster { reach: far.clamp(4.0 * pixel, 16.0 * pixel).min(cap) }
            },
            grid,
            is_mostly_empty: grid.cell_count() > 256.0 * (spacing.count + forward + 16) as f64,
            used: terms.map(|terms| (terms as u64 * used as u64).div_ceil(count as u64) as usize),
            is_spread,
            is_thorough: used == needed && threshold.is_finite(),
            is_fine: request.pixel <= if votes { spacing.length } else { 1.5 * natural },
            extent: problem.core.sides().map(|side| 1.3 * share * side),
            spacing,
        })
    }

    /// The same vote on a few of its cells, or `None` if the cells are within the cap already.
    pub(super) fn zoomed(&self, problem: &Problem<D>, cells: &ShiftBox<D>) -> Option<Self> {
        let cap = problem.limit.sqrt();
        let grid = Grid::new(cells, (self.grid.pixel / 8.0).max(0.5 * cap));
        (self.grid.pixel > cap && cells.halves().is_some()).then_some(Self { grid, ..*self })
    }

    /// The longest side of a chunk. A chunk looks at a scene that is larger than the box by this.
    pub(super) fn chunk_side(&self) -> f64 {
        let side = self.grid.shifts.longest_side();
        match self.kind {
            Kind::Raster { .. } => side.max([4096.0, 96.0, 32.0][D - 1] * self.grid.pixel),
            Kind::Vote => (side / 4.0).max([256.0, 16.0, 4.0][D - 1] * self.grid.pixel),
        }
    }

    /// About how many nanoseconds go into what a smaller box would not save, and into the rest.
    pub(super) fn time(&self) -> (f64, f64) {
        let (used, pixel, sides) =
            ((self.used[0] + self.used[1]) as f64, self.grid.pixel, self.grid.shifts.sides());
        let pieces = self.extent.map(|extent| (extent / self.chunk_side()).ceil().max(1.0));
        let chunks = pieces.iter().product::<f64>().min(used);
        let seen: [f64; D] = from_fn(|k| {
            sides[k] + (1.0 - chunks / used) * self.extent[k] / pieces[k] + 2.0 * pixel
        });
        let (each_chunk, scaling) = match self.kind {
            Kind::Raster { reach } => {
                let stamp = 12.0 + (2.0 * reach / pixel).max(8.0).powi(D as i32) / 8.0;
                let pixels: f64 = seen.iter().map(|side| side / pixel).product();
                let [row, rows, layers] = self.grid.cells_plus(1).map(|nodes| nodes as f64);
                let sums = used * f64::from(1 << D) * (10.0 + 0.012 * (row + 16.0) * rows * layers);
                (
                    400.0
                        + 0.1 * pixels
                        + stamp * self.spacing.points_in(seen.map(|side| side + 2.0 * reach)),
                    sums,
                )
            }
            Kind::Vote => (300.0, (8.0 * chunks + 1.5 * used) * self.spacing.points_in(seen)),
        };
        (3000.0 + chunks * each_chunk, scaling + 1.5 * self.grid.cell_count())
    }

    /// Whether the box is better halved first, for the cache or for the threads.
    pub(super) fn is_too_large(&self) -> bool {
        // A raster spans the box and the pattern, so a box much smaller than that wastes it.
        let pattern_cells: f64 =
            self.extent.iter().map(|side| side / self.grid.pixel + 1.0).product();
        let most = if self.kind == Kind::Vote {
            TILE_CELLS
        } else {
            pattern_cells.clamp(TILE_CELLS, 16.0 * TILE_CELLS)
        };
        let (fixed, scaling) = self.time();
        // A small vote has chunks of so few points that finding their pairs costs more than casting.
        let narrowest = if self.kind == Kind::Vote { [4096, 192, 32][D - 1] } else { 32 };
        self.grid.cell_count() > most
            || self.grid.cells[0] > narrowest && scaling > TILE_TIME.max(2.0 * fixed)
    }
}

/// A pixel at which chance rarely gives a cell the votes that the threshold asks for, but not far
/// below the last one: the threshold may be about to fall.
fn vote_pixel<const D: usize>(
    problem: &Problem<D>,
    spacing: Spacing,
    request: Request,
    threshold: f64,
) -> f64 {
    let coarsest = (0.5 * spacing.side_for(0.1)).min(request.pixel);
    if request.scouting {
        return coarsest;
    }
    let sides = if problem.sums == Sums::Added { 2.0 } else { 1.0 };
    let votes = (problem.unpaired_cost() - threshold).max(0.0) / problem.limit / sides;
    // The mean of a Poisson count that is five deviations below that, and the window that has it.
    let chance = ((votes + 6.25).sqrt() - 2.5).powi(2);
    let (window, cap) =
        (spacing.side_for(chance / problem.pattern.points().len() as f64), problem.limit.sqrt());
    // A cell hears two bins on each axis or, if they are small, also the weighted cap between them.
    let pixel = 0.5 * if window > 4.1 * cap { window } else { window - 1.33 * cap };
    pixel.max(0.45 * coarsest).min(coarsest)
}
