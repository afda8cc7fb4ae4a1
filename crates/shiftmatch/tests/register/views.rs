//! Two views of one random world.

use fastrand::Rng;
use shiftmatch::{Registration, Transform, Translation, Verdict};

pub(crate) type Cloud = Vec<Vec<f64>>;

/// A transform with a translation that is far from round.
pub(crate) fn truth(dimension: usize, degrees: f64, scale: f64, mirrored: bool) -> Transform {
    let translation = Translation::try_from(&[17.3, -4.1, 8.9][..dimension]).unwrap();
    Transform::new(translation, degrees, scale, mirrored).unwrap()
}

/// Points at a density of one.
pub(crate) fn world(rng: &mut Rng, dimension: usize, count: usize) -> Cloud {
    let side = (count as f64).powf(1.0 / dimension as f64);
    (0..count).map(|_| (0..dimension).map(|_| side * rng.f64()).collect()).collect()
}

/// A `share` of the points, each with nearly normal errors of deviation `noise`.
pub(crate) fn seen(rng: &mut Rng, points: &[Vec<f64>], share: f64, noise: f64) -> Cloud {
    let kept: Vec<_> = points.iter().filter(|_| rng.f64() < share).collect();
    let mut blur = |x: &f64| x + noise * ((0..12).map(|_| rng.f64()).sum::<f64>() - 6.0);
    kept.iter().map(|point| point.iter().map(&mut blur).collect()).collect()
}

pub(crate) fn moved(transform: &Transform, points: &Cloud) -> Cloud {
    transform.apply(points).unwrap().iter().map(<[f64]>::to_vec).collect()
}

/// A pattern and a scene that `truth` aligns. Each misses some points.
pub(crate) fn views(seed: u64, count: usize, truth: &Transform) -> [Cloud; 2] {
    let (rng, dimension) = (&mut Rng::with_seed(seed), truth.dimension());
    let (world, noise) = (world(rng, dimension, count), if dimension == 1 { 0.002 } else { 0.01 });
    [moved(&truth.inverse(), &seen(rng, &world, 0.85, noise)), seen(rng, &world, 0.85, noise)]
}

/// The farthest that the two transforms put a point apart, along any axis.
pub(crate) fn gap(a: &Transform, b: &Transform, points: &Cloud) -> f64 {
    let (a, b) = (moved(a, points).concat(), moved(b, points).concat());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[track_caller]
pub(crate) fn assert_right(found: &Registration, truth: &Transform, pattern: &Cloud) {
    let (transform, problem) = (found.transform(), found.problem());
    assert!(gap(&transform, truth, pattern) < 0.05, "{transform:?} is not {truth:?}");
    assert_eq!(found.verdict(), Some(Verdict::Clear), "{truth:?} as {problem:?}");
}
