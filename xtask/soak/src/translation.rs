//! A random problem of translation, and its disguises.

use std::fmt;

use fastrand::Rng;
use shiftmatch::{Metric, Options, Translation};

use crate::checks::{self, Setting};
use crate::pick;
use crate::scenes::{Cloud, Layout, jittered, minus, neighbourhood, size};

const SMALLEST_SCENE: usize = 200;
const LARGEST_EXCERPT: usize = 200;

/// The most scene points when a search has little to go by: it then takes time for each of them,
/// and most in space. By dimension.
const LARGEST_HARD_SCENE: [usize; 3] = [1500, 1500, 400];

/// Coordinates are multiples of this, so that moving them by up to [`FAR`] is exact.
const GRAIN: f64 = 1.0 / (1 << 20) as f64;
const FAR: i32 = 1 << 30;

/// What the pattern is to the scene.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Relation {
    /// Some of the points around one place.
    Excerpt,
    /// An excerpt, of which the scene has further copies that fit about as well.
    Copies,
    /// A view of like size, which the scene covers in part.
    Frame,
    Unrelated,
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pattern: Cloud,
    scene: Cloud,
    metric: Metric,
    cap: Option<f64>,
    window: Option<[Vec<f64>; 2]>,
    top: usize,
    separation: f64,
    /// The translations that were planted.
    planted: Cloud,
    origin: (Layout, Relation, f64),
}

impl checks::Case for Case {
    fn random(rng: &mut Rng, most_points: usize) -> Self {
        use {Metric::*, Relation::*};
        let metric = pick(rng, &[Partial, Partial, Partial, Hausdorff, HausdorffSum, HausdorffMax]);
        let relation = pick(rng, &[Excerpt, Excerpt, Copies, Copies, Frame, Frame, Unrelated]);
        let layout = if rng.u8(0..7) == 0 { Layout::Gaps } else { Layout::random(rng) };
        let dimension = rng.usize(1..=3);
        let noise = pick(rng, &[0.0, 0.001, 0.01, 0.03, 0.1, 0.3]);
        let cap = (rng.u8(0..4) > 0).then(|| pick(rng, &[0.002, 0.03, 0.06, 0.15, 0.3, 0.6, 1.5]));
        let top = if metric == HausdorffMax { 1 } else { pick(rng, &[1, 1, 1, 2, 5]) };
        let is_sharp = noise <= 0.03 && cap.is_some_and(|cap| (3.0 * noise..=0.15).contains(&cap));
        let is_hard = match relation {
            // The runners-up to a frame are chance placements.
            Frame => !is_sharp || top > 1,
            _ => matches!(metric, HausdorffSum | HausdorffMax) || layout == Layout::Lattice,
        };
        let most_points =
            if is_hard { most_points.min(LARGEST_HARD_SCENE[dimension - 1]) } else { most_points };
        let len = size(rng, SMALLEST_SCENE, most_points);
        let mut scene = layout.points(rng, dimension, len);
        let mut planted = vec![jittered(rng, &vec![0.0; dimension], 10.0)];
        let source = relation.source(rng, layout, &mut scene, cap.is_some());
        let pattern =
            source.iter().map(|point| jittered(rng, &minus(point, &planted[0]), noise)).collect();
        for _ in 0..if relation == Copies { rng.usize(1..=4) } else { 0 } {
            let step = minus(&source[0], &scene[rng.usize(..len)]);
            let blur = pick(rng, &[0.0, 4.0 * GRAIN, 0.1 * noise]);
            scene.extend(source.iter().map(|point| jittered(rng, &minus(point, &step), blur)));
            planted.push(minus(&planted[0], &step));
        }
        let window = (rng.u8(0..3) == 0).then(|| window(rng, &planted[0]));
        let (separation, origin) = (pick(rng, &[0.05, 0.5, 2.0]), (layout, relation, noise));
        let mut case =
            Self { pattern, scene, metric, cap, window, top, separation, planted, origin };
        let corners = case.window.iter_mut().flatten();
        let points = case.pattern.iter_mut().chain(&mut case.scene).chain(corners);
        points.flatten().for_each(|x| *x = (*x / GRAIN).round() * GRAIN);
        case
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
            planted: self
                .planted
                .iter()
                .map(|shift| Translation::from_components(shift).into())
                .collect(),
            ranges: Options::new(),
        }
    }

    /// The same problem permuted, mirrored, moved far away and scaled by a power of two, all
    /// exactly, and the factor by which that changes its costs.
    fn disguised(&self, rng: &mut Rng) -> (Self, f64) {
        let dimension = self.scene[0].len();
        let scale = 2f64.powi(pick(rng, &[-60, -7, 0, 3, 50]));
        let mut axes: Vec<_> = (0..dimension).map(|k| (k, pick(rng, &[-scale, scale]))).collect();
        rng.shuffle(&mut axes);
        let far = pick(rng, &[0, FAR, FAR]);
        let [from, to] = [(); 2]
            .map(|()| (0..dimension).map(|_| f64::from(rng.i32(-far..=far))).collect::<Vec<_>>());
        let map = |points: &[Vec<f64>], offset: &[f64]| -> Cloud {
            let image = |point: &Vec<f64>| {
                axes.iter().map(|&(k, factor)| factor * (point[k] + offset[k])).collect()
            };
            points.iter().map(image).collect()
        };
        let window = self.window.as_ref().map(|corners| {
            let ends = map(corners, &minus(&to, &from));
            [f64::min, f64::max]
                .map(|end| (0..dimension).map(|k| end(ends[0][k], ends[1][k])).collect())
        });
        let mut case = Self {
            pattern: map(&self.pattern, &from),
            scene: map(&self.scene, &to),
            cap: self.cap.map(|cap| scale * cap),
            window,
            separation: scale * self.separation,
            planted: map(&self.planted, &minus(&to, &from)),
            ..*self
        };
        rng.shuffle(&mut case.pattern);
        rng.shuffle(&mut case.scene);
        (case, scale * scale)
    }
}

