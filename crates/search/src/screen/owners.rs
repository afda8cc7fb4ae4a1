//! A scene point near any spot of a regular scene, from an image instead of a search.

use std::array::from_fn;

use rayon::prelude::*;
use shiftmatch_geometry::index::{Cuboid, Spot, Tree, floor};

use super::grid::{Layout, indices};

/// The pixel, as a share of the distance between points. Each point claims the pixels next to its own.
const PIXEL: f64 = 1.0 / 3.0;

/// An image pays if it answers this many queries for each point on it, and one for so many pixels.
const QUERIES_PER_POINT: usize = 2;
const PIXELS_PER_QUERY: f64 = 16.0;

/// Fewer points are not worth a thread.
const POINTS_PER_TASK: usize = 512;

/// The most pixels, at 8 bytes each.
const MOST_PIXELS: f64 = (1 << 23) as f64;

/// A scene point, and the distance from it to the nearest that differs from it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Owner<const D: usize> {
    pub(super) point: [f64; D],
    pub(super) clearance: f64,
}

pub(super) struct Owners<'a, const D: usize> {
    scene: &'a Tree<D>,
    owners: Vec<Owner<D>>,
    /// For each pixel, the bits of the squared distance to its owner above that owner's number.
    claims: Vec<u64>,
    layout: Layout,
    origin: [f64; D],
    pixels_per_unit: f64,
}

impl<'a, const D: usize> Owners<'a, D> {
    /// Without an image, so that every query goes to the tree.
    pub(super) fn new(scene: &'a Tree<D>) -> Self {
        let (owners, claims, layout) = (Vec::new(), Vec::new(), Layout([1; 3]));
        Self { scene, owners, claims, layout, origin: [0.0; D], pixels_per_unit: 0.0 }
    }

    /// Draws the image of `region`, whose points are about `apart`, if so many `queries` pay for it.
    pub(super) fn map(&mut self, region: &Cuboid<D>, apart: f64, queries: usize) {
        let (census, pixel) = (self.scene.census(&region.grown(apart)), PIXEL * apart);
        let sides = census.bounds.sides().map(|side| side / pixel + 4.0);
        let most_pixels = MOST_PIXELS.min(PIXELS_PER_QUERY * queries as f64);
        if !(1..=queries / QUERIES_PER_POINT).contains(&census.count)
            || sides.iter().product::<f64>() > most_pixels
        {
            return;
        }
        self.layout = Layout(from_fn(|k| sides.get(k).map_or(1, |&side| side as usize)));
        (self.origin, self.pixels_per_unit) = (census.bounds.min, pixel.recip());
        let mut points = Vec::with_capacity(census.count);
        self.scene.for_each_in(&census.bounds, |&point, _| points.push(point));
        (self.claims, self.owners) = rayon::join(
            || self.claims(&points),
            || {
                points
                    .par_iter()
                    .with_min_len(POINTS_PER_TASK)
                    .map(|&point| self.owner(point))
                    .collect()
            },
        );
    }

    /// Some scene point with its true clearance, which is all that a bound needs. On the image it is the
    /// nearest to `spot`, or nearly so.
    #[inline]
    pub(super) fn near(&self, spot: &Spot<D>) -> Option<Owner<D>> {
        let claim = self.claims.get(self.layout.at(self.pixel(self.place(&spot.high))));
        match claim.and_then(|&claim| self.owners.get(claim as u32 as usize)) {
            Some(&owner) => Some(owner),
            None => self.search(spot),
        }
    }

    #[cold]
    fn search(&self, spot: &Spot<D>) -> Option<Owner<D>> {
        let nearest = self.scene.nearest(spot, f64::INFINITY)?;
        Some(self.owner(self.scene.points()[nearest.slot as usize]))
    }

    fn owner(&self, point: [f64; D]) -> Owner<D> {
        Owner { point, clearance: self.scene.squared_distance_to_other(point).sqrt() }
    }

    fn claims(&self, points: &[[f64; D]]) -> Vec<u64> {
        let mut claims = vec![u64::MAX; self.layout.len()];
        for (number, point) in (0..).zip(points) {
            let place = self.place(point);
            let own = self.pixel(place);
            let to = from_fn(|k| (own[k] + 2).min(self.layout.0[k]));
            indices(own.map(|x| x.saturating_sub(1)), to).for_each(|pixel| {
                let square: f64 = (0..D).map(|k| (pixel[k] as f64 + 0.5 - place[k]).powi(2)).sum();
                let claim = &mut claims[self.layout.at(pixel)];
                *claim = (*claim).min(u64::from((square as f32).to_bits()) << 32 | number);
            });
        }
        claims
    }

    /// In pixels. The image has a rim of one and a half around its points.
    #[inline]
    fn place(&self, point: &[f64; D]) -> [f64; D] {
        from_fn(|k| (point[k] - self.origin[k]) * self.pixels_per_unit + 1.5)
    }

    /// The pixel of a place, or some pixel if it is off the image.
    #[inline]
    fn pixel(&self, place: [f64; D]) -> [usize; 3] {
        from_fn(|k| if k < D { (floor(place[k]) as usize).min(self.layout.0[k] - 1) } else { 0 })
    }
}
