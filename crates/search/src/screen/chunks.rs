//! The points that a screen uses, in groups that share one look at the other set.

use shiftmatch_geometry::index::Cuboid;

use super::plan::Plan;
use crate::problem::{Problem, Side};

pub(super) struct Chunk<'a, const D: usize> {
    pub(super) points: &'a [[f64; D]],
    pub(super) bounds: Cuboid<D>,
}

pub(super) struct Chunks<const D: usize> {
    /// Chunk after chunk.
    points: Vec<[f64; D]>,
    /// The length and the bounding box of each.
    chunks: Vec<(usize, Cuboid<D>)>,
}

impl<const D: usize> Chunks<D> {
    /// The points of the backward side are mirrored in the origin, so that a translation moves
    /// them forwards too.
    pub(super) fn new(problem: &Problem<D>, plan: &Plan<D>, side: Side) -> Self {
        let (all, used) = (problem.sets(side).0.points(), plan.used[side as usize]);
        // Consecutive slots are close together.
        let slot = |i: usize| {
            if plan.is_spread {
                (i as u64 * all.len() as u64 / used as u64) as usize
            } else {
                (all.len() - used) / 3 + i
            }
        };
        let (mut points, mut chunks): (Vec<_>, _) =
            ((0..used).map(|i| all[slot(i)].map(|x| side.sign() * x)).collect(), Vec::new());
        if used > 0 {
            split(&mut points, plan.chunk_side(), &mut chunks);
        }
        Self { points, chunks }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Chunk<'_, D>> {
        let mut rest = &self.points[..];
        self.chunks.iter().filter_map(move |&(len, bounds)| {
            Some(Chunk { points: rest.split_off(..len)?, bounds })
        })
    }
}

/// Reorders `points` into chunks no longer than `side`, and appends their lengths and boxes.
fn split<const D: usize>(points: &mut [[f64; D]], side: f64, chunks: &mut Vec<(usize, Cuboid<D>)>) {
    let bounds = Cuboid::around(&*points);
    if bounds.longest_side() <= side {
        return chunks.push((points.len(), bounds));
    }
    let axis = bounds.longest_axis();
    let middle = bounds.centre()[axis].min(bounds.max[axis].next_down());
    let mut lower = 0;
    for i in 0..points.len() {
        let is_lower = points[i][axis] <= middle;
        points.swap(lower, i);
        lower += usize::from(is_lower);
    }
    let (lower, upper) = points.split_at_mut(lower);
    split(lower, side, chunks);
    split(upper, side, chunks);
}
