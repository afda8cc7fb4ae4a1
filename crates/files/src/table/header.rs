//! Finding the line that names the columns, among titles and comments.

use super::row_names::{has_row_names, has_row_numbers};
use super::sample::{Row, Sample};
use super::split::{Separator, is_comment, trim};
use crate::number::Kind;
use crate::{Request, columns, names, source, unit};

/// How many comments above the rows are tried as a header.
const MAX_COMMENTS: usize = 40;

/// The most rows below the names that are still part of a header.
const MAX_CONTINUATION: usize = 3;

/// A comment with one of these words is a sentence, even if it has a word for each column.
const PROSE: [&str; 11] =
    ["and", "are", "columns", "fields", "for", "from", "is", "of", "the", "vs", "with"];

/// The last of the names, above text that blanks do not end.
const REMARKS: [&str; 6] = ["comment", "comments", "description", "remark", "remarks", "notes"];

pub(super) struct Header {
    pub(super) names: Vec<String>,
    /// Whether there is a name for each field of a typical row.
    pub(super) fits: bool,
    /// Whether the names are separated as the fields of the rows are.
    pub(super) is_split_alike: bool,
    /// Whether it is a guess that the column without a name is the first.
    pub(super) assumes_row_names: bool,
    pub(super) signal: Signal,
    /// Its index among the sample's rows, or `None` for a comment.
    pub(super) row: Option<usize>,
}

/// How strongly a line's words suggest a header.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Signal {
    None,
    OneAxis,
    Coordinates,
    Requested,
}

impl Header {
    /// Names that the format fixes.
    pub(super) fn given(names: Vec<String>, row: Option<usize>) -> Self {
        let signal = Signal::Coordinates;
        Self { names, fits: true, is_split_alike: true, assumes_row_names: false, signal, row }
    }

    /// `first_data` is the index of the first row with numbers where the later rows have them.
    pub(super) fn find(
        head: &[u8],
        sample: &Sample,
        first_data: usize,
        request: &Request,
    ) -> Option<Self> {
        let rows = &sample.rows;
        // A line such as `Pixel size,0.5` looks like data, so the search goes on to the first row
        // that can be nothing else.
        let is_plain_data = |row: &Row| {
            row.has_only_numbers() && row.count(Kind::Number) >= sample.filled_width.clamp(1, 2)
        };
        let end = rows.iter().position(is_plain_data).unwrap_or(rows.len());
        let has_only_units = |row: &Row| is_unit_row(row, 0..row.width());
        let mut best: Option<Self> = None;
        for (index, row) in rows[..end].iter().enumerate() {
            let is_last_title = index + 1 == first_data;
            let has_numbers = row.count(Kind::Number) + row.count(Kind::Garbled) > 0;
            // Labels such as `x,y,1.5,2.5` are told from names by the row below, which is alike.
            if has_numbers && rows.get(index + 1).is_none_or(|next| next.kinds == row.kinds) {
                continue;
            }
            let header = Self::read(&row.raw, Some((index, row)), sample, request);
            let is_usable = match header.signal {
                Signal::Requested => true,
                Signal::Coordinates => header.fits || is_last_title && request.columns.is_none(),
                Signal::OneAxis => {
                    header.fits
                        && !has_numbers
                        && rows[index + 1..first_data.max(index + 1)].iter().all(has_only_units)
                }
                Signal::None => {
                    header.fits
                        && is_last_title
                        && row.count(Kind::Number) == 0
                        && !has_only_units(row)
                }
            };
            // Of two equal rows in a row, the first names groups of columns.
            let wins = best.as_ref().is_none_or(|best| {
                header.rank() > best.rank()
                    || header.rank() == best.rank() && best.row == index.checked_sub(1)
            });
            if is_usable && wins {
                best = Some(header);
            }
        }

        // A comment above a header that fits is about something else.
        let row = best.as_ref().filter(|best| best.fits).and_then(|best| best.row);
        let offset = |row: usize| rows.get(row).map_or(0, |row| row.offset);
        let above = head.get(row.map_or(0, offset)..offset(first_data)).unwrap_or_default();
        let comments =
            above.rsplit(|&byte| byte == b'\n').map(trim).filter(|line| is_comment(line));
        for comment in comments.take(MAX_COMMENTS) {
            let header = Self::read(comment_text(comment), None, sample, request);
            let is_prose =
                header.names.iter().any(|name| PROSE.contains(&names::key(name).as_str()));
            // Unknown words are worth listing only where the user has to choose anyway.
            let is_telling = header.signal > Signal::None || sample.width > 4;
            let wins = best.as_ref().is_none_or(|best| header.rank() > best.rank());
            if header.fits
                && is_telling
                && wins
                && (!is_prose || header.signal == Signal::Requested)
            {
                best = Some(header);
            }
        }
        best
    }

