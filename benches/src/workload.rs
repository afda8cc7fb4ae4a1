use fastrand::Rng;
use shiftmatch_geometry::PointSet;
use shiftmatch_search::Options;

use crate::scenes::{clustered, collect, lattice, normal, side, uniform};

/// The translation that brings a planted pattern back, cut to the dimension.
pub const SHIFT: [f64; 3] = [1234.5, -678.25, 90.125];

/// Makes a workload from a random source and a dimension.
pub(crate) type Recipe = fn(&mut Rng, usize) -> Workload;

/// The standard workloads by name. Each takes a random source and a dimension.
pub const STANDARD: [(&str, Recipe); 11] = [
    ("planted-1k", |rng, d| plant(rng, d, uniform, 1_000, 20, 0.05)),
    ("planted-100k", |rng, d| plant(rng, d, uniform, 100_000, 50, 0.05)),
    ("planted-1m", |rng, d| plant(rng, d, uniform, 1_000_000, 100, 0.05)),
    ("noisy-100k", |rng, d| plant(rng, d, uniform, 100_000, 100, 0.25)),
    ("absent-100k", |rng, d| Workload::absent(rng, d, 100_000, 30)),
    ("clustered-100k", |rng, d| plant(rng, d, clustered, 100_000, 50, 0.02)),
    ("lattice-10k", |rng, d| Workload::planted(rng, lattice(d, 10_000), 25, 0.05)),
    ("dense-1k", |rng, d| Workload::dense(rng, d, 1_000, 800)),
    ("overlap-2k", |rng, d| Workload::overlap(rng, d, 2_000)),
    ("overlap-20k", |rng, d| Workload::overlap(rng, d, 20_000)),
    ("overlap-200k", |rng, d| Workload::overlap(rng, d, 200_000)),
];

fn plant(
    rng: &mut Rng,
    dimension: usize,
    scene: fn(&mut Rng, usize, usize) -> PointSet,
    scene_len: usize,
    pattern_len: usize,
    noise: f64,
) -> Workload {
    let scene = scene(rng, dimension, scene_len);
    Workload::planted(rng, scene, pattern_len, noise)
}

/// The input of one search.
#[derive(Clone, Debug, PartialEq)]
pub struct Workload {
    /// The set that is moved.
    pub pattern: PointSet,
    /// The set that stays.
    pub scene: PointSet,
    /// The cap to search with.
    pub cap: Option<f64>,
}

impl Workload {
    /// The [`STANDARD`] workload of this name, if there is one.
    pub fn named(name: &str, dimension: usize, seed: u64) -> Option<Self> {
        let (_, recipe) = STANDARD.iter().find(|(known, _)| *known == name)?;
        Some(recipe(&mut Rng::with_seed(seed), dimension))
    }

    /// The pattern is half of the scene points around a random one, jittered and moved by
    /// −[`SHIFT`].
    pub fn planted(rng: &mut Rng, scene: PointSet, pattern_len: usize, noise: f64) -> Self {
        let centre = &scene[rng.usize(..scene.len())];
        let distance = |point: &[f64]| point.iter().zip(centre).map(|(a, b)| (a - b).powi(2)).sum();
        let mut near: Vec<(f64, usize)> = scene.iter().map(distance).zip(0..).collect();
        let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        let count = scene.len().min(2 * pattern_len);
        near.select_nth_unstable_by(count - 1, order);
        near.truncate(count);
        near.sort_by(order);
        rng.shuffle(&mut near);
        let picked = near[..pattern_len].iter().map(|&(_, index)| &scene[index]);
        let pattern = displaced(rng, scene.dimension(), picked, SHIFT, noise);
        Self { pattern, scene, cap: None }
    }

    /// The pattern is unrelated to the scene, and half as dense.
    pub fn absent(rng: &mut Rng, dimension: usize, scene_len: usize, pattern_len: usize) -> Self {
        let twice = uniform(rng, dimension, 2 * pattern_len);
        let pattern = collect(dimension, twice.iter().take(pattern_len).flatten().copied());
        Self { pattern, scene: uniform(rng, dimension, scene_len), cap: None }
    }

    /// The pattern is drawn from the whole scene, with so much noise that its points compete.
    pub fn dense(rng: &mut Rng, dimension: usize, scene_len: usize, pattern_len: usize) -> Self {
        let scene = uniform(rng, dimension, scene_len);
        let mut picked: Vec<_> = scene.iter().collect();
        rng.shuffle(&mut picked);
        let pattern = displaced(rng, dimension, picked.into_iter().take(pattern_len), SHIFT, 0.3);
        Self { pattern, scene, cap: None }
    }

    /// Two frames of about `len` points that overlap in part (42% in the plane). Each misses 15%
    /// of the points, so the search has a cap.
    pub fn overlap(rng: &mut Rng, dimension: usize, len: usize) -> Self {
        const SEEN: f64 = 0.85;
        let volume = len as f64 / SEEN;
        let side = side(dimension, volume);
        let sky = uniform(rng, dimension, (volume as usize) << dimension);
        let [pattern, scene] = [[0.4, 0.3, 0.2], [0.0; 3]].map(|share| {
            let corner = share.map(|share| share * side);
            let inside = |point: &[f64]| {
                point.iter().zip(corner).all(|(x, low)| (low..low + side).contains(x))
            };
            let seen: Vec<_> = sky.iter().filter(|p| inside(p) && rng.f64() < SEEN).collect();
            displaced(rng, dimension, seen.into_iter(), corner, 0.005)
        });
        Self { pattern, scene, cap: Some(0.03) }
    }

    /// A copy whose sets have not been indexed, so that timing a search includes the indexing.
    pub fn unindexed(&self) -> Self {
        Self { pattern: unindexed(&self.pattern), scene: unindexed(&self.scene), cap: self.cap }
    }

    /// The default options, with this workload's cap.
    pub fn options(&self) -> Options {
        self.cap.map_or_else(Options::new, |cap| Options::new().cap(cap))
    }
}

/// A copy of a set without its index, which a clone would share.
pub fn unindexed(set: &PointSet) -> PointSet {
    collect(set.dimension(), set.coordinates().iter().copied())
}

/// The points less `shift`, with Gaussian noise.
pub(crate) fn displaced<'a>(
    rng: &mut Rng,
    dimension: usize,
    points: impl Iterator<Item = &'a [f64]>,
    shift: [f64; 3],
    noise: f64,
) -> PointSet {
    let moved = points.flat_map(|point| point.iter().zip(shift).map(|(x, shift)| x - shift));
    collect(dimension, moved.map(|x| x + normal(rng) * noise))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_fixes_the_workload() {
        let make = |seed| Workload::named("planted-1k", 2, seed).unwrap();
        assert_eq!(make(1), make(1));
        assert_ne!(make(1), make(2));
    }

    #[test]
    fn sizes_are_as_named_in_every_dimension() {
        for dimension in 1..=3 {
            assert_eq!(lattice(dimension, 4_096).len(), 4_096);
            let Workload { pattern, scene, .. } =
                Workload::named("overlap-2k", dimension, 0).unwrap();
            assert!([pattern, scene].iter().all(|set| set.len().abs_diff(2_000) < 200));
        }
    }

    #[test]
    fn the_shift_brings_a_planted_pattern_back() {
        let planted = Workload::planted(&mut Rng::with_seed(0), lattice(3, 1_000), 10, 0.0);
        for point in planted.pattern.iter() {
            let moved: Vec<_> = point.iter().zip(SHIFT).map(|(x, shift)| x + shift).collect();
            assert!(planted.scene.iter().any(|point| point == moved));
        }
    }
}
