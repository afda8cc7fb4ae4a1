//! Threads, stops, progress and refusals.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use shiftmatch::{Cancel, Error, Tracker, split_frames, track};

use crate::series::{Cloud, World, codes, drift};

#[test]
fn the_number_of_threads_changes_nothing() {
    let mut frames = World::new(1, 2, 100).frames(&drift(2, 20, 0.3));
    frames[9].clear();
    let tracker = Tracker::new().to_previous();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| tracker.track(&frames).unwrap())
    });
    assert_eq!(one, three);
}

#[test]
fn results_come_out_while_frames_go_in() {
    let mut world = World::new(2, 1, 30);
    let (mut series, mut done) = (Tracker::new().start(), 0);
    for (k, truth) in drift(1, 150, 0.01).iter().enumerate() {
        done += series.push(&world.frame(truth)).unwrap().len();
        assert!(k < done + 32);
    }
    assert_eq!(done + series.finish().unwrap().len(), 150);
}

#[test]
fn frames_after_a_stop_have_no_verdict() {
    let frames = World::new(3, 2, 60).frames(&drift(2, 12, 0.3));
    let (switch, seen) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
    let (thrown, noted) = (switch.clone(), seen.clone());
    let tracker = Tracker::new().cancel(&switch).progress(move |progress| {
        noted.lock().unwrap().push(progress.fraction());
        thrown.cancel();
    });
    let found = tracker.track(&frames).unwrap();
    assert!(found[1].is_clear() && found.len() == 12);
    assert_eq!((found[11].verdict(), found[11].transform()), (None, found[1].transform()));
    assert_eq!(codes(&found[11]), ["frame-stopped", "bridged"]);
    assert_eq!(seen.lock().unwrap().last(), Some(&Some(1.0)));
    let found = Tracker::new().time_limit(Duration::ZERO).track(&frames).unwrap();
    assert!(found[1..].iter().all(|frame| frame.verdict().is_none() && frame.is_bridged()));
}

#[test]
fn bad_input_is_refused() {
    let (plane, line) = (World::new(4, 2, 20).points, World::new(4, 1, 20).points);
    assert!(matches!(track([&plane, &line]), Err(Error::DimensionMismatch { .. })));
    assert!(matches!(track([Cloud::new()]), Err(Error::Points { .. })));
    assert!(matches!(track([[f64::NAN]]), Err(Error::Points { .. })));
    assert_eq!(track(Vec::<Cloud>::new()), Ok(Vec::new()));
    for tracker in [Tracker::new().cap(-1.0), Tracker::new().rotation(5.0)] {
        assert!(matches!(tracker.track([&line]), Err(Error::InvalidOption { .. })));
    }
    let mut series = Tracker::new().start();
    assert!(series.push_at(1.0, &line).is_ok() && series.push_at(1.0, &line).is_err());
    for (numbers, block) in [(&[1.0][..], None), (&[1.0, f64::NAN], None), (&[1.0, 2.0], Some(0.0))]
    {
        assert!(split_frames(&[0.0, 1.0], numbers, block).is_err());
    }
}
