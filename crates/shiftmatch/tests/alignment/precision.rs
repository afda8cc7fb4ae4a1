//! Scaling by a power of two, or moving by an amount that rounds nothing, keeps the answer.

use fastrand::Rng;
use shiftmatch::{Counter, Method, Metric};

use crate::brute::{Case, Cloud, assert_close};
use crate::worlds::{excerpt, uniform};

fn map(cloud: &Cloud, change: impl Fn(f64) -> f64) -> Cloud {
    cloud.iter().map(|point| point.iter().map(|&x| change(x)).collect()).collect()
}

/// Cases on a grid of 2⁻¹², which numbers near 10¹² can hold exactly.
fn cases() -> impl Iterator<Item = Case> {
    let mut rng = Rng::with_seed(7);
    (0..24).map(move |i| {
        let scene = uniform(&mut rng, i % 3 + 1, 150);
        let pattern = excerpt(&mut rng, &scene, 14, 0.002, 3.0);
        let [pattern, scene] =
            [pattern, scene].map(|cloud| map(&cloud, |x| (x * 4096.0).round() / 4096.0));
        Case {
            pattern,
            scene,
            metric: Metric::ALL[i % 4],
            cap: (i >= 12).then_some(0.125),
            window: None,
        }
    })
}

fn solve(case: &Case) -> (f64, f64) {
    let best = case.aligner().align(&case.pattern).unwrap();
    (best.cost(), best.lower_bound().unwrap())
}

#[test]
fn offsets_of_a_trillion_lose_nothing() {
    for case in cases() {
        for (pattern_offset, scene_offset) in [(0.0, 1e12), (1e12, 1e12), (-1e12, 1e12)] {
            let (pattern, scene) = (
                map(&case.pattern, |x| x + pattern_offset),
                map(&case.scene, |x| x + scene_offset),
            );
            let (cost, bound) = solve(&Case { pattern, scene, ..case.clone() });
            assert_close(cost, solve(&case).0, &case);
            assert_close(bound, cost, &case);
        }
    }
}

#[test]
fn tiny_and_huge_scales_lose_nothing() {
    for case in cases() {
        for scale in [2f64.powi(-30), 2f64.powi(-120), 2f64.powi(180)] {
            let [pattern, scene] =
                [&case.pattern, &case.scene].map(|cloud| map(cloud, |x| x * scale));
            let (cost, bound) = solve(&Case {
                pattern,
                scene,
                cap: case.cap.map(|cap| cap * scale),
                ..case.clone()
            });
            assert_close(cost / scale / scale, solve(&case).0, &case);
            assert_close(bound / cost, 1.0, &case);
        }
    }
}

#[test]
fn a_far_stray_changes_nothing() {
    for case in cases().filter(|case| matches!(case.metric, Metric::Partial | Metric::Hausdorff)) {
        for far in [1e12, -1e60] {
            let mut strayed = case.clone();
            strayed.scene.push(vec![far; case.scene[0].len()]);
            let (cost, bound) = solve(&strayed);
            assert_close(cost, solve(&case).0, &case);
            assert_close(bound, cost, &case);
        }
    }
}

#[test]
fn a_fill_value_in_both_sets_does_not_make_every_cost_zero() {
    let mut rng = Rng::with_seed(23);
    for (fill, len) in [(1e17, 3), (1e20, 5), (1e60, 12)] {
        let mut scene = uniform(&mut rng, 2, 50);
        let mut pattern = excerpt(&mut rng, &scene, len, 0.1, 7.0);
        scene.push(vec![fill; 2]);
        pattern.push(vec![fill; 2]);
        let case = Case { pattern, scene, metric: Metric::Hausdorff, cap: None, window: None };
        let exact = case.aligner().method(Method::Exhaustive).align(&case.pattern).unwrap();
        assert_close(solve(&case).0, exact.cost(), &case);
        assert_close(solve(&case).1, exact.cost(), &case);
    }
}

/// The pixel that such a cluster asks for is a billion times smaller than the pattern.
#[test]
fn tight_clusters_between_the_pattern_points_take_little_work() {
    let mut rng = Rng::with_seed(24);
    for i in 0..24 {
        let (dimension, width) = (i % 3 + 1, [1e-4, 1e-9][i % 2]);
        let centres = map(&uniform(&mut rng, dimension, 2), |x| 30.0 * x);
        let scene: Cloud = (0..6)
            .map(|j| centres[j % 2].iter().map(|x| x + width * rng.f64()).collect())
            .collect();
        let pattern = map(&uniform(&mut rng, dimension, 3), |x| 10.0 * x);
        let window = (i % 4 == 3).then(|| (vec![-5.0; dimension], vec![40.0; dimension]));
        let case = Case {
            pattern,
            scene,
            metric: Metric::Hausdorff,
            cap: (i % 4 < 2).then_some(width),
            window,
        };
        let best = case.aligner().top(8).align(&case.pattern).unwrap();
        assert_close(best.cost(), case.optimum(), &case);
        let work =
            [Counter::Boxes, Counter::ScreenedCells].map(|counter| best.stats().count(counter));
        assert!(work[0] < 200_000 && work[1] < 20_000_000, "{work:?} in {case:?}");
    }
}
