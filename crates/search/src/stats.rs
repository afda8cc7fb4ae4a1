use std::collections::BTreeMap;
use std::time::Duration;

/// A kind of work that a method counts. The counts measure effort, and may change in any release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Counter {
    /// Boxes of translations that the global search took up one by one.
    Boxes,
    /// Cells of translations that a screen bounded in bulk.
    ScreenedCells,
    /// Translations at which the cost was evaluated.
    Probes,
    /// Assignment problems solved.
    Assignments,
    /// Rounds of pairing and moving in ICP.
    Iterations,
    /// Calls of a slab search's decision procedure.
    Decisions,
    /// Regions visited.
    Regions,
    /// Signs that floating point could not settle, and exact arithmetic did.
    ExactSigns,
    /// Times that a slab search ended in a basin as thin as rounding error, and stepped across.
    ThinSlabs,
}

/// The time and the work that a search took.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Stats {
    seconds: f64,
    #[cfg_attr(feature = "serde", serde(flatten))]
    counts: BTreeMap<Counter, u64>,
}

impl Stats {
    #[doc(hidden)]
    pub fn new(elapsed: Duration, counts: impl IntoIterator<Item = (Counter, u64)>) -> Self {
        Self { seconds: elapsed.as_secs_f64(), counts: counts.into_iter().collect() }
    }

    /// The time spent on indexing and searching, without that for a verdict.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// One count, or 0 if the method does not keep it.
    pub fn count(&self, counter: Counter) -> u64 {
        self.counts.get(&counter).copied().unwrap_or(0)
    }

    /// Every count that the method keeps.
    pub fn counts(&self) -> impl Iterator<Item = (Counter, u64)> {
        self.counts.iter().map(|(&counter, &count)| (counter, count))
    }
}
