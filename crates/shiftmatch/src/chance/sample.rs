//! A sample of the placed pattern, and its sites and hits at a radius.

use std::array::from_fn;

use shiftmatch_geometry::MIN_COORDINATE;
use shiftmatch_geometry::index::{Cuboid, Spot, Tree};

use super::{FEWEST_PAIRS, Placement, Trial, WHOLE_COPY};
use crate::{PointSet, sites};

/// Each radius takes in this share of the points that are within the cap of the scene.
const SHARES: [f64; 8] = [1.0, 0.9, 0.75, 0.6, 0.4, 0.25, 0.1, 0.03];

/// A radius is tried only if it is below this share of the last.
const DISTINCT: f64 = 0.8;

/// The last radius is this many times the longest distance, so that repeats fall into one site.
const ABOVE_REPEATS: f64 = 3.0;

/// A placed pattern point, and the scene point nearest to it.
#[derive(Clone, Copy)]
pub(super) struct Site<const D: usize> {
    pub(super) place: [f64; D],
    pub(super) nearest: usize,
    distance: f64,
}

pub(super) struct Sample<'a, const D: usize> {
    pub(super) scene: &'a Tree<D>,
    placed: PointSet,
    points: Vec<Site<D>>,
    /// Half the step of the grid that the scene lies on, or zero.
    half_grain: f64,
}

/// The sites of a sample at one radius.
pub(super) struct Tally<const D: usize> {
    pub(super) radius: f64,
    pub(super) sites: Vec<Site<D>>,
    /// The sites that have a scene point within the radius.
    pub(super) hits: Vec<Site<D>>,
    /// The scene's bounding box, grown by the radius.
    pub(super) field: Cuboid<D>,
}

impl<'a, const D: usize> Sample<'a, D> {
    /// Up to `size` points from all over the pattern, or `None` if they are placed out of range.
    pub(super) fn new(trial: &Trial<'a>, place: Placement, size: usize) -> Option<Self> {
        let scene = trial.scene.tree::<D>();
        let valid = |x: f64| if x.abs() < MIN_COORDINATE { 0.0 } else { x };
        let coordinates = sites::evenly(trial.pattern.tree::<D>().points(), size)
            .flat_map(|point| place(point).into_iter().take(D).map(valid));
        let placed = PointSet::from_coordinates(D, coordinates.collect()).ok()?;
        let site = |&place: &[f64; D]| {
            let hit = scene.nearest(&Spot::new(place), f64::INFINITY)?;
            Some(Site { place, nearest: hit.slot as usize, distance: hit.squared_distance.sqrt() })
        };
        let points = placed.as_arrays::<D>()?.iter().map(site).collect::<Option<_>>()?;
        Some(Self { scene, placed, points, half_grain: 0.5 * sites::grain(trial.scene) })
    }

    /// How far a turn by one radian moves the outer points.
    pub(super) fn lever(&self) -> f64 {
        0.5 * self.placed.tree::<D>().bounds().longest_side()
    }

    /// The radii to count hits at.
    pub(super) fn radii(&self, cap: Option<f64>) -> Vec<f64> {
        let cap = cap.unwrap_or(f64::INFINITY);
        let distances = self.points.iter().map(|point| point.distance);
        let mut distances: Vec<f64> = distances.filter(|&distance| distance < cap).collect();
        distances.sort_unstable_by(f64::total_cmp);
        let Some(&longest) = distances.get(FEWEST_PAIRS - 1..).and_then(<[f64]>::last) else {
            return Vec::new();
        };
        let Cuboid { min, max } = self.scene.bounds();
        let magnitude = min.iter().chain(&max).fold(MIN_COORDINATE, |most, x| x.abs().max(most));
        let rounding = 8.0 * f64::EPSILON * magnitude;
        let radius = |share: f64| {
            let count = ((share * distances.len() as f64) as usize).max(FEWEST_PAIRS);
            distances[count - 1].max(rounding)
        };
        let mut radii = SHARES.map(radius).to_vec();
        radii.dedup_by(|next, last| *next > DISTINCT * *last);
        let widest = (ABOVE_REPEATS * longest).min(cap);
        radii.extend((DISTINCT * widest > radii[0]).then_some(widest));
        radii
    }

    /// The sites at `radius`, unless too few of them hit.
    pub(super) fn tally(&self, radius: f64) -> Option<Tally<D>> {
        let tally = self.tally_at(radius);
        // Points on a grid coincide exactly whenever they are near.
        let is_too_fine = radius < self.half_grain && !tally.is_whole_copy();
        let tally = if is_too_fine { self.tally_at(self.half_grain) } else { tally };
        (tally.hits.len() >= FEWEST_PAIRS).then_some(tally)
    }

    fn tally_at(&self, radius: f64) -> Tally<D> {
        let mut sites = Vec::new();
        sites::group::<D>(&self.placed, 2.0 * radius, |first, _| sites.push(self.points[first]));
        let hits = sites.iter().filter(|site| site.distance <= radius).copied().collect();
        Tally { radius, sites, hits, field: self.scene.bounds().grown(radius) }
    }
}

impl<const D: usize> Tally<D> {
    pub(super) fn is_in_field(&self, place: [f64; D]) -> bool {
        self.field.contains(&Cuboid::at(place))
    }

    pub(super) fn is_whole_copy(&self) -> bool {
        let over_scene = self.sites.iter().filter(|site| self.is_in_field(site.place)).count();
        self.hits.len() as f64 >= WHOLE_COPY * over_scene as f64
    }

    /// For each site, the scene's slot under the nearest hit other than itself.
    pub(super) fn footholds(&self) -> Vec<usize> {
        let coordinates = self.hits.iter().flat_map(|hit| hit.place).collect();
        let Ok(hits) = PointSet::from_coordinates(D, coordinates) else { return Vec::new() };
        let (tree, mut found) = (hits.tree::<D>(), Vec::new());
        let foothold = |site: &Site<D>| {
            let rank = usize::from(site.distance <= self.radius);
            tree.nearest_few(&Spot::new(site.place), rank + 1, f64::INFINITY, &mut found);
            self.hits[tree.indices()[found[rank].slot as usize] as usize].nearest
        };
        self.sites.iter().map(foothold).collect()
    }
}

/// `place + share · step`.
pub(super) fn stepped<const D: usize>(place: [f64; D], share: f64, step: [f64; D]) -> [f64; D] {
    from_fn(|k| place[k] + share * step[k])
}
