//! How unlikely the pairs of a transform are by chance, at whichever distance suits them best.

use shiftmatch_geometry::by_dimension;
use shiftmatch_geometry::index::Spot;
use shiftmatch_search::Ranges;

use super::least_squares;
use crate::{Pair, PointSet, Transform};

/// The density around a moved point is judged from this many of its nearest points.
const DENSITY_NEIGHBOURS: usize = 4;

/// No pair counts as less likely than this. Rounded coordinates coincide exactly by chance.
const LEAST_CHANCE: f64 = 1e-4;

/// Each number of pairs that is tried exceeds the last by one, and by this part of it.
const COUNT_STEP: usize = 6;

/// Among points without order, a search does not find this much evidence by chance.
const STRONG_EVIDENCE: f64 = 40.0;

/// A transform, and the pairs that speak for it.
#[derive(Clone, Debug)]
pub struct Guess {
    /// The transform.
    pub transform: Transform,
    /// Minus the natural logarithm of the chance of as many pairs as short, at one placement.
    pub evidence: f64,
    /// The length of the longest pair, in the scene.
    pub radius: f64,
    /// The pairs, one to one and shortest first.
    pub pairs: Vec<Pair>,
    /// How many points were given the chance to pair.
    pub tried: usize,
}

impl Guess {
    /// Whether it is beyond chance, if the points have no order.
    pub fn is_strong(&self) -> bool {
        self.evidence >= STRONG_EVIDENCE
    }
}

/// The two sets, and what may be done to the pattern.
///
/// Points of the smaller set look for partners in the larger, whichever is the pattern.
#[derive(Clone, Copy, Debug)]
pub struct Sets<'a> {
    pub(super) pattern: &'a PointSet,
    pub(super) scene: &'a PointSet,
    pub(super) ranges: Ranges,
}

/// What a moved point of the smaller set finds around it.
struct Sighting {
    from: usize,
    nearest: usize,
    squared_distance: f64,
    /// The expected number of points within a distance, over that distance to the dimension.
    density: f64,
}

impl<'a> Sets<'a> {
    /// The sets have one dimension, and the ranges are checked.
    pub fn new(pattern: &'a PointSet, scene: &'a PointSet, ranges: Ranges) -> Self {
        Self { pattern, scene, ranges }
    }

    /// The smaller set's and the larger set's for the pattern's and the scene's, or the reverse.
    pub(super) fn by_size<T>(&self, [first, second]: [T; 2]) -> [T; 2] {
        if self.pattern.len() <= self.scene.len() { [first, second] } else { [second, first] }
    }

    /// The smaller set and the larger.
    pub(super) fn smaller_and_larger(&self) -> [&'a PointSet; 2] {
        self.by_size([self.pattern, self.scene])
    }

    /// The pair of a point of the smaller set and one of the larger.
    pub(super) fn pair(&self, smaller: usize, larger: usize) -> Pair {
        let [pattern, scene] = self.by_size([smaller, larger]);
        Pair { pattern, scene }
    }

    /// The best transform for some pairs.
    pub fn fit(&self, pairs: &[Pair], mirrored: bool) -> Transform {
        least_squares(self.pattern, self.scene, pairs, &self.ranges, mirrored)
    }

    /// Pairs the points of the smaller set with these `indices`, and keeps the shortest pairs: as
    /// many as are least likely by chance.
    pub(super) fn weigh(&self, transform: Transform, indices: &[usize]) -> Guess {
        let dimension = self.scene.dimension();
        let [onto_larger, _] = self.by_size([transform, transform.inverse()]);
        let mut seen = by_dimension!(dimension, D => self.look::<D>(&onto_larger, indices));
        let densities: Vec<f64> = seen.iter().map(|sighting| sighting.density).collect();
        let by_length = |a: &Sighting, b: &Sighting| {
            a.squared_distance.total_cmp(&b.squared_distance).then(a.from.cmp(&b.from))
        };
        seen.sort_unstable_by(|a, b| a.nearest.cmp(&b.nearest).then_with(|| by_length(a, b)));
        seen.dedup_by_key(|sighting| sighting.nearest);
        seen.sort_unstable_by(by_length);

        // This many pairs can be made to fit whatever the points are.
        let free =
            if self.ranges.rotation.is_known() && self.ranges.scale.is_known() { 1 } else { 2 };
        let (mut evidence, mut kept, mut count) = (0.0, seen.len().min(free), free + 1);
        while count <= seen.len() {
            let volume = volume(seen[count - 1].squared_distance, dimension);
            let expected: f64 = densities.iter().map(|density| any_within(density * volume)).sum();
            let chance = (expected / indices.len() as f64).max(LEAST_CHANCE);
            let surprise = surprise(count - free, indices.len() - free, chance);
            if surprise > evidence {
                (evidence, kept) = (surprise, count);
            }
            count = (count + 1 + count / COUNT_STEP).min(seen.len().max(count + 1));
        }
        let longest = seen[..kept].last().map_or(0.0, |last| last.squared_distance.sqrt());
        let [radius, _] = self.by_size([longest, longest * transform.scale()]);
        let pairs = seen[..kept].iter().map(|pair| self.pair(pair.from, pair.nearest)).collect();
        Guess { transform, evidence, radius, pairs, tried: indices.len() }
    }

    fn look<const D: usize>(&self, onto_larger: &Transform, indices: &[usize]) -> Vec<Sighting> {
        let [smaller, larger] = self.smaller_and_larger();
        let (tree, mut hits) = (larger.tree::<D>(), Vec::new());
        let sight = |&from: &usize| {
            let image = onto_larger.image(&smaller[from]);
            let spot = Spot::new(std::array::from_fn(|k| image[k]));
            tree.nearest_few(&spot, DENSITY_NEIGHBOURS, f64::INFINITY, &mut hits);
            let (first, last) = (hits.first()?, hits.last()?);
            let room = volume(last.squared_distance, D).max(f64::MIN_POSITIVE);
            Some(Sighting {
                from,
                nearest: tree.indices()[first.slot as usize] as usize,
                squared_distance: first.squared_distance,
                density: (hits.len() - 1).max(1) as f64 / room,
            })
        };
        indices.iter().filter_map(sight).collect()
    }
}

/// The volume of a ball, up to a constant factor.
fn volume(squared_radius: f64, dimension: usize) -> f64 {
    match dimension {
        1 => squared_radius.sqrt(),
        2 => squared_radius,
        _ => squared_radius * squared_radius.sqrt(),
    }
}

/// About `1 − exp(−expected)`, and no less: the chance of at least one point.
fn any_within(expected: f64) -> f64 {
    let expected = expected.min(2.0);
    expected / (1.0 + 0.5 * expected)
}

/// Chernoff's exponent for at least `successes` in `trials`, each with this `chance`.
fn surprise(successes: usize, trials: usize, chance: f64) -> f64 {
    let share = successes as f64 / trials as f64;
    if share <= chance {
        return 0.0;
    }
    let term = |seen: f64, due: f64| if seen > 0.0 { seen * libm::log(seen / due) } else { 0.0 };
    trials as f64 * (term(share, chance) + term(1.0 - share, 1.0 - chance))
}
