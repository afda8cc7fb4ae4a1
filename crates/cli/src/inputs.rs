//! The arguments that name the point files and say how to read them.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use shiftmatch_files::{Decimal, PointFile, Request, Selection};
use shiftmatch_plot::Labels;

use crate::failure::Failure;
use crate::notice::Notice;
use crate::output;

/// The options for reading any file.
#[derive(Debug, Args)]
#[command(next_help_heading = "Reading files")]
pub(crate) struct ReadArgs {
    /// The coordinate columns, by name or by number from 1: X,Y or 2,3
    #[arg(long, value_name = "COLUMNS")]
    columns: Option<Selection>,

    /// The decimal mark, for a file that leaves it in doubt
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Mark {
    Point,
    Comma,
}

impl ReadArgs {
    /// `own` are the columns chosen for this one file, and `option` is how a user chooses them.
    pub(crate) fn request(&self, own: Option<&Selection>, option: &'static str) -> Request {
        let columns = own.or(self.columns.as_ref()).cloned();
        let request = columns.into_iter().fold(Request::new().option(option), Request::columns);
        match self.decimal {
            Some(Mark::Point) => request.decimal(Decimal::Point),
            Some(Mark::Comma) => request.decimal(Decimal::Comma),
            None => request,
        }
    }
}

/// A pattern file and a scene file.
#[derive(Debug, Args)]
pub(crate) struct InputArgs {
    /// The file with the points to move, or - for standard input
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    pattern: PathBuf,

    /// The file with the points that stay, or - for standard input
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    scene: PathBuf,

    #[command(flatten)]
    reading: ReadArgs,

    /// As --columns, for the pattern alone
    #[arg(long, value_name = "COLUMNS")]
    pattern_columns: Option<Selection>,

    /// As --columns, for the scene alone
    #[arg(long, value_name = "COLUMNS")]
    scene_columns: Option<Selection>,
}

/// Two point files of the same dimension.
#[derive(Debug)]
pub(crate) struct Inputs {
    pub(crate) pattern: PointFile,
    pub(crate) scene: PointFile,
    /// The warnings about both files. They are on standard error already.
    pub(crate) warnings: Vec<Notice>,
}

impl Inputs {
    /// The names of the files and of the scene's columns, for a picture.
    pub(crate) fn labels(&self) -> Labels {
        let Self { pattern, scene, .. } = self;
        Labels::new(pattern.name(), scene.name()).axes(scene.columns(), scene.unit())
    }
}

impl InputArgs {
    /// Reads both files, once it is clear that the `outputs` in use can be written and would
    /// overwrite neither an input nor each other.
    pub(crate) fn load(&self, outputs: &[Option<&Path>]) -> Result<Inputs, Failure> {
        if shiftmatch_files::is_standard_input(&self.pattern)
            && shiftmatch_files::is_standard_input(&self.scene)
        {
            return Err(Failure::Usage("only one of the two files can be standard input".into()));
        }
        output::check(&[&self.pattern, &self.scene], outputs.iter().flatten().copied())?;
        let read = |path, own: &Option<Selection>, option| {
            shiftmatch_files::read(path, &self.reading.request(own.as_ref(), option))
        };
        let (pattern, scene) = rayon::join(
            || read(&self.pattern, &self.pattern_columns, "--pattern-columns"),
            || read(&self.scene, &self.scene_columns, "--scene-columns"),
        );
        let (pattern, scene) = (pattern?, scene?);

        let mut warnings: Vec<_> =
            pattern.warnings().iter().chain(scene.warnings()).map(Notice::from).collect();
        warnings.dedup();
        if let (Some(ours), Some(theirs)) = (pattern.unit(), scene.unit())
            && ours != theirs
        {
            let message = format!(
                "the pattern is in {ours} but the scene in {theirs}, and units are not converted"
            );
            warnings.push(Notice::new("units-differ", message));
        }
        warnings.iter().for_each(Notice::tell);

        if pattern.points().dimension() != scene.points().dimension() {
            return Err(Failure::Input(format!(
                "the pattern is {}-dimensional but the scene is {}-dimensional\n  \
                 pattern: {pattern}\n  scene:   {scene}\n  \
                 choose the coordinates with --pattern-columns or --scene-columns",
                pattern.points().dimension(),
                scene.points().dimension(),
            )));
        }
        Ok(Inputs { pattern, scene, warnings })
    }
}
