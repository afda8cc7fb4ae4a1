//! What sections 2 and 3 of the paper prove about every diagram.

use std::collections::HashSet;

use fastrand::Rng;
use shiftmatch_assignment::preference::Preferences;
use shiftmatch_geometry::convex::{HalfPlane, Polygon};
use shiftmatch_geometry::exact::{Exact, Number};
use shiftmatch_partial::constructions::{lower_bound_in_plane, lower_bound_on_line};
use shiftmatch_partial::{Diagram, Pair, PointSet, Region};

use crate::checker::check;
use crate::inputs::{Case, Kind, for_each_case, padded};
use crate::oracle::Plane;

#[test]
fn a_line_meets_few_regions() {
    for_each_case(30, 15, |case, rng| {
        let lazy = case.lazy();
        for _ in 0..5 {
            let profile =
                lazy.profile(case.delicate_translation(rng), case.delicate_direction(rng));
            assert!(profile.unwrap().pieces().len() <= case.exchanges() + 1);
        }
    });
}

#[test]
fn edges_degrees_and_unbounded_regions_are_few() {
    for_each_case(31, 25, |case, _| {
        let (diagram, bound) = (case.diagram(), case.exchanges());
        assert!(diagram.regions().all(|region| region.edges().len() <= bound));
        assert!(diagram.vertices().all(|vertex| vertex.edges().count() <= 2 * bound));
        // With m = n the paper's bound is 0, but the plane itself is a region.
        assert!(diagram.counts().unbounded_regions() <= (4 * bound).max(1));
    });
}

#[test]
fn a_convex_path_meets_few_regions() {
    let mut longest = 0;
    for_each_case(32, 10, |case, rng| {
        if case.scene.dimension() == 1 {
            return;
        }
        let centre = padded(&case.delicate_translation(rng));
        let others = (0..30).map(|_| padded(&case.delicate_translation(rng)));
        let far = others
            .map(|other| [0, 1].map(|axis| centre[axis] + 2.0 * (other[axis] - centre[axis])));
        let walls: Vec<_> = far.flat_map(|other| HalfPlane::nearer_to(centre, other)).collect();
        let path = Polygon::intersection(&walls).unwrap();
        let (lazy, mut met) = (case.lazy(), HashSet::new());
        for (from, to) in path.edges().iter().filter_map(|edge| edge.start().zip(edge.end())) {
            let Ok(profile) = lazy.profile(from, [to[0] - from[0], to[1] - from[1]]) else {
                continue;
            };
            let crossed =
                profile.pieces().iter().filter(|piece| piece.start() < 1.0 && piece.end() > 0.0);
            met.extend(crossed.map(|piece| Plane::of(case, piece.matching().pairs()).0));
        }
        let n = case.scene.len();
        assert!(met.len() <= (case.exchanges() + n * (n - 1)).max(1));
        longest = longest.max(met.len());
    });
    assert!(longest >= 10, "{longest}");
}

/// The scene points, as positions, that `region` has matched more often than `other`.
fn surplus(case: &Case, region: Region, other: Region) -> Vec<[f64; 2]> {
    let position = |pair: &Pair| padded(&case.scene[pair.scene]);
    let mut positions: Vec<_> = region.matching().pairs().iter().map(position).collect();
    for taken in other.matching().pairs().iter().map(position) {
        if let Some(index) = positions.iter().position(|&own| own == taken) {
            positions.swap_remove(index);
        }
    }
    positions
}

#[test]
fn edge_normals_are_differences_of_scene_points() {
    for_each_case(33, 10, |case, _| {
        for [left, right] in case.diagram().edges().map(|edge| edge.regions()) {
            let [a, b, _] = Plane::of_region(case, left).minus(&Plane::of_region(case, right)).0;
            let is_normal = |from: [f64; 2], to: [f64; 2]| {
                let [x, y] = [0, 1].map(|axis| Exact::difference(to[axis], from[axis]));
                &x * &b == &y * &a && (x * &a + y * &b).sign().is_gt()
            };
            let (going, coming) = (surplus(case, left, right), surplus(case, right, left));
            assert!(!going.is_empty());
            assert!(going.iter().all(|&from| coming.iter().any(|&to| is_normal(from, to))));
        }
    });
}

