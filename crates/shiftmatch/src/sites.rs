//! The scales of one point set: repeats of one object count as one *site*.

use shiftmatch_geometry::index::{Cuboid, Spot, Tree};
use shiftmatch_geometry::{MIN_COORDINATE, by_dimension};

use crate::PointSet;
use crate::warning::rounded;

/// How many points stand for a set.
const PROBES: usize = 64;

/// A set has repeats if this share of its points are in groups with nothing else within three
/// times their radius. Without order, at most 15% are.
const REPEATED: f64 = 0.5;

/// Larger groups than this are not looked for.
const MOST_REPEATS: usize = 2000;

/// A cap of this many spacings gives a few in a hundred points of a plane a chance partner.
const USEFUL_CAP: f64 = 0.2;

/// Pairs this long, in spacings of the scene, are what any translation finds.
pub(crate) const CHANCE_LENGTH: f64 = 0.5;

/// The scales of a set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sites {
    /// The distance within which points are repeats of one object, if most points have repeats.
    pub repeats: Option<f64>,
    /// The median distance from a point to the nearest other site.
    pub spacing: f64,
}

impl Sites {
    /// The scales of `set`, from a sample, or `None` if all its points are equal.
    pub fn of(set: &PointSet) -> Option<Self> {
        let spacing = set.spacing()?;
        let repeated = by_dimension!(set.dimension(), D => repeated(set.tree::<D>(), spacing));
        Some(repeated.unwrap_or(Self { repeats: None, spacing }))
    }

    /// A cap to start from, to two digits: above the repeats, and well below the spacing.
    pub fn cap(&self) -> f64 {
        rounded((USEFUL_CAP * self.spacing).max(self.repeats.unwrap_or(0.0)), 2)
    }

    /// Whether pairs with this `rms` are as long as those that any placement finds in the set.
    pub fn is_long(&self, rms: f64) -> bool {
        rms >= CHANCE_LENGTH * self.spacing
    }

    /// `set` with each group of repeats replaced by its centroid.
    pub fn merge(&self, set: &PointSet) -> PointSet {
        let Some(radius) = self.repeats else { return set.clone() };
        let mut centroids = Vec::new();
        by_dimension!(set.dimension(), D => group::<D>(set, 1.5 * radius, |first, all| {
            centroids.extend((0..D).map(|k| {
                let offset: f64 = all.iter().map(|&index| set[index][k] - set[first][k]).sum();
                let mean = set[first][k] + offset / all.len() as f64;
                if mean.abs() < MIN_COORDINATE { 0.0 } else { mean }
            }));
        }));
        PointSet::from_coordinates(set.dimension(), centroids).unwrap_or_else(|_| set.clone())
    }
}

/// Looks for a radius, from `spacing` up, at which the number of neighbours stops growing.
fn repeated<const D: usize>(tree: &Tree<D>, spacing: f64) -> Option<Sites> {
    let probes: Vec<_> = evenly(tree.points(), PROBES).copied().collect();
    let radius = |step: usize| spacing * 3f64.sqrt().powi(step as i32);
    let counts_at = |step| -> Vec<usize> {
        let around = |&probe| tree.census(&Cuboid::at(probe).grown(radius(step))).count;
        probes.iter().map(around).collect()
    };
    let most = MOST_REPEATS.min(tree.points().len() / 3);
    let mut counts = vec![counts_at(0), counts_at(1)];
    let mut best = None;
    for step in 0..40 {
        counts.push(counts_at(step + 2));
        let is_closed = |&(&inner, &outer): &(&usize, &usize)| {
            (2..=most).contains(&inner) && outer <= inner + inner / 10
        };
        let closed = counts[step].iter().zip(&counts[step + 2]).filter(is_closed).count();
        match best {
            Some((_, before)) if closed <= before => break,
            _ if closed as f64 >= REPEATED * probes.len() as f64 => best = Some((step, closed)),
            _ if 2 * counts[step].iter().filter(|&&n| n > most).count() > probes.len() => break,
            _ => {}
        }
    }
    let (step, mut hits) = (best?.0, Vec::new());
    let to_next_site = |(&probe, &count): (&[f64; D], &usize)| {
        tree.nearest_few(&Spot::new(probe), count.min(most) + 1, f64::INFINITY, &mut hits);
        hits.last().map_or(0.0, |hit| hit.squared_distance.sqrt())
    };
    let spacing = quantile(probes.iter().zip(&counts[step]).map(to_next_site).collect(), 0.5);
    Some(Sites { repeats: Some(radius(step)), spacing })
}

/// Splits `set` into groups, each of one point and all that are left within `radius` of it.
/// `visit` gets the index of that point, and those of the whole group.
pub(crate) fn group<const D: usize>(
    set: &PointSet,
    radius: f64,
    mut visit: impl FnMut(usize, &[usize]),
) {
    let tree = set.tree::<D>();
    let (mut is_taken, mut members) = (vec![false; set.len()], Vec::new());
    for (slot, &first) in tree.points().iter().enumerate() {
        if is_taken[slot] {
            continue;
        }
        members.clear();
        tree.for_each_in(&Cuboid::at(first).grown(radius), |point, slots| {
            if Spot::new(first).squared_distance(point) <= radius * radius {
                for slot in slots.map(|slot| slot as usize) {
                    if !std::mem::replace(&mut is_taken[slot], true) {
                        members.push(tree.indices()[slot] as usize);
                    }
                }
            }
        });
        visit(tree.indices()[slot] as usize, &members);
    }
}

/// The step of a grid that the set lies on, such as 1 for whole pixels, or zero. It is judged on a
/// sample, and a step that the coordinates hold to fewer than four digits counts as none.
pub(crate) fn grain(set: &PointSet) -> f64 {
    let magnitude = shiftmatch_geometry::magnitude(set.min().iter().chain(set.max()));
    let rounding = 2.0 * f64::EPSILON * magnitude;
    // Euclid's algorithm, on numbers with their errors.
    let mut step = (0.0, 0.0);
    for point in set.iter().step_by(set.len().div_ceil(PROBES)) {
        for (x, origin) in point.iter().zip(&set[0]) {
            let is_whole = x.fract() == 0.0 && origin.fract() == 0.0;
            let mut rest = ((x - origin).abs(), if is_whole { 0.0 } else { rounding });
            while rest.0 > rest.1 {
                let times = (step.0 / rest.0).round();
                (step, rest) = (rest, ((step.0 - times * rest.0).abs(), step.1 + times * rest.1));
            }
            if step.0 < 1e4 * step.1 {
                return 0.0;
            }
        }
    }
    step.0
}

/// At most `count` of the `items`, at even steps.
pub(crate) fn evenly<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> + Clone {
    let (len, count) = (items.len() as u64, count.min(items.len()) as u64);
    (0..count).map(move |i| &items[((2 * i + 1) * len / (2 * count)) as usize])
}

/// The value that this `share` of the `values`, which is below one, come before. Zero of nothing.
pub(crate) fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let rank = (share * values.len() as f64) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f64::total_cmp).1 }
}
