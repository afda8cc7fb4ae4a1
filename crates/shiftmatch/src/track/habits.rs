//! What the frames so far tell of the next ones.

use shiftmatch_search::Input;
use shiftmatch_similarity::hints;

use crate::{Registration, Transform, Uncertainty};

/// A rotation or a scale is fitted in all later frames once it is this many standard errors from
/// none. By chance that is less than one frame in a million.
const DEMANDED: f64 = 5.0;

/// The rounds of exploration for a frame without a seed: while nothing is known, in general, and
/// after a batch in which nothing fitted. They take about 3, 0.7 and 0.1 seconds.
const ROUNDS: [usize; 3] = [3, 2, 1];

/// A measured value and its variance.
#[derive(Clone, Copy, Debug, Default)]
struct Estimate {
    value: f64,
    variance: f64,
}

/// What one clear frame tells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lesson {
    pub(super) transform: Transform,
    pub(super) cap: f64,
    pub(super) matched: usize,
    /// The rotation and the excess of the scale over 1, when both are left free.
    changes: [Estimate; 2],
}

impl Lesson {
    /// `input` has the sets that were registered, and ranges that leave free whatever may be.
    pub(super) fn new(input: &Input, found: &Registration) -> Self {
        let Input { pattern, scene, ranges, .. } = input;
        let (transform, pairs) = (found.transform(), found.pairs());
        let free = hints::least_squares(pattern, scene, pairs, ranges, transform.is_mirrored());
        let errors = Uncertainty::new([pattern, scene], pairs, &free, ranges);
        // Exact copies have no error, and then rounding is no evidence.
        let estimate = |value, error: f64| Estimate { value, variance: error.max(1e-9).powi(2) };
        let changes = errors.map_or_else(Default::default, |errors| {
            [
                estimate(free.rotation(), errors.rotation()),
                estimate(free.scale() - 1.0, errors.scale()),
            ]
        });
        Self { transform, cap: found.problem().cap(), matched: pairs.len(), changes }
    }
}

/// It changes only between batches, so no result depends on which frame is done first.
#[derive(Clone, Debug)]
pub(super) struct Habits {
    /// That of the latest clear frame.
    pub(super) last: Option<Lesson>,
    /// Whether the rotation, and the scale, are fitted even where one frame does not demand them.
    pub(super) fitted: [bool; 2],
    pub(super) rounds: usize,
    changes: [Estimate; 2],
}

impl Habits {
    pub(super) fn new() -> Self {
        Self { last: None, fitted: [false; 2], rounds: ROUNDS[0], changes: Default::default() }
    }

    /// Along a chain, changes that are too small to show in one step add up.
    pub(super) fn learn(&mut self, lesson: Lesson, is_chained: bool) {
        for (k, new) in lesson.changes.into_iter().enumerate() {
            let old = if is_chained { self.changes[k] } else { Estimate::default() };
            let sum =
                Estimate { value: old.value + new.value, variance: old.variance + new.variance };
            let shows = |e: Estimate| e.value.abs() > DEMANDED * e.variance.sqrt();
            self.fitted[k] |= shows(new) || shows(sum);
            self.changes[k] = sum;
        }
        self.last = Some(lesson);
    }

    /// Keeps a long run of hopeless frames from taking long.
    pub(super) fn end_batch(&mut self, has_fit: bool) {
        self.rounds = if has_fit || self.rounds == ROUNDS[0] { ROUNDS[1] } else { ROUNDS[2] };
    }
}
