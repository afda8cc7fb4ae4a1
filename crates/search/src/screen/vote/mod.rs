//! The voting screen, for a small cap: a histogram of scene point minus pattern point. This file
//! plans it.
//!
//! Why it is a bound: against paying the cap, a pair with the difference d saves `cap² − |d − t|²`
//! at the translation t if that is positive. No matching saves more than all pairs together.

mod bins;
mod bowls;
mod pairs;
mod tally;

use std::array::from_fn;

use shiftmatch_geometry::index::Spot;

use super::chunks::{Sample, Size};
use super::field::Field;
use super::grid::Grid;
use super::plan::{self, Method, Plan, SETUP_TIME, Screen, Setting, TILE_CELLS, Time};
use super::spacing::Spacing;
use super::{History, Job};
use crate::problem::{Problem, Sums};
use crate::shift_box::{ShiftBox, root};

/// Pattern points on a first look: enough to tell a true placement from chance.
const SCOUTS: usize = 256;

/// On a first look, a pattern point casts this many chance votes for a cell.
const FIRST_CHANCE: f64 = 0.1;

/// The threshold may be about to fall, so a pixel is at least this share of the one before: until
/// a screen of all points has given its hints, and from then on.
const SHRINKING: [f64; 2] = [0.45, 0.2];

/// Chance should be this many deviations below the votes that the threshold asks for.
const DEVIATIONS: f64 = 5.0;

/// Averaged over the cap, a vote counts as if it were whole for this many caps along an axis.
const WEIGHTED_CAP: f64 = 4.0 / 3.0;

/// Below this many caps to the pixel, bowls are worth their greater cost.
const BOWL_PIXEL: f64 = 1.2;

/// Bins are at least this many caps wide.
const FINEST_BINS: f64 = 0.5;

/// In a box that holds no more points than this, the time goes into finding the pairs. It may then
/// as well have this many cells for each pattern point.
const NARROW_BOX: f64 = 4.0;
const FREE_CELLS: f64 = 20.0;

/// A hint is looked for on a grid of this many cells along each side.
const ZOOM_CELLS: f64 = 32.0;

/// A chunk may span this share of the box or, if it has few points, about this many scene points.
const CHUNK_SHARE: f64 = 1.0 / 3.0;
const CHUNK_VIEW: f64 = 32.0;

/// A grid with fewer cells along its longest side is not halved for the threads' sake: finding
/// its pairs costs more than casting them.
const NARROWEST: [usize; 3] = [4096, 192, 32];

/// The time for a chunk, for a scene point that it sees, and for a pair that is looked at.
const CHUNK_TIME: f64 = 300.0;
const POINT_TIME: f64 = 16.0;
const PAIR_TIME: f64 = 0.6;

/// The time for a vote into a bin or for one row of a bowl, and for a cell.
const CAST_TIME: f64 = 2.5;
const CELL_TIME: f64 = 1.5;

/// What a pair adds to the histogram.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ballot {
    /// One to the bin of its difference.
    Bin,
    /// Its saving to each node within two pixels.
    NarrowBowl,
    /// Its saving to each node within four pixels.
    WideBowl,
}

