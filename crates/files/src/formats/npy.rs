//! NumPy's `.npy` format: an array with a row for each point, or an array of records.

use std::io::{BufReader, Read};

use super::binary::{self, Class, Scalar, read_exactly};
use super::{Binary, Outcome};
use crate::cell::Cell;
use crate::columns::Columns;
use crate::plan::Gatherer;
use crate::source::Source;
use crate::wording::Place;
use crate::{Fault, MAX_LINE, Request, collect, text};

pub(super) const FORMAT: Binary = Binary { recognises: |start| start.starts_with(MAGIC), read };

const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER: usize = 1 << 16;
const MAX_COLUMNS: usize = 10_000;

/// The units of `datetime64` that have a fixed length: seconds in a tick, and ticks in a second.
const TICKS: [(&str, i128, i128); 9] = [
    ("W", 604_800, 1),
    ("D", 86_400, 1),
    ("h", 3600, 1),
    ("m", 60, 1),
    ("s", 1, 1),
    ("ms", 1, 1000),
    ("us", 1, 1_000_000),
    ("ns", 1, 1_000_000_000),
    ("ps", 1, 1_000_000_000_000),
];

fn read(source: Source, request: &Request) -> Outcome {
    let mut bytes = BufReader::new(source);
    let header = read_header(&mut bytes)?;
    let descr = entry(&header, "descr").ok_or_else(damaged)?;
    let by_column = entry(&header, "fortran_order").ok_or_else(damaged)?.starts_with("True");
    let shape = entry(&header, "shape").and_then(parse_shape).ok_or_else(damaged)?;
    let fields = match descr.strip_prefix('[') {
        Some(list) if shape.len() == 1 => record_fields(list)?,
        Some(_) => return Err(Fault::new("an array of records must have one dimension")),
        None => {
            let element = Element::named(descr.split('\'').nth(1).ok_or_else(damaged)?)?;
            vec![(String::new(), element); width(&shape, request)?]
        }
    };
    let rows = if let [1, rows, _] = shape[..] { rows } else { shape[0] };
    collect::check_count(rows)?;

    let mut columns = Columns { place: Place::Row, ..Columns::default() };
    let (mut offsets, mut size) = (Vec::new(), 0);
    for (name, element) in &fields {
        let is_numeric = matches!(element, Element::Number(_) | Element::Time(..));
        columns.push(name, is_numeric, if matches!(element, Element::Time(..)) { "s" } else { "" });
        offsets.push(size);
        size += element.size();
    }
    if size > MAX_LINE {
        return Err(Fault::new(format!("a row is longer than the limit of {MAX_LINE} bytes")));
    }
    let mut points = Gatherer::new(columns, request)?;
    if by_column && shape.len() > 1 {
        let data = read_exactly(&mut bytes, rows as u64 * size as u64)?;
        for (row, line) in (0..rows).zip(1..) {
            let element = fields[0].1;
            points.add(line, |column| {
                element.cell(&data[(column * rows + row) * element.size()..])
            })?;
        }
    } else {
        let mut row = vec![0; size];
        for line in 1..=rows as u64 {
            bytes.read_exact(&mut row)?;
            points.add(line, |column| fields[column].1.cell(&row[offsets[column]..]))?;
        }
    }
    if bytes.read(&mut [0])? > 0 {
        return Err(Fault::new("there is more after the array: save one array in a file"));
    }
    points.finish("NumPy array")
}

fn damaged() -> Fault {
    Fault::new("the NumPy header is damaged")
}

/// The number of columns. OpenCV gives its lists of points a third axis, of length 1.
fn width(shape: &[usize], request: &Request) -> Result<usize, Fault> {
    match *shape {
        [_] => Ok(1),
        [rows @ 1..=3, width @ 4..=usize::MAX] if request.columns.is_none() => {
            Err(Fault::new(format!(
                "the array is {rows} by {width}, but each point needs a row: save its transpose, or \
             if these are the points, choose columns with {}",
                request.wording.name("columns")
            )))
        }
        [_, width @ 1..=MAX_COLUMNS] | [_, 1, width @ 1..=3] | [1, _, width @ 1..=3] => Ok(width),
        _ => Err(Fault::new(format!(
            "the array has the shape {shape:?}, not a row for each point and from 1 to \
             {MAX_COLUMNS} columns"
        ))),
    }
}

/// The header is a Python dictionary, after the version and its own length.
fn read_header(bytes: &mut impl Read) -> Result<String, Fault> {
    let length = match read_exactly(bytes, MAGIC.len() as u64 + 2)?[MAGIC.len()] {
        1 => read_exactly(bytes, 2)?,
        2 | 3 => read_exactly(bytes, 4)?,
        other => return Err(Fault::new(format!("version {other} of the NumPy format is unknown"))),
    };
    let length = length.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    if length > MAX_HEADER as u64 {
        return Err(Fault::new(format!("the NumPy header is longer than {MAX_HEADER} bytes")));
    }
    Ok(String::from_utf8_lossy(&read_exactly(bytes, length)?).replace('"', "'"))
}

