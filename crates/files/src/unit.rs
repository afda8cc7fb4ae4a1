//! Units of length, angle and time. They are compared, never converted.

/// Each unit's spellings in lower case, the usual one first.
const UNITS: &[&[&str]] = &[
    &["mm", "millimeters", "millimetres"],
    &["mil", "mils", "thou"],
    &["px", "pix", "pixel", "pixels"],
    &["nm"],
    &["µm", "μm", "um", "micron", "microns"],
    &["cm"],
    &["m", "meters", "metres"],
    &["km"],
    &["in", "inch", "inches"],
    &["ft", "feet"],
    &["Å", "å", "angstrom"],
    &["deg", "°", "degree", "degrees"],
    &["arcsec"],
    &["rad"],
    &["s", "sec", "seconds"],
    &["ms"],
    &["µs", "μs", "us"],
    &["ns"],
];

/// The usual spelling of a unit, which may stand in brackets.
pub(super) fn named(text: &str) -> Option<&'static str> {
    // `12.5 S` is a latitude and `3M` a million: a lone capital is not one of these units.
    let text = text.trim_matches(['[', ']', '(', ')', ' ']);
    let is = |spelling: &&str| {
        *spelling == text || text.len() > 1 && spelling.eq_ignore_ascii_case(text)
    };
    UNITS.iter().find(|spellings| spellings.iter().any(is)).map(|spellings| spellings[0])
}

/// Splits `x [nm]`, `X (mm)`, `x/px` or `x_um` into the bare name and the unit, if it is known.
pub(super) fn split_name(name: &str) -> (&str, Option<&'static str>) {
    if let Some(open) = name.find(['[', '(']).filter(|&open| open > 0) {
        return (&name[..open], named(&name[open..]));
    }
    match name.rsplit_once(['_', ' ', '/']).map(|(bare, last)| (bare, named(last))) {
        Some((bare, Some(unit))) => (bare, Some(unit)),
        _ => (name, None),
    }
}

/// Whether a unit, or the end of a column's name, says hours, as a right ascension may.
pub(crate) fn is_hours(text: &str) -> bool {
    let last = text.rsplit(['[', ']', '(', ')', '_', ' ', '/']).find(|word| !word.is_empty());
    let is = |word: &str| last.is_some_and(|last| last.eq_ignore_ascii_case(word));
    ["h", "hr", "hour", "hours", "hourangle"].into_iter().any(is)
}
