//! Measures the valley around the fit of two samplings of one surface or curve.
//!
//! Such sets slide along each other, so the cost rises slowly and stays below that of a rival for
//! several caps. Proving that no point of that slope is a local minimum takes hundreds of times as
//! long as the search. So the slope is sampled along rays, and the proof begins where it ends.

use std::array::from_fn;
use std::collections::HashSet;

use nalgebra::Vector3;
use shiftmatch_geometry::by_dimension;
use shiftmatch_geometry::index::{Spot, Tree};

use super::findings::Findings;
use super::residuals::{padded, placed};
use crate::sites;

/// How many pattern points stand for the pattern. A smaller pattern is proven all the way.
const SAMPLE: usize = 384;

/// The length of a step along a ray, in caps.
const STEP: f64 = 0.5;

/// A valley that is longer than this many steps leaves the answer in doubt.
const MOST_STEPS: usize = 24;

/// How often a step is corrected sideways, towards the floor of the valley.
const CORRECTIONS: usize = 3;

/// A share of the fit's saving that is more than the sample's noise.
const NOTICEABLE: f64 = 0.05;

/// The valley ends at this share of the fit's saving, a little below that of a rival.
const RIM: f64 = 0.45;

/// A shape is measured with a cap of at most this many times the rms of its pairs.
const SHAPE_CAP: f64 = 3.0;

/// A shape saves this share of all that there is to save.
const SHAPE_SAVING: f64 = 0.7;

/// A shape has points in this many cells that are two caps wide.
const SHAPE_CELLS: usize = 32;

/// The valley of a shape ends within this share of its median radius. That of a blob, a plane or a
/// line ends only with the overlap, at more than the whole radius.
const SHAPE_REACH: f64 = 0.4;

/// How far the valley reaches, if the cost rises all the way out of it on every ray, is noticeably
/// up at twice the `cap`, and comes down nowhere within that reach.
pub(super) fn reach(findings: &Findings, cap: f64) -> Option<f64> {
    if findings.input.pattern.len() < SAMPLE {
        return None;
    }
    by_dimension!(findings.input.dimension(), D => {
        let valley = Valley::<D>::new(findings, cap);
        valley.reach().filter(|&reach| valley.only_rises(reach))
    })
}

/// Whether nearly all of the pattern lies on a shape in the scene, and leaves it in any direction
/// long before the overlap ends. The test against chance cannot see that on a smooth shape, since
/// its controls keep to the shape.
pub(super) fn is_one_shape(findings: &Findings) -> bool {
    let Findings { input, fit, .. } = findings;
    let cap = (SHAPE_CAP * fit.rms().unwrap_or(0.0)).min(input.cap.unwrap_or(f64::INFINITY));
    fit.matched() >= SHAPE_CELLS.max(input.pattern.len() / 2)
        && findings.has_long_pairs()
        && by_dimension!(input.dimension(), D => Valley::<D>::new(findings, cap).is_shape())
}

struct Valley<'a, const D: usize> {
    places: Vec<Vector3<f64>>,
    scene: &'a Tree<D>,
    cap: f64,
    /// What the places save at the fit.
    best: f64,
}

impl<'a, const D: usize> Valley<'a, D> {
    fn new(Findings { input, fit, .. }: &Findings<'a>, cap: f64) -> Self {
        let sample = sites::evenly(input.pattern.tree::<D>().points(), SAMPLE);
        let places = sample.map(|point| placed(fit, point)).collect();
        let valley = Self { places, scene: input.scene.tree::<D>(), cap, best: 0.0 };
        Self { best: valley.probe(Vector3::zeros()).0, ..valley }
    }

    fn is_shape(&self) -> bool {
        let arms = Vec::from_iter(self.places.iter().map(|place| place - self.places[0]));
        let cell = |arm: &Vector3<f64>| arm.map(|x| (0.5 * x / self.cap).floor() as i64);
        let centre = arms.iter().sum::<Vector3<f64>>() / arms.len() as f64;
        let radius = sites::quantile(arms.iter().map(|arm| (arm - centre).norm()).collect(), 0.5);
        self.best >= SHAPE_SAVING * arms.len() as f64 * self.cap * self.cap
            && arms.iter().map(cell).collect::<HashSet<_>>().len() >= SHAPE_CELLS
            && self.reach().is_some_and(|reach| reach <= SHAPE_REACH * radius)
    }

    /// The farthest that a ray goes before it reaches the rim, if all do.
    fn reach(&self) -> Option<f64> {
        Self::ways().try_fold(0.0, |reach, way| {
            let (shift, _) = self.ray(way).find(|&(_, saving)| saving < RIM * self.best)?;
            Some(shift.norm().max(reach))
        })
    }

    fn only_rises(&self, reach: f64) -> bool {
        let (noticeable, rim) = (NOTICEABLE * self.best, RIM * self.best);
        Self::ways().all(|way| {
            let mut least = self.best;
            self.ray(way).take_while(|(shift, _)| shift.norm() <= reach).all(|(shift, saving)| {
                least = least.min(saving);
                let is_level = shift.dot(&way) > 1.99 * self.cap && saving > self.best - noticeable;
                !is_level && saving <= (least + noticeable).max(rim)
            })
        })
    }

    /// Unit vectors to the faces, edges and corners of a cube.
    fn ways() -> impl Iterator<Item = Vector3<f64>> {
        let corner =
            |n: usize| from_fn::<_, D, _>(|k| (n / 3_usize.pow(k as u32) % 3) as f64 - 1.0);
        (0..3_usize.pow(D as u32)).filter_map(move |n| padded(&corner(n)).try_normalize(0.0))
    }

    /// Shifts that advance along `way` and keep to the floor, with what each saves.
    fn ray(&self, way: Vector3<f64>) -> impl Iterator<Item = (Vector3<f64>, f64)> {
        (0..MOST_STEPS).scan(Vector3::zeros(), move |shift, _| {
            *shift += way * (STEP * self.cap);
            for _ in 0..CORRECTIONS {
                let (_, pull) = self.probe(*shift);
                *shift += pull - way * way.dot(&pull);
            }
            Some((*shift, self.probe(*shift).0))
        })
    }

    /// What the nearest points save at `shift` against pairing nothing, and their mean residual.
    fn probe(&self, shift: Vector3<f64>) -> (f64, Vector3<f64>) {
        let (limit, mut saving, mut pull, mut pairs) =
            (self.cap * self.cap, 0.0, Vector3::zeros(), 0);
        for place in self.places.iter().map(|place| place + shift) {
            if let Some(hit) = self.scene.nearest(&Spot::new(from_fn(|k| place[k])), limit) {
                saving += limit - hit.squared_distance;
                pull += padded(&self.scene.points()[hit.slot as usize]) - place;
                pairs += 1;
            }
        }
        (saving, pull / f64::from(pairs.max(1)))
    }
}
