//! A random pattern that is a turned and scaled part of its scene.

use std::fmt;

use fastrand::Rng;
use shiftmatch::{Metric, Options, Transform, Translation};

use crate::checks::{self, Setting};
use crate::pick;
use crate::scenes::{self, Cloud, Layout, image, jittered, neighbourhood};

/// Coordinates are multiples of this, so that they can be moved far away without rounding.
const GRAIN: f64 = 1.0 / (1 << 20) as f64;
const FAR: f64 = (1u64 << 31) as f64;

/// The most scene points under any angle and a wide range of scales, and under one of the two.
const MOST_UNDER_BOTH: usize = 150;
const MOST_UNDER_ONE: usize = 800;

/// A narrow range moves the edge of the pattern by about so many spacings.
const NARROW: f64 = 2.0;

/// The most pattern points and scene points when the optimum or a runner-up is no better than chance.
/// The search then takes time for each way to make two pairs.
const MOST_AT_CHANCE: [usize; 2] = [12, 50];

#[derive(Clone)]
pub(crate) struct Case {
    pattern: Cloud,
    scene: Cloud,
    planted: Transform,
    metric: Metric,
    cap: Option<f64>,
    rotation: [f64; 2],
    scale: [f64; 2],
    mirror: bool,
    window: Option<[Vec<f64>; 2]>,
    top: usize,
    separation: f64,
    layout: Layout,
    noise: f64,
}

fn grained(mut points: Cloud) -> Cloud {
    points.iter_mut().flatten().for_each(|x| *x = (*x / GRAIN).round() * GRAIN);
    points
}

fn centroid(points: &Cloud) -> Vec<f64> {
    let mean = |k: usize| points.iter().map(|point| point[k]).sum::<f64>() / points.len() as f64;
    (0..points[0].len()).map(mean).collect()
}

impl checks::Case for Case {
    fn random(rng: &mut Rng, size: usize) -> Self {
        let dimension = pick(rng, &[1, 2, 2]);
        let (turns, zooms) = (dimension == 2 && rng.bool(), rng.u8(..3) == 0);
        let noise = pick(rng, &[0.0, 0.002, 0.02, if turns || zooms { 0.02 } else { 0.06 }]);
        let caps = [0.3 * noise + 1e-4, 3.0 * noise + 0.01, 3.0 * noise + 0.01, 1.5];
        let cap = (rng.u8(..5) > 0).then(|| pick(rng, &caps));
        let (layout, top) = (Layout::random(rng), pick(rng, &[1, 1, 1, 3]));
        let is_hard = cap.is_some_and(|cap| cap < noise) || layout == Layout::Lattice || top > 1;
        let most =
            [size / 5, MOST_UNDER_ONE, MOST_UNDER_BOTH][usize::from(turns) + usize::from(zooms)];
        let len = scenes::size(rng, 30, if is_hard { MOST_AT_CHANCE[1] } else { most.min(size) });
        let scene = grained(layout.points(rng, dimension, len));
        let count = scenes::size(rng, 8, if is_hard { MOST_AT_CHANCE[0] } else { len });
        let mut images = neighbourhood(rng, &scene, count);
        for point in &mut images {
            let is_lost = cap.is_some_and(|cap| cap < 1.0) && rng.u8(..4) == 0;
            *point = jittered(rng, point, if is_lost { 1.0 } else { noise });
        }

        let narrow = (NARROW / (count as f64).powf(1.0 / dimension as f64)).min(0.1);
        let mut around = |value: f64, width: f64| {
            // The planted value may be just outside, so that the optimum is on an edge.
            let (width, before) =
                (width * pick(rng, &[0.0, 1.0, 1.0]), pick(rng, &[0.5, 0.2, -0.001]));
            [value - before * width, value + (1.0 - before) * width]
        };
        let (degrees, factor) = (if dimension == 2 { 127.3 } else { 0.0 }, 1.25);
        let rotation = around(degrees, if dimension == 2 { narrow.to_degrees() } else { 0.0 });
        let scale = around(factor, narrow);
        let (mirror, shift) =
            (rng.u8(..4) == 0, Translation::from_components(&[7.0, -3.0][..dimension]));
        let planted = Transform::from_parts(shift, degrees, factor, mirror && rng.bool());
        let pattern =
            grained(images.iter().map(|point| image(&planted.inverse(), point)).collect());
        let motion = scenes::minus(&centroid(&images), &centroid(&pattern));
        let widths: Vec<_> =
            motion.iter().map(|_| pick(rng, &[0.0, 0.01, 5.0, f64::INFINITY])).collect();
        let side = |far: f64| {
            motion
                .iter()
                .zip(&widths)
                .map(|(x, width)| x + 0.005 + f64::max(far * width, 0.0))
                .collect()
        };
        Self {
            window: (rng.u8(..4) == 0).then(|| [side(0.0), side(1.0)]),
            metric: pick(rng, &[Metric::Partial, Metric::Hausdorff]),
            rotation: if turns { [-180.0, 180.0] } else { rotation },
            scale: if zooms { [0.8, 2.0] } else { scale },
            separation: pick(rng, &[0.1, 0.6]),
            pattern,
            scene,
            planted,
            cap,
            mirror,
            top,
            layout,
            noise,
        }
    }

    fn setting(&self) -> Setting<'_> {
        let Self { pattern, scene, window, .. } = self;
        Setting {
            pattern,
            scene,
            metric: self.metric,
            cap: self.cap,
            window: window.as_ref(),
            top: self.top,
            separation: self.separation,
            planted: vec![self.planted],
            ranges: Options::new()
                .rotation(self.rotation[0]..=self.rotation[1])
                .scale(self.scale[0]..=self.scale[1])
                .mirror(self.mirror),
        }
    }

    /// The same problem in another order, far away, and in other units; and the factor on its costs.
    fn disguised(&self, rng: &mut Rng) -> (Self, f64) {
        let (unit, far) = (pick(rng, &[0.125, 1.0, 1024.0]), pick(rng, &[0.0, FAR]));
        let mut case = Self { top: 1, cap: self.cap.map(|cap| unit * cap), ..self.clone() };
        for points in [&mut case.pattern, &mut case.scene] {
            rng.shuffle(points);
            points.iter_mut().flatten().for_each(|x| *x = unit * (*x + far));
        }
        case.window.iter_mut().flatten().flatten().for_each(|x| *x *= unit);
        (case, unit * unit)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            metric,
            cap,
            rotation,
            scale,
            mirror,
            window,
            top,
            separation,
            layout,
            noise,
            ..
        } = self;
        write!(
            f,
            "{} in {} {layout:?} {}D, noise {noise}, ",
            self.pattern.len(),
            self.scene.len(),
            self.scene[0].len()
        )?;
        write!(
            f,
            "{metric}, cap {cap:?}, rotation {rotation:?}, scale {scale:?}, mirror {mirror}, "
        )?;
        write!(f, "window {window:?}, top {top} apart by {separation}")
    }
}
