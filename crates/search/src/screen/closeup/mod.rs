//! The close-up: a small box is cut into ever finer cells, whose corners a [`gauge`] reads.
//!
//! Why it is a bound: let s be the squared radius of a cell, and u the offset from its centre. The cost
//! of k pairs is its own interpolation between the corners, less `k·(s − |u|²)`. Raise the squared cap
//! by s, so that each of the K − k other terms pays s more at the corners. With G the gauge's readings
//! there, the matching then costs at least `interpolation(G) − K·s + k·|u|²`. Below the threshold it
//! has at least some k₀ pairs, so this is the corner bound for k₀ terms, less `(K − k₀)·s`.

mod gauge;
mod nearby;

use std::array::from_fn;

use shiftmatch_geometry::index::Cuboid;

use super::grid::{Cell, Layout, Span, indices};
use super::raster::FAR_TERM;
use super::spacing::Spacing;
use super::{CloseUp, Job, Part, Request, Screening, groups};
use crate::corners::{CornerValues, quick_bound};
use crate::problem::Sums;
use crate::shift_box::square;
use gauge::Gauge;

/// The radius of a box may be this many spacings.
const WIDEST: f64 = 0.6;

/// The pixel of the last screen may be this many caps. Coarser cells leave too many pairs possible.
const COARSEST: f64 = 1.0;

/// Below this many spacings to the cap few terms have a point in reach, and only those are probed.
const LEAST_CAP: f64 = 0.08;

/// A large pattern that costs under this share of pairing nothing is settled sooner by probing.
const STRONG_FIT: f64 = 0.5;

/// Terms look at least this many radii past the box. The gauge relies on one or more. How far they
/// look beyond that affects only how sharp the bound is.
const LEAST_REACH: f64 = 1.0;

/// And this many times as far as they need to, so that the blur of a horizon costs nothing.
const SPARE_REACH: f64 = 1.01;

/// Cells are not cut once their sag, or what their bounds lack, is this share of the threshold or of
/// its saving. What is left is a tie, which single precision cannot settle.
const FINEST: f64 = 2e-3;

/// Nor once so many corners are below the threshold, by the dimension. Finer cells would only trace
/// the outline of what is left.
const MOST_REACHED: [usize; 3] = [3, 6, 12];

/// Nor if there would be more than this many nodes around those that are left.
const MOST_NODES: usize = 1 << 16;

/// Cells that fill this share of their box are probed as one.
const ONE_PIECE: f64 = 0.25;

/// The box begins with at most this many cells along a side.
const FIRST_CELLS: f64 = 8.0;

/// Of so many close-ups or more, a few are tried at once.
const MANY: usize = 128;
const TRIALS: usize = 4;

/// The clock is read after about so many terms.
const TERMS_PER_TICK: usize = 1 << 18;

/// The time for each term: to list its points, and to read it for each cell of the last screen.
const TERM_TIME: f64 = 60.0;
const CELL_TIME: f64 = 10.0;

/// The longest diagonal of a box for a close-up, in pixels of the last screen, if there can be one.
pub(super) fn widest<const D: usize>(job: Job<D>, spacing: Spacing, pixel: f64) -> Option<f64> {
    let widest = 2.0 * WIDEST * spacing.length / pixel;
    let cap = job.problem.limit.sqrt();
    let suits_the_cap = pixel <= COARSEST * cap && cap >= LEAST_CAP * spacing.length;
    let is_strong =
        job.problem.is_sieved() && job.threshold < STRONG_FIT * job.problem.unpaired_cost();
    (serves(job) && suits_the_cap && !is_strong && widest * widest >= D as f64).then_some(widest)
}

/// The parts to go on with towards close-ups, if there can be any, of a box that no other screen
/// can refine. No cost in it is below `bound`.
pub(super) fn parts<const D: usize>(job: Job<D>, bound: f64) -> Option<Vec<Part<D>>> {
    let (Job { problem, shifts, request, .. }, pixel) = (job, 2.0 * job.request.pixel);
    (request.close_up == CloseUp::Untried && pixel.is_finite()).then_some(())?;
    let widest = widest(job, request.spacing.or_else(|| Spacing::under(problem, shifts))?, pixel)?;
    Some(if 2.0 * shifts.squared_radius().sqrt() <= widest * pixel {
        job.whole(bound, Some(Request { close_up: CloseUp::Due, ..request.clone() }))
    } else {
        job.halves(bound)
    })
}

