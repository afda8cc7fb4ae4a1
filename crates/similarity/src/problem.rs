//! The cost over similarities, as the search sees it. It has a *term* for each pattern point.

use std::array::from_fn;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use shiftmatch_geometry::index::{Cuboid, Spot, Tree};
use shiftmatch_search::engine::{CostScale, ShiftBox};
use shiftmatch_search::{Counter, Input, Monitor};

use crate::bowl::RUN;
use crate::place::{Place, Pose};
use crate::plane::{Complex, complex, hull, length};
use crate::region::Region;
use crate::{Partners, Transform, Translation};

/// The median of at most so many points stands for that of all.
const MEDIAN_SAMPLE: usize = 1024;

/// So many distances between neighbours give their median well enough to steer a search.
const SPACING_SAMPLE: usize = 64;

/// Turned coordinates that were meant to be exact are off by up to so many times their ε.
const BLUR: f64 = 4.0;

/// That is held to so many ε of the least gap in the scene, so that it hides no real distance.
const BLUR_GAPS: f64 = 4096.0;

const COUNTERS: [Counter; 4] =
    [Counter::Boxes, Counter::ScreenedCells, Counter::Assignments, Counter::Iterations];

pub(crate) struct Problem<'a, const D: usize> {
    pub(crate) input: &'a Input,
    pub(crate) monitor: &'a Monitor,
    pub(crate) partners: Partners,
    pub(crate) scene: &'a Tree<D>,
    /// The square of the cap, or infinity.
    pub(crate) limit: f64,
    /// The arm of each term. Terms are in the order of the pattern's tree.
    pub(crate) arms: Vec<Spot<D>>,
    /// The arms, rounded, shortest first.
    pub(crate) arms_by_length: Vec<Complex>,
    /// A cost up to which all costs count as zero.
    pub(crate) negligible_cost: f64,
    pivot: Spot<D>,
    /// Where the pivot may go.
    window: ShiftBox<D>,
    hull: OnceLock<Vec<Complex>>,
    spacing: OnceLock<f64>,
    counts: [AtomicU64; COUNTERS.len()],
}

/// The point about which the pattern of `input` is turned: the centroid if a window bounds that,
/// and otherwise a middle that strays cannot drag away.
pub(crate) fn pivot<const D: usize>(input: &Input) -> Spot<D> {
    let points = input.pattern.tree::<D>().points();
    let median = Spot::new(from_fn(|k| {
        let sample = points.iter().step_by(points.len().div_ceil(MEDIAN_SAMPLE));
        let mut sample: Vec<f64> = sample.map(|point| point[k]).collect();
        let middle = sample.len() / 2;
        *sample.select_nth_unstable_by(middle, f64::total_cmp).1
    }));
    if input.window.is_some() { centroid(points, &median) } else { median }
}

/// The mean of `points`, summed as offsets from a spot `near` them.
fn centroid<const D: usize>(points: &[[f64; D]], near: &Spot<D>) -> Spot<D> {
    let add = |sum: Spot<D>, point| sum.plus(&near.offset_from(point));
    let sum = points.iter().fold(Spot::new([0.0; D]), add).rounded();
    near.moved(&sum.map(|x| -x / points.len() as f64))
}

impl<'a, const D: usize> Problem<'a, D> {
    /// Indexes the input, whose dimension is `D`: 1 or 2.
    pub(crate) fn new(input: &'a Input, partners: Partners) -> Self {
        let (scene, pivot) = (input.scene.tree::<D>(), pivot::<D>(input));
        let points = input.pattern.tree::<D>().points();
        let arms: Vec<_> = points.iter().map(|point| pivot.negated().moved(point)).collect();
        let mut arms_by_length: Vec<_> = arms.iter().map(|arm| complex(arm.high)).collect();
        arms_by_length.sort_by(|a, b| a.norm_sqr().total_cmp(&b.norm_sqr()));
        let side = |corner: Option<Translation>, far: f64| {
            let offset: [f64; D] = from_fn(|k| corner.map_or(far, |corner| corner[k]));
            let open = (0..D).filter(|&k| offset[k].is_infinite());
            open.fold(pivot.moved(&offset), |side, k| side.with_axis(k, &Spot::new(offset)))
        };
        let limit = input.cap.map_or(f64::INFINITY, |cap| cap * cap);
        Self {
            input,
            monitor: &input.monitor,
            partners,
            scene,
            limit,
            negligible_cost: (arms.len() as f64 * blur(scene).powi(2)).min(0.5 * limit),
            arms,
            arms_by_length,
            pivot,
            window: ShiftBox {
                min: side(input.window.map(|window| window.0), f64::NEG_INFINITY),
                max: side(input.window.map(|window| window.1), f64::INFINITY),
            },
            hull: OnceLock::new(),
            spacing: OnceLock::new(),
            counts: Default::default(),
        }
    }

    pub(crate) fn terms(&self) -> usize {
        self.arms.len()
    }

    /// The length of the longest of the `count` shortest arms.
    pub(crate) fn radius(&self, count: usize) -> f64 {
        length(self.arms_by_length[count - 1])
    }

    /// About the scene's median distance between neighbours, or zero if it has none.
    pub(crate) fn spacing(&self) -> f64 {
        let scene = &self.input.scene;
        let sample = (0..scene.len()).step_by(scene.len().div_ceil(SPACING_SAMPLE));
        *self.spacing.get_or_init(|| scene.spacing_at(sample).unwrap_or(0.0))
    }

    /// All that is allowed on one side of the mirror. Its shifts may be unbounded.
    pub(crate) fn range(&self, mirrored: bool) -> Region<D> {
        let ranges = self.input.ranges;
        Region { mirrored, rotation: ranges.rotation, scale: ranges.scale, shifts: self.window }
    }

