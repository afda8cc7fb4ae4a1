//! From what exploration has found to a proven result.

use shiftmatch_search::Input;

use super::explore::Exploration;
use super::finding::Finding;
use super::{Problem, Registrar, Registration, Stage, Uncertainty, limits, others};
use crate::{Aligner, Alignment, Error, Options, Status, Verdict, Warning};

/// How often a problem is stated, if its optimum keeps turning out to lie elsewhere.
const MOST_PROBLEMS: usize = 3;

/// The factor by which ranges grow if the optimum lies on their edge.
const WIDENING: f64 = 4.0;

const NOTHING_FOUND: &str = "check the columns, and that the sets overlap; give what you know \
    with --scale or --rotation, or a longer --time-limit";

#[derive(Clone, Copy)]
pub(super) struct Prover<'a> {
    pub(super) registrar: &'a Registrar,
    pub(super) input: &'a Input,
}

impl Prover<'_> {
    pub(super) fn conclude(self, mut exploration: Exploration) -> Result<Registration, Error> {
        let (problem, mut alignment) = match exploration.is_found {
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
        let uncertainty = Uncertainty::new(sets, fit.pairs(), &fit.transform(), &problem.ranges)
            .filter(|_| exploration.is_found && alignment.verdict() != Some(Verdict::Poor));
        let tried = exploration.tried.into_iter().collect();
        Ok(Registration { alignment, problem, uncertainty, tried, second_alignment })
    }

    /// The optimum around the best finding. The proof covers every translation, so it may come upon
    /// a better alignment, which then gets a problem of its own.
    fn prove(self, exploration: &Exploration) -> Result<(Problem, Alignment), Error> {
        let (mut finding, mut widening, mut stated) = (exploration.best(), 1.0, 0);
        loop {
            let problem = Problem::around(&finding, self.input, self.registrar.metric, widening);
            let alignment = self.solve(&problem, &finding, true)?;
            stated += 1;
            if stated == MOST_PROBLEMS || alignment.status() != Status::Optimal {
                return Ok((problem, alignment));
            }
            let optimum = alignment.transform();
            let elsewhere = (!finding.is_at(&optimum)).then(|| exploration.examine(optimum));
            match elsewhere.filter(|other| other.merit() > finding.merit()) {
                Some(better) => finding = better,
                None if alignment.warnings().iter().any(is_edge) => widening *= WIDENING,
                None => return Ok((problem, alignment)),
            }
        }
    }

    /// The best that chance had to offer, as a poor result.
    fn give_up(self, finding: &Finding) -> Result<(Problem, Alignment), Error> {
        let problem = Problem::at(finding, self.input, self.registrar.metric);
        let alignment = self.solve(&problem, finding, false)?.into_poor(NOTHING_FOUND);
        Ok((problem, alignment))
    }

    fn solve(
        self,
        problem: &Problem,
        finding: &Finding,
        verdict: bool,
    ) -> Result<Alignment, Error> {
        let Registrar { time_limit, cancel, listener, .. } = self.registrar;
        let left = time_limit.map(|limit| limit.saturating_sub(self.input.monitor.elapsed()));
        let options = problem.options().hint(finding.transform()).cancel(cancel);
        let mut options = left.into_iter().fold(options, Options::time_limit);
        if let Some(listener) = listener.clone() {
            listener(Stage::Proof, &crate::Progress::default());
            options = options.progress(move |progress| listener(Stage::Proof, progress));
        }
        let aligner = Aligner::new(&self.input.scene)?.metric(problem.metric).options(options);
        aligner
            .verdict(verdict)
            .having_tried(limits::freedom(&finding.kind))
            .align(&self.input.pattern)
    }
}

fn is_edge(warning: &Warning) -> bool {
    matches!(warning, Warning::RangeEdge { .. })
}
