//! Building and querying the nearest-neighbour index.

use std::cell::LazyCell;

use criterion::{BatchSize, Criterion, SamplingMode};
use shiftmatch::PointSet;
use shiftmatch_benches::scenes::{clustered, lattice, uniform};
use shiftmatch_benches::{Rng, unindexed};

const QUERIES: usize = 1_000;

fn main() {
    shiftmatch_benches::run(&[index]);
}

fn index(criterion: &mut Criterion) {
    for dimension in 1..=3 {
        let name = format!("{dimension}d/uniform-100k");
        measure(criterion, &name, |rng| uniform(rng, dimension, 100_000));
    }
    measure(criterion, "2d/uniform-1m", |rng| uniform(rng, 2, 1_000_000));
    measure(criterion, "2d/clustered-100k", |rng| clustered(rng, 2, 100_000));
    measure(criterion, "2d/lattice-100k", |_| lattice(2, 100_000));
}

fn measure(criterion: &mut Criterion, name: &str, make: impl FnOnce(&mut Rng) -> PointSet) {
    let set = LazyCell::new(|| make(&mut Rng::with_seed(0)));
    let queries = LazyCell::new(|| {
        let mut rng = Rng::with_seed(1);
        let mut between = |(low, high): (&f64, &f64)| low + rng.f64() * (high - low);
        let query = |_| set.min().iter().zip(set.max()).map(&mut between).collect();
        (0..QUERIES).map(query).collect::<Vec<Vec<f64>>>()
    });
    let mut group = criterion.benchmark_group(format!("index/{name}"));
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("build", |bencher| {
        // The first query builds the index.
        let build = |fresh: &mut PointSet| fresh.nearest(&queries[0]).unwrap();
        bencher.iter_batched_ref(|| unindexed(&set), build, BatchSize::PerIteration);
    });
    let mut ask = |name: &str, answer: fn(&PointSet, &[f64]) -> usize| {
        group.bench_function(format!("{name} ×{QUERIES}"), |bencher| {
            answer(&set, &queries[0]);
            bencher.iter(|| queries.iter().map(|query| answer(&set, query)).sum::<usize>());
        });
    };
    ask("nearest", |set, query| set.nearest(query).unwrap().index());
    ask("10 nearest", |set, query| set.k_nearest(query, 10).unwrap().len());
}
