//! Basins against the true cost, on scenes that are regular enough to have them.

use std::array::from_fn;

use fastrand::Rng;
use shiftmatch_geometry::index::Spot;

use super::box_around;
use crate::problem::Problem;
use crate::screen::basins::Survey;
use crate::screen::grid::{Grid, Span, indices};
use crate::screen::owners::Owners;
use crate::screen::{Job, Request};
use crate::shift_box::square;
use crate::testing::{Nearest, World};

fn basins_are_bounded<const D: usize>() {
    let (mut rng, mut found) = (Rng::with_seed(60 + D as u64), 0);
    for case in 0..400 {
        let world = World::<D>::lattice(&mut rng, case);
        let (input, objective) = (world.input(), Nearest(world.sums));
        let problem = Problem::new(&input, &objective);
        let start = world.near_a_pair(&mut rng);
        let (shifts, threshold) = (problem.domain(), world.cost(start) * (0.5 + 2.0 * rng.f64()));
        let job = Job { problem: &problem, shifts: &shifts, request: &Request::FIRST, threshold };
        let mut owners = Owners::new(problem.scene);
        if rng.bool() {
            owners.map(&problem.scene.bounds(), 0.5 + rng.f64(), 1 << 20);
        }
        let Some(basin) = Survey::new(job, &owners).basin(&Spot::new(start)) else { continue };
        found += 1;
        for _ in 0..60 {
            let way: [f64; D] = from_fn(|_| rng.f64() - 0.5);
            // The rims of the core and of the ball are where the argument is tightest.
            let lengths =
                [basin.core * rng.f64(), basin.core, basin.radius * rng.f64(), basin.radius];
            let length = lengths[rng.usize(..4)];
            let at = basin.apex.moved(&way.map(|x| x * length / square(&way).sqrt()));
            let least = if length < basin.core { basin.bound.min(threshold) } else { threshold };
            let cost = world.cost(at.rounded());
            assert!(least <= cost + 1e-12, "{basin:?} exceeds {cost} at {at:?} in {world:?}");
        }
    }
    assert!(found > 50, "{found}");
}

#[test]
fn no_cost_in_a_basin_is_below_its_bound() {
    basins_are_bounded::<1>();
    basins_are_bounded::<2>();
    basins_are_bounded::<3>();
}

fn balls_hold_their_cells<const D: usize>() {
    let mut rng = Rng::with_seed(70 + D as u64);
    for _ in 0..200 {
        let grid = Grid::<D>::new(&box_around(&mut rng, [7.0; D], 1.0), 0.1 + 0.2 * rng.f64());
        let (centre, radius) = (Spot::new(from_fn(|_| 5.5 + 3.0 * rng.f64())), 1.5 * rng.f64());
        let listed: Vec<_> = (grid.rows_within(&centre, radius))
            .flat_map(|([x, y, z], len)| (x..x + len).map(move |x| [x, y, z]))
            .collect();
        for cell in indices([0; 3], grid.cells) {
            let part = grid.part(cell, Span::of(cell).to).seen_from(&centre);
            let farthest = square::<D>(&from_fn(|k| part.max[k].max(-part.min[k]))).sqrt();
            // The last cell along an axis is cut short by the box, and is judged as if it were whole.
            let is_whole = (0..D).all(|k| cell[k] + 1 < grid.cells[k]);
            if listed.contains(&cell) {
                assert!(farthest <= radius, "{cell:?} of {grid:?}");
            } else {
                assert!(!is_whole || farthest > 0.999 * radius, "{cell:?} of {grid:?}");
            }
        }
    }
}

#[test]
fn a_ball_clears_just_the_cells_that_lie_in_it() {
    balls_hold_their_cells::<1>();
    balls_hold_their_cells::<2>();
    balls_hold_their_cells::<3>();
}
