//! A screen keeps every place below its threshold, whatever its plan, and its counts are exact.

use fastrand::Rng;

use super::count::{COLUMNS, Counters, ROWS};
use super::lookups::Lookups;
use super::plan::Plan;
use super::raster::Raster;
use super::{Screen, Screened};
use crate::Partners;
use crate::plane::Complex;
use crate::problem::Problem;
use crate::testing::{Planted, cost_at, holds, pick, region_around};

const TRIALS: u64 = 400;

/// Screens a region around a planted place, and returns whether the place next to it was dropped.
/// The threshold is so tight that one false miss would drop the planted one, as a rule.
fn keeps_the_planted_place<const D: usize>(seed: u64) -> bool {
    let rng = &mut Rng::with_seed(seed);
    let noise = pick(rng, &[0.0, 0.0, 0.001, 0.02]);
    let Planted { input, truth } = Planted::new::<D>(rng, 80, noise, None);
    let problem = &Problem::<D>::new(&input, Partners::Nearest);
    let place = problem.place_of(&truth);
    let threshold = cost_at(problem, &place) * (1.0 + 1e-6) + 1e-18;
    let pixel: f64 = pick(rng, &[0.3, 0.05, 0.004]);
    let radius = (pixel * pick(rng, &[0.01, 0.5, 4.0])).max(noise * pick(rng, &[1.0, 3.0]));
    let size = pixel * pick(rng, &[1.0, 8.0, 30.0]);
    let region = region_around(rng, problem, &place, size);
    let counts = [pick(rng, &[1, 2, 8]), rng.usize(problem.terms().div_ceil(2)..=problem.terms())];
    let period = pick(rng, &[1.0, 10.0, 100.0]);
    let screen = Screen::new(Plan::forced(problem, &region, [pixel, radius, period], counts));
    let mut open = vec![region];
    while let Some(region) = open.pop() {
        match screen.run(problem, &region, threshold) {
            Screened::Halved(halves) => {
                open.extend(halves.into_iter().filter(|half| holds(half, &place, 1e-9)))
            }
            Screened::Survivors(parts) if parts.iter().any(|part| holds(part, &place, 1e-9)) => {
                return parts != [region];
            }
            Screened::Survivors(_) => {}
            Screened::Untouched => return false,
        }
    }
    panic!("{seed}: the planted place was dropped");
}

#[test]
fn no_plan_drops_a_place_below_the_threshold() {
    let narrowed = |&seed: &u64| match seed % 4 {
        0 => keeps_the_planted_place::<1>(seed),
        _ => keeps_the_planted_place::<2>(seed),
    };
    assert!((0..TRIALS).filter(narrowed).count() as u64 > TRIALS / 2);
}

#[test]
fn counters_agree_with_counting_bit_by_bit() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let Planted { input, truth } = Planted::new::<2>(rng, 900, 0.1, None);
        let problem = &Problem::<2>::new(&input, Partners::Nearest);
        let region = region_around(rng, problem, &problem.place_of(&truth), 0.0);
        let counts = [pick(rng, &[1, 4]), problem.terms()];
        let raster =
            Raster::draw(problem.scene, &Plan::forced(problem, &region, [0.2, 0.3, 20.0], counts));
        let mut lookups = Lookups::new(&raster, &problem.arms_by_length, 0.0).unwrap();
        lookups.place(Complex::new(4.0, 3.0), false, Complex::default());
        let tiles: Vec<u32> = (0..20).map(|_| rng.u32(..)).collect();
        let misses = |tile: u32, column: usize, row: usize| {
            let start = |(plane, node): (&u32, &u32)| {
                *plane as usize + node.wrapping_add(tile) as usize % raster.plan.nodes
            };
            let starts = lookups.planes.iter().zip(&lookups.nodes).map(start);
            starts.filter(|start| raster.bytes[start + column] >> row & 1 == 1).count()
        };
        let enough = misses(tiles[0], 0, 0).max(1);
        let alive = |tile: u32| -> [u8; COLUMNS] {
            std::array::from_fn(|column| {
                (0..ROWS).map(|row| u8::from(misses(tile, column, row) < enough) << row).sum()
            })
        };
        let wanted: Vec<_> = tiles.iter().map(|&tile| alive(tile)).collect();
        if seed % 2 == 0 {
            lookups.sort();
        }
        let mut found = vec![[0; COLUMNS]; tiles.len()];
        Counters::new(enough)
            .count(&lookups, &tiles, problem.monitor, |tile, alive| found[tile] = *alive);
        assert_eq!(found, wanted, "{seed}");
    }
}
