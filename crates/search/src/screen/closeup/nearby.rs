//! The few scene points nearest to each term at one translation. Consecutive terms are close together,
//! so a run of them shares one [`Scan`].

use std::array::from_fn;

use shiftmatch_geometry::index::{Cuboid, Spot};

use crate::problem::Problem;
use crate::scan::{LANES, Scan, square_of};
use crate::shift_box::ShiftBox;

/// How many points each term keeps. In the plane, the next is some 1.5 spacings away.
pub(super) const KEPT: usize = 6;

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
    let mut runs = Runs { arch, problem, at: shifts.centre(), reach, scan: Scan::EMPTY };
    let mut sheets = Vec::with_capacity(problem.terms.len().div_ceil(LANES));
    let least_horizon = (LEAST_HORIZON * shifts.squared_radius().sqrt() / reach) as f32;
    let mut spare = 0.0;
    for terms in problem.pattern.points().chunks(LANES) {
        let mut sheet = Sheet {
            residuals: [[[NOWHERE; LANES]; D]; KEPT],
            slots: [[UNCONTESTED; LANES]; KEPT],
            horizon: [0.0; LANES],
        };
        runs.fill(&mut sheet, 0, terms)?;
        spare += sheet.horizon.iter().sum::<f32>() - least_horizon * terms.len() as f32;
        (spare >= 0.0).then_some(())?;
        sheets.push(sheet);
    }
    Some(sheets)
}

struct Runs<'a, const D: usize> {
    arch: pulp::Arch,
    problem: &'a Problem<'a, D>,
    at: Spot<D>,
    reach: f64,
    /// The points around the present run, in reaches from its corner.
    scan: Scan<D>,
}

impl<const D: usize> Runs<'_, D> {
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
        self.scan.gather(
            self.problem.scene,
            &region,
            &self.at.plus(&bounds.min),
            self.reach.recip(),
        )
    }

    /// Puts a run of `terms`, whose lower corner is `corner`, in the lanes from `first` on, once their
    /// points are gathered.
    fn rank(&self, sheet: &mut Sheet<D>, first: usize, terms: &[[f64; D]], corner: [f64; D]) {
        let (scene, scale) = (self.problem.scene.points(), self.reach.recip());
        let offset =
            |k: usize, lane: usize| terms.get(lane).map_or(0.0, |term| term[k] - corner[k]);
        let offsets = from_fn(|k| from_fn(|lane| (offset(k, lane) * scale) as f32));
        let keys = self.scan.nearest::<{ KEPT + 1 }>(self.arch, &offsets, 1.0);
        for (own, term) in terms.iter().enumerate() {
            let (spot, lane) = (self.at.plus(term), first + own);
            sheet.horizon[lane] = square_of(keys[KEPT][own]).sqrt() - BLUR;
            for rank in (0..KEPT).take_while(|&rank| square_of(keys[rank][own]) < 1.0) {
                let slot = self.scan.slot(keys[rank][own]);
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