    /// The sides of the mirror that are searched.
    pub(crate) fn mirrors(&self) -> impl Iterator<Item = bool> + use<D> {
        [false, true].into_iter().take(1 + usize::from(self.input.ranges.mirror))
    }

    /// The part of `region` that holds its local minima. The best shift for any pairs puts their
    /// centroid on that of some scene points, or is the nearest to that in the window.
    pub(crate) fn domain(&self, region: &Region<D>) -> Region<D> {
        let radius = region.scale.max() * self.radius(self.terms()) * (1.0 + self.rounding());
        let Cuboid { min, max } = self.scene.bounds();
        let near = ShiftBox {
            min: Spot::new(min).plus(&[-radius; D]),
            max: Spot::new(max).plus(&[radius; D]),
        };
        Region { shifts: region.shifts.clamp_box(&near), ..*region }
    }

    /// The allowed place that is nearest to `transform`.
    pub(crate) fn place_of(&self, transform: &Transform) -> Place<D> {
        let image = transform.image(&self.pivot.high);
        self.nearest_place(&Place {
            mirrored: transform.is_mirrored(),
            degrees: transform.rotation(),
            scale: transform.scale(),
            at: Spot::new(from_fn(|k| image[k])),
        })
    }

    /// The allowed place with the translation `start`, or else with the centroids aligned. It does
    /// not turn or scale if the range allows that, and is otherwise in the middle.
    pub(crate) fn neutral_place(&self, mirrored: bool, start: Option<Translation>) -> Place<D> {
        let ranges = self.input.ranges;
        let centre = |tree: &Tree<D>| centroid(tree.points(), &Spot::new(tree.bounds().min)).high;
        let middle = ranges.middle(start.unwrap_or(Translation::from_components(&[0.0; D])));
        let turns = ranges.rotation.nearest_angle(0.0) % 360.0 != 0.0;
        let transform = Transform::from_parts(
            middle.translation(),
            if turns { middle.rotation() } else { 0.0 },
            if ranges.scale.clamp(1.0) == 1.0 { 1.0 } else { middle.scale() },
            mirrored,
        );
        self.place_of(&match start {
            Some(_) => transform,
            None => transform.taking(&centre(self.input.pattern.tree()), &centre(self.scene)),
        })
    }

    fn nearest_place(&self, place: &Place<D>) -> Place<D> {
        let ranges = self.input.ranges;
        Place {
            mirrored: place.mirrored && ranges.mirror,
            degrees: ranges.rotation.nearest_angle(place.degrees),
            scale: ranges.scale.clamp(place.scale),
            at: self.window.clamp(&place.at, &[0.0; D]),
        }
    }

    /// The translation is fitted to the rounded rotation and scale, so that they err only by ε of an
    /// arm, however far the pattern is from the origin.
    pub(crate) fn transform_of(&self, place: &Place<D>) -> Transform {
        let origin = Pose::new(*place).rounded().put(&self.pivot.negated()).0;
        let translation = Translation::from_components(&origin.rounded());
        Transform::from_parts(translation, place.degrees, place.scale, place.mirrored)
    }

    /// The arms among which is the one that any change of place moves farthest.
    pub(crate) fn hull(&self) -> &[Complex] {
        self.hull.get_or_init(|| hull(&self.arms_by_length))
    }

    /// The square of the farthest that two places put one pattern point apart.
    pub(crate) fn squared_distance(&self, a: &Pose<D>, b: &Pose<D>) -> f64 {
        self.hull().iter().map(|&arm| a.offset_from(b, arm).norm_sqr()).fold(0.0, f64::max)
    }

    /// What so many terms cost without partners.
    pub(crate) fn unpaired_cost(&self, count: usize) -> f64 {
        if count == 0 { 0.0 } else { count as f64 * self.limit }
    }

    pub(crate) fn cost_scale(&self) -> CostScale {
        CostScale { terms: self.terms(), limit: self.limit, negligible: self.negligible_cost }
    }

    /// A bound on the relative error of a sum over the terms and of the few operations that make a
    /// bound of it: a few ε for each term, and ε/2 for each addition in a run and of the runs.
    pub(crate) fn rounding(&self) -> f64 {
        f64::EPSILON * (4 * self.terms().min(RUN) + self.terms() / RUN + 256) as f64
    }

    pub(crate) fn count(&self, counter: Counter, more: u64) {
        self.counter(counter).map(|count| count.fetch_add(more, Ordering::Relaxed));
    }

    pub(crate) fn counted(&self, counter: Counter) -> u64 {
        self.counter(counter).map_or(0, |count| count.load(Ordering::Relaxed))
    }

    fn counter(&self, counter: Counter) -> Option<&AtomicU64> {
        COUNTERS.iter().position(|&kept| kept == counter).map(|index| &self.counts[index])
    }

    /// The counts that are not zero.
    pub(crate) fn counts(&self) -> impl Iterator<Item = (Counter, u64)> {
        let counts = COUNTERS.into_iter().map(|counter| (counter, self.counted(counter)));
        counts.filter(|&(_, count)| count > 0)
    }
}

/// How long pairs can be only because their coordinates were rounded.
fn blur<const D: usize>(scene: &Tree<D>) -> f64 {
    let Cuboid { min, max } = scene.bounds();
    let magnitude = shiftmatch_geometry::magnitude(min.iter().chain(&max));
    let gaps = scene.points().windows(2).map(|pair| Cuboid::around(pair).longest_side());
    let least_gap = gaps.filter(|&gap| gap > 0.0).reduce(f64::min).unwrap_or(0.0);
    f64::EPSILON * (BLUR * magnitude).min(BLUR_GAPS * least_gap)
}
