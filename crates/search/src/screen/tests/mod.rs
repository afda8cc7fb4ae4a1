//! Every cell of every screen against the true cost, whether or not the search would keep it.
//!
//! Counters are narrow in tests, so piles and lattices fill them.

mod basins;
mod closeups;

use std::collections::BTreeMap;

use fastrand::Rng;
use shiftmatch_geometry::index::Spot;

use super::fold::{Extent, Fold};
use super::grid::{Cell, Grid, Span};
use super::plan::{Method, Plan, Screen};
use super::{Job, Request, screen};
use crate::problem::{Problem, Sums};
use crate::shift_box::ShiftBox;
use crate::testing::{Nearest, World};
use crate::{Input, Options};

/// How many cells of each kind of screen had a bound close to the true minimum. A screen that
/// bounded everything by zero would pass all other checks.
#[derive(Debug, Default)]
struct Tight(BTreeMap<String, usize>);

impl Tight {
    /// Checks the lowest of `cells`, and a few others.
    fn check<const D: usize>(
        &mut self,
        kind: &str,
        (world, rng): (&World<D>, &mut Rng),
        grid: &Grid<D>,
        mut cells: Vec<Cell>,
        count: usize,
    ) {
        cells.sort_by(|a, b| a.bound.total_cmp(&b.bound));
        let others = cells.iter().skip(count).step_by(cells.len() / count + 1);
        for cell in cells.iter().take(count).chain(others) {
            let least = world.minimum(rng, &grid.part(cell.index, Span::of(cell.index).to));
            assert!(cell.bound <= least, "{kind}: {cell:?} exceeds {least} in {world:?}");
            self.count(kind, cell.bound, least);
        }
    }

    fn count(&mut self, kind: &str, bound: f64, least: f64) {
        *self.0.entry(kind.into()).or_default() += usize::from(bound > 0.8 * least);
    }

    fn assert_many(&self, kinds: usize) {
        assert!(self.0.len() == kinds && self.0.values().all(|&count| count > 20), "{self:?}");
    }
}

/// Small enough for the exact minimum, or large enough for several groups and chunks; and how many
/// cells to check.
fn world<const D: usize>(rng: &mut Rng, case: usize) -> (World<D>, usize) {
    match case % 4 {
        0 => (World::random(rng, case, 70, 120), 2),
        _ => (World::random(rng, case, 2, 9), 20),
    }
}

fn box_around<const D: usize>(rng: &mut Rng, centre: [f64; D], most: f64) -> ShiftBox<D> {
    let mut reach = || [0; D].map(|_| most * rng.f64());
    let centre = Spot::new(centre);
    ShiftBox { min: centre.moved(&reach().map(|x| -x)), max: centre.moved(&reach()) }
}

fn tiles_are_bounded<const D: usize>() {
    let (mut rng, mut tight) = (Rng::with_seed(D as u64), Tight::default());
    for case in 0..600 {
        let (world, count) = world::<D>(&mut rng, case);
        let (input, objective) = (world.input(), Nearest(world.sums));
        let problem = Problem::new(&input, &objective);
        let (centre, pixel) = (world.near_a_pair(&mut rng), 0.4 * 0.5f64.powi(rng.i32(0..6)));
        let shifts = box_around(&mut rng, centre, pixel * [40.0, 5.0, 2.5][D - 1]);
        let request = Request { pixel, scouting: case % 7 == 0, ..Request::FIRST };
        let threshold = world.cost(centre);
        let job = Job { problem: &problem, shifts: &shifts, request: &request, threshold };
        let Some(mut plan) =
            Plan::new(job).filter(|plan| plan.screen().grid().cell_count() < 9000.0)
        else {
            continue;
        };
        if let Method::Raster(raster) = &mut plan.method {
            raster.is_interpolated = case % 3 == 0;
        }
        let field = plan.fill(&problem).unwrap();
        let (kind, portable) = match plan.method {
            Method::Raster(raster) => (
                format!("raster {:?}", (raster.past_the_cap.is_some(), raster.is_interpolated)),
                raster.fill(pulp::Arch::Scalar, &problem),
            ),
            Method::Vote(vote) => {
                (format!("{:?}", vote.ballot), vote.fill(pulp::Arch::Scalar, &problem))
            }
        };
        assert_eq!(portable.unwrap().scores, field.scores);
        for block in field.low_blocks(f64::INFINITY) {
            let cells = field.low_cells(&block, f64::INFINITY);
            assert!(cells.iter().all(|cell| field.bound(block.lowest) <= cell.bound));
            tight.check(&kind, (&world, &mut rng), &field.grid, cells, count);
        }
    }
    tight.assert_many(7);
}

