//! The few scene points nearest to each term at one translation, by scanning instead of searching.
//!
//! A tree search mostly waits for mispredicted branches. Consecutive terms are close together, and
//! comparing a run of them with all the points around it in vectors is several times faster.

use std::array::from_fn;

use pulp::{Simd, WithSimd};
use shiftmatch_geometry::index::{Cuboid, Spot};

use crate::problem::Problem;
use crate::shift_box::ShiftBox;

/// The terms in a sheet.
pub(super) const LANES: usize = 16;

/// How many points each term keeps. In the plane, the next is some 1.5 spacings away.
pub(super) const KEPT: usize = 6;

/// The most scene points around a run, so that a byte numbers them.
const CAPACITY: usize = 256;

/// The most reaches along a run. Single precision is then right to this share of the reach.
const LONGEST_RUN: f64 = 256.0;
const BLUR: f32 = 1e-3;

/// The mean horizon is at least this many radii of the box.
const LEAST_HORIZON: f64 = 1.6;

/// The slot of no point, and of one with copies, for which terms need not compete.
pub(super) const UNCONTESTED: u32 = u32::MAX;

/// The residual of no point on each axis. Offsets are below half a reach, so it stays past the horizon.
const NOWHERE: f32 = 3.0;

/// The points of consecutive terms, one in each lane. Lengths are in reaches. A lane without a term has
/// no points and the horizon 0.
pub(super) struct Sheet<const D: usize> {
    /// By rank and axis, the vector from a scene point to each term.
    pub(super) residuals: [[[f32; LANES]; D]; KEPT],
    pub(super) slots: [[u32; LANES]; KEPT],
    /// No other scene point is nearer.
    pub(super) horizon: [f32; LANES],
}

/// The sheets of all forward terms at the centre of `shifts`, looking as far as `reach`; unless the
/// scene is too dense for their points to serve throughout the box.
pub(super) fn sheets<const D: usize>(
    arch: pulp::Arch,
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    reach: f64,
) -> Option<Vec<Sheet<D>>> {
    let (at, slots, offsets) = (shifts.centre(), [0; CAPACITY], [[0.0; D]; CAPACITY]);
    let mut scan = Scan { arch, problem, at, reach, slots, offsets, len: 0 };
    let mut sheets = Vec::with_capacity(problem.terms.len().div_ceil(LANES));
    let least_horizon = (LEAST_HORIZON * shifts.squared_radius().sqrt() / reach) as f32;
    let mut spare = 0.0;
    for terms in problem.pattern.points().chunks(LANES) {
        let mut sheet = Sheet {
            residuals: [[[NOWHERE; LANES]; D]; KEPT],
            slots: [[UNCONTESTED; LANES]; KEPT],
            horizon: [0.0; LANES],
        };
        scan.fill(&mut sheet, 0, terms)?;
        spare += sheet.horizon.iter().sum::<f32>() - least_horizon * terms.len() as f32;
        (spare >= 0.0).then_some(())?;
        sheets.push(sheet);
    }
    Some(sheets)
}

struct Scan<'a, const D: usize> {
    arch: pulp::Arch,
    problem: &'a Problem<'a, D>,
    at: Spot<D>,
    reach: f64,
    /// The first `len` are the points around the present run, and their offsets from its corner.
    slots: [u32; CAPACITY],
    offsets: [[f32; D]; CAPACITY],
    len: usize,
}

