//! The separator, the columns and the first row of a table.

use super::dialect::Dialect;
use super::header::{self, Header, Signal};
use super::sample::{self, Row, Sample};
use super::split::{self, Separator};
use crate::choice::Choice;
use crate::columns::Columns;
use crate::number::Kind;
use crate::{Decimal, Fault, Request, source, time};

pub(super) struct Layout {
    pub(super) separator: Separator,
    pub(super) columns: Columns,
    /// The offset at which rows may begin.
    pub(super) start: usize,
    /// A row with fewer fields than this is short.
    pub(super) filled_width: usize,
    /// The number of rows, if the first line gives it.
    pub(super) count: Option<usize>,
    /// The first rows of data.
    pub(super) rows: Vec<Row>,
    /// The rows above the header and the data.
    pub(super) titles: Vec<Row>,
    /// What the header is like, if there is one.
    pub(super) signal: Option<Signal>,
    pub(super) assumes_row_names: bool,
}

/// How well a separator explains a file. Earlier fields count for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    names_fit: bool,
    has_numbers: bool,
    names_coordinates: bool,
    keeps_numbers_apart: bool,
    splits_names_alike: bool,
    has_columns: bool,
    is_regular: bool,
}

impl Layout {
    /// The layout has no rows if there are none.
    pub(super) fn find(head: &[u8], dialect: &Dialect, request: &Request) -> Result<Self, Fault> {
        let try_with = |separator| Self::with(separator, head, dialect, request);
        let is_possible = |separator: &Separator| match *separator {
            _ if dialect.is_sheet => *separator == Separator::TAB,
            Separator::Byte(byte) => {
                dialect.names.is_none() && memchr::memchr(byte, head).is_some()
            }
            Separator::Blanks => true,
        };
        // Of equal maxima the last is taken, hence the reversal.
        let attempts = Separator::ALL.into_iter().rev().filter(is_possible).map(try_with);
        let best = attempts.max_by(|a, b| a.0.cmp(&b.0));
        let (_, mut layout, open_quote) = best.unwrap_or_else(|| try_with(Separator::Blanks));
        if layout.is_split_time(request) {
            layout = try_with(Separator::TAB).1;
        }
        if layout.may_be_one_column() {
            match request.decimal {
                Some(Decimal::Comma) => layout = try_with(Separator::Blanks).1,
                Some(Decimal::Point) => {}
                None => layout.check_comma(request)?,
            }
        }
        match open_quote {
            Some(line) if layout.rows.is_empty() => Err(split::unclosed_quote(line)),
            _ => Ok(layout),
        }
    }

