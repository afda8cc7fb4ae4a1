//! Matchings, single regions and profiles.

use fastrand::Rng;
use shiftmatch_geometry::exact::Exact;
use shiftmatch_partial::{Downhill, EdgeShape, LazyDiagram, Matching, Translation};

use crate::inputs::{Case, Kind, for_each_case, padded};
use crate::oracle::{Place, Plane, assert_one_to_one, is_optimal, least};

/// The directions ahead, to the left and to the right.
fn compass(direction: Translation) -> [Place; 3] {
    let [x, y] = padded(&direction);
    [[x, y], [-y, x], [y, -x]].map(Place::towards)
}

#[test]
fn matchings_are_optimal_at_and_beyond_a_translation() {
    for_each_case(10, 20, |case, rng| {
        let lazy = case.lazy();
        let extremes = [1e61, -1e-300].map(|size| case.vector([size, 0.5 * size]));
        let delicate = [(); 6].map(|()| case.delicate_translation(rng));
        for translation in delicate.into_iter().chain(extremes) {
            let direction = case.delicate_direction(rng);
            let (place, [ahead, left, _]) = (Place::at(&translation), compass(direction));
            let fit = lazy.matching_beyond(translation, direction).unwrap();
            let plane = Plane::of(case, fit.pairs());
            assert_one_to_one(case, fit.pairs());
            assert!(is_optimal(case, &plane, &[&place, &ahead, &left]));
            assert_eq!(fit.cost(), plane.cost(case, &place));
            assert_eq!(lazy.matching_at(translation).unwrap().cost(), fit.cost());
        }
    });
}

#[test]
fn a_region_on_its_own_is_that_of_the_diagram() {
    for_each_case(11, 10, |case, rng| {
        let (lazy, diagram) = (case.lazy(), case.diagram());
        let plane = |matching: &Matching| Plane::of(case, matching.pairs());
        for translation in [(); 5].map(|()| case.delicate_translation(rng)) {
            let local = lazy.region_at(translation).unwrap();
            let own = plane(local.matching());
            assert!(is_optimal(case, &own, &[&Place::at(&translation)]));
            let region = diagram.regions().find(|region| plane(&region.matching()) == own).unwrap();
            assert_eq!(local.is_bounded(), region.is_bounded());
            assert_eq!(local.is_local_minimum(), region.is_local_minimum());
            assert_eq!(local.borders().len(), region.edges().len());
            for (border, (edge, other)) in
                local.borders().iter().zip(region.edges().zip(region.neighbours()))
            {
                assert_eq!(plane(border.across()), plane(&other.matching()));
                let expected = match edge.shape() {
                    shape if edge.regions()[0] == region => shape,
                    EdgeShape::Segment { from, to } => EdgeShape::Segment { from: to, to: from },
                    EdgeShape::Line { through, direction } => EdgeShape::Line {
                        through,
                        direction: [-direction[0], -direction[1]].into(),
                    },
                    shape => shape,
                };
                assert_eq!(border.shape(), expected);
            }
        }
    });
}

#[test]
fn a_region_in_a_large_scene_has_its_neighbours_just_outside() {
    let mut rng = Rng::with_seed(12);
    let scene = Case::random(&mut rng, Kind::Generic, 1, 100_000).scene;
    let pattern: Vec<_> = (0..10).map(|_| [0.03 * rng.f64(), 0.03 * rng.f64()]).collect();
    let lazy = LazyDiagram::new(&pattern, &scene).unwrap();
    let region = lazy.region_at([2.0, 1.0]).unwrap();
    assert!(region.is_bounded() && region.borders().len() >= 3);
    for border in region.borders() {
        let EdgeShape::Segment { from, to } = border.shape() else { panic!("{border:?}") };
        let outward = [to[1] - from[1], from[0] - to[0]];
        for (step, expected) in [(-1e-6, region.matching()), (1e-6, border.across())] {
            let beside = [0, 1].map(|axis| 0.5 * (from[axis] + to[axis]) + step * outward[axis]);
            assert_eq!(lazy.matching_at(beside).unwrap().pairs(), expected.pairs());
        }
    }
    assert!(!lazy.region_at([1e9, 3e8]).unwrap().is_bounded());
}

