//! Angles and times in base 60: `06:38:30.1`, `6h 38m 30.1s`, `-2° 01′ 55″` or `02 01 55.9`.

use crate::Fault;
use crate::names::Angle;

/// What follows the first part.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Hours,
    Degrees,
    Colon,
    Space,
}

struct Parts {
    sign: f64,
    mark: Mark,
    /// Two or three.
    values: Vec<f64>,
    has_fraction: bool,
}

impl Parts {
    fn of(text: &str) -> Option<Self> {
        let (sign, mut rest) = split_sign(text);
        let (mut values, mut mark, mut has_fraction) = (Vec::new(), None, false);
        while !rest.is_empty() {
            let is_digit = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
            let (number, after) = rest.split_at(rest.find(|c| !is_digit(c)).unwrap_or(rest.len()));
            let (between, next) = after.split_at(after.find(is_digit).unwrap_or(after.len()));
            let value: f64 = number.replace(',', ".").parse().ok()?;
            let first = *mark.get_or_insert(Mark::of(between.trim()).unwrap_or(Mark::Space));
            // Only the last part has a fraction. A leap second is the 60th.
            let limit = [f64::INFINITY, 60.0, 61.0].get(values.len()).copied()?;
            if has_fraction || value >= limit || !first.allows(values.len(), between.trim(), next) {
                return None;
            }
            values.push(value);
            (has_fraction, rest) = (number.contains(['.', ',']), next);
        }
        (values.len() > 1).then_some(Self { sign, mark: mark?, values, has_fraction })
    }

    /// In units of the third part.
    fn seconds(&self) -> f64 {
        self.sign * self.values.iter().zip([3600.0, 60.0, 1.0]).map(|(a, b)| a * b).sum::<f64>()
    }
}

impl Mark {
    fn of(text: &str) -> Option<Self> {
        match text {
            "h" | "H" | "ʰ" => Some(Self::Hours),
            "d" | "D" | "°" | "º" | "deg" => Some(Self::Degrees),
            ":" => Some(Self::Colon),
            "" => Some(Self::Space),
            _ => None,
        }
    }

    /// Whether `between` may follow the part with this index, where `next` is what remains.
    fn allows(self, part: usize, between: &str, next: &str) -> bool {
        match (self, part) {
            (_, 1..) if next.is_empty() && between.is_empty() => true,
            (Self::Colon, _) => between == ":" && !next.is_empty(),
            (Self::Space, _) | (_, 0) => Self::of(between) == Some(self),
            (_, 1) => ["m", "M", "ᵐ", "'", "′", "’"].contains(&between),
            _ => ["s", "S", "ˢ", "\"", "″", "”", "''"].contains(&between),
        }
    }
}

/// The sign belongs to the whole, as in `-00:30:11`. A hemisphere may stand for it.
fn split_sign(text: &str) -> (f64, &str) {
    let hemisphere = |letters: [char; 2]| {
        let rest = text.strip_prefix(letters).or_else(|| text.strip_suffix(letters));
        rest.filter(|rest| rest.contains(['°', 'º']))
    };
    let negative = text.strip_prefix(['-', '−', '–']).or_else(|| hemisphere(['S', 'W']));
    let positive = text.strip_prefix('+').or_else(|| hemisphere(['N', 'E']));
    negative.map_or((1.0, positive.unwrap_or(text).trim()), |rest| (-1.0, rest.trim()))
}

/// Reads an angle. Without a degree sign, that takes a column which is known to hold `angle`.
pub(crate) fn degrees(text: &str, angle: Option<Angle>) -> Option<Result<f64, Fault>> {
    let parts = Parts::of(text)?;
    let is_in_hours = match (parts.mark, angle) {
        (Mark::Degrees, _) => false,
        (_, None) => return None,
        (mark, Some(angle)) => mark == Mark::Hours || angle == Angle::RightAscension,
    };
    Some(match is_in_hours {
        true if parts.seconds().abs() > 86_400.0 => {
            Err(Fault::new("a right ascension in this form is in hours, and this is over 24"))
        }
        true => Ok(parts.seconds() / 240.0),
        false => Ok(parts.seconds() / 3600.0),
    })
}

/// Reads a time. `10:30` may be hours or minutes, so two parts need a fraction: `10:30.0`.
pub(crate) fn seconds(text: &str) -> Option<f64> {
    let parts = Parts::of(text)?;
    match (parts.mark, &parts.values[..]) {
        (Mark::Hours, _) | (Mark::Colon, [_, _, _]) => Some(parts.seconds()),
        (Mark::Colon, [minutes, seconds]) if parts.has_fraction => {
            Some(parts.sign * (minutes * 60.0 + seconds))
        }
        _ => None,
    }
}