impl<const D: usize> Scan<'_, D> {
    /// Puts `terms` in the lanes from `first` on: as one run, or several if they are far apart.
    fn fill(&mut self, sheet: &mut Sheet<D>, first: usize, terms: &[[f64; D]]) -> Option<()> {
        let bounds = Cuboid::around(terms);
        if bounds.longest_side() <= LONGEST_RUN * self.reach && self.gather(&bounds) {
            self.rank(sheet, first, terms, bounds.min);
            return Some(());
        }
        // Its parts would see about as many points.
        (bounds.longest_side() > self.reach).then_some(())?;
        let step = |next: &usize| Cuboid::around(&terms[next - 1..=*next]).longest_side();
        let cut = (1..terms.len()).max_by(|a, b| step(a).total_cmp(&step(b)))?;
        self.fill(sheet, first, &terms[..cut])?;
        self.fill(sheet, first + cut, &terms[cut..])
    }

    /// Lists the scene points within reach of terms in `bounds`, unless they are too many.
    fn gather(&mut self, bounds: &Cuboid<D>) -> bool {
        let region = ShiftBox::at(self.at).sweep(bounds).grown(self.reach);
        let (origin, scale, mut len) = (self.at.plus(&bounds.min), self.reach.recip(), 0);
        let middle = bounds.sides().map(|side| (0.5 * side * scale) as f32);
        let fits = self.problem.scene.all_leaves_in(&region, |first, points| {
            if len + points.len() > CAPACITY {
                return false;
            }
            // A point outside the region is overwritten by the next, which needs no branch.
            for (slot, point) in (first..).zip(points) {
                let offset = origin.offset_from(point).map(|x| (-x * scale) as f32);
                (self.slots[len % CAPACITY], self.offsets[len % CAPACITY]) = (slot, offset);
                let is_near = |k: usize| (offset[k] - middle[k]).abs() <= middle[k] + 1.0;
                len += usize::from((0..D).fold(true, |all, k| all & is_near(k)));
            }
            true
        });
        self.len = len;
        fits
    }

    /// Puts a run of `terms`, whose lower corner is `corner`, in the lanes from `first` on, once their
    /// points are gathered.
    fn rank(&self, sheet: &mut Sheet<D>, first: usize, terms: &[[f64; D]], corner: [f64; D]) {
        let (scene, scale) = (self.problem.scene.points(), self.reach.recip());
        let offset =
            |k: usize, lane: usize| terms.get(lane).map_or(0.0, |term| term[k] - corner[k]);
        let offsets = from_fn(|k| from_fn(|lane| (offset(k, lane) * scale) as f32));
        let keys = self.arch.dispatch(Ranks { scene: &self.offsets[..self.len], terms: &offsets });
        for (own, term) in terms.iter().enumerate() {
            let (spot, lane) = (self.at.plus(term), first + own);
            sheet.horizon[lane] = f32::from_bits(keys[KEPT][own] & !0xff).sqrt() - BLUR;
            for rank in (0..KEPT).take_while(|&rank| keys[rank][own] < AT_THE_REACH) {
                let slot = self.slots[keys[rank][own] as usize & 0xff];
                let point = &scene[slot as usize];
                let residual = spot.offset_from(point);
                (0..D).for_each(|k| sheet.residuals[rank][k][lane] = (residual[k] * scale) as f32);
                // A pile is shown as one point, and lies in consecutive slots.
                if scene.get(slot as usize + 1) != Some(point) {
                    sheet.slots[rank][lane] = slot;
                }
            }
        }
    }
}

const AT_THE_REACH: u32 = 1f32.to_bits();

/// For each rank and term, the bits of a squared distance, which are in the order of the numbers,
/// with the point's number in place of the last eight.
struct Ranks<'a, const D: usize> {
    scene: &'a [[f32; D]],
    terms: &'a [[f32; LANES]; D],
}

impl<const D: usize> WithSimd for Ranks<'_, D> {
    type Output = [[u32; LANES]; KEPT + 1];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let mut keys = [[0; LANES]; KEPT + 1];
        for vector in 0..LANES / S::F32_LANES {
            let mut best = [simd.splat_u32s(AT_THE_REACH); KEPT + 1];
            for (number, point) in (0..).zip(self.scene) {
                let mut square = simd.splat_f32s(0.0);
                for k in 0..D {
                    let terms = S::as_simd_f32s(&self.terms[k]).0[vector];
                    let gap = simd.sub_f32s(terms, simd.splat_f32s(point[k]));
                    square = simd.add_f32s(square, simd.mul_f32s(gap, gap));
                }
                let key = simd.and_u32s(simd.transmute_u32s_f32s(square), simd.splat_u32s(!0xff));
                let mut key = simd.or_u32s(key, simd.splat_u32s(number));
                for best in &mut best {
                    (*best, key) = (simd.min_u32s(key, *best), simd.max_u32s(key, *best));
                }
            }
            for rank in 0..=KEPT {
                S::as_mut_simd_u32s(&mut keys[rank]).0[vector] = best[rank];
            }
        }
        keys
    }
}