impl Relation {
    /// The points from which the pattern is made. A frame with a cap takes some out of the scene.
    fn source(self, rng: &mut Rng, layout: Layout, scene: &mut Cloud, is_capped: bool) -> Cloud {
        let (len, dimension) = (scene.len(), scene[0].len());
        let (near, kept) = match self {
            Self::Frame => (len * rng.usize(6..=10) / 10, 0.9),
            _ => (size(rng, 12, LARGEST_EXCERPT.min(len / 2)), pick(rng, &[0.5, 1.0])),
        };
        let mut source = match self {
            Self::Unrelated => layout.points(rng, dimension, near.min(LARGEST_EXCERPT / 4)),
            _ => neighbourhood(rng, scene, near),
        };
        rng.shuffle(&mut source);
        source.truncate((source.len() as f64 * kept) as usize);
        if self == Self::Frame && is_capped {
            *scene = neighbourhood(rng, scene, len * 8 / 10);
        }
        source
    }
}

/// A box that is flat, thin, wide or endless on each axis, and need not hold `planted`.
fn window(rng: &mut Rng, planted: &[f64]) -> [Vec<f64>; 2] {
    let miss = pick(rng, &[0.0, 0.0, 0.02, 1.0]);
    let centre = jittered(rng, planted, miss);
    let halves: Vec<f64> =
        centre.iter().map(|_| pick(rng, &[0.0, 0.01, 1.0, 12.0, f64::INFINITY])).collect();
    [-1.0, 1.0].map(|sign| centre.iter().zip(&halves).map(|(x, half)| x + sign * half).collect())
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (layout, relation, noise) = self.origin;
        let (m, n, dimension) = (self.pattern.len(), self.scene.len(), self.scene[0].len());
        write!(f, "{dimension}D {layout:?} {relation:?}, {m} in {n}, noise {noise}, ")?;
        write!(f, "--metric {} --top {}", self.metric, self.top)?;
        if self.metric != Metric::HausdorffMax {
            write!(f, " --separation {}", self.separation)?;
        }
        if let Some(cap) = self.cap {
            write!(f, " --cap {cap}")?;
        }
        if let Some(corners) = &self.window {
            let list =
                |corner: &Vec<f64>| corner.iter().map(f64::to_string).collect::<Vec<_>>().join(",");
            write!(f, " --window={}:{}", list(&corners[0]), list(&corners[1]))?;
        }
        Ok(())
    }
}
