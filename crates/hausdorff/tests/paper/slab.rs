use shiftmatch_hausdorff::{Counter, Options, Solution, Status, Translation, Variant, slab};

use crate::brute::padded;
use crate::families::{Case, Family, cases, moved};

fn solve(case: &Case, options: &Options) -> Solution {
    let found = slab(&case.pattern, &case.scene, case.variant, options).unwrap();
    assert_eq!((found.status(), found.lower_bound()), (Status::LocalMinimum, None));
    found
}

fn solve_and_check(case: &Case, options: &Options) -> Solution {
    let found = solve(case, options);
    case.check_fit(found.fit());
    assert!(!case.falls_from(padded(&found.translation()), |_| true), "{found:?} in {case:?}");
    found
}

#[test]
fn the_result_is_a_local_minimum() {
    let mut at_crossings = [0; 2];
    for case in [cases(&Family::all(), 24, [4, 6]), cases(&Family::all(), 4, [12, 30])].concat() {
        let found = solve_and_check(&case, &Options::new());
        assert!(case.family != Family::Uniform || found.stats().count(Counter::ThinSlabs) == 0);
        let [forward, backward] = case.sums(padded(&found.translation()));
        let sums_cross =
            case.variant == Variant::Max && (forward - backward).abs() < 1e-9 * forward;
        at_crossings[case.scene.dimension() - 1] += usize::from(sums_cross);
    }
    assert!(at_crossings.iter().all(|&count| count >= 10), "{at_crossings:?}");
}

#[test]
fn the_result_is_no_worse_than_the_start() {
    let mut rng = fastrand::Rng::with_seed(1);
    for case in cases(&Family::all(), 12, [5, 8]) {
        let reach = [0.05, 0.5, 1e9][rng.usize(..3)];
        let start = [(); 2].map(|()| f64::from(rng.i8(-8..=8)) * reach);
        let start = Translation::try_from(&start[..case.scene.dimension()]).unwrap();
        let found = solve_and_check(&case, &Options::new().start(start));
        assert!(found.cost() <= case.cost(padded(&start)) * (1.0 + 1e-12) + 1e-20, "{case:?}");
    }
}

#[test]
fn a_start_chooses_among_copies() {
    let scene = [0.0, 1.0, 3.0, 50.0, 51.0, 53.0, 100.0, 101.0, 103.0];
    for copy in [0.0, 50.0, 100.0] {
        let options = Options::new().start(copy + 0.25);
        assert_eq!(
            slab(&scene[..3], &scene, Variant::OneWay, &options).unwrap().translation(),
            [copy]
        );
        let (scene, options) =
            (scene.map(|x| [x, x / 2.0]), Options::new().start([copy - 0.25, 0.0]));
        let found = slab(&scene[..3], &scene, Variant::OneWay, &options).unwrap();
        assert_eq!(found.translation(), [copy, copy / 2.0]);
    }
}

#[test]
fn basins_as_thin_as_rounding_error_are_crossed() {
    let mut thin = [0; 2];
    for case in cases(&[Family::Tenths], 250, [5, 6]) {
        let found = solve_and_check(&case, &Options::new());
        thin[case.scene.dimension() - 1] += found.stats().count(Counter::ThinSlabs);
    }
    assert!(thin.iter().all(|&count| count > 0), "{thin:?}");
}

#[test]
fn far_and_tiny_coordinates_lose_nothing() {
    for case in cases(&Family::INTEGRAL, 3, [5, 9]) {
        for (factor, shift) in
            [(1.0, 1e12), (2f64.powi(-30), -1.0), (2f64.powi(-130), 0.0), (2f64.powi(190), 0.0)]
        {
            let [pattern, scene] =
                [&case.pattern, &case.scene].map(|set| moved(set, factor, shift));
            let found = solve(&Case { pattern, scene, ..case }, &Options::new());
            let t = padded(&found.translation()).map(|x| x / factor);
            crate::brute::assert_close(found.cost() / factor / factor, case.cost(t), &case);
            assert!(!case.falls_from(t, |_| true), "{case:?}");
        }
    }
}

/// The midpoint of the two scene points is the only step, and it is a maximum.
#[test]
fn the_minima_may_lie_outside_all_steps() {
    let found = slab(&[0.0], &[0.0, 10.0], Variant::OneWay, &Options::new()).unwrap();
    assert_eq!((found.translation(), found.cost()), (10.0.into(), 0.0));
}

/// The forward sum t² + (t + 2)² rises and the backward sum t² + (t − 1)² + (t − 2)² falls where
/// they cross, at t = 5 − 2√6. The cost there is 24t + 2.
#[test]
fn the_larger_sum_is_least_where_the_two_cross() {
    let (pattern, scene, t) = ([0.0, 4.0], [0.0, 1.0, 2.0], 1.0 / (5.0 + 24f64.sqrt()));
    let check = |found: Solution, unit: &[f64], scale: f64| {
        assert!(found.translation().iter().zip(unit).all(|(x, unit)| (x - t * unit).abs() < 1e-15));
        assert!((found.cost() / scale - (24.0 * t + 2.0)).abs() < 1e-14);
    };
    check(slab(&pattern, &scene, Variant::Max, &Options::new().start(0.1)).unwrap(), &[1.0], 1.0);
    let slanted = |x: f64| [3.0 * x, 4.0 * x];
    let options = Options::new().start([0.3, 0.4]);
    let found = slab(&pattern.map(slanted), &scene.map(slanted), Variant::Max, &options);
    check(found.unwrap(), &[3.0, 4.0], 25.0);
}
