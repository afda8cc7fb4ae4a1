//! Dates and clock times, as seconds.

use jiff::civil::{self, Time};
use jiff::fmt::temporal::Pieces;

use crate::sexagesimal;

/// A way to write a coordinate other than as a plain number. A column keeps to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Counted from zero.
    Clock,
    /// Counted from 1970, as if it were in UTC.
    LocalDate,
    /// Counted from 1970.
    ZonedDate,
    /// A sexagesimal angle.
    Angle,
}

impl Form {
    pub(crate) const ALL: [Self; 4] = [Self::Clock, Self::LocalDate, Self::ZonedDate, Self::Angle];

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Clock => "a time without a date",
            Self::LocalDate => "a date without a time zone",
            Self::ZonedDate => "a date with a time zone",
            Self::Angle => "a sexagesimal angle",
        }
    }
}

pub(crate) fn seconds(text: &str) -> Option<(f64, Form)> {
    date(text).or_else(|| Some((clock(text)?, Form::Clock)))
}

/// `HH:MM:SS`, after any `N days`, as Python writes a duration.
pub(crate) fn clock(text: &str) -> Option<f64> {
    let Some((days, rest)) = text.split_once(" day") else { return sexagesimal::seconds(text) };
    let rest = sexagesimal::seconds(rest.trim_start_matches(['s', ',', ' ']))?;
    Some(f64::from(days.parse::<i32>().ok()?) * 86_400.0 + rest)
}

/// Whether this is `YYYY-MM-DD` and no more.
pub(crate) fn is_day(field: &[u8]) -> bool {
    matches!(
        field,
        [b'0'..=b'9', _, _, _, b'-', _, _, b'-', _, _]
            | [b'0'..=b'9', _, _, _, b'/', _, _, b'/', _, _]
    )
}

/// ISO 8601, and its everyday forms with slashes or with a space before the zone.
fn date(text: &str) -> Option<(f64, Form)> {
    let bytes = text.as_bytes();
    if !bytes.get(..10).is_some_and(is_day) && bytes.get(8) != Some(&b'T') {
        return None;
    }
    let pieces = |text: &str| {
        let pieces = Pieces::parse(text).ok()?;
        let offset = pieces.to_numeric_offset().map(|offset| offset.seconds());
        let moment = pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight()));
        (offset.is_some() || pieces.time_zone_annotation().is_none()).then_some((moment, offset))
    };
    let (moment, offset) = pieces(text).or_else(|| {
        let tidy = text.replace('/', "-").replace(" UTC", "Z");
        pieces(&tidy.replace(" +", "+").replace(" -", "-"))
    })?;
    let elapsed = moment.duration_since(civil::date(1970, 1, 1).at(0, 0, 0, 0));
    let whole = elapsed.as_secs() - i64::from(offset.unwrap_or(0));
    let form = if offset.is_some() { Form::ZonedDate } else { Form::LocalDate };
    Some((whole as f64 + f64::from(elapsed.subsec_nanos()) / 1e9, form))
}
