//! Verdicts and warnings.

use fastrand::Rng;
use shiftmatch::{Aligner, Alignment, Method, Metric, Verdict, Warning};

use crate::brute::Cloud;
use crate::worlds::{Texture, excerpt, lattice, noisy, turned, uniform};

fn judge(pattern: &Cloud, scene: &Cloud, cap: Option<f64>) -> Alignment {
    let aligner = Aligner::new(scene).unwrap().verdict(true);
    cap.into_iter().fold(aligner, Aligner::cap).align(pattern).unwrap()
}

fn codes(alignment: &Alignment) -> Vec<&'static str> {
    alignment.warnings().iter().map(Warning::code).collect()
}

#[test]
fn a_true_copy_is_clear_and_draws_no_warning() {
    let mut rng = Rng::with_seed(11);
    for i in 0..150 {
        let scene = uniform(&mut rng, i % 3 + 1, 500);
        let pattern = excerpt(&mut rng, &scene, 10 + i, [0.0, 0.01][i % 2], 1e3 / 3.0);
        let best = judge(&pattern, &scene, (i % 4 == 0).then_some(0.03));
        assert_eq!((best.verdict(), codes(&best)), (Some(Verdict::Clear), vec![]), "case {i}");
    }
}

#[test]
fn a_repeating_scene_is_ambiguous() {
    let mut rng = Rng::with_seed(12);
    let scene = lattice(12);
    for noise in [0.0, 0.02] {
        let best = judge(&excerpt(&mut rng, &scene, 9, noise, 0.1), &scene, None);
        assert_eq!((best.verdict(), codes(&best)), (Some(Verdict::Ambiguous), vec!["ambiguous"]));
        assert!(best.rival().unwrap().cost() <= 1.001 * best.cost() + 1e-24);
    }
}

#[test]
fn strays_without_a_cap_are_poor_and_the_suggested_cap_cures_that() {
    let mut rng = Rng::with_seed(13);
    let scene = uniform(&mut rng, 2, 900);
    let pattern = [excerpt(&mut rng, &scene, 60, 0.01, 5.0), uniform(&mut rng, 2, 100)].concat();
    let first = judge(&pattern, &scene, None);
    assert_eq!((first.verdict(), codes(&first)), (Some(Verdict::Poor), vec!["poor"]));
    let second = judge(&pattern, &scene, first.suggested_cap());
    assert_eq!(second.verdict(), Some(Verdict::Clear));
    assert!(second.translation().iter().all(|x| (x - 5.0).abs() < 0.01));
}

#[test]
fn unrelated_sets_are_never_clear() {
    let mut rng = Rng::with_seed(14);
    for i in 0..40 {
        let (pattern, scene) =
            (uniform(&mut rng, i % 2 + 1, 80), uniform(&mut rng, i % 2 + 1, 300));
        let cap = [0.02, 0.1, 0.5].get(i / 2 % 4).copied();
        assert_ne!(judge(&pattern, &scene, cap).verdict(), Some(Verdict::Clear), "case {i}");
        // A tight window leaves no room for a rival.
        let aligner = cap
            .into_iter()
            .fold(Aligner::new(&scene).unwrap(), Aligner::cap)
            .verdict(true)
            .max_shift(0.02);
        assert_eq!(aligner.align(&pattern).unwrap().verdict(), Some(Verdict::Poor), "case {i}");
    }
}

#[test]
fn a_window_that_hides_the_answer_says_so() {
    let scene = [0.0, 10.0, 25.0];
    let aligner = Aligner::new(&scene).unwrap().max_shift(1.0);
    let best = aligner.align(&[2.0, 12.0, 27.0]).unwrap();
    assert_eq!(
        (best.translation()[0], best.cost(), codes(&best)),
        (-1.0, 3.0, vec!["window-edge"])
    );
    let none = aligner.cap(0.5).verdict(true).align(&[5.0, 15.0, 30.0]).unwrap();
    assert!(codes(&none).contains(&"nothing-matched") && none.verdict() == Some(Verdict::Poor));
    assert!(codes(&none).contains(&"window-poor") && none.fit().rms().is_none());
}

#[test]
fn a_descent_into_the_wrong_basin_says_so() {
    let mut rng = Rng::with_seed(22);
    let scene = uniform(&mut rng, 2, 900);
    let pattern = excerpt(&mut rng, &scene, 40, 0.01, 5.0);
    let icp = Aligner::new(&scene).unwrap().method(Method::Icp);
    assert_eq!(codes(&icp.clone().start([2.0, 2.0]).align(&pattern).unwrap()), ["local-poor"]);
    assert!(icp.start([5.1, 5.1]).align(&pattern).unwrap().warnings().is_empty());
}

