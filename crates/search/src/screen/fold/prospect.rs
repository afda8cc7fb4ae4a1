//! Chooses the pixel of a fold, and whether to wrap it.

use super::chance::Chance;
use super::{Brush, Extent, Fold, MOST_ENTRIES};
use crate::screen::plan::{self, Screen};
use crate::screen::raster::FAR_TERM;
use crate::screen::{History, Job};

/// A first look proves a fit that saves this share of what a term pays by chance. That is an overlap
/// of a third, and it finds any that stands out from chance.
const FIRST_SAVING: f64 = 0.31;

/// Its pixel gives away at least this share of that.
const LEAST_SLACK: f64 = 0.7;

/// A first look follows the threshold down to this share of its usual pixel.
const FIRST_FINEST: f64 = 0.5;

/// Chance should be this many deviations below the saving that the threshold asks for.
const DEVIATIONS: f64 = 5.0;

/// Real sets are not uniform, so the pixel uses only this share of the room above chance.
const CAUTION: f64 = 0.85;

/// Where the best fit is itself chance, the pixel gives away this many deviations.
const CHANCE_SLACK: f64 = 1.25;

/// If that takes a pixel this many times finer than the last, one this much coarser goes first. It
/// cuts off the small overlaps, and finds a better threshold.
const LONG_STEP: f64 = 3.5;
const INTERMEDIATE: f64 = 2.5;

/// A fold is repeated only with a pixel of at most this share of the last.
const REFINEMENT: f64 = 0.75;

/// Gaps are closed if the pixel is then at most this share of that of the fold which failed.
const GAPLESS: f64 = 0.5;

/// Without a small cap, terms are cut off at a distance in this range of spacings.
const REACH: [f64; 2] = [0.7, 1.5];

/// The reach is at most this many pixels, and the sets are at least this many pixels long.
const WIDEST_REACH: f64 = 12.0;
const FEWEST_PIXELS: f64 = 8.0;

/// The folds that a box calls for.
#[derive(Clone, Copy, Debug)]
pub(in crate::screen) struct Prospect<const D: usize> {
    /// The one to try now.
    pub(in crate::screen) next: Fold<D>,
    /// The one that is expected to settle the box.
    pub(in crate::screen) settling: Fold<D>,
    /// Whether the threshold is well clear of chance.
    pub(in crate::screen) is_clear: bool,
}

impl<const D: usize> Prospect<D> {
    /// The folds for a box, after those of its history.
    pub(in crate::screen) fn new(job: Job<D>) -> Option<Self> {
        let extent = Extent::new(job.problem, job.shifts)?;
        let gapless = || Planner::new(job, extent.gapless()?);
        let (last, may_wrap) = match job.request.history {
            History::Untried | History::Kept(_) => (f64::INFINITY, true),
            History::Unfolded { pixel } => (pixel, true),
            History::Wrapped { pixel } if job.request.has_closed_gaps => (pixel, true),
            History::Wrapped { pixel } => {
                let closed = gapless().and_then(|planner| planner.closing_gaps(GAPLESS * pixel));
                if closed.is_some() {
                    return closed;
                }
                (pixel, true)
            }
            History::Gapless { pixel } => {
                match gapless().filter(|planner| planner.needed_pixel().1) {
                    Some(planner) => return planner.after(pixel, true),
                    None => (f64::INFINITY, false),
                }
            }
        };
        let planner = Planner::new(job, extent)?;
        if job.request.scouting { Some(planner.first()) } else { planner.after(last, may_wrap) }
    }
}

/// Savings are in squared reaches.
struct Planner<const D: usize> {
    extent: Extent<D>,
    reach: f64,
    terms: f64,
    /// The saving that gets below the threshold.
    wanted: f64,
    /// What chance truly saves.
    exact: Chance,
    /// The finest and the coarsest pixel.
    pixels: [f64; 2],
    is_alone: bool,
}

impl<const D: usize> Planner<D> {
    fn new(job: Job<D>, extent: Extent<D>) -> Option<Self> {
        let counts = plan::term_counts(job.problem);
        let terms = extent.sides.iter().map(|&side| counts[side as usize]).sum::<usize>() as f64;
        let far = (FAR_TERM[D - 1] * job.threshold / terms).sqrt();
        let [nearest, farthest] = REACH.map(|spacings| spacings * extent.spacing.length);
        let reach = far.clamp(nearest, farthest).min(job.problem.limit.sqrt());
        let longest = extent.periods().into_iter().fold(0.0, f64::max);
        let finest = (reach / WIDEST_REACH).max(longest / MOST_ENTRIES[0]);
        (finest < longest / FEWEST_PIXELS).then(|| Self {
            extent,
            reach,
            terms,
            wanted: terms - job.threshold / (reach * reach),
            exact: extent.chance(Brush::exact(reach / finest), finest),
            pixels: [finest, longest / FEWEST_PIXELS],
            is_alone: job.is_alone(),
        })
    }

