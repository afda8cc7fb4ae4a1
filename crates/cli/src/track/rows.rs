//! The output of `track`. It is spooled, so that it is whole or absent and takes little memory.

use std::collections::VecDeque;
use std::io::{self, BufWriter, Seek, Write};

use serde::Serialize;
use shiftmatch::Frame;
use tempfile::SpooledTempFile;

use super::OutputArgs;
use super::frames::{Entry, Source};
use crate::failure::Failure;
use crate::report::moved;
use crate::{output, text};

/// A spool moves to a temporary file at this many bytes.
const SPOOL_IN_MEMORY: usize = 1 << 20;

/// This many frames that are not clear are explained on standard error.
const MOST_TOLD: usize = 5;

type Spool = BufWriter<SpooledTempFile>;

/// A frame in the JSON. Its field names are a contract.
#[derive(Serialize)]
struct Json<'a> {
    frame: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(flatten)]
    result: &'a Frame,
}

pub(super) struct Rows<'a> {
    args: &'a OutputArgs,
    /// The frames whose results are still to come.
    expected: VecDeque<Entry>,
    table: Spool,
    moved: Spool,
    /// All frames, if they are to be drawn.
    drawn: Vec<Frame>,
    count: usize,
    doubtful: usize,
    bridged: usize,
    remarks: Vec<String>,
    advice: Option<String>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(args: &'a OutputArgs) -> Self {
        let spool = || BufWriter::new(SpooledTempFile::new(SPOOL_IN_MEMORY));
        Self {
            args,
            expected: VecDeque::new(),
            table: spool(),
            moved: spool(),
            drawn: Vec::new(),
            count: 0,
            doubtful: 0,
            bridged: 0,
            remarks: Vec::new(),
            advice: None,
        }
    }

    pub(super) fn expect(&mut self, mut entry: Entry) {
        if self.args.moved.is_none() {
            (entry.file, entry.block) = (None, None);
        }
        self.expected.push_back(entry);
    }

    /// Takes the results of the next frames.
    pub(super) fn write(&mut self, frames: Vec<Frame>) -> Result<(), Failure> {
        for frame in frames {
            let Some(entry) = self.expected.pop_front() else { break };
            self.write_frame(&frame, &entry).map_err(cannot_spool)?;
            self.remark(&frame, &entry);
            self.count += 1;
            self.drawn.extend(self.args.plot.is_some().then_some(frame));
        }
        Ok(())
    }

    fn write_frame(&mut self, frame: &Frame, entry: &Entry) -> io::Result<()> {
        let (file, is_first) = (entry.name.as_deref(), self.count == 0);
        if self.args.json {
            write!(self.table, "{}", if is_first { "" } else { "," })?;
            let json = Json { frame: text::exact(frame.number()), file, result: frame };
            serde_json::to_writer(&mut self.table, &json)?;
        } else {
            write_row(&mut self.table, frame, file, is_first)?;
        }
        if self.args.moved.is_some() {
            write_moved(&mut self.moved, frame, entry, is_first)?;
        }
        Ok(())
    }

    /// Keeps the warnings of the first frame that has any, and of the first few that are in doubt.
    fn remark(&mut self, frame: &Frame, entry: &Entry) {
        self.doubtful += usize::from(!frame.is_clear());
        self.bridged += usize::from(frame.is_bridged());
        self.advice = self.advice.take().or_else(|| frame.advice().map(str::to_owned));
        let is_told =
            if frame.is_clear() { self.remarks.is_empty() } else { self.doubtful <= MOST_TOLD };
        if is_told && !frame.warnings().is_empty() {
            let file = entry.name.as_ref().map_or_else(String::new, |name| format!(" ({name})"));
            let warnings = Vec::from_iter(frame.warnings().iter().map(ToString::to_string));
            let number = text::exact(frame.number());
            self.remarks.push(format!("frame {number}{file}: {}", warnings.join("; ")));
        }
    }

    /// Standard output comes first, so that a full disk does not cost the user the result.
    pub(super) fn finish(mut self, source: &Source) -> Result<(), Failure> {
        self.table.rewind().and_then(|()| self.moved.rewind()).map_err(cannot_spool)?;
        output::print(|out| {
            if !self.args.json {
                return io::copy(self.table.get_mut(), out).map(drop);
            }
            write!(out, "{{\"frames\":[")?;
            io::copy(self.table.get_mut(), out)?;
            write!(out, "]")?;
            if let Some(plane) = source.anchor.as_ref().and_then(|file| file.plane()) {
                write!(out, ",\"sky_centre\":{}", serde_json::to_string(&plane.centre())?)?;
            }
            writeln!(out, ",\"warnings\":{}}}", serde_json::to_string(&source.warnings)?)
        })?;
        self.remarks.iter().for_each(|remark| output::tell(&format!("warning: {remark}")));
        let mut summary = text::counted(self.count, "frame");
        if self.doubtful == 0 {
            summary += ", all clear";
        } else {
            summary += &format!(", {} not clear, {} bridged", self.doubtful, self.bridged);
            output::tell(&format!("warning: {summary}"));
            self.advice.iter().for_each(|advice| output::tell(&format!("advice: {advice}")));
        }
        if let Some(path) = &self.args.moved {
            output::write_file(path, |out| io::copy(self.moved.get_mut(), out).map(drop))?;
        }
        if let Some(path) = &self.args.plot {
            let picture = shiftmatch_plot::drift(&self.drawn, &source.labels().caption(summary));
            output::write_file(path, |out| out.write_all(picture.as_bytes()))?;
        }
        if self.doubtful == 0 { Ok(()) } else { Err(Failure::InDoubt) }
    }
}

