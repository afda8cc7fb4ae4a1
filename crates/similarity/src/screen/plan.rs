//! Chooses the pixel, the radius and the terms of a screen. No choice affects its soundness.

use std::f64::consts::PI;

use super::chance::Chance;
use super::count::{COLUMNS, ROWS};
use super::raster::HALF_SIDE;
use crate::plane::{Complex, length};
use crate::problem::Problem;
use crate::region::Region;

// Times in seconds, measured on one core with AVX2.
/// One lookup for one tile.
const LOOKUP: f64 = 0.8e-9;
/// Starting and ending the count of a tile.
const TILE: f64 = 30e-9;
/// Rounding one term for a cell of turns.
const PLACING: f64 = 1e-9;
/// Drawing one row around a scene point, and one byte of a plane.
const STAMP: f64 = 8e-9;
const PLANE_BYTE: f64 = 0.4e-9;
/// Disposing of a cell that survives by chance: at all, and for each term.
const SURVIVOR: [f64; 2] = [2e-6, 12e-9];

/// A pixel's square, with its rounding, is as large as a disc of so many pixels' radius.
const SQUARE_RADIUS: f64 = 1.13 * HALF_SIDE;

/// The share of the arms that are shorter than the typical one.
const TYPICAL_SHARE: f64 = 0.55;

/// The longest arm in use counts as at most so many typical ones.
const LONGEST_ARM: f64 = 2.5;

/// The rings are about so many pixels apart, and at most so many.
const RING_PIXELS: f64 = 0.16;
const MOST_RINGS: f64 = 5.0;

/// The shares of the terms to try, shortest arms first.
const USED_SHARES: [f64; 12] = [1.0, 0.99, 0.95, 0.85, 0.7, 0.5, 0.3, 0.15, 0.06, 0.02, 3e-3, 3e-4];

/// Without a cap, or under a wide one, the radii to try, in rms distances at the threshold.
const RADII: [f64; 4] = [1.5, 2.0, 3.0, 5.0];

/// The pixels to try fall by this factor, so many times at most.
const PIXEL_STEP: f64 = 0.92;
const PIXEL_STEPS: usize = 160;

/// The radius is at most so many pixels, and is raised to so few where the cap allows.
const RADIUS_PIXELS: [f64; 2] = [0.125, 10.0];

/// A screen that keeps a larger share of the cells by chance is of no use.
const MOST_SURVIVING: f64 = 0.05;

/// Folding may fill this share of the hits that a cell needs to survive.
const FOLDED_SHARE: f64 = 0.2;

/// The least and the most nodes of a raster, and the most bytes of all its planes.
const NODES: [f64; 2] = [1024.0, 16_777_216.0];
const MOST_BYTES: f64 = 268_435_456.0;

/// A finer screen may spend this share of the time of the one before on its raster.
const FINER_SHARE: f64 = 0.25;

/// The radius of a finer screen is at most so many pixels.
const FINEST: f64 = 4.5;

/// For so few terms a survey is as quick as a finer screen, and can try their matchings.
const FEW_TERMS: usize = 24;

/// They get no screen if saving so many terms is enough, which chance does all over the range.
const LEAST_SAVING: f64 = 2.5;

/// About so many pieces of work have survivors if one has.
const SHARING_PIECES: f64 = 4.0;

/// A long screen is planned again on a sample of chance that takes this share of its time.
const SAMPLING_SHARE: f64 = 0.02;

/// The sizes of one screen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(super) pixel: f64,
    /// At most the cap.
    pub(super) radius: f64,
    pub(super) levels: usize,
    /// How many of the shortest arms are looked up.
    pub(super) used: usize,
    /// The most that the factor may vary in a cell, along the arc and across it.
    pub(super) half_turn: f64,
    pub(super) rings: usize,
    /// Each ring allows for so much more motion than the one before.
    pub(super) ring_step: f64,
    /// The nodes in a row of the raster, and in all of it.
    pub(super) width: usize,
    pub(super) nodes: usize,
    /// The mean motion that the terms are allowed.
    slack: f64,
    /// The share of the nodes that folding marks as near.
    folded: f64,
    setting: Setting,
    /// What a finer screen may spend on its raster.
    allowance: f64,
}

