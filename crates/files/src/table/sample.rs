//! The first rows of a table, split at one separator.

use std::collections::BTreeMap;

use super::dialect::{Dialect, Role};
use super::split::{Records, Separator, count_lines};
use crate::number::{self, Kind};

const MAX_ROWS: usize = 300;

/// A sample of very wide rows ends after this many fields.
const MAX_FIELDS: usize = 20_000;

/// A row that is neither blank nor a comment.
pub(super) struct Row {
    pub(super) offset: usize,
    pub(super) line: u64,
    /// Its first line, as it is written.
    pub(super) raw: Vec<u8>,
    pub(super) fields: Vec<Vec<u8>>,
    pub(super) kinds: Vec<Kind>,
}

impl Row {
    pub(super) fn width(&self) -> usize {
        self.fields.len()
    }

    /// The width without the empty fields at the end.
    pub(super) fn filled_width(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    }

    pub(super) fn kind(&self, column: usize) -> Kind {
        self.kinds.get(column).copied().unwrap_or(Kind::Missing)
    }

    pub(super) fn count(&self, kind: Kind) -> usize {
        self.kinds.iter().filter(|&&found| found == kind).count()
    }

    /// Whether it has a field such as `5;2`, which points to another separator.
    pub(super) fn runs_numbers_together(&self) -> bool {
        self.fields.iter().zip(&self.kinds).any(|(field, &kind)| {
            kind == Kind::Garbled
                && field.iter().all(|byte| b"0123456789+-.eE,;| \t".contains(byte))
                && field.iter().any(|byte| b",;| \t".contains(byte))
        })
    }

    pub(super) fn has_only_numbers(&self) -> bool {
        self.count(Kind::Number) + self.count(Kind::Missing) == self.width()
    }
}

pub(super) struct Sample {
    pub(super) separator: Separator,
    pub(super) rows: Vec<Row>,
    /// The line of a quote that is still open where the text ends.
    pub(super) open_quote: Option<u64>,
    /// The most common width among the later rows, which are below any title.
    pub(super) width: usize,
    /// The greatest filled width among the later rows of that width.
    pub(super) filled_width: usize,
}

impl Sample {
    pub(super) fn take(head: &[u8], dialect: &Dialect, separator: Separator) -> Self {
        let first_line = 1 + count_lines(&head[..dialect.start]);
        let mut records = Records::new(&head[dialect.start..], first_line, separator);
        let (mut rows, mut open_quote, mut seen) = (Vec::new(), None, 0);
        while rows.len() < MAX_ROWS && (seen < MAX_FIELDS || rows.len() < 4) {
            let record = match records.next() {
                Some(Ok(record)) => record,
                Some(Err(open)) => {
                    open_quote = Some(open.line);
                    break;
                }
                None => break,
            };
            match (dialect.role)(record.raw) {
                Role::End => break,
                Role::Row if !record.is_comment && !record.is_blank() => {}
                _ => continue,
            }
            seen += record.width();
            rows.push(Row {
                offset: dialect.start + record.offset,
                line: record.line,
                raw: record.raw.to_vec(),
                fields: record.fields().map(<[u8]>::to_vec).collect(),
                kinds: record.fields().map(number::kind).collect(),
            });
        }

        let mut sample = Self { separator, rows, open_quote, width: 0, filled_width: 0 };
        let mut votes = BTreeMap::<usize, (bool, usize)>::new();
        for row in sample.later() {
            let (has_numbers, count) = votes.entry(row.width()).or_default();
            *has_numbers |= row.count(Kind::Number) > 0;
            *count += 1;
        }
        sample.width =
            votes.into_iter().max_by_key(|&(_, vote)| vote).map_or(0, |(width, _)| width);
        sample.filled_width = sample.typical().map(Row::filled_width).max().unwrap_or(0);
        sample
    }

    /// The second half of the rows, give or take one.
    fn later(&self) -> &[Row] {
        &self.rows[self.rows.len().saturating_sub(1) / 2..]
    }

    /// The later rows that have the common width.
    pub(super) fn typical(&self) -> impl Iterator<Item = &Row> + Clone {
        self.later().iter().filter(|row| row.width() == self.width)
    }

    /// The index of the first row that is meant as data, going by its numbers alone.
    pub(super) fn first_data_row(&self, from: usize) -> usize {
        let numeric = numeric_columns(self.typical(), self.width);
        let is_data = |row: &Row| {
            let has = |kind| row.kinds.iter().zip(&numeric).any(|pair| pair == (&kind, &true));
            row.has_only_numbers()
                || row.runs_numbers_together() && row.count(Kind::Text) == 0
                || row.width() == self.width
                    && (has(Kind::Number) || has(Kind::Garbled) && !has(Kind::Text))
        };
        (from..self.rows.len()).find(|&index| is_data(&self.rows[index])).unwrap_or(self.rows.len())
    }
}

/// Which columns have too many numbers, or near-numbers, to be passed over as text.
pub(super) fn numeric_columns<'a>(
    rows: impl Iterator<Item = &'a Row> + Clone,
    width: usize,
) -> Vec<bool> {
    let is_numeric = |column| {
        let count = |kind| rows.clone().filter(|row| row.kind(column) == kind).count();
        let numbers = count(Kind::Number) + count(Kind::Garbled);
        numbers > 0 && 4 * numbers >= count(Kind::Text)
    };
    (0..width).map(is_numeric).collect()
}