fn cannot_spool(error: io::Error) -> Failure {
    Failure::Input(format!("cannot write a temporary file: {error}"))
}

fn verdict(frame: &Frame) -> String {
    frame.verdict().map_or_else(|| "stopped".into(), |verdict| verdict.to_string())
}

fn write_row(out: &mut Spool, frame: &Frame, file: Option<&str>, is_first: bool) -> io::Result<()> {
    let transform = frame.transform();
    let number = |value: f64| text::exact(value + 0.0);
    let optional = |value: Option<f64>| value.map(number).unwrap_or_default();
    let names = ["translation_x", "translation_y", "translation_z"];
    let mut cells = vec![("frame", number(frame.number()))];
    cells.extend(names.into_iter().zip(transform.translation().iter().copied().map(number)));
    cells.extend([
        ("rotation", number(transform.rotation())),
        ("scale", number(transform.scale())),
        ("mirrored", transform.is_mirrored().to_string()),
        ("verdict", verdict(frame)),
        ("bridged", frame.is_bridged().to_string()),
        ("points", frame.points().to_string()),
        ("matched", frame.matched().map(|count| count.to_string()).unwrap_or_default()),
        ("rms", optional(frame.rms())),
        ("cap", optional(frame.problem().map(|problem| problem.cap()))),
        ("uncertainty", optional(frame.uncertainty().map(|errors| errors.position()))),
        ("warnings", Vec::from_iter(frame.warnings().iter().map(|w| w.code())).join(" ")),
    ]);
    cells.extend(file.map(|name| ("file", quoted(name))));
    let (names, values): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
    if is_first {
        writeln!(out, "{}", names.join(","))?;
    }
    writeln!(out, "{}", values.join(","))
}

/// A path as a cell, in a form that names the same file and that no spreadsheet takes for a formula.
fn quoted(path: &str) -> String {
    let folder = if path.starts_with(['=', '+', '-', '@']) && path != "-" { "./" } else { "" };
    match path.contains([',', '"']) {
        true => format!("\"{folder}{}\"", path.replace('"', "\"\"")),
        false => format!("{folder}{path}"),
    }
}

fn write_moved(out: &mut Spool, frame: &Frame, entry: &Entry, is_first: bool) -> io::Result<()> {
    let transform = frame.transform();
    if is_first {
        moved::write_header(out, transform.dimension())?;
        writeln!(out, ",frame,verdict")?;
    }
    let Some(file) = &entry.file else { return Ok(()) };
    let verdict = verdict(frame);
    for k in 0..frame.points() {
        let position = entry.block.as_ref().map_or(k, |block| block.indices()[k]);
        moved::write_point(out, file, position, &transform)?;
        // A point of a block keeps its own number.
        let number = file.groups().map_or(frame.number(), |numbers| numbers[position]);
        writeln!(out, ",{},{verdict}", text::exact(number))?;
    }
    Ok(())
}

#[test]
fn a_file_name_is_one_harmless_cell() {
    assert_eq!(["a.csv", "=1+1", "a,\"b\""].map(quoted), ["a.csv", "./=1+1", "\"a,\"\"b\"\"\""]);
}
