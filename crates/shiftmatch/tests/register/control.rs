//! Options that fix a choice, hints, stopping, threads and refusals.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use shiftmatch::{Cancel, Error, Metric, Registrar, Stage, Verdict, register};

use crate::views::{assert_right, truth, views};

#[test]
fn a_given_option_fixes_that_choice() {
    let truth = truth(2, 30.0, 2.0, false);
    let [pattern, scene] = views(1, 100, &truth);
    let registrar = Registrar::new(&scene).unwrap().cap(0.08).rotation(30.0).scale(1.5..=2.5);
    let found = registrar.register(&pattern).unwrap();
    assert_right(&found, &truth, &pattern);
    assert_eq!(found.problem().arguments()[..5], ["--cap", "0.08", "--rotation", "30", "--scale"]);
    assert!(found.problem().scale().min() > 1.9 && found.problem().scale().max() < 2.1);
}

#[test]
fn what_is_ruled_out_is_not_found() {
    let [pattern, scene] = views(2, 20, &truth(2, 30.0, 1.0, true));
    let registrar = Registrar::new(&scene).unwrap();
    assert_eq!(registrar.register(&pattern).unwrap().verdict(), Some(Verdict::Clear));
    let limited = [
        registrar.clone().mirror(false),
        registrar.clone().rotation(-10.0..=10.0),
        registrar.clone().scale(2.0),
        registrar.max_shift(1.0),
    ];
    for registrar in limited {
        assert_eq!(registrar.register(&pattern).unwrap().verdict(), Some(Verdict::Poor));
    }
}

#[test]
fn a_good_hint_spares_the_exploration_and_a_bad_one_does_no_harm() {
    let (truth, near) = (truth(2, 30.0, 1.0, false), truth(2, 30.2, 1.0, false));
    let [pattern, scene] = views(3, 300, &truth);
    let registrar = Registrar::new(&scene).unwrap().second_alignment(false);
    for (hint, is_enough) in [(near, true), (near.inverse(), false)] {
        let found = registrar.clone().hint(hint).register(&pattern).unwrap();
        assert_right(&found, &truth, &pattern);
        assert_eq!(found.tried() == [Stage::Hint], is_enough);
    }
}

#[test]
fn stages_are_reported_in_order() {
    let [pattern, scene] = views(4, 100, &truth(2, 30.0, 1.0, false));
    let stages = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&stages);
    let registrar = Registrar::new(&scene).unwrap();
    registrar.progress(move |stage, _| log.lock().unwrap().push(stage)).register(&pattern).unwrap();
    let mut stages = stages.lock().unwrap().clone();
    stages.dedup();
    use Stage::{Leftovers, Proof, Rotation, Scale, SmallChange, Translation};
    assert_eq!(stages, [Translation, SmallChange, Rotation, Scale, Proof, Leftovers]);
}

#[test]
fn a_stopped_registration_is_never_clear() {
    let [pattern, scene] = views(5, 300, &truth(2, 30.0, 1.0, false));
    let (registrar, switch) = (Registrar::new(&scene).unwrap(), Cancel::new());
    switch.cancel();
    for registrar in [registrar.clone().cancel(&switch), registrar.time_limit(Duration::ZERO)] {
        let found = registrar.register(&pattern).unwrap();
        assert!(found.tried().is_empty() && found.verdict() != Some(Verdict::Clear));
    }
}

#[test]
fn threads_change_nothing() {
    let [pattern, scene] = views(6, 2000, &truth(2, 30.0, 0.1, false));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| register(&pattern, &scene).unwrap())
    });
    assert_eq!((one.problem(), one.alignment().fit()), (three.problem(), three.alignment().fit()));
}

#[test]
fn bad_arguments_are_errors() {
    let registrar = Registrar::new(&[[0.0, 0.0, 1.0]]).unwrap();
    let refusal = |registrar: Registrar| registrar.register(&[[1.0, 2.0, 3.0]]).unwrap_err();
    assert!(matches!(refusal(registrar.clone().cap(-1.0)), Error::InvalidOption { .. }));
    assert!(matches!(refusal(registrar.clone().rotation(5.0)), Error::InvalidOption { .. }));
    assert!(matches!(refusal(registrar.clone().scale(1.0..=2.0)), Error::Unsupported { .. }));
    let two_way = registrar.clone().metric(Metric::HausdorffSum);
    assert!(matches!(refusal(two_way), Error::Unsupported { .. }));
    assert!(matches!(registrar.register(&[1.0]), Err(Error::DimensionMismatch { .. })));
    assert!(matches!(registrar.brightness(&[1.0, 2.0]), Err(Error::InvalidOption { .. })));
}
