//! The ways to write a number.

use super::{Fault, source, unit};
use crate::text;
use crate::wording::Wording;

/// What programs and people write where a number is missing, besides nothing and NaN.
const MISSING: &str = "na n/a n.a. n.a <na> #na #n/a #nv #n/d #n/b nat null \\n none nil indef \
                       missing masked - -- – — . ? -nan(ind) nan(ind) 1.#ind -1.#ind 1.#qnan -1.#qnan";

/// Marks that group digits and can mean nothing else: no-break and thin spaces, and apostrophes.
const GROUP_MARKS: [char; 5] = ['\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1.5`
    Point,
    /// `1,5`
    Comma,
}

/// How one file writes its numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Notation {
    pub(super) decimal: Decimal,
    /// Whether the other mark is known to group thousands, so that a lone one is no decimal mark.
    pub(super) grouped: bool,
}

/// A number, or NaN where it is missing, and the unit written after it.
pub(super) type Quantity = (f64, Option<&'static str>);

impl Notation {
    pub(super) const PLAIN: Self = Self { decimal: Decimal::Point, grouped: false };

    /// For text in a format that has no decimal mark of its own.
    pub(super) fn of(decimal: Option<Decimal>) -> Self {
        decimal.map_or(Self::PLAIN, |decimal| Self { decimal, grouped: false })
    }

    /// Reads a trimmed field.
    pub(super) fn parse(self, field: &[u8]) -> Option<Quantity> {
        let bare = self.parse_bare(field).map(|value| (value, None));
        bare.or_else(|| self.parse_dressed(&source::decode(field)))
    }

    /// Reads a field that is a number and nothing else, as nearly all are.
    #[inline(always)]
    pub(super) fn parse_bare(self, field: &[u8]) -> Option<f64> {
        match self.decimal {
            Decimal::Point => fast_float2::parse(field).ok(),
            Decimal::Comma => parse_with_comma(field),
        }
    }

    /// Why [`Notation::parse`] refuses a field.
    pub(super) fn fault(self, field: &[u8], wording: Wording) -> Fault {
        let [point, comma] = ["point", "comma"].map(|mark| wording.shared().with("decimal", mark));
        let has = |mark, count| field.iter().filter(|&&byte| byte == mark).count() == count;
        let shown = text::excerpt(&source::decode(field));
        Fault::new(match (kind(field), self.decimal) {
            (Kind::Number, Decimal::Point) => format!(
                "cannot tell what the comma in \"{shown}\" means: write all numbers alike, or \
                 name the decimal mark with {point} or {comma}"
            ),
            (Kind::Number, Decimal::Comma) => format!(
                "\"{shown}\" has a point, but the decimal mark is a comma: write all numbers \
                 alike, or pass {comma} if points group thousands"
            ),
            (Kind::Garbled, _) if has(b':', 1) || has(b':', 2) || has(b'/', 2) => format!(
                "\"{shown}\" is not a number: write a time as HH:MM:SS, and a date as YYYY-MM-DD"
            ),
            _ => format!("\"{shown}\" is not a number"),
        })
    }

    /// Reads a number with a unit, grouped digits, a typographic minus or a Fortran exponent.
    fn parse_dressed(self, field: &str) -> Option<Quantity> {
        let field = field.split_once(" #").map_or(field, |(before, _)| before).trim();
        if field.is_empty() || is_missing(field) {
            return Some((f64::NAN, None));
        }
        let (mark, other) = match self.decimal {
            Decimal::Point => ('.', ','),
            Decimal::Comma => (',', '.'),
        };
        let end = field.trim_end_matches(|c: char| !c.is_ascii_digit() && c != mark).len();
        let (number, suffix) = field.split_at(end);
        let unit = if suffix.is_empty() { None } else { Some(unit::named(suffix.trim())?) };

        if let Some(value) = self.parse_bare(number.as_bytes()) {
            return Some((value, unit));
        }

        let unsigned = number.strip_prefix(['-', '−', '+']).unwrap_or(number);
        let negative = number.starts_with(['-', '−']);
        let (whole, rest) =
            unsigned.split_at(unsigned.find([mark, 'e', 'E', 'd', 'D']).unwrap_or(unsigned.len()));
        let groups: Vec<_> = whole.split(|c| c == other || GROUP_MARKS.contains(&c)).collect();
        if let [first, later @ ..] = &groups[..]
            && !later.is_empty()
        {
            let regular = (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && later.iter().all(|group| group.len() == 3);
            let doubtful = later.len() == 1 && whole.contains(other) && !rest.starts_with(mark);
            if !regular || doubtful && (!self.grouped || !rest.is_empty()) {
                return None;
            }
        }
        let mut plain = groups.concat();
        if !plain.bytes().all(|byte| byte.is_ascii_digit()) || rest.contains(other) {
            return None;
        }
        plain.extend(rest.chars().map(|c| match c {
            ',' => '.',
            'd' | 'D' => 'e',
            '−' => '-',
            c => c,
        }));
        let size: f64 = fast_float2::parse(plain).ok()?;
        Some((if negative { -size } else { size }, unit))
    }
}

fn is_missing(field: &str) -> bool {
    let may_be = !field.ends_with(|c: char| c.is_ascii_digit());
    may_be && MISSING.split(' ').any(|word| field.eq_ignore_ascii_case(word))
}

/// The decimal mark of the first of these fields that can be read in only one way.
pub(super) fn evident_decimal<'a>(mut fields: impl Iterator<Item = &'a [u8]>) -> Option<Decimal> {
    fields.find_map(|field| {
        let reads = |decimal| Notation { decimal, grouped: true }.parse(field).is_some();
        match (reads(Decimal::Point), reads(Decimal::Comma)) {
            (true, false) => Some(Decimal::Point),
            (false, true) => Some(Decimal::Comma),
            _ => None,
        }
    })
}

fn parse_with_comma(field: &[u8]) -> Option<f64> {
    let mut buffer = [0; 32];
    let swapped = buffer.get_mut(..field.len())?;
    for (to, &from) in swapped.iter_mut().zip(field) {
        *to = match from {
            b',' => b'.',
            b'.' => b',',
            other => other,
        };
    }
    fast_float2::parse(swapped).ok()
}

/// What a field looks like before the notation is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Missing,
    /// It starts like a number and is none: a date, a slip, or several numbers.
    Garbled,
    Text,
}

pub(super) fn kind(field: &[u8]) -> Kind {
    let parse = |decimal| Notation { decimal, grouped: true }.parse(field);
    match parse(Decimal::Point).or_else(|| parse(Decimal::Comma)) {
        Some((value, _)) if value.is_nan() => Kind::Missing,
        Some(_) => Kind::Number,
        None => {
            let text = source::decode(field);
            let digits = text.trim_start_matches(['-', '−', '–', '+', '.', '(', '[', '$', '\'']);
            if digits.starts_with(char::is_numeric) { Kind::Garbled } else { Kind::Text }
        }
    }
}
