//! Point sets in 1, 2 or 3 dimensions.

use fastrand::Rng;
use shiftmatch_geometry::PointSet;

/// The set with these coordinates, point after point.
pub fn collect(dimension: usize, coordinates: impl IntoIterator<Item = f64>) -> PointSet {
    PointSet::from_coordinates(dimension, coordinates.into_iter().collect())
        .expect("a generator makes valid points")
}

/// A standard normal number, by the Box–Muller transform.
pub fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

/// The side of a cube of this volume.
pub fn side(dimension: usize, volume: f64) -> f64 {
    volume.powf(1.0 / dimension as f64)
}

/// `count` points spread evenly at random over a cube.
pub fn uniform(rng: &mut Rng, dimension: usize, count: usize) -> PointSet {
    let side = side(dimension, count as f64);
    collect(dimension, (0..count * dimension).map(|_| rng.f64() * side))
}

/// `count` points in Gaussian clusters of about 200, whose widths differ up to twentyfold.
pub fn clustered(rng: &mut Rng, dimension: usize, count: usize) -> PointSet {
    let side = side(dimension, count as f64);
    let clusters: Vec<([f64; 3], f64)> = (0..(count / 200).max(1))
        .map(|_| ([(); 3].map(|()| rng.f64() * side), (3.0 * rng.f64() - 1.0).exp()))
        .collect();
    let point = |_| {
        let (centre, spread) = clusters[rng.usize(..clusters.len())];
        centre.map(|x| x + normal(rng) * spread).into_iter().take(dimension)
    };
    collect(dimension, (0..count).flat_map(point))
}

/// The largest cube of integer points that has no more than `count`.
pub fn lattice(dimension: usize, count: usize) -> PointSet {
    // The half keeps a root that is rounded down from losing a whole layer.
    let side = side(dimension, count as f64 + 0.5) as usize;
    let axes = 0..dimension as u32;
    let point = |index: usize| axes.clone().map(move |axis| (index / side.pow(axis) % side) as f64);
    collect(dimension, (0..side.pow(axes.end)).flat_map(point))
}