#[test]
fn only_an_optimum_gets_a_verdict_and_only_on_request() {
    let scene = [0.0, 10.0, 25.0, 31.0];
    let aligner = Aligner::new(&scene).unwrap();
    let verdict = |aligner: Aligner| aligner.align(&scene).unwrap().verdict();
    assert_eq!(verdict(aligner.clone()), None);
    assert_eq!(verdict(aligner.clone().verdict(true)), Some(Verdict::Clear));
    assert_eq!(verdict(aligner.clone().verdict(true).method(Method::Icp)), None);
    assert_eq!(verdict(aligner.verdict(true).metric(Metric::HausdorffMax)), None);
}

#[test]
fn rotation_scale_and_drift_are_measured() {
    let mut rng = Rng::with_seed(15);
    for dimension in 1..=3 {
        let pattern = uniform(&mut rng, dimension, 300);
        let size = pattern.iter().map(|point| point[0]).fold(0.0, f64::max);
        let amount = 0.05 / size;
        let mut distort = |scale: f64, angle: f64| {
            let mut scene = pattern.clone();
            for point in &mut scene {
                if let [x, y, ..] = &mut point[..] {
                    (*x, *y) =
                        (*x * angle.cos() - *y * angle.sin(), *x * angle.sin() + *y * angle.cos());
                }
                point.iter_mut().for_each(|x| *x = *x * scale + 0.01 * rng.f64());
            }
            shiftmatch::align(&pattern, &scene).unwrap().warnings().to_vec()
        };
        match (dimension, &distort(1.0 - amount, 0.0)[..]) {
            (1, [Warning::Drift { factor, .. }]) | (2 | 3, [Warning::Scale { factor, .. }]) => {
                assert!(((1.0 - factor) / amount - 1.0).abs() < 0.05, "{factor}");
            }
            other => panic!("{other:?}"),
        }
        match (dimension, &distort(1.0, amount)[..]) {
            (1, []) => {}
            (2 | 3, [Warning::Rotation { radians, .. }]) => {
                assert!((radians / amount - 1.0).abs() < 0.05, "{radians}")
            }
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn a_drift_longer_than_the_gaps_within_bursts_is_not_taken_for_chance() {
    let mut rng = Rng::with_seed(21);
    let bursts = (0..300).scan(0.0, |time, _| {
        *time += 4000.0 + 15_000.0 * rng.f64();
        Some([*time, *time + 100.0])
    });
    let pattern: Vec<f64> = bursts.flatten().collect();
    let scene: Vec<f64> =
        pattern.iter().map(|time| (1.5e12 + time * (1.0 + 104e-6)).round()).collect();
    let best = Aligner::new(&scene).unwrap().cap(400.0).verdict(true).align(&pattern).unwrap();
    assert_eq!((best.verdict(), codes(&best)), (Some(Verdict::Clear), vec!["drift"]));
    assert!(best.warnings()[0].to_string().contains("+104 ppm"));
}

#[test]
fn a_flip_is_poor_although_its_chance_pairs_come_in_twos() {
    let mut rng = Rng::with_seed(23);
    let mut named = 0;
    for i in 0..12 {
        let scene = uniform(&mut rng, 2, 200);
        let is_mirror = i % 2 == 0;
        let mut pattern = noisy(&mut rng, &scene, 1e-3);
        pattern.iter_mut().for_each(|p| *p = vec![-p[0], if is_mirror { p[1] } else { -p[1] }]);
        let best = judge(&pattern, &scene, Some(0.006));
        let is_named = matches!(best.warnings(), [Warning::Flipped { is_mirror: found, .. }] if *found == is_mirror);
        assert_eq!(best.verdict(), Some(Verdict::Poor), "case {i}");
        named += usize::from(is_named);
    }
    // The best pairs with a mirror image may also be plain chance.
    assert!(named >= 7, "{named}");
}

#[test]
fn ties_within_twice_a_wide_cap_are_rivals() {
    let pulses: Cloud = (0..200).map(|i| vec![f64::from(i)]).collect();
    let pattern = noisy(&mut Rng::with_seed(24), &pulses[50..100].to_vec(), 0.005);
    let aligner = Aligner::new(&pulses).unwrap().cap(1.0).max_shift(1.5).verdict(true);
    assert_eq!(aligner.align(&pattern).unwrap().verdict(), Some(Verdict::Ambiguous));
}

#[test]
fn other_units_are_poor() {
    let seconds = uniform(&mut Rng::with_seed(25), 1, 40);
    let best = judge(&turned(&seconds, 0.0, 1000.0, 0.0), &seconds, None);
    assert_eq!((best.verdict(), codes(&best)), (Some(Verdict::Poor), vec!["drift", "poor"]));
    let Warning::Drift { range: (min, max), .. } = best.warnings()[0] else { unreachable!() };
    assert!(min < 1e-3 && 1e-3 < max && max < 1.1 * min, "{min} to {max}");
}

#[test]
fn a_patch_of_a_turned_field_is_poor_and_the_angle_is_named() {
    let mut rng = Rng::with_seed(26);
    let scene = uniform(&mut rng, 2, 400);
    let pattern = turned(&noisy(&mut rng, &scene, 0.005), -0.01, 1.0, 3.0);
    let best = judge(&pattern, &scene, Some(0.03));
    assert_eq!((best.verdict(), codes(&best)), (Some(Verdict::Poor), vec!["rotation", "poor"]));
    let Warning::Rotation { range: Some((min, max)), .. } = best.warnings()[0] else { panic!() };
    assert!((min..max).contains(&0.01_f64.to_degrees()));
    assert_eq!(best.advice().unwrap(), format!("try --rotation {min}:{max}"));

    let aligner = Aligner::new(&scene).unwrap().cap(0.03).verdict(true);
    let within = |min, max| aligner.clone().rotation(min..=max).align(&pattern).unwrap();
    let cured = within(min, max);
    assert_eq!((cured.verdict(), codes(&cured)), (Some(Verdict::Clear), vec![]));
    let cut = within(0.2, 0.5);
    let Warning::RangeEdge { range: (min, max), .. } = cut.warnings()[0] else { panic!() };
    assert!(within(min, max).warnings().is_empty());
}

#[test]
fn a_blend_is_poor_and_its_cap_parts_the_two() {
    let mut rng = Rng::with_seed(27);
    let scene = uniform(&mut rng, 2, 100);
    let mut pattern = noisy(&mut rng, &scene, 0.002);
    pattern[..25].iter_mut().for_each(|point| point[0] += 0.1);
    let first = judge(&pattern, &scene, None);
    assert!(
        matches!(first.warnings(), [Warning::Blend { distance, .. }] if (distance - 0.1).abs() < 0.01)
    );
    let second = judge(&pattern, &scene, first.suggested_cap());
    assert!(second.verdict() == Some(Verdict::Clear) && second.translation()[0].abs() < 0.002);
}

#[test]
fn repeats_of_each_object_do_not_set_the_scale() {
    let mut rng = Rng::with_seed(28);
    let objects = uniform(&mut rng, 2, 40);
    let [pattern, scene] = [(); 2].map(|()| Texture::Blinking.measure(&mut rng, &objects, 0.007));
    let aligner = Aligner::new(&scene).unwrap().metric(Metric::Hausdorff).verdict(true);
    assert_eq!(aligner.clone().cap(0.04).align(&pattern).unwrap().verdict(), Some(Verdict::Clear));
    let cap = aligner.align(&uniform(&mut rng, 2, 20)).unwrap().suggested_cap().unwrap();
    assert!(cap > 0.04, "{cap}");
}

#[test]
fn two_samplings_of_a_curve_are_clear_unless_it_is_there_twice() {
    let mut rng = Rng::with_seed(29);
    let mut curve = |lift: f64| -> Cloud {
        let xs = (0..600).map(|_| 60.0 * rng.f64());
        xs.map(|x| vec![x, lift + 2.0 * (0.11 * x).sin() + 0.0001 * x.powi(3)]).collect()
    };
    let (pattern, once, above) = (curve(0.0), curve(0.0), curve(0.8));
    let judge = |scene: &Cloud| {
        let aligner = Aligner::new(scene).unwrap().metric(Metric::Hausdorff).cap(0.2);
        aligner.max_shift(5.0).verdict(true).align(&pattern).unwrap()
    };
    let best = judge(&once);
    assert_eq!((best.verdict(), codes(&best)), (Some(Verdict::Clear), vec!["wide-valley"]));
    assert_eq!(judge(&[once, above].concat()).verdict(), Some(Verdict::Ambiguous));
}
