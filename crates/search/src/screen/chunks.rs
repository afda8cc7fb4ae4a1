//! The points that a screen uses, in groups that share one look at the other set.

use shiftmatch_geometry::index::Cuboid;

use crate::problem::{Problem, Side};

/// Which terms a screen uses.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample<const D: usize> {
    /// How many forward and backward terms.
    pub(super) used: [usize; 2],
    /// Whether those are from all over the pattern. Points that are close together need a smaller
    /// raster, but with a cap they may all lie outside the overlap, and give no hint.
    pub(super) is_spread: bool,
    /// About how far they extend.
    pub(super) extent: [f64; D],
}

impl<const D: usize> Sample<D> {
    pub(super) fn len(&self) -> usize {
        self.used[0] + self.used[1]
    }
}

/// How long a chunk may be along each axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size<const D: usize> {
    /// For any number of points.
    pub(super) sides: [f64; D],
    /// For up to [`FEW_POINTS`]. These are no less.
    pub(super) sparse_sides: [f64; D],
}

const FEW_POINTS: usize = 32;

impl<const D: usize> Size<D> {
    /// The axis on which a chunk is most too long, if any.
    fn excess(&self, len: usize, bounds: &Cuboid<D>) -> Option<usize> {
        let most = if len <= FEW_POINTS { self.sparse_sides } else { self.sides };
        let sides = bounds.sides();
        let too_long = (0..D).filter(|&k| sides[k] > most[k]);
        too_long.max_by(|&a, &b| (sides[a] / most[a]).total_cmp(&(sides[b] / most[b])))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Chunk<'a, const D: usize> {
    pub(super) points: &'a [[f64; D]],
    pub(super) bounds: Cuboid<D>,
}

#[derive(Default)]
pub(super) struct Chunks<const D: usize> {
    /// Chunk after chunk.
    points: Vec<[f64; D]>,
    /// The length and the bounding box of each.
    chunks: Vec<(usize, Cuboid<D>)>,
}

impl<const D: usize> Chunks<D> {
    /// The points of `sample` on one side. Those outside `region` may be left out. The points of
    /// the backward side are mirrored in the origin, so that a translation moves them forwards too.
    pub(super) fn new(
        problem: &Problem<D>,
        side: Side,
        sample: &Sample<D>,
        region: &Cuboid<D>,
        size: Size<D>,
    ) -> Self {
        let (tree, used) = (problem.sets(side).0, sample.used[side as usize]);
        let (all, mut chunks) = (tree.points(), Self::default());
        if used == all.len() {
            let fits = |len, bounds: &Cuboid<D>| size.excess(len, bounds).is_none();
            tree.for_each_patch(region, fits, |points| chunks.add(points.iter(), side, &size));
        } else if sample.is_spread {
            let points =
                (0..used as u64).map(|i| &all[(i * all.len() as u64 / used as u64) as usize]);
            chunks.add(points.filter(|point| region.contains(&Cuboid::at(**point))), side, &size);
        } else {
            // Consecutive slots are close together.
            chunks.add(all[(all.len() - used) / 3..][..used].iter(), side, &size);
        }
        chunks
    }

    fn add<'a>(&mut self, points: impl Iterator<Item = &'a [f64; D]>, side: Side, size: &Size<D>) {
        let first = self.points.len();
        self.points.extend(points.map(|point| point.map(|x| side.sign() * x)));
        if self.points.len() > first {
            split(&mut self.points[first..], size, &mut self.chunks);
        }
    }

    pub(super) fn point_count(&self) -> usize {
        self.points.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Chunk<'_, D>> {
        let mut rest = &self.points[..];
        self.chunks.iter().filter_map(move |&(len, bounds)| {
            Some(Chunk { points: rest.split_off(..len)?, bounds })
        })
    }
}

/// Reorders `points` into chunks of the `size`, and appends their lengths and boxes.
fn split<const D: usize>(
    points: &mut [[f64; D]],
    size: &Size<D>,
    chunks: &mut Vec<(usize, Cuboid<D>)>,
) {
    let bounds = Cuboid::around(&*points);
    let Some(axis) = size.excess(points.len(), &bounds) else {
        return chunks.push((points.len(), bounds));
    };
    let middle = bounds.centre()[axis].min(bounds.max[axis].next_down());
    let mut lower = 0;
    for i in 0..points.len() {
        let is_lower = points[i][axis] <= middle;
        points.swap(lower, i);
        lower += usize::from(is_lower);
    }
    let (lower, upper) = points.split_at_mut(lower);
    split(lower, size, chunks);
    split(upper, size, chunks);
}
