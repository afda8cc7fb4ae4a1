use fastrand::Rng;
use shiftmatch_geometry::convex::{Error, HalfPlane, Polygon};
use shiftmatch_geometry::predicates::{Containment, Nearer, bisector_side};

fn intersect(lines: &[[i32; 3]]) -> Option<Polygon> {
    let half_plane = |&[a, b, c]: &[i32; 3]| HalfPlane::new(a.into(), b.into(), c.into()).unwrap();
    Polygon::intersection(&lines.iter().map(half_plane).collect::<Vec<_>>())
}

/// The stretch of the boundary of `lines[own]` that the others leave, as the positions of its ends
/// along the direction of the edge. Quotients of such small integers are equal only if they truly are.
fn stretch(lines: &[[i32; 3]], own: usize) -> Option<(f64, f64)> {
    let [a, b, c] = lines[own];
    let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);
    for (index, &[d, e, f]) in lines.iter().enumerate() {
        let (slope, facing) = (d * b - e * a, d * a + e * b);
        let value = f * (a * a + b * b) - c * facing;
        let crossing = f64::from(-value) / f64::from(slope);
        if slope > 0 {
            from = from.max(crossing);
        } else if slope < 0 {
            to = to.min(crossing);
        } else if value < 0 || (value == 0 && (facing < 0 || index < own)) {
            return None;
        }
    }
    (from < to).then_some((from, to))
}

#[test]
fn edges_agree_with_clipping_each_line_on_its_own() {
    let mut rng = Rng::with_seed(5);
    let mut kinds = [0; 3];
    for _ in 0..20_000 {
        let count = rng.usize(1..8);
        let lines: Vec<_> =
            std::iter::repeat_with(|| [rng.i32(-2..3), rng.i32(-2..3), rng.i32(-1..4)])
                .filter(|line| line[..2] != [0, 0])
                .take(count)
                .collect();
        let expected: Vec<_> = (0..count).filter(|&own| stretch(&lines, own).is_some()).collect();
        let Some(polygon) = intersect(&lines) else {
            assert!(expected.is_empty(), "{lines:?}");
            kinds[2] += 1;
            continue;
        };
        kinds[usize::from(polygon.is_bounded())] += 1;
        let edges = polygon.edges();
        for (index, edge) in edges.iter().enumerate() {
            let (from, to) = stretch(&lines, edge.source()).unwrap();
            let [a, b, _] = lines[edge.source()].map(f64::from);
            for (end, position) in [(edge.start(), from), (edge.end(), to)] {
                assert_eq!(end.is_some(), position.is_finite());
                assert!(end.is_none_or(|[x, y]| (x * b - y * a - position).abs() < 1e-12));
            }
            assert_eq!(edge.end(), edges[(index + 1) % edges.len()].start());
        }
        assert_eq!(edges.len(), expected.len(), "{lines:?}");
    }
    assert!(kinds.iter().all(|&count| count > 1_000), "{kinds:?}");
}

#[test]
fn the_plane_a_strip_and_a_line() {
    let plane = intersect(&[]).unwrap();
    assert!(plane.edges().is_empty() && !plane.is_bounded());
    assert_eq!(plane.locate([1e300, 0.0]), Ok(Containment::Inside));
    let strip = intersect(&[[1, -1, 1], [-1, 1, 0]]).unwrap();
    assert_eq!((strip.edges().len(), strip.vertices().count()), (2, 0));
    assert_eq!(strip.locate([1e300, 1e300]), Ok(Containment::Boundary));
    assert_eq!(strip.locate([2.0, 1.0]), Ok(Containment::Outside));
    assert!(intersect(&[[1, -1, 0], [-1, 1, 0]]).is_none());
}

#[test]
fn bisectors_are_not_rounded() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..5_000 {
        let [site, other, point] =
            [(); 3].map(|()| [(); 2].map(|()| f64::from(rng.u8(..5)) / 10.0));
        let expected = match bisector_side(site, other, point).unwrap() {
            _ if site == other => Err(Error::NoLine),
            Nearer::First => Ok(Containment::Inside),
            Nearer::Neither => Ok(Containment::Boundary),
            Nearer::Second => Ok(Containment::Outside),
        };
        assert_eq!(HalfPlane::nearer_to(site, other).and_then(|half| half.locate(point)), expected);
    }
}

#[test]
fn a_triangle_survives_any_scale() {
    for size in [1e-300, 1.0, 1e300] {
        let corners = [[size, 0.0], [0.0, size], [-size, -size]];
        let sides =
            [0, 1, 2].map(|i| HalfPlane::left_of(corners[i], corners[(i + 1) % 3]).unwrap());
        assert!(Polygon::intersection(&sides).unwrap().vertices().eq(corners));
    }
    assert_eq!(
        HalfPlane::new(1.0, 0.0, f64::INFINITY).err(),
        Some(Error::NotFinite(f64::INFINITY))
    );
    assert_eq!(HalfPlane::left_of([1.0, 1.0], [3.0, 1.0]).unwrap().direction(), [1.0, 0.0]);
}