/// Whether many `parts` are due for a close-up, and it would clear none of a sample. They are then
/// ties, which only probing settles, or lie over a dense part of the scene.
pub(super) fn are_in_vain<const D: usize>(job: Job<D>, parts: &[Part<D>]) -> bool {
    let jobs = parts.iter().filter_map(|part| {
        let request = part.next.as_ref().filter(|next| next.close_up == CloseUp::Due)?;
        Some(Job { shifts: &part.shifts, request, ..job })
    });
    let count = jobs.clone().count();
    let survives = |job| screen(job).is_none_or(|left| !left.parts.is_empty());
    count >= MANY && jobs.skip(count / TRIALS / 2).step_by(count / TRIALS).all(survives)
}

fn serves<const D: usize>(job: Job<D>) -> bool {
    job.problem.sums == Sums::Forward && job.threshold.is_finite()
}

/// About how long it takes on so many `cells` of the last screen, in so many `boxes`.
pub(super) fn time<const D: usize>(job: Job<D>, boxes: f64, cells: f64) -> f64 {
    job.problem.terms.len() as f64 * (TERM_TIME * boxes + CELL_TIME * cells)
}

/// What is left of the box, unless it is too large for the scene under it.
pub(super) fn screen<const D: usize>(job: Job<D>) -> Option<Screening<D>> {
    let mut view = View::new(pulp::Arch::new(), job)?;
    let mut cells: Vec<_> = indices([0; 3], view.counts).map(Cell::unbounded).collect();
    loop {
        let reached = view.bound(&mut cells);
        cells.retain(|cell| cell.bound < job.threshold);
        if cells.is_empty() || reached >= MOST_REACHED[D - 1] || view.is_finest(&cells) {
            break;
        }
        cells = view.refine(&cells);
    }
    let mut parts = Vec::new();
    if !cells.is_empty() {
        groups::split::<D>(&mut cells, &is_one_piece, &mut |cells| parts.push(view.around(cells)));
    }
    Some(Screening { cells: view.bounded, ..parts.into() })
}

fn is_one_piece(cells: &[Cell], sides: [usize; 3]) -> bool {
    cells.len() as f64 >= ONE_PIECE * sides.iter().product::<usize>() as f64
}

/// The box of a job, cut into equal cells.
pub(super) struct View<'a, const D: usize> {
    job: Job<'a, D>,
    gauge: Gauge<D>,
    /// The box, as offsets from its centre.
    room: Cuboid<D>,
    pub(super) counts: [usize; 3],
    /// The fewest pairs that get below the threshold.
    fewest_pairs: f64,
    bounded: u64,
}

impl<'a, const D: usize> View<'a, D> {
    pub(super) fn new(arch: pulp::Arch, job: Job<'a, D>) -> Option<Self> {
        let Job { problem, shifts, request, threshold } = job;
        let (terms, radius) = (problem.terms.len() as f64, shifts.squared_radius().sqrt());
        (serves(job) && radius > 0.0).then_some(())?;
        let half = shifts.covering_half();
        let count = |half: &f64| (half / request.pixel).round().clamp(1.0, FIRST_CELLS) as usize;
        let counts: [usize; 3] = from_fn(|k| half.get(k).map_or(1, count));
        let sag = square::<D>(&from_fn(|k| half[k] / counts[k] as f64));
        let far = (FAR_TERM[D - 1] * threshold / terms).min(problem.limit + sag).sqrt();
        let reach = SPARE_REACH * (radius + far.max(LEAST_REACH * radius));
        let gauge = Gauge::new(arch, problem, shifts, reach)?;
        Some(Self {
            job,
            gauge,
            room: Cuboid { min: half.map(|x| -x), max: half },
            counts,
            fewest_pairs: (terms - (threshold / problem.limit).ceil()).max(0.0),
            bounded: 0,
        })
    }

