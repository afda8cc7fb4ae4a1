//! The structural checker. A diagram that passes is the diagram of its input.
//!
//! The least of all planes is concave, so a matching that is optimal at the corners of a convex
//! polygon, those at infinity included, is optimal throughout. Polygons that have a neighbour
//! across every edge cover the plane.

use shiftmatch_geometry::exact::Exact;
use shiftmatch_partial::{Diagram, EdgeShape, Region};

use crate::inputs::{Case, padded};
use crate::oracle::{Place, Plane, assert_one_to_one, is_local_minimum, is_optimal};

pub(crate) fn check(case: &Case, diagram: &Diagram) {
    let planes: Vec<_> = diagram.regions().map(|region| Plane::of_region(case, region)).collect();
    let corners: Vec<_> = diagram
        .vertices()
        .map(|vertex| {
            let around: Vec<_> = vertex.regions().map(|region| &planes[region.index()]).collect();
            let corner = Place::meet(&around[1].minus(around[0]), &around[2].minus(around[0]));
            assert!(around.iter().all(|plane| plane.at(&corner) == around[0].at(&corner)));
            assert!(is_optimal(case, around[0], &[&corner]));
            assert_eq!(vertex.position(), corner.rounded());
            corner
        })
        .collect();
    check_adjacency(diagram);
    check_order(diagram, &planes);
    check_shapes(diagram, &planes);
    for region in diagram.regions() {
        check_matching(case, region, &planes[region.index()]);
        check_polygon(case, region, &planes, &corners);
    }
}

fn check_adjacency(diagram: &Diagram) {
    // Euler's formula, with one more vertex at infinity.
    let counts = diagram.counts();
    assert_eq!(counts.vertices() + counts.regions(), counts.edges() + 1);
    let sides: usize = diagram.regions().map(|region| region.edges().len()).sum();
    assert_eq!(sides, 2 * counts.edges());
    for region in diagram.regions() {
        for (edge, other) in region.edges().zip(region.neighbours()) {
            assert!(edge.regions() == [region, other] || edge.regions() == [other, region]);
            assert!(other.edges().zip(other.neighbours()).any(|back| back == (edge, region)));
        }
    }
    for vertex in diagram.vertices() {
        assert!(vertex.edges().count() >= 3);
        for (edge, region) in vertex.edges().zip(vertex.regions()) {
            let end = edge.vertices().iter().position(|&end| end == Some(vertex)).unwrap();
            assert_eq!(edge.regions()[end], region);
            assert!(region.vertices().any(|corner| corner == vertex));
        }
    }
}

fn check_order(diagram: &Diagram, planes: &[Plane]) {
    // A plane's slope is a negative multiple of its apex.
    assert!(planes.is_sorted_by(|a, b| a.0[..2] > b.0[..2]));
    assert!(diagram.vertices().map(|vertex| padded(&vertex.position())).is_sorted());
    let pairs = diagram.edges().map(|edge| edge.regions().map(Region::index));
    assert!(pairs.map(|[a, b]| (a.min(b), a.max(b))).is_sorted_by(|a, b| a < b));
    assert!(diagram.local_minima().map(Region::cost).is_sorted());
    let flagged = diagram.regions().filter(|region| region.is_local_minimum());
    assert_eq!(flagged.count(), diagram.local_minima().len());
    assert!(diagram.regions().all(|region| region.cost() >= diagram.global_minimum().cost()));
}

fn check_shapes(diagram: &Diagram, planes: &[Plane]) {
    for edge in diagram.edges() {
        let [left, right] = edge.regions().map(|region| &planes[region.index()]);
        let [a, b, c] = right.minus(left).0;
        let normal = [&a, &b].map(Exact::to_f64);
        let runs_along = |direction: &[f64]| {
            (direction[0] * normal[1] - direction[1] * normal[0]) / normal[0].hypot(normal[1])
                > 1.0 - 1e-15
        };
        match (edge.shape(), edge.vertices().map(|end| end.map(|vertex| vertex.position()))) {
            (EdgeShape::Point { at }, [None, None]) => assert_eq!(at, [-c.quotient(&a)]),
            (EdgeShape::Segment { from, to }, [Some(start), Some(end)]) => {
                assert_eq!([from, to], [start, end])
            }
            (EdgeShape::Ray { from, direction }, [Some(start), None]) => {
                assert!(from == start && runs_along(&direction))
            }
            (EdgeShape::Line { through, direction }, [None, None]) => {
                let terms = [normal[0] * through[0], normal[1] * through[1], c.to_f64()];
                let size: f64 = terms.iter().map(|term| term.abs()).sum();
                assert!(terms.iter().sum::<f64>().abs() <= 1e-15 * size && runs_along(&direction));
            }
            other => panic!("{other:?}"),
        }
    }
}

fn check_matching(case: &Case, region: Region, plane: &Plane) {
    let (matching, apex) = (region.matching(), plane.apex(case));
    assert_one_to_one(case, matching.pairs());
    assert_eq!((padded(&region.apex()), region.cost()), (apex.rounded(), plane.cost(case, &apex)));
    assert_eq!((matching.apex(), matching.cost()), (region.apex(), region.cost()));
    assert_eq!(region.is_local_minimum(), is_local_minimum(case, plane));
}

fn check_polygon(case: &Case, region: Region, planes: &[Plane], corners: &[Place]) {
    let own = &planes[region.index()];
    let walls: Vec<_> = region.neighbours().map(|other| planes[other.index()].minus(own)).collect();
    let mut unbounded = Vec::new();
    for (edge, wall) in region.edges().zip(&walls) {
        let mut ends = edge.vertices();
        ends.rotate_left(usize::from(edge.regions()[0] != region));
        // Convexity: all vertices but its own ends are strictly on the inner side of an edge.
        for vertex in region.vertices() {
            let height = wall.at(&corners[vertex.index()]).sign();
            assert!(if ends.contains(&Some(vertex)) { height.is_eq() } else { height.is_gt() });
        }
        let ahead = wall.ahead();
        let behind = Place(ahead.0.each_ref().map(|value| -value));
        match ends.map(|end| end.map(|vertex| &corners[vertex.index()])) {
            [Some(start), Some(end)] => {
                let progress = Plane(ahead.0);
                assert!(progress.at(start) * &end.0[2] < progress.at(end) * &start.0[2]);
            }
            [Some(_), None] => unbounded.push(ahead),
            [None, Some(_)] => unbounded.push(behind),
            [None, None] => {
                assert!(is_optimal(case, own, &[&Place::meet(wall, &Plane(ahead.0.clone()))]));
                unbounded.extend([ahead, behind]);
                unbounded.extend((walls.len() == 1).then(|| wall.uphill()));
            }
        }
    }
    if walls.is_empty() {
        unbounded.extend([[1.0, 0.0], [-1.0, 1.0], [-1.0, -1.0]].map(Place::towards));
    }
    assert!(unbounded.iter().all(|direction| is_optimal(case, own, &[direction])));
    let is_flat = case.scene.dimension() == 1;
    assert_eq!(region.is_bounded(), if is_flat { walls.len() == 2 } else { unbounded.is_empty() });
}
