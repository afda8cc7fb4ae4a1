//! The frames of a series: many files, a few at a time, or the parts of one table.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use rayon::prelude::*;
use shiftmatch::{Block, Error, Frame, Series, Tracker};
use shiftmatch_files::{Condition, FilePair, PointFile, Request, Selection, Sky, Warning};
use shiftmatch_plot::Labels;

use crate::failure::Failure;
use crate::inputs::ReadArgs;
use crate::notice::Notice;
use crate::{output, text, values};

/// A series may have the same fault in every file. This many of each kind are told.
const MOST_NOTICES: usize = 3;

#[derive(Debug, Args)]
pub(super) struct FrameArgs {
    /// A file for each frame, in order, or one table with --by
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    /// The column that numbers the frames of one table
    #[arg(long, value_name = "COLUMN", help_heading = "Frames")]
    by: Option<String>,

    /// Pool this many numbers of that column into one frame
    #[arg(long, value_name = "N", requires = "by", help_heading = "Frames")]
    #[arg(value_parser = values::positive, allow_hyphen_values = true)]
    block: Option<f64>,

    /// What each frame is registered with: first, previous or a file
    ///
    /// The result always leads to the first frame, or to that file.
    #[arg(long, value_name = "TARGET", default_value = "first", help_heading = "Frames")]
    #[arg(value_hint = ValueHint::FilePath)]
    to: PathBuf,

    #[command(flatten)]
    reading: ReadArgs,

    /// As --columns, for the frames alone
    #[arg(long, value_name = "COLUMNS", hide_short_help = true)]
    pattern_columns: Option<Selection>,

    /// As --columns, for the file of --to alone
    #[arg(long, value_name = "COLUMNS", hide_short_help = true)]
    scene_columns: Option<Selection>,

    /// As --where, for the frames alone
    #[arg(long, value_name = "CONDITION", hide_short_help = true)]
    pattern_where: Vec<Condition>,

    /// As --where, for the file of --to alone
    #[arg(long, value_name = "CONDITION", hide_short_help = true)]
    scene_where: Vec<Condition>,
}

/// One frame as it was read.
pub(super) struct Entry {
    number: f64,
    /// The name of its file, if it has one to itself.
    pub(super) name: Option<String>,
    /// Its file unless that is empty, and its part of that unless it is all.
    pub(super) file: Option<PointFile>,
    pub(super) block: Option<Block>,
}

impl Entry {
    pub(super) fn push_to(&self, series: &mut Series) -> Result<Vec<Frame>, Failure> {
        let points = self.block.as_ref().map(Block::points);
        let outcome = match points.or(self.file.as_ref().map(PointFile::points)) {
            Some(points) => series.push_at(self.number, points),
            None => series.push_at(self.number, &[0.0; 0]),
        };
        outcome.map_err(|error| match (&error, &self.name) {
            (Error::DimensionMismatch { .. }, Some(name)) => {
                Failure::Input(format!("{name}: {error}"))
            }
            _ => error.into(),
        })
    }
}

pub(super) struct Source<'a> {
    args: &'a FrameArgs,
    /// The file whose space all frames are brought into: the reference, or else the first.
    pub(super) anchor: Option<PointFile>,
    table: Option<(PointFile, Vec<Block>)>,
    /// The warnings about the files. They are on standard error already.
    pub(super) warnings: Vec<Notice>,
}

impl FrameArgs {
    fn reference(&self) -> Option<&Path> {
        Some(self.to.as_path()).filter(|to| to.as_os_str() != "first" && !self.is_chained())
    }

    fn is_chained(&self) -> bool {
        self.to.as_os_str() == "previous"
    }

    fn request(&self, role: &'static str) -> Request {
        let (columns, conditions) = match role {
            "scene" => (&self.scene_columns, &self.scene_where),
            _ => (&self.pattern_columns, &self.pattern_where),
        };
        let request = Request::new().sky(Sky::IfNamed);
        let request = if self.reference().is_some() { request.role(role) } else { request };
        let request = columns.iter().cloned().fold(self.reading.apply(request), Request::columns);
        conditions.iter().cloned().fold(request, Request::filter)
    }

