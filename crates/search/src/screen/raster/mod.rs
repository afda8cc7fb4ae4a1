//! The raster screen: adds up one shifted image of the squared distance to the other set for each
//! term. This file plans it, and [`sums`] says why it is a bound.

mod stamp;
mod sums;

use std::ops::RangeInclusive;

use super::chunks::{Sample, Size};
use super::field::Field;
use super::grid::Grid;
use super::plan::{self, Method, Plan, SETUP_TIME, Screen, Setting, TILE_CELLS, Time};
use super::spacing::Spacing;
use crate::lanes::LANES;
use crate::problem::{Problem, Side};
use crate::shift_box::root;

/// The first pixel, in point spacings. The bound then gives away a third of what a chance
/// placement costs.
const FIRST_PIXEL: f64 = 0.35;

/// A first look has at least this share of that pixel.
const SCOUTING_PIXEL: f64 = 0.9;

/// The largest pixel, in caps.
const CAPPED_PIXEL: f64 = 0.6;

/// The finest pixel, in root mean costs of a term. One finer still would sharpen the bound by under
/// a hundredth of the threshold.
const FINEST_PIXEL: f64 = 0.125;

/// A pixel up to this many times the first one suits the scene.
const FINE: f64 = 1.5;

/// Pattern points on a first look: enough to tell a true placement from chance.
const SCOUTS: usize = 128;

/// The reach of a raster, in pixels.
const REACH: RangeInclusive<f64> = 3.0..=16.0;

/// Few points of a placement that is close to the threshold pay more than this many times the mean.
pub(super) const FAR_TERM: [f64; 3] = [12.0, 7.0, 5.0];

/// A raster cannot reach a two-way cost that comes from points far outside the other set. That is
/// so from this mean cost on, in squared spacings, for sets of like size and for lopsided ones.
const OUT_OF_REACH: [f64; 2] = [1.0, 0.3];

/// Interpolation must lower the cost at which a cell survives by this share of that cost, or of its
/// distance from chance.
const SHARPER: f64 = 0.15;

/// What a term pays by chance, in squared spacings, and its deviation as a share of that. Both are
/// by the dimension of the scene.
const CHANCE_COST: [f64; 3] = [0.5, 0.32, 0.35];
const CHANCE_DEVIATION: [f64; 3] = [2.2, 1.0, 0.68];

/// A cell that survives takes as long as thousands of others, so chance should be this many
/// deviations from it. The first cut may have this many times the cells for that.
const DEVIATIONS: f64 = 3.7;
const MOST_EXTRA_CELLS: f64 = 2.5;

/// A chunk may be as long as the box on each axis, or this many pixels.
const CHUNK_PIXELS: [f64; 3] = [4096.0, 96.0, 32.0];

/// A grid may grow to this many tiles if the pattern is as large: its raster spans both.
const MOST_TILES: f64 = 16.0;

/// The most pixels of a chunk's raster, at two bytes each.
const MOST_PIXELS: f64 = (1 << 25) as f64;

/// The time for a chunk, for a pixel of its raster, and for a point that is stamped on it.
const CHUNK_TIME: f64 = 400.0;
const PIXEL_TIME: f64 = 0.1;
const STAMP_TIME: f64 = 12.0;

/// The time for a tap of the interpolation, and for each node that it is added to.
const TAP_TIME: f64 = 10.0;
const NODE_TIME: f64 = 0.012;

/// The time for reading a cell.
const CELL_TIME: f64 = 1.5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Raster<const D: usize> {
    grid: Grid<D>,
    sample: Sample<D>,
    spacing: Spacing,
    /// The distance at which the raster is cut off.
    reach: f64,
    /// Whether a point is interpolated between pixels, or else moved to the nearest.
    pub(super) is_interpolated: bool,
    /// If the reach is past the cap, by how much its square is: the most that a term can sag.
    pub(super) past_the_cap: Option<f64>,
}

impl<const D: usize> Raster<D> {
    /// The raster for a box, unless the threshold is out of its reach.
    pub(super) fn plan(setting: Setting<D>) -> Option<Plan<D>> {
        let Setting { job, spacing, is_lopsided } = setting;
        let sides = if is_lopsided { &[Side::Forward] } else { plan::sides(job.problem) };
        let (all, mut terms) = (plan::term_counts(job.problem), [0; 2]);
        sides.iter().for_each(|&side| terms[side as usize] = all[side as usize]);
        let count = (terms[0] + terms[1]) as f64;
        let mean_cost = if job.threshold.is_finite() { job.threshold / count } else { 0.0 };
        let highest = OUT_OF_REACH[usize::from(is_lopsided)] * spacing.length.powi(2);
        if all[1] > 0 && mean_cost > highest {
            return None;
        }
        let cap = job.problem.limit.sqrt();
        let first = (FIRST_PIXEL * spacing.length).min(CAPPED_PIXEL * cap);
        // Where most terms pay the cap it is their saving that counts, and the reach must get there.
        let saving = (job.problem.limit - mean_cost)
            .max((cap / (FINEST_PIXEL * (REACH.end() - 1.0))).powi(2));
        let finest = FINEST_PIXEL * mean_cost.min(saving).sqrt();
        let outlook = Outlook::<D>::new(setting, mean_cost, count);
        let decisive = outlook.decisive_pixel(first);
        // A first look that cannot decide is only for hints.
        let is_for_hints =
            job.request.scouting && decisive.is_none_or(|pixel| pixel < SCOUTING_PIXEL * first);
        let pixel = decisive.filter(|_| !is_for_hints).unwrap_or(first);
        let pixel = pixel.min(job.request.pixel).max(finest);
        // At a chance placement each point adds about a squared pixel to the bound.
        let (sample, is_thorough) =
            setting.sample(terms, setting.points_needed(pixel * pixel), SCOUTS);
        let far = if job.request.scouting { 0.0 } else { (FAR_TERM[D - 1] * mean_cost).sqrt() };
        let reach = far.clamp(REACH.start() * pixel, REACH.end() * pixel);
        let most_sag = 0.5 * D as f64 * pixel * pixel;
        let widened = (job.problem.limit + most_sag).sqrt();
        let (reach, past_the_cap) =
            if widened <= reach { (widened, Some(most_sag)) } else { (reach.min(cap), None) };
        let is_interpolated = !is_for_hints && outlook.wants_interpolation(pixel);
        let grid = Grid::new(job.shifts, pixel);
        Some(Plan {
            method: Method::Raster(Self {
                grid,
                sample,
                spacing,
                reach,
                is_interpolated,
                past_the_cap,
            }),
            spacing,
            is_thorough,
            is_fine: job.request.pixel <= FINE * first,
            is_mostly_empty: setting.is_mostly_empty(first.max(finest)),
        })
    }