    fn rank(&self) -> (Signal, bool) {
        (self.signal, self.fits)
    }

    /// Splits a line into names, in the first way that gives one for each column.
    fn read(line: &[u8], row: Option<(usize, &Row)>, sample: &Sample, request: &Request) -> Self {
        let mut fields = match row {
            Some((_, row)) => row.fields.clone(),
            None => sample.separator.split(line),
        };
        // Some exports put the whole header in one pair of quotes.
        if let [whole] = &fields[..]
            && sample.width > 1
        {
            fields = sample.separator.split(whole);
        }
        let direct = strings(&fields);
        let text = source::decode(line).replace('\t', "  ");
        let aligned = text.split("  ").map(str::trim).filter(|name| !name.is_empty());
        let mut ways = vec![direct.clone(), aligned.map(str::to_owned).collect()];
        if row.is_none() || sample.separator == Separator::Blanks || direct.len() == 1 {
            ways.push(strings(&Separator::COMMA.split(line)));
            ways.push(with_units_joined(strings(&Separator::Blanks.split(line))));
        }
        if sample.separator == Separator::Blanks {
            // `x (mm)` is one name even if there are two columns.
            ways[0] = with_units_joined(direct);
            let with_axes = joined(ways[0].clone(), |word| matches!(word, "X" | "Y" | "Z"));
            if ways[0].windows(4).any(|w| w[0] == w[2] && w[1] == "X" && w[3] == "Y") {
                ways[0].clone_from(&with_axes);
            }
            ways.push(with_axes);
            if ends_in_remark(&ways[0], sample) && !line.starts_with(b"\"") {
                let width = ways[0].len().max(sample.filled_width);
                ways[0].resize(width, String::new());
            }
        }
        let ways_apart = 1..ways.len();
        let has_row_names = has_row_names(sample, line);
        let may_have_row_names = row.is_some()
            && ways[0].iter().any(|name| names::is_axis(name))
            && has_row_numbers(sample);
        if has_row_names || may_have_row_names {
            ways.push([&[String::new()], &ways[0][..]].concat());
        }

        let fitting = ways.iter().position(|names| {
            let filled = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
            filled <= sample.width && names.len() >= sample.filled_width
        });
        let is_split_alike = fitting.is_none_or(|way| !ways_apart.contains(&way));
        let names = ways.swap_remove(fitting.unwrap_or(0));
        let has_others = columns::has_all(&names, request.other_names());
        let signal = if columns::has_all(&names, request.coordinate_names()) {
            Signal::Requested
        } else if !names::families(&names).is_empty() {
            let is_requested = has_others && request.coordinate_names().next().is_none();
            if is_requested { Signal::Requested } else { Signal::Coordinates }
        } else if has_others || names.iter().any(|name| names::is_axis(name)) {
            Signal::OneAxis
        } else {
            Signal::None
        };
        // Unknown words that do not follow the separator of the rows are a title.
        let is_title = signal == Signal::None
            && row.is_some_and(|(_, row)| row.width() == 1)
            && sample.width > 1
            && !line.contains(&b'"');
        Self {
            names,
            fits: fitting.is_some() && !is_title,
            is_split_alike,
            assumes_row_names: fitting == Some(ways_apart.end) && !has_row_names,
            signal,
            row: row.map(|(index, _)| index),
        }
    }
}

