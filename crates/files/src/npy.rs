//! NumPy's `.npy` format: one array of numbers, with a row for each point.

use std::io::Read;

use super::collect::{self, Collector, Units};
use super::columns::Columns;
use super::{Fault, PointFile, Request};
use crate::text;

const MAX_HEADER: usize = 1 << 16;
const MAX_COLUMNS: usize = 10_000;

/// Reads what follows the magic number.
pub(super) fn read(mut bytes: impl Read, request: &Request) -> Result<PointFile, Fault> {
    let header = read_header(&mut bytes)?;
    let damaged = || Fault::new("the NumPy header is damaged");
    let element = Element::named(entry(&header, "descr").ok_or_else(damaged)?)?;
    let by_column = entry(&header, "fortran_order").ok_or_else(damaged)?.starts_with("True");
    let shape = entry(&header, "shape").and_then(parse_shape).ok_or_else(damaged)?;
    let (rows, width) = match shape[..] {
        [rows] => (rows, 1),
        [rows, width] if width > 3 && rows <= 3 && request.columns.is_none() => {
            return Err(Fault::new(format!(
                "the array is {rows} by {width}, but each point needs a row: save its transpose, \
                 or choose columns with {}",
                request.option
            )));
        }
        [rows, width @ 1..=MAX_COLUMNS] => (rows, width),
        _ => {
            return Err(Fault::new(format!(
                "the array has the shape {shape:?}, not a row for each point and from 1 to \
                 {MAX_COLUMNS} columns"
            )));
        }
    };
    collect::check_count(rows)?;
    let columns = Columns::unnamed(width);
    let chosen = columns.choose(request, false)?.columns;

    let data = read_exactly(&mut bytes, rows as u64 * (width * element.size) as u64)?;
    if bytes.read(&mut [0])? > 0 {
        return Err(Fault::new("there is more after the array: save one array in a file"));
    }
    let mut collector = Collector::default();
    let mut point = vec![0.0; chosen.len()];
    for (row, line) in (0..rows).zip(1..) {
        for (value, &column) in point.iter_mut().zip(&chosen) {
            let position = if by_column { column * rows + row } else { row * width + column };
            let number = element.value(&data[position * element.size..][..element.size]);
            *value = Units::default()
                .admit((number, None))
                .map_err(|fault| fault.at_line(line).in_column(columns.label(column)))?;
        }
        collector.push(&point, line)?;
    }
    collector.finish("NumPy array", columns.labels(&chosen), None, Vec::new())
}

/// The header is a Python dictionary, after the version and its own length.
fn read_header(bytes: &mut impl Read) -> Result<String, Fault> {
    let length = match read_exactly(bytes, 2)?[0] {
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

/// Memory grows with the bytes that are there, whatever length the file claims.
fn read_exactly(bytes: &mut impl Read, length: u64) -> Result<Vec<u8>, Fault> {
    let mut data = Vec::new();
    if (bytes.take(length).read_to_end(&mut data)? as u64) < length {
        return Err(Fault::new("the NumPy file is cut short"));
    }
    Ok(data)
}

/// The header from the value of `key` on.
fn entry<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    let (_, rest) = header.split_once(&format!("'{key}'"))?;
    Some(rest.trim_start().strip_prefix(':')?.trim_start())
}

fn parse_shape(entry: &str) -> Option<Vec<usize>> {
    let (sizes, _) = entry.strip_prefix('(')?.split_once(')')?;
    let sizes = sizes.split(',').map(str::trim).filter(|size| !size.is_empty());
    // Python 2 ends a long integer with L.
    sizes.map(|size| size.trim_end_matches('L').parse().ok()).collect()
}

/// The type of the array's numbers.
struct Element {
    big_endian: bool,
    kind: u8,
    size: usize,
}

impl Element {
    fn named(entry: &str) -> Result<Self, Fault> {
        let name = entry.strip_prefix('\'').and_then(|rest| rest.split('\'').next());
        match name.map(str::as_bytes) {
            Some(
                &[order @ (b'<' | b'>'), kind @ b'f', size @ (b'4' | b'8')]
                | &[order @ (b'<' | b'>'), kind @ (b'i' | b'u'), size @ (b'2' | b'4' | b'8')]
                | &[order @ b'|', kind @ (b'i' | b'u'), size @ b'1'],
            ) => Ok(Self { big_endian: order == b'>', kind, size: usize::from(size - b'0') }),
            _ => Err(Fault::new(format!(
                "the array holds {}: save a plain array of float32, float64 or integers",
                name.map_or("records".into(), |name| format!("the type {}", text::excerpt(name))),
            ))),
        }
    }

    fn value(&self, bytes: &[u8]) -> f64 {
        let shift_in = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = match self.big_endian {
            true => bytes.iter().fold(0, shift_in),
            false => bytes.iter().rev().fold(0, shift_in),
        };
        let spare = 64 - 8 * self.size;
        match (self.kind, self.size) {
            (b'f', 8) => f64::from_bits(bits),
            (b'f', _) => f64::from(f32::from_bits(bits as u32)),
            (b'i', _) => ((bits << spare) as i64 >> spare) as f64,
            _ => bits as f64,
        }
    }
}