/// What all plans for one region have in common.
#[derive(Clone, Copy, Debug)]
struct Setting {
    half_turns: [f64; 2],
    periods: [f64; 2],
    threshold: f64,
}

impl Plan {
    fn new<const D: usize>(
        problem: &Problem<D>,
        setting: Setting,
        pixel: f64,
        radius: f64,
        levels: usize,
        used: usize,
    ) -> Self {
        let longest = problem.radius(used);
        let typical = problem
            .radius((TYPICAL_SHARE * used as f64).ceil() as usize)
            .max(longest / LONGEST_ARM);
        // For a given total slack, cells are fewest when each axis has an equal part of it.
        let axes = setting.half_turns.iter().filter(|&&half| half > 0.0).count().max(1);
        let half_turn = SQUARE_RADIUS * (axes as f64).sqrt() / D as f64 * pixel / typical;
        let [arc, growth] = setting.half_turns.map(|half| half.min(half_turn));
        let reach = length(Complex::new(arc, growth));
        let most_slack = 1.01 * reach * longest + 1e-3 * pixel;
        let rings = (most_slack / (RING_PIXELS * pixel)).ceil().min(MOST_RINGS);
        let slack = reach * typical + 0.5 * most_slack / rings;

        let pixels = setting.periods.map(|period| (period / pixel).ceil().max(1.0));
        let marked = problem.scene.points().len() as f64 * stamp::<D>((radius + slack) / pixel);
        let needed =
            (1.0 - setting.threshold / (used as f64 * radius * radius)).max(1.0 / used as f64);
        let most = (marked / (FOLDED_SHARE * needed))
            .min(0.5 * MOST_BYTES / (rings * (levels << D) as f64));
        let nodes = ((pixels[0] * pixels[1]).min(most).clamp(NODES[0], NODES[1]) as usize)
            .next_power_of_two();
        let room = nodes as f64 / (pixels[0] * pixels[1]);
        let width = if D == 1 {
            COLUMNS
        } else {
            ((pixels[0] * room.sqrt()).min(nodes as f64 / ROWS as f64)) as usize | 1
        };
        Self {
            pixel,
            radius,
            levels,
            used,
            half_turn,
            rings: rings as usize,
            ring_step: most_slack / rings,
            width,
            nodes,
            slack,
            folded: (marked / nodes as f64 * (1.0 - room)).clamp(0.0, 1.0),
            setting,
            allowance: 0.0,
        }
    }

    /// What one miss on one level costs at least.
    pub(super) fn miss_cost(&self) -> f64 {
        self.radius * self.radius / self.levels as f64 * (1.0 - 1e-12)
    }

    fn level_radius(&self, level: usize) -> f64 {
        self.radius * ((level + 1) as f64 / self.levels as f64).sqrt()
    }

    /// From how many pixels on a node's square is a miss.
    pub(super) fn plane_radius(&self, ring: usize, level: usize) -> f64 {
        (self.level_radius(level) + (ring + 1) as f64 * self.ring_step) / self.pixel
    }

    /// The time for one cell of turns with so many tiles.
    pub(super) fn seconds_for(&self, tiles: f64) -> f64 {
        tiles * (TILE + LOOKUP * (self.used * self.levels) as f64) + PLACING * self.used as f64
    }

    fn drawing_seconds<const D: usize>(&self, problem: &Problem<D>) -> f64 {
        let side = 2.5 + 2.0 * self.plane_radius(self.rings - 1, self.levels - 1);
        let stamps = STAMP * problem.scene.points().len() as f64 * (2.0 + side.powi(D as i32 - 1));
        (stamps + PLANE_BYTE * (self.nodes * self.rings * self.levels) as f64) * f64::from(1 << D)
    }

