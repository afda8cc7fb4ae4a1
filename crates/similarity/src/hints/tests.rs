use fastrand::Rng;
use shiftmatch_search::Input;

use super::first_guesses;
use crate::{Interval, Options, PointSet, Transform, Translation};

/// Two noisy views of about `count` points, at a density of one, that `truth` aligns. Each sees
/// its own share of the points, and they overlap by four fifths.
fn views(rng: &mut Rng, count: usize, truth: &Transform, seen: [f64; 2]) -> [PointSet; 2] {
    let dimension = truth.dimension();
    let side = (count as f64).powf(1.0 / dimension as f64);
    let noise = [0.005, 0.03][dimension - 1];
    let mut views = [Vec::new(), Vec::new()];
    for _ in 0..count * 6 / 5 {
        let point = [1.2 * side * rng.f64(), side * rng.f64()];
        for (k, inside) in [point[0] < side, point[0] > 0.2 * side].into_iter().enumerate() {
            if inside && rng.f64() < seen[k] {
                let blurred = (0..dimension).map(|axis| point[axis] + noise * (rng.f64() - 0.5));
                views[k].extend(blurred.zip(truth.translation().iter()).map(|(x, far)| x + far));
            }
        }
    }
    let [pattern, scene] = views.map(|view| PointSet::from_coordinates(dimension, view).unwrap());
    [truth.inverse().apply(&pattern).unwrap(), scene]
}

fn is_found(sets: &[PointSet; 2], truth: &Transform, options: &Options) -> bool {
    let input = Input::new(&sets[0], &sets[1], options).unwrap();
    let guesses = first_guesses(&input);
    for guess in &guesses {
        assert_eq!(input.ranges.scale.clamp(guess.scale()), guess.scale());
        assert!(input.ranges.mirror || !guess.is_mirrored());
    }
    guesses.first().is_some_and(|best| {
        let is_near =
            |point| (0..3).all(|k| (best.image(point)[k] - truth.image(point)[k]).abs() < 0.05);
        sets[0].iter().all(is_near)
    })
}

#[test]
fn finds_any_similarity_of_the_plane() {
    let mut rng = Rng::with_seed(1);
    let options = Options::new().rotation(Interval::ANY_ROTATION).scale(0.5..=2.0).mirror(true);
    for count in [50, 200, 1000, 20_000] {
        for far in [0.0, 1e3, 1e12] {
            let (degrees, scale) = (360.0 * rng.f64(), 0.5 + 1.5 * rng.f64());
            let truth = Transform::new([far, -far], degrees, scale, rng.bool()).unwrap();
            let sets = views(&mut rng, count, &truth, [0.85; 2]);
            assert!(is_found(&sets, &truth, &options), "{count} points, {truth:?}");
        }
    }
}

#[test]
fn finds_the_rate_of_a_clock() {
    let mut rng = Rng::with_seed(2);
    for count in [50, 1000, 10_000] {
        for (rate, range) in [(1.0004, 0.999..=1.001), (1.7, 0.5..=2.0)] {
            let truth = Transform::new(Translation::from([1e9]), 0.0, rate, false).unwrap();
            let sets = views(&mut rng, count, &truth, [0.9; 2]);
            assert!(is_found(&sets, &truth, &Options::new().scale(range)), "{count}, {rate}");
        }
    }
}

#[test]
fn either_set_may_be_the_denser() {
    let mut rng = Rng::with_seed(3);
    let truth = Transform::new([5.0, 1.0], 185.0, 1.0, false).unwrap();
    for seen in [[0.25, 0.95], [0.95, 0.25]] {
        let sets = views(&mut rng, 600, &truth, seen);
        assert!(is_found(&sets, &truth, &Options::new().rotation(170.0..=200.0)), "{seen:?}");
    }
}

#[test]
fn keeps_to_the_ranges_and_the_window() {
    let truth = Transform::new([0.0, 0.0], 40.0, 1.0, false).unwrap();
    let sets = views(&mut Rng::with_seed(4), 200, &truth, [0.85; 2]);
    assert!(is_found(&sets, &truth, &Options::new().rotation(40.0)));
    assert!(!is_found(&sets, &truth, &Options::new().rotation(-30.0..=30.0)));
    assert!(!is_found(&sets, &truth, &Options::new().rotation(40.0).max_shift(1.0)));
}

#[test]
fn survives_degenerate_sets() {
    let options = Options::new().rotation(Interval::ANY_ROTATION).scale(1e-9..=1e9).mirror(true);
    let lattice = Vec::from_iter((0..400).map(|k| [f64::from(k % 20), f64::from(k / 20)]));
    let line = Vec::from_iter((0..40).map(|k| [1e50 * f64::from(k), 0.0]));
    let sets = [vec![[1.0, 2.0]], vec![[1.0, 2.0]; 5], vec![[0.0, 1e-40]; 50], lattice, line];
    for pattern in &sets {
        for scene in &sets {
            let guesses = first_guesses(&Input::new(pattern, scene, &options).unwrap());
            assert!(guesses.iter().all(|guess| guess.matrix().iter().all(|x| x.is_finite())));
        }
    }
}

#[test]
fn threads_change_nothing() {
    let truth = Transform::new([0.0, 0.0], 40.0, 1.0, false).unwrap();
    let [pattern, scene] = views(&mut Rng::with_seed(5), 3000, &truth, [0.2, 0.9]);
    let input = Input::new(&pattern, &scene, &Options::new().rotation(0.0..=90.0)).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| first_guesses(&input))
    });
    assert!(!one.is_empty() && one == three);
}
