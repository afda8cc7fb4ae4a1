//! Reading the rows of a table whose layout is known.

use rayon::prelude::*;

use super::dialect::{Dialect, Role};
use super::layout::Layout;
use super::split::{self, Record, Records, Separator};
use crate::collect::Collector;
use crate::number::{self, Kind, Notation};
use crate::plan::Plan;
use crate::tally::Tally;
use crate::{Decimal, Fault, Warning, source, text};

/// How much text one thread takes at a time.
const PIECE: usize = 1 << 18;

pub(super) struct Reader<'a> {
    pub(super) layout: &'a Layout,
    pub(super) dialect: &'a Dialect,
    pub(super) plan: &'a Plan<'a>,
}

/// What has been read.
pub(super) struct Rows {
    pub(super) points: Collector,
    short: Tally,
    /// Comments that would be rows if their marker were part of a label, as in `#1,2.5,4`.
    commented: Tally,
}

/// Where reading ended.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    EndOfText,
    EndOfTable,
    /// At this offset starts a record whose quote the text does not close.
    InQuote(usize),
}

impl Rows {
    pub(super) fn warnings(&self) -> impl Iterator<Item = Warning> {
        let short =
            self.short.warning("short-rows", ["read", "row", "with fields missing at the end"]);
        let why = ["skipped", "comment", "with coordinates in the right columns"];
        short.into_iter().chain(self.commented.warning("skipped-lines", why))
    }
}

impl Reader<'_> {
    pub(super) fn no_rows(&self) -> Rows {
        Rows { points: self.plan.collector(), short: Tally::default(), commented: Tally::default() }
    }

    /// The format, for a person.
    pub(super) fn format(&self) -> String {
        if let Some(format) = self.dialect.format {
            return format.to_owned();
        }
        let separated = match self.layout.columns.names.len() {
            1 => "one column of".to_owned(),
            _ => format!("{}-separated", self.layout.separator.name()),
        };
        let commas =
            if self.plan.notation.decimal == Decimal::Comma { " with decimal commas" } else { "" };
        format!("{separated} text{commas}")
    }

    /// Adds the rows of `text`, which starts on `line`.
    pub(super) fn read(&self, text: &[u8], mut line: u64, rows: &mut Rows) -> Result<Stop, Fault> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        while start < text.len() {
            let from = text.len().min(start + PIECE);
            let end = memchr::memchr(b'\n', &text[from..]).map_or(text.len(), |end| from + end + 1);
            pieces.push((start..end, line));
            line += split::count_lines(&text[start..end]);
            start = end;
        }
        let read_piece = |(range, line): &(std::ops::Range<usize>, u64)| {
            let mut rows = self.no_rows();
            self.read_in_order(&text[range.clone()], *line, &mut rows).map(|stop| (rows, stop))
        };
        // A small file is not worth waking the threads for.
        let outcomes: Vec<_> = match &pieces[..] {
            [only] => vec![read_piece(only)],
            _ => pieces.par_iter().map(read_piece).collect(),
        };
        for ((range, line), outcome) in pieces.into_iter().zip(outcomes) {
            let (piece, stop) = outcome?;
            rows.points.append(&piece.points, self.plan.notation)?;
            rows.short.append(piece.short);
            rows.commented.append(piece.commented);
            match stop {
                Stop::EndOfText => {}
                Stop::EndOfTable => return Ok(stop),
                // The next piece began inside a field, so what was made of it is void.
                Stop::InQuote(offset) => {
                    let (done, rest) = text[range.start..].split_at(offset);
                    return Ok(
                        match self.read_in_order(rest, line + split::count_lines(done), rows)? {
                            Stop::InQuote(more) => Stop::InQuote(range.start + offset + more),
                            stop => stop,
                        },
                    );
                }
            }
        }
        Ok(Stop::EndOfText)
    }

    fn read_in_order(&self, text: &[u8], line: u64, rows: &mut Rows) -> Result<Stop, Fault> {
        let mut records = Records::new(text, line, self.layout.separator);
        let width = self.layout.columns.names.len();
        while let Some(record) = records.next() {
            let record = match record {
                Ok(record) => record,
                Err(open) => return Ok(Stop::InQuote(open.offset)),
            };
            match (self.dialect.role)(record.raw) {
                Role::Row => {}
                Role::Skip => continue,
                Role::End => return Ok(Stop::EndOfTable),
            }
            let found = record.width();
            if record.is_comment {
                if found == width && self.plan.is_point(&|column| record.cell(column)) {
                    rows.commented.add(record.line);
                }
            } else if !record.is_blank() {
                if found != width && self.is_short(&record)? {
                    rows.short.add(record.line);
                }
                self.plan.add(
                    #[inline(always)]
                    |column| record.cell(column),
                    record.line,
                    &mut rows.points,
                )?;
            }
        }
        Ok(Stop::EndOfText)
    }

    /// Refuses a row of another width if its fields may have slipped into other columns.
    fn is_short(&self, record: &Record) -> Result<bool, Fault> {
        let (found, width) = (record.width(), self.layout.columns.names.len());
        let has_coordinates = self.plan.choice.columns.iter().all(|&column| column < found);
        if self.dialect.is_ragged && has_coordinates || self.ends_in_free_text(record) {
            return Ok(false);
        }
        let is_short = found < self.layout.filled_width;
        if record.fields().skip(width).all(<[u8]>::is_empty)
            && has_coordinates
            && !(is_short && self.layout.separator == Separator::Blanks)
        {
            return Ok(is_short);
        }
        let cause = format!(
            "this row has {}, but the table has {}: \"{}\"",
            text::counted(found, &format!("{}-separated field", self.layout.separator.name())),
            text::counted(width, "column"),
            text::excerpt(&source::decode(split::trim(record.raw))),
        );
        Err(Fault::new(cause).at_line(record.line))
    }

    /// Whether blanks have only split a remark at the end of the row. Had a field before the
    /// coordinates been split, a number would have slipped into the first text column after them.
    fn ends_in_free_text(&self, record: &Record) -> bool {
        let numeric = &self.layout.columns.numeric;
        let after = self.plan.choice.columns.iter().max().map_or(0, |last| last + 1);
        let first_text =
            (after..numeric.len().min(record.width())).find(|&column| !numeric[column]);
        self.layout.separator == Separator::Blanks
            && first_text.is_some_and(|column| number::kind(record.field(column)) == Kind::Text)
    }
}

