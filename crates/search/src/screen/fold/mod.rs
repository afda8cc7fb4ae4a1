//! The folded screen: bounds every translation of two large sets by one correlation. This file
//! plans it, and [`picture`] says why it is a bound.

mod chance;
mod folded;
mod picture;

use std::array::from_fn;

use shiftmatch_correlation::Torus;
use shiftmatch_geometry::index::{Census, Cuboid, Spot, Tree};

use chance::Chance;
pub(super) use folded::{Folded, Patch};
pub(super) use picture::Brush;

use super::Job;
use super::grid::Grid;
use super::plan::{self, Screen, Time};
use super::raster::FAR_TERM;
use super::spacing::Spacing;
use crate::problem::{Problem, Side};
use crate::shift_box::ShiftBox;

/// The most entries of a torus, at some 22 bytes each: for a box that is alone, and for any other,
/// of which each thread may have one.
const MOST_ENTRIES: [f64; 2] = if cfg!(test) { [4e5, 1e5] } else { [5e7, 4e6] };

/// On a first look, the pixel gives away this share of what a term pays by chance. That proves an
/// overlap of a third, and finds any that stands out from chance.
const FIRST_SLACK: f64 = 0.3;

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

/// Without a small cap, terms are cut off at a distance in this range of spacings.
const REACH: [f64; 2] = [0.7, 1.5];

/// The reach is at most this many pixels, and the sets are at least this many pixels long.
const WIDEST_REACH: f64 = 12.0;
const FEWEST_PIXELS: f64 = 8.0;

/// The core of a set leaves out a tenth of it on each side, judged from about this many points.
const CORE_SAMPLE: usize = 256;

/// The torus holds the core and this share of its side around it. Translations are covered for this
/// larger share. Only strays lie farther out.
const BODY: f64 = 0.25;
const OUTSKIRTS: f64 = 1.0;

/// The time for planning the transforms, for an entry of the torus, for a point, and for each
/// pixel that it is drawn on.
const SETUP_TIME: f64 = 1e5;
const ENTRY_TIME: f64 = 30.0;
const POINT_TIME: f64 = 25.0;
const PAINT_TIME: f64 = 0.5;

/// No fold takes less time for each point.
pub(super) const LEAST_POINT_TIME: f64 = POINT_TIME + 2.0 * ENTRY_TIME;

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
    frames: Frames<D>,
}

/// The folds that a box calls for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prospect<const D: usize> {
    /// The one to try now.
    pub(super) next: Fold<D>,
    /// The one that is expected to settle the box.
    pub(super) settling: Fold<D>,
    /// Whether the threshold is well clear of chance.
    pub(super) is_clear: bool,
}

/// The parts of the two sets that can meet under a box of translations.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frames<const D: usize> {
    /// How many pattern points and scene points there are.
    counts: [f64; 2],
    /// Their boxes without strays.
    bodies: [Cuboid<D>; 2],
    /// The translations of the box under which more than strays meet.
    range: ShiftBox<D>,
    spacing: Spacing,
    sides: &'static [Side],
}

impl<const D: usize> Frames<D> {
    pub(super) fn new(problem: &Problem<D>, shifts: &ShiftBox<D>) -> Option<Self> {
        let (pattern, scene) = (problem.pattern, problem.scene);
        let regions = [shifts.negated().sweep(&scene.bounds()), shifts.sweep(&pattern.bounds())];
        let censuses = [pattern.census(&regions[0]), scene.census(&regions[1])];
        let cores = [core(pattern, &censuses[0])?, core(scene, &censuses[1])?];
        let grown = |share: f64| -> [Cuboid<D>; 2] {
            from_fn(|set| {
                let max = cores[set].sides().map(|side| share * side);
                let margin = Cuboid { min: max.map(|x| -x), max };
                cores[set].plus(&margin).intersection(&censuses[set].bounds)
            })
        };
        let (bodies, [moved, fixed]) = (grown(BODY), grown(OUTSKIRTS));
        let spacing = Spacing::of(&Census { count: censuses[1].count, bounds: bodies[1] })?;
        let (moved, fixed) = (moved.negated(), fixed.grown(spacing.length));
        let meeting = ShiftBox {
            min: Spot::new(fixed.min).plus(&moved.min),
            max: Spot::new(fixed.max).plus(&moved.max),
        };
        let gaps = [meeting.max.minus(&shifts.min), shifts.max.minus(&meeting.min)];
        gaps.as_flattened().iter().all(|&gap| gap > 0.0).then(|| Self {
            counts: censuses.map(|census| census.count as f64),
            bodies,
            range: shifts.clamp_box(&meeting),
            spacing,
            sides: plan::sides(problem),
        })
    }

