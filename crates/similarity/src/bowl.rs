//! The cost of fixed pairs as a function of the step, and its lowest point in a room.

use std::ops::Add;

use shiftmatch_geometry::index::Cuboid;

use crate::place::Step;
use crate::plane::{Complex, ZERO, array, complex, dot, part};
use crate::region::Room;
use crate::sector::Sector;

/// Terms are added in runs of this many, and so are the runs, to keep the rounding error small.
pub(crate) const RUN: usize = 1024;

/// The search for a multiplier ends when the shift misses its edge by this share of the first miss.
/// The value is then off by the square of that.
const CLOSE_ENOUGH: f64 = 1e-7;

/// It gives up after so many steps, which only weakens the bound.
const MOST_STEPS: usize = 24;

/// A bowl that curves by less than this share of its spread in some direction may be level there.
const LEVEL: f64 = 1e-6;

/// `fixed + Σ w·|r + turn·v + shift|²`, over terms with the weight w, turned arm v and residual r.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bowl {
    pub(crate) fixed: f64,
    /// Σ w
    pub(crate) weight: f64,
    /// Σ w·v
    pub(crate) arms: Complex,
    /// Σ w·|v|²
    pub(crate) spread: f64,
    /// Σ w·r
    pub(crate) pull: Complex,
    /// Σ w·conj(v)·r
    pub(crate) torque: Complex,
    /// Σ w·|r|²
    pub(crate) squares: f64,
}

/// The lowest point of a bowl in a room.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bottom {
    /// A step within the room.
    pub(crate) step: Step,
    /// The value there, without the fixed part.
    pub(crate) squares: f64,
    /// The value there.
    pub(crate) value: f64,
    /// Nothing in the room is lower, but for rounding.
    pub(crate) dual: f64,
    /// The size of the multiplier's part in the rounding error of `dual`.
    strain: f64,
}

impl Add for Bowl {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            fixed: self.fixed + other.fixed,
            weight: self.weight + other.weight,
            arms: self.arms + other.arms,
            spread: self.spread + other.spread,
            pull: self.pull + other.pull,
            torque: self.torque + other.torque,
            squares: self.squares + other.squares,
        }
    }
}

impl Bowl {
    pub(crate) fn constant(fixed: f64) -> Self {
        Self { fixed, ..Self::default() }
    }

    /// The sum of what `add` makes of each item.
    #[inline]
    pub(crate) fn sum<T>(items: impl Iterator<Item = T>, add: impl Fn(&mut Self, T)) -> Self {
        let (mut done, mut run) = (Self::default(), Self::default());
        for (count, item) in (1..).zip(items) {
            add(&mut run, item);
            if count % RUN == 0 {
                done = done + std::mem::take(&mut run);
            }
        }
        done + run
    }

    /// The bowl of how far the points with these turned arms move.
    pub(crate) fn of_motion(arms: impl Iterator<Item = Complex>) -> Self {
        Self::sum(arms, |bowl, arm| bowl.add_term(1.0, arm, ZERO))
    }

    #[inline(always)]
    pub(crate) fn add_term(&mut self, weight: f64, arm: Complex, residual: Complex) {
        let (lever, pull) = (arm * weight, residual * weight);
        self.weight += weight;
        self.arms += lever;
        self.spread += dot(lever, arm);
        self.pull += pull;
        self.torque += arm.conj() * pull;
        self.squares += dot(pull, residual);
    }

    /// Σ w·|turn·v + shift|²
    pub(crate) fn curve(&self, &Step { turn, shift }: &Step) -> f64 {
        self.spread * turn.norm_sqr()
            + 2.0 * dot(shift, turn * self.arms)
            + self.weight * shift.norm_sqr()
    }

    fn squares_at(&self, step: &Step) -> f64 {
        self.squares
            + 2.0 * (dot(step.turn, self.torque) + dot(step.shift, self.pull))
            + self.curve(step)
    }

    pub(crate) fn at(&self, step: &Step) -> f64 {
        self.fixed + self.squares_at(step)
    }

    /// At least [`Bowl::curve`], and each of its parts, for steps that turn and shift this far.
    pub(crate) fn sag(&self, (turn, shift): (f64, f64)) -> f64 {
        (self.spread.sqrt() * turn + self.weight.sqrt() * shift).powi(2)
    }

    /// The curvature in the turn, and the pull on it, when the shift follows it freely.
    fn reduced(&self, pull: Complex) -> (f64, Complex) {
        let centroid = self.arms / self.weight;
        ((self.spread - dot(centroid, self.arms)).max(0.0), self.torque - centroid.conj() * pull)
    }

