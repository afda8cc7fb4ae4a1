//! FITS tables, binary and ASCII. SExtractor's LDAC is binary tables, of which every other one
//! holds the header of an image.

mod field;
mod header;

use std::io::{BufRead, BufReader, Read};

use self::field::Field;
use self::header::{BLOCK, Header};
use super::several::Tables;
use super::{Binary, Outcome, binary};
use crate::columns::Columns;
use crate::plan::Gatherer;
use crate::source::Source;
use crate::wording::Place;
use crate::{Fault, MAX_LINE, Request, collect};

pub(super) const FORMAT: Binary =
    Binary { recognises: |start| start.starts_with(b"SIMPLE  ="), read };

fn read(source: Source, request: &Request) -> Outcome {
    let mut bytes = BufReader::with_capacity(1 << 16, source);
    let mut tables = Tables::new("extension", request);
    // The primary header comes before the first extension.
    for number in 0_usize.. {
        let Some(header) = Header::read(&mut bytes, number == 0)? else { break };
        let size = header.data_size()?;
        let mut data = (&mut bytes).take(size);
        let name = header.text("EXTNAME");
        let is_table = ["BINTABLE", "TABLE", "A3DTABLE"].contains(&header.text("XTENSION"));
        if number > 0 && is_table && name != "LDAC_IMHEAD" && header.text("ZIMAGE") != "T" {
            tables.offer(number - 1, name, || table(&header, &mut data, request))?;
        }
        let rest = data.limit();
        binary::skip(&mut data, rest)?;
        // Some programs leave out the padding at the end.
        std::io::copy(
            &mut (&mut bytes).take((BLOCK - size % BLOCK) % BLOCK),
            &mut std::io::sink(),
        )?;
    }
    tables.finish("this FITS file has no table: if it is an image, detect the points in it first")
}

fn table(header: &Header, data: &mut impl BufRead, request: &Request) -> Outcome {
    if header.text("ZTABLE") == "T" {
        return Err(Fault::new("the FITS table is compressed: unpack it with funpack"));
    }
    let (width, rows) = (header.count("NAXIS1")?, header.count("NAXIS2")?);
    if width > MAX_LINE {
        return Err(Fault::new(format!("a row is longer than the limit of {MAX_LINE} bytes")));
    }
    if rows == 0 || width == 0 {
        return Err(Fault::empty("the table has no rows"));
    }
    let mut columns = Columns { place: Place::Row, ..Columns::default() };
    let fields = Field::all(header, width, &mut columns)?;
    let mut points = Gatherer::new(columns, request)?;
    if request.conditions.is_empty() {
        collect::check_count(rows)?;
    }
    let mut row = vec![0; width];
    for line in 1..=rows as u64 {
        data.read_exact(&mut row)?;
        points.add(line, |column| fields[column].cell(&row))?;
    }
    points.finish(if header.text("EXTNAME") == "LDAC_OBJECTS" { "FITS LDAC" } else { "FITS table" })
}
