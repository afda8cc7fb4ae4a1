//! Recognising coordinates by the names of their columns.

use std::collections::HashMap;

use crate::unit;

/// What may stand before or after `x`, `y` and `z` in the name of a position. The groups are
/// ranks, the most telling first.
const AFFIXES: [&str; 7] = [
    "",
    "image pos position coord coords coordinate coordinates centroid center centre cen mid ref pad \
     input loc location locationcenter point points pix pixel px nm um mm",
    "winimage",
    "psfimage modelimage m c fit",
    "peakimage imagedbl",
    "world",
    "winworld psfworld modelworld peakworld",
];

/// Pairs with names of their own come after all of the above.
const PAIR_RANK: usize = AFFIXES.len();

const GRID: [&str; 2] = ["easting east", "northing north"];
const GLOBE: [&str; 2] =
    ["lon long lng longitude decimallongitude", "lat latitude decimallatitude"];

/// Galactic and ecliptic angles, which a catalogue gives beside its RA and Dec.
const OTHER_SPHERES: [[&str; 2]; 2] = [["glon", "glat"], ["elon ecllon", "elat ecllat"]];

/// An equatorial angle is named by a stem between a prefix and a suffix.
const STEMS: [&str; 2] = ["ra rightascension alpha", "dec decl de declination delta"];
const PREFIXES: [&str; 8] = ["", "s", "coord", "obj", "target", "mean", "src", "skycentroid"];
const FRAMES: &str = "j2000 2000 icrs b1950 1950 fk5 fk4 sky mean stack obj";

/// Suffixes that tell the notation, and may differ between the two angles.
const NOTATIONS: &str = "deg degrees hms dms str sex hours hr";

/// SExtractor's ways to measure, which stand between the stem and the frame.
const METHODS: [&str; 5] = ["", "win", "psf", "peak", "model"];

const TIMES: &str = "t time timestamp onset";
const INDEXES: [&str; 8] = ["", "id", "index", "idx", "no", "nr", "number", "unnamed0"];

/// These bound the work on a line that is no header, far above any real one.
const MAX_NAME: usize = 80;
const MAX_FAMILIES: usize = 64;

/// An angle on a sphere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Angle {
    /// In sexagesimal form, it is in hours.
    RightAscension,
    Declination,
    Longitude,
    Latitude,
}

impl Angle {
    pub(crate) fn is_latitude(self) -> bool {
        matches!(self, Self::Declination | Self::Latitude)
    }
}

/// Columns that belong together as coordinates, in the order of the axes.
#[derive(Debug)]
pub(crate) struct Family {
    pub(crate) columns: Vec<usize>,
    /// Lower is more telling. `None` for such as `x_err, y_err`, which may be anything.
    rank: Option<usize>,
    /// What the names have besides the axis.
    affix: String,
}

fn has(words: &str, key: &str) -> bool {
    words.split(' ').any(|word| word == key)
}

/// The letters and digits of a name, in lower case.
pub(crate) fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// As [`key`], without the unit.
pub(crate) fn bare_key(name: &str) -> String {
    key(unit::split_name(name).0)
}

/// Every way to take coordinates from these names, the most telling first.
pub(crate) fn families(names: &[String]) -> Vec<Family> {
    let keys: Vec<_> = names.iter().map(|name| bare_key(name)).collect();
    let mut by_key = HashMap::<&str, Vec<usize>>::new();
    for (column, key) in keys.iter().enumerate() {
        by_key.entry(key).or_default().push(column);
    }
    // Two columns of one name are enough to show that there is a choice.
    let called = |key: &str| by_key.get(key).map_or(&[][..], |found| &found[..found.len().min(2)]);

    let mut found = equatorial_families(&keys);
    for (x, key) in keys.iter().enumerate().filter(|(_, key)| key.len() <= MAX_NAME) {
        for (at, _) in key.match_indices('x') {
            let (before, after) = (&key[..at], &key[at + 1..]);
            let affix = format!("{before}{after}");
            let rank = AFFIXES.iter().position(|known| has(known, &affix));
            let family = |columns| Family { columns, rank, affix: affix.clone() };
            for &y in called(&format!("{before}y{after}")) {
                let depths = called(&format!("{before}z{after}"));
                found.extend(depths.iter().map(|&z| family(vec![x, y, z])));
                found.extend(depths.is_empty().then(|| family(vec![x, y])));
            }
        }
        let pairs = [GRID, GLOBE].map(|pair| (pair, PAIR_RANK));
        let pairs = pairs.into_iter().chain(OTHER_SPHERES.map(|pair| (pair, PAIR_RANK + 1)));
        for ([_, seconds], rank) in pairs.filter(|([firsts, _], _)| has(firsts, key)) {
            for &y in seconds.split(' ').flat_map(called) {
                found.push(Family { columns: vec![x, y], rank: Some(rank), affix: key.clone() });
            }
        }
    }
    found.sort_by_key(|family| family.rank.unwrap_or(usize::MAX));
    found.truncate(MAX_FAMILIES);
    found
}

