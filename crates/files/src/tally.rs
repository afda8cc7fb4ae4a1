//! Counting what is left out, for a warning.

use crate::wording::Place;
use crate::{Warning, text};

/// How often something happened, and on which line first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) count: usize,
    pub(crate) first_line: u64,
}

impl Tally {
    pub(crate) fn add(&mut self, line: u64) {
        self.append(Self { count: 1, first_line: line });
    }

    pub(crate) fn append(&mut self, later: Self) {
        if self.count == 0 {
            self.first_line = later.first_line;
        }
        self.count += later.count;
    }

    /// `skipped 3 rows with …, the first on line 7`, if anything was counted.
    pub(crate) fn warning(self, code: &'static str, words: [&str; 3]) -> Option<Warning> {
        self.warning_at(Place::Line, code, words)
    }

    pub(crate) fn warning_at(
        self,
        place: Place,
        code: &'static str,
        [verb, noun, why]: [&str; 3],
    ) -> Option<Warning> {
        (self.count > 0).then(|| {
            let (counted, line) = (text::counted(self.count, noun), place.cite(self.first_line));
            let which = if self.count == 1 { "on" } else { "the first on" };
            Warning::new(code, format!("{verb} {counted} {why}, {which} {line}"))
        })
    }
}
