//! Choosing the coordinate columns, in every format.

use crate::columns::{Columns, Selection};
use crate::names::{self, Family};
use crate::{Fault, Request, Sky, Warning, brightness, pooled};

/// The columns that hold the coordinates.
#[derive(Debug, Default)]
pub(crate) struct Choice {
    pub(crate) columns: Vec<usize>,
    /// Whether they are taken only because they hold the numbers.
    pub(crate) is_guess: bool,
    /// Whether the first of them may yet turn out to be a running index. There may then be four.
    pub(crate) may_lead_with_index: bool,
    pub(crate) warning: Option<Warning>,
}

impl Choice {
    fn certain(columns: Vec<usize>) -> Self {
        Self { columns, ..Self::default() }
    }
}

impl Columns {
    /// Chooses as the user asks, or else as the format fixes, or else by name, or else takes the
    /// only numbers there are. `may_have_index` says that rows in this format are sometimes
    /// numbered.
    pub(crate) fn choose(&self, request: &Request, may_have_index: bool) -> Result<Choice, Fault> {
        if let Some(selection) = &request.columns {
            return self.select(selection).map(Choice::certain);
        }
        if !self.fixed.is_empty() {
            return Ok(Choice::certain(self.fixed.clone()));
        }
        let families = self.families(request);
        match names::best(&families)[..] {
            [] => {}
            [only] => return Ok(Choice::certain(only.columns.clone())),
            // A catalogue often gives its positions at several epochs, or in two notations.
            ref tied @ [first, ..] if tied.iter().all(|family| self.is_equatorial(family)) => {
                let warning =
                    Some(self.assumed("there are several RA and Dec", &first.columns, request));
                return Ok(Choice { warning, ..Choice::certain(first.columns.clone()) });
            }
            _ => return Err(self.doubt(request)),
        }
        match names::onset(&self.names) {
            Some(column) => Ok(Choice::certain(vec![column])),
            None => self.guess(&families, request, may_have_index),
        }
    }

    /// On the sky, angles come before all else.
    fn families(&self, request: &Request) -> Vec<Family> {
        let mut families = names::families(&self.names);
        let is_angle = |family: &Family| names::angle(&self.names[family.columns[0]]).is_some();
        if request.sky == Sky::Yes && families.iter().any(is_angle) {
            families.retain(is_angle);
        }
        families
    }

    fn is_equatorial(&self, family: &Family) -> bool {
        names::angle(&self.names[family.columns[0]]) == Some(names::Angle::RightAscension)
    }

    fn guess(
        &self,
        families: &[Family],
        request: &Request,
        may_have_index: bool,
    ) -> Result<Choice, Fault> {
        let has_names = self.names.iter().any(|name| !name.is_empty());
        let numeric = self.candidates(request, has_names);
        if let [only] = families
            && only.columns.len() == numeric.len()
            && only.columns.iter().all(|column| numeric.contains(column))
        {
            return Ok(Choice::certain(only.columns.clone()));
        }
        let may_lead_with_index = may_have_index && !has_names && numeric.len() > 1;
        let names_an_axis = !families.is_empty() || self.names.iter().any(|n| names::is_axis(n));
        if numeric.is_empty()
            || numeric.len() > 3 + usize::from(may_lead_with_index)
            || numeric.len() > 1 && names_an_axis
        {
            return Err(self.doubt(request));
        }
        let warning = (has_names && numeric.len() > 1)
            .then(|| self.assumed("no column is named like a coordinate", &numeric, request));
        Ok(Choice { columns: numeric, is_guess: true, may_lead_with_index, warning })
    }

    /// The numeric columns, without those that are known to be something else.
    fn candidates(&self, request: &Request, has_names: bool) -> Vec<usize> {
        let others = request.group.iter().chain(&request.brightness);
        let taken: Vec<_> = others.filter_map(|wanted| self.find(wanted).ok()).collect();
        let is_free = |column: &usize| self.numeric[*column] && !taken.contains(column);
        let mut numeric: Vec<_> = (0..self.names.len()).filter(is_free).collect();
        if has_names && numeric.len() > 1 && names::is_index(&self.names[numeric[0]]) {
            numeric.remove(0);
        }
        let pooling: Vec<_> = pooled::suspects(self, 2).collect();
        let may_be_axis =
            |c: &usize| !pooling.contains(c) && !brightness::is_brightness(&self.names[*c]);
        let axes: Vec<_> = numeric.iter().copied().filter(may_be_axis).collect();
        if axes.len() > 1 { axes } else { numeric }
    }

    fn assumed(&self, reason: &str, columns: &[usize], request: &Request) -> Warning {
        let (labels, option) = (self.labels(columns).join(", "), request.wording.name("columns"));
        let message = format!("{reason}, so {labels} are used; {option} chooses others");
        Warning::new("columns-assumed", message)
    }

    fn select(&self, selection: &Selection) -> Result<Vec<usize>, Fault> {
        let mut columns = Vec::new();
        for wanted in selection.items() {
            let column = self.find(wanted)?;
            if columns.contains(&column) {
                return Err(self.refusal(&format!("column {} is chosen twice", self.label(column))));
            }
            columns.push(column);
        }
        Ok(columns)
    }

    /// The refusal to guess. It proposes columns only if their names say that they are positions
    /// or times, since a user will follow the proposal.
    pub(crate) fn doubt(&self, request: &Request) -> Fault {
        if !self.numeric.contains(&true) {
            return self.refusal("no column holds numbers");
        }
        let families = self.families(request);
        let mut proposals: Vec<_> =
            names::best(&families).into_iter().map(|family| family.columns.clone()).collect();
        if families.is_empty() && self.names.iter().filter(|name| names::is_axis(name)).count() == 1
        {
            let is_time =
                |&column: &usize| self.numeric[column] && names::is_time(&self.names[column]);
            proposals.extend((0..self.names.len()).filter(is_time).map(|column| vec![column]));
        }
        let propose = |columns: &Vec<usize>| {
            let numbers: Vec<_> = columns.iter().map(|column| (column + 1).to_string()).collect();
            let option = request.wording.with("columns", &numbers.join(","));
            format!("\n  for {}, pass {option}", self.labels(columns).join(", "))
        };
        Fault::new(format!(
            "cannot tell which columns are the coordinates: choose by name or number with {}\n  {}{}",
            request.wording.name("columns"),
            self.listing(),
            proposals.iter().take(3).map(propose).collect::<String>(),
        ))
    }
}
