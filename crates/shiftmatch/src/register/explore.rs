//! Follows the plan until an alignment beats chance.

use std::collections::BTreeSet;

use rayon::prelude::*;
use shiftmatch_search::Monitor;
use shiftmatch_similarity::hints::{Guess, Sets, Window};

use super::Stage;
use super::catalogue::Catalogue;
use super::finding::Finding;
use super::limits::Limits;
use super::plan::{self, Attempt};
use crate::{Progress, Transform};

/// A guess with less evidence is not worth settling, unless there is no other.
const LEAST_EVIDENCE: f64 = 12.0;

/// A finding with less is tested against chance only if it has the most.
const TESTED_EVIDENCE: f64 = 25.0;

/// A guess with less than this share of the best one's evidence for each point is no rival to it.
const RIVAL_SHARE: f64 = 0.25;

/// This many attempts run side by side, on any number of threads.
const BATCH: usize = 2;

/// How many findings are kept.
const MOST_FINDINGS: usize = 8;

/// What one exploration works on.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) pattern: &'a Catalogue,
    pub(super) scene: &'a Catalogue,
    pub(super) limits: &'a Limits,
    pub(super) window: Option<Window>,
    pub(super) monitor: &'a Monitor,
    pub(super) report: &'a dyn Fn(Stage, &Progress),
}

pub(super) struct Exploration<'a> {
    pub(super) field: Field<'a>,
    /// Distinct alignments: the best that beats chance, and then the others, best first.
    pub(super) findings: Vec<Finding>,
    /// Whether the first of them beats chance.
    pub(super) is_found: bool,
    pub(super) tried: BTreeSet<Stage>,
}

impl<'a> Exploration<'a> {
    pub(super) fn new(field: Field<'a>) -> Self {
        Self { field, findings: Vec::new(), is_found: false, tried: BTreeSet::new() }
    }

    /// Whether the best finding beats chance and pairs so many points that little is left to find.
    pub(super) fn is_plain(&self) -> bool {
        self.is_found && self.findings[0].guess.is_plain()
    }

    /// Runs at most this many `rounds`. The first is run to its end, so that an early find does
    /// not hide a better or an equal one. One that pairs few points waits for the second too.
    pub(super) fn run(&mut self, rounds: usize) {
        let Field { pattern, scene, limits, window, monitor, report } = self.field;
        let mut done = 0;
        for round in 0..rounds {
            let attempts = plan::round(round, self.is_found, pattern, scene, limits);
            for batch in attempts.chunks(BATCH) {
                let is_over = round > 0 && self.is_plain() || round > 1 && self.is_found;
                if is_over || monitor.should_stop() {
                    return;
                }
                for attempt in batch {
                    done += 1;
                    report(attempt.stage, &Progress::new(done, None, None, None));
                }
                let results: Vec<_> =
                    batch.par_iter().map(|each| each.run(window, monitor)).collect();
                for (attempt, guesses) in batch.iter().zip(results) {
                    guesses.into_iter().for_each(|guesses| self.sift(attempt, &guesses));
                }
            }
            if self.is_plain() {
                return;
            }
        }
    }

    /// Considers those `guesses` of an attempt that could be the best, or a rival to it.
    fn sift(&mut self, attempt: &Attempt, guesses: &[Guess]) {
        self.tried.insert(attempt.stage);
        self.tried.extend(attempt.ranges.mirror.then_some(Stage::Mirror));
        for guess in guesses {
            let is_worthy = |best: &Guess| {
                let scaled = guess.evidence / guess.tried as f64 * best.tried as f64;
                guess.evidence >= LEAST_EVIDENCE.min(best.evidence)
                    && (!self.is_found || scaled >= RIVAL_SHARE * best.evidence)
            };
            if self.findings.first().is_none_or(|best| is_worthy(&best.guess)) {
                self.consider(guess.transform);
            }
        }
    }

    /// Settles a transform, and keeps it if it is new and among the best.
    pub(super) fn consider(&mut self, transform: Transform) {
        if self.findings.iter().any(|old| old.guess.is_strong() && old.is_at(&transform)) {
            return;
        }
        let finding = self.examine(transform);
        let (transform, merit) = (finding.transform(), finding.merit());
        let is_copy = |old: &Finding| old.merit() >= merit && finding.is_at(&old.transform());
        if self.findings.iter().any(is_copy)
            || self
                .field
                .window
                .is_some_and(|window| !window.admits(&transform, finding.guess.radius))
        {
            return;
        }
        // Evidence supposes points without order, so the most of it can still be chance.
        let is_highest = self.findings.first().is_none_or(|first| merit > first.merit());
        let is_tested = is_highest || !self.is_found && merit > TESTED_EVIDENCE;
        let beats_chance = is_tested && finding.beats_chance();
        let leads = beats_chance || is_highest && !self.is_found;
        self.is_found |= beats_chance;
        let mut others = std::mem::take(&mut self.findings);
        let first = if leads { finding } else { std::mem::replace(&mut others[0], finding) };
        others.retain(|old| old.merit() >= merit || !old.is_at(&transform));
        others.sort_by(|a, b| b.merit().total_cmp(&a.merit()));
        self.findings = [first].into_iter().chain(others).take(MOST_FINDINGS).collect();
    }

    pub(super) fn examine(&self, transform: Transform) -> Finding {
        Finding::new(self.field.pattern, self.field.scene, self.field.limits, transform)
    }

    /// The best finding or, if there is none, what joining the first two points leads to.
    pub(super) fn best(&self) -> Finding {
        self.findings.first().cloned().unwrap_or_else(|| {
            let Field { pattern, scene, limits, .. } = self.field;
            let first = [crate::Pair { pattern: 0, scene: 0 }];
            self.examine(
                Sets::new(&pattern.points, &scene.points, limits.widest).fit(&first, false),
            )
        })
    }
}
