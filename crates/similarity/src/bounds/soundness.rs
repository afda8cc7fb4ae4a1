//! No bound may drop a place that is known to be below the threshold, or a known minimum.

use fastrand::Rng;

use super::{Shortlists, all_reach, rules_out_minima, settle_conflicts, survey};
use crate::Partners;
use crate::problem::Problem;
use crate::testing::{Planted, cost_at, holds, pick, region_around};

const TRIALS: u64 = 500;

/// How often the region around a place is halved, handing down its shortlists.
const HALVINGS: usize = 24;

fn planted<const D: usize>(rng: &mut Rng) -> (Planted, Partners) {
    let (noise, cap) =
        (pick(rng, &[0.01, 0.2, 0.6]), pick(rng, &[None, Some(0.05), Some(0.4), Some(1.5)]));
    let most = pick(rng, &[6, 20, 70]);
    (Planted::new::<D>(rng, most, noise, cap), pick(rng, &[Partners::OneToOne, Partners::Nearest]))
}

/// Follows one place down, and returns whether the last bound came close to its cost.
fn bounds_hold<const D: usize>(seed: u64) -> bool {
    let rng = &mut Rng::with_seed(seed);
    let (Planted { input, truth }, partners) = planted::<D>(rng);
    let problem = &Problem::<D>::new(&input, partners);
    let mut place = problem.place_of(&truth);
    place.at = place.at.moved(&[pick(rng, &[0.0, 0.1, 3.0]); D]);
    if rng.bool() {
        place = problem.descend_fully(&place).pose.place;
    }
    let cost = cost_at(problem, &place);
    let threshold = cost * (1.0 + 1e-10) + 1e-24;
    let size = pick(rng, &[3.0, 0.3, 0.01]);
    let mut region = region_around(rng, problem, &place, size);
    let (mut lists, mut bound) = (Shortlists::unknown(problem.terms()), 0.0);
    for _ in 0..HALVINGS {
        let room = region.room();
        let mut found =
            survey(problem, &room, &lists, threshold).unwrap_or_else(|| panic!("{seed}: survey"));
        assert!(
            !all_reach(problem, &room, &found.lists, threshold, &mut |_| false),
            "{seed}: matchings"
        );
        if partners == Partners::OneToOne {
            assert!(
                settle_conflicts(problem, &room, &mut found, threshold).is_some(),
                "{seed}: corners"
            );
        }
        let halves = region.halves(found.radius).into_iter().flatten();
        region = halves.into_iter().find(|half| holds(half, &place, 0.0)).unwrap_or(region);
        (bound, lists) = (found.bound, found.lists);
    }
    bound >= 0.9 * cost
}

#[test]
fn no_bound_is_above_a_cost_in_its_region() {
    let close = (0..TRIALS).filter(|&seed| {
        if seed % 4 == 0 { bounds_hold::<1>(seed) } else { bounds_hold::<2>(seed) }
    });
    assert!(close.count() as u64 > TRIALS / 2);
}

/// Whether a region around a minimum is ruled out, and whether one beside it is.
fn rulings<const D: usize>(seed: u64) -> [bool; 2] {
    let rng = &mut Rng::with_seed(seed);
    let (Planted { input, truth }, partners) = planted::<D>(rng);
    let problem = &Problem::<D>::new(&input, partners);
    let minimum = problem.descend_fully(&problem.place_of(&truth)).pose.place;
    let size = pick(rng, &[0.3, 0.03, 0.001]);
    let is_on_edge = [0.1, 10.0].contains(&minimum.scale);
    [0.0, 10.0 * size].map(|offset| {
        let place = crate::place::Place { at: minimum.at.moved(&[offset; D]), ..minimum };
        let room = region_around(rng, problem, &place, size).room();
        let found = survey(problem, &room, &Shortlists::unknown(problem.terms()), f64::INFINITY);
        let mut found = found.unwrap();
        let matching = match partners {
            Partners::Nearest => found.nearest,
            Partners::OneToOne => {
                settle_conflicts(problem, &room, &mut found, f64::INFINITY).flatten().unwrap()
            }
        };
        !is_on_edge && rules_out_minima(problem, &room, &found.lists, &matching)
    })
}

#[test]
fn only_a_region_without_a_minimum_is_ruled_out() {
    let mut beside = 0;
    for seed in 0..TRIALS {
        let [at_minimum, is_beside] =
            if seed % 4 == 0 { rulings::<1>(seed) } else { rulings::<2>(seed) };
        assert!(!at_minimum, "{seed}");
        beside += u64::from(is_beside);
    }
    assert!(beside > TRIALS / 4, "{beside}");
}
