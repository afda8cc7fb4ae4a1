//! Two large sets of like size, with a cap: frames of one field, and frames of different ones.

use fastrand::Rng;
use shiftmatch::PointSet;

use crate::Workload;
use crate::awkward::Recipe;
use crate::scenes::{collect, side, uniform};
use crate::workload::{SHIFT, displaced};

/// The workloads of whole frames by name.
pub const FRAMES: [(&str, Recipe); 13] = [
    ("overlap-1m", |rng| Workload::overlap(rng, 2, 1_000_000)),
    ("overlap-200k on a line", |rng| Workload::overlap(rng, 1, 200_000)),
    ("overlap-200k in space", |rng| Workload::overlap(rng, 3, 200_000)),
    ("dither-20k", |rng| dither(rng, 20_000, 0.007, 0.06)),
    ("dither-200k", |rng| dither(rng, 200_000, 0.007, 0.06)),
    ("dither-200k, noise 0.1, cap 0.4", |rng| dither(rng, 200_000, 0.1, 0.4)),
    ("dither-200k in 2 distant fields", |rng| gapped(rng, 2, 200_000, 2.0)),
    ("dither-200k in 400 bursts", |rng| gapped(rng, 1, 200_000, 400.0)),
    ("unrelated-2k, cap 0.03", |rng| unrelated(rng, 2_000, 0.03)),
    ("unrelated-2k, cap 0.3", |rng| unrelated(rng, 2_000, 0.3)),
    ("unrelated-10k, cap 0.03", |rng| unrelated(rng, 10_000, 0.03)),
    ("unrelated-10k, cap 0.1", |rng| unrelated(rng, 10_000, 0.1)),
    ("unrelated-10k, cap 0.3", |rng| unrelated(rng, 10_000, 0.3)),
];

fn dither(rng: &mut Rng, len: usize, noise: f64, cap: f64) -> Workload {
    let field = uniform(rng, 2, len);
    views(rng, &field, noise, cap)
}

/// Views of a field whose `slices` are moved about a hundred times their width apart.
fn gapped(rng: &mut Rng, dimension: usize, len: usize, slices: f64) -> Workload {
    let width = side(dimension, len as f64) / slices;
    let mut coordinates = uniform(rng, dimension, len).coordinates().to_vec();
    for point in coordinates.chunks_mut(dimension) {
        let slice = (point[0] / width).floor();
        point.iter_mut().for_each(|x| *x += 100.0 * width * (slice + 0.4 * slice.sin()));
    }
    views(rng, &collect(dimension, coordinates), 0.007, 0.06)
}

/// Two views of the same points, each of which misses a tenth.
fn views(rng: &mut Rng, field: &PointSet, noise: f64, cap: f64) -> Workload {
    let [pattern, scene] = [SHIFT, [0.0; 3]].map(|shift| {
        let seen: Vec<_> = field.iter().filter(|_| rng.f64() < 0.9).collect();
        displaced(rng, field.dimension(), seen.into_iter(), shift, noise)
    });
    Workload { pattern, scene, cap: Some(cap) }
}

fn unrelated(rng: &mut Rng, len: usize, cap: f64) -> Workload {
    Workload { pattern: uniform(rng, 2, len), scene: uniform(rng, 2, len), cap: Some(cap) }
}