    /// Half of each side of a cell.
    fn half(&self) -> [f64; D] {
        from_fn(|k| self.room.max[k] / self.counts[k] as f64)
    }

    /// From the centre of the box to a node.
    fn offset(&self, node: [usize; 3]) -> [f64; D] {
        let half = self.half();
        from_fn(|k| half[k] * (2.0 * node[k] as f64 - self.counts[k] as f64))
    }

    /// Raises the bounds of `cells`, which hold up to the threshold. Returns how many corners seem to
    /// be below that.
    pub(super) fn bound(&mut self, cells: &mut [Cell]) -> usize {
        let (Job { problem, threshold, .. }, half) = (self.job, self.half());
        let (sag, curvature) = (square(&half), self.fewest_pairs);
        let unpaired_sag = (problem.terms.len() as f64 - curvature) * sag;
        let ceiling = threshold + unpaired_sag + 2.0 * curvature * sag;
        let span = Span::around(&*cells);
        let layout = Layout(from_fn(|k| span.sides()[k] + usize::from(k < D)));
        let mut nodes = vec![None; layout.len()];
        let tick = (TERMS_PER_TICK / problem.terms.len()).max(1);
        for cell in cells.chunks_mut(tick).take_while(|_| !problem.monitor.should_stop()).flatten()
        {
            let mut values = [0.0; 8];
            for corner in 0..1 << D {
                let node = from_fn(|k| cell.index[k] + (corner >> k & 1));
                let (known, offset) =
                    (layout.at(from_fn(|k| node[k] - span.from[k])), self.offset(node));
                let read = || self.gauge.read(offset, problem.limit + sag, ceiling);
                values[corner] = *nodes[known].get_or_insert_with(read) - unpaired_sag;
            }
            let level =
                values[..1 << D].iter().fold(f64::INFINITY, |a, &b| a.min(b)) - curvature * sag;
            let room = Cuboid { min: half.map(|x| -x), max: half };
            let sloped = quick_bound(&room, &CornerValues { values, curvature });
            cell.bound = cell.bound.max(level).max(sloped);
        }
        self.bounded += cells.len() as u64;
        nodes.iter().flatten().filter(|&&reading| reading < threshold).count()
    }

    fn is_finest(&self, cells: &[Cell]) -> bool {
        let Job { problem, threshold, .. } = self.job;
        let saving = (problem.unpaired_cost() - threshold).max(problem.limit);
        let lowest = cells.iter().map(|cell| cell.bound).fold(threshold, f64::min);
        let sag = self.fewest_pairs.max(1.0) * square(&self.half());
        let doubt = sag.min(threshold - lowest);
        doubt <= (FINEST * threshold.min(saving)).max(2.0 * self.gauge.error())
            || Span::around(cells).sides().iter().product::<usize>() << D > MOST_NODES
            || problem.monitor.should_stop()
    }

    /// Halves the long sides of all cells, and returns the parts of `cells`.
    pub(super) fn refine(&mut self, cells: &[Cell]) -> Vec<Cell> {
        let (half, longest) = (self.half(), self.half().into_iter().fold(0.0, f64::max));
        let parts = from_fn(|k| 1 + usize::from(k < D && 2.0 * half[k] > longest));
        self.counts = from_fn(|k| self.counts[k] * parts[k]);
        let split = |&cell: &Cell| {
            let index = move |part: [usize; 3]| from_fn(|k| cell.index[k] * parts[k] + part[k]);
            indices([0; 3], parts).map(move |part| Cell { index: index(part), ..cell })
        };
        cells.iter().flat_map(split).collect()
    }

    /// The box around `cells`, with their lowest bound.
    pub(super) fn around(&self, cells: &[Cell]) -> Part<D> {
        let bound = cells.iter().map(|cell| cell.bound).fold(f64::INFINITY, f64::min);
        let (Span { from, to }, shifts) = (Span::around(cells), self.job.shifts);
        let offsets = Cuboid { min: self.offset(from), max: self.offset(to) };
        Part { shifts: shifts.part(&shifts.centre(), &offsets), bound, next: None }
    }
}