    /// The sides of a torus that holds each set once or, if it is not `wrapped`, on which no
    /// translation of the range brings a point around to the other side.
    fn periods(&self, wrapped: bool) -> [f64; D] {
        let [pattern, scene] = self.bodies;
        let (swept, own, other) = (self.range.sweep(&pattern), pattern.sides(), scene.sides());
        from_fn(|k| {
            let clear = (scene.max[k] - swept.min[k]).max(swept.max[k] - scene.min[k]);
            own[k].max(other[k]).max(if wrapped { 0.0 } else { clear })
        })
    }

    /// The fold with this `pixel`, and the brush that gives away least.
    pub(super) fn fold(&self, pixel: f64, reach: f64, is_wrapped: bool, is_alone: bool) -> Fold<D> {
        let (grid, brush) = (Grid::new(&self.range, pixel), Brush::new::<D>(reach / pixel));
        let periods = grid.in_pixels(self.periods(is_wrapped));
        let shape =
            from_fn(|k| if k < D { (periods[k] + brush.width()).ceil() as usize } else { 1 });
        Fold { grid, brush, shape, reach, is_wrapped, is_alone, frames: *self }
    }

    /// What the terms save by chance on images drawn with `brush`, in squared reaches.
    fn chance(&self, brush: Brush, pixel: f64) -> Chance {
        let pixels: f64 =
            self.periods(true).iter().map(|side| side / pixel + brush.width()).product();
        let of_side = |&side: &Side| {
            let (own, other) = (self.counts[side as usize], self.counts[1 - side as usize]);
            Chance::of_term::<D>(brush, other / pixels).times(own)
        };
        self.sides.iter().map(of_side).fold(Chance::NONE, Chance::plus)
    }
}