/// Checks a profile, and returns its side and whether it runs along an edge.
fn check_profile(
    case: &Case,
    lazy: &LazyDiagram,
    point: Translation,
    direction: Translation,
) -> (Downhill, bool) {
    let profile = lazy.profile(point, direction).unwrap();
    let (pieces, start, [ahead, left, right]) =
        (profile.pieces(), Place::at(&point), compass(direction));
    // The place `point + direction·above/below`.
    let along = |above: &Exact, below: &Exact| {
        Place([0, 1, 2].map(|i| &start.0[i] * below + &ahead.0[i] * above))
    };
    let planes: Vec<_> =
        pieces.iter().map(|piece| Plane::of(case, piece.matching().pairs())).collect();

    let mut ends = vec![(Exact::from(-1.0), Exact::ZERO)];
    for two in planes.windows(2) {
        let gain = two[0].minus(&two[1]);
        assert!(gain.at(&ahead).sign().is_gt());
        ends.push((-gain.at(&start), gain.at(&ahead)));
    }
    ends.push((Exact::from(1.0), Exact::ZERO));
    for ((piece, plane), two) in pieces.iter().zip(&planes).zip(ends.windows(2)) {
        let [(a, b), (c, d)] = two else { unreachable!() };
        assert_eq!((piece.start(), piece.end()), (a.quotient(b), c.quotient(d)));
        assert!(pieces.len() == 1 || a * d < c * b, "a piece has a positive length");
        assert!(
            is_optimal(case, plane, &[&along(a, b)]) && is_optimal(case, plane, &[&along(c, d)])
        );
        let inner = if pieces.len() == 1 { start.clone() } else { along(&(a + c), &(b + d)) };
        let other = piece.right().map(|matching| Plane::of(case, matching.pairs()));
        assert!(other.as_ref() != Some(plane));
        assert!(is_optimal(case, plane, &[&inner, &left]));
        assert!(is_optimal(case, other.as_ref().unwrap_or(plane), &[&inner, &right]));
    }

    // The slope of the whole cost at a place, towards a direction, times a positive number.
    let twice_m = Exact::from(2.0 * case.pattern.len() as f64);
    let bowl = |place: &Place, to: &Place| Plane(to.0.clone()).at(place) * &twice_m;
    let foot =
        |plane: &Plane| along(&-(plane.at(&ahead) + bowl(&start, &ahead)), &bowl(&ahead, &ahead));
    let minimum = profile.minimum();
    let (plane, cost) = (Plane::of(case, minimum.pairs()), minimum.cost());
    let lowest = foot(&plane);
    assert_eq!(
        (padded(&minimum.translation()), cost),
        (lowest.rounded(), plane.cost(case, &lowest))
    );
    assert!(
        planes.contains(&plane)
            && planes.iter().all(|other| other.cost(case, &foot(other)) >= cost)
    );
    let falls = [left, right].map(|side| {
        (least(case, &[&lowest, &side]).remove(1) * &lowest.0[2] + bowl(&lowest, &side))
            .sign()
            .is_lt()
    });
    let sides = [[Downhill::Neither, Downhill::Right], [Downhill::Left, Downhill::Both]];
    assert_eq!(profile.downhill(), sides[usize::from(falls[0])][usize::from(falls[1])]);
    (profile.downhill(), pieces.iter().any(|piece| piece.right().is_some()))
}

#[test]
fn profiles_are_right_along_edges_and_through_vertices() {
    let mut seen = std::collections::HashSet::new();
    for_each_case(13, 12, |case, rng| {
        let lazy = case.lazy();
        for _ in 0..5 {
            let (point, direction) = (case.delicate_translation(rng), case.delicate_direction(rng));
            seen.insert(check_profile(case, &lazy, point, direction));
        }
    });
    for side in [Downhill::Left, Downhill::Right, Downhill::Neither] {
        assert!(seen.contains(&(side, false)) && seen.contains(&(side, true)), "{seen:?}");
    }
    assert!(seen.contains(&(Downhill::Both, true)));
}

#[test]
fn the_minimum_on_a_line_can_lie_on_an_edge() {
    let lazy = LazyDiagram::new(&[[0.0, 0.0]], &[[-1.0, 0.0], [1.0, 0.0]]).unwrap();
    let profile = lazy.profile([0.0, 7.0], [0.0, 1.0]).unwrap();
    let [piece] = profile.pieces() else { panic!("{profile:?}") };
    assert_eq!(piece.matching().apex(), [-1.0, 0.0]);
    assert_eq!(piece.right().unwrap().apex(), [1.0, 0.0]);
    assert_eq!((profile.minimum().cost(), profile.downhill()), (1.0, Downhill::Both));
}
