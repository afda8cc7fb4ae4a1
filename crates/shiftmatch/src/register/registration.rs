use super::{Problem, Stage, Uncertainty};
use crate::{Alignment, Pair, Transform, Verdict};

/// The optimum of a problem that was chosen for the data, with that problem.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Registration {
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub(super) alignment: Alignment,
    pub(super) problem: Problem,
    pub(super) uncertainty: Option<Uncertainty>,
    pub(super) tried: Vec<Stage>,
    pub(super) second_alignment: Option<Transform>,
}

impl Registration {
    /// What takes the pattern to the scene.
    pub fn transform(&self) -> Transform {
        self.alignment.transform()
    }

    /// The partner of each pattern point that has one, in pattern order.
    pub fn pairs(&self) -> &[Pair] {
        self.alignment.pairs()
    }

    /// The verdict, which allows for everything that was tried. There is none if the proof was
    /// stopped.
    pub fn verdict(&self) -> Option<Verdict> {
        self.alignment.verdict()
    }

    /// The whole result of the proven search: the cost, the status, the rival and the warnings.
    pub fn alignment(&self) -> &Alignment {
        &self.alignment
    }

    /// The problem that the proof is for.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The standard errors of the transform, or `None` if it is poor or has too few pairs.
    pub fn uncertainty(&self) -> Option<Uncertainty> {
        self.uncertainty
    }

    /// What was explored, simplest first and within the options given. Exploration is heuristic:
    /// it can miss an alignment.
    pub fn tried(&self) -> &[Stage] {
        &self.tried
    }

    /// The transform under which the points left over align as well, if one was found.
    pub fn second_alignment(&self) -> Option<Transform> {
        self.second_alignment
    }
}
