//! The global search and ICP on random input.

use std::time::Duration;

use fastrand::Rng;
use shiftmatch::hausdorff::{self, Variant};
use shiftmatch::{Aligner, Method, Metric, Options, Status, Translation, partial};

use crate::brute::{Case, assert_close};
use crate::worlds::{excerpt, gridded, lattice, small_case, uniform};

fn small_cases(seed: u64, count: usize) -> impl Iterator<Item = Case> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |i| {
        small_case(&mut rng, Metric::ALL[i % 4], if i / 4 % 2 == 0 { uniform } else { gridded })
    })
}

#[test]
fn optimum_is_that_of_brute_force_with_caps_and_windows() {
    for case in small_cases(1, 1200) {
        let (best, optimum) = (case.aligner().align(&case.pattern).unwrap(), case.optimum());
        assert_close(best.cost(), optimum, &case);
        assert_close(case.cost(&best.translation()), optimum, &case);
        assert_close(best.lower_bound().unwrap(), optimum, &case);
        assert!(best.lower_bound().unwrap() <= optimum * (1.0 + 1e-14), "{case:?}");
        assert_eq!(case.clamp(&best.translation()), *best.translation());
    }
}

#[test]
fn icp_ends_at_true_local_minima() {
    for (case, i) in small_cases(2, 1200).zip(0..) {
        // Starts on the half grid lie on ties.
        let start = vec![0.5 * f64::from(i % 7 - 3); case.scene[0].len()];
        let aligner =
            case.aligner().method(Method::Icp).start(Translation::try_from(&start[..]).unwrap());
        let found = aligner.align(&case.pattern).unwrap();
        assert!(found.cost() <= case.cost(&case.clamp(&start)) * (1.0 + 1e-12));
        case.assert_local_minimum(&found.translation());
    }
}

#[test]
fn icp_steps_off_a_tie() {
    // At 0 the points are between two partners each, and the first choice has its apex there.
    let found = hausdorff::icp(
        &[0.0, 10.0],
        &[-1.0, 11.0, 1.0, 9.0],
        Variant::OneWay,
        &Options::new().start(0.0),
    );
    assert_eq!(found.unwrap().cost(), 0.0);
}

#[test]
fn distance_is_that_of_brute_force() {
    for (case, i) in small_cases(3, 600).zip(0..) {
        let at = vec![0.25 * f64::from(i % 9 - 4); case.scene[0].len()];
        let fit = case
            .aligner()
            .distance(&case.pattern, Translation::try_from(&at[..]).unwrap())
            .unwrap();
        assert_close(fit.cost(), case.cost(&at), &case);
        assert_eq!(
            fit.reverse_pairs().is_some(),
            matches!(case.metric, Metric::HausdorffSum | Metric::HausdorffMax)
        );
    }
}

/// Sizes at which the screens do most of the work. ICP from every way to put one pattern point on a
/// scene point shares only its inner loop with them, and finds the optimum of nearly every case.
#[test]
fn no_descent_beats_the_optimum_of_a_larger_scene() {
    let (mut rng, mut equalled) = (Rng::with_seed(4), 0);
    for i in 0..36 {
        let scene = uniform(&mut rng, i % 3 + 1, 400);
        let pattern = excerpt(&mut rng, &scene, 12, [0.02, 0.3, 2.0][i / 3 % 3], 50.0);
        let options = [0.1, 0.7].get(i / 9).map_or(Options::new(), |&cap| Options::new().cap(cap));
        let start = |(a, b): (&Vec<f64>, &Vec<f64>)| {
            Translation::try_from(&a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>()[..])
                .unwrap()
        };
        let starts = scene.iter().flat_map(|a| pattern[..4].iter().map(move |b| (a, b))).map(start);
        let (best, descent) = if i % 2 == 0 {
            (
                partial::global(&pattern, &scene, &options),
                partial::icp_from_starts(&pattern, &scene, starts, &options),
            )
        } else {
            let descent =
                hausdorff::icp_from_starts(&pattern, &scene, Variant::OneWay, starts, &options);
            (hausdorff::global(&pattern, &scene, Variant::OneWay, &options), descent)
        };
        let (best, descent) = (best.unwrap(), descent.unwrap());
        assert!(best.lower_bound().unwrap() <= descent.cost(), "case {i}");
        equalled += usize::from(descent.cost() <= best.cost() * (1.0 + 1e-9));
    }
    assert!(equalled >= 28, "{equalled}");
}

