//! The separator, the columns and the first row of a table.

use super::dialect::Dialect;
use super::header::{self, Header, Signal};
use super::sample::{self, Row, Sample};
use super::split::{self, Separator};
use crate::Warning;
use crate::collect::Tally;
use crate::columns::{Choice, Columns};
use crate::number::Kind;
use crate::{Decimal, Fault, Request, names, source};

pub(super) struct Layout {
    pub(super) separator: Separator,
    pub(super) columns: Columns,
    /// The offset at which rows may begin.
    pub(super) start: usize,
    /// A row with fewer fields than this is short.
    pub(super) filled_width: usize,
    /// The number of rows, if the first line gives it.
    pub(super) count: Option<usize>,
    /// The row of units below the header.
    pub(super) units: Option<Row>,
    /// The first rows of data.
    pub(super) rows: Vec<Row>,
    /// The rows above the header and the data.
    titles: Vec<Row>,
    has_header: bool,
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
    /// `None` if there are no rows.
    pub(super) fn find(
        head: &[u8],
        dialect: &Dialect,
        request: &Request,
    ) -> Result<Option<Self>, Fault> {
        let try_with = |separator| Self::with(separator, head, dialect, request);
        let is_possible = |separator: &Separator| match *separator {
            Separator::Byte(byte) => {
                dialect.names.is_none() && memchr::memchr(byte, head).is_some()
            }
            Separator::Blanks => true,
        };
        // Of equal maxima the last is taken, hence the reversal.
        let attempts = Separator::ALL.into_iter().rev().filter(is_possible).map(try_with);
        let Some((_, mut layout, open_quote)) = attempts.max_by(|a, b| a.0.cmp(&b.0)) else {
            return Ok(None);
        };
        if layout.may_be_one_column() {
            match request.decimal {
                Some(Decimal::Comma) => layout = try_with(Separator::Blanks).1,
                Some(Decimal::Point) => {}
                None => layout.check_comma()?,
            }
        }
        match open_quote {
            Some(line) if layout.rows.is_empty() => Err(split::unclosed_quote(line)),
            _ => Ok((!layout.rows.is_empty()).then_some(layout)),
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
        let mut names = header.map_or_else(Vec::new, |header| header.names);
        if fits && names.len() < sample.width {
            names.resize(sample.width, String::new());
        }

        let coordinates = names::families(&names).into_iter().next();
        let coordinates = coordinates.map_or((0..names.len()).collect(), |family| family.columns);
        let has_units = has_header
            && sample.rows.get(first).is_some_and(|row| header::is_unit_row(row, coordinates));
        let data = &sample.rows[first + usize::from(has_units)..];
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
        let columns = Columns { numeric: sample::numeric_columns(data.iter(), names.len()), names };
        let filled_width = match fits {
            true => sample.filled_width,
            false => columns.names.len(),
        };

        let Sample { mut rows, open_quote, .. } = sample;
        let data = rows.split_off(first + usize::from(has_units));
        let units = rows.pop_if(|_| has_units);
        // Reading starts right below what is above the data, so that it sees the comments there.
        let above = units.as_ref().or(rows.last());
        let start = match (above, data.first()) {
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
            units,
            rows: data,
            titles: rows,
            has_header,
        };
        (merit, layout, open_quote)
    }

    /// Whether every row is like `12,5`, which is two whole numbers or one with a decimal comma.
    fn may_be_one_column(&self) -> bool {
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let is_decimal = |row: &Row| {
            let text = source::decode(split::trim(&row.raw));
            text.trim_start_matches('-').splitn(2, ',').all(is_digits)
        };
        self.separator == Separator::COMMA && !self.has_header && self.rows.iter().all(is_decimal)
    }

    /// Two whole numbers are far more common, unless something hints at the other reading.
    fn check_comma(&self) -> Result<(), Fault> {
        let has_one_name = self.titles.last().is_some_and(|title| title.width() == 1);
        let is_padded = |field: &Vec<u8>| field.len() > 1 && field.starts_with(b"0");
        let hints = |row: &Row| row.fields.get(1).is_none_or(is_padded);
        match self.rows.iter().find(|row| row.width() == 2) {
            Some(row) if has_one_name || self.rows.iter().any(hints) => Err(Fault::new(format!(
                "\"{}\" may be one number or two: pass --decimal comma for one, or \
                 --decimal point for two",
                crate::text::excerpt(&source::decode(split::trim(&row.raw))),
            ))
            .at_line(row.line)),
            _ => Ok(()),
        }
    }

    /// The coordinates. A column without a name that only resembles numbers, as dates do, may be
    /// coordinates gone wrong or something else, so the user is asked.
    pub(super) fn choose(&self, request: &Request) -> Result<Choice, Fault> {
        let choice = self.columns.choose(request, true)?;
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

    /// What may have been lost or gained at the top of the table.
    pub(super) fn warnings(&self, chosen: &[usize]) -> Vec<Warning> {
        let mut titles = Tally::default();
        for title in &self.titles {
            let is_point = chosen.iter().all(|&column| title.kind(column) == Kind::Number);
            if is_point || !self.has_header && title.count(Kind::Number) > 0 {
                titles.add(title.line);
            }
        }
        let why = ["skipped", "line", "with numbers above the table"];
        let mut warnings: Vec<_> = titles.warning("skipped-lines", why).into_iter().collect();
        if let [first, later @ ..] = &self.rows[..]
            && !self.has_header
            && counts_columns(first, 0)
            && !later.is_empty()
            && later.iter().all(|row| row.fields.iter().all(|field| field.contains(&b'.')))
        {
            let line = first.line;
            let message = format!("line {line} is read as a point, but may number the columns");
            warnings.push(Warning::new("columns-assumed", message));
        }
        warnings
    }
}

/// Whether the fields of a row are `0,1,…` after `skip` empty ones.
fn counts_columns(row: &Row, skip: usize) -> bool {
    let expected =
        |column: usize| column.checked_sub(skip).map_or(String::new(), |n| n.to_string());
    row.width() > 1 && row.fields.iter().zip(0..).all(|(field, c)| *field == expected(c).as_bytes())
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