#[test]
fn no_bound_of_a_tile_exceeds_the_true_minimum() {
    tiles_are_bounded::<1>();
    tiles_are_bounded::<2>();
    tiles_are_bounded::<3>();
}

fn folds_are_bounded<const D: usize>() {
    let (mut rng, mut tight) = (Rng::with_seed(10 + D as u64), Tight::default());
    let mut gapless = 0;
    for case in 0..400 {
        let (mut world, count) = world::<D>(&mut rng, case);
        if case % 12 == 0 {
            world.add_a_distant_field([1000.0, 50.0, 15.0][D - 1]);
        }
        let (input, objective) = (world.input(), Nearest(world.sums));
        let problem = Problem::new(&input, &objective);
        let centre = world.near_a_pair(&mut rng);
        let shifts = if rng.bool() { problem.domain() } else { box_around(&mut rng, centre, 1.5) };
        let pixel = [0.4, 0.2, 0.1, 0.03][rng.usize(..4)];
        let reach = problem.limit.sqrt().min(8.0 * pixel * rng.f64() + 0.01);
        let fold = Extent::new(&problem, &shifts)
            .map(|extent| extent.gapless().unwrap_or(extent))
            .map(|extent| Fold::new(extent, pixel, reach, rng.bool(), false));
        let Some(fold) = fold.filter(|fold| !fold.is_too_large()) else { continue };
        gapless += usize::from(fold.extent.is_gapless && fold.is_wrapped);
        let folded = fold.run(&problem).unwrap();
        let mut cells = Vec::new();
        for patch in folded.patches(&fold.grid().shifts, f64::INFINITY).0 {
            cells.extend(folded.low_cells(&folded.sharpened(&problem, &patch), f64::INFINITY));
        }
        assert_eq!(cells.len() as f64, fold.grid().cell_count());
        // The cell of a pair is where an error of one pixel would show.
        let own = fold.grid().span(&ShiftBox::at(Spot::new(centre))).from;
        let own = cells.iter().filter(|cell| cell.index == own).copied().collect();
        let kind = format!("round: {}, wrapped: {}", fold.brush.is_round(), fold.is_wrapped);
        tight.check(&kind, (&world, &mut rng), fold.grid(), own, 1);
        tight.check(&kind, (&world, &mut rng), fold.grid(), cells, count);
    }
    tight.assert_many(4);
    assert!(gapless > 0);
}

#[test]
fn no_bound_of_a_fold_exceeds_the_true_minimum() {
    folds_are_bounded::<1>();
    folds_are_bounded::<2>();
    folds_are_bounded::<3>();
}

/// Screens `shifts` until only probing is left, and returns the parts that hold `target` and the
/// most cells of one screen.
fn parts_with<const D: usize>(
    problem: &Problem<D>,
    shifts: ShiftBox<D>,
    target: [f64; D],
    threshold: f64,
) -> (Vec<super::Part<D>>, u64) {
    let (mut open, mut left, mut most) = (vec![(shifts, Request::FIRST)], Vec::new(), 0);
    while let Some((shifts, request)) = open.pop() {
        let screening = screen(problem, &shifts, request, threshold, 1);
        most = most.max(screening.cells);
        for part in screening.parts {
            if part.shifts.seen_from(&Spot::new(target)).clamp([0.0; D]) == [0.0; D] {
                match part.next {
                    Some(request) => open.push((part.shifts, request)),
                    None => left.push(part),
                }
            }
        }
    }
    (left, most)
}

#[test]
fn a_full_counter_beside_the_box_hides_nothing() {
    // All pulses vote for a bin that the box only just reaches, and a decoy for one inside it.
    let pulses: Vec<f64> = (0..150).map(f64::from).collect();
    let decoy = pulses[120..].iter().flat_map(|x| [x + 0.4, x + 0.401]);
    let scene: Vec<f64> = pulses.iter().map(|x| x - 0.085).chain(decoy).collect();
    let input = Input::new(&pulses, &scene, &Options::new().cap(0.1)).unwrap();
    let problem = Problem::<1>::new(&input, &Nearest(Sums::Forward));
    let (shifts, cost) = (ShiftBox { min: Spot::new([0.0]), max: Spot::new([0.6]) }, 1.08375);
    for pixel in [0.2, 0.06, 0.04] {
        for scouting in [false, true] {
            let request = Request { pixel, scouting, ..Request::FIRST };
            let job = Job { problem: &problem, shifts: &shifts, request: &request, threshold: 1.2 };
            let field = Plan::new(job).unwrap().fill(&problem).unwrap();
            let cells = field.low_cells(&field.low_blocks(f64::INFINITY)[0], f64::INFINITY);
            assert!(cells[0].index == [0; 3] && cells[0].bound <= cost, "{:?}", cells[0]);
        }
    }
}

