//! Seeded small cases against brute force.

use fastrand::Rng;
use shiftmatch_similarity::{
    Cancel, Options, Partners, Solution, Status, Transform, distance, global, icp,
};

use crate::brute::Case;

/// No small case needs more.
const MOST_BOXES: u64 = 2_000_000;

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// On a `grid`, points coincide and costs tie.
fn random_case(rng: &mut Rng, grid: bool) -> Case {
    let dimension = pick(rng, &[1, 2, 2, 2]);
    let (fewer, more) = (rng.usize(1..5), rng.usize(..3));
    let mut points = |count: usize| -> Vec<[f64; 2]> {
        let mut coordinate = |k| match k < dimension {
            true if grid => f64::from(rng.u8(..4)),
            true => 4.0 * rng.f64(),
            false => 0.0,
        };
        (0..count).map(|_| [coordinate(0), coordinate(1)]).collect()
    };
    let (mut pattern, mut scene) = (points(fewer), points(fewer + more));
    let cap = pick(rng, &[None, None, Some(0.1), Some(0.75), Some(2.0)]);
    if cap.is_some() && rng.u8(..4) == 0 && scene.len() < 5 {
        std::mem::swap(&mut pattern, &mut scene);
    }
    let rotations = [
        [-180.0, 180.0],
        [-180.0, 180.0],
        [-20.0, 35.0],
        [170.0, 200.0],
        [10.0, 300.0],
        [90.0, 90.0],
        [0.0, 0.0],
    ];
    Case {
        pattern,
        scene,
        dimension,
        partners: pick(rng, &[Partners::OneToOne, Partners::Nearest]),
        cap,
        rotation: if dimension == 2 { pick(rng, &rotations) } else { [0.0; 2] },
        scale: pick(
            rng,
            &[[1.0, 1.0], [1.0, 1.0], [0.5, 2.0], [0.99, 1.01], [1.5, 1.5], [0.1, 0.3]],
        ),
        mirror: rng.u8(..4) == 0,
    }
}

fn proven(case: &Case, options: Options) -> Solution {
    let switch = Cancel::new();
    let options = options.cancel(&switch).progress(move |progress| {
        if progress.steps() > MOST_BOXES {
            switch.cancel();
        }
    });
    let best =
        global(&case.set(&case.pattern), &case.set(&case.scene), case.partners, &options).unwrap();
    assert_eq!(best.status(), Status::Optimal, "{case:?} {best:?}");
    best
}

fn cost_at(case: &Case, transform: &Transform) -> f64 {
    let moved = case.moved(transform);
    case.matchings()
        .iter()
        .map(|matching| case.cost(&moved, matching))
        .fold(f64::INFINITY, f64::min)
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 2e-9 * b + 1e-24
}

fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    (0..count).map(|seed| (seed, Rng::with_seed(seed)))
}

#[test]
fn the_optimum_is_the_cheapest_apex() {
    for (seed, mut rng) in seeds(600) {
        let case = random_case(&mut rng, seed % 2 == 0);
        let (best, wanted) = (proven(&case, case.options()), case.apexes()[0].0);
        assert!(is_close(best.cost(), wanted), "{seed}: {wanted} {case:?} {best:?}");
        assert!(is_close(cost_at(&case, &best.transform()), wanted), "{seed}: {case:?} {best:?}");
        assert!(best.lower_bound().unwrap() <= wanted, "{seed}: {case:?} {best:?}");
    }
}

