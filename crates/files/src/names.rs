//! Recognising coordinates by the names of their columns.

use super::unit;

/// What may stand before or after `x`, `y` and `z` in the name of a position, most telling first.
const AFFIXES: [&[&str]; 3] = [
    &[""],
    &[
        "image",
        "pos",
        "position",
        "coord",
        "coords",
        "coordinate",
        "coordinates",
        "centroid",
        "center",
        "centre",
        "cen",
        "mid",
        "ref",
        "pad",
        "input",
        "loc",
        "location",
        "locationcenter",
        "point",
        "points",
        "pix",
        "pixel",
        "px",
        "nm",
        "um",
        "mm",
    ],
    &["winimage", "psfimage", "world", "m", "c", "fit"],
];

/// Pairs with names of their own, which count after all of the above.
const PAIRS: [[&[&str]; 2]; 3] = [
    [&["easting", "east"], &["northing", "north"]],
    [
        &["lon", "long", "lng", "longitude", "decimallongitude"],
        &["lat", "latitude", "decimallatitude"],
    ],
    [
        &["ra", "raj2000", "alphaj2000", "alphasky"],
        &["dec", "de", "dej2000", "decj2000", "deltaj2000", "deltasky"],
    ],
];

/// Names of one axis, which do not say what the others are.
const LONE_AXES: [&str; 6] = ["x", "y", "z", "t", "time", "timestamp"];

const INDEXES: [&str; 8] = ["", "id", "index", "idx", "no", "nr", "number", "unnamed0"];

/// Columns that belong together as coordinates, in the order of the axes.
#[derive(Debug)]
pub(super) struct Family {
    pub(super) columns: Vec<usize>,
    /// Lower is more telling. `None` for such as `x_err, y_err`, which may be anything.
    pub(super) rank: Option<usize>,
}

/// The letters and digits of a name, in lower case.
pub(super) fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// As [`key`], without the unit.
pub(super) fn bare_key(name: &str) -> String {
    key(unit::split_name(name).0)
}

/// Every way to take coordinates from these names, the most telling first.
pub(super) fn families(names: &[String]) -> Vec<Family> {
    // These bound the work on a line that is no header, far above any real one.
    const MAX_NAME: usize = 80;
    const MAX_FAMILIES: usize = 64;

    let keys: Vec<_> = names.iter().map(|name| bare_key(name)).collect();
    let mut by_key = std::collections::HashMap::<&str, Vec<usize>>::new();
    for (column, key) in keys.iter().enumerate() {
        by_key.entry(key).or_default().push(column);
    }
    // Two columns of one name are enough to show that there is a choice.
    let called = |key: &str| by_key.get(key).map_or(&[][..], |found| &found[..found.len().min(2)]);

    let mut found = Vec::new();
    for (x, key) in keys.iter().enumerate().filter(|(_, key)| key.len() <= MAX_NAME) {
        for (at, _) in key.match_indices('x') {
            let (before, after) = (&key[..at], &key[at + 1..]);
            let affix = format!("{before}{after}");
            let rank = AFFIXES.iter().position(|known| known.contains(&affix.as_str()));
            for &y in called(&format!("{before}y{after}")) {
                let depths = called(&format!("{before}z{after}"));
                found.extend(depths.iter().map(|&z| Family { columns: vec![x, y, z], rank }));
                if depths.is_empty() {
                    found.push(Family { columns: vec![x, y], rank });
                }
            }
        }
        for [_, seconds] in PAIRS.iter().filter(|[firsts, _]| firsts.contains(&key.as_str())) {
            for &y in seconds.iter().flat_map(|second| called(second)) {
                found.push(Family { columns: vec![x, y], rank: Some(AFFIXES.len()) });
            }
        }
    }
    found.sort_by_key(|family| family.rank.unwrap_or(usize::MAX));
    found.truncate(MAX_FAMILIES);
    found
}

pub(super) fn is_axis(name: &str) -> bool {
    let key = bare_key(name);
    let in_pair = PAIRS.iter().flatten().any(|names| names.contains(&key.as_str()));
    in_pair || LONE_AXES.contains(&key.as_str())
}

pub(super) fn is_index(name: &str) -> bool {
    INDEXES.contains(&key(name).as_str())
}
