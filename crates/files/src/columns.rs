//! Choosing the coordinate columns, in every format.

use std::str::FromStr;

use super::{Fault, Request, names, unit};
use crate::Warning;
use crate::text;

/// How many columns a message lists.
const MAX_LISTED: usize = 40;

/// One to three columns, parsed from names or numbers from 1: `X,Y` or `2,3`.
#[derive(Clone, Debug)]
pub struct Selection(Vec<Wanted>);

#[derive(Clone, Debug, PartialEq)]
enum Wanted {
    /// Counted from 0.
    Position(usize),
    Name(String),
}

impl FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut all = Vec::new();
        for item in text.split(',').map(str::trim) {
            let wanted = match item.parse::<usize>() {
                Ok(0) => return Err("columns are numbered from 1"),
                Ok(number) => Wanted::Position(number - 1),
                Err(_) if item.is_empty() => return Err("a column is missing, as in X,Y or 2,3"),
                Err(_) => Wanted::Name(item.to_owned()),
            };
            if all.contains(&wanted) {
                return Err("a column is given twice");
            }
            all.push(wanted);
        }
        if all.len() > 3 { Err("a point has 1, 2 or 3 coordinates") } else { Ok(Self(all)) }
    }
}

impl Selection {
    /// Whether columns are asked for by name, and all those names are among these.
    pub(super) fn is_named_in(&self, names: &[String]) -> bool {
        let mut wanted = self.0.iter().filter_map(|wanted| match wanted {
            Wanted::Name(name) => Some(name),
            Wanted::Position(_) => None,
        });
        wanted.clone().next().is_some() && wanted.all(|name| !called(names, name).is_empty())
    }
}

/// The columns that match `wanted` most closely: exactly, but for case and punctuation, or but
/// for the unit too.
fn called(names: &[String], wanted: &str) -> Vec<usize> {
    let key = names::key(wanted);
    let tests: [&dyn Fn(&str) -> bool; 3] =
        [&|name| name == wanted, &|name| !key.is_empty() && names::key(name) == key, &|name| {
            !key.is_empty() && names::bare_key(name) == key
        }];
    let passing = |test: &dyn Fn(&str) -> bool| -> Vec<_> {
        (0..names.len()).filter(|&column| test(&names[column])).collect()
    };
    tests.into_iter().map(passing).find(|found| !found.is_empty()).unwrap_or_default()
}

/// The columns that a file has.
#[derive(Clone, Debug)]
pub(super) struct Columns {
    /// Empty where a column has no name.
    pub(super) names: Vec<String>,
    /// Whether each holds numbers, or something too like numbers to be passed over.
    pub(super) numeric: Vec<bool>,
}

/// The columns that hold the coordinates.
#[derive(Debug)]
pub(super) struct Choice {
    pub(super) columns: Vec<usize>,
    /// Whether the first of them may yet turn out to be a running index. There may then be four.
    pub(super) may_lead_with_index: bool,
    pub(super) warning: Option<Warning>,
}

impl Columns {
    pub(super) fn unnamed(count: usize) -> Self {
        Self { names: vec![String::new(); count], numeric: vec![true; count] }
    }

    /// The name of a column, or else its number.
    pub(super) fn label(&self, column: usize) -> String {
        match self.names[column].as_str() {
            "" => (column + 1).to_string(),
            name => text::excerpt(name),
        }
    }

