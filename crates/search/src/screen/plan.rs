//! Chooses between the raster and the vote, and which points they use.
//!
//! Nothing here bears on whether a bound is right, only on how soon the search ends. All times are
//! nanoseconds on one core with AVX2, measured on the workloads in `benches`.

use std::array::from_fn;

use super::Job;
use super::chunks::Sample;
use super::field::Field;
use super::grid::Grid;
use super::raster::Raster;
use super::spacing::Spacing;
use super::vote::Vote;
use crate::problem::{Problem, Side, Sums};
use crate::shift_box::root;

/// A grid of this many cells has its working arrays in the second-level cache.
pub(super) const TILE_CELLS: f64 = 131_072.0;

/// Work beyond this time is better shared between threads.
const TILE_TIME: f64 = 2e7;

/// The time of planning a screen and of reading its result.
pub(super) const SETUP_TIME: f64 = 3000.0;

/// Votes add up pairs, so they are of use while a square around the cap holds fewer points.
const SPARSE: f64 = 0.36;

/// One set is much larger than the other from this ratio on.
const LOPSIDED: usize = 4;

/// A screen uses this many points, and this many times those that reach the threshold by chance.
const SPARE_POINTS: f64 = 48.0;
const POINT_MARGIN: f64 = 1.5;

/// The core of a pattern is this many times smaller than nearly all of it.
const CORE_TO_EXTENT: f64 = 1.3;

/// A screen is not run if its pixel would be this many times the one that was asked for.
const PIXEL_TOLERANCE: f64 = 1.5;

/// A box is mostly empty if a first look would have this many cells for each point in play.
const MOST_CELLS_PER_POINT: f64 = 256.0;

/// So many more points are taken to be in play, for the sake of tiny sets.
const FREE_POINTS: usize = 16;

/// What every screen tells about itself before it is run.
pub(super) trait Screen<const D: usize> {
    /// The cells that it bounds.
    fn grid(&self) -> &Grid<D>;

    /// About how long it takes.
    fn time(&self) -> Time;

    /// Whether its box must be halved first. No array of a screen that says no is unbounded.
    fn is_too_large(&self) -> bool;
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Time {
    /// What a smaller box would not save.
    pub(super) fixed: f64,
    /// What grows with the box.
    pub(super) scaling: f64,
}

impl Time {
    pub(super) fn total(self) -> f64 {
        self.fixed + self.scaling
    }

    /// Whether two threads would be quicker with half of the box each.
    pub(super) fn is_worth_sharing(self) -> bool {
        self.scaling > TILE_TIME.max(2.0 * self.fixed)
    }
}

/// A screen for one tile.
#[derive(Clone, Copy, Debug)]
pub(super) enum Method<const D: usize> {
    Raster(Raster<D>),
    Vote(Vote<D>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan<const D: usize> {
    pub(super) method: Method<D>,
    pub(super) spacing: Spacing,
    /// Whether it uses all the points that the threshold calls for.
    pub(super) is_thorough: bool,
    /// Whether the pixel is small enough for the scene here, so that going on is a matter of cost.
    pub(super) is_fine: bool,
    /// Whether the box is far larger than the points in play can justify.
    pub(super) is_mostly_empty: bool,
}

/// What the raster and the vote are planned from.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a, const D: usize> {
    pub(super) job: Job<'a, D>,
    pub(super) spacing: Spacing,
    /// Whether most points of a much larger set are far from the other, where a raster is blind.
    pub(super) is_lopsided: bool,
}

impl<const D: usize> Plan<D> {
    /// The plan for a box, or `None` if neither screen would help.
    pub(super) fn new(job: Job<D>) -> Option<Self> {
        if job.threshold.is_infinite() && !job.request.scouting {
            return None;
        }
        let spacing = job.request.spacing.or_else(|| Spacing::under(job.problem, job.shifts))?;
        let [forward, backward] = term_counts(job.problem);
        let is_lopsided = backward > 0 && forward.max(backward) > LOPSIDED * forward.min(backward);
        let setting = Setting { job, spacing, is_lopsided };
        let is_sparse = 2.0 * job.problem.limit.sqrt() < spacing.side_for(SPARSE);
        let plan = if is_sparse || is_lopsided && setting.is_capped() {
            Vote::plan(setting)
        } else {
            Raster::plan(setting)?
        };
        let pixel = plan.screen().grid().pixel;
        let is_new = pixel <= PIXEL_TOLERANCE * job.request.pixel;
        (is_new && job.shifts.longest_side() >= 2.0 * pixel).then_some(plan)
    }

