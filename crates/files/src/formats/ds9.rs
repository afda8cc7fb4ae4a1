//! DS9 and CIAO regions. A region with a centre is a point, and the other numbers are its size.

use super::{Outcome, Textual};
use crate::cell::Cell;
use crate::columns::Columns;
use crate::lines::{Line, Lines};
use crate::plan::Gatherer;
use crate::tally::Tally;
use crate::{Fault, Request};

pub(super) const FORMAT: Textual = Textual { recognises, read };

const CENTRED: &str =
    "circle ellipse box rotbox annulus point text panda epanda bpanda pie diamond compass";
const UNCENTRED: &str = "line vector polygon ruler projection segment rectangle composite field";

/// What may stand before `point`.
const SYMBOLS: &str = "circle box diamond cross x arrow boxcircle";

/// Each system's names, and those of its axes.
const SYSTEMS: [(&str, [&str; 2]); 9] = [
    ("physical", ["x", "y"]),
    ("image", ["x", "y"]),
    ("detector", ["x", "y"]),
    ("amplifier", ["x", "y"]),
    ("linear", ["x", "y"]),
    ("fk5 j2000 icrs wcs wcsa", ["ra", "dec"]),
    ("fk4 b1950", ["ra", "dec"]),
    ("galactic", ["glon", "glat"]),
    ("ecliptic", ["elon", "elat"]),
];
const EQUATORIAL: usize = 5;

fn has(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

fn system(word: &str) -> Option<usize> {
    SYSTEMS.iter().position(|(names, _)| has(names, word))
}

fn words(statement: &str) -> impl Iterator<Item = &str> {
    statement.split([' ', '\t', '(', ')', ',']).filter(|word| !word.is_empty())
}

/// A table may have rows that are labelled `circle`, but without parentheses or a system.
fn recognises(head: &[Line]) -> bool {
    let is_region = |line: &Line| {
        let text = line.string();
        text.split(';').any(|statement| {
            let name =
                statement.split_once('(').map(|(name, _)| name.trim_matches([' ', '+', '-']));
            let has_number = || {
                words(statement)
                    .nth(1)
                    .is_some_and(|word| word.contains(|c: char| c.is_ascii_digit()))
            };
            name.is_some_and(|name| has(CENTRED, name) || has(UNCENTRED, name)) && has_number()
        })
    };
    let significant = || head.iter().filter(|line| line.is_significant());
    let has_system = significant()
        .take(2)
        .any(|line| line.string().split(';').next().and_then(system).is_some());
    let has_shape = || {
        significant().take(4).any(|line| {
            line.string()
                .split(';')
                .any(|part| words(part).next().is_some_and(|word| has(CENTRED, word)))
        })
    };
    head.iter().take(5).any(|line| line.starts_with("# Region file format"))
        || significant().take(4).any(is_region)
            && 2 * significant().filter(|line| is_region(line)).count() + 2 >= significant().count()
        || has_system && has_shape()
}

struct Regions<'a> {
    request: &'a Request,
    /// The system that was named last.
    system: Option<usize>,
    /// The points, and the system that they are in.
    points: Option<(Gatherer<'a>, usize)>,
    left_out: Tally,
}

fn read(mut lines: Lines, request: &Request) -> Outcome {
    let mut regions = Regions { request, system: None, points: None, left_out: Tally::default() };
    while let Some(line) = lines.next()? {
        let text = line.string();
        // DS9 hides its own shapes from other programs in comments.
        let hidden = text.strip_prefix("# ").filter(|rest| {
            rest.split_once('(').is_some_and(|(name, _)| has(CENTRED, name) || has(UNCENTRED, name))
        });
        if hidden.is_some() {
            regions.left_out.add(line.number);
        } else if line.is_significant() {
            let (statements, properties) = text.split_once('#').unwrap_or((&text, ""));
            statements
                .split(';')
                .try_for_each(|statement| regions.add(statement, properties, &line))?;
        }
    }
    let why = ["skipped", "region", "that is excluded, an annotation or without a centre"];
    let warning = regions.left_out.warning("skipped-shapes", why);
    let Some((mut points, _)) = regions.points else {
        let reason = warning.map(|warning| format!("\n  {warning}")).unwrap_or_default();
        return Err(Fault::empty(format!("there are no points{reason}")));
    };
    points.warn(warning);
    points.finish("DS9 regions")
}

impl Regions<'_> {
    fn add(&mut self, statement: &str, properties: &str, line: &Line) -> Result<(), Fault> {
        let statement = statement.trim_start_matches([' ', '\t', '+']);
        let words: Vec<_> = words(statement).collect();
        let (shape, position) = match words[..] {
            [] => return Ok(()),
            [first, ..] if has("global tile", first) => return Ok(()),
            [first] if system(first).is_some() => {
                self.system = system(first);
                return Ok(());
            }
            [first, ..] if statement.starts_with(['-', '!']) || has(UNCENTRED, first) => {
                self.left_out.add(line.number);
                return Ok(());
            }
            [symbol, shape, x, y, ..] if has(SYMBOLS, symbol) && has("point", shape) => {
                (shape, [x, y])
            }
            [shape, x, y, ..] if has(CENTRED, shape) => (shape, [x, y]),
            _ => return Err(line.fault("this is no DS9 region or system that is known")),
        };
        // CIAO names no system, and writes angles in a form of their own.
        let is_angle = position[0].contains([':', 'h', 'd']);
        let system = self.system.unwrap_or(if is_angle { EQUATORIAL } else { 0 });
        let is_sky = system >= EQUATORIAL;
        let (points, first_system) = match &mut self.points {
            Some(points) => points,
            None => {
                let [x, y] = SYSTEMS[system].1;
                let columns = Columns::fixed(&[x, y, "shape", "color", "text", "tag"], 0..2);
                let columns = columns.in_unit(if is_sky { "deg" } else { "" });
                self.points.insert((Gatherer::new(columns, self.request)?, system))
            }
        };
        if system != *first_system || is_angle && !is_sky {
            return Err(line.fault("the regions are in different systems: save them all in one"));
        }
        points.add(line.number, |column| match column {
            0 | 1 => coordinate(position[column], is_sky),
            2 => Cell::Text(shape.as_bytes()),
            _ => property(properties, ["color=", "text=", "tag="][column - 3]),
        })
    }
}

/// A letter after a number is its unit: degrees, radians, or image or physical pixels.
fn coordinate(word: &str, is_sky: bool) -> Cell<'_> {
    let before = |letters: &[char]| word.strip_suffix(letters)?.parse::<f64>().ok();
    let value = match is_sky {
        true => before(&['d']).or_else(|| before(&['r']).map(f64::to_degrees)),
        false => before(&['i', 'p']),
    };
    value.map_or(Cell::Text(word.as_bytes()), Cell::Number)
}

fn property<'a>(properties: &'a str, key: &str) -> Cell<'a> {
    let Some((_, rest)) = properties.split_once(key) else { return Cell::Missing };
    let within = |open, close| rest.strip_prefix(open)?.split(close).next();
    let value = within('{', '}').or_else(|| within('"', '"')).or_else(|| rest.split(' ').next());
    Cell::Text(value.unwrap_or_default().trim().as_bytes())
}