#[test]
fn a_flat_box_has_at_least_one_translation_for_each_entry_of_a_gapless_fold() {
    let mut rng = Rng::with_seed(31);
    let mut point = |i: usize| [0; 2].map(|_| 10.0 * rng.f64() + 500.0 * (i % 2) as f64);
    let scene: Vec<_> = (0..200).map(&mut point).collect();
    let input = Input::new(&scene, &scene, &Options::new().cap(0.05)).unwrap();
    let problem = Problem::<2>::new(&input, &Nearest(Sums::Forward));
    let flat = ShiftBox { min: Spot::new([-100.0, 0.0]), max: Spot::new([100.0, 0.0]) };
    assert!(Extent::new(&problem, &flat).unwrap().gapless().unwrap().aliases() >= 1.0);
}

#[test]
fn strays_in_both_sets_do_not_hide_the_fit_from_the_first_look() {
    for seed in 0..6 {
        let mut rng = Rng::with_seed(seed);
        let mut scene: Vec<_> = (0..600).map(|_| [0; 2].map(|_| 25.0 * rng.f64())).collect();
        let mut pattern: Vec<_> = scene[..400].iter().map(|&[x, y]| [x - 5.0, y + 2.0]).collect();
        scene.extend([[1e9, 1e9], [-1e9, -1e9]]);
        pattern.extend([[1e6, -1e6], [-1e6, 1e6]]);
        let input = Input::new(&pattern, &scene, &Options::new().cap(0.05)).unwrap();
        let problem = Problem::<2>::new(&input, &Nearest(Sums::Forward));
        let first = screen(&problem, &problem.domain(), Request::FIRST, problem.unpaired_cost(), 1);
        // The full counters of tests flatten the peak, but other translations are a frame away.
        assert!(first.hints[0].squared_distance(&[5.0, -2.0]) < 0.04, "{:?}", first.hints);
    }
}

#[test]
fn the_best_corner_of_a_round_fold_is_the_node_nearest_to_the_fit() {
    let mut rng = Rng::with_seed(32);
    for _ in 0..20 {
        let shift = [0; 2].map(|_| rng.f64());
        let scene: Vec<_> = (0..200).map(|_| [0; 2].map(|_| 14.0 * rng.f64())).collect();
        let pattern: Vec<_> = scene.iter().map(|&[x, y]| [x - shift[0], y - shift[1]]).collect();
        let input = Input::new(&pattern, &scene, &Options::new().cap(0.2)).unwrap();
        let problem = Problem::<2>::new(&input, &Nearest(Sums::Forward));
        let extent = Extent::new(&problem, &problem.domain()).unwrap();
        let folded = Fold::new(extent, 0.2, 0.2, false, false).run(&problem).unwrap();
        assert!(folded.fold.brush.is_round());
        let (mut patches, _) = folded.patches(&folded.grid().shifts, f64::INFINITY);
        folded.rank(&mut patches);
        let error = folded.best_corner(folded.best_cell(&patches[0])).offset_from(&shift);
        assert!(error.iter().all(|x| x.abs() < 0.12), "{error:?}");
    }
}

#[test]
fn strays_and_thin_windows_lose_nothing_and_need_no_large_array() {
    let mut rng = Rng::with_seed(30);
    for (far, cap) in [(300.0, 1.0), (3e4, 0.01), (1e12, 0.05), (1e40, 0.05)] {
        let mut point = |side: f64| [0; 3].map(|_| side * (rng.f64() - 0.5));
        let scene: Vec<_> = (0..330).map(|i| point(if i < 300 { 7.0 } else { far })).collect();
        let pattern: Vec<_> = scene[100..310].iter().map(|&[x, y, z]| [x - 5.0, y, z]).collect();
        let input = Input::new(&pattern, &scene, &Options::new().cap(cap)).unwrap();
        let problem = Problem::<3>::new(&input, &Nearest(Sums::Forward));
        let thin =
            ShiftBox { min: Spot::new([-far, -0.01, -0.01]), max: Spot::new([far, 0.01, 0.01]) };
        // Only the ten strays of the pattern can fail to pair at the true translation.
        let cost = 10.0 * cap * cap;
        for shifts in [thin, problem.domain()] {
            let (parts, cells) = parts_with(&problem, shifts, [5.0, 0.0, 0.0], 2.0 * cost);
            assert!(!parts.is_empty() && parts.iter().all(|part| part.bound <= cost), "{parts:?}");
            assert!(cells <= 1 << 21, "{cells}");
        }
    }
}
