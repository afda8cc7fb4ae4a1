//! Random problems, and their costs by brute force.

use std::array::from_fn;
use std::ptr;

use fastrand::Rng;
use shiftmatch_geometry::index::{Cuboid, Spot};

use crate::problem::{Objective, Pairing, Problem, Sums, Terms};
use crate::shift_box::{ShiftBox, square};
use crate::{Input, Options};

/// Every term takes its nearest point.
pub(crate) struct Nearest(pub(crate) Sums);

impl<const D: usize> Objective<D> for Nearest {
    fn sums(&self) -> Sums {
        self.0
    }

    fn takes_nearest(&self) -> bool {
        true
    }

    fn pair(&self, problem: &Problem<D>, at: &Spot<D>, terms: &Terms<D>, _ceiling: f64) -> Pairing {
        problem.nearest_pairing(at, terms)
    }
}

/// Tells a screen that partners are one to one. It cannot be searched.
pub(crate) struct Distinct;

impl<const D: usize> Objective<D> for Distinct {
    fn sums(&self) -> Sums {
        Sums::Forward
    }

    fn takes_nearest(&self) -> bool {
        false
    }

    fn is_one_to_one(&self) -> bool {
        true
    }

    fn pair(&self, _: &Problem<D>, _: &Spot<D>, _: &Terms<D>, _ceiling: f64) -> Pairing {
        unreachable!("screens ask for no pairing")
    }
}

/// The caps of worlds, in turn.
const CAPS: [Option<f64>; 5] = [None, None, Some(0.03), Some(0.2), Some(0.8)];

#[derive(Debug)]
pub(crate) struct World<const D: usize> {
    pattern: Vec<[f64; D]>,
    scene: Vec<[f64; D]>,
    cap: Option<f64>,
    pub(crate) sums: Sums,
    /// Only [`Self::minimum`] heeds this.
    is_one_to_one: bool,
}

impl<const D: usize> World<D> {
    /// A uniform, gridded, piled or thin scene, and a noisy excerpt of it as the pattern.
    pub(crate) fn random(
        rng: &mut Rng,
        case: usize,
        most_pattern: usize,
        most_scene: usize,
    ) -> Self {
        let len = rng.usize(most_scene / 2..=most_scene);
        let side = (len as f64).powf(1.0 / D as f64);
        let mut scene: Vec<[f64; D]> = (0..len).map(|_| from_fn(|_| side * rng.f64())).collect();
        match rng.u8(0..6) {
            0 => scene.iter_mut().flatten().for_each(|x| *x = x.round()),
            1 => scene[..len / 4].fill([1.0; D]),
            2 => scene.iter_mut().for_each(|point| point[0] *= 0.01),
            _ => {}
        }
        let (centre, noise) =
            (Spot::new(scene[rng.usize(..len)]), [0.0, 0.01, 0.1, 1.0][rng.usize(..4)]);
        scene.sort_by(|a, b| centre.squared_distance(a).total_cmp(&centre.squared_distance(b)));
        let excerpt = scene
            .iter()
            .step_by(rng.usize(1..=len.div_ceil(most_pattern)))
            .take(rng.usize(1..=most_pattern));
        let pattern = excerpt.map(|point| point.map(|x| x - 3.0 + noise * rng.f64())).collect();
        // Sets of like size, for which the two-way screens use both sides.
        if rng.u8(0..4) == 0 {
            scene.truncate(2 * most_pattern);
        }
        let sums = [Sums::Forward, Sums::Forward, Sums::Added, Sums::Larger][rng.usize(..4)];
        Self { pattern, scene, cap: CAPS[case % 5], sums, is_one_to_one: false }
    }

    /// Three pattern points so close together that they compete, one to one.
    pub(crate) fn contested(rng: &mut Rng, case: usize) -> Self {
        let (world, spread) = (Self::random(rng, case, 3, 8), [0.0, 0.1, 0.5][case % 3]);
        let pattern = (0..3).map(|_| world.pattern[0].map(|x| x + spread * rng.f64())).collect();
        Self { pattern, sums: Sums::Forward, is_one_to_one: true, ..world }
    }

    /// A jittered lattice with holes and copies, and a noisy excerpt in which one point may be far off.
    pub(crate) fn lattice(rng: &mut Rng, case: usize) -> Self {
        let (side, jitter): (usize, _) = ([60, 9, 5][D - 1], [0.0, 0.02, 0.2][rng.usize(..3)]);
        let mut scene = Vec::new();
        for site in 0..side.pow(D as u32) {
            let point = from_fn(|k| (site / side.pow(k as u32) % side) as f64 + jitter * rng.f64());
            scene.extend(vec![point; [0, 1, 2][rng.usize(..40).div_ceil(38)]]);
        }
        let noise = [0.0, 0.05, 0.2, 0.4][rng.usize(..4)];
        let excerpt = scene.iter().take(rng.usize(1..=20));
        let mut pattern: Vec<[f64; D]> =
            excerpt.map(|point| point.map(|x| x - 3.0 + noise * (rng.f64() - 0.5))).collect();
        pattern[0][0] += [0.0, 0.6 * rng.f64()][rng.usize(..2)];
        Self { pattern, scene, cap: CAPS[case % 5], sums: Sums::Forward, is_one_to_one: false }
    }

