//! Every cell of both screens against the true cost, whether or not the search would keep it.

use fastrand::Rng;
use shiftmatch_geometry::index::Spot;

use super::plan::{Kind, Plan};
use super::{Request, fill, raster};
use crate::problem::Problem;
use crate::shift_box::ShiftBox;
use crate::testing::{Nearest, World};

fn cells_are_bounded<const D: usize>() {
    let (mut rng, mut tight) = (Rng::with_seed(D as u64), [0; 2]);
    for case in 0..400 {
        // Small enough for the exact minimum, or large enough for several groups and chunks.
        let small = case % 4 != 0;
        let world = if small {
            World::<D>::random(&mut rng, case, 2, 9)
        } else {
            World::random(&mut rng, case, 70, 120)
        };
        let (input, objective) = (world.input(), Nearest(world.sums));
        let problem = Problem::new(&input, &objective);
        let (centre, pixel) = (world.near_a_pair(&mut rng), 0.4 * 0.5f64.powi(rng.i32(0..6)));
        let mut reach = || [0; D].map(|_| pixel * rng.f64() * [40.0, 5.0, 2.5][D - 1]);
        let shifts = ShiftBox {
            min: Spot::new(centre).moved(&reach().map(|x| -x)),
            max: Spot::new(centre).moved(&reach()),
        };
        let request = Request { pixel, scouting: false, ..Request::FIRST };
        let Some(plan) = Plan::new(&problem, &shifts, request, world.cost(centre)) else {
            continue;
        };
        if plan.grid.cell_count() > 3000.0 {
            continue;
        }
        let field = fill(&problem, &plan).unwrap();
        if let Kind::Raster { reach } = plan.kind {
            assert_eq!(
                raster::fill(pulp::Arch::Scalar, &problem, &plan, reach).unwrap().scores,
                field.scores
            );
        }
        for block in field.low_blocks(f64::INFINITY) {
            let mut cells = field.low_cells(&block, f64::INFINITY);
            cells.sort_by(|a, b| a.bound.total_cmp(&b.bound));
            for cell in cells.iter().take(if small { 40 } else { 2 }) {
                let least =
                    world.minimum(&mut rng, &plan.grid.part(cell.index, cell.index.map(|i| i + 1)));
                assert!(
                    field.bound(block.lowest) <= cell.bound && cell.bound <= least,
                    "{cell:?} exceeds {least} in {world:?}"
                );
                tight[usize::from(plan.kind == Kind::Vote)] +=
                    usize::from(cell.bound > 0.9 * least);
            }
        }
    }
    // A screen that bounded everything by zero would pass the rest.
    assert!(tight.iter().all(|&count| count > 100), "{tight:?}");
}

#[test]
fn no_cell_bound_exceeds_the_true_minimum() {
    cells_are_bounded::<1>();
    cells_are_bounded::<2>();
    cells_are_bounded::<3>();
}
