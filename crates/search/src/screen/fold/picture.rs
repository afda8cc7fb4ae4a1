//! Draws the two sets on a torus, and correlates them.
//!
//! Why it is a bound: against paying the squared reach, a term saves `reach² − distance²` if that is
//! positive. The *picture* of the other set has at each node the most that a term can save which is
//! rounded to that node, and the terms are counted at their nodes. Entry i of the correlation then
//! bounds what all terms save in cell i. Nodes that fall together on the torus keep the largest
//! value of the picture and the sum of the counts, so the entry bounds every cell that shares it.
//! All values are rounded up to integers, whose correlation is exact.

use std::array::from_fn;

use shiftmatch_correlation::{Torus, Workspace};
use shiftmatch_geometry::index::{Cuboid, Spot};

use super::brush::BLUR;
use super::{Brush, Fold};
use crate::problem::{Problem, Side};
use crate::screen::grid::Layout;
use crate::shift_box::ShiftBox;

/// Terms farther than this many pixels from the middle of their set are taken to pay nothing. No
/// coordinate is then above 2³¹ pixels.
pub(super) const FARTHEST: f64 = (1 << 28) as f64;

/// The sums of one side stay below this, so that those of two fit 32 bits. Tests reach it.
const LARGEST_SUM: f64 = if cfg!(test) { 2e6 } else { i32::MAX as f64 };

/// The most parts into which a term is divided among the corners of its pixel.
const MOST_PARTS: f64 = 4096.0;

/// A picture's values have this many more bits until they are rounded.
const GUARD_BITS: u32 = 8;

/// A sum s at an entry stands for the cost bound `base − unit·s`.
#[derive(Debug)]
pub(super) struct Correlation {
    pub(super) sums: Vec<u32>,
    pub(super) base: f64,
    pub(super) unit: f64,
}

/// The correlation for `fold`, unless the search is to stop or its sums would not be exact.
pub(super) fn correlate<const D: usize>(
    problem: &Problem<D>,
    fold: &Fold<D>,
    torus: &Torus,
) -> Option<Correlation> {
    let lens = fold.extent.sides.iter().map(|&side| problem.sets(side).0.points().len());
    let depth = Depth::new::<D>(fold.brush, lens.max()? as f64, torus.entries())?;
    let (mut total, mut terms, mut work) = (Vec::new(), 0, Workspace::default());
    let go_on = || (!problem.monitor.should_stop()).then_some(());
    for &side in fold.extent.sides {
        let canvas = Canvas::new(problem, fold, side, Layout(torus.shape()), depth);
        go_on()?;
        let (picture, (mut sums, counted)) = rayon::join(|| canvas.picture(), || canvas.counts());
        go_on()?;
        let spectrum = torus.spectrum(&picture);
        drop(picture);
        go_on()?;
        torus.correlate(&spectrum, &mut sums, &mut work).then_some(())?;
        sums.iter_mut().zip(&total).for_each(|(sum, earlier)| *sum += earlier);
        (total, terms) = (sums, terms + counted);
    }
    let (square, rounding) = (fold.reach * fold.reach, problem.rounding());
    let unit = square * fold.brush.peak() / (depth.shades * depth.parts) * (1.0 + rounding);
    Some(Correlation { sums: total, base: terms as f64 * square * (1.0 - rounding), unit })
}

/// How finely values are resolved.
#[derive(Clone, Copy)]
struct Depth {
    /// The value of the picture at a point.
    shades: f64,
    /// The count of one term.
    parts: f64,
}

impl Depth {
    /// The finest at which the correlation of so many `terms` is sure to be exact, if any.
    fn new<const D: usize>(brush: Brush, terms: f64, entries: usize) -> Option<Self> {
        let most = LARGEST_SUM.min(Torus::capacity(entries) / (entries as f64).sqrt()) / terms;
        let shades = |most: f64| most.floor().min(u8::MAX.into());
        // Rounding up adds as much as one to the count at each corner.
        let corners = f64::from(1 << D);
        let depth = if brush.is_round() {
            let shades = shades((2.0 * most / corners).sqrt());
            Self { shades, parts: ((most / shades).floor() - corners).min(MOST_PARTS) }
        } else {
            Self { shades: shades(most), parts: 1.0 }
        };
        (depth.shades >= 1.0 && depth.parts >= 1.0).then_some(depth)
    }
}

/// The two images of one side. For the backward side both sets are mirrored in the origin, so that
/// a translation moves its terms forwards too.
struct Canvas<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    fold: &'a Fold<D>,
    side: Side,
    layout: Layout,
    depth: Depth,
    /// What moves the terms into the other set's frame, before mirroring.
    shifts: ShiftBox<D>,
    /// The middle of the terms, and a box around it that holds all that are counted.
    middle: [f64; D],
    near: Cuboid<D>,
}

impl<'a, const D: usize> Canvas<'a, D> {
    fn new(
        problem: &'a Problem<D>,
        fold: &'a Fold<D>,
        side: Side,
        layout: Layout,
        depth: Depth,
    ) -> Self {
        let (range, middle) = (fold.grid.shifts, fold.extent.bodies[side as usize].centre());
        let shifts = if side == Side::Forward { range } else { range.negated() };
        let near = Cuboid::at(middle).grown(FARTHEST * fold.grid.pixel);
        let near = near.intersection(&problem.sets(side).0.bounds());
        Self { problem, fold, side, layout, depth, shifts, middle, near }
    }

