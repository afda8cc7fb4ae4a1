//! The header of a FITS unit: cards of 80 characters, in blocks, up to `END`.

use std::collections::HashMap;
use std::io::Read;

use crate::Fault;

pub(super) const BLOCK: u64 = 2880;
const CARD: usize = 80;

/// Far more cards than the 999 columns of a table need.
const MAX_CARDS: usize = 200_000;

pub(super) struct Header(HashMap<String, String>);

impl Header {
    /// `None` at the end of the file. Anything but an extension may follow the last one.
    pub(super) fn read(bytes: &mut impl Read, is_primary: bool) -> Result<Option<Self>, Fault> {
        let (mut values, mut block) = (HashMap::new(), Vec::new());
        for number in 0..MAX_CARDS * CARD / BLOCK as usize {
            block.clear();
            bytes.take(BLOCK).read_to_end(&mut block)?;
            if number == 0 && !is_primary && !block.starts_with(b"XTENSION") {
                return Ok(None);
            }
            for card in block.chunks_exact(CARD) {
                match (card[..8].trim_ascii_end(), &card[8..]) {
                    (b"END", _) => return Ok(Some(Self(values))),
                    (key, [b'=', rest @ ..]) => {
                        let key = String::from_utf8_lossy(key).into_owned();
                        values.entry(key).or_insert_with(|| value(&String::from_utf8_lossy(rest)));
                    }
                    _ => {}
                }
            }
            if block.len() < BLOCK as usize {
                return Err(Fault::new("the file is cut short"));
            }
        }
        Err(Fault::new(format!("a FITS header is longer than the limit of {MAX_CARDS} cards")))
    }

    /// Empty if there is no such card.
    pub(super) fn text(&self, key: &str) -> &str {
        self.0.get(key).map_or("", String::as_str)
    }

    pub(super) fn count(&self, key: &str) -> Result<usize, Fault> {
        self.text(key).parse().map_err(|_| damaged(key))
    }

    pub(super) fn number(&self, key: &str, default: f64) -> Result<f64, Fault> {
        match self.text(key) {
            "" => Ok(default),
            text => text.replace(['D', 'd'], "E").parse().map_err(|_| damaged(key)),
        }
    }

    /// The bytes of data that follow, without their padding.
    pub(super) fn data_size(&self) -> Result<u64, Fault> {
        let optional =
            |key, default| if self.text(key).is_empty() { Ok(default) } else { self.count(key) };
        let axes = self.count("NAXIS")?;
        let mut values = u64::from(axes > 0);
        // Random groups have a first axis of length 0.
        for axis in 1 + usize::from(self.text("GROUPS") == "T")..=axes {
            values = values.saturating_mul(self.count(&format!("NAXIS{axis}"))? as u64);
        }
        let bits: i8 = self.text("BITPIX").parse().map_err(|_| damaged("BITPIX"))?;
        let group = values.saturating_add(optional("PCOUNT", 0)? as u64);
        Ok(group
            .saturating_mul(optional("GCOUNT", 1)? as u64)
            .saturating_mul((bits.unsigned_abs() / 8).into()))
    }
}

pub(super) fn damaged(key: &str) -> Fault {
    Fault::new(format!("the FITS header is damaged: {key} is missing or wrong"))
}

/// A value without its quotes and its comment. Two quotes in a string are one.
fn value(text: &str) -> String {
    let Some(quoted) = text.trim_start().strip_prefix('\'') else {
        return text.split('/').next().unwrap_or_default().trim().to_owned();
    };
    let marked = quoted.replace("''", "\0");
    marked.split('\'').next().unwrap_or_default().trim().replace('\0', "'")
}
