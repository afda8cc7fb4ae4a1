//! Excel workbooks. People lay out a sheet as they do a CSV file, with titles, units and totals, so
//! it is read as a table of text with a line for each row.

use std::io::{self, Cursor, Read, Write};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};

use super::several::Tables;
use super::{Binary, Outcome};
use crate::source::Source;
use crate::table::{self, Dialect};
use crate::wording::Place;
use crate::{Fault, MAX_LINE, Request, room, text};

pub(super) const FORMAT: Binary =
    Binary { recognises: |start| start.starts_with(b"PK\x03\x04"), read };

/// The most bytes in a workbook once it is unpacked, and in a sheet as text.
const MAX_UNPACKED: usize = 1 << 30;

/// The size of a sheet in Excel.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

/// Strings and styles take up to this many times the size of their XML in memory.
const EXPANSION: usize = 6;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(cause: impl ToString) -> Fault {
    Fault::limit(format!("the workbook is damaged: {}", text::excerpt(&cause.to_string())))
}

fn too_large() -> Fault {
    Fault::limit(format!("unpacked, the workbook is larger than the limit of {MAX_UNPACKED} bytes"))
}

fn read(mut source: Source, request: &Request) -> Outcome {
    let mut bytes = Vec::new();
    (&mut source).take(MAX_UNPACKED as u64).read_to_end(&mut bytes)?;
    check_archive(&bytes)?;
    super::guarded(
        || damaged("it cannot be parsed"),
        || {
            let mut workbook = Xlsx::new(Cursor::new(&bytes[..])).map_err(damaged)?;
            let mut tables = Tables::new("sheet", request);
            for (position, sheet) in workbook.sheets_metadata().to_vec().into_iter().enumerate() {
                let is_shown = sheet.visible == SheetVisible::Visible || request.table.is_some();
                if sheet.typ == SheetType::WorkSheet && is_shown {
                    tables.offer(position, &sheet.name, || {
                        let text = as_text(&mut workbook, &sheet.name)?;
                        let dialect = Dialect {
                            format: Some("Excel workbook"),
                            is_sheet: true,
                            ..Dialect::PLAIN
                        };
                        table::read(Source::open(&mut &text[..])?.into_text()?, &dialect, request)
                            .map_err(|fault| fault.counting(Place::Row))
                    })?;
                }
            }
            tables.finish("the workbook has no sheet")
        },
    )
}

/// Unpacks the XML once without keeping it, since the parser has no limits of its own.
fn check_archive(bytes: &[u8]) -> Result<(), Fault> {
    let unreadable = |_| Fault::new("this is a damaged zip archive or spreadsheet");
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let (mut gauge, mut held, mut is_workbook) = (Gauge::default(), 0, false);
    for index in 0..archive.len() {
        let name =
            String::from_utf8_lossy(archive.by_index_raw(index).map_err(damaged)?.name_raw())
                .to_lowercase();
        is_workbook |= name.ends_with("workbook.xml");
        if name.ends_with(".xml") || name.ends_with(".rels") {
            let size = io::copy(&mut archive.by_index(index).map_err(damaged)?, &mut gauge);
            gauge.check()?;
            held += if name.contains("worksheets/") { size.map(|_| 0)? } else { size? as usize };
        }
    }
    if !is_workbook {
        return Err(Fault::new(
            "this is a zip archive, an .npz file or a spreadsheet other than .xlsx: save the points as CSV or .npy",
        ));
    }
    Ok(room::reserve(&mut Vec::<u8>::new(), held.saturating_mul(EXPANSION))?)
}

/// Measures XML, and fails once it is past a limit.
#[derive(Default)]
struct Gauge {
    total: usize,
    since_tag: usize,
}

impl Gauge {
    fn check(&self) -> Result<(), Fault> {
        if self.since_tag > MAX_LINE {
            return Err(Fault::limit(format!(
                "a cell is longer than the limit of {MAX_LINE} bytes"
            )));
        }
        if self.total > MAX_UNPACKED { Err(too_large()) } else { Ok(()) }
    }
}

impl Write for Gauge {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.total += bytes.len();
        self.since_tag = memchr::memrchr(b'<', bytes)
            .map_or(self.since_tag + bytes.len(), |at| bytes.len() - at);
        self.check().map(|()| bytes.len()).map_err(|_| io::ErrorKind::FileTooLarge.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The cells between tabs, with as many on each line that has any.
fn as_text(workbook: &mut Workbook, sheet: &str) -> Result<Vec<u8>, Fault> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut ragged, mut place, mut last_column) = (Vec::new(), None, 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (field, (row, column)) = (field(cell.get_value()), cell.get_position());
        if field.is_empty() {
            continue;
        }
        if Some((row, column)) <= place || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(damaged("its cells are out of order"));
        }
        let (old_row, old_column) = place.replace((row, column)).unwrap_or((0, 0));
        let tabs = if row == old_row { column - old_column } else { column };
        append(&mut ragged, &b"\n".repeat((row - old_row) as usize))?;
        append(&mut ragged, &b"\t".repeat(tabs as usize))?;
        append(&mut ragged, field.as_bytes())?;
        last_column = last_column.max(column as usize);
    }
    let mut text = Vec::new();
    for line in ragged.split(|&byte| byte == b'\n') {
        let missing = if line.is_empty() {
            0
        } else {
            last_column - memchr::memchr_iter(b'\t', line).count()
        };
        append(&mut text, &[line, &b"\t".repeat(missing), b"\n"].concat())?;
    }
    Ok(text)
}

fn append(text: &mut Vec<u8>, more: &[u8]) -> Result<(), Fault> {
    if text.len() + more.len() > MAX_UNPACKED {
        return Err(too_large());
    }
    Ok(room::extend(text, more)?)
}

fn field(value: &DataRef) -> String {
    let quoted = |text: &str| match text.replace(char::is_control, " ").trim() {
        "" => String::new(),
        text => format!("\"{}\"", text.replace('"', "\"\"")),
    };
    match value {
        DataRef::Int(whole) => whole.to_string(),
        DataRef::Float(number) => text::exact(*number),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            quoted(text)
        }
        DataRef::SharedString(text) => quoted(text),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(moment) => time(moment),
        DataRef::Error(error) => quoted(&error.to_string()),
        DataRef::Empty => String::new(),
    }
}

/// Excel counts days, and shows them to the millisecond. The first day is a time without a date.
fn time(moment: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_466.0;
    let days = moment.as_f64();
    if moment.is_datetime() && (1.0..LAST_DAY).contains(&days) {
        let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
        return format!(
            "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}"
        );
    }
    let (sign, micros) =
        (if days < 0.0 { "-" } else { "" }, (days.abs() * 86_400e6).round() as u64);
    let (seconds, fraction) = (micros / 1_000_000, micros % 1_000_000);
    format!(
        "{sign}{:02}:{:02}:{:02}.{fraction:06}",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60
    )
}
