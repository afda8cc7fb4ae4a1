//! Gathers cells into boxes.

use super::grid::{Cell, Grid, Span};
use super::{Job, Part};

/// Among up to this many blocks, those that cut one small cluster in two are joined.
const MOST_JOINED: usize = 32;

/// The most cells along each side of such a cluster.
const CLUSTER_SIDE: usize = 16;

/// A ball fills a little more than this share of its box, by the dimension.
const FULL: [f64; 3] = [0.67, 0.67, 0.4];

/// The bounding box of `cells`, with their lowest bound.
pub(super) fn around<'a, const D: usize>(
    job: Job<D>,
    grid: &Grid<D>,
    cells: impl Iterator<Item = &'a Cell> + Clone,
) -> Part<D> {
    let Span { from, to } = Span::around(cells.clone());
    let bound = cells.map(|cell| cell.bound).fold(f64::INFINITY, f64::min);
    Part { shifts: job.shifts.clamp_box(&grid.part(from, to)), bound, next: None }
}

/// The same cells, with those of a small cluster in one list. The boxes of the lists do not overlap.
pub(super) fn joined(blocks: Vec<Vec<Cell>>) -> Vec<Vec<Cell>> {
    if !(2..=MOST_JOINED).contains(&blocks.len()) {
        return blocks;
    }
    let mut clusters: Vec<(Span, Vec<Cell>)> = Vec::new();
    for mut cells in blocks {
        let mut own = Span::around(&cells);
        let belongs = |own: &Span, other: &Span| {
            own.meets(other) || own.union(other).sides().iter().all(|&side| side <= CLUSTER_SIDE)
        };
        while let Some(index) = clusters.iter().position(|(other, _)| belongs(&own, other)) {
            let (other, mut cluster) = clusters.remove(index);
            cluster.append(&mut cells);
            (own, cells) = (own.union(&other), cluster);
        }
        clusters.push((own, cells));
    }
    clusters.into_iter().map(|(_, cells)| cells).collect()
}

/// Both lists as one. A box of `parts` may enclose cells that went to `others`, and then gets their
/// bound too.
pub(super) fn beside<const D: usize>(
    mut others: Vec<Part<D>>,
    mut parts: Vec<Part<D>>,
) -> Vec<Part<D>> {
    others.sort_by(|a, b| a.bound.total_cmp(&b.bound));
    for part in &mut parts {
        let mut lower = others.iter().take_while(|other| other.bound < part.bound);
        part.bound = lower
            .find(|other| other.shifts.meets(&part.shifts))
            .map_or(part.bound, |other| other.bound);
    }
    others.append(&mut parts);
    others
}

/// The diagonal of a box with so many cells along its `sides`, in pixels.
pub(super) fn diagonal<const D: usize>(sides: [usize; 3]) -> f64 {
    sides[..D].iter().map(|&side| (side as f64).powi(2)).sum::<f64>().sqrt()
}

/// Whether the box of `cells` is tiny or mostly full, so that they had better share their probes.
pub(super) fn is_compact<const D: usize>(cells: &[Cell], sides: [usize; 3]) -> bool {
    sides.iter().all(|&side| side <= 2)
        || cells.len() as f64 >= FULL[D - 1] * sides.iter().product::<usize>() as f64
}

/// Cuts `cells` into groups of which each is one cell, or `fits` with the sides of its box.
pub(super) fn split<const D: usize>(
    cells: &mut [Cell],
    fits: &impl Fn(&[Cell], [usize; 3]) -> bool,
    take: &mut impl FnMut(&[Cell]),
) {
    let sides = Span::around(&*cells).sides();
    if cells.len() == 1 || fits(cells, sides) {
        return take(cells);
    }
    // Cut at the widest gap, and of equal ones at that nearest the middle.
    let axis = (1..D).fold(0, |best, k| if sides[k] > sides[best] { k } else { best });
    cells.sort_unstable_by_key(|cell| cell.index[axis]);
    let gap = |cut: &usize| {
        (cells[*cut].index[axis] - cells[cut - 1].index[axis], (*cut).min(cells.len() - cut))
    };
    let (lower, upper) = cells.split_at_mut((1..cells.len()).max_by_key(gap).unwrap_or(1));
    split::<D>(lower, fits, take);
    split::<D>(upper, fits, take);
}