    /// The layout for one separator, with its merit and the line of a quote that stays open.
    fn with(
        separator: Separator,
        head: &[u8],
        dialect: &Dialect,
        request: &Request,
    ) -> (Merit, Self, Option<u64>) {
        let sample = Sample::take(head, dialect, separator);
        let mut count = None;
        let (header, mut first) = if let Some(names) = &dialect.names {
            let names = names.iter().take(sample.width).cloned().collect();
            (Some(Header::given(names, None)), 0)
        } else if is_numbered_header(&sample) {
            (Some(Header::given(vec!["index".to_owned()], Some(0))), 1)
        } else {
            count = announced_count(&sample);
            let first_data = sample.first_data_row(usize::from(count.is_some()));
            (Header::find(head, &sample, first_data, request), first_data)
        };
        let mut titles = first;
        if let Some(row) = header.as_ref().and_then(|header| header.row) {
            (titles, first, count) = (row, row + 1, None);
        }
        let signal = header.as_ref().map_or(Signal::None, |header| header.signal);
        let fits = header.as_ref().is_none_or(|header| header.fits);
        let splits_names_alike = header.as_ref().is_none_or(|header| header.is_split_alike);
        let has_header = header.is_some();
        let assumes_row_names = header.as_ref().is_some_and(|header| header.assumes_row_names);
        let mut names = header.map_or_else(Vec::new, |header| header.names);
        if fits && names.len() < sample.width {
            names.resize(sample.width, String::new());
        }

        let is_continued = has_header && dialect.names.is_none();
        let below =
            if is_continued { header::continuation(&sample.rows[first..], &names) } else { 0 };
        let (continuation, data) = sample.rows[first..].split_at(below);
        let has_numbers = sample.typical().any(|row| row.count(Kind::Number) > 0);
        let runs = sample.typical().filter(|row| row.runs_numbers_together()).count();
        let merit = Merit {
            names_fit: fits && (signal > Signal::OneAxis || signal > Signal::None && has_numbers),
            has_numbers,
            names_coordinates: signal > Signal::None,
            keeps_numbers_apart: 2 * runs <= sample.typical().count(),
            splits_names_alike,
            has_columns: sample.width > 1,
            is_regular: data.iter().all(|row| row.width() == sample.width),
        };
        let numeric = sample::numeric_columns(data.iter(), names.len());
        let units = (0..names.len())
            .map(|column| {
                dialect
                    .unit(column)
                    .map_or_else(|| stated_unit(continuation, column), str::to_owned)
            })
            .collect();
        let columns = Columns { names, numeric, units, ..Columns::default() };
        let filled_width = match fits {
            true => sample.filled_width,
            false => columns.names.len(),
        };

        let Sample { mut rows, open_quote, .. } = sample;
        let data = rows.split_off(first + below);
        // Reading starts right below what is above the data, so that it sees the comments there.
        let start = match (rows.last(), data.first()) {
            (Some(above), Some(row)) if above.line + 1 == row.line || above.raw.contains(&b'"') => {
                row.offset
            }
            (Some(above), _) => head.len().min(above.offset + above.raw.len() + 1),
            (None, _) => dialect.start,
        };
        rows.truncate(titles);
        rows.drain(..usize::from(count.is_some()));
        let layout = Self {
            separator,
            columns,
            start,
            filled_width,
            count,
            rows: data,
            titles: rows,
            signal: has_header.then_some(signal),
            assumes_row_names,
        };
        (merit, layout, open_quote)
    }

    /// Whether there is nothing but a header, comments and blank lines.
    pub(super) fn is_bare(&self) -> bool {
        self.titles.is_empty() || self.signal > Some(Signal::None)
    }

    /// Whether each row is one time, which has a blank or a decimal comma in it.
    fn is_split_time(&self, request: &Request) -> bool {
        let is_time = |row: &Row| time::seconds(&source::decode(split::trim(&row.raw))).is_some();
        let is_split = self.separator == Separator::Blanks
            || self.separator == Separator::COMMA && request.decimal == Some(Decimal::Comma);
        is_split
            && 2 * self.rows.iter().filter(|row| row.width() > 1 && is_time(row)).count()
                > self.rows.len()
    }

    /// Whether every row is like `12,5`, which is two whole numbers or one with a decimal comma.
    fn may_be_one_column(&self) -> bool {
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let is_decimal = |row: &Row| {
            let text = source::decode(split::trim(&row.raw));
            text.trim_start_matches('-').splitn(2, ',').all(is_digits)
        };
        self.separator == Separator::COMMA
            && self.signal.is_none()
            && self.rows.iter().all(is_decimal)
    }

    /// Two whole numbers are far more common, unless something hints at the other reading.
    fn check_comma(&self, request: &Request) -> Result<(), Fault> {
        let has_one_name = self.titles.last().is_some_and(|title| title.width() == 1);
        let is_padded = |field: &Vec<u8>| field.len() > 1 && field.starts_with(b"0");
        let hints = |row: &Row| row.fields.get(1).is_none_or(is_padded);
        match self.rows.iter().find(|row| row.width() == 2) {
            Some(row) if has_one_name || self.rows.iter().any(hints) => Err(Fault::new(format!(
                "\"{}\" may be one number or two: pass {} for one, or {} for two",
                crate::text::excerpt(&source::decode(split::trim(&row.raw))),
                request.wording.shared().with("decimal", "comma"),
                request.wording.shared().with("decimal", "point"),
            ))
            .at_line(row.line)),
            _ => Ok(()),
        }
    }