/// The header from the value of `key` on.
fn entry<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    let quoted = format!("'{key}'");
    header
        .split(&quoted)
        .skip(1)
        .find_map(|rest| Some(rest.trim_start().strip_prefix(':')?.trim_start()))
}

fn parse_shape(entry: &str) -> Option<Vec<usize>> {
    let (sizes, _) = entry.strip_prefix('(')?.split_once(')')?;
    let sizes = sizes.split(',').map(str::trim).filter(|size| !size.is_empty());
    // Python 2 ends a long integer with L.
    sizes.map(|size| size.trim_end_matches('L').parse().ok()).collect()
}

/// Parses `('x', '<f8'), ('pos', '<f4', (2,))]`.
fn record_fields(mut list: &str) -> Result<Vec<(String, Element)>, Fault> {
    let nested = || Fault::new("the records are nested: save a plain array, or flat records");
    let mut fields = Vec::new();
    while let Some(rest) = list.trim_start_matches([',', ' ']).strip_prefix('(') {
        let ["", name, between, kind, rest] = rest.splitn(5, '\'').collect::<Vec<_>>()[..] else {
            return Err(nested());
        };
        if between.trim() != "," {
            return Err(nested());
        }
        let (element, rest) = (Element::named(kind)?, rest.trim_start_matches([',', ' ']));
        match parse_shape(rest).as_deref() {
            None => fields.push((name.to_owned(), element)),
            Some(&[count @ 0..=3]) => {
                fields.extend(
                    ["x", "y", "z"][..count].iter().map(|axis| (format!("{name}.{axis}"), element)),
                );
            }
            Some(shape) => {
                let size = shape.iter().fold(element.size(), |size, &n| size.saturating_mul(n));
                fields.push((name.to_owned(), Element::Other(size.min(MAX_LINE + 1))));
            }
        }
        let closings = if rest.starts_with('(') { 2 } else { 1 };
        list = rest.splitn(closings + 1, ')').nth(closings).ok_or_else(damaged)?;
    }
    Ok(fields)
}

#[derive(Clone, Copy)]
enum Element {
    Number(Scalar),
    /// A count of ticks, the seconds in one, and the ticks in a second.
    Time(Scalar, i128, i128),
    Text(usize),
    Other(usize),
}

impl Element {
    /// From a type such as `<f8` or `<M8[ns]`.
    fn named(name: &str) -> Result<Self, Fault> {
        Self::known(name).ok_or_else(|| {
            let name = text::excerpt(name);
            Fault::new(format!(
                "the array holds the type {name}: save floats, integers or times in seconds"
            ))
        })
    }

    fn known(name: &str) -> Option<Self> {
        let (code, tick) = name.split_once('[').unwrap_or((name, ""));
        let (order, kind) = (code.get(..1)?, code.get(1..2)?);
        let size = code[2..].parse().ok().filter(|&size| size <= MAX_LINE)?;
        let scalar = |class| Scalar { class, size, is_big_endian: order == ">" };
        match (order, kind, size) {
            ("<" | ">", "f", 2 | 4 | 8) => Some(Self::Number(scalar(Class::Float))),
            ("<" | ">", "i", 2 | 4 | 8) | ("|", "i", 1) => {
                Some(Self::Number(scalar(Class::Signed)))
            }
            ("<" | ">", "u", 2 | 4 | 8) | ("|", "u", 1) => {
                Some(Self::Number(scalar(Class::Unsigned)))
            }
            ("<" | ">", "M" | "m", 8) => {
                let &(_, seconds, ticks) =
                    TICKS.iter().find(|(name, ..)| tick.strip_suffix(']') == Some(name))?;
                Some(Self::Time(scalar(Class::Signed), seconds, ticks))
            }
            (_, "S", _) => Some(Self::Text(size)),
            (_, "U", _) => Some(Self::Other(4 * size)),
            (_, "b" | "V" | "c", _) => Some(Self::Other(size)),
            _ => None,
        }
    }

    fn size(self) -> usize {
        match self {
            Self::Number(scalar) | Self::Time(scalar, ..) => scalar.size,
            Self::Text(size) | Self::Other(size) => size,
        }
    }

    #[inline]
    fn cell(self, bytes: &[u8]) -> Cell<'_> {
        match self {
            Self::Number(scalar) => scalar.cell(bytes),
            Self::Time(scalar, seconds, ticks) => match scalar.cell(bytes) {
                // The lowest count is NaT.
                Cell::Whole(count) if count > i64::MIN.into() => Cell::Number(
                    (count * seconds / ticks) as f64 + (count % ticks) as f64 / ticks as f64,
                ),
                _ => Cell::Missing,
            },
            Self::Text(size) => binary::padded_text(&bytes[..size]),
            Self::Other(_) => Cell::Other("a value of this type"),
        }
    }
}
