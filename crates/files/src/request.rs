//! What a caller says about a file.

use crate::columns::Wanted;
use crate::wording::Wording;
use crate::{Condition, Decimal, Selection, Spelling};

/// Whether the coordinates of a file are angles on a sphere, to be put on a tangent plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sky {
    /// The coordinates are flat, whatever their names.
    #[default]
    No,
    /// They are RA and Dec, or longitude and latitude. Columns with such names are preferred.
    Yes,
    /// They are angles if their columns are named as RA and Dec.
    IfNamed,
}

/// How to read a file. By default, everything is told from the file itself.
///
/// A column is given by its name or by its number from 1. A name may differ from the file's in
/// letter case and punctuation, and leave out the unit.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub(crate) columns: Option<Selection>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) table: Option<Wanted>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) brightest: Option<usize>,
    pub(crate) brightness: Option<Wanted>,
    pub(crate) finds_brightness: bool,
    pub(crate) group: Option<Wanted>,
    pub(crate) sky: Sky,
    pub(crate) wording: Wording,
}

impl Request {
    /// A request that leaves everything to the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the coordinates from these columns.
    pub fn columns(self, columns: Selection) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// Names the decimal mark, for a file that leaves it in doubt.
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Chooses a sheet of a workbook or an extension of a FITS file, by name or by number from 1.
    /// Other formats have one table, and ignore this.
    pub fn table(self, table: &str) -> Self {
        Self { table: Some(Wanted::new(table)), ..self }
    }

    /// Keeps only the rows that meet this condition, and all that were given before.
    pub fn filter(mut self, condition: Condition) -> Self {
        self.conditions.push(condition);
        self
    }

    /// Keeps the `count` brightest of the rows that meet the conditions: of each group, if there
    /// are [groups](Self::group_by). They stay in the order of the file.
    pub fn brightest(self, count: usize) -> Self {
        Self { brightest: Some(count), ..self }
    }

    /// Takes the brightness from this column.
    pub fn brightness(self, column: &str) -> Self {
        Self { brightness: Some(Wanted::new(column)), ..self }
    }

    /// Reads the [brightness](crate::PointFile::brightness) if a column is named like a magnitude
    /// or a flux. No file is refused on that account.
    pub fn find_brightness(self) -> Self {
        Self { finds_brightness: true, ..self }
    }

    /// Reads each point's [group](crate::PointFile::groups), such as its frame, from this numeric
    /// column.
    pub fn group_by(self, column: &str) -> Self {
        Self { group: Some(Wanted::new(column)), ..self }
    }

    /// Says whether the coordinates are angles on a sphere. They are read as they are written,
    /// and projected by [`FilePair::new`](crate::FilePair::new) or
    /// [`PointFile::project`](crate::PointFile::project).
    pub fn sky(self, sky: Sky) -> Self {
        Self { sky, ..self }
    }

    /// Sets how messages spell the options that they recommend.
    pub fn spelling(self, spelling: Spelling) -> Self {
        Self { wording: Wording { spelling, ..self.wording }, ..self }
    }

    /// Makes messages recommend this file's own options: `--scene-columns` for the role `scene`.
    pub fn role(self, role: &'static str) -> Self {
        Self { wording: Wording { role, ..self.wording }, ..self }
    }

    /// The names of the coordinates that are asked for by name.
    pub(crate) fn coordinate_names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().flat_map(Selection::items).filter_map(Wanted::name)
    }

    /// The same for all other columns.
    pub(crate) fn other_names(&self) -> impl Iterator<Item = &str> {
        let tested = self.conditions.iter().map(|condition| &condition.column);
        tested.chain(&self.brightness).chain(&self.group).filter_map(Wanted::name)
    }
}