    /// Refuses a coordinate whose meaning depends on the word after it: `10:00:00 PM`, `33.9 S`.
    fn check_next_field(&self, column: usize) -> Result<(), Fault> {
        let is_among = |row: &Row, words: &[&str]| {
            let is = |field: &Vec<u8>| {
                words.iter().any(|word| field.eq_ignore_ascii_case(word.as_bytes()))
            };
            row.fields.get(column + 1).is_some_and(is)
        };
        let is_clock =
            |row: &Row| row.fields.get(column).is_some_and(|field| field.contains(&b':'));
        if let Some(row) =
            self.rows.iter().find(|row| is_clock(row) && is_among(row, &["AM", "PM"]))
        {
            return Err(
                Fault::new("AM and PM are not read: write times with 24 hours").at_line(row.line)
            );
        }
        // One such column may be a heading or an element. A position has two.
        let all_among = |column: usize, letters: &[u8]| {
            self.rows.iter().all(|row| matches!(row.fields.get(column).map(Vec::as_slice), Some([letter]) if letters.contains(letter)))
        };
        let is_position = [(b"NS", b"EW"), (b"EW", b"NS")]
            .iter()
            .any(|(first, second)| all_among(column + 1, *first) && all_among(column + 3, *second));
        let is_negative =
            |row: &&Row| [1, 3].iter().any(|step| b"SW".contains(&row.fields[column + step][0]));
        match is_position.then(|| self.rows.iter().find(is_negative)).flatten() {
            Some(row) => {
                Err(Fault::new("S and W are not read: write these angles with a minus sign")
                    .at_line(row.line))
            }
            None => Ok(()),
        }
    }

    /// The coordinates. A column without a name that only resembles numbers, as dates do, may be
    /// coordinates gone wrong or something else, so the user is asked.
    pub(super) fn choose(&self, request: &Request) -> Result<Choice, Fault> {
        let choice = self.columns.choose(request, true)?;
        choice.columns.iter().try_for_each(|&column| self.check_next_field(column))?;
        let has_numbers = |column| self.rows.iter().any(|row| row.kind(column) == Kind::Number);
        let readable = choice.columns.iter().filter(|&&column| has_numbers(column)).count();
        if choice.may_lead_with_index
            && (1..choice.columns.len()).contains(&readable)
            && self.rows.len() > 1
        {
            let numeric = (0..self.columns.names.len()).map(has_numbers).collect();
            return Err(Columns { numeric, ..self.columns.clone() }.doubt(request));
        }
        Ok(choice)
    }
}

/// The last of the rows below a header that has a unit in this column gives it.
fn stated_unit(continuation: &[Row], column: usize) -> String {
    let mut fields = continuation.iter().rev().filter_map(|row| row.fields.get(column));
    let is_word = |field: &&Vec<u8>| !field.iter().all(|byte| b"-=:+".contains(byte));
    fields.find(is_word).map(|field| source::decode(field).into_owned()).unwrap_or_default()
}

/// Whether the fields of a row are `0,1,…` after `skip` empty ones.
pub(super) fn counts_columns(row: &Row, skip: usize) -> bool {
    let expected =
        |column: usize| column.checked_sub(skip).map_or(String::new(), |n| n.to_string());
    row.width() > skip
        && row.fields.iter().zip(0..).all(|(field, c)| *field == expected(c).as_bytes())
}

/// pandas writes `,0,1` above an array, and the index 0 on the first row.
fn is_numbered_header(sample: &Sample) -> bool {
    matches!(&sample.rows[..], [header, first, ..]
        if counts_columns(header, 1) && first.fields[0] == b"0")
}

/// Point clouds often start with a line that holds only their number of points.
fn announced_count(sample: &Sample) -> Option<usize> {
    match &sample.rows.first()?.fields[..] {
        [count] if sample.width > 2 => source::decode(count).parse().ok(),
        _ => None,
    }
}