/// Each RA with the Dec that is named most like it and follows it most closely.
fn equatorial_families(keys: &[String]) -> Vec<Family> {
    let of_axis = |axis: usize| -> Vec<_> {
        let named =
            keys.iter().enumerate().filter_map(|(c, key)| Some((c, equatorial(key, axis)?)));
        named.take(MAX_FAMILIES).collect()
    };
    let seconds = of_axis(1);
    let family = |(x, affix): (usize, String)| {
        let (y, _) = seconds.iter().min_by_key(|(y, other)| (*other != affix, *y < x))?;
        Some(Family { columns: vec![x, *y], rank: Some(PAIR_RANK), affix })
    };
    of_axis(0).into_iter().filter_map(family).collect()
}

/// The affix of a name for RA, if `axis` is 0, or for Dec.
fn equatorial(key: &str, axis: usize) -> Option<String> {
    let stems = |prefix: &'static str| {
        let rest = key.strip_prefix(prefix).into_iter();
        let stems = move |rest| STEMS[axis].split(' ').map(move |stem| (prefix, stem, rest));
        rest.flat_map(stems)
    };
    PREFIXES.into_iter().flat_map(stems).find_map(|(prefix, stem, rest): (_, _, &str)| {
        let suffix = rest.strip_prefix(stem)?;
        let bare = NOTATIONS.split(' ').find_map(|end| suffix.strip_suffix(end)).unwrap_or(suffix);
        let is_frame = |method| bare.strip_prefix(method).is_some_and(|frame| has(FRAMES, frame));
        // Alpha and delta are many things, unless a frame follows.
        let is_known =
            METHODS.into_iter().any(is_frame) || bare.is_empty() && !has("alpha delta", stem);
        is_known.then(|| format!("{prefix}{bare}"))
    })
}

/// The families that are most telling. More than one is a tie.
pub(crate) fn best(families: &[Family]) -> Vec<&Family> {
    let rank = families.first().and_then(|family| family.rank);
    let mut best: Vec<_> = families.iter().filter(|f| rank.is_some() && f.rank == rank).collect();
    let count = |affixes| best.iter().filter(|family| has(affixes, &family.affix)).count();
    // A part on a board is where its middle is, and not its first pad. Plain `ra` is the position
    // of the row's own object.
    if count("mid center") == 1 && count("mid center ref pad") == best.len() {
        best.retain(|family| has("mid center", &family.affix));
    } else if count("") == 1
        && best.iter().all(|f| !has(GRID[0], &f.affix) && !has(GLOBE[0], &f.affix))
    {
        best.retain(|family| family.affix.is_empty());
    }
    best
}

/// Whether some of these names are those of a position.
pub(crate) fn has_position(names: &[String]) -> bool {
    families(names).first().is_some_and(|family| family.rank.is_some())
}

/// The angle that a column holds, going by its name.
pub(crate) fn angle(name: &str) -> Option<Angle> {
    let key = bare_key(name);
    let is_world = |letter| {
        key.strip_prefix(letter)
            .is_some_and(|affix| AFFIXES[PAIR_RANK - 2..].iter().any(|known| has(known, affix)))
    };
    let is_spherical =
        |axis: usize| OTHER_SPHERES.iter().chain([&GLOBE]).any(|p| has(p[axis], &key));
    [
        (equatorial(&key, 0).is_some() || is_world('x'), Angle::RightAscension),
        (equatorial(&key, 1).is_some() || is_world('y'), Angle::Declination),
        (is_spherical(0), Angle::Longitude),
        (is_spherical(1), Angle::Latitude),
    ]
    .into_iter()
    .find_map(|(is_it, angle)| is_it.then_some(angle))
}

/// The column of times in a table of events as BIDS has it, with `onset` and `duration`.
pub(crate) fn onset(names: &[String]) -> Option<usize> {
    let find = |wanted| names.iter().position(|name| bare_key(name) == wanted);
    find("duration").and(find("onset"))
}

/// Whether this names one axis, which does not say what the others are.
pub(crate) fn is_axis(name: &str) -> bool {
    let key = bare_key(name);
    ["x y z", TIMES, GRID[0], GRID[1]].iter().any(|words| has(words, &key)) || angle(name).is_some()
}

pub(crate) fn is_time(name: &str) -> bool {
    has(TIMES, &bare_key(name))
}

pub(crate) fn is_index(name: &str) -> bool {
    INDEXES.contains(&key(name).as_str())
}
