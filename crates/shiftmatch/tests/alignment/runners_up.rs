//! Runners-up and rivals against complete lists of local minima.

use fastrand::Rng;
use shiftmatch::{Aligner, Alignment, Diagram, Metric, Status};

use crate::brute::{Case, assert_close, squared_distance};
use crate::worlds::{excerpt, gridded, lattice, small_case, uniform};

/// The costs of the best `top` of `minima`, which are sorted, that are apart from those before.
fn greedy(minima: &[(Vec<f64>, f64)], top: usize, separation: f64) -> Vec<f64> {
    let mut listed: Vec<&(Vec<f64>, f64)> = Vec::new();
    for minimum in minima {
        if listed
            .iter()
            .all(|other| squared_distance(&other.0, &minimum.0).sqrt() > separation.max(1e-9))
        {
            listed.push(minimum);
        }
    }
    listed.iter().take(top).map(|minimum| minimum.1).collect()
}

fn assert_lists(best: &Alignment, want: &[f64], context: &dyn std::fmt::Debug) {
    let got: Vec<f64> =
        [best.fit()].into_iter().chain(best.alternatives()).map(|fit| fit.cost()).collect();
    assert_eq!(
        (best.status(), got.len()),
        (Status::Optimal, want.len()),
        "{got:?} instead of {want:?} in {context:?}"
    );
    got.iter().zip(want).for_each(|(&got, &want)| assert_close(got, want, context));
}

#[test]
fn runners_up_are_those_of_brute_force_with_caps_and_windows() {
    let (mut rng, mut compared) = (Rng::with_seed(8), 0);
    for i in 0..900 {
        let case = small_case(&mut rng, Metric::ALL[i % 3], uniform);
        // Proving that there is no further minimum takes long on the curved rims of caps in space.
        if case.cap.is_some() && case.scene[0].len() == 3 && i % 8 != 0 {
            continue;
        }
        let mut minima = case.local_minima();
        if let Some(cap) = case.cap {
            let terms = case.pattern.len()
                + if case.metric == Metric::HausdorffSum { case.scene.len() } else { 0 };
            minima.retain(|minimum| minimum.1 < (terms as f64 - 0.05) * cap * cap);
        }
        // Of equal costs either may come first, and push different ones off the list.
        let tied = minima.windows(2).any(|pair| pair[1].1 - pair[0].1 < 1e-8);
        let (top, separation) =
            (rng.usize(2..40), if tied { 0.0 } else { [0.0, 0.2, 0.7][i / 3 % 3] });
        if !minima.is_empty() {
            let best = case.aligner().top(top).separation(separation).align(&case.pattern).unwrap();
            assert_lists(&best, &greedy(&minima, top, separation), &(top, separation, &case));
            compared += best.alternatives().len();
        }
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn every_copy_of_a_pattern_is_found() {
    let mut rng = Rng::with_seed(9);
    let mut scene = uniform(&mut rng, 2, 5000);
    let pattern = uniform(&mut rng, 2, 16);
    let shifts: Vec<[f64; 2]> =
        (0..7).map(|i| [9.0 * f64::from(i), 60.0 - 8.0 * f64::from(i)]).collect();
    for shift in &shifts {
        scene.extend(
            pattern
                .iter()
                .map(|point| (0..2).map(|k| point[k] + shift[k] + 0.01 * rng.f64()).collect()),
        );
    }
    for aligner in [Aligner::new(&scene).unwrap(), Aligner::new(&scene).unwrap().cap(0.05)] {
        let best = aligner.top(8).align(&pattern).unwrap();
        let fits: Vec<_> = [best.fit()].into_iter().chain(best.alternatives()).collect();
        assert!(shifts.iter().all(|shift| {
            fits[..7].iter().any(|fit| squared_distance(&fit.translation(), shift) < 1e-3)
        }));
        assert!(fits[7].cost() > 10.0 * fits[6].cost());
    }
}

#[test]
fn exact_ties_on_a_lattice_are_all_listed() {
    let (scene, pattern) = (lattice(9), lattice(3));
    let best = Aligner::new(&scene).unwrap().top(50).align(&pattern).unwrap();
    let costs: Vec<f64> = best.alternatives().iter().map(|fit| fit.cost()).collect();
    assert!(
        costs[..48].iter().all(|&cost| cost == 0.0) && costs[48..].iter().all(|&cost| cost > 0.5),
        "{costs:?}"
    );
}

#[test]
fn the_rival_is_the_runner_up_if_that_is_within_a_factor_of_two() {
    let (mut rng, mut seen) = (Rng::with_seed(10), [0; 2]);
    for i in 0..120 {
        let scene = uniform(&mut rng, i % 2 + 1, 300);
        let pattern = excerpt(&mut rng, &scene, 8, 0.02 * (i % 7 + 1) as f64, 4.0);
        let case = Case {
            pattern,
            scene,
            metric: Metric::ALL[i / 2 % 2],
            cap: (i % 3 == 0).then_some(0.15),
            window: None,
        };
        let judged = case.aligner().verdict(true).align(&case.pattern).unwrap();
        if judged.verdict() == Some(shiftmatch::Verdict::Poor) {
            continue;
        }
        let second = case.aligner().top(2).align(&case.pattern).unwrap().alternatives()[0].cost();
        let ceiling =
            case.cap.map_or(2.0 * judged.cost(), |cap| 0.5 * (8.0 * cap * cap + judged.cost()));
        assert_eq!(judged.rival().is_some(), second <= ceiling, "case {i}");
        assert_close(judged.rival().map_or(second, |rival| rival.cost()), second, &i);
        seen[usize::from(second <= ceiling)] += 1;
    }
    assert!(seen.iter().all(|&count| count >= 10), "{seen:?}");
}

/// The diagram is exact, so this also holds on grids, where descents stall on ties.
#[test]
fn runners_up_are_the_local_minima_of_the_diagram() {
    let (mut rng, mut compared) = (Rng::with_seed(20), 0);
    for i in 0..60 {
        let points = if i % 2 == 0 { uniform } else { gridded };
        let (dimension, m, n) = (if i % 5 == 0 { 1 } else { 2 }, rng.usize(2..6), rng.usize(8..25));
        let (pattern, scene) = (points(&mut rng, dimension, m), points(&mut rng, dimension, n));
        let diagram = Diagram::build(&pattern, &scene).unwrap();
        let mut minima: Vec<_> =
            diagram.local_minima().map(|region| (region.apex().to_vec(), region.cost())).collect();
        minima.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (top, separation) = ([5, 1000][i / 2 % 2], if i % 6 == 0 { 0.5 } else { 0.0 });
        let best =
            Aligner::new(&scene).unwrap().top(top).separation(separation).align(&pattern).unwrap();
        assert_lists(&best, &greedy(&minima, top, separation), &(&pattern, &scene));
        compared += best.alternatives().len();
    }
    assert!(compared > 300, "{compared}");
}