    /// Whether the lowest point in this sector is clearly the only one. A single pair fits at every
    /// angle, and so do pairs that all end at one scene point.
    pub(crate) fn has_one_bottom(&self, sector: &Sector) -> bool {
        let (curvature, pull) = self.reduced(self.pull);
        let (direction, noise) = (curvature - pull, LEVEL * self.spread);
        let [turns, grows] = sector.freedoms();
        self.weight > 0.0
            && (!grows || curvature > noise)
            && (!turns || direction.re.abs() + direction.im.abs() > noise)
    }

    /// The lowest step in the sector, with any shift, of the bowl plus `2·multiplier·shift`.
    fn lowest_under(&self, sector: &Sector, multiplier: Complex) -> Step {
        let pull = self.pull + multiplier;
        let (curvature, torque) = self.reduced(pull);
        let turn = sector.lowest(curvature, torque);
        Step { turn, shift: -(pull + turn * self.arms) / self.weight }
    }

    /// Completes `multiplier` on the first `axes` axes, so that the lowest step keeps to `shifts`.
    ///
    /// The shift falls by at least 1/weight for each unit of its multiplier, which brackets the
    /// root for the Illinois method.
    fn hold<const D: usize>(
        &self,
        sector: &Sector,
        shifts: &Cuboid<D>,
        axes: usize,
        multiplier: Complex,
    ) -> (Step, Complex) {
        let Some(axis) = axes.checked_sub(1) else {
            return (self.lowest_under(sector, multiplier), multiplier);
        };
        let unit = Complex::new(f64::from(axis == 0), f64::from(axis == 1));
        let with = |force: f64| self.hold(sector, shifts, axis, multiplier + unit * force);
        let mut held = with(0.0);
        let shift = part(held.0.shift, axis);
        let edge = shift.clamp(shifts.min[axis], shifts.max[axis]);
        let first_miss = shift - edge;
        if first_miss == 0.0 {
            return held;
        }
        let (mut kept, mut last) = ((0.0, first_miss), (0.0, first_miss));
        let mut force = self.weight * first_miss;
        for _ in 0..MOST_STEPS {
            held = with(force);
            let miss = part(held.0.shift, axis) - edge;
            kept = if (miss > 0.0) == (last.1 > 0.0) { (kept.0, 0.5 * kept.1) } else { last };
            last = (force, miss);
            if miss.abs() <= CLOSE_ENOUGH * first_miss.abs() || (miss > 0.0) == (kept.1 > 0.0) {
                break;
            }
            force -= (force - kept.0) * (miss / (miss - kept.1));
        }
        held
    }

    /// The lowest point among the turns of `sector` and these `shifts`.
    ///
    /// Why `dual` is a bound: a multiplier times how far a shift is past the edge that it pushes from
    /// is not positive in the box. So adding that only lowers the bowl, whatever the multiplier, and
    /// the sum has a closed-form minimum over all shifts.
    pub(crate) fn bottom_in<const D: usize>(&self, sector: &Sector, shifts: &Cuboid<D>) -> Bottom {
        if self.weight == 0.0 {
            let (step, value) = (Step::default(), self.fixed);
            return Bottom { step, squares: 0.0, value, dual: value, strain: 0.0 };
        }
        let (free, multiplier) = self.hold(sector, shifts, D, ZERO);
        let past_edge = |k: usize| match part(multiplier, k) {
            0.0 => 0.0,
            force if force > 0.0 => force * (part(free.shift, k) - shifts.max[k]),
            force => force * (part(free.shift, k) - shifts.min[k]),
        };
        let shift = -(self.pull + free.turn * self.arms) / self.weight;
        let step = Step { shift: complex(shifts.clamp(array(shift))), ..free };
        let squares = self.squares_at(&step).max(0.0);
        let mut dual = self.at(&free) + 2.0 * (0..D).map(past_edge).sum::<f64>();
        // In a level valley the best multiplier is zero, at a kink that its search does not hit.
        if multiplier != ZERO {
            dual = dual.max(self.at(&self.lowest_under(sector, ZERO)));
        }
        Bottom {
            step,
            squares,
            value: self.fixed + squares,
            dual,
            strain: dot(multiplier / self.weight, multiplier),
        }
    }

    pub(crate) fn bottom<const D: usize>(&self, room: &Room<D>) -> Bottom {
        self.bottom_in(&room.sector, &room.shifts)
    }

    /// A value that the bowl does not go below in a room that is seen from its middle, if its sums
    /// have the relative error `rounding`.
    pub(crate) fn bound<const D: usize>(&self, room: &Room<D>, rounding: f64) -> f64 {
        let Bottom { dual, strain, .. } = self.bottom(room);
        dual - rounding
            * (self.fixed.abs() + self.squares + self.sag(room.reach().lengths()) + strain)
    }
}
