//! Cost matrices for dense assignment, stored row after row.

use fastrand::Rng;

use crate::scenes::uniform;

/// The rows and columns to measure: very wide, nearly square, and square.
pub const SHAPES: [(usize, usize); 3] = [(50, 100_000), (800, 1_000), (3_000, 3_000)];

/// Makes a matrix from a random source, its rows and its columns.
pub(crate) type Recipe = fn(&mut Rng, usize, usize) -> Vec<f64>;

/// The kinds of matrix by name.
pub const KINDS: [(&str, Recipe); 2] = [("random", random), ("geometric", geometric)];

/// Independent uniform costs, for which augmenting paths are short.
fn random(rng: &mut Rng, rows: usize, columns: usize) -> Vec<f64> {
    (0..rows * columns).map(|_| rng.f64()).collect()
}

/// The squared distances between two unrelated planar sets of the same density.
fn geometric(rng: &mut Rng, rows: usize, columns: usize) -> Vec<f64> {
    let (pattern, scene) = (uniform(rng, 2, rows), uniform(rng, 2, columns));
    let squared = |a: &[f64], b: &[f64]| (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2);
    pattern.iter().flat_map(|b| scene.iter().map(move |a| squared(a, b))).collect()
}
