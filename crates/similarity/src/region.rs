//! Boxes of angles, scales and translations.

use shiftmatch_geometry::angle::degrees_of;
use shiftmatch_geometry::index::Cuboid;
use shiftmatch_search::Interval;
use shiftmatch_search::engine::ShiftBox;
use smallvec::SmallVec;

use crate::place::{Place, Pose, Step};
use crate::plane::{Complex, abs, array, complex, length};
use crate::sector::Sector;

/// Widens a sweep by more than the rounding error of its size and of an offset compared with it.
const SWEEP_MARGIN: f64 = 1.0 + 64.0 * f64::EPSILON;

/// A set of places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Region<const D: usize> {
    pub(crate) mirrored: bool,
    pub(crate) rotation: Interval,
    pub(crate) scale: Interval,
    /// Where the pivot goes.
    pub(crate) shifts: ShiftBox<D>,
}

/// The part of `interval` from `first` to `last` in so many `steps`. Neighbours share an end.
pub(crate) fn slice(interval: Interval, first: f64, last: f64, steps: f64) -> Interval {
    let at = |step: f64| match step < steps {
        true => interval.clamp(interval.min() + interval.width() * (step / steps)),
        false => interval.max(),
    };
    (at(first)..=at(last)).into()
}

/// The two sides of `middle`, unless it is an end.
fn cut(interval: Interval, middle: f64) -> Option<[Interval; 2]> {
    (interval.min() < middle && middle < interval.max())
        .then(|| [(interval.min()..=middle).into(), (middle..=interval.max()).into()])
}

impl<const D: usize> Region<D> {
    /// Half of the longest arc that the factor can describe, and half of its range of lengths.
    pub(crate) fn half_turns(&self) -> [f64; 2] {
        [0.5 * self.rotation.width().to_radians() * self.scale.max(), 0.5 * self.scale.width()]
    }

    /// The parts before and after this `share` of the angles, or with `axis` 1 of the scales.
    pub(crate) fn cut_turns(&self, axis: usize, share: f64) -> Option<[Self; 2]> {
        let parts = |range: Interval| cut(range, range.min() + share * range.width());
        Some(match axis {
            0 => parts(self.rotation)?.map(|rotation| Self { rotation, ..*self }),
            _ => parts(self.scale)?.map(|scale| Self { scale, ..*self }),
        })
    }

    pub(crate) fn cut_shifts(&self) -> Option<[Self; 2]> {
        Some(self.shifts.halves()?.1.map(|shifts| Self { shifts, ..*self }))
    }

    /// The halves across the axis that moves an arm of this `radius` farthest, unless rounding
    /// leaves nothing between its ends.
    pub(crate) fn halves(&self, radius: f64) -> Option<[Self; 2]> {
        let [arc, growth] = self.half_turns().map(|half| 2.0 * half * radius);
        if self.shifts.longest_side() >= arc.max(growth) {
            self.cut_shifts()
        } else {
            self.cut_turns(usize::from(growth > arc), 0.5)
        }
    }

    /// Its faces that lie on the edge of `range`. A whole turn has no edge.
    pub(crate) fn faces_on(&self, range: &Self) -> Vec<Self> {
        let ends = |own: Interval, range: Interval| {
            let ends = [(own.min(), range.min()), (own.max(), range.max())].into_iter();
            ends.filter(move |(a, b)| a == b && !own.is_known()).map(|(end, _)| end.into())
        };
        let mut faces: Vec<_> =
            ends(self.scale, range.scale).map(|scale| Self { scale, ..*self }).collect();
        if range.rotation != Interval::ANY_ROTATION {
            let rotations = ends(self.rotation, range.rotation);
            faces.extend(rotations.map(|rotation| Self { rotation, ..*self }));
        }
        let ShiftBox { min, max } = self.shifts;
        for k in (0..D).filter(|&k| self.shifts.sides()[k] > 0.0) {
            let low = ShiftBox { min, max: max.with_axis(k, &min) };
            let high = ShiftBox { min: min.with_axis(k, &max), max };
            let sides = [(low, min.minus(&range.shifts.min)), (high, max.minus(&range.shifts.max))];
            let on_edge = sides.into_iter().filter(|(_, gap)| gap[k] == 0.0);
            faces.extend(on_edge.map(|(shifts, _)| Self { shifts, ..*self }));
        }
        faces
    }

