//! A table of what each basis of one set sees, in which the bases of the other set are looked up.

use nalgebra::Complex;

use super::fit::offset;
use super::grow::nearest;
use crate::PointSet;

/// Positions within this many tolerances of an end of the basis are left out. Close doubles would
/// otherwise make all bases look alike.
const END_MARGIN: f64 = 2.0;

/// A position that agrees to better than this part of the tolerance earns no more for it.
const FINEST_AGREEMENT: f32 = 0.125;

/// The work of one look-up besides the entries that it reads.
const LOOKUP_WORK: u64 = 12;

/// A point and one of its neighbours.
#[derive(Clone, Copy, Debug)]
pub(super) struct Basis {
    pub anchor: usize,
    pub tip: usize,
    /// From the anchor to the tip.
    pub vector: Complex<f64>,
}

/// The bases from `anchor` to its nearest `neighbours`, shortest first.
pub(super) fn bases(set: &PointSet, anchor: usize, neighbours: usize) -> Vec<Basis> {
    let basis = |tip| Basis { anchor, tip, vector: offset(&set[anchor], &set[tip]) };
    let near = nearest(set, anchor, neighbours + 1).into_iter();
    near.map(basis).filter(|basis| basis.vector.norm_sqr() > 0.0).collect()
}

/// The tips of the `shorter` bases when `basis` runs from 0 to 1. They lie in the unit disc.
fn positions(basis: &Basis, shorter: &[Basis], tolerance: f64) -> impl Iterator<Item = [f32; 2]> {
    let (inverse, margin) = (basis.vector.inv(), END_MARGIN * tolerance);
    let all = shorter.iter().map(move |other| other.vector * inverse);
    all.filter(move |at| at.norm_sqr().min((at - 1.0).norm_sqr()) > margin * margin)
        .map(|at| [at.re as f32, at.im as f32])
}

/// A position that a basis sees.
#[derive(Clone, Copy, Default)]
struct Entry {
    at: [f32; 2],
    basis: u32,
    /// How many positions the basis sees.
    crowd: f32,
}

/// The entries by cell of a grid over the unit disc, row after row. A line has one row.
pub(super) struct Table {
    bases: Vec<Basis>,
    entries: Vec<Entry>,
    starts: Vec<u32>,
    tolerance: f64,
    columns: usize,
    is_planar: bool,
}

/// The odds of each basis of a table during one look-up, and which position last raised them.
#[derive(Default)]
pub(super) struct Votes {
    odds: Vec<(f32, u32)>,
    touched: Vec<u32>,
}

impl Table {
    pub(super) fn new(
        set: &PointSet,
        anchors: impl Iterator<Item = usize>,
        neighbours: usize,
        tolerance: f64,
    ) -> Self {
        let mut table = Self {
            bases: Vec::new(),
            entries: Vec::new(),
            starts: Vec::new(),
            tolerance,
            columns: (1.0 / tolerance) as usize + 2,
            is_planar: set.dimension() == 2,
        };
        let mut entries = Vec::new();
        for anchor in anchors {
            let around = bases(set, anchor, neighbours);
            for (rank, basis) in around.iter().enumerate().skip(1) {
                let entry = |at| Entry { at, basis: table.bases.len() as u32, crowd: rank as f32 };
                entries.extend(positions(basis, &around[..rank], tolerance).map(entry));
                table.bases.push(*basis);
            }
        }
        table.sort_into_cells(&entries);
        table
    }

    /// The work that making it took.
    pub(super) fn work(&self) -> u64 {
        LOOKUP_WORK * self.entries.len() as u64 + self.starts.len() as u64
    }

    fn sort_into_cells(&mut self, entries: &[Entry]) {
        let rows = if self.is_planar { self.columns } else { 1 };
        let mut starts = vec![0u32; rows * self.columns + 1];
        let cells: Vec<usize> = entries.iter().map(|entry| self.cell(entry.at, 0.0)).collect();
        cells.iter().for_each(|&cell| starts[cell] += 1);
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        self.entries = vec![Entry::default(); entries.len()];
        for (entry, &cell) in entries.iter().zip(&cells).rev() {
            starts[cell] -= 1;
            self.entries[starts[cell] as usize] = *entry;
        }
        self.starts = starts;
    }

    /// The cell of a position that is moved `back` by part of a cell. Cells are two tolerances
    /// wide, so all within the tolerance lies in the 2 × 2 cells from half a cell back.
    #[inline]
    fn cell(&self, at: [f32; 2], back: f32) -> usize {
        let per_unit = 0.5 / self.tolerance as f32;
        let [column, row] =
            at.map(|x| (((x + 1.0) * per_unit - back) as usize).min(self.columns - 2));
        if self.is_planar { row * self.columns + column } else { column }
    }

    /// Shows `found` each basis of the table that sees some of what the last of `around` sees, with
    /// the odds against chance. Returns the work done.
    pub(super) fn look_up(
        &self,
        around: &[Basis],
        mirrored: bool,
        votes: &mut Votes,
        mut found: impl FnMut(&Basis, f32),
    ) -> u64 {
        let Some((basis, shorter)) = around.split_last() else { return 0 };
        votes.odds.resize(self.bases.len(), (1.0, 0));
        let tolerance = self.tolerance as f32;
        let finest = FINEST_AGREEMENT * tolerance;
        // The more positions there are to try, the likelier that some agree by chance.
        let tries = 0.5 * (shorter.len() + 1) as f32;
        let mut work = 0;
        for (voter, [x, y]) in (1..).zip(positions(basis, shorter, self.tolerance)) {
            let y = if mirrored { -y } else { y };
            let first = self.cell([x, y], 0.5);
            for cell in
                [first, first + self.columns].into_iter().take(1 + usize::from(self.is_planar))
            {
                let entries =
                    &self.entries[self.starts[cell] as usize..self.starts[cell + 2] as usize];
                work += LOOKUP_WORK + 2 * entries.len() as u64;
                for entry in entries {
                    let (dx, dy) = (entry.at[0] - x, entry.at[1] - y);
                    let squared = dx * dx + dy * dy;
                    if squared > tolerance * tolerance {
                        continue;
                    }
                    let blurred = squared + finest * finest;
                    let share = if self.is_planar { blurred } else { blurred.sqrt() };
                    let (odds, last_voter) = &mut votes.odds[entry.basis as usize];
                    if *last_voter == 0 {
                        votes.touched.push(entry.basis);
                    }
                    if *last_voter != voter {
                        *odds /= (share * entry.crowd * tries).min(1.0);
                        *last_voter = voter;
                    }
                }
            }
        }
        work += 4 * votes.touched.len() as u64;
        for index in votes.touched.drain(..) {
            let (odds, _) = std::mem::replace(&mut votes.odds[index as usize], (1.0, 0));
            found(&self.bases[index as usize], odds);
        }
        work
    }
}
