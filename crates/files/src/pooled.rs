//! Noticing a table that pools frames, channels or sides of a board.

use crate::cell::{Cell, Stored};
use crate::columns::Columns;
use crate::number::Notation;
use crate::wording::Wording;
use crate::{Warning, names, text};

/// In a list of events, each has its own frame, so these count only in 2 or 3 dimensions.
const FRAMES: [&str; 12] = [
    "frame",
    "frameid",
    "frameno",
    "framenum",
    "framenumber",
    "frameindex",
    "frameix",
    "firstframe",
    "slice",
    "timepoint",
    "imagenumber",
    "extnumber",
];

const OTHERS: [&str; 7] = ["channel", "channelid", "channelname", "ch", "side", "layer", "tb"];

/// The columns that would show it, if they held more than one value.
pub(crate) fn suspects(columns: &Columns, dimension: usize) -> impl Iterator<Item = usize> {
    (0..columns.names.len()).filter(move |&column| {
        let key = names::bare_key(&columns.names[column]);
        OTHERS.contains(&key.as_str()) || dimension > 1 && FRAMES.contains(&key.as_str())
    })
}

/// The first two different values of a column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variety {
    first: Option<Stored>,
    second: Option<Stored>,
}

impl Variety {
    #[inline]
    pub(crate) fn is_mixed(&self) -> bool {
        self.second.is_some()
    }

    #[inline]
    pub(crate) fn note(&mut self, cell: Cell, notation: Notation) {
        if !self.is_mixed() && self.first.as_ref().is_none_or(|first| first.cell() != cell) {
            self.note_other(cell, notation);
        }
    }

    fn note_other(&mut self, cell: Cell, notation: Notation) {
        let value = cell.resolved(notation, None);
        match &self.first {
            _ if value == Cell::Missing => {}
            None => self.first = Some(Stored::new(cell)),
            Some(first) if first.cell().resolved(notation, None) == value => {}
            Some(_) => self.second = Some(Stored::new(cell)),
        }
    }

    pub(crate) fn append(&mut self, later: &Self, notation: Notation) {
        later.first.iter().chain(&later.second).for_each(|value| self.note(value.cell(), notation));
    }

    /// `"top", "bottom"`
    pub(crate) fn examples(&self) -> String {
        let shown = |value: &Stored| format!("\"{}\"", value.cell().shown());
        self.first.iter().chain(&self.second).map(shown).collect::<Vec<_>>().join(" and ")
    }

    pub(crate) fn warning(&self, name: &str, wording: Wording) -> Option<Warning> {
        let first = self.first.as_ref().filter(|_| self.is_mixed())?.cell().shown();
        let (name, examples) = (text::excerpt(name), self.examples());
        let option = wording.with("where", &format!("{name}={first}"));
        let message = format!(
            "rows with different {name}, such as {examples}, are pooled; {option} keeps one"
        );
        Some(Warning::new("mixed-rows", message))
    }
}