impl Ballot {
    /// How many entries it adds to along each axis.
    fn width(self) -> usize {
        match self {
            Self::Bin => 1,
            Self::NarrowBowl => bowls::NARROW,
            Self::WideBowl => bowls::WIDE,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Vote<const D: usize> {
    grid: Grid<D>,
    pub(super) ballot: Ballot,
    sample: Sample<D>,
    spacing: Spacing,
}

impl<const D: usize> Vote<D> {
    pub(super) fn plan(setting: Setting<D>) -> Plan<D> {
        let Setting { job, spacing, .. } = setting;
        let [forward, backward] = plan::term_counts(job.problem);
        // The backward terms count only if every pattern point votes.
        let needed = if backward > 0 { forward } else { setting.points_needed(job.problem.limit) };
        let (sample, is_thorough) = setting.sample([forward, 0], needed, SCOUTS);
        let cap = job.problem.limit.sqrt();
        let first = (0.5 * spacing.side_for(FIRST_CHANCE)).max(FINEST_BINS * cap);
        let (ballot, pixel) = if job.request.scouting {
            (Ballot::Bin, first.min(job.request.pixel).max(FINEST_BINS * cap))
        } else {
            let pixel = pixel_for_threshold(job, spacing, first.min(job.request.pixel));
            ballot_for::<D>(pixel.min(free_pixel(job, spacing, &sample)), cap, job.request.pixel)
        };
        Plan {
            method: Method::Vote(Self {
                grid: Grid::new(job.shifts, pixel),
                ballot,
                sample,
                spacing,
            }),
            spacing,
            is_thorough,
            is_fine: job.request.pixel <= spacing.length,
            is_mostly_empty: setting.is_mostly_empty(first),
        }
    }

    /// The scores of the grid, unless the search is to stop.
    pub(super) fn fill(&self, arch: pulp::Arch, problem: &Problem<D>) -> Option<Field<D>> {
        let savings = match self.ballot {
            Ballot::Bin => bins::savings(arch, problem, self),
            Ballot::NarrowBowl => bowls::savings::<D, { bowls::NARROW }>(arch, problem, self),
            Ballot::WideBowl => bowls::savings::<D, { bowls::WIDE }>(arch, problem, self),
        };
        Some(savings?.into_field(arch, problem, self))
    }

    /// The best translation that an entry of this vote's field stands for.
    pub(super) fn pinpoint(&self, problem: &Problem<D>, entry: [usize; 3]) -> Spot<D> {
        if self.ballot != Ballot::Bin {
            return self.grid.part(entry, entry).min;
        }
        // The votes of a cell come from its neighbours too.
        let near = self.grid.around(entry);
        let is_coarse = self.grid.pixel * self.grid.pixel > problem.limit;
        let finer = is_coarse.then(|| zoom(problem, &near, self.sample, self.spacing));
        finer.flatten().map_or_else(|| near.centre(), |(at, _)| at)
    }

    fn chunk_size(&self) -> Size<D> {
        let (pixel, sides) = (self.grid.pixel, self.grid.shifts.sides());
        // A chunk of the whole pattern and a far stray would see all that the stray sees.
        let pattern = self.sample.extent.into_iter().fold(0.0, f64::max);
        let longest = if pattern > 0.0 { 2.0 * pattern } else { f64::INFINITY };
        let sides = sides.map(|side| (CHUNK_SHARE * side).max(pixel).min(longest));
        let sparse =
            self.spacing.side_for(CHUNK_VIEW).min(pairs::LONGEST_CHUNK * pixel).min(longest);
        Size { sides, sparse_sides: from_fn(|k| sides[k].max(sparse)) }
    }
}

/// Where `sample` has most votes in a small box, and about what it costs there. A descent sees no
/// farther than the cap, so cells that are larger are put to the vote again.
pub(super) fn zoom<const D: usize>(
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    sample: Sample<D>,
    spacing: Spacing,
) -> Option<(Spot<D>, f64)> {
    shifts.halves()?;
    let pixel = (shifts.longest_side() / ZOOM_CELLS).max(FINEST_BINS * problem.limit.sqrt());
    let vote = Vote { grid: Grid::new(shifts, pixel), ballot: Ballot::Bin, sample, spacing };
    let field = vote.fill(pulp::Arch::new(), problem)?;
    let best = field.low_blocks(f64::INFINITY).into_iter().min_by_key(|block| block.lowest)?;
    Some((vote.pinpoint(problem, field.lowest_entry(&best)), field.estimate(best.lowest)))
}

/// A pixel up to `coarsest` at which chance rarely gives a cell the votes that the threshold asks.
fn pixel_for_threshold<const D: usize>(job: Job<D>, spacing: Spacing, coarsest: f64) -> f64 {
    let problem = job.problem;
    let sides = if problem.sums == Sums::Added { 2.0 } else { 1.0 };
    let votes = (problem.unpaired_cost() - job.threshold).max(0.0) / problem.limit / sides;
    // The mean of a Poisson count that is so far below that, and the window that has it.
    let chance = ((votes + (0.5 * DEVIATIONS).powi(2)).sqrt() - 0.5 * DEVIATIONS).powi(2);
    let window = spacing.side_for(chance / problem.pattern.points().len() as f64);
    // A cell hears two bins on each axis or, if they are small, also the cap between them.
    let cap = problem.limit.sqrt();
    let pixel = 0.5 * if window > 4.0 * cap { window } else { window - WEIGHTED_CAP * cap };
    let has_hints = !matches!(job.request.history, History::Untried);
    pixel.clamp(SHRINKING[usize::from(has_hints)] * coarsest, coarsest)
}

/// The finest pixel that adds little to the time of a narrow box, or infinity for a wide one.
fn free_pixel<const D: usize>(job: Job<D>, spacing: Spacing, sample: &Sample<D>) -> f64 {
    let side = job.shifts.longest_side();
    let cells = (FREE_CELLS * sample.len() as f64).min(0.5 * TILE_CELLS);
    let is_narrow = spacing.points_in([side; D]) <= NARROW_BOX;
    if is_narrow { side / root(cells, D as i32) } else { f64::INFINITY }
}

/// The ballot and the pixel that bound as sharply as bins of the size `pixel`, with a pixel of at
/// most `coarsest` if there is one.
fn ballot_for<const D: usize>(pixel: f64, cap: f64, coarsest: f64) -> (Ballot, f64) {
    let [narrow, wide] = [bowls::NARROW, bowls::WIDE].map(|width| cap / bowls::cap::<D>(width));
    if pixel >= BOWL_PIXEL * cap {
        (Ballot::Bin, pixel)
    } else if pixel > wide && coarsest >= narrow {
        (Ballot::NarrowBowl, narrow)
    } else {
        (Ballot::WideBowl, wide)
    }
}

impl<const D: usize> Screen<D> for Vote<D> {
    fn grid(&self) -> &Grid<D> {
        &self.grid
    }

    fn time(&self) -> Time {
        let (used, width) = (self.sample.len() as f64, self.ballot.width() as f64);
        let size = self.chunk_size().sparse_sides;
        let (chunks, seen) = plan::chunk_views(&self.sample, &self.grid, size);
        let reached = self.grid.shifts.sides().map(|side| side + width * self.grid.pixel);
        let cast = CAST_TIME * width.powi(D as i32 - 1) * used * self.spacing.points_in(reached);
        let found = (POINT_TIME * chunks + PAIR_TIME * used) * self.spacing.points_in(seen);
        Time {
            fixed: SETUP_TIME + CHUNK_TIME * chunks,
            scaling: found + cast + CELL_TIME * self.grid.cell_count(),
        }
    }

    fn is_too_large(&self) -> bool {
        // On a thin box, the rim that a ballot reaches is most of the histogram.
        let entries = self.grid.cells_plus(2 * self.ballot.width()).map(|count| count as f64);
        entries.iter().product::<f64>() > 2.0 * TILE_CELLS
            || self.grid.cells[0] > NARROWEST[D - 1] && self.time().is_worth_sharing()
    }
}
