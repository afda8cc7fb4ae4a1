//! Which column holds the brightness, and which rows are the brightest.

use std::io;

use crate::cell::Cell;
use crate::columns::Columns;
use crate::number::Notation;
use crate::{Fault, Request, Warning, names, room};

/// The names to take without being told, the most telling first.
const PREFERRED: [&str; 20] = [
    "mag",
    "magnitude",
    "flux",
    "magauto",
    "fluxauto",
    "magbest",
    "fluxbest",
    "magpsf",
    "fluxpsf",
    "photgmeanmag",
    "gmag",
    "vmag",
    "intensity",
    "photons",
    "numberphotons",
    "brightness",
    "counts",
    "aperturesum",
    "intden",
    "mass",
];

/// Parts of the names of fluxes and their like.
const FLUXES: [&str; 6] = ["flux", "intensity", "photons", "brightness", "amplitude", "peak"];

/// Parts of the names of columns that are about a brightness, and are none.
const QUALIFIERS: [&str; 13] = [
    "err", "sig", "unc", "std", "snr", "radius", "flag", "lim", "ivar", "zero", "back", "bkg",
    "ratio",
];

/// Photometric bands, which name magnitudes. They name much else, so they are never assumed.
const BANDS: [&str; 14] = ["m", "u", "b", "v", "r", "i", "g", "z", "j", "h", "k", "ks", "bp", "rp"];

/// Catalogues write 99 or −99 for a magnitude that they could not measure.
const NO_MAGNITUDE: f64 = 90.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Brightness {
    pub(crate) column: usize,
    is_magnitude: bool,
}

impl Brightness {
    /// The column that `request` names or calls for, and a warning if its sense is a guess.
    pub(crate) fn choose(
        columns: &Columns,
        coordinates: &[usize],
        request: &Request,
    ) -> Result<(Option<Self>, Option<Warning>), Fault> {
        let Some(wanted) = &request.brightness else {
            let is_needed = request.finds_brightness || request.brightest.is_some();
            return Ok((is_needed.then(|| Self::find(columns, coordinates)).flatten(), None));
        };
        let column = columns.find(wanted)?;
        let name = &columns.names[column];
        let is_stated = name.contains("[mag]") || columns.stated(column) == "mag";
        let is_known = is_stated || is_brightness(name);
        let is_band = BANDS.contains(&names::bare_key(name).as_str());
        let is_magnitude = is_stated || is_band || is_magnitude(name);
        let warning = (!is_known).then(|| {
            let (label, end) = (columns.label(column), if is_band { "lowest" } else { "highest" });
            let message = format!("the {end} values of column {label} are taken as the brightest");
            Warning::new("columns-assumed", message)
        });
        Ok((Some(Self { column, is_magnitude }), warning))
    }

    fn find(columns: &Columns, coordinates: &[usize]) -> Option<Self> {
        let is_candidate = |&column: &usize| {
            columns.numeric[column]
                && !coordinates.contains(&column)
                && is_brightness(&columns.names[column])
        };
        let rank = |&column: &usize| {
            let key = names::bare_key(&columns.names[column]);
            PREFERRED.iter().position(|known| *known == key).unwrap_or(PREFERRED.len())
        };
        let column = (0..columns.names.len()).filter(is_candidate).min_by_key(rank)?;
        Some(Self { column, is_magnitude: is_magnitude(&columns.names[column]) })
    }

    /// Greater is brighter, and NaN is unknown. `None` for what is no number.
    #[inline]
    pub(crate) fn of(self, cell: Cell, notation: Notation) -> Option<f64> {
        let value = cell.bare(notation).or_else(|| cell.resolved(notation, None).number())?;
        Some(match self.is_magnitude {
            true if value.abs() < NO_MAGNITUDE => -value,
            false if value.is_finite() => value,
            _ => f64::NAN,
        })
    }
}

/// `mag`, `MAG_AUTO`, `Gmag`, `psfMag_r` or `w1mpro`, but not `image` or `magnification`.
fn is_magnitude(name: &str) -> bool {
    let is_word = |word: &str| {
        let word = word.trim_end_matches(|c: char| c.is_ascii_digit());
        ["mag", "mags", "magnitude", "mpro"].iter().any(|end| word.ends_with(end))
    };
    name.to_lowercase().split(|c: char| !c.is_alphanumeric()).any(is_word)
}

pub(crate) fn is_brightness(name: &str) -> bool {
    let key = names::bare_key(name);
    let is_flux = FLUXES.iter().any(|part| key.contains(part)) && !key.starts_with(['x', 'y']);
    let is_qualified = name.starts_with("e_") || QUALIFIERS.iter().any(|part| key.contains(part));
    PREFERRED.contains(&key.as_str()) || (is_flux || is_magnitude(name)) && !is_qualified
}

/// The positions of the `count` brightest points of each group, in order. Among equals the earlier
/// wins, and an unknown brightness comes last. `groups` is empty if all points are one group.
pub(crate) fn brightest(
    brightness: &[f64],
    groups: &[f64],
    count: usize,
) -> io::Result<Vec<usize>> {
    let group = |point: usize| groups.get(point).copied().unwrap_or(0.0) + 0.0;
    let level = |point: usize| brightness[point].max(f64::NEG_INFINITY) + 0.0;
    let mut order = room::collect(0..brightness.len())?;
    order.sort_unstable_by(|&a, &b| {
        group(a).total_cmp(&group(b)).then(level(b).total_cmp(&level(a))).then(a.cmp(&b))
    });
    let (mut current, mut taken) = (f64::NAN, 0);
    order.retain(|&point| {
        taken = if group(point) == current { taken + 1 } else { 1 };
        current = group(point);
        taken <= count
    });
    order.sort_unstable();
    Ok(order)
}
