//! One module for each format. It recognises its files, and then reads or refuses them.
//!
//! Only text that no module claims is left to the guesses of [`table`].

mod binary;
mod daophot;
mod ds9;
mod eagle;
mod ecsv;
mod excellon;
mod fits;
mod foreign;
mod ipac;
mod iraf;
mod json;
mod kicad;
mod las;
mod npy;
mod obj;
mod off;
mod pcd;
mod pdb;
mod ply;
mod several;
mod sextractor;
mod subtitles;
mod tsplib;
#[cfg(feature = "xlsx")]
mod xlsx;
mod xyz;

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

use crate::lines::{self, Line, Lines};
use crate::source::Source;
use crate::table::{self, Dialect};
use crate::{Fault, PointFile, Request};

type Outcome = Result<PointFile, Fault>;

/// A format that is known by its first bytes.
struct Binary {
    recognises: fn(&[u8]) -> bool,
    read: fn(Source, &Request) -> Outcome,
}

/// A format that is known by its first lines, and has a grammar of its own.
struct Textual {
    recognises: fn(&[Line]) -> bool,
    read: fn(Lines, &Request) -> Outcome,
}

/// A format whose first lines describe a table. `None` if the file is of another format.
type Tabular = fn(&[Line]) -> Option<Result<Dialect, Fault>>;

const BINARY: &[Binary] = &[
    npy::FORMAT,
    fits::FORMAT,
    las::FORMAT,
    ply::BINARY,
    #[cfg(feature = "xlsx")]
    xlsx::FORMAT,
];
const TEXTUAL: &[Textual] = &[
    ply::TEXT,
    off::FORMAT,
    subtitles::FORMAT,
    excellon::FORMAT,
    ds9::FORMAT,
    ipac::FORMAT,
    iraf::FORMAT,
    pdb::FORMAT,
    xyz::FORMAT,
    obj::FORMAT,
];
const TABULAR: &[Tabular] = &[
    pcd::dialect,
    ecsv::dialect,
    tsplib::dialect,
    daophot::dialect,
    sextractor::dialect,
    kicad::dialect,
    eagle::dialect,
];

const GZIP: &[u8] = b"\x1f\x8b";

pub(crate) fn read(bytes: &mut dyn Read, request: &Request) -> Outcome {
    let source = Source::open(bytes)?;
    if !source.start().starts_with(GZIP) {
        return read_unpacked(source, request);
    }
    let mut unpacked = MultiGzDecoder::new(source);
    let mut file = read_unpacked(Source::open(&mut unpacked)?, request)?;
    // The checksum comes last, and a format may end before it.
    io::copy(&mut unpacked, &mut io::sink())?;
    file.format += ", gzipped";
    Ok(file)
}

fn read_unpacked(source: Source, request: &Request) -> Outcome {
    if let Some(format) = BINARY.iter().find(|format| (format.recognises)(source.start())) {
        return (format.read)(source, request);
    }
    foreign::refuse_bytes(source.start())?;
    let text = source.into_text()?;
    if json::is_json(text.pending()) {
        return json::read(text, request);
    }
    let head = lines::head(&text);
    foreign::refuse_text(text.pending(), &head)?;
    table::check_line_length(text.pending(), 1)?;
    if let Some(format) = TEXTUAL.iter().find(|format| (format.recognises)(&head)) {
        return (format.read)(Lines::new(text), request);
    }
    let dialect = TABULAR.iter().find_map(|dialect| dialect(&head)).transpose()?;
    table::read(text, &dialect.unwrap_or(Dialect::PLAIN), request)
}

/// Runs another crate's decoder, which may panic on a damaged file.
#[cfg(any(feature = "laz", feature = "xlsx"))]
fn guarded(damaged: fn() -> Fault, read: impl FnOnce() -> Outcome) -> Outcome {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged()))
}