    /// The fold for a first look.
    fn first(&self) -> Prospect<D> {
        let ((needed, is_clear), usual) = (self.needed_pixel(), self.first_pixel());
        let pixel = if is_clear && needed >= FIRST_FINEST * usual { needed } else { usual };
        let next = self.fitting(pixel, true);
        Prospect { next, settling: next, is_clear }
    }

    /// A first look without the gaps, if its pixel is finer than `coarsest`.
    fn closing_gaps(&self, coarsest: f64) -> Option<Prospect<D>> {
        Some(self.first()).filter(|first| first.next.grid.pixel < coarsest)
    }

    /// The folds that follow one with the pixel `last`, if they are finer.
    fn after(&self, last: f64, may_wrap: bool) -> Option<Prospect<D>> {
        let (needed, is_clear) = self.needed_pixel();
        let pixel = if is_clear {
            needed.min(REFINEMENT * last)
        } else if last > LONG_STEP * needed {
            INTERMEDIATE * needed
        } else {
            needed
        };
        // Wrapping gives every translation the chance pairs of a full overlap, which hides a best
        // fit that is itself chance.
        let next = self.fitting(pixel, is_clear && may_wrap);
        let settling = self.fold(needed.min(next.grid.pixel), next.is_wrapped);
        let is_new = (self.pixels[0]..=REFINEMENT * last).contains(&next.grid.pixel);
        (is_new && self.wanted > 0.0).then_some(Prospect { next, settling, is_clear })
    }

    /// The pixel that should settle the box, and whether the threshold is well clear of chance.
    fn needed_pixel(&self) -> (f64, bool) {
        let room = CAUTION * (self.wanted - self.exact.mean);
        if room <= (DEVIATIONS + CHANCE_SLACK) * self.exact.deviation() {
            return (self.with_slack(CHANCE_SLACK * self.exact.deviation()), false);
        }
        (self.with_room(room), true)
    }

    /// The pixel for a first look.
    fn first_pixel(&self) -> f64 {
        let room = FIRST_SAVING * (self.terms - self.exact.mean);
        self.with_room(room).max(self.with_slack(LEAST_SLACK * room))
    }

    /// The pixel at which chance seldom gains this much.
    fn with_room(&self, room: f64) -> f64 {
        let highest = self.exact.mean + room;
        self.coarsest(|chance| chance.mean + DEVIATIONS * chance.deviation() <= highest)
    }

    /// The pixel that gives away this much.
    fn with_slack(&self, slack: f64) -> f64 {
        self.coarsest(|chance| chance.mean <= self.exact.mean + slack)
    }

    /// About the coarsest pixel at which chance is low enough, or else the finest.
    fn coarsest(&self, is_low: impl Fn(Chance) -> bool) -> f64 {
        let chance = |pixel: f64| self.extent.chance(Brush::new::<D>(self.reach / pixel), pixel);
        bracket(self.pixels, |pixel| is_low(chance(pixel)))[0]
    }

    fn fold(&self, pixel: f64, is_wrapped: bool) -> Fold<D> {
        Fold::new(self.extent, pixel, self.reach, is_wrapped, self.is_alone)
    }

    /// A box that is alone cannot be halved into smaller tori, so it takes the finest that fits.
    fn fitting(&self, pixel: f64, is_wrapped: bool) -> Fold<D> {
        let is_large = |pixel| self.fold(pixel, is_wrapped).is_too_large();
        let must_grow = self.is_alone && is_large(pixel);
        let pixel = if must_grow { bracket([pixel, self.pixels[1]], is_large)[1] } else { pixel };
        self.fold(pixel, is_wrapped)
    }
}

/// Narrows a range of pixels to a hundredth around the one from which on `holds` is false.
fn bracket([mut fine, mut coarse]: [f64; 2], holds: impl Fn(f64) -> bool) -> [f64; 2] {
    while coarse > 1.01 * fine {
        let middle = (fine * coarse).sqrt();
        *(if holds(middle) { &mut fine } else { &mut coarse }) = middle;
    }
    [fine, coarse]
}