/// Whether the rows have more fields than there are names because their last is free text.
fn ends_in_remark(names: &[String], sample: &Sample) -> bool {
    let has_numbers =
        |&column: &usize| sample.typical().any(|row| row.kind(column) == Kind::Number);
    names.last().is_some_and(|last| REMARKS.contains(&names::key(last).as_str()))
        && names::families(names).first().is_some_and(|family| {
            family.columns.iter().all(has_numbers) && !family.columns.contains(&0)
        })
}

/// Whether these columns of a row hold units, or the row is a rule.
pub(super) fn is_unit_row(row: &Row, columns: impl IntoIterator<Item = usize>) -> bool {
    let fields = columns.into_iter().filter_map(|column| row.fields.get(column));
    let mut fields = fields.filter(|field| !is_dashes(field)).peekable();
    let is_unit = |field: &Vec<u8>| {
        let text = source::decode(field);
        unit::named(&text).is_some()
            || unit::is_hours(&text) && text.len() > 1
            || ["h:m:s", "d:m:s", "hms", "dms"].contains(&&*text)
            || text.starts_with(['[', '(']) && !text.contains(|c: char| c.is_ascii_digit())
    };
    is_rule(row) || row.count(Kind::Number) == 0 && fields.peek().is_some() && fields.all(is_unit)
}

fn is_dashes(field: &[u8]) -> bool {
    field.iter().all(|byte| b"-=:+".contains(byte))
}

fn is_rule(row: &Row) -> bool {
    row.fields.iter().all(|field| is_dashes(field))
}

/// How many of the rows below a header belong to it: units, rules, and the names once more in
/// other words, as TrackMate has them.
pub(super) fn continuation(below: &[Row], names: &[String]) -> usize {
    let family = names::families(names).into_iter().next();
    let coordinates = family.map_or((0..names.len()).collect(), |family| family.columns);
    let belongs = |(index, row): &(usize, &Row)| {
        let is_wordy = row.count(Kind::Number) == 0;
        let is_underlined =
            || below.get(index + 1).is_some_and(|next| is_rule(next) && next.count(Kind::Text) > 0);
        let renames = || {
            coordinates.iter().all(|&column| {
                row.fields.get(column).is_some_and(|field| names::is_axis(&source::decode(field)))
            })
        };
        is_unit_row(row, coordinates.iter().copied())
            || is_wordy && row.count(Kind::Garbled) == 0 && (renames() || is_underlined())
    };
    below.iter().enumerate().take(MAX_CONTINUATION).take_while(belongs).count()
}

/// A comment without its marker, and without a lead such as `Columns:` or IRAF's `N`.
fn comment_text(comment: &[u8]) -> &[u8] {
    let marker = comment.iter().take_while(|byte| b"#%/".contains(byte)).count();
    let text = comment.strip_prefix(b"#N ").unwrap_or(&comment[marker..]);
    let text = text.strip_suffix(b"\\").unwrap_or(text);
    memchr::memmem::find(text, b": ").map_or(text, |lead| &text[lead + 2..])
}

fn strings(fields: &[Vec<u8>]) -> Vec<String> {
    fields.iter().map(|field| source::decode(field).trim().to_owned()).collect()
}

fn with_units_joined(words: Vec<String>) -> Vec<String> {
    joined(words, |word| word.starts_with(['[', '(']))
}

/// Makes each word that `continues` part of the name before it, as in `x (mm)` and `Mid X`.
fn joined(words: Vec<String>, continues: fn(&str) -> bool) -> Vec<String> {
    let mut names = Vec::<String>::new();
    for word in words {
        match names.last_mut() {
            Some(name) if continues(&word) => name.extend([" ", &word]),
            _ => names.push(word),
        }
    }
    names
}