    /// The region as steps from its middle.
    pub(crate) fn room(&self) -> Room<D> {
        self.room_around(&Pose::new(Place {
            mirrored: self.mirrored,
            degrees: self.rotation.middle(),
            scale: self.scale.middle(),
            at: self.shifts.centre(),
        }))
    }

    /// The region as steps from a `pose` within it.
    pub(crate) fn room_around(&self, pose: &Pose<D>) -> Room<D> {
        Room {
            region: *self,
            pose: *pose,
            sector: Sector::new(pose, self.rotation, self.scale),
            shifts: self.shifts.seen_from(&pose.place.at),
        }
    }
}

/// A region, seen from a pose within it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Room<const D: usize> {
    pub(crate) region: Region<D>,
    pub(crate) pose: Pose<D>,
    pub(crate) sector: Sector,
    pub(crate) shifts: Cuboid<D>,
}

/// The greatest size of each component of a step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reach(Step);

impl Reach {
    /// Half the sides of a box that the point with this turned arm stays in.
    #[inline(always)]
    pub(crate) fn of(&self, arm: Complex) -> Complex {
        let (Step { turn, shift }, arm) = (self.0, abs(arm));
        arm * turn.re + Complex::new(arm.im, arm.re) * turn.im + shift
    }

    /// How far any step turns and shifts.
    pub(crate) fn lengths(&self) -> (f64, f64) {
        (length(self.0.turn), length(self.0.shift))
    }
}

impl<const D: usize> Room<D> {
    /// For a room that is seen from its middle.
    pub(crate) fn reach(&self) -> Reach {
        let Cuboid { min, max } = self.shifts;
        let shift = complex::<D>(std::array::from_fn(|k| max[k].max(-min[k])));
        Reach(Step { turn: self.sector.reach() * SWEEP_MARGIN, shift: shift * SWEEP_MARGIN })
    }

    /// The corners of a polytope around the room, as [`Sector::corners`].
    pub(crate) fn corners(&self) -> SmallVec<[Step; 16]> {
        let is_flat = |k: usize| self.shifts.min[k] == self.shifts.max[k];
        let turns = self.sector.corners();
        let distinct = (0..1 << D).filter(|bits| (0..D).all(|k| bits >> k & 1 == 0 || !is_flat(k)));
        let shifts = distinct.map(|bits| complex(self.shifts.corner(bits)));
        shifts.flat_map(|shift| turns.iter().map(move |&turn| Step { turn, shift })).collect()
    }

    /// The place that `step` leads to, or the nearest in the region. One that is on an edge but for
    /// rounding is put on it.
    pub(crate) fn place_after(&self, step: &Step) -> Place<D> {
        let (Place { mirrored, degrees, scale, at }, region) = (self.pose.place, &self.region);
        let factor = step.turn + 1.0;
        let size = length(factor);
        let growth = (step.turn.norm_sqr() + 2.0 * step.turn.re) / (size + 1.0);
        let snap = |value: f64, range: Interval, size: f64| {
            let ends = [range.min(), range.max()].into_iter();
            let mut near = ends.filter(|end| (value - end).abs() <= 4.0 * f64::EPSILON * size);
            near.next().unwrap_or(range.clamp(value))
        };
        let (swing, grown) = (degrees_of(factor), scale + scale * growth);
        let turned = region.rotation.nearest_angle(degrees + swing);
        Place {
            mirrored,
            degrees: snap(turned, region.rotation, swing.abs()),
            scale: snap(grown, region.scale, scale * growth.abs()),
            at: region.shifts.clamp(&at, &array(step.shift)),
        }
    }
}
