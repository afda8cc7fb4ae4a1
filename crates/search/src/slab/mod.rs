//! The part of a slab search that knows no metric.
//!
//! A *slab* is the set of translations whose first component lies between two borders, and it
//! always holds a local minimum. A *decision procedure* examines the translations with one first
//! component and names a side that holds a local minimum, which makes that component a border.
//! The coordinate type only needs a total order, so it can be `f64` or an exact number.

mod median;
#[cfg(test)]
mod tests;

pub use median::{weighted_median, weighted_median_by};

use crate::{Monitor, Progress};

/// What a decision procedure learns at one coordinate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision<T> {
    /// There is a local minimum at this very coordinate.
    Found(T),
    /// The part of the slab at lower coordinates holds a local minimum.
    Left,
    /// The part of the slab at higher coordinates holds a local minimum.
    Right,
    /// The monitor stopped the procedure before it could tell.
    Stopped,
}

impl<T> Decision<T> {
    /// The side of `here` on which `lowest` lies.
    ///
    /// It is a valid decision if `lowest` is the border with the lowest cost so far and the cost
    /// `here` is strictly higher, since the least cost between the two is then not `here`. A
    /// procedure that prefers it to the slope never ends higher than a cost it has seen.
    pub fn towards<X: PartialOrd>(lowest: &X, here: &X) -> Self {
        if lowest < here { Self::Left } else { Self::Right }
    }
}

/// The side of a directed line on which the cost falls below its minimum on the line, next to
/// that minimum. Left and right are as with the y axis pointing up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
pub enum Downhill {
    /// On the left only.
    Left,
    /// On the right only.
    Right,
    /// On both sides: the line runs along an edge that is a ridge.
    Both,
    /// On neither side: the minimum is a local minimum of the cost. In one dimension it always is.
    Neither,
}

/// Why the narrowing ends early. It is an `Err`, so that `?` leaves every stage at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt<T> {
    /// A decision came upon a local minimum.
    Found(T),
    /// The search was cancelled or ran out of time.
    Stopped,
}

/// The current slab of one search, and the count of its decisions.
#[derive(Debug)]
pub struct Slab<'a, X> {
    left: Option<X>,
    right: Option<X>,
    decisions: u64,
    monitor: &'a Monitor,
}

impl<'a, X: PartialOrd + Clone> Slab<'a, X> {
    /// The slab of all translations.
    pub fn new(monitor: &'a Monitor) -> Self {
        Self { left: None, right: None, decisions: 0, monitor }
    }

    /// Begins again from borders that are known to hold a local minimum. The count goes on.
    pub fn reset(&mut self, left: X, right: X) {
        (self.left, self.right) = (Some(left), Some(right));
    }

    /// The lower border, or `None` while that side is open.
    pub fn left(&self) -> Option<&X> {
        self.left.as_ref()
    }

    /// The upper border, or `None` while that side is open.
    pub fn right(&self) -> Option<&X> {
        self.right.as_ref()
    }

    /// Whether `x` lies strictly between the borders.
    pub fn contains(&self, x: &X) -> bool {
        self.left().is_none_or(|left| left < x) && self.right().is_none_or(|right| x < right)
    }

    /// How often a decision procedure has been called.
    pub fn decisions(&self) -> u64 {
        self.decisions
    }

    /// Makes `x` a border by one decision. Does nothing unless the slab contains `x`.
    ///
    /// # Errors
    /// A [`Halt`], with the borders unchanged.
    pub fn narrow<T>(
        &mut self,
        x: X,
        decide: &mut impl FnMut(&X) -> Decision<T>,
    ) -> Result<(), Halt<T>> {
        if !self.contains(&x) {
            return Ok(());
        }
        if self.monitor.should_stop() {
            return Err(Halt::Stopped);
        }
        self.decisions += 1;
        match decide(&x) {
            Decision::Found(minimum) => return Err(Halt::Found(minimum)),
            Decision::Stopped => return Err(Halt::Stopped),
            Decision::Left => self.right = Some(x),
            Decision::Right => self.left = Some(x),
        }
        self.monitor.report(|| Progress::new(self.decisions, None, None, None));
        Ok(())
    }

    /// Narrows the slab until it contains none of `candidates`, which may repeat and need no
    /// order. For k of them this takes O(k) comparisons and at most log₂ k + 1 decisions.
    ///
    /// # Errors
    /// As [`Slab::narrow`].
    pub fn prune<T>(
        &mut self,
        mut candidates: Vec<X>,
        decide: &mut impl FnMut(&X) -> Decision<T>,
    ) -> Result<(), Halt<T>> {
        loop {
            candidates.retain(|x| self.contains(x));
            if candidates.is_empty() {
                return Ok(());
            }
            let middle = candidates.len() / 2;
            let median = candidates.select_nth_unstable_by(middle, median::order).1.clone();
            self.narrow(median, decide)?;
        }
    }

    /// Encloses a local minimum near `start`: decides there, then follows the decisions by
    /// `step`, twice that, and so on, until one points back. `coordinate` converts a finite `f64`.
    ///
    /// A minimum at distance d is enclosed after O(log(d / step)) decisions. Nothing happens
    /// unless the slab contains `start`.
    ///
    /// # Errors
    /// As [`Slab::narrow`].
    pub fn look_near<T>(
        &mut self,
        start: f64,
        step: f64,
        coordinate: impl Fn(f64) -> X,
        decide: &mut impl FnMut(&X) -> Decision<T>,
    ) -> Result<(), Halt<T>> {
        let first = coordinate(start);
        if !self.contains(&first) {
            return Ok(());
        }
        self.narrow(first.clone(), decide)?;
        // A step below the spacing of f64 at the start would not leave it.
        let step = step.max(start.abs() * f64::EPSILON).max(f64::MIN_POSITIVE);
        let mut offset = if self.left() == Some(&first) { step } else { -step };
        while (start + offset).is_finite() {
            // Once a decision has pointed back, the next coordinate is outside the slab.
            let next = coordinate(start + offset);
            if !self.contains(&next) {
                break;
            }
            self.narrow(next, decide)?;
            offset *= 2.0;
        }
        Ok(())
    }
}
