//! Seeded inputs.

use fastrand::Rng;
use shiftmatch::Metric;

use crate::brute::{Case, Cloud, squared_distance};

/// Points at about one to the unit of volume.
pub(crate) fn uniform(rng: &mut Rng, dimension: usize, len: usize) -> Cloud {
    let side = (len as f64).powf(1.0 / dimension as f64).ceil();
    (0..len).map(|_| (0..dimension).map(|_| side * rng.f64()).collect()).collect()
}

fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

pub(crate) fn noisy(rng: &mut Rng, points: &Cloud, noise: f64) -> Cloud {
    points.iter().map(|point| point.iter().map(|x| x + noise * normal(rng)).collect()).collect()
}

/// The first point, and this `share` of the others.
pub(crate) fn thinned(rng: &mut Rng, points: &Cloud, share: f64) -> Cloud {
    let others = points[1..].iter().filter(|_| rng.f64() < share);
    points[..1].iter().chain(others).cloned().collect()
}

/// `points` turned in the first two axes, scaled, and shifted on every axis.
pub(crate) fn turned(points: &Cloud, radians: f64, scale: f64, shift: f64) -> Cloud {
    let (mut points, (sin, cos)) = (points.clone(), radians.sin_cos());
    for point in &mut points {
        if let [x, y, ..] = &mut point[..] {
            (*x, *y) = (*x * cos - *y * sin, *x * sin + *y * cos);
        }
        point.iter_mut().for_each(|x| *x = *x * scale + shift);
    }
    points
}

/// How objects lie, at about one to the unit of volume, and how they are measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Texture {
    Uniform,
    /// In clusters of about fifteen.
    Clustered,
    /// Pushed apart, as nuclei are.
    Regular,
    /// Each is measured two to eight times.
    Blinking,
    /// Measured in whole pixels of an eighth.
    Pixels,
    /// One cloud, dense in the middle.
    Peaked,
    /// Along a few lines that are parallel to the axes.
    Rows,
}

impl Texture {
    pub(crate) const ALL: [Self; 7] = [
        Self::Uniform,
        Self::Clustered,
        Self::Regular,
        Self::Blinking,
        Self::Pixels,
        Self::Peaked,
        Self::Rows,
    ];

    pub(crate) fn objects(self, rng: &mut Rng, dimension: usize, len: usize) -> Cloud {
        let side = (len as f64).powf(1.0 / dimension as f64);
        let mut points: Cloud =
            (0..len).map(|_| (0..dimension).map(|_| side * rng.f64()).collect()).collect();
        let centres = points[..(len / 15).max(2)].to_vec();
        match self {
            Self::Clustered => {
                points.fill_with(|| centres[rng.usize(..centres.len())].clone());
                return noisy(rng, &points, [3.0, 1.0, 0.6][dimension - 1]);
            }
            Self::Peaked => return noisy(rng, &vec![vec![0.0; dimension]; len], 0.25 * side),
            Self::Regular => (0..25).for_each(|_| push_apart(&mut points, 0.7)),
            Self::Rows => points.fill_with(|| {
                let row = rng.usize(..centres.len());
                let mut point = centres[row].clone();
                point[row % dimension] = side * rng.f64();
                point
            }),
            _ => {}
        }
        points
    }

    /// The size of a pixel, or zero.
    pub(crate) fn grain(self) -> f64 {
        if self == Self::Pixels { 0.125 } else { 0.0 }
    }

    pub(crate) fn measure(self, rng: &mut Rng, objects: &Cloud, noise: f64) -> Cloud {
        let mut times = || if self == Self::Blinking { rng.usize(2..9) } else { 1 };
        let repeated = objects.iter().flat_map(|object| vec![object.clone(); times()]).collect();
        let mut points = noisy(rng, &repeated, noise);
        if self == Self::Pixels {
            let pixel = self.grain();
            points.iter_mut().flatten().for_each(|x| *x = (*x / pixel).round() * pixel);
        }
        points
    }
}

/// Moves each two points that are closer than `gap` most of the way to that distance.
fn push_apart(points: &mut Cloud, gap: f64) {
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    for i in 0..points.len() {
        let (first, later) = points[i..].split_first_mut().unwrap();
        let end = first[0] + gap;
        for other in later.iter_mut().take_while(|other| other[0] < end) {
            let push = 0.4 * (gap / squared_distance(first, other).sqrt() - 1.0).max(0.0);
            for (a, b) in first.iter_mut().zip(other) {
                (*a, *b) = (*a + push * (*a - *b), *b - push * (*a - *b));
            }
        }
    }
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
