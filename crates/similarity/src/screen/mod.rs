//! Bounds all translations of a cell of angles and scales at once, 256 to an instruction.
//!
//! Why it is a bound: a term *misses* if no scene point is within the plan's radius of anywhere that
//! it can go in a cell of angles, scales and translations. It then costs at least the square of that
//! radius, under either rule. A [`Raster`] tells misses by the node that a term is rounded to, and
//! a cell with enough misses is dropped. With several levels, each radius adds an equal part.

mod chance;
mod count;
mod lookups;
mod plan;
mod raster;
#[cfg(test)]
mod tests;
mod trim;

use std::array::from_fn;
use std::sync::{Arc, OnceLock};

use shiftmatch_geometry::angle::unit_vector;
use shiftmatch_geometry::index::Cuboid;
use shiftmatch_search::{Counter, Interval};

use crate::plane::{Complex, complex, length};
use crate::problem::Problem;
use crate::region::{Region, slice};
use count::{COLUMNS, Counters, ROWS};
use lookups::Lookups;
use plan::Plan;
use raster::Raster;

/// Below this product of the sizes of the sets, a search takes less time than a plan.
const LEAST_PAIRS: usize = 200;

/// A piece of work takes about this long, in seconds, so that the threads can share it evenly.
const PIECE_SECONDS: f64 = 60e-6;

/// The most tiles in a piece, which bounds the memory of its survivors.
const MOST_TILES: f64 = 1024.0;

/// Translations are cut while they have over so many tiles, and span so many radii of the pattern.
const MANY_TILES: f64 = 64.0;
const WIDE: f64 = 4.0;

/// From so many lookups and tiles on, sorting the lookups saves more time than it takes.
const SORTED: [usize; 2] = [2048, 128];

/// A count of cells may exceed a whole number by this much, which the rounding of a cut can cause.
const COUNT_SLACK: f64 = 1e-6;

pub(crate) fn is_worth_planning<const D: usize>(problem: &Problem<D>) -> bool {
    problem.terms().saturating_mul(problem.scene.points().len()) >= LEAST_PAIRS
}

/// One pass of screening at one pixel size. Its raster and its successor are made when first needed.
#[derive(Debug)]
pub(crate) struct Screen {
    plan: Plan,
    raster: OnceLock<Raster>,
    finer: OnceLock<Option<Arc<Screen>>>,
}

/// What a screen made of a region.
pub(crate) enum Screened<const D: usize> {
    /// It is too large for one piece of work. These parts hold all that is below the threshold.
    Halved([Region<D>; 2]),
    /// Only these parts of it can be below the threshold.
    Survivors(Vec<Region<D>>),
    /// It is out of the raster's range, or the search is to stop.
    Untouched,
}

/// How many cells a region has on each axis.
#[derive(Clone, Copy)]
struct Cells {
    turns: [f64; 2],
    shifts: [f64; 2],
}

impl Cells {
    fn new<const D: usize>(plan: &Plan, region: &Region<D>) -> Self {
        let sides = region.shifts.sides();
        Self {
            turns: region
                .half_turns()
                .map(|half| (half / plan.half_turn - COUNT_SLACK).ceil().max(1.0)),
            shifts: from_fn(|k| {
                sides.get(k).map_or(1.0, |side| (side / plan.pixel).ceil().max(1.0))
            }),
        }
    }

    /// The tiles across and down. A line is folded into rows of one tile's width.
    fn tiles<const D: usize>(&self) -> [f64; 2] {
        let [x, y] = self.shifts;
        match D {
            1 => [1.0, (x / (COLUMNS * ROWS) as f64).ceil()],
            _ => [(x / COLUMNS as f64).ceil(), (y / ROWS as f64).ceil()],
        }
    }

    fn seconds<const D: usize>(&self, plan: &Plan) -> f64 {
        let [across, down] = self.tiles::<D>();
        self.turns[0] * self.turns[1] * plan.seconds_for(across * down)
    }
}

