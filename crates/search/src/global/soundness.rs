//! No bound may exceed the true minimum of its box, and no box that matters may be lost.
//!
//! The true minimum comes from enumerating matchings, each of which is a paraboloid.

use fastrand::Rng;
use shiftmatch_geometry::index::Spot;

use super::expand::Task;
use super::node::{Node, Stage};
use super::optimum::Lowest;
use super::overhang::Overhang;
use crate::problem::{Objective, Pairing, Problem, Sums, Terms};
use crate::screen::Request;
use crate::shift_box::ShiftBox;
use crate::testing::{Nearest, World};

/// Follows every box that holds `target`, whose cost is below the threshold, until it is tiny.
fn follow<const D: usize>(
    problem: &Problem<D>,
    world: &World<D>,
    target: [f64; D],
    threshold: f64,
) -> usize {
    let cost = world.cost(target);
    let holds =
        |shifts: &ShiftBox<D>| shifts.seen_from(&Spot::new(target)).clamp([0.0; D]) == [0.0; D];
    let Some(shifts) = Some(problem.differences()).filter(holds) else { return 0 };
    let shifts = Overhang::new(problem, threshold)
        .trim(&shifts)
        .filter(holds)
        .expect("trimming lost the target");
    let mut node = Node { shifts, bound: 0.0, share: 1.0, stage: Stage::Screen(Request::FIRST) };
    for depth in 0.. {
        if node.shifts.longest_side() < 1e-4 {
            return depth;
        }
        let goal = Lowest { problem, threshold, best: None };
        let mut task = Task::new(problem, threshold, &goal);
        task.expand(node);
        task.open.retain(|part| holds(&part.shifts));
        assert!(
            task.open.iter().all(|part| part.bound <= cost),
            "a bound exceeds {cost} in {world:?}"
        );
        node = task.open.pop().unwrap_or_else(|| panic!("lost {target:?} in {world:?}"));
    }
    unreachable!()
}

fn no_low_translation_is_lost<const D: usize>() {
    let (mut rng, mut boxes) = (Rng::with_seed(D as u64), 0);
    for case in 0..90 {
        let world = World::<D>::random(&mut rng, case, 20, 250);
        let (input, objective) = (world.input(), Nearest(world.sums));
        let problem = Problem::new(&input, &objective);
        for _ in 0..4 {
            let start = Spot::new(world.near_a_pair(&mut rng));
            let target = problem.descend(problem.land(&start, f64::INFINITY), 20).at.rounded();
            let threshold = world.cost(target) * (1.0 + [1e-9, 0.3][case % 2]) + 1e-12;
            boxes += follow(&problem, &world, target, threshold);
        }
    }
    assert!(boxes > 1500, "{boxes}");
}

fn no_bound_exceeds_the_true_minimum<const D: usize>() {
    let (mut rng, mut boxes) = (Rng::with_seed(10 + D as u64), 0);
    for case in 0..120 {
        let world = World::<D>::random(&mut rng, case, 3, 4);
        let (input, objective) = (world.input(), Nearest(world.sums));
        let problem = Problem::new(&input, &objective);
        let threshold = 1.5 * world.cost(world.near_a_pair(&mut rng));
        let stage = if case % 2 == 0 { Stage::Probe } else { Stage::Screen(Request::FIRST) };
        let mut open = vec![Node { shifts: problem.differences(), bound: 0.0, share: 1.0, stage }];
        for _ in 0..25 {
            if open.is_empty() {
                break;
            }
            let goal = Lowest { problem: &problem, threshold, best: None };
            let mut task = Task::new(&problem, threshold, &goal);
            task.expand(open.swap_remove(rng.usize(..open.len())));
            for part in task.open.into_iter().take(8) {
                let least = world.minimum(&mut rng, &part.shifts);
                assert!(part.bound <= least, "{} exceeds {least} in {world:?}", part.bound);
                boxes += 1;
                open.push(part);
            }
        }
    }
    assert!(boxes > 1000, "{boxes}");
}

/// Stands for an objective that builds on the nearest points, and checks that it is given them.
struct Wary;

impl<const D: usize> Objective<D> for Wary {
    fn sums(&self) -> Sums {
        Sums::Forward
    }

    fn takes_nearest(&self) -> bool {
        false
    }

    fn pair(&self, problem: &Problem<D>, at: &Spot<D>, terms: &Terms<D>, _ceiling: f64) -> Pairing {
        let mut unlisted = terms.clone();
        unlisted.forget_shortlists();
        let pairings = [terms, &unlisted].map(|terms| problem.nearest_pairing(at, terms));
        let [given, best] =
            pairings.each_ref().map(|pairing| problem.measure(at, terms, pairing).value());
        assert!(given <= best * (1.0 + 1e-9), "shortlists were used outside their box");
        pairings[0].clone()
    }
}

#[test]
fn an_objective_gets_the_true_nearest_points_outside_a_box_too() {
    let mut rng = Rng::with_seed(20);
    for case in 0..40 {
        let mut input = World::<2>::random(&mut rng, case, 8, 40).input();
        input.top = 6;
        let solution = super::solve(&Problem::<2>::new(&input, &Wary), &input);
        assert_eq!(solution.status(), crate::Status::Optimal);
    }
}

#[test]
fn every_bound_holds_on_the_line() {
    no_bound_exceeds_the_true_minimum::<1>();
    no_low_translation_is_lost::<1>();
}

#[test]
fn every_bound_holds_in_the_plane() {
    no_bound_exceeds_the_true_minimum::<2>();
    no_low_translation_is_lost::<2>();
}

#[test]
fn every_bound_holds_in_space() {
    no_bound_exceeds_the_true_minimum::<3>();
    no_low_translation_is_lost::<3>();
}
