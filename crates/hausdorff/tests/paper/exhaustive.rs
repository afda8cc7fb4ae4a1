use shiftmatch_hausdorff::{
    Counter, Error, Options, Solution, Status, Variant, exhaustive, global,
};

use crate::brute::assert_close;
use crate::families::{Case, Family, VARIANTS, cases, moved};

fn solve(case: &Case) -> Solution {
    let best = exhaustive(&case.pattern, &case.scene, case.variant, &Options::new()).unwrap();
    let bound = best.lower_bound().unwrap();
    assert_eq!(best.status(), Status::Optimal);
    assert!(bound == best.cost() || bound.next_up() == best.cost(), "{case:?}");
    best
}

#[test]
fn every_region_is_visited_once() {
    for case in cases(&Family::INTEGRAL, 12, [3, 4]) {
        let (best, regions) = (solve(&case), case.regions());
        case.check_fit(best.fit());
        assert_eq!(best.stats().count(Counter::Regions), regions.len() as u64, "{case:?}");
        let least =
            regions.iter().map(|pairs| case.least_cost(pairs)).fold(f64::INFINITY, f64::min);
        assert_close(best.cost(), least, &case);
    }
}

#[test]
fn the_optimum_is_that_of_the_global_search() {
    for case in cases(&Family::all(), 4, [9, 24]) {
        let best = solve(&case);
        case.check_fit(best.fit());
        let rival = global(&case.pattern, &case.scene, case.variant, &Options::new()).unwrap();
        assert_close(best.cost(), rival.cost(), &case);
    }
}

#[test]
fn far_and_tiny_coordinates_lose_nothing() {
    for case in cases(&Family::INTEGRAL, 2, [4, 8]) {
        let plain = solve(&case);
        let (far, tiny) = (2f64.powi(40), 2f64.powi(-30));
        let frames = [
            (1.0, far, -far),
            (tiny, 1.0, 1e3),
            (2f64.powi(-130), 0.0, 0.0),
            (2f64.powi(190), 0.0, 0.0),
        ];
        for (factor, pattern_shift, scene_shift) in frames {
            let pattern = moved(&case.pattern, factor, pattern_shift);
            let best =
                solve(&Case { pattern, scene: moved(&case.scene, factor, scene_shift), ..case });
            assert_eq!(best.cost(), plain.cost() * factor * factor, "{case:?}");
            assert_eq!(best.pairs(), plain.pairs());
            assert_eq!(best.stats().count(Counter::Regions), plain.stats().count(Counter::Regions));
        }
    }
}

#[test]
fn a_far_stray_does_not_blur_a_tiny_cluster() {
    let unit = 2f64.powi(-30);
    for case in
        cases(&[Family::Integers], 12, [4, 8]).iter().filter(|c| c.variant == Variant::OneWay)
    {
        let scene = moved(&case.scene, unit, 0.0);
        let scene: Vec<&[f64]> =
            scene.iter().chain([&[1e12, -1e12][..scene.dimension()]]).collect();
        let best =
            exhaustive(&moved(&case.pattern, unit, 0.0), &scene, case.variant, &Options::new());
        assert_eq!(best.unwrap().cost(), solve(case).cost() * unit * unit);
    }
}

#[test]
fn the_region_limit_is_exact() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (dimension, variant) in [1, 2].into_iter().flat_map(|d| VARIANTS.map(|v| (d, v))) {
        let [pattern, scene] = [4, 9].map(|len| Family::Uniform.set(&mut rng, dimension, len));
        let run =
            |limit| exhaustive(&pattern, &scene, variant, &Options::new().region_limit(limit));
        let regions = run(usize::MAX).unwrap().stats().count(Counter::Regions) as usize;
        assert_eq!(run(regions).unwrap().status(), Status::Optimal);
        assert_eq!(run(regions - 1), Err(Error::TooManyRegions { limit: regions - 1 }));
    }
}

#[test]
fn ties_do_not_depend_on_the_threads() {
    let pools = [1, 3].map(|n| rayon::ThreadPoolBuilder::new().num_threads(n).build().unwrap());
    for case in cases(&[Family::Grid, Family::Cocircular], 4, [5, 12]) {
        let [one, three] = pools.each_ref().map(|pool| pool.install(|| solve(&case)));
        assert_eq!(one.fit(), three.fit());
    }
}
