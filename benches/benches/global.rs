//! The global search. Times include indexing the scene, except in `global/reused`.

use std::cell::LazyCell;
use std::time::Duration;

use criterion::{BatchSize, Criterion, SamplingMode};
use shiftmatch::Status;
use shiftmatch_benches::{AWKWARD, METRICS, Rng, STANDARD, Search, Workload, is_quick, scenes};

/// A search that is still running after this long fails the benchmark, instead of stalling it.
const TIME_LIMIT: Duration = Duration::from_secs(60);

fn main() {
    shiftmatch_benches::run(&[standard, dimensions, two_way, awkward, growth, reused]);
}

/// Times each of `metrics` on a workload, which is made only if the filter lets one through.
fn measure(
    criterion: &mut Criterion,
    name: &str,
    metrics: &[(&str, Search)],
    make: impl FnOnce(&mut Rng) -> Workload,
    copy: fn(&Workload) -> Workload,
) {
    let workload = LazyCell::new(|| make(&mut Rng::with_seed(0)));
    let mut group = criterion.benchmark_group(format!("global/{name}"));
    group.sampling_mode(SamplingMode::Flat);
    for (metric, search) in metrics {
        group.bench_function(*metric, |bencher| {
            let options = workload.options().time_limit(TIME_LIMIT);
            let solve = |input: &mut Workload| {
                let solution = search(&input.pattern, &input.scene, &options).unwrap();
                assert_eq!(solution.status(), Status::Optimal);
            };
            bencher.iter_batched_ref(|| copy(&workload), solve, BatchSize::PerIteration);
        });
    }
}

fn one_way(criterion: &mut Criterion, name: &str, make: impl FnOnce(&mut Rng) -> Workload) {
    measure(criterion, name, &METRICS[..2], make, Workload::unindexed);
}

fn planted(
    rng: &mut Rng,
    dimension: usize,
    scene_len: usize,
    pattern_len: usize,
    noise: f64,
) -> Workload {
    let scene = scenes::uniform(rng, dimension, scene_len);
    Workload::planted(rng, scene, pattern_len, noise)
}

fn standard(criterion: &mut Criterion) {
    for (name, recipe) in STANDARD {
        one_way(criterion, &format!("2d/{name}"), |rng| recipe(rng, 2));
    }
}

fn dimensions(criterion: &mut Criterion) {
    for dimension in [1, 3] {
        for name in ["planted-1k", "planted-100k", "overlap-2k"] {
            let make = |_: &mut Rng| Workload::named(name, dimension, 0).unwrap();
            one_way(criterion, &format!("{dimension}d/{name}"), make);
        }
    }
}

/// The two-way metrics are for sets that cover the same ground, or that have a cap.
fn two_way(criterion: &mut Criterion) {
    let mut run = |name: String, make: &dyn Fn(&mut Rng) -> Workload| {
        measure(criterion, &name, &METRICS[2..], make, Workload::unindexed);
    };
    for dimension in 1..=3 {
        run(format!("{dimension}d/dense-1k"), &|rng| Workload::dense(rng, dimension, 1_000, 800));
        run(format!("{dimension}d/overlap-2k"), &|rng| Workload::overlap(rng, dimension, 2_000));
    }
    if !is_quick() {
        run("2d/dense-100k".into(), &|rng| Workload::dense(rng, 2, 100_000, 80_000));
        run("2d/planted-100k".into(), &|rng| planted(rng, 2, 100_000, 50, 0.05));
    }
}

fn awkward(criterion: &mut Criterion) {
    for (name, recipe) in AWKWARD {
        one_way(criterion, &format!("awkward/{name}"), recipe);
    }
}

/// `global/2d/planted-1m` with ten times the scene.
fn growth(criterion: &mut Criterion) {
    if !is_quick() {
        one_way(criterion, "2d/planted-10m", |rng| planted(rng, 2, 10_000_000, 100, 0.05));
    }
}

/// A clone of a set shares its index, which the warm-up builds.
fn reused(criterion: &mut Criterion) {
    for name in ["planted-100k", "planted-1m"] {
        let make = |_: &mut Rng| Workload::named(name, 2, 0).unwrap();
        measure(criterion, &format!("reused/{name}"), &METRICS[..2], make, Workload::clone);
    }
}
