//! Whole diagrams.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;
use shiftmatch_geometry::voronoi::Voronoi;
use shiftmatch_partial::{Counter, Diagram, Location, Options, PointSet, Region};

use crate::checker::check;
use crate::inputs::{Case, Kind, for_each_case, padded};
use crate::oracle::{Place, Plane, least};

#[test]
fn small_diagrams_pass_the_checker() {
    for_each_case(1, 25, |case, _| check(case, &case.diagram()));
}

/// Here most scene points are no Voronoi neighbour of a matched one.
#[test]
fn larger_diagrams_pass_the_checker() {
    let mut rng = Rng::with_seed(2);
    for (kind, pattern, scene) in
        [(Kind::Generic, 3, 60), (Kind::Generic, 7, 13), (Kind::Grid, 6, 30), (Kind::Tenths, 4, 40)]
    {
        let case = Case::random(&mut rng, kind, pattern, scene);
        check(&case, &case.diagram());
    }
}

#[test]
fn one_pattern_point_gives_the_voronoi_diagram() {
    for_each_case(3, 15, |case, _| {
        let origin = vec![vec![0.0; case.scene.dimension()]];
        let diagram = Diagram::build(&origin, &case.scene).unwrap();
        let voronoi = Voronoi::new(&case.scene).unwrap();
        assert_eq!(diagram.regions().len(), voronoi.cells().len());
        for (region, cell) in diagram.regions().zip(voronoi.cells()) {
            assert_eq!(region.matching().pairs()[0].scene, cell.point());
            let mut neighbours: Vec<_> = region.neighbours().map(Region::index).collect();
            neighbours.sort_unstable();
            assert!(cell.neighbours().eq(neighbours));
        }
        let mut positions: Vec<_> =
            voronoi.vertices().iter().map(|vertex| vertex.position()).collect();
        positions.sort_by(|a, b| a.partial_cmp(b).unwrap());
        assert!(diagram.vertices().map(|vertex| padded(&vertex.position())).eq(positions));
    });
}

#[test]
fn a_translation_is_located_in_all_its_optimal_regions() {
    let mut kinds = [0; 3];
    for_each_case(4, 10, |case, rng| {
        let diagram = case.diagram();
        let planes: Vec<_> =
            diagram.regions().map(|region| Plane::of_region(case, region)).collect();
        let vertices = diagram.vertices().map(|vertex| vertex.position()).take(10);
        let translations = vertices.chain((0..10).map(|_| case.delicate_translation(rng)));
        for translation in translations.filter(|t| t.iter().all(|x| x.abs() < 1e61)) {
            let (kind, mut found): (usize, Vec<_>) = match diagram.locate(translation).unwrap() {
                Location::Region(region) => (0, vec![region]),
                Location::Edge(edge) => (1, edge.regions().into()),
                Location::Vertex(vertex) => (2, vertex.regions().collect()),
            };
            kinds[kind] += 1;
            found.sort_by_key(|region| region.index());
            let place = Place::at(&translation);
            let best = least(case, &[&place]).remove(0);
            assert!(
                diagram
                    .regions()
                    .filter(|region| planes[region.index()].at(&place) == best)
                    .eq(found)
            );
        }
    });
    assert!(kinds.iter().all(|&count| count > 50), "{kinds:?}");
}

#[test]
fn clipped_regions_tile_the_box() {
    let mut rng = Rng::with_seed(5);
    for kind in [Kind::Generic, Kind::Grid, Kind::Diagonal, Kind::Line] {
        let case = Case::random(&mut rng, kind, 3, 9);
        let (min, max) = (case.vector([-1.0, -9.0]), case.vector([7.0, 1.0]));
        let measure = |region: Region| match &region.clipped(min, max).unwrap()[..] {
            [from, to] => 10.0 * (to[0] - from[0]),
            corners => {
                let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                sides.map(|(p, q)| 0.5 * (p[0] * q[1] - p[1] * q[0])).sum()
            }
        };
        let diagram = case.diagram();
        assert!(diagram.regions().all(|region| measure(region) >= 0.0));
        assert!((diagram.regions().map(measure).sum::<f64>() - 80.0).abs() < 1e-12);
        assert!(diagram.global_minimum().clipped(max, min).unwrap().is_empty());
    }
}

/// All that does not mention the index of a point.
fn outline(diagram: &Diagram) -> String {
    let regions = diagram.regions().map(|r| (r.apex(), r.cost(), r.edges().collect::<Vec<_>>()));
    let edges = diagram.edges().map(|edge| (edge.regions(), edge.vertices(), edge.shape()));
    format!("{:?}", (regions.collect::<Vec<_>>(), edges.collect::<Vec<_>>()))
}

#[test]
fn the_order_of_the_points_does_not_matter() {
    for_each_case(6, 5, |case, rng| {
        let [pattern, scene] = [&case.pattern, &case.scene].map(|set| {
            let mut points: Vec<_> = set.iter().collect();
            rng.shuffle(&mut points);
            PointSet::new(&points).unwrap()
        });
        assert_eq!(outline(&case.diagram()), outline(&Case { pattern, scene }.diagram()));
    });
}

#[test]
fn the_thread_count_does_not_matter() {
    let case = Case::random(&mut Rng::with_seed(7), Kind::Tenths, 8, 40);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let diagram = pool.install(|| case.diagram());
        let matchings: Vec<_> = diagram.regions().map(Region::matching).collect();
        (outline(&diagram), matchings, diagram.stats().count(Counter::ExactSigns))
    });
    assert!(one == three);
}

#[test]
fn generic_input_needs_few_exact_signs_and_reports_progress() {
    let case = Case::random(&mut Rng::with_seed(8), Kind::Generic, 6, 80);
    let steps = Arc::new(AtomicU64::new(0));
    let seen = Arc::clone(&steps);
    let options = Options::new().progress(move |progress| {
        assert!(seen.swap(progress.steps(), Ordering::Relaxed) < progress.steps());
    });
    let diagram = Diagram::build_with(&case.pattern, &case.scene, &options).unwrap();
    assert_eq!(steps.load(Ordering::Relaxed), diagram.regions().len() as u64);
    assert_eq!(diagram.stats().count(Counter::Regions), diagram.regions().len() as u64);
    // Only the corners at infinity of parallel rays are close calls.
    assert!(diagram.stats().count(Counter::ExactSigns) < diagram.regions().len() as u64 / 4);
}

#[test]
fn equal_sizes_and_equal_points_give_one_region() {
    let case = Case::random(&mut Rng::with_seed(9), Kind::Generic, 150, 150);
    assert_eq!(case.diagram().regions().len(), 1);
    let diagram = Diagram::build(&[[0.0, 0.0], [2.0, 0.0]], &vec![[5.0, 5.0]; 10_000]).unwrap();
    assert_eq!((diagram.regions().len(), diagram.global_minimum().cost()), (1, 2.0));
}