    /// The scores of the grid, unless the search is to stop.
    pub(super) fn fill(&self, arch: pulp::Arch, problem: &Problem<D>) -> Option<Field<D>> {
        sums::fill(arch, problem, self)
    }

    fn chunk_size(&self) -> Size<D> {
        let least = CHUNK_PIXELS[D - 1] * self.grid.pixel;
        let sides = self.grid.shifts.sides().map(|side| side.max(least));
        Size { sides, sparse_sides: sides }
    }
}

/// The mean costs of a term that decide how sharp a raster must be.
#[derive(Clone, Copy)]
struct Outlook<const D: usize> {
    threshold: f64,
    chance: f64,
    /// Few chance placements cost less than this.
    rare: f64,
}

impl<const D: usize> Outlook<D> {
    /// The sag of an interpolated term and of a cell together, in squared pixels.
    const SAG: f64 = D as f64 * (1.0 / 6.0 + 1.0 / 4.0);

    fn new(setting: Setting<D>, threshold: f64, terms: f64) -> Self {
        let (spacing, limit) = (setting.spacing, setting.job.problem.limit);
        let free = spacing.dimension as usize - 1;
        let chance = 1.0 / (1.0 / (CHANCE_COST[free] * spacing.length.powi(2)) + 1.0 / limit);
        // The cube root of a sum of such costs is about normal.
        let rare = 1.0 - DEVIATIONS * CHANCE_DEVIATION[free] / (3.0 * terms.sqrt());
        Self { threshold, chance, rare: chance * rare * rare * rare }
    }

    /// The pixel up to `first` at which few cells survive by chance, or as few as a first cut can
    /// make them; unless the threshold is no better than chance.
    fn decisive_pixel(self, first: f64) -> Option<f64> {
        let pixel = ((self.rare - self.threshold).max(0.0) / Self::SAG).sqrt();
        (self.chance > self.threshold)
            .then(|| pixel.clamp(first / root(MOST_EXTRA_CELLS, D as i32), first))
    }

    /// Whether interpolating leaves notably fewer cells than rounding.
    fn wants_interpolation(self, pixel: f64) -> bool {
        let squares = D as f64 * pixel * pixel;
        let interpolated = self.threshold + Self::SAG * pixel * pixel;
        let rounded = (self.threshold.sqrt() + (squares / 12.0).sqrt()).powi(2) + squares / 4.0;
        rounded - interpolated > SHARPER * interpolated.min(self.chance - interpolated)
    }
}

impl<const D: usize> Screen<D> for Raster<D> {
    fn grid(&self) -> &Grid<D> {
        &self.grid
    }

    fn time(&self) -> Time {
        let (pixel, reach) = (self.grid.pixel, self.reach);
        let (chunks, seen) = plan::chunk_views(&self.sample, &self.grid, self.chunk_size().sides);
        let pixels: f64 = seen.iter().map(|side| side / pixel).product();
        let stamps = self.spacing.points_in(seen.map(|side| side + 2.0 * reach));
        let rows = stamp::rows(reach / pixel);
        let pieces = (rows.div_ceil(stamp::PIECE) * rows.pow(D as u32 - 1)) as f64;
        let chunk = CHUNK_TIME + PIXEL_TIME * pixels + (STAMP_TIME + pieces) * stamps;
        let [row, rows, layers] = self.grid.cells_plus(1).map(|nodes| nodes as f64);
        let tap = TAP_TIME + NODE_TIME * (row + 0.5 * LANES as f64) * rows * layers;
        let taps = self.sample.len() << if self.is_interpolated { D } else { 0 };
        Time {
            fixed: SETUP_TIME + chunks * chunk,
            scaling: taps as f64 * tap + CELL_TIME * self.grid.cell_count(),
        }
    }

    fn is_too_large(&self) -> bool {
        let (pixel, cells) = (self.grid.pixel, self.grid.cells);
        let pattern: f64 = self.sample.extent.iter().map(|side| side / pixel + 1.0).product();
        let chunk = self.grid.in_pixels(self.chunk_size().sides);
        let pixels: f64 = (0..D).map(|k| cells[k] as f64 + chunk[k]).product();
        self.grid.cell_count() > pattern.clamp(TILE_CELLS, MOST_TILES * TILE_CELLS)
            || pixels > MOST_PIXELS
            || cells[0] > LANES && self.time().is_worth_sharing()
    }
}