    pub(super) fn labels(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.label(column)).collect()
    }

    /// The unit that the names of these columns state.
    pub(super) fn unit(&self, columns: &[usize]) -> Result<Option<&'static str>, Fault> {
        common_unit(columns.iter().filter_map(|&column| unit::split_name(&self.names[column]).1))
    }

    /// Chooses as the user asks, or else by name, or else takes the only numbers there are.
    /// `may_have_index` says that rows in this format are sometimes numbered.
    pub(super) fn choose(&self, request: &Request, may_have_index: bool) -> Result<Choice, Fault> {
        let certain = |columns| Choice { columns, may_lead_with_index: false, warning: None };
        if let Some(selection) = &request.columns {
            return self.select(selection).map(certain);
        }
        let families = names::families(&self.names);
        if let Some(best) = families.first().filter(|best| best.rank.is_some()) {
            let tied = families.get(1).is_some_and(|next| next.rank == best.rank);
            return if tied { Err(self.doubt(request)) } else { Ok(certain(best.columns.clone())) };
        }

        let mut numeric: Vec<_> = (0..self.names.len()).filter(|&c| self.numeric[c]).collect();
        let has_names = self.names.iter().any(|name| !name.is_empty());
        if has_names && numeric.len() > 1 && names::is_index(&self.names[numeric[0]]) {
            numeric.remove(0);
        }
        if let [only] = &families[..]
            && only.columns.len() == numeric.len()
            && only.columns.iter().all(|column| numeric.contains(column))
        {
            return Ok(certain(only.columns.clone()));
        }
        let may_lead_with_index = may_have_index && !has_names && numeric.len() > 1;
        let names_an_axis = !families.is_empty() || self.names.iter().any(|n| names::is_axis(n));
        if numeric.is_empty()
            || numeric.len() > 3 + usize::from(may_lead_with_index)
            || numeric.len() > 1 && names_an_axis
        {
            return Err(self.doubt(request));
        }
        let warning = (has_names && numeric.len() > 1).then(|| {
            let (labels, option) = (self.labels(&numeric).join(", "), request.option);
            let message = format!(
                "no column is named like a coordinate, so {labels} are used; {option} chooses others"
            );
            Warning::new("columns-assumed", message)
        });
        Ok(Choice { columns: numeric, may_lead_with_index, warning })
    }

    fn select(&self, selection: &Selection) -> Result<Vec<usize>, Fault> {
        let mut columns = Vec::new();
        for wanted in &selection.0 {
            let (found, shown) = match wanted {
                Wanted::Position(column) if *column < self.names.len() => {
                    (vec![*column], String::new())
                }
                Wanted::Position(column) => (Vec::new(), (column + 1).to_string()),
                Wanted::Name(name) => {
                    (called(&self.names, name), format!("\"{}\"", text::excerpt(name)))
                }
            };
            let problem = match found[..] {
                [column] if !columns.contains(&column) => {
                    columns.push(column);
                    continue;
                }
                [column] => format!("column {} is chosen twice", self.label(column)),
                [] => format!("there is no column {shown}"),
                _ => format!("several columns are called {shown}: choose by number"),
            };
            return Err(Fault::new(format!("{problem}\n  {}", self.listing())));
        }
        Ok(columns)
    }

    /// The refusal to guess.
    pub(super) fn doubt(&self, request: &Request) -> Fault {
        let example = match names::families(&self.names).first() {
            Some(family) => family.columns.clone(),
            None => {
                let numeric = (0..self.names.len()).filter(|&column| self.numeric[column]);
                let axes: Vec<_> =
                    numeric.clone().filter(|&c| names::is_axis(&self.names[c])).take(2).collect();
                if axes.is_empty() { numeric.take(2).collect() } else { axes }
            }
        };
        if example.is_empty() {
            return Fault::new(format!("no column holds numbers\n  {}", self.listing()));
        }
        let numbers: Vec<_> = example.iter().map(|column| (column + 1).to_string()).collect();
        Fault::new(format!(
            "cannot tell which columns are the coordinates\n  {}\n  \
             choose by name or number, such as {} {}",
            self.listing(),
            request.option,
            numbers.join(","),
        ))
    }

    fn listing(&self) -> String {
        if self.names.iter().all(String::is_empty) {
            return format!("it has {} and no names", text::counted(self.names.len(), "column"));
        }
        let entry =
            |(name, number): (&String, usize)| format!("{number} \"{}\"", text::excerpt(name));
        let entries: Vec<_> = self.names.iter().zip(1..).take(MAX_LISTED).map(entry).collect();
        let more = if self.names.len() > MAX_LISTED { ", ..." } else { "" };
        format!("its columns are {}{more}", entries.join(", "))
    }
}

/// The one unit among these, if there is any.
pub(super) fn common_unit(
    mut units: impl Iterator<Item = &'static str>,
) -> Result<Option<&'static str>, Fault> {
    let first = units.next();
    match first.zip(units.find(|&unit| Some(unit) != first)) {
        Some((one, other)) => {
            Err(Fault::new(format!("the coordinates mix units: {one} and {other}")))
        }
        None => Ok(first),
    }
}
