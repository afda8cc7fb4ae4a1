//! The sparse solver against the dense one, which is itself tested against brute force.

use std::cell::Cell;

use fastrand::Rng;
use shiftmatch_assignment::{dense, sparse};
use shiftmatch_geometry::PointSet;
use shiftmatch_geometry::index::{Hit, Spot};

/// Points in a square: anywhere, or on so few places that they pile up.
fn cloud(rng: &mut Rng, len: usize, side: f64, piled: bool) -> Vec<[f64; 2]> {
    (0..len)
        .map(|_| [0; 2].map(|_| if piled { f64::from(rng.u8(0..3)) } else { side * rng.f64() }))
        .collect()
}

fn square(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

/// The optimum on a full matrix, with one more column for each point that may stay unpaired.
fn dense_optimum(pattern: &[[f64; 2]], scene: &[[f64; 2]], cap: Option<f64>) -> f64 {
    let cost = |i: usize, j: usize| {
        scene.get(j).map(|&a| square(pattern[i], a)).or(cap.map(|cap| cap * cap))
    };
    *dense::solve(pattern.len(), scene.len() + pattern.len(), cost).unwrap().cost()
}

#[test]
fn matchings_are_valid_and_optimal() {
    let mut rng = Rng::with_seed(1);
    for case in 0..300 {
        let cap = (case % 2 == 0).then(|| 0.2 + 3.0 * rng.f64());
        let m = rng.usize(1..90);
        let n = rng.usize(if cap.is_some() { 1 } else { m }..200);
        let pattern = cloud(&mut rng, m, [1.0, 5.0, 14.0][case % 3], case % 7 == 0);
        let scene = cloud(&mut rng, n, 10.0, case % 5 == 0);
        let sets = [&pattern, &scene].map(|points| PointSet::new(points).unwrap());
        let matching = sparse::solve(&sets[0], &sets[1], [0.0, 0.0], cap).unwrap();
        let (mut taken, mut cost) = (vec![false; n], 0.0);
        for (&point, partner) in pattern.iter().zip(matching.partners()) {
            assert!(partner.is_none_or(|j| !std::mem::replace(&mut taken[j], true)));
            cost += partner.map_or_else(|| cap.unwrap().powi(2), |j| square(point, scene[j]));
        }
        for other in [cost, dense_optimum(&pattern, &scene, cap)] {
            assert!((matching.cost() - other).abs() <= 1e-12 * other, "case {case}");
        }
    }
}

#[test]
fn every_bound_on_the_way_is_below_the_optimum() {
    let (mut rng, bounds_seen) = (Rng::with_seed(2), Cell::new(0));
    for case in 0..40 {
        let cap = (case % 2 == 0).then_some(3.0);
        let (pattern, scene) =
            (cloud(&mut rng, 80, 4.0, false), cloud(&mut rng, 100, 10.0, case % 5 == 0));
        let (optimum, limit) =
            (dense_optimum(&pattern, &scene, cap), cap.map_or(f64::INFINITY, |cap| cap * cap));
        let set = PointSet::new(&scene).unwrap();
        let spots: Vec<_> = pattern.iter().map(|&point| Spot::new(point)).collect();
        let nearest: Vec<_> = spots.iter().map(|spot| set.tree().nearest(spot, limit)).collect();
        let outcome = sparse::assign(set.tree(), &spots, &nearest, limit, &|bound| {
            bounds_seen.set(bounds_seen.get() + 1);
            assert!(bound <= optimum * (1.0 + 1e-13));
            bound > 0.9 * optimum
        });
        assert!(outcome.abandoned_at.is_none_or(|bound| bound <= optimum * (1.0 + 1e-13)));
        let slots: std::collections::HashSet<_> = outcome.partners.iter().collect();
        assert!(cap.is_some() || slots.len() == 80 && slots.iter().all(|&&slot| slot < 100));
    }
    assert!(bounds_seen.get() > 400);
}

#[test]
fn bad_arguments_are_refused() {
    let (one, two) = (PointSet::new(&[0.0]).unwrap(), PointSet::new(&[0.0, 1.0]).unwrap());
    assert_eq!(
        sparse::solve(&two, &one, 0.0, None),
        Err(sparse::Error::PatternTooLarge { pattern: 2, scene: 1 })
    );
    assert_eq!(sparse::solve(&one, &two, 0.0, Some(-1.0)), Err(sparse::Error::InvalidCap(-1.0)));
    assert_eq!(sparse::solve(&one, &two, 1e62, None), Err(sparse::Error::InvalidTranslation(1e62)));
    assert_eq!(
        sparse::solve(&one, &two, [0.0, 0.0], None),
        Err(sparse::Error::DimensionMismatch { pattern: 1, scene: 1, translation: 2 })
    );
}

/// The optimum of points that keep to their `choices`.
fn optimum_of(
    choices: &sparse::Choices,
    moved: &[[f64; 2]],
    scene: &[[f64; 2]],
    limit: f64,
) -> f64 {
    let rows: Vec<_> = choices.rows().collect();
    let cost = |i: usize, j: usize| {
        let (sites, is_fixed) = rows[i];
        let is_listed =
            sites.iter().any(|site| (site.slot..site.slot + site.copies).contains(&(j as u32)));
        match scene.get(j) {
            Some(&point) => is_listed.then(|| square(moved[i], point)),
            None => (limit.is_finite() && (sites.is_empty() || !is_fixed)).then_some(limit),
        }
    };
    *dense::solve(moved.len(), scene.len() + moved.len(), cost).unwrap().cost()
}

#[test]
fn the_choices_of_a_box_hold_an_optimal_matching_throughout_it() {
    let (mut rng, mut fixed, mut open) = (Rng::with_seed(3), 0, 0);
    for case in 0..300 {
        let cap = (case % 2 == 0).then(|| 0.2 + 2.0 * rng.f64());
        let limit = cap.map_or(f64::INFINITY, |cap| cap * cap);
        let (m, n) = (rng.usize(1..60), rng.usize(if cap.is_some() { 30 } else { 60 }..200));
        let pattern = cloud(&mut rng, m, [3.0, 8.0, 12.0][case % 3], case % 7 == 0);
        let set = PointSet::new(&cloud(&mut rng, n, 10.0, case % 5 == 0)).unwrap();
        let (tree, half) = (set.tree::<2>(), [0; 2].map(|_| [0.0, 0.01, 0.1, 0.4][rng.usize(..4)]));
        let spots: Vec<_> = pattern.iter().map(|&point| Spot::new(point)).collect();
        let nearest: Vec<_> = spots.iter().map(|spot| tree.nearest(spot, limit)).collect();
        let found = sparse::choices(tree, (&spots, half), &nearest, limit, &|_| false, &|_, _| 0.0);
        let Ok(choices) = found else { continue };
        for (sites, is_fixed) in choices.rows() {
            let shares =
                |other: &[Hit]| sites.iter().any(|a| other.iter().any(|b| a.slot == b.slot));
            assert!(!is_fixed || choices.rows().filter(|row| shares(row.0)).count() == sites.len());
            *(if is_fixed { &mut fixed } else { &mut open }) += 1;
        }
        for _ in 0..4 {
            let offset = half.map(|half| (half * (4.0 * rng.f64() - 2.0)).clamp(-half, half));
            let moved: Vec<_> =
                pattern.iter().map(|b| [b[0] + offset[0], b[1] + offset[1]]).collect();
            let optimum = dense_optimum(&moved, tree.points(), cap);
            let kept = optimum_of(&choices, &moved, tree.points(), limit);
            assert!(
                (kept - optimum).abs() <= 1e-12 * optimum,
                "case {case}: {kept}, not {optimum}"
            );
        }
    }
    assert!(fixed > 2000 && open > 1000, "{fixed} fixed and {open} open");
}
