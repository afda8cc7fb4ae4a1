//! The parts of the two sets that a fold must hold.

use std::array::from_fn;

use shiftmatch_geometry::index::{Census, Cuboid, Spot, Tree};

use super::Brush;
use super::chance::{Chance, rounded_cube};
use crate::problem::{Problem, Side};
use crate::screen::plan;
use crate::screen::spacing::Spacing;
use crate::shift_box::{ShiftBox, root};

/// The core of a set leaves out a tenth of it on each side, judged from about this many points.
const CORE_SAMPLE: usize = 256;

/// The torus holds the core and this share of its side around it. Translations are covered for this
/// larger share. Only strays lie farther out.
const BODY: f64 = 0.25;
const OUTSKIRTS: f64 = 1.0;

/// The room that a point has is judged at about this many points, from this many neighbours.
const ROOM_SAMPLE: usize = 9;
const NEIGHBOURS: usize = 8;

/// A torus has at least this many times the room that the points take up.
const SPARE_ROOM: f64 = 2.0;

/// Sets are mostly gaps if that is at most this share of their box.
const MOSTLY_GAPS: f64 = 0.125;

/// Their gaps are closed only if at most so many translations then share an entry.
const MOST_ALIASES: f64 = 2048.0;

/// The parts of the two sets that can meet under a box of translations.
#[derive(Clone, Copy, Debug)]
pub(in crate::screen) struct Extent<const D: usize> {
    /// How many pattern points and scene points there are.
    pub(super) counts: [f64; 2],
    /// Their boxes without strays.
    pub(super) bodies: [Cuboid<D>; 2],
    /// The translations of the box under which more than strays meet.
    pub(super) range: ShiftBox<D>,
    pub(super) spacing: Spacing,
    /// The volume that the larger set would take up without its gaps.
    filled: f64,
    /// Whether the torus is as small as that allows, however many translations share an entry.
    pub(in crate::screen) is_gapless: bool,
    pub(super) sides: &'static [Side],
}

impl<const D: usize> Extent<D> {
    pub(in crate::screen) fn new(problem: &Problem<D>, shifts: &ShiftBox<D>) -> Option<Self> {
        let (pattern, scene) = (problem.pattern, problem.scene);
        let regions = [shifts.negated().sweep(&scene.bounds()), shifts.sweep(&pattern.bounds())];
        let censuses = [pattern.census(&regions[0]), scene.census(&regions[1])];
        let cores = [core(pattern, &censuses[0])?, core(scene, &censuses[1])?];
        let grown = |share: f64| -> [Cuboid<D>; 2] {
            from_fn(|set| {
                let max = cores[set].sides().map(|side| share * side);
                let margin = Cuboid { min: max.map(|x| -x), max };
                cores[set].plus(&margin).intersection(&censuses[set].bounds)
            })
        };
        let (bodies, [moved, fixed]) = (grown(BODY), grown(OUTSKIRTS));
        let spacing = Spacing::of(&Census { count: censuses[1].count, bounds: bodies[1] })?;
        let (moved, fixed) = (moved.negated(), fixed.grown(spacing.length));
        let meeting = ShiftBox {
            min: Spot::new(fixed.min).plus(&moved.min),
            max: Spot::new(fixed.max).plus(&moved.max),
        };
        let gaps = [meeting.max.minus(&shifts.min), shifts.max.minus(&meeting.min)];
        gaps.as_flattened().iter().all(|&gap| gap > 0.0).then(|| Self {
            counts: censuses.map(|census| census.count as f64),
            bodies,
            range: shifts.clamp_box(&meeting),
            spacing,
            filled: censuses[0].count.max(censuses[1].count) as f64 * room(scene),
            is_gapless: false,
            sides: plan::sides(problem),
        })
    }

    /// The sides of a torus on which no translation of the range brings a point around to the other
    /// side.
    pub(super) fn clear_periods(&self) -> [f64; D] {
        let (scene, swept) = (self.bodies[1], self.range.sweep(&self.bodies[0]));
        let least = self.periods();
        from_fn(|k| (scene.max[k] - swept.min[k]).max(swept.max[k] - scene.min[k]).max(least[k]))
    }

