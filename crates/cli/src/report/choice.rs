//! What a registration adds to the report of its alignment.

use serde::Serialize;
use shiftmatch::{Registration, Stage, Transform, Uncertainty};

use super::digits;

/// The problem that was chosen, and how. Its field names are a contract.
#[derive(Serialize)]
pub(crate) struct Choice<'a> {
    cap: f64,
    problem: Vec<String>,
    uncertainty: Option<Uncertainty>,
    tried: &'a [Stage],
    second_alignment: Option<Transform>,
}

impl<'a> Choice<'a> {
    /// `implied` are the options for reading that `align` would have to be given.
    pub(crate) fn new(registration: &'a Registration, implied: Option<&str>) -> Self {
        let mut problem = registration.problem().arguments();
        problem.extend(implied.map(str::to_owned));
        Self {
            cap: registration.problem().cap(),
            problem,
            uncertainty: registration.uncertainty(),
            tried: registration.tried(),
            second_alignment: registration.second_alignment(),
        }
    }

    /// The labels and the texts of its lines for a person.
    pub(super) fn lines(&self) -> Vec<(&'static str, String)> {
        let tried = Vec::from_iter(self.tried.iter().map(Stage::to_string)).join(", ");
        let lines = [
            ("uncertainty", self.uncertainty.map(standard_errors).unwrap_or_default()),
            ("tried", tried),
            ("problem", self.problem.join(" ")),
        ];
        lines.into_iter().filter(|(_, text)| !text.is_empty()).collect()
    }
}

fn standard_errors(errors: Uncertainty) -> String {
    let shown = |error: f64| format!("±{}", digits::significant(error, 2));
    let mut text = format!("{} in position", shown(errors.position()));
    if errors.farthest() > errors.position() {
        text += &format!(" ({} at the edge)", shown(errors.farthest()));
    }
    if errors.rotation() > 0.0 {
        text += &format!(", {}°", shown(errors.rotation()));
    }
    if errors.scale() > 0.0 {
        text += &format!(", {} in scale", shown(errors.scale()));
    }
    text
}
