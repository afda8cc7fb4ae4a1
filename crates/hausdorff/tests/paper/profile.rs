use shiftmatch_hausdorff::{Downhill, Error, Options, Translation, Variant, profile};

use crate::brute::{assert_close, padded};
use crate::families::{Family, cases};

/// Lines through half-integers in grid directions often run along edges and through vertices.
#[test]
fn profiles_agree_with_the_cost() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut seen = std::collections::HashSet::new();
    for case in cases(&Family::INTEGRAL, 24, [3, 6]) {
        let dimension = case.scene.dimension();
        let point = [(); 2].map(|()| f64::from(rng.i8(-3..=3)) / 2.0);
        let directions =
            [[1.0, 0.0], [-2.0, 2.0], [2.0, 3.0], [-3.0, 1.0], [0.0, 1.0], [0.0, -0.5]];
        let direction = directions[rng.usize(..2 + 2 * dimension)];
        let [point, direction] =
            [point, direction].map(|v| Translation::try_from(&v[..dimension]).unwrap());
        let found =
            profile(&case.pattern, &case.scene, case.variant, point, direction, &Options::new())
                .unwrap();
        let (point, [dx, dy]) = (padded(&point), padded(&direction));
        let at = |s: f64| [point[0] + s * dx, point[1] + s * dy];

        let (mut end, mut before) = (f64::NEG_INFINITY, None);
        for piece in found.pieces() {
            assert!(piece.start() == end && piece.start() < piece.end());
            end = piece.end();
            let (from, to) =
                (piece.start().max(end.min(0.0) - 9.0), end.min(piece.start().max(0.0) + 9.0));
            let inside = [0.01, 0.37, 0.99].map(|share| from + share * (to - from));
            for s in inside {
                assert_close(found.cost_at(s), case.cost(at(s)), &case);
                assert!(found.minimum().cost() <= case.cost(at(s)) * (1.0 + 1e-12));
            }
            // Just to the right of the line, the pairs stay within a piece and change between two.
            let pairs = inside.map(at).map(|[x, y]| case.nearest([x + 1e-9 * dy, y - 1e-9 * dx]));
            assert_eq!(pairs[0], pairs[2], "{case:?}");
            assert_ne!(before.replace(pairs[0].clone()).as_ref(), Some(&pairs[0]));
        }
        assert_eq!(end, f64::INFINITY);

        case.check_fit(found.minimum());
        let t = padded(&found.minimum().translation());
        assert!(((t[0] - point[0]) * dy - (t[1] - point[1]) * dx).abs() < 1e-12);
        for (side, sign) in [(Downhill::Left, -1.0), (Downhill::Right, 1.0)] {
            let falls = case.falls_from(t, |[x, y]| sign * (x * dy - y * dx) > 0.0);
            let claimed = [side, Downhill::Both].contains(&found.downhill());
            // Where two sums cross, the way down can be narrower than the gaps between directions.
            assert!(falls == claimed || (claimed && case.variant == Variant::Max), "{case:?}");
        }
        seen.insert(found.downhill());
    }
    assert_eq!(seen.len(), 4);
}

#[test]
fn bad_lines_and_long_profiles_are_refused() {
    let run = |point: Translation, direction: Translation, options: Options| {
        let scene = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]];
        profile(&scene[..1], &scene, Variant::OneWay, point, direction, &options)
            .map(|p| p.pieces().len())
    };
    let (zero, across) = ([0.0, 0.0].into(), [1.0, 0.0].into());
    for (point, direction, culprit) in [
        (zero, zero, "direction"),
        (zero, 1.0.into(), "direction"),
        ([f64::NAN, 0.0].into(), across, "point"),
    ] {
        let refusal = run(point, direction, Options::new());
        assert!(matches!(refusal, Err(Error::InvalidOption { name, .. }) if name == culprit));
    }
    assert_eq!(run(zero, across, Options::new().region_limit(3)), Ok(3));
    assert_eq!(
        run(zero, across, Options::new().region_limit(2)),
        Err(Error::TooManyRegions { limit: 2 })
    );
}
