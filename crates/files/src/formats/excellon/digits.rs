//! Where the decimal point of an Excellon number is, as most are written without one.

use crate::Warning;

/// What the header has said so far.
#[derive(Default)]
pub(super) struct Digits {
    pub(super) unit: Option<&'static str>,
    /// The digits before and after the point.
    places: Option<(usize, usize)>,
    /// Whether leading zeros are written, so that trailing ones may be left out.
    has_leading_zeros: Option<bool>,
    /// Whether a number has been read that the header leaves in doubt.
    is_guess: bool,
}

impl Digits {
    /// Takes the words after `INCH` or `METRIC`: `LZ`, `TZ`, and a model such as `000.000`.
    pub(super) fn declare(&mut self, word: &str) {
        match (word, word.split_once('.')) {
            ("LZ" | "TZ", _) => self.has_leading_zeros = Some(word == "LZ"),
            (_, Some((before, after))) if before.len() + after.len() < 16 => {
                self.places = Some((before.len(), after.len()))
            }
            _ => {}
        }
    }

    /// Altium writes `;FILE_FORMAT=2:5`, and KiCad `;FORMAT={3:3/ absolute / metric / …}`.
    pub(super) fn note(&mut self, comment: &str) {
        let Some((_, rest)) = comment.split_once("FORMAT") else { return };
        if let [before @ b'0'..=b'9', b':' | b'.', after @ b'0'..=b'9', ..] =
            rest.trim_start_matches(['=', '{', ':', ' ']).as_bytes()
        {
            self.places = Some(((before - b'0').into(), (after - b'0').into()));
        }
    }

    fn places(&self) -> (usize, usize) {
        self.places.unwrap_or(if self.unit == Some("mm") { (3, 3) } else { (2, 4) })
    }

    pub(super) fn value(&mut self, text: &str) -> Result<f64, &'static str> {
        let value: f64 = text.parse().map_err(|_| "this coordinate is not a number")?;
        if text.contains('.') || value == 0.0 {
            return Ok(value);
        }
        let (digits, (before, after)) = (text.trim_start_matches(['+', '-']), self.places());
        let is_full = digits.len() == before + after;
        if self.has_leading_zeros != Some(true) && digits.starts_with('0') && !is_full {
            return Err(
                "the header does not say where the decimal point of this number is: export with decimal points",
            );
        }
        // Inches have two digits before the point, whatever the number after it.
        let is_standard = self.unit == Some("in") && self.has_leading_zeros == Some(true);
        self.is_guess |=
            self.places.is_none() && !is_standard || self.has_leading_zeros.is_none() && !is_full;
        Ok(match self.has_leading_zeros {
            Some(true) if digits.len() < before => {
                value * 10_f64.powi((before - digits.len()) as i32)
            }
            Some(true) => value / 10_f64.powi((digits.len() - before) as i32),
            _ => value / 10_f64.powi(after as i32),
        })
    }

    pub(super) fn warning(&self) -> Option<Warning> {
        let (before, after) = self.places();
        let assumed = match self.has_leading_zeros {
            Some(true) => format!("{before} digits before it"),
            _ => format!("{after} digits after it"),
        };
        let message = format!(
            "the header does not say where the decimal point is, so numbers are read with {assumed}; check the size of the board"
        );
        self.is_guess.then(|| Warning::new("format-assumed", message))
    }
}