    /// Whether to draw the raster of a finer screen, for the survivors of one piece of work that would
    /// take so many `seconds` without.
    pub(super) fn is_worth_drawing<const D: usize>(
        &self,
        problem: &Problem<D>,
        seconds: f64,
    ) -> bool {
        self.drawing_seconds(problem) <= self.allowance + SHARING_PIECES * seconds
    }

    /// The plan at half the pixel and with more terms, if that still sharpens the bound.
    pub(super) fn finer<const D: usize>(&self, problem: &Problem<D>) -> Option<Self> {
        let pixel = 0.5 * self.pixel;
        let levels = self.levels.max(1 + (self.radius / pixel).min(2.0) as usize);
        let longest = LONGEST_ARM * problem.radius(problem.terms().div_ceil(2));
        let usable = problem.arms_by_length.partition_point(|&arm| length(arm) <= longest);
        let used = self.used.max(usable.min(2 * self.used));
        let finer = Self::new(problem, self.setting, pixel, self.radius, levels, used);
        (self.radius <= FINEST * pixel && problem.terms() > FEW_TERMS)
            .then_some(Self { allowance: 0.5 * self.allowance, ..finer })
    }

    /// The share of the cells that survive by chance: a Chernoff bound for terms that miss or do not,
    /// with its exponent fitted to the variance over the levels.
    fn surviving<const D: usize>(&self, chance: &Chance<D>) -> f64 {
        let (levels, mut mean, mut square) = (self.levels as f64, 0.0, 0.0);
        for level in 0..self.levels {
            let area = stamp::<D>((self.level_radius(level) + self.slack) / self.pixel);
            let distance = self.pixel * if D == 1 { 0.5 * area } else { (area / PI).sqrt() };
            let misses = (1.0 - chance.share_within(distance)) * (1.0 - self.folded);
            mean += misses / levels;
            square += misses * (2 * level + 1) as f64 / (levels * levels);
        }
        let lookups = self.used as f64 * levels;
        let allowed = ((self.setting.threshold / self.miss_cost()).ceil() - 1.0).max(0.0) / lookups;
        if allowed >= mean {
            return 1.0;
        }
        let part = |q: f64, p: f64| if q > 0.0 { q * libm::log(q / p) } else { 0.0 };
        let divergence = part(allowed, mean) + part(1.0 - allowed, 1.0 - mean);
        let exponent =
            self.used as f64 * divergence * (mean * (1.0 - mean) / (square - mean * mean)).max(1.0);
        libm::exp(-exponent) / (1.0 + (4.0 * PI * exponent).sqrt()).min(1.0 + allowed * lookups)
    }

    /// The time for all of `region`, and the part of it for counting alone.
    fn seconds<const D: usize>(
        &self,
        problem: &Problem<D>,
        region: &Region<D>,
        surviving: f64,
    ) -> (f64, f64) {
        let turns: f64 = self
            .setting
            .half_turns
            .iter()
            .map(|half| (half / self.half_turn).ceil().max(1.0))
            .product();
        let sides = region.shifts.sides();
        let shifts: f64 =
            (0..D).map(|k| 1.0 + sides[k].min(self.setting.periods[k]) / self.pixel).product();
        let counting = turns * self.seconds_for(1.0 + shifts / (COLUMNS * ROWS) as f64);
        let survivors = turns * shifts * surviving * (SURVIVOR[0] + SURVIVOR[1] * self.used as f64);
        (counting + survivors + self.drawing_seconds(problem), counting)
    }
}

#[cfg(test)]
impl Plan {
    /// A plan of these sizes for `region`, whose raster folds at about this period.
    pub(super) fn forced<const D: usize>(
        problem: &Problem<D>,
        region: &Region<D>,
        [pixel, radius, period]: [f64; 3],
        [levels, used]: [usize; 2],
    ) -> Self {
        let periods = [period, if D == 2 { period } else { 0.0 }];
        let setting = Setting { half_turns: region.half_turns(), periods, threshold: 0.0 };
        Self::new(problem, setting, pixel, radius, levels, used)
    }
}