    /// A point in pixels from `origin`, unless that is out of all range. Far from zero, a region
    /// may have been rounded outwards by any number of pixels.
    #[inline]
    fn place(&self, point: &[f64; D], origin: &Spot<D>, farthest: f64) -> Option<[f64; 3]> {
        let place =
            self.fold.grid.in_pixels(origin.offset_from(point).map(|x| -self.side.sign() * x));
        place.iter().all(|x| x.abs() <= farthest).then_some(place)
    }

    /// The entry along `axis` for a node.
    #[inline]
    fn wrap(&self, node: i64, axis: usize) -> usize {
        node.rem_euclid(self.layout.0[axis] as i64) as usize
    }

    /// The image of the terms, and how many terms pay the squared reach less what it lets them save.
    fn counts(&self) -> (Vec<u32>, usize) {
        let (own, other) = self.problem.sets(self.side);
        let reach = self.fold.reach * (1.0 + 1e-9);
        let in_range = self.shifts.negated().sweep(&other.bounds()).grown(reach);
        let (mut counts, mut terms) = (vec![0u32; self.layout.len()], own.points().len());
        let origin = Spot::new(self.middle);
        own.for_each_in(&in_range, |point, slots| {
            let is_near = self.near.contains(&Cuboid::at(*point));
            match self.place(point, &origin, FARTHEST).filter(|_| is_near) {
                Some(place) => self.count(&mut counts, place, slots.len() as u32),
                None => terms -= slots.len(),
            }
        });
        (counts, terms)
    }

    #[inline]
    fn count(&self, counts: &mut [u32], place: [f64; 3], copies: u32) {
        let whole = place.map(whole_part);
        let first: [usize; 3] = from_fn(|k| if k < D { self.wrap(whole[k], k) } else { 0 });
        if !self.fold.brush.is_round() {
            return counts[self.layout.at(first)] += copies;
        }
        for corner in 0..1 << D {
            let (mut share, mut node) = (self.depth.parts, first);
            for k in 0..D {
                let (fraction, is_upper) = (place[k] - whole[k] as f64, corner >> k & 1 == 1);
                share *= if is_upper { fraction } else { 1.0 - fraction };
                node[k] = if is_upper { self.next(node[k], k) } else { node[k] };
            }
            counts[self.layout.at(node)] += (share as u32 + 1) * copies;
        }
    }

    #[inline]
    fn next(&self, entry: usize, axis: usize) -> usize {
        if entry + 1 == self.layout.0[axis] { 0 } else { entry + 1 }
    }

    /// The image of the other set.
    fn picture(&self) -> Vec<u8> {
        let seen = self.shifts.sweep(&self.near).grown(self.fold.reach * (1.0 + 1e-9));
        let corner = self.fold.grid.shifts.min;
        let origin = if self.side == Side::Forward { corner } else { corner.negated() };
        let (origin, mut picture) = (origin.moved(&self.middle), vec![0; self.layout.len()]);
        let mut losses: [Vec<i32>; 3] = from_fn(|_| vec![0]);
        self.problem.sets(self.side).1.for_each_in(&seen, |point, _| {
            // No counted term gets farther than this in the grid.
            if let Some(place) = self.place(point, &origin, 8.0 * FARTHEST) {
                self.draw(&mut picture, place, &mut losses);
            }
        });
        picture
    }

    /// Raises the nodes around `place`. `losses` is scratch space.
    #[inline]
    fn draw(&self, picture: &mut [u8], place: [f64; 3], losses: &mut [Vec<i32>; 3]) {
        let brush = self.fold.brush;
        let full = self.depth.shades * f64::from(1 << GUARD_BITS);
        let (half, scale) = (0.5 * brush.width(), full / (brush.radius * brush.radius));
        let mut first = [0; 3];
        for k in 0..D {
            let centre = if brush.is_round() { place[k] } else { place[k] - 1.0 };
            let nodes = whole_part(centre - half - BLUR) + 1..whole_part(centre + half + BLUR) + 1;
            first[k] = self.wrap(nodes.start, k);
            losses[k].clear();
            losses[k].extend(nodes.map(|node| {
                let gap = ((node as f64 - centre).abs() - brush.flat).max(0.0);
                (gap * gap * scale).min(full) as i32
            }));
        }
        // With this, shifting rounds up.
        let top = full as i32 + (1 << GUARD_BITS) - 1;
        let (width, mut z) = (self.layout.0[0], first[2]);
        for depth in &losses[2] {
            let mut y = first[1];
            for across in &losses[1] {
                let row = &mut picture[self.layout.at([0, y, z])..][..width];
                let (mut x, mut along) = (first[0], &losses[0][..]);
                while !along.is_empty() {
                    for (value, loss) in row[x..].iter_mut().zip(along) {
                        let shade = (top - depth - across - loss).max(0) >> GUARD_BITS;
                        *value = (shade as u8).max(*value);
                    }
                    (x, along) = (0, &along[along.len().min(width - x)..]);
                }
                y = self.next(y, 1);
            }
            z = self.next(z, 2);
        }
    }
}

/// Rounds down, without a call.
#[inline]
fn whole_part(value: f64) -> i64 {
    let towards_zero = value as i64;
    towards_zero - i64::from(value < towards_zero as f64)
}