    /// The same for a torus on which the gaps of the sets are closed, if they are mostly gaps.
    pub(in crate::screen) fn gapless(self) -> Option<Self> {
        let length = root(self.filled / self.counts[0].max(self.counts[1]), D as i32);
        let gapless =
            Self { is_gapless: true, spacing: Spacing { length, ..self.spacing }, ..self };
        (self.share() <= MOSTLY_GAPS && gapless.aliases() <= MOST_ALIASES).then_some(gapless)
    }

    /// The sides of a torus that holds each set once. Sets with gaps are wrapped several times: as
    /// far as that makes no more translations share an entry, unless the gaps are to be closed.
    pub(super) fn periods(&self) -> [f64; D] {
        let (sides, range, scale) = (self.body(), self.range.sides(), root(self.share(), D as i32));
        let least = |k: usize| if self.is_gapless { 0.0 } else { range[k] };
        from_fn(|k| sides[k].min(least(k).max(scale * sides[k])))
    }

    /// About how many translations share an entry of that torus.
    pub(in crate::screen) fn aliases(&self) -> f64 {
        let (range, periods) = (self.range.sides(), self.periods());
        let wraps =
            |k: usize| if self.is_gapless { (range[k] / periods[k]).ceil().max(1.0) } else { 2.0 };
        (0..D).map(wraps).product()
    }

    /// The sides of a box that would hold either body.
    fn body(&self) -> [f64; D] {
        let [own, other] = self.bodies.map(|body| body.sides());
        from_fn(|k| own[k].max(other[k]))
    }

    /// The share of that box which a torus needs.
    fn share(&self) -> f64 {
        let share = SPARE_ROOM * self.filled / self.body().iter().product::<f64>();
        if 0.0 < share && share < 1.0 { share } else { 1.0 }
    }

    /// What the terms save by chance on images drawn with `brush`, in squared reaches.
    pub(super) fn chance(&self, brush: Brush, pixel: f64) -> Chance {
        let pixels: f64 = self.periods().iter().map(|side| side / pixel + brush.width()).product();
        // A few large clumps may well fall on each other, and leave the spare room empty.
        let pixels = if self.is_gapless { pixels / SPARE_ROOM } else { pixels };
        let of_side = |&side: &Side| {
            let (own, other) = (self.counts[side as usize], self.counts[1 - side as usize]);
            Chance::of_term::<D>(brush, other / pixels).times(own)
        };
        self.sides.iter().map(of_side).fold(Chance::NONE, Chance::plus)
    }
}

/// The core of the points of `tree` that are in a `census`, or their box if they are few.
fn core<const D: usize>(tree: &Tree<D>, census: &Census<D>) -> Option<Cuboid<D>> {
    let all = tree.points().iter().step_by(tree.points().len().div_ceil(CORE_SAMPLE));
    let sample: Vec<_> = all.filter(|point| census.bounds.contains(&Cuboid::at(**point))).collect();
    let (mut core, tenth) = (census.bounds, sample.len() / 10);
    for k in (0..D).filter(|_| tenth > 2) {
        let mut values: Vec<f64> = sample.iter().map(|point| point[k]).collect();
        values.sort_unstable_by(f64::total_cmp);
        (core.min[k], core.max[k]) = (values[tenth], values[values.len() - 1 - tenth]);
    }
    (census.count > 0).then_some(core)
}

/// The volume that a typical point of `tree` has to itself.
fn room<const D: usize>(tree: &Tree<D>) -> f64 {
    let (step, mut near) = (tree.points().len().div_ceil(ROOM_SAMPLE), Vec::new());
    let reach = |point: &[f64; D]| {
        tree.nearest_few(&Spot::new(*point), NEIGHBOURS + 1, f64::INFINITY, &mut near);
        near.last().map_or(0.0, |hit| hit.squared_distance.sqrt())
    };
    let mut reaches: Vec<f64> =
        tree.points().iter().skip(step / 2).step_by(step).map(reach).collect();
    reaches.sort_unstable_by(f64::total_cmp);
    rounded_cube::<D>(0.0, reaches[reaches.len() / 2]) / NEIGHBOURS as f64
}
