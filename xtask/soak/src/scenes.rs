//! Random point sets, with about one point to the unit of volume.

use fastrand::Rng;
use shiftmatch::{PointSet, Transform};

use crate::{Fault, pick};

pub(crate) type Cloud = Vec<Vec<f64>>;

/// How the points of a scene lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layout {
    Uniform,
    Clusters,
    /// Each point is there up to four times.
    Duplicates,
    Lattice,
    /// A few points are far from the rest.
    Strays,
    /// Slices of a uniform scene, moved far apart.
    Gaps,
}

impl Layout {
    /// Any but [`Self::Gaps`], which turn into too many angles.
    pub(crate) fn random(rng: &mut Rng) -> Self {
        pick(
            rng,
            &[
                Self::Uniform,
                Self::Uniform,
                Self::Clusters,
                Self::Duplicates,
                Self::Lattice,
                Self::Strays,
            ],
        )
    }

    pub(crate) fn points(self, rng: &mut Rng, dimension: usize, len: usize) -> Cloud {
        let side = (len as f64).powf(1.0 / dimension as f64).ceil();
        let mut points: Cloud =
            (0..len).map(|_| (0..dimension).map(|_| side * rng.f64()).collect()).collect();
        match self {
            Self::Uniform => {}
            Self::Clusters => {
                let centres = 1 + len / pick(rng, &[10, 40, 150]);
                for i in centres..len {
                    let centre = rng.usize(..centres);
                    points[i] = jittered(rng, &points[centre], [0.4, 1.0, 3.0][centre % 3]);
                }
            }
            Self::Duplicates => (0..len)
                .filter(|i| i % 4 > 0 && rng.bool())
                .for_each(|i| points[i] = points[i - 1].clone()),
            Self::Lattice => {
                let side = side as usize;
                let node = |i: usize| {
                    (0..dimension as u32).map(|k| (i / side.pow(k) % side) as f64).collect()
                };
                points = (0..len).map(node).collect();
            }
            Self::Gaps => {
                let (slices, gap) = (pick(rng, &[2.0, 7.0, 60.0]), pick(rng, &[3.0, 100.0]) * side);
                points
                    .iter_mut()
                    .for_each(|point| point[0] += gap * (slices * point[0] / side).floor());
            }
            Self::Strays => {
                points[..3].iter_mut().flatten().for_each(|x| *x *= pick(rng, &[-20.0, 1.0, 20.0]))
            }
        }
        points
    }
}

/// `point` with normal noise of this deviation on each axis.
pub(crate) fn jittered(rng: &mut Rng, point: &[f64], noise: f64) -> Vec<f64> {
    let mut normal =
        || (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos();
    point.iter().map(|x| x + noise * normal()).collect()
}

/// The `len` points that are nearest to a random one.
pub(crate) fn neighbourhood(rng: &mut Rng, scene: &Cloud, len: usize) -> Cloud {
    let (centre, mut near) = (&scene[rng.usize(..scene.len())], scene.clone());
    near.sort_by(|a, b| distance(a, centre).total_cmp(&distance(b, centre)));
    near.truncate(len);
    near
}

pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    minus(a, b).iter().map(|x| x * x).sum::<f64>().sqrt()
}

pub(crate) fn image(transform: &Transform, point: &[f64]) -> Vec<f64> {
    transform.image(point)[..point.len()].to_vec()
}

pub(crate) fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// A size from `least` to `most`, more often small than large.
pub(crate) fn size(rng: &mut Rng, least: usize, most: usize) -> usize {
    let ratio = (most as f64 / least as f64).max(1.0);
    (least as f64 * ratio.powf(rng.f64().powi(2))) as usize
}

pub(crate) fn point_set(points: &Cloud) -> Result<PointSet, Fault> {
    Ok(PointSet::from_coordinates(points[0].len(), points.concat())?)
}
