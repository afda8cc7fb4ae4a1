//! LAS 1.0 to 1.4 with the point formats 0 to 10, and LAZ, its compressed form.

#[cfg(feature = "laz")]
mod compressed;

use std::io::{BufReader, Read};

#[cfg(feature = "laz")]
use self::compressed::read as read_compressed;
use super::binary::{self, Class, Scalar};
use super::{Binary, Outcome};
use crate::cell::Cell;
use crate::columns::Columns;
use crate::plan::Gatherer;
use crate::source::Source;
use crate::wording::Place;
use crate::{Fault, Request, collect};

pub(super) const FORMAT: Binary = Binary {
    recognises: |start| matches!(start, [b'L', b'A', b'S', b'F', ..] if start.get(24) == Some(&1)),
    read,
};

const NAMES: [&str; 8] = [
    "x",
    "y",
    "z",
    "intensity",
    "classification",
    "return_number",
    "number_of_returns",
    "gps_time",
];

/// The least length of a record in each point format.
const LENGTHS: [usize; 11] = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

/// The length of the header up to version 1.2, and in 1.4.
const SHORT_HEADER: usize = 227;
const LONG_HEADER: usize = 375;

struct Header {
    first_point: u64,
    format: u8,
    is_compressed: bool,
    record_length: usize,
    count: usize,
    scales: [f64; 3],
    offsets: [f64; 3],
}

fn unsigned(bytes: &[u8], at: usize, size: usize) -> u64 {
    bytes[at..at + size].iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

fn damaged() -> Fault {
    Fault::new("the LAS file is damaged")
}

impl Header {
    fn of(start: &[u8]) -> Result<Self, Fault> {
        let is_long = start.get(25).is_some_and(|&minor| minor >= 4);
        let length = if is_long { LONG_HEADER } else { SHORT_HEADER };
        let bytes = start.get(..length).ok_or_else(damaged)?;
        let floats =
            |at: usize| [0, 8, 16].map(|step| f64::from_bits(unsigned(bytes, at + step, 8)));
        let long_count = if is_long { unsigned(bytes, 247, 8) } else { 0 };
        let count = if long_count > 0 { long_count } else { unsigned(bytes, 107, 4) };
        let header = Self {
            first_point: unsigned(bytes, 96, 4),
            format: bytes[104] & 0x3f,
            is_compressed: bytes[104] >= 0x40,
            record_length: unsigned(bytes, 105, 2) as usize,
            count: count.try_into().unwrap_or(usize::MAX),
            scales: floats(131),
            offsets: floats(155),
        };
        let is_sound = LENGTHS
            .get(usize::from(header.format))
            .is_some_and(|&least| header.record_length >= least)
            && header.first_point >= length as u64
            && header.scales.iter().all(|scale| scale.is_normal());
        if is_sound { Ok(header) } else { Err(damaged()) }
    }

    #[inline]
    fn cell(&self, record: &[u8], column: usize) -> Cell<'static> {
        let at = |at: usize, class, size| {
            Scalar { class, size, is_big_endian: false }.cell(&record[at..])
        };
        let whole = |byte: u8| Cell::Whole(byte.into());
        match (column, self.format) {
            (0..3, _) => {
                let steps = unsigned(record, 4 * column, 4) as i32;
                Cell::Number(f64::from(steps) * self.scales[column] + self.offsets[column])
            }
            (3, _) => at(12, Class::Unsigned, 2),
            (4, ..6) => whole(record[15] & 31),
            (4, _) => whole(record[16]),
            (5, ..6) => whole(record[14] & 7),
            (5, _) => whole(record[14] & 15),
            (6, ..6) => whole(record[14] >> 3 & 7),
            (6, _) => whole(record[14] >> 4),
            (_, 0 | 2) => Cell::Missing,
            (_, ..6) => at(20, Class::Float, 8),
            _ => at(22, Class::Float, 8),
        }
    }

    /// Reads the records, with each of which `next` fills its buffer in turn.
    fn points(
        &self,
        request: &Request,
        mut next: impl FnMut(&mut [u8]) -> std::io::Result<()>,
    ) -> Outcome {
        if request.conditions.is_empty() {
            collect::check_count(self.count)?;
        }
        let mut points =
            Gatherer::new(Columns { place: Place::Row, ..Columns::fixed(&NAMES, 0..3) }, request)?;
        let mut record = vec![0; self.record_length];
        for line in 1..=self.count as u64 {
            next(&mut record)?;
            points.add(line, |column| self.cell(&record, column))?;
        }
        points.finish(if self.is_compressed { "LAZ" } else { "LAS" })
    }
}

fn read(source: Source, request: &Request) -> Outcome {
    let header = Header::of(source.start())?;
    if header.is_compressed {
        return read_compressed(&header, source, request);
    }
    let mut bytes = BufReader::with_capacity(1 << 16, source);
    binary::skip(&mut bytes, header.first_point)?;
    header.points(request, |record| bytes.read_exact(record))
}

#[cfg(not(feature = "laz"))]
fn read_compressed(_: &Header, _: Source, _: &Request) -> Outcome {
    Err(Fault::new("this is a LAZ file, which needs the feature laz: or unpack it with laszip"))
}