    pub(super) fn screen(&self) -> &dyn Screen<D> {
        match &self.method {
            Method::Raster(raster) => raster,
            Method::Vote(vote) => vote,
        }
    }

    /// The scores of the grid, unless the search is to stop.
    pub(super) fn fill(&self, problem: &Problem<D>) -> Option<Field<D>> {
        match &self.method {
            Method::Raster(raster) => raster.fill(pulp::Arch::new(), problem),
            Method::Vote(vote) => vote.fill(pulp::Arch::new(), problem),
        }
    }
}

impl<const D: usize> Setting<'_, D> {
    /// Whether a term can pay the cap below the threshold.
    pub(super) fn is_capped(&self) -> bool {
        self.job.problem.limit <= self.job.threshold
    }

    /// How many points bring the bound of a chance placement to the threshold, at `gain` each.
    pub(super) fn points_needed(&self, gain: f64) -> usize {
        (SPARE_POINTS + POINT_MARGIN * self.job.threshold / gain) as usize
    }

    /// `needed` of the forward and backward `terms`, or on a first look at most `scouts`; and
    /// whether that is enough for a proof.
    pub(super) fn sample(
        &self,
        terms: [usize; 2],
        needed: usize,
        scouts: usize,
    ) -> (Sample<D>, bool) {
        let Job { problem, request, threshold, .. } = self.job;
        let count = terms[0] + terms[1];
        let needed = needed.min(count);
        let used = if request.scouting { needed.min(scouts) } else { needed };
        let is_spread = self.is_capped() && request.scouting;
        let share =
            if is_spread { 1.0 } else { root(used as f64 / count as f64, self.spacing.dimension) };
        let sample = Sample {
            used: terms.map(|terms| (terms as u64 * used as u64).div_ceil(count as u64) as usize),
            is_spread,
            extent: problem.core.sides().map(|side| CORE_TO_EXTENT * share * side),
        };
        (sample, used == needed && threshold.is_finite())
    }

    /// Whether the box is mostly empty for a screen whose first look has this `pixel`.
    pub(super) fn is_mostly_empty(&self, pixel: f64) -> bool {
        let points = self.spacing.count + self.job.problem.pattern.points().len() + FREE_POINTS;
        Grid::new(self.job.shifts, pixel).cell_count() > MOST_CELLS_PER_POINT * points as f64
    }
}

/// About how many chunks `sample` falls into if none is longer than `most`, and the sides of what
/// each sees of the other set under the box of `grid`.
pub(super) fn chunk_views<const D: usize>(
    sample: &Sample<D>,
    grid: &Grid<D>,
    most: [f64; D],
) -> (f64, [f64; D]) {
    let (used, sides) = (sample.len() as f64, grid.shifts.sides());
    let pieces: [f64; D] = from_fn(|k| (sample.extent[k] / most[k]).ceil().max(1.0));
    let chunks = pieces.iter().product::<f64>().min(used);
    let extent = |k: usize| (1.0 - chunks / used) * sample.extent[k] / pieces[k];
    (chunks, from_fn(|k| sides[k] + extent(k) + 2.0 * grid.pixel))
}

/// The numbers of forward and backward terms.
pub(super) fn term_counts<const D: usize>(problem: &Problem<D>) -> [usize; 2] {
    let backward = if problem.sums == Sums::Forward { 0 } else { problem.scene.points().len() };
    [problem.pattern.points().len(), backward]
}

/// The sides whose terms together bound the cost best.
pub(super) fn sides<const D: usize>(problem: &Problem<D>) -> &'static [Side] {
    let [forward, backward] = term_counts(problem);
    match problem.sums {
        Sums::Added => &Side::BOTH,
        Sums::Larger if backward > forward => &[Side::Backward],
        _ => &[Side::Forward],
    }
}