    /// Moves half of each set this far along each axis.
    pub(crate) fn add_a_distant_field(&mut self, distance: f64) {
        for set in [&mut self.pattern, &mut self.scene] {
            let half = set.len() / 2;
            set[half..].iter_mut().flatten().for_each(|x| *x += distance);
        }
    }

    pub(crate) fn input(&self) -> Input {
        Input::new(
            &self.pattern,
            &self.scene,
            &self.cap.into_iter().fold(Options::new(), Options::cap),
        )
        .unwrap()
    }

    fn limit(&self) -> f64 {
        self.cap.map_or(f64::INFINITY, |cap| cap * cap)
    }

    /// A translation that puts a pattern point close to a scene point: often the true one.
    pub(crate) fn near_a_pair(&self, rng: &mut Rng) -> [f64; D] {
        let (a, b) = (
            self.scene[rng.usize(..self.scene.len())],
            self.pattern[rng.usize(..self.pattern.len())],
        );
        let exact = if rng.u8(0..3) == 0 { [3.0; D] } else { from_fn(|k| a[k] - b[k]) };
        exact.map(|x| x + 0.02 * (rng.f64() - 0.5))
    }

    pub(crate) fn cost(&self, at: [f64; D]) -> f64 {
        self.cost_at(&Spot::new(at))
    }

    fn cost_at(&self, at: &Spot<D>) -> f64 {
        let term = |b: &[f64; D], a: &[f64; D]| at.plus(b).squared_distance(a);
        let forward: f64 = self
            .pattern
            .iter()
            .map(|b| self.scene.iter().map(|a| term(b, a)).fold(self.limit(), f64::min))
            .sum();
        let backward = || {
            self.scene
                .iter()
                .map(|a| self.pattern.iter().map(|b| term(b, a)).fold(self.limit(), f64::min))
                .sum::<f64>()
        };
        match self.sums {
            Sums::Forward => forward,
            Sums::Added => forward + backward(),
            Sums::Larger => forward.max(backward()),
        }
    }

    /// The least cost in `shifts`: exactly if there are few matchings, or else from above.
    pub(crate) fn minimum(&self, rng: &mut Rng, shifts: &ShiftBox<D>) -> f64 {
        if self.sums == Sums::Forward && self.pattern.len() <= 3 && self.scene.len() <= 9 {
            self.exact_minimum(shifts)
        } else {
            self.sampled_minimum(rng, &shifts.min, &shifts.seen_from(&shifts.min))
        }
    }

    /// The least forward cost in `shifts`, over every matching.
    fn exact_minimum(&self, shifts: &ShiftBox<D>) -> f64 {
        let choices = self.scene.len() + usize::from(self.cap.is_some());
        let matching = |code: usize| {
            let partner = |i: u32| self.scene.get(code / choices.pow(i) % choices);
            let pairs: Vec<_> =
                self.pattern.iter().zip(0..).filter_map(|(b, i)| Some((b, partner(i)?))).collect();
            let is_shared = |i: usize| pairs[..i].iter().any(|(_, a)| ptr::eq(*a, pairs[i].1));
            if self.is_one_to_one && (0..pairs.len()).any(is_shared) {
                return f64::INFINITY;
            }
            let residuals = |at: Spot<D>| pairs.iter().map(move |(b, a)| at.plus(b).offset_from(a));
            // The second step removes the rounding error of the first, which may be long.
            let apex = (0..2).fold(shifts.min, |at, _| {
                let step = from_fn(|k| residuals(at).map(|r| -r[k] / pairs.len() as f64).sum());
                shifts.clamp(&at, &step)
            });
            let unpaired = (pairs.len()..self.pattern.len()).map(|_| self.limit());
            residuals(apex).map(|residual| square(&residual)).chain(unpaired).sum::<f64>()
        };
        (0..choices.pow(self.pattern.len() as u32)).map(matching).fold(f64::INFINITY, f64::min)
    }

    /// The least cost that a random walk with shrinking steps finds in `room`.
    fn sampled_minimum(&self, rng: &mut Rng, origin: &Spot<D>, room: &Cuboid<D>) -> f64 {
        let mut best = (room.centre(), self.cost_at(&origin.moved(&room.centre())));
        for step in 0..60 {
            let at = room.clamp(from_fn(|k| {
                best.0[k] + room.sides()[k] * 0.9f64.powi(step) * (2.0 * rng.f64() - 1.0)
            }));
            best = [best, (at, self.cost_at(&origin.moved(&at)))]
                .into_iter()
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .unwrap();
        }
        best.1
    }
}