impl Screen {
    /// The quickest screen of `region` against `threshold`, if one would drop most of it.
    pub(crate) fn plan<const D: usize>(
        problem: &Problem<D>,
        region: &Region<D>,
        threshold: f64,
    ) -> Option<Arc<Self>> {
        plan::choose(problem, region, threshold).map(Self::new)
    }

    fn new(plan: Plan) -> Arc<Self> {
        Arc::new(Self { plan, raster: OnceLock::new(), finer: OnceLock::new() })
    }

    /// The screen for survivors of this one, if it is worth its raster. They would take so many
    /// `seconds` without.
    pub(crate) fn finer<const D: usize>(
        &self,
        problem: &Problem<D>,
        seconds: f64,
    ) -> Option<Arc<Self>> {
        let finer = self.finer.get_or_init(|| self.plan.finer(problem).map(Self::new)).as_ref()?;
        finer.plan.is_worth_drawing(problem, seconds).then(|| finer.clone())
    }

    /// About how long all of `region` would take.
    pub(crate) fn seconds<const D: usize>(&self, region: &Region<D>) -> f64 {
        Cells::new(&self.plan, region).seconds::<D>(&self.plan)
    }

    pub(crate) fn run<const D: usize>(
        &self,
        problem: &Problem<D>,
        region: &Region<D>,
        threshold: f64,
    ) -> Screened<D> {
        let plan = &self.plan;
        let trimmed = match Cells::new(plan, region).tiles::<D>() {
            [1.0, 1.0 | 2.0] => Some(*region),
            _ => trim::trim(problem, region, plan.used, plan.radius, threshold),
        };
        let Some(region) = trimmed else { return Screened::Survivors(Vec::new()) };
        let cells = Cells::new(plan, &region);
        let [across, down] = cells.tiles::<D>();
        let (tiles, turns) = (across * down, cells.turns[0] * cells.turns[1]);
        let is_piece = turns == 1.0 || cells.seconds::<D>(plan) <= PIECE_SECONDS;
        if is_piece && tiles * turns <= MOST_TILES {
            let survivors = self.survivors(problem, &region, &cells, threshold);
            return survivors.map_or(Screened::Untouched, Screened::Survivors);
        }
        // Translations are cut once turns move the points less: to bound a piece, or to let the
        // trim drop the space between a scene and its strays.
        let (side, radius) = (region.shifts.longest_side(), problem.radius(plan.used));
        let swing = 2.0 * length(complex(region.half_turns())) * radius;
        let is_wide =
            tiles > MOST_TILES || tiles > MANY_TILES && side > WIDE * region.scale.max() * radius;
        let halves = if turns == 1.0 || is_wide && side >= swing {
            region.cut_shifts()
        } else {
            let axis = usize::from(cells.turns[1] > cells.turns[0]);
            region.cut_turns(axis, (0.5 * cells.turns[axis]).floor() / cells.turns[axis])
        };
        halves.map_or(Screened::Untouched, Screened::Halved)
    }

