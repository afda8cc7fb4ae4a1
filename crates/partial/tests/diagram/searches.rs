//! The exhaustive search and the slab search.

use fastrand::Rng;
use shiftmatch_partial::{Cancel, Counter, Options, Solution, Status, exhaustive, global, slab};

use crate::inputs::{Case, Kind, for_each_case, padded};
use crate::oracle::{Plane, assert_one_to_one, is_local_minimum};

fn assert_local_minimum(case: &Case, solution: &Solution) {
    assert_one_to_one(case, solution.pairs());
    let plane = Plane::of(case, solution.pairs());
    let apex = plane.apex(case);
    assert!(is_local_minimum(case, &plane));
    assert_eq!(padded(&solution.translation()), apex.rounded());
    assert_eq!(solution.cost(), plane.cost(case, &apex));
}

#[test]
fn the_exhaustive_search_finds_the_global_minimum_of_the_diagram() {
    for_each_case(20, 15, |case, _| {
        let best = exhaustive(&case.pattern, &case.scene, &Options::new()).unwrap();
        assert_local_minimum(case, &best);
        assert_eq!(best.translation(), case.diagram().global_minimum().apex());
        assert_eq!(best.status(), Status::Optimal);
        assert!([best.cost(), best.cost().next_down()].contains(&best.lower_bound().unwrap()));
    });
}

fn assert_global_agrees(case: &Case) {
    let exact = exhaustive(&case.pattern, &case.scene, &Options::new()).unwrap().cost();
    let found = global(&case.pattern, &case.scene, &Options::new()).unwrap();
    assert!(found.lower_bound().unwrap() <= exact, "{found:?} against {exact:e}");
    // The global search works in floating point, so each gap is off by a rounding error of the extent.
    let sides =
        [&case.pattern, &case.scene].into_iter().flat_map(|set| set.max().iter().zip(set.min()));
    let blur = 1e-14 * sides.map(|(max, min)| max - min).sum::<f64>();
    let allowed = 1e-9 * exact.sqrt() + blur;
    assert!((found.cost().sqrt() - exact.sqrt()).abs() <= allowed, "{found:?} against {exact:e}");
}

#[test]
fn the_exhaustive_search_agrees_with_the_global_one() {
    for_each_case(26, 15, |case, _| assert_global_agrees(case));
    let mut rng = Rng::with_seed(27);
    for kind in [Kind::Generic, Kind::Tenths, Kind::NearlyCollinear, Kind::LineTenths] {
        assert_global_agrees(&Case::random(&mut rng, kind, 8, 50));
    }
}

#[test]
fn the_lower_bound_is_rounded_down() {
    // The cost is 4/5, which rounds up.
    let best = exhaustive(&[0.0; 5], &[0.0, 0.0, 0.0, 0.0, 1.0], &Options::new()).unwrap();
    assert_eq!((best.cost(), best.lower_bound()), (0.8, Some(0.8_f64.next_down())));
}

#[test]
fn the_slab_search_finds_a_local_minimum() {
    for_each_case(21, 40, |case, _| {
        let found = slab(&case.pattern, &case.scene, &Options::new()).unwrap();
        assert_local_minimum(case, &found);
        assert_eq!((found.status(), found.lower_bound()), (Status::LocalMinimum, None));
    });
}

#[test]
fn the_slab_search_ends_no_higher_than_its_start() {
    for_each_case(22, 30, |case, rng| {
        let far = case.vector([-1e61, 1e30]);
        let start = if rng.u8(..10) == 0 { far } else { case.delicate_translation(rng) };
        let found = slab(&case.pattern, &case.scene, &Options::new().start(start)).unwrap();
        assert_local_minimum(case, &found);
        assert!(found.cost() <= case.lazy().matching_at(start).unwrap().cost());
    });
}

#[test]
fn a_good_guess_leads_the_slab_search_to_the_planted_copy() {
    let mut rng = Rng::with_seed(23);
    for _ in 0..5 {
        let scene = Case::random(&mut rng, Kind::Generic, 1, 200).scene;
        let pattern: Vec<_> = scene.iter().take(6).map(|p| [p[0] - 10.0, p[1] + 20.0]).collect();
        let found = slab(&pattern, &scene, &Options::new().start([10.02, -20.02])).unwrap();
        assert!(found.pairs().iter().all(|pair| pair.pattern == pair.scene));
    }
}

#[test]
fn decisions_are_far_fewer_than_regions() {
    let mut rng = Rng::with_seed(24);
    for scene in [20, 200, 2_000] {
        let case = Case::random(&mut rng, Kind::Generic, 4, scene);
        let found = slab(&case.pattern, &case.scene, &Options::new()).unwrap();
        assert_local_minimum(&case, &found);
        let decisions = found.stats().count(Counter::Decisions) as f64;
        assert!((1.0..4.0 * (case.exchanges() as f64).log2()).contains(&decisions), "{decisions}");
    }
}

#[test]
fn a_stopped_search_reports_a_true_cost_and_an_honest_bound() {
    let case = Case::random(&mut Rng::with_seed(25), Kind::Generic, 5, 100);
    let (pattern, scene) = (&case.pattern, &case.scene);
    let optimum = exhaustive(pattern, scene, &Options::new()).unwrap().cost();
    for steps in [0, 2] {
        let options = || {
            let switch = Cancel::new();
            if steps == 0 {
                switch.cancel();
            }
            Options::new().cancel(&switch).progress(move |progress| {
                if progress.steps() >= steps {
                    switch.cancel();
                }
            })
        };
        let stopped = [exhaustive(pattern, scene, &options()), slab(pattern, scene, &options())]
            .map(Result::unwrap);
        for solution in &stopped {
            assert_eq!(solution.status(), Status::Stopped);
            let there = case.lazy().matching_at(solution.translation()).unwrap();
            assert_eq!(solution.pairs(), there.pairs());
            assert!((solution.cost() / there.cost() - 1.0).abs() < 1e-12);
        }
        assert!(stopped[0].lower_bound().unwrap() <= optimum && stopped[1].lower_bound().is_none());
    }
}