#[test]
fn optimal_matchings_are_efficient_and_use_near_points() {
    for_each_case(34, 15, |case, rng| {
        let lazy = case.lazy();
        for translation in [(); 5].map(|()| case.delicate_translation(rng)) {
            let fit = lazy.matching_beyond(translation, case.delicate_direction(rng)).unwrap();
            let lists = Preferences::at(&case.pattern, &case.scene, translation).unwrap();
            let partners: Vec<_> = fit.pairs().iter().map(|pair| pair.scene).collect();
            assert!(lists.is_efficient(&partners).unwrap());
            // In some order, the k-th point has fewer than k scene points nearer than its partner.
            let mut ranks: Vec<_> = fit
                .pairs()
                .iter()
                .map(|pair| lists.rank(pair.pattern, pair.scene).unwrap())
                .collect();
            ranks.sort_unstable();
            assert!(ranks.iter().enumerate().all(|(k, &rank)| rank <= k));
        }
    });
}

#[test]
fn few_scene_points_are_in_any_efficient_matching() {
    let mut rng = Rng::with_seed(36);
    for m in (1..=6).cycle().take(60) {
        let case = Case::random(&mut rng, Kind::Generic, m, 25);
        let lists = Preferences::at(&case.pattern, &case.scene, [8.0 * rng.f64(), 0.0]).unwrap();
        let reached: HashSet<_> =
            lists.efficient_images(1_000).unwrap().into_iter().flatten().collect();
        assert!(reached.len() as f64 <= m as f64 * ((m as f64).ln() + 1.0));
    }
}

#[test]
fn lists_that_start_in_blocks_have_one_image() {
    let (m, mut rng) = (5, Rng::with_seed(37));
    for single in 0..m {
        let list = |row: usize| {
            let block = [0..single, single..single + 1, single + 1..m]
                .into_iter()
                .find(|block| block.contains(&row))
                .unwrap();
            let mut rest: Vec<_> = (0..9).filter(|point| !block.contains(point)).collect();
            rng.shuffle(&mut rest);
            block.chain(rest).collect::<Vec<_>>()
        };
        let lists = Preferences::new(&(0..m).map(list).collect::<Vec<_>>()).unwrap();
        assert_eq!(lists.efficient_images(1_000).unwrap(), [[0, 1, 2, 3, 4]]);
    }
}

#[test]
fn a_matched_set_has_the_same_best_matching_everywhere() {
    for_each_case(35, 5, |case, rng| {
        for region in case.diagram().regions().take(5) {
            let matched: Vec<_> =
                region.matching().pairs().iter().map(|pair| &case.scene[pair.scene]).collect();
            let alone =
                Case { pattern: case.pattern.clone(), scene: PointSet::new(&matched).unwrap() };
            let fit = alone.lazy().matching_at(case.delicate_translation(rng)).unwrap();
            assert_eq!(Plane::of(&alone, fit.pairs()), Plane::of_region(case, region));
        }
    });
}

#[test]
fn the_constructions_have_the_promised_regions() {
    for (l, k) in (1..=4).flat_map(|l| (l + 1..=9).map(move |k| (l, k))) {
        let (line, plane) =
            (lower_bound_on_line(l, k).unwrap(), lower_bound_in_plane(l, k).unwrap());
        let promised = (l * (k - l)) as u64;
        assert_eq!([line.least_regions(), plane.least_regions()], [promised + 1, promised.pow(2)]);
        let diagram = Diagram::build(line.pattern(), line.scene()).unwrap();
        assert_eq!(diagram.regions().len() as u64, line.least_regions());
        let case = Case { pattern: plane.pattern().clone(), scene: plane.scene().clone() };
        let diagram = case.diagram();
        assert!(diagram.regions().len() as u64 >= plane.least_regions(), "{l} {k}");
        if l <= 2 && k <= 6 {
            check(&case, &diagram);
        }
    }
}
