//! PLY, as text or binary. The points are the elements called `vertex`.

use std::io::{BufRead, BufReader, Read};

use super::binary::{self, Class, Scalar};
use super::{Binary, Outcome, Textual};
use crate::cell::Cell;
use crate::columns::Columns;
use crate::lines::{self, Line, Lines};
use crate::plan::Gatherer;
use crate::source::{self, Source};
use crate::table::trim;
use crate::wording::Place;
use crate::{Fault, MAX_LINE, Request};

pub(super) const BINARY: Binary = Binary {
    recognises: |start| {
        start.starts_with(b"ply") && memchr::memmem::find(start, b"\nformat binary_").is_some()
    },
    read: read_binary,
};

pub(super) const TEXT: Textual = Textual {
    recognises: |head| {
        head.iter().find(|line| line.is_significant()).is_some_and(|line| line.text == b"ply")
            && head.iter().any(|line| line.word(0) == b"format")
    },
    read: read_text,
};

/// Far more lines than a header has.
const MAX_HEADER: u64 = 10_000;

#[derive(Default)]
struct Header {
    is_big_endian: bool,
    /// Those up to the vertices. What follows them is never read.
    elements: Vec<Element>,
    columns: Option<Columns>,
    is_past_vertices: bool,
}

struct Element {
    count: usize,
    /// The type of each property, and that of its length if it is a list.
    properties: Vec<(Scalar, Option<Scalar>)>,
}

impl Header {
    /// Takes a line, and says whether it was the last.
    fn add(&mut self, line: &Line) -> Result<bool, Fault> {
        let damaged = || line.fault("the PLY header is damaged");
        let scalar = |at| scalar(line.word(at), self.is_big_endian).ok_or_else(damaged);
        match line.word(0) {
            _ if line.number > MAX_HEADER => return Err(damaged()),
            b"end_header" => return Ok(true),
            b"format" => self.is_big_endian = line.word(1) == b"binary_big_endian",
            b"element" if self.columns.is_some() => self.is_past_vertices = true,
            b"element" => {
                let count = lines::parse(line.word(2)).ok_or_else(damaged)?;
                self.elements.push(Element { count, properties: Vec::new() });
                self.columns = (line.word(1) == b"vertex").then(Columns::default);
            }
            b"property" if !self.is_past_vertices => {
                let is_list = line.word(1) == b"list";
                let property =
                    if is_list { (scalar(3)?, Some(scalar(2)?)) } else { (scalar(1)?, None) };
                self.elements.last_mut().ok_or_else(damaged)?.properties.push(property);
                if let Some(columns) = &mut self.columns {
                    columns.push(
                        &source::decode(line.word(if is_list { 4 } else { 2 })),
                        !is_list,
                        "",
                    );
                }
            }
            _ => {}
        }
        Ok(false)
    }

    /// The elements before the vertices, the vertices, and the points to add them to.
    fn finish(
        mut self,
        place: Place,
        request: &Request,
    ) -> Result<(Vec<Element>, Element, Gatherer<'_>), Fault> {
        let absent = || Fault::new("this PLY file has no vertices");
        let (columns, vertices) = self.columns.zip(self.elements.pop()).ok_or_else(absent)?;
        Ok((self.elements, vertices, Gatherer::new(Columns { place, ..columns }, request)?))
    }
}

fn scalar(name: &[u8], is_big_endian: bool) -> Option<Scalar> {
    let (class, size) = match name {
        b"char" | b"int8" => (Class::Signed, 1),
        b"uchar" | b"uint8" => (Class::Unsigned, 1),
        b"short" | b"int16" => (Class::Signed, 2),
        b"ushort" | b"uint16" => (Class::Unsigned, 2),
        b"int" | b"int32" => (Class::Signed, 4),
        b"uint" | b"uint32" => (Class::Unsigned, 4),
        b"int64" => (Class::Signed, 8),
        b"uint64" => (Class::Unsigned, 8),
        b"float" | b"float32" => (Class::Float, 4),
        b"double" | b"float64" => (Class::Float, 8),
        _ => return None,
    };
    Some(Scalar { class, size, is_big_endian })
}

fn unended() -> Fault {
    Fault::new("the PLY header has no end")
}

fn read_text(mut lines: Lines, request: &Request) -> Outcome {
    let mut header = Header::default();
    while !header.add(&lines.next()?.ok_or_else(unended)?)? {}
    let (earlier, vertices, mut points) = header.finish(Place::Line, request)?;
    let mut to_skip =
        earlier.iter().fold(0_usize, |sum, element| sum.saturating_add(element.count));
    while points.points.rows() < vertices.count
        && let Some(line) = lines.next()?
    {
        if line.text.is_empty() {
            continue;
        } else if to_skip > 0 {
            to_skip -= 1;
            continue;
        }
        let mut words = line.words();
        let cell = |&(_, length): &(Scalar, Option<Scalar>)| match (words.next()?, length) {
            (word, None) => Some(Cell::Text(word)),
            (word, Some(_)) => (0..lines::parse::<usize>(word)?)
                .try_for_each(|_| words.next().map(drop))
                .map(|()| LIST),
        };
        match vertices.properties.iter().map(cell).collect::<Option<Vec<_>>>() {
            Some(cells) if words.next().is_none() => points.add_cells(line.number, &cells)?,
            _ => return Err(line.fault("this vertex does not have a value for each property")),
        }
    }
    points.expect(vertices.count)?;
    points.finish("PLY")
}

const LIST: Cell = Cell::Other("a list");

fn read_binary(source: Source, request: &Request) -> Outcome {
    let (mut bytes, mut header) = (BufReader::with_capacity(1 << 16, source), Header::default());
    for number in 1.. {
        let mut raw = Vec::new();
        if (&mut bytes).take(MAX_LINE as u64).read_until(b'\n', &mut raw)? == 0 {
            return Err(unended());
        }
        if header.add(&Line { raw: &raw, text: trim(raw.trim_ascii()), number, end: 0 })? {
            break;
        }
    }
    let (earlier, vertices, mut points) = header.finish(Place::Row, request)?;
    let mut cells = Vec::new();
    for element in earlier.iter().filter(|element| !element.properties.is_empty()) {
        (0..element.count).try_for_each(|_| element.read(&mut bytes, &mut cells))?;
    }
    for line in 1..=vertices.count as u64 {
        vertices.read(&mut bytes, &mut cells)?;
        points.add_cells(line, &cells)?;
    }
    points.finish("PLY")
}

impl Element {
    fn read(&self, bytes: &mut impl Read, cells: &mut Vec<Cell>) -> Result<(), Fault> {
        cells.clear();
        for &(scalar, length) in &self.properties {
            let (mut buffer, first) = ([0; 8], length.unwrap_or(scalar));
            bytes.read_exact(&mut buffer[..first.size])?;
            let cell = first.cell(&buffer);
            if length.is_some() {
                let count = cell.whole().and_then(|count| u32::try_from(count).ok());
                let count = count.ok_or_else(|| Fault::new("a list of the PLY file is damaged"))?;
                binary::skip(bytes, u64::from(count) * scalar.size as u64)?;
            }
            cells.push(if length.is_some() { LIST } else { cell });
        }
        Ok(())
    }
}
