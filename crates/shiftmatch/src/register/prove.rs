//! From what exploration has found to a proven result.

use shiftmatch_search::{Input, Ranges};

use super::explore::Exploration;
use super::finding::Finding;
use super::{Problem, Registrar, Registration, Stage, Uncertainty, limits, others};
use crate::{Aligner, Alignment, Error, Options, PointSet, Status, Verdict, Warning};

/// How often a problem is stated, if its optimum keeps turning out to lie elsewhere.
const MOST_PROBLEMS: usize = 3;

/// The factors on the ranges. The next is tried if the optimum lies on an edge.
const WIDENINGS: [f64; 3] = [1.0, 4.0, 16.0];

/// Ranges take seconds to prove for a pattern of more points than this, and for a set whose points
/// have a neighbour within this share of the cap, as repeated localisations do.
const LARGEST_RELEASED: usize = 20_000;
const CROWDED: f64 = 0.6;

const NOTHING_FOUND: &str = "check the columns, and that the sets overlap; give what you know \
    with --scale or --rotation, or a longer --time-limit";

/// A problem and its solution.
struct Proof {
    problem: Problem,
    alignment: Alignment,
    /// The freedoms that were fitted, by the proof or before it.
    kind: Ranges,
}

impl Proof {
    fn is_optimal(&self) -> bool {
        self.alignment.status() == Status::Optimal
    }
}

#[derive(Clone, Copy)]
pub(super) struct Prover<'a> {
    pub(super) registrar: &'a Registrar,
    pub(super) input: &'a Input,
}

impl Prover<'_> {
    pub(super) fn conclude(self, mut exploration: Exploration) -> Result<Registration, Error> {
        let Proof { problem, mut alignment, kind } = match exploration.is_found {
            true => self.prove(&exploration)?,
            false => self.give_up(&exploration.best())?,
        };
        let mut second_alignment = None;
        if matches!(alignment.verdict(), Some(Verdict::Clear | Verdict::Ambiguous)) {
            let is_sought = self.registrar.seeks_second;
            let second =
                is_sought.then(|| others::second(&mut exploration, &alignment, &problem)).flatten();
            second_alignment = second.as_ref().map(Finding::transform);
            alignment =
                others::weigh(self.input, &problem, alignment, &exploration.findings, second);
        }
        let (fit, sets) = (alignment.fit(), [&self.input.pattern, &self.input.scene]);
        let uncertainty = Uncertainty::new(sets, fit.pairs(), &fit.transform(), &kind)
            .filter(|_| exploration.is_found && alignment.verdict() != Some(Verdict::Poor));
        let tried = exploration.tried.into_iter().collect();
        Ok(Registration { alignment, problem, uncertainty, tried, second_alignment })
    }

    /// The optimum around the best finding. The proof covers every translation, so it may come upon
    /// a better alignment, which then gets a problem of its own.
    fn prove(self, exploration: &Exploration) -> Result<Proof, Error> {
        let (mut finding, mut stated) = (exploration.best(), 0);
        loop {
            // With the rotation and the scale fixed, the search is many times quicker.
            let problem = self.problem(&finding, 1.0).pinned(&finding);
            let proof = self.solve(problem, &finding, true)?;
            stated += 1;
            let optimum = proof.alignment.transform();
            let elsewhere = (!finding.is_at(&optimum)).then(|| exploration.examine(optimum));
            match elsewhere.filter(|other| other.merit() > finding.merit()) {
                Some(better) if stated < MOST_PROBLEMS && proof.is_optimal() => finding = better,
                _ => return self.release(proof, &finding),
            }
        }
    }

    /// Frees the rotation and the scale of a clear optimum, in ranges that hold it off their edges.
    /// The `pinned` proof stands if that would take long, or is stopped.
    fn release(self, pinned: Proof, finding: &Finding) -> Result<Proof, Error> {
        let (Input { pattern, scene, .. }, cap) = (self.input, pinned.problem.cap());
        let is_crowded =
            |set: &PointSet, unit: f64| set.spacing().is_some_and(|gap| gap * unit < CROWDED * cap);
        if limits::freedoms(&finding.kind) == 0
            || pinned.alignment.verdict() != Some(Verdict::Clear)
            || pattern.len() > LARGEST_RELEASED
            || is_crowded(scene, 1.0)
            || is_crowded(pattern, finding.transform().scale())
        {
            return Ok(pinned);
        }
        let mut proof = pinned;
        for widening in WIDENINGS {
            let wider = self.solve(self.problem(finding, widening), finding, true)?;
            if wider.alignment.verdict().is_none() {
                break;
            }
            proof = wider;
            if !proof.alignment.warnings().iter().any(is_edge) {
                break;
            }
        }
        Ok(proof)
    }

    fn problem(self, finding: &Finding, widening: f64) -> Problem {
        Problem::around(finding, self.input, self.registrar.metric, widening)
    }

    /// The best that chance had to offer, as a poor result.
    fn give_up(self, finding: &Finding) -> Result<Proof, Error> {
        let problem = Problem::at(finding, self.input, self.registrar.metric);
        let proof = self.solve(problem, finding, false)?;
        Ok(Proof { alignment: proof.alignment.into_poor(NOTHING_FOUND), ..proof })
    }

    fn solve(self, problem: Problem, finding: &Finding, verdict: bool) -> Result<Proof, Error> {
        let Registrar { time_limit, cancel, listener, .. } = self.registrar;
        let left = time_limit.map(|limit| limit.saturating_sub(self.input.monitor.elapsed()));
        let options = problem.options().hint(finding.transform()).cancel(cancel);
        let mut options = left.into_iter().fold(options, Options::time_limit);
        if let Some(listener) = listener.clone() {
            listener(Stage::Proof, &crate::Progress::default());
            options = options.progress(move |progress| listener(Stage::Proof, progress));
        }
        let aligner = Aligner::new(&self.input.scene)?.metric(problem.metric).options(options);
        let aligner = aligner.verdict(verdict).having_tried(limits::freedom(&finding.kind));
        Ok(Proof { alignment: aligner.align(&self.input.pattern)?, problem, kind: finding.kind })
    }
}

fn is_edge(warning: &Warning) -> bool {
    matches!(warning, Warning::RangeEdge { .. })
}
