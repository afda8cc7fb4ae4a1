//! The true transform is found, with no more freedoms than it has.

use fastrand::Rng;
use shiftmatch::{Aligner, Registrar, Stage, Status, register};

use crate::views::{Cloud, assert_right, gap, moved, seen, truth, views, world};

#[test]
fn every_kind_of_transform_is_found_and_no_more() {
    let kinds = [
        (1, 0.0, 1.0, false),
        (1, 0.0, 1.0003, false),
        (1, 0.0, 1e-6, false),
        (1, 0.0, 1.0, true),
        (2, 0.0, 1.0, false),
        (2, 0.7, 1.0, false),
        (2, 180.0, 1.0, false),
        (2, 0.0, 1.2, false),
        (2, 0.0, 1.0, true),
        (2, -75.0, 1e6, true),
        (2, 130.0, 1e-6, false),
        (3, 0.0, 1.0, false),
    ];
    for (seed, (dimension, degrees, scale, mirrored)) in (0..).zip(kinds) {
        let truth = truth(dimension, degrees, scale, mirrored);
        let [pattern, scene] = views(seed, 150, &truth);
        let found = register(&pattern, &scene).unwrap();
        assert_right(&found, &truth, &pattern);
        let problem = found.problem();
        assert_eq!(
            (problem.rotation().is_known(), problem.scale().is_known(), problem.mirror()),
            (degrees == 0.0, scale == 1.0, mirrored),
            "{truth:?}"
        );
    }
}

#[test]
fn the_stated_problem_has_the_same_optimum() {
    let [pattern, scene] = views(1, 200, &truth(2, 33.0, 0.4, true));
    let found = register(&pattern, &scene).unwrap();
    let aligner = Aligner::new(&scene).unwrap().options(found.problem().options());
    let again = aligner.align(&pattern).unwrap();
    assert_eq!((again.status(), again.pairs()), (Status::Optimal, found.pairs()));
    assert!((again.cost() / found.alignment().cost() - 1.0).abs() < 1e-8);
    // Each coordinate of a pair has a deviation of 0.014.
    assert!((0.04..0.1).contains(&found.problem().cap()), "{:?}", found.problem());
}

#[test]
fn either_set_may_be_the_deeper_or_the_wider() {
    let (rng, truth) = (&mut Rng::with_seed(2), truth(2, 100.0, 3.0, false));
    let all = world(rng, 2, 1600);
    let corner: Cloud = all.iter().filter(|p| p[0] < 12.0 && p[1] < 12.0).cloned().collect();
    let cases =
        [[(&all, 0.1), (&all, 0.9)], [(&corner, 0.9), (&all, 0.9)], [(&corner, 1.0), (&all, 0.25)]];
    for [a, b] in cases.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]) {
        let [pattern, scene] = [a, b].map(|(points, share)| seen(rng, points, share, 0.002));
        let pattern = moved(&truth.inverse(), &pattern);
        assert_right(&register(&pattern, &scene).unwrap(), &truth, &pattern);
    }
}

#[test]
fn a_few_partners_among_many_strays_give_a_translation() {
    let (rng, truth) = (&mut Rng::with_seed(3), truth(2, 0.0, 1.0, false));
    let (mut pattern, scene) = (world(rng, 2, 400), world(rng, 2, 400));
    pattern.extend(seen(rng, &scene, 0.06, 0.005));
    let pattern = moved(&truth.inverse(), &pattern);
    assert_right(&register(&pattern, &scene).unwrap(), &truth, &pattern);
}

#[test]
fn brightness_finds_a_shallow_list_in_a_very_deep_one() {
    let (rng, truth) = (&mut Rng::with_seed(4), truth(2, -140.0, 0.02, false));
    let scene = world(rng, 2, 10_000);
    let brightness: Vec<f64> = (0..scene.len()).map(|index| -(index as f64)).collect();
    let pattern = moved(&truth.inverse(), &seen(rng, &scene[..40], 0.9, 0.005));
    let registrar = Registrar::new(&scene).unwrap().brightness(&brightness).unwrap();
    let found = registrar.register(&pattern).unwrap();
    assert_right(&found, &truth, &pattern);
    assert!(found.tried().contains(&Stage::Brightest));
}

#[test]
fn repeated_localisations_count_as_sites() {
    let (rng, truth) = (&mut Rng::with_seed(5), truth(2, 20.0, 1.0, false));
    let sites = world(rng, 2, 50);
    let [pattern, scene]: [Cloud; 2] =
        [(); 2].map(|()| (0..12).flat_map(|_| seen(rng, &sites, 0.7, 0.01)).collect());
    let pattern = moved(&truth.inverse(), &pattern);
    assert_right(&register(&pattern, &scene).unwrap(), &truth, &pattern);
}

#[test]
fn the_order_of_the_points_does_not_matter() {
    let [mut pattern, mut scene] = views(6, 300, &truth(2, 5.0, 1.1, false));
    let first = register(&pattern, &scene).unwrap();
    let rng = &mut Rng::with_seed(6);
    rng.shuffle(&mut pattern);
    rng.shuffle(&mut scene);
    let second = register(&pattern, &scene).unwrap();
    assert_eq!(first.problem(), second.problem());
    assert!(gap(&first.transform(), &second.transform(), &pattern) < 1e-6);
}