    /// Reads the reference and the table, once it is clear that the `outputs` can be written.
    pub(super) fn open<'a>(
        &self,
        outputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Source<'_>, Failure> {
        let inputs =
            Vec::from_iter(self.files.iter().map(PathBuf::as_path).chain(self.reference()));
        let is_for_scene = self.scene_columns.is_some() || !self.scene_where.is_empty();
        let fault = if inputs.iter().filter(|p| shiftmatch_files::is_standard_input(p)).count() > 1
        {
            Some("only one of the files can be standard input")
        } else if self.by.is_some() && self.files.len() > 1 {
            Some("--by takes one table: without it, each file is a frame")
        } else if self.by.is_none() && inputs.len() == 1 {
            Some("one file is one frame: give more, or name the column of frames with --by")
        } else if is_for_scene && self.reference().is_none() {
            Some("--scene-columns and --scene-where are for the file of --to")
        } else {
            None
        };
        fault.map_or(Ok(()), |fault| Err(Failure::Usage(fault.into())))?;
        output::check(&inputs, outputs)?;
        let mut source = Source { args: self, anchor: None, table: None, warnings: Vec::new() };
        if let Some(path) = self.reference() {
            source.anchor = Some(shiftmatch_files::read(path, &self.request("scene"))?.project()?);
        }
        if let Some(column) = &self.by {
            let request = self.request("pattern").group_by(column);
            let table = source.admit(shiftmatch_files::read(&self.files[0], &request)?)?;
            let numbers = table.groups().unwrap_or_default();
            let blocks = shiftmatch::split_frames(table.points(), numbers, self.block)?;
            source.table = Some((table, blocks));
        }
        Ok(source)
    }
}

impl Source<'_> {
    /// Tells `tracker` what to register with.
    pub(super) fn aim(&self, tracker: Tracker) -> Result<Tracker, Failure> {
        Ok(match self.anchor.as_ref().filter(|_| self.args.reference().is_some()) {
            Some(reference) => tracker.to_reference(reference.points())?,
            None if self.args.is_chained() => tracker.to_previous(),
            None => tracker,
        })
    }

    /// The number of frames, before they are read.
    pub(super) fn len(&self) -> usize {
        self.table.as_ref().map_or(self.args.files.len(), |(_, blocks)| blocks.len())
    }

    pub(super) fn for_each(
        &mut self,
        mut visit: impl FnMut(Entry) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        if let Some((table, blocks)) = self.table.take() {
            return blocks.into_iter().try_for_each(|block| {
                let file = Some(table.clone());
                visit(Entry { number: block.number(), name: None, file, block: Some(block) })
            });
        }
        let (request, mut number) = (self.args.request("pattern"), 0.0);
        for paths in self.args.files.chunks(2 * rayon::current_num_threads()) {
            let files: Vec<_> =
                paths.par_iter().map(|path| shiftmatch_files::read(path, &request)).collect();
            for (path, file) in paths.iter().zip(files) {
                let file = match file {
                    Err(error) if error.is_empty() => None,
                    other => Some(self.admit(other?)?),
                };
                visit(Entry { number, name: Some(text::path(path)), file, block: None })?;
                number += 1.0;
            }
        }
        match self.anchor {
            Some(_) => Ok(()),
            None => Err(Failure::Input("none of the files has any points".into())),
        }
    }

    /// Brings `file` into the space of the anchor, and tells its warnings.
    fn admit(&mut self, file: PointFile) -> Result<PointFile, Failure> {
        let anchor = match &self.anchor {
            Some(anchor) => anchor.clone(),
            None => self.anchor.insert(file.clone().project()?).clone(),
        };
        let pair = FilePair::new(file, anchor)?;
        pair.warnings().iter().for_each(|warning| self.tell(warning));
        Ok(pair.pattern().clone())
    }

    fn tell(&mut self, warning: &Warning) {
        let notice = Notice::from(warning);
        let told = self.warnings.iter().filter(|old| old.code == notice.code).count();
        if told < MOST_NOTICES && !self.warnings.contains(&notice) {
            notice.tell();
            self.warnings.push(notice);
        }
    }

    /// The names of the series, of what it is registered with and of the axes, for a picture.
    pub(super) fn labels(&self) -> Labels {
        let series = match &self.args.files[..] {
            [only] => text::path(only),
            files => text::counted(files.len(), "file"),
        };
        let target = match self.args.reference() {
            Some(path) => text::path(path),
            None => format!("the {} frame", self.args.to.display()),
        };
        let labels = Labels::new(&series, &target);
        self.anchor.iter().fold(labels, |labels, file| labels.axes(file.columns(), file.unit()))
    }
}