#[test]
fn the_list_holds_every_minimum_that_is_apart() {
    const TOP: usize = 4;
    const SEPARATION: f64 = 0.3;
    for (seed, mut rng) in seeds(100) {
        let case = random_case(&mut rng, false);
        let best = proven(&case, case.options().top(TOP).separation(SEPARATION));
        let listed: Vec<_> = std::iter::once(best.fit()).chain(best.alternatives()).collect();
        for (rank, fit) in listed.iter().enumerate() {
            assert!(
                is_close(cost_at(&case, &fit.transform()), fit.cost()),
                "{seed}: {case:?} {fit:?}"
            );
            let is_apart = |other: &&shiftmatch_similarity::Fit| {
                case.distance(&other.transform(), &fit.transform()) > SEPARATION
            };
            assert!(listed[..rank].iter().all(is_apart), "{seed}: {case:?} {best:?}");
        }
        let plateau =
            case.cap.map_or(f64::INFINITY, |cap| (case.pattern.len() as f64 - 0.06) * cap * cap);
        let last = listed.get(TOP - 1).map_or(plateau, |last| last.cost() * (1.0 - 2e-9) - 1e-24);
        for (cost, apex) in case.apexes().into_iter().take_while(|apex| apex.0 < last) {
            let is_shadowed = listed.iter().any(|fit| {
                fit.cost() <= cost * (1.0 + 2e-9) + 1e-24
                    && case.distance(&fit.transform(), &apex) <= SEPARATION * 1.000_001
            });
            assert!(
                is_shadowed || !is_close(cost_at(&case, &apex), cost),
                "{seed}: {cost} at {apex:?} {case:?} {best:?}"
            );
        }
    }
}

#[test]
fn a_window_bounds_the_motion_of_the_centroid() {
    for (seed, mut rng) in seeds(200) {
        let case = random_case(&mut rng, seed % 3 == 0);
        let low = [0; 2].map(|_| 4.0 * rng.f64() - 3.0);
        let high = low.map(|low| low + pick(&mut rng, &[0.0, 0.3, 2.0, f64::INFINITY]));
        let corner = |corner: [f64; 2]| {
            shiftmatch_similarity::Translation::from_components(&corner[..case.dimension])
        };
        let best = proven(&case, case.options().window(corner(low), corner(high)));
        let motion = |transform: &Transform, k: usize| {
            let moves = case
                .moved(transform)
                .into_iter()
                .zip(&case.pattern)
                .map(|(to, from)| to[k] - from[k]);
            moves.sum::<f64>() / case.pattern.len() as f64
        };
        for k in 0..case.dimension {
            assert!(
                (low[k] - 1e-12..=high[k] + 1e-12).contains(&motion(&best.transform(), k)),
                "{seed}: {case:?} {best:?}"
            );
        }
        assert!(
            is_close(cost_at(&case, &best.transform()), best.cost()),
            "{seed}: {case:?} {best:?}"
        );

        // The search for a translation shares no bound with this one.
        for _ in 0..12 {
            let mut within = |[min, max]: [f64; 2], found: f64| {
                let found = found + if found < min { 360.0 } else { 0.0 };
                let (near, anywhere) =
                    (found + 0.01 * (rng.f64() - 0.5), min + (max - min) * rng.f64());
                pick(&mut rng, &[min, max, near, anywhere]).clamp(min, max)
            };
            let degrees = within(case.rotation, best.transform().rotation());
            let scale = within(case.scale, best.transform().scale());
            let known = case.options().mirror(false).rotation(degrees).scale(scale);
            let other = proven(&case, known.window(corner(low), corner(high)));
            assert!(
                other.cost() >= best.lower_bound().unwrap() * (1.0 - 1e-12),
                "{seed}: {case:?} {other:?} {best:?}"
            );
        }
    }
}

#[test]
fn descent_ends_at_an_apex_that_distance_confirms() {
    for (seed, mut rng) in seeds(300) {
        let case = random_case(&mut rng, false);
        let (pattern, scene) = (case.set(&case.pattern), case.set(&case.scene));
        let found = icp(&pattern, &scene, case.partners, &case.options()).unwrap();
        let transform = found.transform();
        assert_eq!(found.status(), Status::LocalMinimum);
        assert!(is_close(cost_at(&case, &transform), found.cost()), "{seed}: {case:?} {found:?}");
        assert!(
            found.pairs().is_empty()
                || case.apexes().iter().any(|apex| is_close(apex.0, found.cost())),
            "{seed}"
        );
        let known = case
            .options()
            .rotation(transform.rotation())
            .scale(transform.scale())
            .mirror(transform.is_mirrored());
        let again =
            distance(&pattern, &scene, case.partners, transform.translation(), &known).unwrap();
        assert!(
            is_close(again.cost(), found.cost()) && again.transform() == transform,
            "{seed}: {again:?} {found:?}"
        );
    }
}
