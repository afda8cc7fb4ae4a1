use shiftmatch_search::Input;
use shiftmatch_search::engine::{self, Rival};

use crate::verdict::{self, Verdict};
use crate::{Fit, Method, Metric, Pair, Solution, Stats, Status, Translation, Warning, drift};

/// The [`Solution`] of a search, with what there is to say about trusting it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Alignment {
    metric: Metric,
    method: Method,
    #[cfg_attr(feature = "serde", serde(flatten))]
    solution: Solution,
    verdict: Option<Verdict>,
    rival: Option<Fit>,
    suggested_cap: Option<f64>,
    warnings: Vec<Warning>,
}

impl Alignment {
    /// Examines a solution, and gives it a verdict if there is an `objective` to seek rivals with.
    pub(crate) fn review(
        input: &Input,
        metric: Metric,
        method: Method,
        solution: Solution,
        objective: Option<&dyn engine::Metric>,
    ) -> Self {
        let trends = drift::trends(input, solution.fit());
        let doubt = verdict::doubt(input, solution.fit(), trends.scatter);
        let mut warnings = match solution.pairs() {
            [] => vec![Warning::NothingMatched],
            _ => Vec::from_iter(on_window_edge(input, solution.translation())),
        };
        // Pairs that are no better than chance show trends that mean nothing.
        if doubt.is_none() {
            warnings.extend(trends.warnings);
        }
        let (mut verdict, mut rival, mut suggested_cap) = (None, None, None);
        match (objective.filter(|_| solution.status() == Status::Optimal), doubt) {
            (None, Some(_)) if solution.status() == Status::LocalMinimum => {
                warnings.push(Warning::PoorLocalMinimum)
            }
            (None, _) => {}
            (Some(_), Some(doubt)) => {
                (verdict, suggested_cap) =
                    (Some(Verdict::Poor), verdict::suggested_cap(input, &doubt));
                if input.window.is_some() && !warnings.contains(&Warning::WindowEdge) {
                    warnings.push(Warning::PoorInWindow);
                }
                warnings.push(doubt.warning(suggested_cap));
            }
            (Some(objective), None) => match engine::rival(input, objective, &solution) {
                Rival::Found(found) => {
                    warnings.push(Warning::Ambiguous {
                        translation: found.translation(),
                        cost: found.cost(),
                    });
                    (verdict, rival) = (Some(Verdict::Ambiguous), Some(found));
                }
                Rival::Absent => verdict = Some(Verdict::Clear),
                Rival::Stopped => warnings.push(Warning::VerdictStopped),
                Rival::Unsupported => {}
            },
        }
        Self { metric, method, solution, verdict, rival, suggested_cap, warnings }
    }

    /// How points were paired.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// How the search was done.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The best translation found: `pattern + translation ≈ scene`.
    pub fn translation(&self) -> Translation {
        self.solution.translation()
    }

    /// The sum of squared distances there, with the square of the cap for each unpaired point.
    pub fn cost(&self) -> f64 {
        self.solution.cost()
    }

    /// The partner of each pattern point that has one, in pattern order.
    pub fn pairs(&self) -> &[Pair] {
        self.solution.pairs()
    }

    /// The translation, the cost and the pairs together, with their root-mean-square length.
    pub fn fit(&self) -> &Fit {
        self.solution.fit()
    }

    /// Whether this is the optimum, a local minimum, or the best so far.
    pub fn status(&self) -> Status {
        self.solution.status()
    }

    /// A cost that no translation in the window goes below, or `None` from a local method.
    pub fn lower_bound(&self) -> Option<f64> {
        self.solution.lower_bound()
    }

    /// The runners-up that [`Aligner::top`](crate::Aligner::top) asked for, best first.
    pub fn alternatives(&self) -> &[Fit] {
        self.solution.alternatives()
    }

    /// The time and the work that the search took, without the verdict.
    pub fn stats(&self) -> &Stats {
        self.solution.stats()
    }

    /// The verdict, if [`Aligner::verdict`](crate::Aligner::verdict) asked for one and the status
    /// is [`Status::Optimal`]. [`Metric::HausdorffMax`] gets none but [`Verdict::Poor`].
    pub fn verdict(&self) -> Option<Verdict> {
        self.verdict
    }

    /// The best rival, if the verdict is [`Verdict::Ambiguous`].
    pub fn rival(&self) -> Option<&Fit> {
        self.rival.as_ref()
    }

    /// A cap to try, if the verdict is [`Verdict::Poor`] and another cap might help.
    pub fn suggested_cap(&self) -> Option<f64> {
        self.suggested_cap
    }

    /// What a user should know before relying on the translation.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

fn on_window_edge(input: &Input, translation: Translation) -> Option<Warning> {
    let (min, max) = input.window?;
    let on_edge =
        |k: usize| min[k] < max[k] && (translation[k] == min[k] || translation[k] == max[k]);
    (0..translation.dimension()).any(on_edge).then_some(Warning::WindowEdge)
}
