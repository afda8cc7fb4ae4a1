use fastrand::Rng;
use shiftmatch_geometry::Error;
use shiftmatch_geometry::predicates::{
    Containment, Nearer, Side, bisector_side, compare_distances, in_circle, orientation,
};

type Whole = [i128; 2];

fn cross(from: Whole, to: Whole, point: Whole) -> i128 {
    (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0])
}

fn squared(p: Whole, q: Whole) -> i128 {
    (p[0] - q[0]).pow(2) + (p[1] - q[1]).pow(2)
}

fn pick<T: Copy>(value: i128, negative_zero_positive: [T; 3]) -> T {
    negative_zero_positive[(value.signum() + 1) as usize]
}

/// Four points of a coarse grid, some nudged by one unit, as integers and scaled by a power of two.
fn nearly_degenerate(rng: &mut Rng, pitch: i128) -> ([Whole; 4], [[f64; 2]; 4]) {
    let scale = 2f64.powi([-138, 0, 145][rng.usize(..3)]);
    let mut coordinate = || pitch * rng.i128(-2..3) + i128::from(rng.u8(..6) == 0);
    let whole = [(); 4].map(|()| [coordinate(), coordinate()]);
    (whole, whole.map(|point| point.map(|x| x as f64 * scale)))
}

#[test]
fn sides_and_distances_agree_with_integers() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..20_000 {
        let ([a, b, c, d], [p, q, r, s]) = nearly_degenerate(&mut rng, (1 << 51) + 12_345);
        let side = pick(cross(a, b, c), [Side::Right, Side::On, Side::Left]);
        assert_eq!(orientation(p, q, r), Ok(side));
        assert_eq!(compare_distances([p, q], [r, s]), Ok(squared(a, b).cmp(&squared(c, d))));
        let excess = squared(a, c) - squared(b, c);
        let nearer = pick(excess, [Nearer::First, Nearer::Neither, Nearer::Second]);
        assert_eq!(bisector_side(p, q, r), Ok(nearer));
    }
}

#[test]
fn circles_agree_with_integers() {
    let mut rng = Rng::with_seed(4);
    let answers = [Containment::Outside, Containment::Boundary, Containment::Inside];
    for _ in 0..20_000 {
        let ([a, b, c, d], [p, q, r, s]) = nearly_degenerate(&mut rng, (1 << 27) + 12_345);
        let lifted = squared(a, d) * cross(d, b, c)
            + squared(b, d) * cross(d, c, a)
            + squared(c, d) * cross(d, a, b);
        let turn = cross(a, b, c).signum();
        assert_eq!(in_circle([p, q, r], s), Ok((turn != 0).then(|| pick(lifted * turn, answers))));
    }
}

#[test]
fn bad_coordinates_are_errors() {
    let (fine, huge) = ([0.0, 1.0], [1e300, 0.0]);
    assert_eq!(orientation(fine, huge, fine), Err(Error::OutOfRange { point: 1, value: 1e300 }));
    assert!(matches!(
        in_circle([fine; 3], [f64::NAN, 0.0]),
        Err(Error::NotFinite { point: 3, .. })
    ));
    assert!(compare_distances([fine; 2], [huge; 2]).is_err());
    assert!(bisector_side(fine, fine, huge).is_err());
}
