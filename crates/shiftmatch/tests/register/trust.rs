//! The verdict, the second alignment and the uncertainty.

use std::time::Duration;

use fastrand::Rng;
use shiftmatch::{Registrar, Stage, Transform, Verdict, register};

use crate::views::{Cloud, assert_right, gap, moved, seen, truth, views, world};

#[test]
fn unrelated_sets_are_poor() {
    let rng = &mut Rng::with_seed(1);
    for (dimension, sizes) in [(1, [12, 20]), (2, [6, 25]), (2, [14, 9]), (3, [30, 40])] {
        let [pattern, scene] = sizes.map(|count| world(rng, dimension, count));
        let found = register(&pattern, &scene).unwrap();
        assert_eq!((found.verdict(), found.uncertainty()), (Some(Verdict::Poor), None));
        assert_eq!(found.tried().contains(&Stage::Scale), dimension < 3);
    }
}

#[test]
fn degenerate_sets_are_never_clear() {
    let line = Vec::from_iter((0..9).map(|k| [f64::from(k), 0.0]));
    let sets = [vec![[1.0, 2.0]], vec![[3.0, 3.0]; 20], vec![[0.0, 0.0], [1e-30, 1e40]], line];
    for pattern in &sets {
        for scene in &sets {
            let registrar = Registrar::new(scene).unwrap().time_limit(Duration::from_secs(20));
            let verdict = registrar.register(pattern).unwrap().verdict();
            assert!(
                verdict.is_some_and(|verdict| verdict != Verdict::Clear),
                "{pattern:?} {scene:?}"
            );
        }
    }
}

#[test]
fn a_turned_copy_or_a_symmetry_is_a_rival() {
    let rng = &mut Rng::with_seed(2);
    let part = world(rng, 2, 30);
    let [copies, mirrored, turned] =
        [(70.0, false), (0.0, true), (180.0, false)].map(|(degrees, mirror)| {
            let other = Transform::new([17.0, 0.0], degrees, 1.0, mirror).unwrap();
            [part.clone(), moved(&other, &part)].concat()
        });
    let cases = [(&part, &copies), (&copies, &part), (&mirrored, &mirrored), (&turned, &turned)];
    for (pattern, scene) in cases.repeat(3) {
        let found = register(pattern, &seen(rng, scene, 1.0, 0.01)).unwrap();
        assert_eq!(found.verdict(), Some(Verdict::Ambiguous));
        let rival = found.alignment().rival().unwrap();
        assert!(
            rival.matched() >= 28 && gap(&rival.transform(), &found.transform(), pattern) > 1.0
        );
    }
}

#[test]
fn stars_are_reported_beside_more_hot_pixels() {
    let (rng, truth) = (&mut Rng::with_seed(3), truth(2, 0.0, 1.0, false));
    let (hot, stars) = (world(rng, 2, 900), world(rng, 2, 900)[..60].to_vec());
    let pattern = [hot[..300].to_vec(), moved(&truth.inverse(), &stars)].concat();
    let scene = [hot[..300].to_vec(), seen(rng, &stars, 0.9, 0.01)].concat();
    let found = register(&pattern, &scene).unwrap();
    assert_eq!((found.pairs().len(), found.verdict()), (300, Some(Verdict::Ambiguous)));
    assert!(gap(&found.second_alignment().unwrap(), &truth, &pattern) < 0.01);
    assert!(
        found.alignment().warnings().iter().any(|warning| warning.code() == "second-alignment")
    );
}

#[test]
fn a_break_in_a_recording_is_a_second_alignment() {
    let rng = &mut Rng::with_seed(4);
    let (events, truth) = (world(rng, 1, 400), truth(1, 0.0, 1.0, false));
    let delayed = |event: &Vec<f64>| vec![event[0] + if event[0] > 320.0 { 25.0 } else { 0.0 }];
    let scene = seen(rng, &events.iter().map(delayed).collect::<Cloud>(), 0.95, 0.002);
    let pattern = moved(&truth.inverse(), &events);
    let found = register(&pattern, &scene).unwrap();
    assert_right(&found, &truth, &pattern);
    assert!((found.second_alignment().unwrap().translation()[0] - 42.3).abs() < 0.01);
}

#[test]
fn the_standard_errors_are_those_of_repeated_trials() {
    const TRIALS: u64 = 30;
    let (truth, mut squares) = (truth(2, 50.0, 2.0, false), [0.0; 2]);
    for seed in 0..TRIALS {
        let [pattern, scene] = views(seed, 60, &truth);
        let found = register(&pattern, &scene).unwrap();
        assert_eq!(found.second_alignment(), None);
        let (transform, errors) = (found.transform(), found.uncertainty().unwrap());
        squares[0] += ((transform.rotation() - 50.0) / errors.rotation()).powi(2);
        squares[1] += ((transform.scale() - 2.0) / errors.scale()).powi(2);
    }
    assert!(squares.iter().all(|sum| (0.5..1.9).contains(&(sum / TRIALS as f64))), "{squares:?}");
}

#[test]
fn periodic_pulses_are_ambiguous_at_the_fitted_rate() {
    let (rng, truth) = (&mut Rng::with_seed(5), truth(1, 0.0, 1.0001, false));
    let pulses: Cloud = (0..300).map(|k| vec![f64::from(k)]).collect();
    let pattern = moved(&truth.inverse(), &seen(rng, &pulses, 0.97, 0.001));
    let found = register(&pattern, &seen(rng, &pulses, 0.97, 0.001)).unwrap();
    assert_eq!(found.verdict(), Some(Verdict::Ambiguous));
    let scale = found.problem().scale();
    assert!(scale.is_known() && (scale.min() - 1.0001).abs() < 1e-5, "{scale:?}");
}
