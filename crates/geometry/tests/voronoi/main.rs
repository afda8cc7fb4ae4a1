//! Voronoi diagrams against brute force in integers.

use std::collections::BTreeSet;

use shiftmatch_geometry::Error;
use shiftmatch_geometry::voronoi::Voronoi;

type Site = [i64; 2];

/// The stretch of the bisector of `a` and `b` on which no site is nearer, with `a` on its left.
/// The small integers make equal quotients equal, and keep different ones apart.
fn stretch(sites: &[Site], a: Site, b: Site) -> Option<[f64; 2]> {
    let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);
    for c in sites.iter().filter(|&&c| c != a && c != b) {
        let room = (c[0] - a[0]) * (c[0] - b[0]) + (c[1] - a[1]) * (c[1] - b[1]);
        let rate = 2 * ((c[0] - a[0]) * (a[1] - b[1]) + (c[1] - a[1]) * (b[0] - a[0]));
        match rate.signum() {
            1 => to = to.min(room as f64 / rate as f64),
            -1 => from = from.max(room as f64 / rate as f64),
            _ if room < 0 => return None,
            _ => {}
        }
    }
    (from < to).then_some([from, to])
}

fn check(points: &[Site]) {
    let floats: Vec<_> = points.iter().map(|p| p.map(|x| x as f64)).collect();
    let diagram = Voronoi::new(&floats).unwrap();
    let sites: Vec<Site> = points.iter().copied().collect::<BTreeSet<_>>().into_iter().collect();
    assert_eq!(diagram.cells().len(), sites.len());
    for (point, site) in points.iter().enumerate() {
        let index = diagram.cell_of(point).unwrap();
        let cell = &diagram.cells()[index];
        assert_eq!((sites[index], cell.site()), (*site, floats[point]));
        assert_eq!(Some(cell.point()), points.iter().position(|p| p == site));
    }
    let mut edges = diagram.edges().iter();
    for (i, &a) in sites.iter().enumerate() {
        let around: Vec<_> = (0..sites.len())
            .filter(|&j| j != i)
            .filter_map(|j| Some((j, stretch(&sites, a, sites[j])?)))
            .collect();
        let cell = &diagram.cells()[i];
        assert!(cell.neighbours().eq(around.iter().map(|edge| edge.0)), "{points:?}");
        let finite = around.iter().flat_map(|edge| edge.1).all(f64::is_finite);
        assert_eq!(cell.is_bounded(), finite && sites.len() > 1);
        for &(j, ends) in around.iter().filter(|edge| edge.0 > i) {
            let (edge, b) = (edges.next().unwrap(), sites[j]);
            assert_eq!(edge.cells(), [i, j]);
            for (end, s) in edge.ends().into_iter().zip(ends) {
                assert_eq!(end.is_some(), s.is_finite());
                let Some(vertex) = end.map(|end| &diagram.vertices()[end]) else { continue };
                let [x, y] = vertex.position();
                assert!((x - (a[0] + b[0]) as f64 / 2.0 - s * (a[1] - b[1]) as f64).abs() < 1e-8);
                assert!((y - (a[1] + b[1]) as f64 / 2.0 - s * (b[0] - a[0]) as f64).abs() < 1e-8);
                let reach = |p: Site| (p[0] as f64 - x).hypot(p[1] as f64 - y);
                let nearest = (0..sites.len()).filter(|&k| reach(sites[k]) < reach(a) + 1e-9);
                assert!(vertex.cells().eq(nearest), "{points:?}");
            }
        }
    }
    assert_eq!(edges.next(), None);
    // Euler's formula, with one more vertex at infinity.
    assert_eq!(diagram.vertices().len() + sites.len(), diagram.edges().len() + 1);
    assert!(diagram.vertices().is_sorted_by(|a, b| a.cells().lt(b.cells())));
}

#[test]
fn random_and_degenerate_sites_match_brute_force() {
    let mut rng = fastrand::Rng::with_seed(1);
    let circle = [[5, 0], [4, 3], [3, 4], [0, 5], [-3, 4], [-4, 3], [-5, 0], [0, -5], [3, -4]];
    for round in 0..1000 {
        let points: Vec<Site> = (0..rng.usize(1..20))
            .map(|_| match (round % 5, rng.i64(0..12)) {
                (0, _) => [rng.i64(0..60), rng.i64(0..60)],
                (1, i) => [i % 4, rng.i64(0..4)],
                (2, i) => [3 * i, -2 * i],
                (3, i) => [i64::from(rng.u8(0..12) == 0), i],
                (_, i) => circle.get(i as usize).copied().unwrap_or([0, i - 10]),
            })
            .collect();
        check(&points);
    }
}

#[test]
fn a_long_row_with_strays_matches_brute_force() {
    check(&(0..90).map(|i| [i, 0]).chain([[40, 50], [45, -60], [-3, 1]]).collect::<Vec<_>>());
}

#[test]
fn long_rows_are_not_quadratic() {
    let mut row: Vec<_> = (0..100_000).map(|i| [f64::from(i), f64::from(2 * i)]).collect();
    let diagram = Voronoi::new(&row).unwrap();
    assert_eq!((diagram.edges().len(), diagram.vertices().len()), (99_999, 0));
    row.push([1e6, -1e6]);
    let diagram = Voronoi::new(&row).unwrap();
    assert_eq!((diagram.edges().len(), diagram.vertices().len()), (199_999, 99_999));
}

#[test]
fn one_ulp_splits_a_vertex_at_any_scale() {
    for (low, high) in [(1e12, 1e12 + 1.0), (1e-42, 3e-42), (-9e59, 9e59), (0.1, 0.3)] {
        let counts = |last: f64| {
            let diagram =
                Voronoi::new(&[[low, low], [low, high], [high, low], [high, last]]).unwrap();
            (diagram.vertices().len(), diagram.edges().len())
        };
        assert_eq!((counts(high), counts(high.next_up())), ((1, 4), (2, 5)));
    }
}

#[test]
fn numbers_lie_on_the_x_axis_and_space_is_refused() {
    assert_eq!(Voronoi::new(&[3.0, 1.0]), Voronoi::new(&[[3.0, 0.0], [1.0, 0.0]]));
    let refusal = Error::MixedDimensions { point: 0, expected: 2, found: 3 };
    assert_eq!(Voronoi::new(&[[0.0; 3]]), Err(refusal));
}
