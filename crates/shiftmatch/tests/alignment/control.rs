//! Stopping and progress. Searches are stopped by their own progress, not by a clock.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fastrand::Rng;
use shiftmatch::{Aligner, Cancel, Method, Metric, Status};

use crate::brute::squared_distance;
use crate::worlds::uniform;

#[test]
fn a_search_stopped_at_any_point_brackets_the_optimum() {
    let (mut rng, mut stopped) = (Rng::with_seed(16), 0);
    let (pattern, scene) = (uniform(&mut rng, 2, 20), uniform(&mut rng, 2, 200));
    for (i, &metric) in Metric::ALL.iter().cycle().take(8).enumerate() {
        let aligner = Aligner::new(&scene).unwrap().metric(metric);
        let aligner = if i < 4 { aligner } else { aligner.cap(0.2) };
        let optimum = aligner.align(&pattern).unwrap().cost();
        for reports in 0..6 {
            let (switch, seen) = (Cancel::new(), AtomicUsize::new(0));
            let found = aligner.clone().cancel(&switch).progress(move |_| {
                if seen.fetch_add(1, Ordering::Relaxed) == reports {
                    switch.cancel();
                }
            });
            let found = found.align(&pattern).unwrap();
            assert!(
                found.lower_bound().unwrap() <= optimum && optimum <= found.cost() * (1.0 + 1e-9)
            );
            assert!(found.status() == Status::Stopped || found.cost() <= optimum * (1.0 + 1e-9));
            stopped += usize::from(found.status() == Status::Stopped);
        }
    }
    assert!(stopped >= 16, "{stopped}");
}

#[test]
fn no_time_at_all_still_gives_a_valid_matching() {
    let mut rng = Rng::with_seed(17);
    let (pattern, scene) = (uniform(&mut rng, 2, 5000), uniform(&mut rng, 2, 5100));
    for method in [Method::Global, Method::Icp] {
        let found = Aligner::new(&scene)
            .unwrap()
            .method(method)
            .time_limit(Duration::ZERO)
            .verdict(true)
            .align(&pattern)
            .unwrap();
        assert_eq!((found.status(), found.verdict()), (Status::Stopped, None));
        let partners: std::collections::HashSet<_> =
            found.pairs().iter().map(|pair| pair.scene).collect();
        assert_eq!(partners.len(), 5000);
        let moved = |i: usize| [0, 1].map(|k| pattern[i][k] + found.translation()[k]);
        let cost: f64 = found
            .pairs()
            .iter()
            .map(|pair| squared_distance(&moved(pair.pattern), &scene[pair.scene]))
            .sum();
        crate::brute::assert_close(found.cost(), cost, &method);
    }
}

#[test]
fn progress_closes_in_from_both_sides() {
    let mut rng = Rng::with_seed(18);
    let (pattern, scene) = (uniform(&mut rng, 2, 30), uniform(&mut rng, 2, 3000));
    let reports = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&reports);
    let best = Aligner::new(&scene)
        .unwrap()
        .progress(move |progress| log.lock().unwrap().push(*progress))
        .align(&pattern)
        .unwrap();
    let reports = reports.lock().unwrap();
    assert!(reports.len() >= 3);
    for pair in reports.windows(2) {
        assert!(pair[0].cost() >= pair[1].cost() && pair[0].lower_bound() <= pair[1].lower_bound());
        assert!(pair[0].fraction().unwrap() <= pair[1].fraction().unwrap() + 1e-9);
        assert!(pair[1].lower_bound().unwrap() <= best.cost());
    }
}
