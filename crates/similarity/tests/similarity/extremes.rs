//! Inputs at which rounding or the order of work could decide the answer.

use std::time::Duration;

use shiftmatch_similarity::{Interval, Options, Partners, Status, distance, global};

#[test]
fn a_far_pair_gives_no_false_zero() {
    const LOWEST: f64 = 0.116_296_296;
    let options = Options::new().scale(1.0..=2.0).time_limit(Duration::from_millis(100));
    for far in [1e20, 1e25, 1e30] {
        let (pattern, scene) = ([0.0, 1.0, 2.5, 3.0 * far], [0.1, 1.4, 3.0, 4.0 * far]);
        let best = global(&pattern, &scene, Partners::OneToOne, &options).unwrap();
        assert!(best.cost() >= LOWEST && best.lower_bound().unwrap() <= LOWEST + 1e-9, "{best:?}");
        assert!(best.status() == Status::Stopped || best.cost() <= LOWEST + 1e-9, "{best:?}");
    }
}

#[test]
fn a_window_keeps_its_edge_far_from_the_origin() {
    let options = Options::new().scale(2.0).max_shift(0.2);
    let best = global(&[1e12, 1e12 + 1.0], &[1e12 + 1.0, 1e12 + 3.0], Partners::OneToOne, &options);
    assert!((best.unwrap().cost() - 3.38).abs() < 1e-12);
}

#[test]
fn a_translation_alone_is_not_rounded() {
    let fit = distance(&[1e-7], &[1e12], Partners::Nearest, 1e12, &Options::new()).unwrap();
    assert_eq!(fit.cost(), 1e-7 * 1e-7);
}

#[test]
fn a_clock_is_proven_at_a_billionth_of_its_span() {
    let ticks = (0..400).map(|i| f64::from(i * i) / 16.0);
    let (pattern, jitter): (Vec<_>, _) = (ticks.collect(), 2f64.powi(-17));
    // The signs +, −, −, + twice over, the second time negated, are orthogonal to every quadratic.
    let sign = |i: usize| if (i % 8).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 };
    let rate = 1.0 + 2f64.powi(-12);
    let scene: Vec<_> =
        pattern.iter().enumerate().map(|(i, x)| 1e6 + rate * x + jitter * sign(i)).collect();
    let options = Options::new().scale(0.999..=1.001).cap(0.001);
    let best = global(&pattern, &scene, Partners::OneToOne, &options).unwrap();
    assert_eq!((best.status(), best.transform().scale()), (Status::Optimal, rate));
    assert!((best.cost() / (400.0 * jitter * jitter) - 1.0).abs() < 1e-12, "{best:?}");
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let scene: Vec<_> = (0..80).map(|_| [9.0 * rng.f64(), 9.0 * rng.f64()]).collect();
    let pattern: Vec<_> = scene[..12].iter().map(|[x, y]| [0.02 * rng.f64() - y, *x]).collect();
    let options = Options::new().rotation(Interval::ANY_ROTATION).cap(0.08).top(3);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| global(&pattern, &scene, Partners::OneToOne, &options).unwrap())
    });
    assert_eq!((one.fit(), one.alternatives()), (three.fit(), three.alternatives()));
    assert!(one.stats().counts().eq(three.stats().counts()));
    assert!((one.transform().rotation() + 90.0).abs() < 0.5 && one.alternatives().len() == 2);
}
