//! The points of a file so far, and the count of what is left out.

use crate::number::Notation;
use crate::pooled::Variety;
use crate::tally::Tally;
use crate::time::Form;
use crate::{Fault, MAX_POINTS, room};

/// Three coordinates, and a column that may turn out to be a running index.
pub(crate) const MAX_AXES: usize = 4;

/// `indices`, `brightness` and `groups` have an entry for each point, or none at all.
#[derive(Debug, Default)]
pub(crate) struct Collector {
    pub(crate) coordinates: Vec<f64>,
    pub(crate) lines: Vec<u32>,
    pub(crate) indices: Vec<usize>,
    pub(crate) brightness: Vec<f64>,
    pub(crate) groups: Vec<f64>,
    /// Points that are left out and keep their index.
    pub(crate) passed_over: usize,
    /// Rows with a missing coordinate. They have no index.
    pub(crate) incomplete: Tally,
    pub(crate) ungrouped: Tally,
    /// Points with a whole number that a float cannot hold.
    pub(crate) rounded: Tally,
    /// For each axis, the points in each [`Form`].
    pub(crate) forms: [[Tally; Form::ALL.len()]; MAX_AXES],
    /// For each column that the plan watches, its values among the points.
    pub(crate) pooled: Vec<Variety>,
    /// For each condition, the values that failed it.
    pub(crate) failed: Vec<Variety>,
}

impl Collector {
    /// Adds a point whose coordinates are valid.
    #[inline(always)]
    pub(crate) fn push(&mut self, point: &[f64], line: u64) -> Result<(), Fault> {
        let Ok(line) = u32::try_from(line) else {
            return Err(Fault::limit(format!("there are more than {} lines", u32::MAX)));
        };
        check_count(self.lines.len() + 1)?;
        room::push(&mut self.lines, line)?;
        room::reserve(&mut self.coordinates, point.len())?;
        for &value in point {
            self.coordinates.push(value);
        }
        Ok(())
    }

    pub(crate) fn append(&mut self, later: &Self, notation: Notation) -> Result<(), Fault> {
        check_count(self.lines.len() + later.lines.len())?;
        let start = self.next_index();
        room::reserve(&mut self.indices, later.indices.len())?;
        self.indices.extend(later.indices.iter().map(|index| start + index));
        room::extend(&mut self.coordinates, &later.coordinates)?;
        room::extend(&mut self.lines, &later.lines)?;
        room::extend(&mut self.brightness, &later.brightness)?;
        room::extend(&mut self.groups, &later.groups)?;
        self.passed_over += later.passed_over;
        self.incomplete.append(later.incomplete);
        self.ungrouped.append(later.ungrouped);
        self.rounded.append(later.rounded);
        for (ours, theirs) in self.forms.iter_mut().flatten().zip(later.forms.as_flattened()) {
            ours.append(*theirs);
        }
        let varieties = self.pooled.iter_mut().chain(&mut self.failed);
        for (ours, theirs) in varieties.zip(later.pooled.iter().chain(&later.failed)) {
            ours.append(theirs, notation);
        }
        Ok(())
    }

    pub(crate) fn next_index(&self) -> usize {
        self.lines.len() + self.passed_over
    }

    /// The rows that were meant as points, kept or not.
    pub(crate) fn rows(&self) -> usize {
        self.next_index() + self.incomplete.count
    }

    /// Removes the first of `width` coordinates.
    pub(crate) fn drop_first_axis(&mut self, width: usize) {
        let mut position = 0..;
        self.coordinates.retain(|_| position.next().is_some_and(|at| at % width != 0));
        self.forms.rotate_left(1);
    }

    /// Keeps the points at these ascending positions.
    pub(crate) fn keep(&mut self, positions: Vec<usize>, width: usize) {
        fn compact<T: Copy>(list: &mut Vec<T>, positions: &[usize], width: usize) {
            if !list.is_empty() {
                for (to, from) in positions.iter().enumerate() {
                    list.copy_within(from * width..(from + 1) * width, to * width);
                }
                list.truncate(positions.len() * width);
            }
        }
        self.passed_over += self.lines.len() - positions.len();
        compact(&mut self.coordinates, &positions, width);
        compact(&mut self.lines, &positions, 1);
        compact(&mut self.indices, &positions, 1);
        compact(&mut self.brightness, &positions, 1);
        compact(&mut self.groups, &positions, 1);
        if self.indices.is_empty() {
            self.indices = positions;
        }
    }
}

#[inline(always)]
pub(crate) fn check_count(points: usize) -> Result<(), Fault> {
    if points > MAX_POINTS {
        return Err(Fault::limit(format!("there are more points than the limit of {MAX_POINTS}")));
    }
    Ok(())
}
