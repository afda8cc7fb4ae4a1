//! How unlikely the pairs of a transform are by chance, at whichever distance suits them best.

use shiftmatch_geometry::by_dimension;
use shiftmatch_geometry::index::Spot;
use shiftmatch_search::Ranges;

use super::grow::evenly;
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

/// A strong guess is plain if it pairs one point in this many.
const PLAIN_SHARE: usize = 3;

/// A transform, and the pairs that speak for it.
#[derive(Clone, Debug)]
pub struct Guess {
    /// The transform.
    pub transform: Transform,
    /// Minus the natural logarithm of the chance of as many pairs as short, at one placement.
    pub evidence: f64,
    /// The length of the longest pair, in the scene.
    pub radius: f64,
    /// The distance in the scene within which chance puts one point, where the pairs are.
    pub spacing: f64,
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

    /// Whether it is strong, and pairs so many points that little is left to find.
    pub fn is_plain(&self) -> bool {
        self.is_strong() && PLAIN_SHARE * self.pairs.len() >= self.tried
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
        let (mut seen, densities) = self.sightings(transform, indices);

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
        seen.truncate(kept);
        let unit = self.unit(&transform);
        let radius = seen.last().map_or(0.0, |last| unit * last.squared_distance.sqrt());
        let pairs = seen.iter().map(|pair| self.pair(pair.from, pair.nearest)).collect();
        seen.sort_unstable_by(|a, b| a.density.total_cmp(&b.density));
        let density = seen.get(kept / 2).map_or(1.0, |median| median.density);
        let spacing = unit * libm::pow(density, -1.0 / dimension as f64);
        Guess { transform, evidence, radius, spacing, pairs, tried: indices.len() }
    }

    /// The guess that `transform` makes, on at most `sample` points from all over the smaller set.
    pub fn judge(&self, transform: Transform, sample: usize) -> Guess {
        self.weigh(transform, &self.sample(sample))
    }

    /// All pairs of nearest points in such a sample, one to one and shortest first, with their
    /// lengths in the scene.
    pub fn nearest_pairs(&self, transform: Transform, sample: usize) -> Vec<(f64, Pair)> {
        let (seen, unit) =
            (self.sightings(transform, &self.sample(sample)).0, self.unit(&transform));
        let length = |pair: &Sighting| unit * pair.squared_distance.sqrt();
        seen.iter().map(|pair| (length(pair), self.pair(pair.from, pair.nearest))).collect()
    }

    fn sample(&self, count: usize) -> Vec<usize> {
        evenly(self.smaller_and_larger()[0].len(), count).collect()
    }

    /// The squared length of a pair under `transform`.
    pub fn squared_length(&self, transform: &Transform, pair: Pair) -> f64 {
        let image = transform.image(&self.pattern[pair.pattern]);
        self.scene[pair.scene].iter().zip(image).map(|(x, y)| (x - y) * (x - y)).sum()
    }

    /// Whether `transform` makes most of these `pairs` about as short as those of `guess`.
    pub fn agree(&self, transform: &Transform, pairs: &[Pair], guess: &Guess) -> bool {
        let reach = 2.0 * guess.radius + LEAST_CHANCE * guess.spacing;
        let is_close = |&&pair: &&Pair| self.squared_length(transform, pair) <= reach * reach;
        2 * pairs.iter().filter(is_close).count() > pairs.len()
    }

    /// A length in the scene over the same in the larger set.
    fn unit(&self, transform: &Transform) -> f64 {
        self.by_size([1.0, transform.scale()])[0]
    }

    /// The nearest sighting of each point that is sighted, shortest first, and all densities.
    fn sightings(&self, transform: Transform, indices: &[usize]) -> (Vec<Sighting>, Vec<f64>) {
        let [onto_larger, _] = self.by_size([transform, transform.inverse()]);
        let mut seen =
            by_dimension!(self.scene.dimension(), D => self.look::<D>(&onto_larger, indices));
        let densities: Vec<f64> = seen.iter().map(|sighting| sighting.density).collect();
        let by_length = |a: &Sighting, b: &Sighting| {
            a.squared_distance.total_cmp(&b.squared_distance).then(a.from.cmp(&b.from))
        };
        seen.sort_unstable_by(|a, b| a.nearest.cmp(&b.nearest).then_with(|| by_length(a, b)));
        seen.dedup_by_key(|sighting| sighting.nearest);
        seen.sort_unstable_by(by_length);
        (seen, densities)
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
