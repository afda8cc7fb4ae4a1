//! Exact predicates, on input that the filter settles and on input that it cannot.

use std::hint::black_box;

use criterion::Criterion;
use shiftmatch_benches::Rng;
use shiftmatch_geometry::convex::{HalfPlane, Polygon};
use shiftmatch_geometry::predicates::{bisector_side, in_circle, orientation};

type Four = [[f64; 2]; 4];

/// Times `predicate` on 1,000 random inputs, and on those `flattened` into close calls.
fn measure<T>(
    criterion: &mut Criterion,
    name: &str,
    flattened: fn(Four) -> Four,
    predicate: impl Fn(Four) -> T,
) {
    let mut rng = Rng::with_seed(0);
    let generic: Vec<Four> = (0..1_000).map(|_| [(); 4].map(|()| [rng.f64(), rng.f64()])).collect();
    let degenerate = generic.iter().copied().map(flattened).collect();
    for (kind, inputs) in [("generic", generic), ("degenerate", degenerate)] {
        criterion.bench_function(&format!("predicates/{name}-{kind}-1k"), |bencher| {
            bencher.iter(|| inputs.iter().for_each(|&points| drop(black_box(predicate(points)))));
        });
    }
}

fn signs(criterion: &mut Criterion) {
    let collinear = |points: Four| points.map(|[x, _]| [x, 3.0 * x + 0.1]);
    measure(criterion, "orientation", collinear, |[a, b, c, _]| orientation(a, b, c));
    let cocircular = |points: Four| points.map(|[angle, _]| (6.0 * angle).sin_cos().into());
    measure(criterion, "in-circle", cocircular, |[a, b, c, d]| in_circle([a, b, c], d));
    let mirrored = |[[x, y], [z, _], ..]: Four| [[x, y], [y, x], [z, z], [0.0, 0.0]];
    measure(criterion, "bisector-side", mirrored, |[a, b, c, _]| bisector_side(a, b, c));
}

fn intersection(criterion: &mut Criterion) {
    let mut rng = Rng::with_seed(0);
    let bisector = |_| HalfPlane::nearer_to([0.5, 0.5], [rng.f64(), rng.f64()]).unwrap();
    let bisectors: Vec<_> = (0..1_000).map(bisector).collect();
    criterion.bench_function("predicates/half-planes-1k", |bencher| {
        bencher.iter(|| Polygon::intersection(black_box(&bisectors)));
    });
}

fn main() {
    shiftmatch_benches::run(&[signs, intersection]);
}
