//! The input in the form that every search here works on.
//!
//! The cost has one *term* for each pattern point, and in the two-way variants one for each scene
//! point. A term is `|t − (site − query)|²` for the site nearest to `query + t`. In the forward
//! *layer* the sites are the scene and the queries are the pattern. In the backward layer the sites
//! are the negated pattern and the queries the negated scene, so the same formula serves both.

use shiftmatch_geometry::exact::{Exact, Number};
use shiftmatch_search::{Input, PointSet};

use super::number::Ratio;
use crate::Variant;

/// A point of the plane. Points on the line have y = 0.
pub(super) type Xy = [f64; 2];

/// Points in order of x and then y, moved close to zero without rounding.
#[derive(Clone, Debug, Default)]
pub(super) struct Sorted {
    pub(super) points: Vec<Xy>,
    /// The index of each point in the input.
    pub(super) indices: Vec<u32>,
    /// What was subtracted from every point.
    pub(super) origin: Xy,
}

impl Sorted {
    fn new(set: &PointSet) -> Self {
        let (min, max) = (padded(set.min()), padded(set.max()));
        // Numbers within a factor of two subtract exactly (Sterbenz). Where that does not apply,
        // the coordinates are already no larger than twice the extent of the set.
        let origin = [0, 1].map(|axis| {
            let exact = max[axis] <= 2.0 * min[axis] || min[axis] >= 2.0 * max[axis];
            if exact { min[axis] } else { 0.0 }
        });
        let moved = set.iter().map(padded).map(|[x, y]| [x - origin[0], y - origin[1]]);
        let mut sorted: Vec<(Xy, u32)> = moved.zip(0..).collect();
        sorted.sort_unstable_by(|(a, _), (b, _)| {
            a[0].total_cmp(&b[0]).then_with(|| a[1].total_cmp(&b[1]))
        });
        let (points, indices) = sorted.into_iter().unzip();
        Self { points, indices, origin }
    }

    fn negated(&self) -> Self {
        let negate = |point: &Xy| point.map(|x| 0.0 - x);
        Self {
            points: self.points.iter().rev().map(negate).collect(),
            indices: self.indices.iter().rev().copied().collect(),
            origin: negate(&self.origin),
        }
    }

    /// Keeps the lowest index among equal points.
    fn distinct(self) -> Self {
        let mut distinct = Self { origin: self.origin, ..Self::default() };
        for (point, index) in self.points.into_iter().zip(self.indices) {
            match distinct.indices.last_mut() {
                Some(kept) if distinct.points.last() == Some(&point) => *kept = index.min(*kept),
                _ => {
                    distinct.points.push(point);
                    distinct.indices.push(index);
                }
            }
        }
        distinct
    }

    fn magnitude(&self) -> f64 {
        shiftmatch_geometry::magnitude(self.points.iter().flatten())
    }

    /// The lowest and the highest x.
    fn span(&self) -> [f64; 2] {
        [self.points[0][0], self.points[self.points.len() - 1][0]]
    }
}

pub(super) fn padded(components: &[f64]) -> Xy {
    [components[0], components.get(1).copied().unwrap_or(0.0)]
}

/// The terms of one direction.
#[derive(Debug)]
pub(super) struct Layer {
    /// Without repeats.
    pub(super) sites: Sorted,
    pub(super) queries: Sorted,
}

impl Layer {
    #[inline]
    pub(super) fn site(&self, site: u32) -> Xy {
        self.sites.points[site as usize]
    }

    #[inline]
    pub(super) fn query(&self, query: u32) -> Xy {
        self.queries.points[query as usize]
    }

    pub(super) fn last_site(&self) -> u32 {
        self.sites.points.len() as u32 - 1
    }
}

/// One summand of the cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term {
    pub(super) layer: u8,
    pub(super) query: u32,
}

/// Both sets as one or two layers. All translations here are relative to [`Problem::offset`].
#[derive(Debug)]
pub(super) struct Problem {
    pub(super) layers: Vec<Layer>,
    pub(super) variant: Variant,
    pub(super) dimension: usize,
    /// A positive bound on the size of every moved coordinate.
    pub(super) magnitude: f64,
}

impl Problem {
    pub(super) fn new(input: &Input, variant: Variant) -> Self {
        let (pattern, scene) =
            rayon::join(|| Sorted::new(&input.pattern), || Sorted::new(&input.scene));
        let magnitude = pattern.magnitude().max(scene.magnitude());
        let backward = (variant != Variant::OneWay)
            .then(|| Layer { sites: pattern.negated().distinct(), queries: scene.negated() });
        let forward = Layer { sites: scene.distinct(), queries: pattern };
        Self {
            layers: [forward].into_iter().chain(backward).collect(),
            variant,
            dimension: input.dimension(),
            magnitude: if magnitude > 0.0 { magnitude } else { 1.0 },
        }
    }

    #[inline]
    pub(super) fn layer(&self, term: Term) -> &Layer {
        &self.layers[usize::from(term.layer)]
    }

    /// Every term, in ascending order.
    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        (0..).zip(&self.layers).flat_map(|(layer, Layer { queries, .. })| {
            (0..queries.points.len() as u32).map(move |query| Term { layer, query })
        })
    }

    pub(super) fn term_count(&self) -> usize {
        self.layers.iter().map(|layer| layer.queries.points.len()).sum()
    }

    /// What turns a translation of the moved sets into one of the input, along `axis`.
    pub(super) fn offset(&self, axis: usize) -> Ratio {
        let Layer { sites, queries } = &self.layers[0];
        Exact::difference(sites.origin[axis], queries.origin[axis]).into()
    }

    /// Bounds on the x of every difference of a scene and a pattern point. An apex is a mean of
    /// such differences, so outside the bounds the cost falls towards them.
    pub(super) fn reach(&self) -> [f64; 2] {
        let (sites, queries) = (self.layers[0].sites.span(), self.layers[0].queries.span());
        let rounding = 4.0 * f64::EPSILON * self.magnitude;
        [sites[0] - queries[1] - rounding, sites[1] - queries[0] + rounding]
    }
}
