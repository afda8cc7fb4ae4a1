//! The columns of a file, and how a user names them.

use std::fmt;
use std::str::FromStr;

use crate::wording::Place;
use crate::{Fault, ReadError, names, text, unit};

/// How many columns a message lists.
const MAX_LISTED: usize = 40;

/// One to three columns, parsed from names or numbers from 1: `X,Y` or `2,3`.
#[derive(Clone, Debug)]
pub struct Selection(Vec<Wanted>);

impl Selection {
    /// Takes the names or numbers one by one, so that a name may hold a comma.
    ///
    /// # Errors
    /// There are not one to three, or one is empty, 0 or given twice.
    pub fn new<T: AsRef<str>>(columns: impl IntoIterator<Item = T>) -> Result<Self, ReadError> {
        let refuse = |cause: &str| Err(ReadError::new(cause.to_owned()));
        let mut all = Vec::new();
        for item in columns {
            match Wanted::new(item.as_ref()) {
                wanted if all.contains(&wanted) => return refuse("a column is given twice"),
                wanted if wanted.name() == Some("0") => {
                    return refuse("columns are numbered from 1");
                }
                wanted if wanted.name() == Some("") => {
                    return refuse("a column is missing, as in X,Y or 2,3");
                }
                wanted => all.push(wanted),
            }
        }
        match all.len() {
            1..=3 => Ok(Self(all)),
            _ => refuse("a point has 1, 2 or 3 coordinates"),
        }
    }

    pub(crate) fn items(&self) -> &[Wanted] {
        &self.0
    }
}

impl FromStr for Selection {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Self::new(text.split(','))
    }
}

/// A column or a table that the user asks for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Wanted {
    /// Counted from 0.
    Position(usize),
    Name(String),
}

impl Wanted {
    pub(crate) fn new(text: &str) -> Self {
        match text.trim().parse::<usize>() {
            Ok(number @ 1..) => Self::Position(number - 1),
            _ => Self::Name(text.trim().to_owned()),
        }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    /// Whether this is the table with that position from 0 and that name.
    pub(crate) fn is(&self, position: usize, name: &str) -> bool {
        *self == Self::Position(position)
            || self.name().is_some_and(|n| n.eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Wanted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Position(position) => write!(f, "{}", position + 1),
            Self::Name(name) => f.write_str(&text::excerpt(name)),
        }
    }
}

/// The columns that match `wanted` most closely: exactly, but for case and punctuation, or but
/// for the unit too.
pub(crate) fn called(names: &[String], wanted: &str) -> Vec<usize> {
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

/// Whether some names are wanted, and all of them are among `names`.
pub(crate) fn has_all<'a>(names: &[String], wanted: impl Iterator<Item = &'a str>) -> bool {
    let mut wanted = wanted.peekable();
    wanted.peek().is_some() && wanted.all(|name| !called(names, name).is_empty())
}

/// The columns that a file has.
#[derive(Clone, Debug, Default)]
pub(crate) struct Columns {
    /// Empty where a column has no name.
    pub(crate) names: Vec<String>,
    /// Whether each holds numbers, or something too like numbers to be passed over.
    pub(crate) numeric: Vec<bool>,
    /// The units of the first columns, as the file states them apart from the names.
    pub(crate) units: Vec<String>,
    /// The coordinates, in a format that fixes them.
    pub(crate) fixed: Vec<usize>,
    pub(crate) place: Place,
}

impl Columns {
    pub(crate) fn unnamed(count: usize) -> Self {
        Self { names: vec![String::new(); count], numeric: vec![true; count], ..Self::default() }
    }

    /// The columns of a format that fixes their names, and which of them are the coordinates.
    pub(crate) fn fixed(names: &[&str], coordinates: impl IntoIterator<Item = usize>) -> Self {
        Self {
            names: names.iter().map(|&name| name.to_owned()).collect(),
            fixed: coordinates.into_iter().collect(),
            ..Self::unnamed(names.len())
        }
    }

    /// States the unit of the fixed coordinates.
    pub(crate) fn in_unit(mut self, unit: &str) -> Self {
        self.units.resize(self.names.len(), String::new());
        self.fixed.iter().for_each(|&column| unit.clone_into(&mut self.units[column]));
        self
    }

    pub(crate) fn push(&mut self, name: &str, is_numeric: bool, unit: &str) {
        self.units.resize(self.names.len(), String::new());
        self.names.push(name.to_owned());
        self.numeric.push(is_numeric);
        self.units.push(unit.to_owned());
    }

    /// The name of a column, or else its number.
    pub(crate) fn label(&self, column: usize) -> String {
        match self.names[column].as_str() {
            "" => (column + 1).to_string(),
            name => text::excerpt(name),
        }
    }

    pub(crate) fn labels(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.label(column)).collect()
    }

    pub(crate) fn stated(&self, column: usize) -> &str {
        self.units.get(column).map_or("", String::as_str)
    }

    /// The one unit that is stated for these columns or in their names, if there is any.
    pub(crate) fn unit(&self, columns: &[usize]) -> Result<Option<&'static str>, Fault> {
        let stated = columns.iter().filter_map(|&column| unit::named(self.stated(column)));
        let named = columns.iter().filter_map(|&column| unit::split_name(&self.names[column]).1);
        let mut units = stated.chain(named);
        let first = units.next();
        match first.zip(units.find(|&unit| Some(unit) != first)) {
            Some((one, other)) => {
                Err(Fault::new(format!("the coordinates mix units: {one} and {other}")))
            }
            None => Ok(first),
        }
    }

    pub(crate) fn find(&self, wanted: &Wanted) -> Result<usize, Fault> {
        let (found, shown) = match wanted {
            Wanted::Position(column) if *column < self.names.len() => return Ok(*column),
            Wanted::Position(_) => (Vec::new(), wanted.to_string()),
            Wanted::Name(name) => (called(&self.names, name), format!("\"{wanted}\"")),
        };
        Err(self.refusal(&match found[..] {
            [column] => return Ok(column),
            [] => format!("there is no column {shown}"),
            _ => format!("several columns are called {shown}: choose by number"),
        }))
    }

    pub(crate) fn refusal(&self, problem: &str) -> Fault {
        Fault::new(format!("{problem}\n  {}", self.listing()))
    }

    pub(crate) fn listing(&self) -> String {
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