/// The pixels whose squares come within `radius` pixels of a point.
fn stamp<const D: usize>(radius: f64) -> f64 {
    let side = 2.0 * HALF_SIDE;
    if D == 1 { side + 2.0 * radius } else { side * (side + 4.0 * radius) + PI * radius * radius }
}

/// The quickest plan for `region`, if there is one that drops most of it.
pub(super) fn choose<const D: usize>(
    problem: &Problem<D>,
    region: &Region<D>,
    threshold: f64,
) -> Option<Plan> {
    let least_saving = if problem.terms() > FEW_TERMS { 0.0 } else { LEAST_SAVING };
    if threshold >= (problem.terms() as f64 - least_saving).max(0.5) * problem.limit {
        return None;
    }
    let chance = Chance::sample(problem, region, 0.0);
    let (seconds, plan) = quickest(problem, region, threshold, &chance)?;
    if SAMPLING_SHARE * seconds < 4.0 * chance.seconds() {
        return Some(plan);
    }
    let chance = Chance::sample(problem, region, SAMPLING_SHARE * seconds);
    Some(quickest(problem, region, threshold, &chance).map_or(plan, |(_, plan)| plan))
}

fn quickest<const D: usize>(
    problem: &Problem<D>,
    region: &Region<D>,
    threshold: f64,
    chance: &Chance<D>,
) -> Option<(f64, Plan)> {
    let (terms, cap) = (problem.terms(), problem.input.cap.unwrap_or(f64::INFINITY));
    let rms = (threshold / terms as f64).sqrt();
    let periods = std::array::from_fn(|k| chance.periods.get(k).copied().unwrap_or(0.0));
    let setting = Setting { half_turns: region.half_turns(), periods, threshold };
    let mut counts = USED_SHARES.map(|share| (share * terms as f64) as usize).to_vec();
    counts.dedup();
    let mut best: Option<(f64, Plan)> = None;
    let pixels = std::iter::successors(Some(chance.quantile(0.9) / SQUARE_RADIUS), |pixel| {
        Some(pixel * PIXEL_STEP)
    });
    for pixel in pixels.take(PIXEL_STEPS).take_while(|&pixel| RADIUS_PIXELS[1] * pixel > rms) {
        let mut radii =
            RADII.map(|radii| (radii * rms).max(RADIUS_PIXELS[0] * pixel).min(cap)).to_vec();
        radii.dedup();
        let mut quickest_count = f64::INFINITY;
        for radius in radii.into_iter().filter(|&radius| radius <= RADIUS_PIXELS[1] * pixel) {
            // Even with no slack from the turns, fewer terms than this have too few misses.
            let fewest =
                threshold / (radius * radius * (1.0 - chance.share_within(HALF_SIDE * pixel)));
            for levels in [1, 2, 4, 8]
                .into_iter()
                .filter(|&levels| levels as f64 * pixel < pixel + 2.0 * radius)
            {
                for &used in counts.iter().take_while(|&&used| used as f64 > fewest) {
                    let plan = Plan::new(problem, setting, pixel, radius, levels, used);
                    let surviving = plan.surviving(chance);
                    let (seconds, counting) = plan.seconds(problem, region, surviving);
                    if surviving > MOST_SURVIVING {
                        // Fewer terms do better only by leaving out the longest arms.
                        if problem.radius(used) <= LONGEST_ARM * problem.radius(used.div_ceil(2)) {
                            break;
                        }
                        continue;
                    }
                    quickest_count = quickest_count.min(counting);
                    if best.is_none_or(|(least, _)| seconds < least) {
                        best = Some((seconds, Plan { allowance: FINER_SHARE * seconds, ..plan }));
                    }
                }
            }
        }
        if best.is_some_and(|(least, _)| quickest_count > least) {
            break;
        }
    }
    best
}