#[test]
fn crowded_patterns_raise_the_ceiling_until_they_fit() {
    // Nearest neighbours cost next to nothing, but each clump of 11 must spread over 11 points.
    let scene: Vec<f64> = (0..1300).map(f64::from).collect();
    let pattern: Vec<f64> =
        (0..330).map(|i| 40.0 * f64::from(i / 11) + 0.001 * f64::from(i % 11)).collect();
    let best = shiftmatch::align(&pattern, &scene).unwrap();
    assert_close(best.cost(), 30.0 * 110.0 * 0.999 * 0.999, &"crowded");
    assert_eq!(best.status(), Status::Optimal);
}

#[test]
fn piles_of_equal_points_are_separate_partners() {
    let scene = [vec![[1.0, 1.0]; 5000], vec![[4.0, 5.0]; 20]].concat();
    let pattern = [vec![[0.0, 0.0]; 4000], vec![[3.0, 4.0]; 21]].concat();
    let best = shiftmatch::align(&pattern, &scene).unwrap();
    assert_close(best.cost(), 25.0 * 4020.0 / 4021.0, &"piles");
    let mut partners: Vec<usize> = best.pairs().iter().map(|pair| pair.scene).collect();
    partners.sort_unstable();
    partners.dedup();
    assert_eq!(partners.len(), 4021);
}

#[test]
fn bursts_far_apart_are_searched_to_the_end_of_their_range() {
    // At the pixel that suits a burst, the range is several billion cells long.
    let mut rng = Rng::with_seed(7);
    let scene: Vec<f64> =
        (0..200_000).map(|i| 1e6 * f64::from(i / 500) + 500.0 * rng.f64()).collect();
    let pattern: Vec<f64> = scene[150_000..].iter().map(|x| x - 3e8).collect();
    let best = hausdorff::global(&pattern, &scene, Variant::OneWay, &Options::new().cap(0.02));
    let best = best.unwrap();
    assert_eq!((best.translation()[0], best.cost(), best.status()), (3e8, 0.0, Status::Optimal));
}

#[test]
fn threads_do_not_change_the_answer_even_among_ties() {
    let mut rng = Rng::with_seed(5);
    let (grid, cloud) = (lattice(40), uniform(&mut rng, 2, 30_000));
    let inputs = [
        (excerpt(&mut rng, &grid, 20, 0.05, 7.0), &grid),
        (excerpt(&mut rng, &cloud, 3500, 0.05, 7.0), &cloud),
    ];
    for ((pattern, scene), metric) in inputs.iter().zip([Metric::Partial, Metric::Hausdorff]) {
        let [one, many] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let best = pool
                .install(|| Aligner::new(scene)?.metric(metric).verdict(true).align(pattern))
                .unwrap();
            (
                best.fit().clone(),
                best.lower_bound(),
                best.rival().cloned(),
                best.stats().counts().collect::<Vec<_>>(),
            )
        });
        assert_eq!(one, many);
    }
}

#[test]
fn one_aligner_serves_many_threads() {
    let mut rng = Rng::with_seed(6);
    let scene = uniform(&mut rng, 2, 25_000);
    let aligner = &Aligner::new(&scene).unwrap();
    std::thread::scope(|threads| {
        for shift in [1.0, 20.0, 300.0] {
            let pattern = excerpt(&mut rng, &scene, 30, 0.001, shift);
            threads.spawn(move || {
                assert!(
                    aligner
                        .align(&pattern)
                        .unwrap()
                        .translation()
                        .iter()
                        .all(|x| (x - shift).abs() < 0.001)
                )
            });
        }
    });
}

#[test]
fn a_hint_saves_work_and_changes_no_cost() {
    let mut rng = Rng::with_seed(31);
    let scene = uniform(&mut rng, 2, 3000);
    let pattern = excerpt(&mut rng, &scene, 40, 0.02, 3.0);
    let aligner = Aligner::new(&scene).unwrap();
    let best = aligner.align(&pattern).unwrap();
    let hinted = |options: Options| aligner.clone().options(options).align(&pattern).unwrap();
    let at_once = hinted(Options::new().hint(best.translation()).time_limit(Duration::ZERO));
    assert_close(at_once.cost(), best.cost(), &"stopped at once");
    for hint in [best.translation(), [1e9, -7.0].into()] {
        let found = hinted(Options::new().hint(hint));
        assert_eq!(found.status(), Status::Optimal);
        assert_close(found.cost(), best.cost(), &hint);
    }
}