impl<const D: usize> Fold<D> {
    /// The folds for a box, after one with the pixel `last`.
    pub(super) fn plan(job: Job<D>, last: f64) -> Option<Prospect<D>> {
        let Job { problem, request, threshold, .. } = job;
        let frames = Frames::new(problem, job.shifts)?;
        let counts = plan::term_counts(problem);
        let terms = frames.sides.iter().map(|&side| counts[side as usize]).sum::<usize>() as f64;
        let far = (FAR_TERM[D - 1] * threshold / terms).sqrt();
        let [nearest, farthest] = REACH.map(|spacings| spacings * frames.spacing.length);
        let reach = far.clamp(nearest, farthest).min(problem.limit.sqrt());
        let wanted = terms - threshold / (reach * reach);
        let longest = frames.periods(true).into_iter().fold(0.0, f64::max);
        let pixels =
            [(reach / WIDEST_REACH).max(longest / MOST_ENTRIES[0]), longest / FEWEST_PIXELS];
        if pixels[0] >= pixels[1] || wanted <= 0.0 && !request.scouting {
            return None;
        }
        let chance = |pixel: f64| frames.chance(Brush::new::<D>(reach / pixel), pixel);
        let exact = frames.chance(Brush::exact(reach / pixels[0]), pixels[0]);
        let with_slack =
            |slack: f64| coarsest(pixels, |pixel| chance(pixel).mean <= exact.mean + slack);
        let room = CAUTION * (wanted - exact.mean);
        let is_clear = room > (DEVIATIONS + CHANCE_SLACK) * exact.deviation();
        let needed = if is_clear {
            coarsest(pixels, |pixel| {
                let chance = chance(pixel);
                chance.mean + DEVIATIONS * chance.deviation() <= exact.mean + room
            })
        } else {
            with_slack(CHANCE_SLACK * exact.deviation())
        };
        let fold = |pixel, is_wrapped| frames.fold(pixel, reach, is_wrapped, job.is_alone());
        // A box that is alone cannot be halved into smaller tori, so it takes the finest that fits.
        let fitting = |pixel: f64, is_wrapped| match fold(pixel, is_wrapped) {
            large if large.is_too_large() && job.is_alone() => {
                let is_large = |pixel| fold(pixel, is_wrapped).is_too_large();
                fold(bracket([pixel, pixels[1]], is_large)[1], is_wrapped)
            }
            fold => fold,
        };
        if request.scouting {
            let usual = with_slack(FIRST_SLACK * (terms - exact.mean));
            let pixel = if is_clear && needed >= FIRST_FINEST * usual { needed } else { usual };
            let next = fitting(pixel, true);
            return Some(Prospect { next, settling: next, is_clear });
        }
        // Wrapping gives every translation the chance pairs of a full overlap, which hides a best
        // fit that is itself chance.
        let pixel =
            if !is_clear && last > LONG_STEP * needed { INTERMEDIATE * needed } else { needed };
        let next = fitting(if is_clear { pixel.min(REFINEMENT * last) } else { pixel }, is_clear);
        let is_new = next.grid.pixel <= REFINEMENT * last && next.grid.pixel >= pixels[0];
        is_new.then(|| Prospect {
            next,
            settling: fold(needed.min(next.grid.pixel), is_clear),
            is_clear,
        })
    }

    /// The bounds of all cells, unless the search is to stop or the sums would not be exact.
    pub(super) fn run(&self, problem: &Problem<D>) -> Option<Folded<D>> {
        let torus = Torus::new(self.shape);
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
        let Frames { counts: [pattern, scene], sides, .. } = self.frames;
        let paint = PAINT_TIME * self.brush.width().powi(D as i32);
        let side = ENTRY_TIME * self.entries() + POINT_TIME * (pattern + scene) + paint * scene;
        Time { fixed: SETUP_TIME, scaling: sides.len() as f64 * side }
    }

    fn is_too_large(&self) -> bool {
        self.entries() > MOST_ENTRIES[usize::from(!self.is_alone)]
    }
}

/// The core of the points of `tree` that are in a `census`, or their box if they are few.
fn core<const D: usize>(tree: &Tree<D>, census: &Census<D>) -> Option<Cuboid<D>> {
    let all = tree.points().iter().step_by(tree.points().len().div_ceil(CORE_SAMPLE));
    let sample: Vec<_> = all.filter(|point| census.bounds.contains(&Cuboid::at(**point))).collect();
    let (mut core, tenth) = (census.bounds, sample.len() / 10);
    for k in (0..D).filter(|_| tenth > 2) {
        let mut values: Vec<f64> = sample.iter().map(|point| point[k]).collect();
        values.sort_unstable_by(f64::total_cmp);
        (core.min[k], core.max[k]) = (values[tenth], values[values.len() - 1 - tenth]);
    }
    (census.count > 0).then_some(core)
}

/// About the coarsest of the `pixels` that is fine enough, or else the finest.
fn coarsest(pixels: [f64; 2], is_fine: impl Fn(f64) -> bool) -> f64 {
    bracket(pixels, is_fine)[0]
}

/// Narrows a range of pixels to a hundredth around the one from which on `holds` is false.
fn bracket([mut fine, mut coarse]: [f64; 2], holds: impl Fn(f64) -> bool) -> [f64; 2] {
    while coarse > 1.01 * fine {
        let middle = (fine * coarse).sqrt();
        *(if holds(middle) { &mut fine } else { &mut coarse }) = middle;
    }
    [fine, coarse]
}
