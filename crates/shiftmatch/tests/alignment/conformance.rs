//! Small, mostly degenerate cases whose answers come from exact enumeration.

use serde_json::{Value, from_value};
use shiftmatch::{Method, Metric, Status};

use crate::brute::{Case, assert_close};

/// Each case under each metric, with its optimum.
fn cases(capped: bool) -> Vec<(Case, f64)> {
    let all: Value = serde_json::from_str(include_str!("../data/conformance.json")).unwrap();
    let mut cases = Vec::new();
    for case in all["align"].as_array().unwrap() {
        for (metric, optimum) in
            case[if capped { "capped_optimum" } else { "optimum" }].as_object().unwrap()
        {
            let [pattern, scene] =
                ["pattern", "scene"].map(|role| from_value(case[role].clone()).unwrap());
            let cap = case["cap"].as_f64().filter(|_| capped);
            let metric: Metric = metric.parse().unwrap();
            cases.push((
                Case { pattern, scene, metric, cap, window: None },
                optimum.as_f64().unwrap(),
            ));
        }
    }
    cases
}

fn flat_cases() -> Vec<(Case, f64)> {
    cases(false).into_iter().filter(|(case, _)| case.scene[0].len() < 3).collect()
}

fn assert_optimal(method: Method, cases: &[(Case, f64)]) {
    for (case, optimum) in cases {
        let best = case.aligner().method(method).align(&case.pattern).unwrap();
        assert_eq!(best.status(), Status::Optimal);
        assert_close(best.cost(), *optimum, case);
        assert_close(case.cost(&best.translation()), *optimum, case);
        assert_close(best.lower_bound().unwrap(), *optimum, case);
        assert!(best.lower_bound().unwrap() <= optimum * (1.0 + 1e-14), "{case:?}");
    }
}

fn assert_local(method: Method, cases: &[(Case, f64)]) {
    for (case, _) in cases {
        let found = case.aligner().method(method).align(&case.pattern).unwrap();
        assert_eq!((found.status(), found.lower_bound()), (Status::LocalMinimum, None));
        assert_close(found.cost(), case.cost(&found.translation()), case);
        case.assert_local_minimum(&found.translation());
    }
}

#[test]
fn global_finds_every_optimum() {
    let cases = [cases(false), cases(true)].concat();
    assert_eq!(cases.len(), 324);
    assert_optimal(Method::Global, &cases);
}

#[test]
fn icp_finds_local_minima() {
    assert_local(Method::Icp, &[cases(false), cases(true)].concat());
}

#[test]
fn exhaustive_finds_every_optimum() {
    assert_eq!(flat_cases().len(), 192);
    assert_optimal(Method::Exhaustive, &flat_cases());
}

#[test]
fn slab_finds_local_minima() {
    assert_local(Method::Slab, &flat_cases());
}
