//! The dense and the sparse assignment solver.

use std::cell::LazyCell;

use criterion::{Criterion, SamplingMode};
use shiftmatch::Translation;
use shiftmatch::assignment::{dense, sparse};
use shiftmatch_benches::matrices::{KINDS, SHAPES};
use shiftmatch_benches::{Rng, SHIFT, Workload, is_quick};

fn main() {
    shiftmatch_benches::run(&[matrices, functions, geometric]);
}

fn matrices(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("assignment/dense");
    group.sampling_mode(SamplingMode::Flat);
    for (kind, recipe) in KINDS {
        for (rows, columns) in SHAPES.into_iter().filter(|&(rows, _)| rows < 1_000 || !is_quick()) {
            let costs = LazyCell::new(|| recipe(&mut Rng::with_seed(0), rows, columns));
            group.bench_function(format!("{kind}-{rows}x{columns}"), |bencher| {
                let costs = &*costs;
                bencher.iter(|| dense::solve_matrix(rows, columns, costs).unwrap());
            });
        }
    }
}

/// Integer costs from a function, from scratch and after a move by a hundredth of the spacing.
fn functions(criterion: &mut Criterion) {
    let Workload { pattern, scene, .. } = &Workload::absent(&mut Rng::with_seed(0), 2, 400, 300);
    let moved_by = |shift: f64| {
        move |row: usize, column: usize| {
            let (from, to) = (&pattern[row], &scene[column]);
            Some((1e6 * ((from[0] + shift - to[0]).powi(2) + (from[1] - to[1]).powi(2))) as i64)
        }
    };
    let cold = |shift| dense::solve(pattern.len(), scene.len(), moved_by(shift)).unwrap();
    let mut group = criterion.benchmark_group("assignment/dense/function-300x400");
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("cold", |bencher| bencher.iter(|| cold(0.01)));
    group.bench_function("warm", |bencher| {
        let earlier = cold(0.0);
        bencher.iter(|| dense::solve_from(&earlier, moved_by(0.01)).unwrap());
    });
}

/// At the true translation, in a scene that is already indexed.
fn geometric(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("assignment/sparse");
    group.sampling_mode(SamplingMode::Flat);
    let shift = Translation::from([SHIFT[0], SHIFT[1]]);
    for (rows, columns) in [(50, 100_000), (800, 1_000), (80_000, 100_000)] {
        let workload = LazyCell::new(|| Workload::dense(&mut Rng::with_seed(0), 2, columns, rows));
        for (name, cap) in [("no-cap", None), ("cap", Some(0.5))] {
            group.bench_function(format!("{rows}x{columns}/{name}"), |bencher| {
                let Workload { pattern, scene, .. } = &*workload;
                scene.nearest(&shift).unwrap();
                bencher.iter(|| sparse::solve(pattern, scene, shift, cap).unwrap());
            });
        }
    }
}
