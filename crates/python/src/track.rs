//! `track`: reading the frames, and the attributes of the result.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use shiftmatch::{Frame, Series, Tracker, split_frames};
use shiftmatch_files::{FilePair, PointFile, Warning};
use shiftmatch_plot::Labels;

use crate::failure::{Failure, Outcome};
use crate::fields::{self, Fields, fill};
use crate::keywords::Keywords;
use crate::search::Choices;
use crate::source::Source;
use crate::worker::{self, Control, Report};

const NO_POINTS: &[f64] = &[];

/// How sources make frames.
#[derive(Clone, Copy)]
struct Layout {
    /// Whether there is one source, with a column that numbers the frames.
    is_table: bool,
    block: Option<f64>,
}

/// What is kept of the inputs while their frames go by.
#[derive(Default)]
struct Log {
    /// The reference, or else the first frame with points. It fixes the space of all.
    anchor: Option<PointFile>,
    /// The last file that was read.
    latest: Option<PointFile>,
    warnings: Vec<Warning>,
    frames: Vec<Frame>,
    /// For the frames of one table, their rows.
    rows: Vec<Vec<usize>>,
}

impl Log {
    /// Brings a file into the space of the anchor, or makes it the anchor.
    fn admit(&mut self, file: PointFile) -> Outcome<PointFile> {
        let Some(anchor) = &self.anchor else {
            let file = file.project()?;
            self.warnings.extend_from_slice(file.warnings());
            return Ok(self.anchor.insert(file).clone());
        };
        let pair = FilePair::new(file, anchor.clone())?;
        let news = pair.warnings().iter().filter(|warning| !anchor.warnings().contains(warning));
        self.warnings.extend(news.cloned());
        Ok(pair.pattern().clone())
    }

    fn add(&mut self, series: &mut Series, source: Source, layout: Layout) -> Outcome<()> {
        let Layout { is_table, block } = layout;
        let file = match source.read() {
            Err(error) if error.is_empty() && !is_table => {
                self.frames.extend(series.push(NO_POINTS)?);
                return Ok(());
            }
            file => self.admit(file?)?,
        };
        if let Some(numbers) = file.groups() {
            for block in split_frames(file.points(), numbers, block)? {
                self.frames.extend(series.push_at(block.number(), block.points())?);
                self.rows.push(block.indices().iter().map(|&at| file.index(at)).collect());
            }
        } else {
            let blame = |error| Failure::value(format!("{}: {error}", file.name()));
            self.frames.extend(series.push(file.points()).map_err(blame)?);
        }
        self.latest = Some(file);
        Ok(())
    }
}

/// Registers the frames of the sources.
#[pyfunction]
pub(crate) fn track<'py>(
    py: Python<'py>,
    sources: Vec<Source>,
    reference: Option<Source>,
    keywords: Keywords<'py>,
) -> PyResult<Fields<'py>> {
    let layout =
        Layout { is_table: keywords.object("by").is_some(), block: keywords.get("block")? };
    let tracker = Choices::of(&keywords)?.tracker();
    let tracker =
        if keywords.get("chains")? == Some(true) { tracker.to_previous() } else { tracker };
    let (log, picture) = worker::run(py, &keywords, move |control| {
        let (mut log, mut tracker) = (Log::default(), supervised(tracker, control));
        if let Some(reference) = reference {
            tracker = tracker.to_reference(log.admit(reference.read()?)?.points())?;
        }
        let mut series = tracker.start().expecting(if layout.is_table { 0 } else { sources.len() });
        for source in sources {
            log.add(&mut series, source, layout)?;
        }
        log.frames.extend(series.finish()?);
        let labels = log.anchor.as_ref().map_or(Labels::new("frames", ""), |anchor| {
            Labels::new("frames", anchor.name()).axes(anchor.columns(), anchor.unit())
        });
        let picture = shiftmatch_plot::drift(&log.frames, &labels);
        Ok((log, picture))
    })?;
    let frames = log.frames.iter().enumerate().map(|(at, one)| frame(py, one, at, &log));
    fill!(PyDict::new(py);
        frames: frames.collect::<PyResult<Vec<_>>>()?,
        warnings: fields::notices(&log.warnings),
        _svg: picture,
    )
}

fn supervised(tracker: Tracker, control: Control) -> Tracker {
    let tracker = tracker.cancel(&control.cancel);
    let tracker = control.time_limit.into_iter().fold(tracker, Tracker::time_limit);
    let Some(mailbox) = control.mailbox else { return tracker };
    tracker.progress(move |&progress| mailbox.post(Report { stage: None, progress }))
}

fn frame<'py>(py: Python<'py>, frame: &Frame, at: usize, log: &Log) -> PyResult<Fields<'py>> {
    let [ours, theirs] = [&log.latest, &log.anchor].map(Option::as_ref);
    fill!(fields::transform(py, &frame.transform())?;
        number: frame.number(),
        verdict: frame.verdict().map(|verdict| verdict.to_string()),
        bridged: frame.is_bridged(),
        points: frame.points(),
        indices: log.rows.get(at).map(|rows| fields::indices(py, rows.iter().copied())),
        matched: frame.matched(),
        rms: frame.rms(),
        cost: frame.cost(),
        status: frame.status().map(|status| status.to_string()),
        lower_bound: frame.lower_bound(),
        cap: frame.problem().map(|problem| problem.cap()),
        problem: frame.problem().map(|problem| fields::problem(py, problem)).transpose()?,
        uncertainty: fields::uncertainty(py, frame.uncertainty())?,
        rival: frame.rival().map(|rival| fields::transform(py, &rival)).transpose()?,
        advice: frame.advice(),
        warnings: fields::doubts(frame.warnings()),
        _planes: (ours.and_then(fields::centre), theirs.and_then(fields::centre)),
        _columns: PyTuple::new(py, ours.map_or(&[][..], PointFile::columns))?,
        _is_from_file: ours.is_some_and(|file| file.format() != "table"),
    )
}