    fn survivors<const D: usize>(
        &self,
        problem: &Problem<D>,
        region: &Region<D>,
        cells: &Cells,
        threshold: f64,
    ) -> Option<Vec<Region<D>>> {
        let plan = &self.plan;
        let raster = self.raster.get_or_init(|| Raster::draw(problem.scene, plan));
        let arms = &problem.arms_by_length[..plan.used];
        let radius = region.scale.max() * problem.radius(plan.used);
        let first_cell =
            raster.locate(&region.shifts, radius)? + Complex::new(0.5, 0.5 * f64::from(D == 2));
        let mut lookups = Lookups::new(raster, arms, cell_reach(region, cells))?;
        let enough = (threshold / plan.miss_cost()).ceil().max(1.0);
        if enough > lookups.len() as f64 {
            return None;
        }
        let mut counters = Counters::new(enough as usize);
        let [across, down] = cells.tiles::<D>().map(|count| count as usize);
        let corner = |tile: usize| [tile % across * COLUMNS, tile / across * ROWS];
        let tiles: Vec<_> =
            (0..across * down).map(|tile| raster.node(corner(tile).map(|k| k as u32))).collect();
        let mut survivors = Vec::new();
        let slices = |range: Interval, count: f64| {
            (0..count as usize).map(move |k| slice(range, k as f64, k as f64 + 1.0, count))
        };
        for rotation in slices(region.rotation, cells.turns[0]) {
            let unit = unit_vector(rotation.middle());
            for scale in slices(region.scale, cells.turns[1]) {
                let factor = unit * (scale.middle() / plan.pixel);
                // Negating x is a half turn after negating y.
                lookups.place(
                    if region.mirrored { -factor } else { factor },
                    region.mirrored,
                    first_cell,
                );
                if lookups.len() >= SORTED[0] && tiles.len() >= SORTED[1] {
                    lookups.sort();
                }
                let keep = |tile: usize, alive: &[u8; COLUMNS]| {
                    for block in blocks::<D>(corner(tile), alive, cells) {
                        let offsets = offsets(&block, cells, plan.pixel);
                        let shifts = region.shifts.part(&region.shifts.min, &offsets);
                        survivors.push(Region { rotation, scale, shifts, ..*region });
                    }
                };
                counters.count(&lookups, &tiles, problem.monitor, keep)?;
            }
        }
        let count: f64 = cells.turns.iter().chain(&cells.shifts).product();
        problem.count(Counter::ScreenedCells, count as u64);
        Some(survivors)
    }
}

/// How far the factor of any place in a cell is from that of its middle, at most: the chord is no
/// longer than the arc at the greatest scale. The ends of the cells are rounded.
fn cell_reach<const D: usize>(region: &Region<D>, cells: &Cells) -> f64 {
    let [arc, growth] = region.half_turns();
    let degrees = region.rotation.min().abs().max(region.rotation.max().abs());
    let rounding = 8.0 * f64::EPSILON * region.scale.max() * (1.0 + degrees.to_radians());
    length(Complex::new(arc / cells.turns[0], growth / cells.turns[1])) + rounding
}

/// Blocks of cells, from their first to their last, that cover the `alive` bits of the tile with this
/// `corner`: one for each run of columns, or on a line for each run of cells.
fn blocks<const D: usize>(
    corner: [usize; 2],
    alive: &[u8; COLUMNS],
    cells: &Cells,
) -> Vec<Cuboid<2>> {
    let mut blocks: Vec<Cuboid<2>> = Vec::new();
    let mut add = |x: usize, rows: [usize; 2]| {
        let block = Cuboid { min: [x as f64, rows[0] as f64], max: [x as f64, rows[1] as f64] };
        match blocks.last_mut() {
            _ if (0..2).any(|k| block.min[k] >= cells.shifts[k]) => {}
            Some(last) if last.max[0] + 1.0 == block.min[0] => *last = last.union(&block),
            _ => blocks.push(block),
        }
    };
    if D == 1 {
        let bits =
            (0..ROWS * COLUMNS).filter(|bit| alive[bit % COLUMNS] >> (bit / COLUMNS) & 1 == 1);
        bits.for_each(|bit| add(corner[1] * COLUMNS + bit, [0, 0]));
    } else {
        for (column, rows) in alive.iter().enumerate().filter(|(_, rows)| **rows != 0) {
            add(
                corner[0] + column,
                [rows.trailing_zeros(), rows.ilog2()].map(|row| corner[1] + row as usize),
            );
        }
    }
    blocks
}

/// A block of cells as offsets from the lower corner. The last cell reaches to the region's end.
fn offsets<const D: usize>(block: &Cuboid<2>, cells: &Cells, pixel: f64) -> Cuboid<D> {
    let end = |k: usize| match block.max[k] + 1.0 {
        end if end < cells.shifts[k] => end * pixel,
        _ => f64::INFINITY,
    };
    Cuboid { min: from_fn(|k| block.min[k] * pixel), max: from_fn(end) }
}
