//! The paper's Hausdorff searches: how they grow, on degenerate input, and against ICP.

use criterion::{Criterion, SamplingMode};
use shiftmatch_benches::{Rng, Workload, is_quick, scenes};
use shiftmatch_hausdorff::{
    Counter, Error, Options, PointSet, Solution, Variant, exhaustive, icp, slab,
};

type Method = fn(&PointSet, &PointSet, Variant, &Options) -> Result<Solution, Error>;

const ONE_WAY: (&str, Variant) = ("one-way", Variant::OneWay);
const VARIANTS: [(&str, Variant); 3] = [ONE_WAY, ("sum", Variant::Sum), ("max", Variant::Max)];

/// Times `method` on the workload that `make` builds, unless it is filtered out, and prints `counter`.
fn time(
    criterion: &mut Criterion,
    [group, name]: [&str; 2],
    (method, counter): (Method, Counter),
    variant: Variant,
    options: &Options,
    make: impl Fn() -> [PointSet; 2],
) {
    let (mut sets, mut count) = (None, None);
    criterion.benchmark_group(group).sampling_mode(SamplingMode::Flat).bench_function(
        name,
        |bencher| {
            let [pattern, scene] = sets.get_or_insert_with(&make);
            bencher.iter(|| {
                count =
                    Some(method(pattern, scene, variant, options).unwrap().stats().count(counter))
            });
        },
    );
    if let Some(count) = count {
        println!("{group}/{name}: {counter:?} {count}\n");
    }
}

const SLAB: (Method, Counter) = (slab, Counter::Decisions);
const EXHAUSTIVE: (Method, Counter) = (exhaustive, Counter::Regions);
const ICP: (Method, Counter) = (icp, Counter::Iterations);

/// Unrelated uniform sets of each size, for each variant. A quick run leaves out the last size.
fn series(
    criterion: &mut Criterion,
    group: &str,
    method: (Method, Counter),
    dimension: usize,
    variants: &[(&str, Variant)],
    sizes: &[(usize, usize)],
) {
    for &(label, variant) in variants {
        for &(n, m) in &sizes[..sizes.len() - usize::from(is_quick())] {
            let name = format!("{label}-{n}x{m}");
            time(criterion, [group, &name], method, variant, &Options::new(), || {
                let workload = Workload::absent(&mut Rng::with_seed(0), dimension, n, m);
                [workload.pattern, workload.scene]
            });
        }
    }
}

fn growth(criterion: &mut Criterion) {
    let equal = [10_000, 100_000, 1_000_000].map(|n| (n, n));
    series(criterion, "hausdorff-slab-line", SLAB, 1, &VARIANTS, &equal);
    // So small a pattern takes the median-of-steps search.
    let small_pattern = [10_000, 100_000, 1_000_000].map(|n| (n, 100));
    series(criterion, "hausdorff-slab-line", SLAB, 1, &[ONE_WAY], &small_pattern);
    series(
        criterion,
        "hausdorff-slab-plane",
        SLAB,
        2,
        &VARIANTS,
        &[(20, 2), (200, 20), (2_000, 200)],
    );
    let line = [(100, 100), (300, 300), (1_000, 1_000), (3_000, 3_000)];
    series(criterion, "hausdorff-exhaustive-line", EXHAUSTIVE, 1, &VARIANTS, &line);
    series(
        criterion,
        "hausdorff-exhaustive-plane",
        EXHAUSTIVE,
        2,
        &[ONE_WAY],
        &[(100, 10), (10_000, 10)],
    );
    series(
        criterion,
        "hausdorff-exhaustive-plane",
        EXHAUSTIVE,
        2,
        &VARIANTS[1..],
        &[(30, 10), (200, 10)],
    );
}

/// Lattices are all ties. With a pitch of 0.1, rounding breaks the ties by a hair.
fn lattices(criterion: &mut Criterion) {
    for (label, pitch) in [("lattice", 1.0), ("tenths", 0.1)] {
        for (group, dimension, n, m) in
            [("hausdorff-slab-line", 1, 100_000, 10_000), ("hausdorff-slab-plane", 2, 2_025, 196)]
        {
            let set = |len| {
                let lattice = scenes::lattice(dimension, len);
                scenes::collect(dimension, lattice.coordinates().iter().map(|x| x * pitch))
            };
            let name = format!("{label}-{n}x{m}");
            time(criterion, [group, &name], SLAB, Variant::OneWay, &Options::new(), || {
                [set(m), set(n)]
            });
        }
    }
}

/// Input on which each ICP iteration from 0 changes one pair: a row of unit gaps with mean zero,
/// between two tight clusters. docs/hausdorff.md explains it.
fn ratchet(n: u32) -> [PointSet; 2] {
    let span = f64::from(n);
    let pattern = (1..n).map(|k| span / 2.0 + 1.5 - f64::from(k)).chain([1.5 - 1.5 * span]);
    let scene = (0..n).map(|k| f64::from(k % 2) * span + f64::from(k) / span / 8.0);
    [scenes::collect(1, pattern), scenes::collect(1, scene)]
}

fn against_icp(criterion: &mut Criterion) {
    for n in [30, 300, 3_000] {
        for (label, method) in [("icp", ICP), ("slab", SLAB)] {
            let (name, options) = (format!("{label}-{n}"), Options::new().start(0.0));
            time(
                criterion,
                ["hausdorff-ratchet", &name],
                method,
                Variant::OneWay,
                &options,
                || ratchet(n),
            );
        }
    }
}

fn main() {
    shiftmatch_benches::run(&[growth, lattices, against_icp]);
}
