//! Examines a solution: its verdict, its warnings and the next step.

mod advice;
mod blend;
mod drift;
mod edges;
mod findings;
mod flip;
mod growth;
mod ranges;
mod residuals;
mod separation;
mod valley;

use shiftmatch_search::Input;
use shiftmatch_search::engine::Rival;

use crate::chance::Freedom;
use crate::sites::CHANCE_LENGTH;
use crate::{Fit, Method, Solution, Status, Verdict, Warning};
use findings::{Doubt, Findings};
pub(crate) use ranges::around;

/// Searches the input for a rival to the solution.
pub(crate) type RivalSearch<'a> = &'a dyn Fn(&Input, &Solution) -> Rival;

/// What there is to say about trusting a solution.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub(crate) struct Review {
    pub(crate) verdict: Option<Verdict>,
    pub(crate) rival: Option<Fit>,
    pub(crate) suggested_cap: Option<f64>,
    pub(crate) warnings: Vec<Warning>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) advice: Option<String>,
}

impl Review {
    /// An optimum gets a verdict if there is a `search` for rivals. That search may get `input`
    /// with another separation.
    pub(crate) fn new(
        input: &mut Input,
        solution: &Solution,
        tried: Option<Freedom>,
        search: Option<RivalSearch>,
    ) -> Self {
        let mut review = Self::default();
        match solution.pairs() {
            [] => review.warnings.push(Warning::NothingMatched),
            _ => review.warnings.extend(edges::warnings(input, solution.fit())),
        }
        let findings = Findings::new(input, solution.fit(), tried);
        let Some(search) = search.filter(|_| solution.status() == Status::Optimal) else {
            review.remark(&findings, solution.status());
            return review;
        };
        let (doubt, distortion) = findings.doubt();
        review.warnings.extend(ranges::warnings(&findings, distortion));
        // A few points of a lattice may be chance, or be a copy that fits in many places.
        let needs_rival = doubt == Some(Doubt::Chance) && findings.is_copy_of_repeats();
        if let Some(doubt) = doubt.filter(|_| !needs_rival) {
            review.reject(&findings, doubt);
            return review;
        }
        let (separation, caveat) = separation::for_rival(&findings).unzip();
        if separation.is_some() {
            (input.separation, input.top) = (separation, 1);
        }
        let findings = Findings::new(input, solution.fit(), tried);
        let is_chance = |rival: &Fit| {
            let rival = Findings::new(input, rival, tried);
            !rival.is_copy_of_repeats() && !rival.beats_chance(input.cap)
        };
        match search(input, solution) {
            // Among long pairs, chance is a rival only because strays make up most of the cost.
            Rival::Found(rival)
                if (needs_rival || findings.has_long_pairs()) && is_chance(&rival) =>
            {
                review.reject(&findings, doubt.unwrap_or(Doubt::Strays))
            }
            Rival::Found(rival) => review.contest(&findings, solution, rival),
            Rival::Unsupported => {}
            _ if needs_rival => review.reject(&findings, Doubt::Chance),
            Rival::Absent => {
                review.verdict = Some(Verdict::Clear);
                review.warnings.extend(caveat.flatten());
            }
            Rival::Stopped => {
                review.warnings.push(Warning::VerdictStopped);
                review.advice = Some(advice::more_time(input));
            }
        }
        review
    }

    /// The paper's methods take neither a cap nor a window, so after a stop they need other advice.
    pub(crate) fn suited_to(mut self, method: Method, status: Status) -> Self {
        if status == Status::Stopped && matches!(method, Method::Slab | Method::Exhaustive) {
            self.advice = Some(advice::global_method(false));
        }
        self
    }

    /// What is worth saying without a verdict.
    fn remark(&mut self, findings: &Findings, status: Status) {
        let distortion = findings.distortion();
        self.warnings.extend(ranges::warnings(findings, distortion));
        if status == Status::Stopped {
            self.advice = Some(advice::after_stop(findings));
        } else if status == Status::LocalMinimum
            && !distortion.is_some()
            && !findings.beats_chance(findings.input.cap)
        {
            self.warnings.push(Warning::PoorLocalMinimum);
            self.advice = Some(advice::global_method(findings.input.start.is_some()));
        }
    }

    fn reject(&mut self, findings: &Findings, doubt: Doubt) {
        let suggested_cap = advice::cap(findings, doubt);
        let is_windowed = findings.input.window.is_some() && findings.tried.is_none();
        if doubt == Doubt::Chance && is_windowed && !self.warnings.contains(&Warning::WindowEdge) {
            self.warnings.push(Warning::PoorInWindow);
        }
        let (rms, spacing) = (findings.fit.rms().unwrap_or(0.0), findings.spacing());
        let matched = findings.fit.matched();
        self.advice = Some(advice::when_poor(findings, doubt, suggested_cap, &self.warnings));
        self.warnings.push(match doubt {
            Doubt::Blend(distance) => Warning::Blend { distance, suggested_cap },
            Doubt::Distorted => Warning::Distorted,
            Doubt::Flipped { is_mirror } => Warning::Flipped { is_mirror },
            _ if rms > CHANCE_LENGTH * spacing => {
                Warning::LongPairs { rms, spacing, suggested_cap }
            }
            _ => Warning::FewPairs { matched, suggested_cap },
        });
        (self.verdict, self.suggested_cap) = (Some(Verdict::Poor), suggested_cap);
    }

    fn contest(&mut self, findings: &Findings, solution: &Solution, rival: Fit) {
        let (translation, cost) = (rival.translation(), rival.cost());
        self.warnings.push(Warning::Ambiguous { translation, cost });
        self.advice = Some(advice::when_ambiguous(findings, &rival, solution.alternatives()));
        (self.verdict, self.rival) = (Some(Verdict::Ambiguous), Some(rival));
    }
}
