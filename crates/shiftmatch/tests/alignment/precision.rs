//! Scaling by a power of two, or moving by an amount that rounds nothing, keeps the answer.

use fastrand::Rng;
use shiftmatch::Metric;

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