/// Tells the plan how the first rows write their coordinates.
pub(super) fn settle_notation(plan: &mut Plan, layout: &Layout) {
    let chosen = &plan.choice.columns;
    let fields =
        layout.rows.iter().flat_map(|row| chosen.iter().filter_map(|&c| row.fields.get(c)));
    let fields: Vec<_> = fields.map(Vec::as_slice).collect();
    plan.notation = notation(layout, &fields, plan.request.decimal);
    plan.expect_suffix(fields.into_iter());
}

/// The notation of the sample's `coordinates`. `1,234` can be read in two ways, so the decimal
/// mark is, in this order: evident from a coordinate, given by the user, evident from another
/// column, or the one that is usual with the separator.
fn notation(layout: &Layout, coordinates: &[&[u8]], given: Option<Decimal>) -> Notation {
    let any_has = |marks: &[u8]| coordinates.iter().any(|f| marks.iter().all(|m| f.contains(m)));
    let by_commas = layout.separator == Separator::COMMA;
    if by_commas && !any_has(b",") && given.is_none_or(|_| any_has(b".")) {
        return Notation::PLAIN;
    }
    let others = layout.rows.iter().flat_map(|row| &row.fields).map(Vec::as_slice);
    let is_continental = layout.separator == Separator::SEMICOLON && !any_has(b".");
    let decimal = number::evident_decimal(coordinates.iter().copied())
        .or(given)
        .or_else(|| number::evident_decimal(others))
        .unwrap_or(if is_continental { Decimal::Comma } else { Decimal::Point });
    Notation { decimal, grouped: given == Some(decimal) || any_has(b".,") }
}
