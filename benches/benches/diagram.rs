//! The partial-matching diagram, its local queries and the slab search on it.

use std::hint::black_box;

use criterion::{Criterion, SamplingMode};
use shiftmatch_benches::{Rng, Workload, is_quick, scenes};
use shiftmatch_partial::constructions::lower_bound_in_plane;
use shiftmatch_partial::{Diagram, LazyDiagram, Options, PointSet, exhaustive, slab};

fn uniform(dimension: usize, scene_len: usize, pattern_len: usize) -> (PointSet, PointSet) {
    let workload = Workload::absent(&mut Rng::with_seed(0), dimension, scene_len, pattern_len);
    (workload.pattern, workload.scene)
}

/// Nine points of a lattice in 400. With a `pitch` of 0.1, rounding breaks ties by a hair.
fn lattice(pitch: f64) -> (PointSet, PointSet) {
    let set =
        |len| scenes::collect(2, scenes::lattice(2, len).coordinates().iter().map(|x| x * pitch));
    (set(9), set(400))
}

fn whole(criterion: &mut Criterion) {
    let construction = lower_bound_in_plane(5, 20).unwrap();
    let mut cases = vec![
        ("uniform-300x10", uniform(2, 300, 10)),
        ("voronoi-10k", uniform(2, 10_000, 1)),
        ("line-1000x10", uniform(1, 1_000, 10)),
        ("lattice-400x9", lattice(1.0)),
        ("tenths-400x9", lattice(0.1)),
        ("equal-300x300", uniform(2, 300, 300)),
        ("construction-40x10", (construction.pattern().clone(), construction.scene().clone())),
    ];
    if !is_quick() {
        cases.push(("uniform-1000x10", uniform(2, 1_000, 10)));
    }
    let mut group = criterion.benchmark_group("diagram");
    group.sampling_mode(SamplingMode::Flat);
    for (name, (pattern, scene)) in cases {
        group.bench_function(name, |bencher| {
            bencher.iter(|| Diagram::build(&pattern, &scene).unwrap())
        });
    }
}

fn local(criterion: &mut Criterion) {
    let (pattern, scene) = uniform(2, 100_000, 10);
    let lazy = LazyDiagram::new(&pattern, &scene).unwrap();
    let at = || black_box([150.0, 170.0]);
    let mut group = criterion.benchmark_group("lazy-diagram-100kx10");
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("new", |bencher| {
        bencher.iter(|| LazyDiagram::new(&pattern, &scene).unwrap())
    });
    group.bench_function("matching", |bencher| bencher.iter(|| lazy.matching_at(at()).unwrap()));
    group.bench_function("region", |bencher| bencher.iter(|| lazy.region_at(at()).unwrap()));
    group.bench_function("profile", |bencher| {
        bencher.iter(|| lazy.profile(at(), [3.0, 1.0]).unwrap())
    });
}

fn searches(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("partial-paper");
    group.sampling_mode(SamplingMode::Flat);
    let options = Options::new();
    for scene_len in [200, 2_000, 20_000] {
        let (pattern, scene) = uniform(2, scene_len, 10);
        group.bench_function(format!("slab-{scene_len}x10"), |bencher| {
            bencher.iter(|| slab(&pattern, &scene, &options).unwrap());
        });
    }
    let (pattern, scene) = uniform(2, 200, 10);
    group.bench_function("exhaustive-200x10", |bencher| {
        bencher.iter(|| exhaustive(&pattern, &scene, &options).unwrap());
    });
}

fn main() {
    shiftmatch_benches::run(&[whole, local, searches]);
}
