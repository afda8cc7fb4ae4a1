//! Counts of decisions and iterations as the input grows.

use shiftmatch_hausdorff::{Counter, Options, Variant, icp, slab};

use crate::families::{Family, VARIANTS};

#[test]
fn decisions_grow_with_the_logarithm_of_the_sizes() {
    let mut rng = fastrand::Rng::with_seed(1);
    let line = [(1, 30, 30), (1, 300, 300), (1, 3000, 3000), (1, 30_000, 30_000)];
    let plane = [(2, 3, 10), (2, 10, 100), (2, 40, 1000)];
    for (dimension, m, n) in line.into_iter().chain(plane) {
        for variant in VARIANTS {
            let [pattern, scene] = [m, n].map(|len| Family::Uniform.set(&mut rng, dimension, len));
            let found = slab(&pattern, &scene, variant, &Options::new()).unwrap();
            let (decisions, log) =
                (found.stats().count(Counter::Decisions), ((m * n) as f64).log2());
            // Each decision takes about half of O(nm) steps, or of O(n²m²) vertices, out of the slab.
            let expected = 0.5 * log..=dimension as f64 * log + 6.0;
            assert!(expected.contains(&(decisions as f64)), "{decisions} for {m} and {n} points");
            assert_eq!(found.stats().count(Counter::ThinSlabs), 0);
        }
    }
}

/// The scene is two tight clusters n apart. The pattern is a row of unit gaps across their middle,
/// and one point that makes its mean zero. From the start 0, each point that changes cluster moves
/// the apex by one unit, which takes exactly one more point across.
fn ratchet(n: u32) -> [Vec<f64>; 2] {
    let size = f64::from(n);
    let row = (0..n - 1).map(|k| size / 2.0 + 0.5 - f64::from(k));
    let clusters = (0..n / 2).map(|k| f64::from(k) / size / 4.0).flat_map(|x| [-x, size + x]);
    [row.chain([-1.5 * (size - 1.0)]).collect(), clusters.collect()]
}

#[test]
fn icp_creeps_where_the_slab_search_halves() {
    for n in [10, 100, 1000] {
        let ([pattern, scene], options) = (ratchet(n), Options::new().start(0.0));
        let crept = icp(&pattern, &scene, Variant::OneWay, &options).unwrap();
        let halved = slab(&pattern, &scene, Variant::OneWay, &options).unwrap();
        assert!(crept.stats().count(Counter::Iterations) >= u64::from(n) - 1);
        // Doubling crosses up to 2n mean gaps. Each later decision removes a quarter of n² steps.
        let bound = (f64::from(n).log2() + 3.0) + (f64::from(n * n).log(4.0 / 3.0) + 1.0);
        let decisions = halved.stats().count(Counter::Decisions);
        assert!(decisions as f64 <= bound, "{decisions} for {n} points");
        assert!(halved.cost() <= crept.cost() * (1.0 + 1e-12));
    }
}
