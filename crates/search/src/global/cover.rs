//! What the screens of the search for the optimum leave to the search for a rival.
//!
//! Once the best cost is far from chance, screening up to a rival's cost takes little longer than
//! screening up to the best. The second search then starts from the boxes that were left.

use shiftmatch_geometry::index::Spot;

use super::node::{Node, Stage};
use crate::problem::Problem;

/// With more boxes than this, the screens are not what takes the time.
const MOST_BOXES: usize = 1 << 14;

/// A fit stands out if chance saves this many times less, or costs this many times more than a
/// rival may.
const CONTRAST: f64 = 6.0;

/// A fit of fewer pairs may stand out by luck.
const FEWEST_PAIRS: f64 = 40.0;

/// Boxes that are screened or yet to be, outside of which no cost is below `level`.
pub(super) struct Cover<const D: usize> {
    pub(super) level: f64,
    pub(super) nodes: Vec<Node<D>>,
}

impl<const D: usize> Cover<D> {
    pub(super) fn new() -> Self {
        Self { level: f64::INFINITY, nodes: Vec::new() }
    }

    /// Notes that the search takes up `node`, and that a screen would keep what is below `level`.
    pub(super) fn note(&mut self, node: &Node<D>, level: f64) {
        match node.stage {
            Stage::Screen(_) => self.level = self.level.min(level),
            Stage::Probe if self.nodes.len() < MOST_BOXES => {
                self.nodes.push(Node { stage: Stage::Probe, ..*node });
            }
            Stage::Probe => self.level = 0.0,
            Stage::Branch(_) => {}
        }
    }
}

/// The cost of a rival to the `cost` at `at`, if one will be sought and chance is far from it.
pub(super) fn level_to_share<const D: usize>(
    problem: &Problem<D>,
    at: &Spot<D>,
    cost: f64,
) -> Option<f64> {
    let (ceiling, unpaired) = (problem.rival_ceiling(cost)?, problem.unpaired_cost());
    let stands_out = |chance: f64| {
        let luck = FEWEST_PAIRS * problem.limit;
        CONTRAST * ceiling < chance || unpaired - cost > CONTRAST * (unpaired - chance) + luck
    };
    let mut chances = next_periods(problem, at).map(|start| problem.sampled_cost(&start));
    (problem.terms.len() as f64 >= FEWEST_PAIRS && chances.all(stands_out)).then_some(ceiling)
}

/// The translation `at`, moved by the steps from a scene point to its neighbours. In a regular
/// scene these are about as good as `at`, and in any other they are as good as chance.
pub(super) fn next_periods<const D: usize>(
    problem: &Problem<D>,
    at: &Spot<D>,
) -> impl Iterator<Item = Spot<D>> + use<D> {
    let (scene, mut near) = (problem.scene, Vec::new());
    scene.nearest_few(&at.plus(&problem.core.centre()), 2 * D + 1, f64::INFINITY, &mut near);
    let point = |rank: usize| Spot::new(scene.points()[near[rank].slot as usize]);
    let steps = (1..near.len()).map(|rank| at.moved(&point(rank).minus(&point(0))));
    steps.collect::<Vec<_>>().into_iter()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::{Groundwork, Rival, rival, solve};
    use crate::problem::{Problem, Sums};
    use crate::testing::Nearest;
    use crate::{Input, Options};

    /// A pattern of 100 points, in a scene with a good copy and one of the given `noise`.
    fn copies(rng: &mut Rng, noise: f64, options: &Options) -> Input {
        let mut scatter = |len: usize, side: f64| -> Vec<[f64; 2]> {
            (0..len).map(|_| [side * rng.f64(), side * rng.f64()]).collect()
        };
        let (pattern, mut scene) = (scatter(100, 10.0), scatter(800, 40.0));
        for (shift, noise) in [(3.0, 0.03), (25.0, noise)] {
            let errors = pattern.iter().zip(scatter(100, noise));
            scene.extend(errors.map(|(point, error)| [0, 1].map(|k| point[k] + shift + error[k])));
        }
        let mut input = Input::new(&pattern, &scene, options).unwrap();
        input.rival_follows = true;
        input
    }

    #[test]
    fn the_cover_holds_the_rival_that_a_fresh_search_finds() {
        let (mut rng, objective) = (Rng::with_seed(1), Nearest(Sums::Forward));
        let (mut shared, mut found) = (0, 0);
        for case in 0..24 {
            let options = if case % 2 == 0 { Options::new() } else { Options::new().cap(0.05) };
            // The edge of this window cuts through the second copy's basin.
            let options = if case % 3 == 0 { options.max_shift(25.015) } else { options };
            let input = copies(&mut rng, [0.037, 0.037, 0.06, 0.06, 0.2][case % 5], &options);
            let problem = Problem::<2>::new(&input, &objective);
            let best = solve(&problem, &input);
            let work: Groundwork<2> = input.handover.take().unwrap();
            shared += usize::from(Some(work.cover.level) >= problem.rival_ceiling(best.cost()));
            input.handover.leave(work);
            match [(); 2].map(|()| rival(&problem, &input, &best)) {
                [Rival::Found(first), Rival::Found(fresh)] => {
                    assert!((first.cost() - fresh.cost()).abs() <= 1e-9 * fresh.cost());
                    found += 1;
                }
                rivals => assert_eq!(rivals, [Rival::Absent, Rival::Absent]),
            }
        }
        assert!(shared >= 12 && (8..20).contains(&found), "{shared} shared, {found} found");
    }
}
