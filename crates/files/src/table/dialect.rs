//! What a format says about its table, if it does not leave everything to be guessed.

/// What a line is to a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Row,
    Skip,
    End,
}

pub(crate) struct Dialect {
    /// `None` for plain delimited text.
    pub(crate) format: Option<&'static str>,
    /// The offset at which to look for the table.
    pub(crate) start: usize,
    /// The names of the first columns. With these, blanks separate fields and there is no header.
    pub(crate) names: Option<Vec<String>>,
    /// The units of the first columns.
    pub(crate) units: Vec<String>,
    /// The unit of whichever other columns are the coordinates.
    pub(crate) common_unit: Option<&'static str>,
    /// How many rows there must be.
    pub(crate) count: Option<usize>,
    /// Whether any number of words may follow the coordinates.
    pub(crate) is_ragged: bool,
    /// Whether this stands for the cells of a spreadsheet, with tabs between them.
    pub(crate) is_sheet: bool,
    pub(crate) role: fn(&[u8]) -> Role,
}

impl Dialect {
    pub(crate) const PLAIN: Self = Self {
        format: None,
        start: 0,
        names: None,
        units: Vec::new(),
        common_unit: None,
        count: None,
        is_ragged: false,
        is_sheet: false,
        role: |_| Role::Row,
    };

    pub(crate) fn named(format: &'static str, start: usize, names: &[impl AsRef<str>]) -> Self {
        let names = Some(names.iter().map(|name| name.as_ref().to_owned()).collect());
        Self { format: Some(format), start, names, ..Self::PLAIN }
    }

    pub(super) fn unit(&self, column: usize) -> Option<&str> {
        self.units.get(column).map(String::as_str).or(self.common_unit)
    }
}
