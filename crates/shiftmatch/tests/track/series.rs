//! Views of one random world from a camera that moves.

use fastrand::Rng;
use shiftmatch::{Frame, Transform, Translation};

pub(crate) type Cloud = Vec<Vec<f64>>;

pub(crate) struct World {
    pub(crate) rng: Rng,
    /// At a density of one.
    pub(crate) points: Cloud,
    pub(crate) noise: f64,
}

impl World {
    pub(crate) fn new(seed: u64, dimension: usize, count: usize) -> Self {
        let (mut rng, side) = (Rng::with_seed(seed), (count as f64).powf(1.0 / dimension as f64));
        let points = (0..count).map(|_| (0..dimension).map(|_| side * rng.f64()).collect());
        Self { points: points.collect(), rng, noise: if dimension == 1 { 0.002 } else { 0.01 } }
    }

    /// `point` with nearly normal errors of this `deviation`.
    pub(crate) fn blur(&mut self, point: &[f64], deviation: f64) -> Vec<f64> {
        let mut normal = || (0..12).map(|_| self.rng.f64()).sum::<f64>() - 6.0;
        point.iter().map(|x| x + deviation * normal()).collect()
    }

    /// Most of the points, in a frame that `truth` takes back to the world.
    pub(crate) fn frame(&mut self, truth: &Transform) -> Cloud {
        let mut seen = self.points.clone();
        seen.retain(|_| self.rng.f64() < 0.9);
        let seen = Vec::from_iter(seen.iter().map(|point| self.blur(point, self.noise)));
        moved(&truth.inverse(), &seen)
    }

    pub(crate) fn frames(&mut self, truths: &[Transform]) -> Vec<Cloud> {
        truths.iter().map(|truth| self.frame(truth)).collect()
    }

    /// The farthest that the two transforms put a point apart, along any axis.
    pub(crate) fn gap(&self, a: &Transform, b: &Transform) -> f64 {
        let (a, b) = (moved(a, &self.points).concat(), moved(b, &self.points).concat());
        a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
    }

    #[track_caller]
    pub(crate) fn assert_right(&self, frames: &[Frame], truths: &[Transform], within: f64) {
        assert_eq!(frames.len(), truths.len());
        for (frame, truth) in frames.iter().zip(truths) {
            let is_near = self.gap(&frame.transform(), truth) < within;
            assert!(is_near && frame.is_clear(), "{frame:?} is not {truth:?}");
        }
    }
}

pub(crate) fn moved(transform: &Transform, points: &Cloud) -> Cloud {
    transform.apply(points).unwrap().iter().map(<[f64]>::to_vec).collect()
}

/// A camera that has gone so far along a line, and turned by so many degrees.
pub(crate) fn pose(dimension: usize, distance: f64, degrees: f64) -> Transform {
    let way = [0.8, -0.6, 0.3].map(|x| x * distance);
    Transform::new(Translation::try_from(&way[..dimension]).unwrap(), degrees, 1.0, false).unwrap()
}

pub(crate) fn drift(dimension: usize, count: usize, step: f64) -> Vec<Transform> {
    (0..count).map(|k| pose(dimension, step * k as f64, 0.0)).collect()
}

pub(crate) fn codes(frame: &Frame) -> Vec<&'static str> {
    frame.warnings().iter().map(|warning| warning.code()).collect()
}
