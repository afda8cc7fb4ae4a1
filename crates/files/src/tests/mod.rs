//! Tests of the readers, on files small enough to check by eye.

mod binary;
mod choosing;
mod columns;
mod formats;
mod fuzz;
mod grammars;
mod habits;
mod large;
mod notation;
mod tables;

use super::{Decimal, PointFile, ReadError, Request, Warning, read_from};

fn attempt(bytes: impl AsRef<[u8]>, request: &Request) -> Result<PointFile, ReadError> {
    read_from("f", &mut bytes.as_ref(), request)
}

fn with_columns(columns: &str) -> Request {
    Request { columns: Some(columns.parse().unwrap()), ..Request::default() }
}

fn with_condition(condition: &str) -> Request {
    Request::new().filter(condition.parse().unwrap())
}

fn codes(warnings: &[Warning]) -> Vec<&'static str> {
    warnings.iter().map(Warning::code).collect()
}

fn with_decimal(decimal: Decimal) -> Request {
    Request { decimal: Some(decimal), ..Request::default() }
}

#[track_caller]
fn read_as(bytes: impl AsRef<[u8]>, request: &Request) -> PointFile {
    match attempt(&bytes, request) {
        Ok(file) => file,
        Err(error) => panic!("{error}\nin {}", shown(bytes.as_ref())),
    }
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> PointFile {
    read_as(bytes, &Request::default())
}

fn shown(bytes: &[u8]) -> String {
    bytes[..bytes.len().min(400)].escape_ascii().to_string()
}

/// The file holds exactly these points, and draws warnings with exactly these codes.
#[track_caller]
fn assert_warns<const D: usize>(bytes: impl AsRef<[u8]>, points: &[[f64; D]], codes: &[&str]) {
    let file = read(&bytes);
    let found = self::codes(&file.warnings);
    let context = format!("{file:?}\nin {}", shown(bytes.as_ref()));
    assert!(file.points.as_arrays() == Some(points) && found == codes, "{context}");
}

#[track_caller]
fn assert_reads<const D: usize>(bytes: impl AsRef<[u8]>, points: &[[f64; D]]) {
    assert_warns(bytes, points, &[]);
}

#[track_caller]
fn assert_refused_as(bytes: impl AsRef<[u8]>, request: &Request, cause: &str) {
    let outcome = attempt(&bytes, request).map_err(|error| error.to_string());
    let is_right = outcome.as_ref().is_err_and(|message| message.contains(cause));
    assert!(is_right, "{outcome:?}\nin {}", shown(bytes.as_ref()));
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, cause: &str) {
    assert_refused_as(bytes, &Request::default(), cause);
}

/// The points of most test files.
const POINTS: [[f64; 2]; 2] = [[1.5, -2.0], [30.0, 4.25]];

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

fn npy(descr: &str, by_column: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if by_column { "True" } else { "False" };
    let header = format!("{{'descr': {descr}, 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}
