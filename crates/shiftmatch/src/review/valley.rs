//! Measures the valley around the fit of two samplings of one surface or curve.
//!
//! Such sets slide along each other, so the cost rises slowly and stays below that of a rival for
//! several caps. Proving that no point of that slope is a local minimum takes hundreds of times as
//! long as the search. So the slope is sampled along rays, and the proof begins where it ends.

use std::array::from_fn;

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

/// How far the valley reaches, if the cost rises all the way out of it on every ray, is noticeably
/// up at twice the `cap`, and comes down nowhere within that reach.
pub(super) fn reach(findings: &Findings, cap: f64) -> Option<f64> {
    let Findings { input, fit, .. } = findings;
    if input.pattern.len() < SAMPLE {
        return None;
    }
    by_dimension!(input.dimension(), D => {
        let sample = sites::evenly(input.pattern.tree::<D>().points(), SAMPLE);
        let places = sample.map(|point| placed(fit, point)).collect();
        Valley { places, scene: input.scene.tree::<D>(), cap }.reach()
    })
}

struct Valley<'a, const D: usize> {
    places: Vec<Vector3<f64>>,
    scene: &'a Tree<D>,
    cap: f64,
}

impl<const D: usize> Valley<'_, D> {
    fn reach(&self) -> Option<f64> {
        let (best, _) = self.probe(Vector3::zeros());
        let mut reach = 0.0_f64;
        for way in Self::ways() {
            let (shift, _) = self.ray(way).find(|&(_, saving)| saving < RIM * best)?;
            reach = reach.max(shift.norm());
        }
        let only_rises = |way: Vector3<f64>| {
            let mut least = best;
            self.ray(way).take_while(|(shift, _)| shift.norm() <= reach).all(|(shift, saving)| {
                least = least.min(saving);
                let is_level =
                    shift.dot(&way) > 1.99 * self.cap && saving > (1.0 - NOTICEABLE) * best;
                !is_level && saving <= (least + NOTICEABLE * best).max(RIM * best)
            })
        };
        Self::ways().all(only_rises).then_some(reach)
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
