//! Seeded inputs.

use fastrand::Rng;
use shiftmatch::Metric;

use crate::brute::{Case, Cloud, squared_distance};

/// Points at about one to the unit of volume.
pub(crate) fn uniform(rng: &mut Rng, dimension: usize, len: usize) -> Cloud {
    let side = (len as f64).powf(1.0 / dimension as f64).ceil();
    (0..len).map(|_| (0..dimension).map(|_| side * rng.f64()).collect()).collect()
}

/// Points of a small grid, with repeats.
pub(crate) fn gridded(rng: &mut Rng, dimension: usize, len: usize) -> Cloud {
    (0..len).map(|_| (0..dimension).map(|_| f64::from(rng.i32(0..4))).collect()).collect()
}

pub(crate) fn lattice(side: usize) -> Cloud {
    (0..side * side).map(|i| vec![(i % side) as f64, (i / side) as f64]).collect()
}

/// The `len` points nearest to a random one, each moved by up to `noise` and by `−shift`.
pub(crate) fn excerpt(rng: &mut Rng, scene: &Cloud, len: usize, noise: f64, shift: f64) -> Cloud {
    let (centre, mut near) = (&scene[rng.usize(..scene.len())], scene.clone());
    near.sort_by(|a, b| squared_distance(a, centre).total_cmp(&squared_distance(b, centre)));
    near[..len]
        .iter()
        .map(|point| point.iter().map(|x| x - shift + noise * (2.0 * rng.f64() - 1.0)).collect())
        .collect()
}

/// A case small enough to enumerate. Every other one has a cap, and every third a window.
pub(crate) fn small_case(
    rng: &mut Rng,
    metric: Metric,
    points: fn(&mut Rng, usize, usize) -> Cloud,
) -> Case {
    let dimension = rng.usize(1..=3);
    let cap = rng.bool().then(|| 0.25 * f64::from(rng.i32(1..8)));
    let (most_pattern, most_scene) =
        if matches!(metric, Metric::Partial | Metric::Hausdorff) { (4, 6) } else { (3, 3) };
    let m = rng.usize(1..=most_pattern);
    let n = rng.usize(if metric == Metric::Partial && cap.is_none() { m } else { 1 }..=most_scene);
    let window = (rng.u8(0..3) == 0).then(|| {
        let min: Vec<f64> = (0..dimension).map(|_| 0.5 * f64::from(rng.i32(-5..3))).collect();
        let max = min.iter().map(|x| x + 0.5 * f64::from(rng.i32(0..6))).collect();
        (min, max)
    });
    Case {
        pattern: points(rng, dimension, m),
        scene: points(rng, dimension, n),
        metric,
        cap,
        window,
    }
}
