//! Two large sets of like size, with a cap: frames of one field, and frames of different ones.

use fastrand::Rng;

use crate::Workload;
use crate::awkward::Recipe;
use crate::scenes::uniform;
use crate::workload::{SHIFT, displaced};

/// The workloads of whole frames by name.
pub const FRAMES: [(&str, Recipe); 11] = [
    ("overlap-1m", |rng| Workload::overlap(rng, 2, 1_000_000)),
    ("overlap-200k on a line", |rng| Workload::overlap(rng, 1, 200_000)),
    ("overlap-200k in space", |rng| Workload::overlap(rng, 3, 200_000)),
    ("dither-20k", |rng| dither(rng, 20_000, 0.007, 0.06)),
    ("dither-200k", |rng| dither(rng, 200_000, 0.007, 0.06)),
    ("dither-200k, noise 0.1, cap 0.4", |rng| dither(rng, 200_000, 0.1, 0.4)),
    ("unrelated-2k, cap 0.03", |rng| unrelated(rng, 2_000, 0.03)),
    ("unrelated-2k, cap 0.3", |rng| unrelated(rng, 2_000, 0.3)),
    ("unrelated-10k, cap 0.03", |rng| unrelated(rng, 10_000, 0.03)),
    ("unrelated-10k, cap 0.1", |rng| unrelated(rng, 10_000, 0.1)),
    ("unrelated-10k, cap 0.3", |rng| unrelated(rng, 10_000, 0.3)),
];

/// Two views of the same `len` points in the plane, each of which misses a tenth.
fn dither(rng: &mut Rng, len: usize, noise: f64, cap: f64) -> Workload {
    let field = uniform(rng, 2, len);
    let [pattern, scene] = [SHIFT, [0.0; 3]].map(|shift| {
        let seen: Vec<_> = field.iter().filter(|_| rng.f64() < 0.9).collect();
        displaced(rng, 2, seen.into_iter(), shift, noise)
    });
    Workload { pattern, scene, cap: Some(cap) }
}

fn unrelated(rng: &mut Rng, len: usize, cap: f64) -> Workload {
    Workload { pattern: uniform(rng, 2, len), scene: uniform(rng, 2, len), cap: Some(cap) }
}
