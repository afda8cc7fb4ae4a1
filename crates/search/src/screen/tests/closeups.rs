//! Every cell of a close-up against the true cost.

use fastrand::Rng;

use super::{Tight, box_around, world};
use crate::problem::Problem;
use crate::screen::closeup::View;
use crate::screen::grid::{Cell, indices};
use crate::screen::{Job, Request};
use crate::testing::{Distinct, Nearest, World};

/// How often the cells are halved.
const LEVELS: usize = 3;

/// Checks the lowest cells of each level and a few others. `sharp` sees each bound and least cost.
fn check<const D: usize>(
    (world, rng): (&World<D>, &mut Rng),
    problem: &Problem<D>,
    count: usize,
    mut sharp: impl FnMut(f64, f64),
) {
    let (centre, most) = (world.near_a_pair(rng), 0.5f64.powi(rng.i32(1..6)));
    let mut shifts = box_around(rng, centre, most);
    if D > 1 && rng.u8(0..8) == 0 {
        (shifts.max.high[0], shifts.max.low[0]) = (shifts.min.high[0], shifts.min.low[0]);
    }
    let threshold = world.minimum(rng, &shifts) * [0.9, 1.0, 1.1, 3.0][rng.usize(..4)];
    let request = Request { pixel: most * (0.1 + rng.f64()), ..Request::FIRST };
    let job = Job { problem, shifts: &shifts, request: &request, threshold };
    let views = [pulp::Arch::new(), pulp::Arch::Scalar].map(|arch| View::new(arch, job));
    let [Some(mut view), Some(mut portable)] = views else { return };
    let mut cells: Vec<_> = indices([0; 3], view.counts).map(Cell::unbounded).collect();
    for _ in 0..LEVELS {
        let mut same = cells.clone();
        assert_eq!(view.bound(&mut cells), portable.bound(&mut same));
        assert!(cells.iter().zip(same).all(|(a, b)| a.bound == b.bound));
        cells.sort_by(|a, b| a.bound.total_cmp(&b.bound));
        let others = cells.iter().skip(count).step_by(cells.len() / count + 1);
        cells = cells.iter().take(count).chain(others).copied().collect();
        for cell in &cells {
            let least = world.minimum(rng, &view.around(&[*cell]).shifts);
            assert!(cell.bound.min(threshold) <= least, "{cell:?} exceeds {least} in {world:?}");
            sharp(cell.bound, least);
        }
        portable.refine(&cells);
        cells = view.refine(&cells);
    }
}

fn close_ups_are_bounded<const D: usize>() {
    let (mut rng, mut tight) = (Rng::with_seed(40 + D as u64), Tight::default());
    for case in 0..300 {
        let (world, count) = world::<D>(&mut rng, case);
        let (input, objective) = (world.input(), Nearest(world.sums));
        let kind = format!("capped: {}", input.cap.is_some());
        let problem = Problem::new(&input, &objective);
        check((&world, &mut rng), &problem, count.min(4), |bound, least| {
            tight.count(&kind, bound, least);
        });
    }
    tight.assert_many(2);
}

#[test]
fn no_bound_of_a_close_up_exceeds_the_true_minimum() {
    close_ups_are_bounded::<1>();
    close_ups_are_bounded::<2>();
    close_ups_are_bounded::<3>();
}

fn regrets_are_bounded<const D: usize>() {
    let (mut rng, mut tight) = (Rng::with_seed(50 + D as u64), Tight::default());
    for case in 0..150 {
        let world = World::<D>::contested(&mut rng, case);
        let input = world.input();
        let kind = format!("capped: {}", input.cap.is_some());
        check((&world, &mut rng), &Problem::new(&input, &Distinct), 2, |bound, least| {
            tight.count(&kind, bound, least);
        });
    }
    tight.assert_many(2);
}

#[test]
fn terms_that_compete_for_a_point_pay_no_more_than_they_must() {
    regrets_are_bounded::<1>();
    regrets_are_bounded::<2>();
    regrets_are_bounded::<3>();
}

#[test]
fn two_terms_on_one_point_pay_for_the_second_unless_it_has_a_copy() {
    for (scene, cost) in [(vec![0.0, 0.5], 0.25), (vec![0.0, 0.0, 0.5], 0.0)] {
        let input = crate::Input::new(&[0.0, 0.0], &scene, &crate::Options::new()).unwrap();
        let problem = Problem::<1>::new(&input, &Distinct);
        let shifts = box_around(&mut Rng::with_seed(0), [0.0], 1e-3);
        let request = Request { pixel: 1.0, ..Request::FIRST };
        let job = Job { problem: &problem, shifts: &shifts, request: &request, threshold: 1.0 };
        let mut cells = [Cell::unbounded([0; 3])];
        View::new(pulp::Arch::new(), job).unwrap().bound(&mut cells);
        assert!((cost - 0.01..=cost).contains(&cells[0].bound), "{cells:?}");
    }
}
