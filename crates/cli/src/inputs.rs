//! The arguments that name the point files and say how to read them.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use shiftmatch::Pair;
use shiftmatch_files::{Condition, Decimal, FilePair, PointFile, Request, Selection, Sky};
use shiftmatch_plot::Labels;

use crate::failure::Failure;
use crate::notice::Notice;
use crate::{output, values};

/// The options for reading any file.
#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Reading files")]
pub(crate) struct ReadArgs {
    /// The coordinate columns, by name or by number from 1: X,Y or 2,3
    #[arg(long, value_name = "COLUMNS")]
    columns: Option<Selection>,

    /// Keep the rows with COLUMN=VALUE; also !=, <, <=, > and >=; may repeat
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<Condition>,

    /// Keep the N brightest rows of each file: lowest magnitude, or highest flux
    #[arg(long, value_name = "N", value_parser = values::count, allow_hyphen_values = true)]
    brightest: Option<usize>,

    /// The column with the magnitude or the flux
    #[arg(long, value_name = "COLUMN")]
    brightness: Option<String>,

    /// The coordinates are RA and Dec, or longitude and latitude: work in arcseconds
    #[arg(long)]
    sky: bool,

    /// The sheet of a workbook or the extension of a FITS file, by name or number
    #[arg(long, value_name = "TABLE")]
    table: Option<String>,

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
    /// Adds these options to what a command asks of every file.
    pub(crate) fn apply(&self, request: Request) -> Request {
        let request = self.columns.iter().cloned().fold(request, Request::columns);
        let request = self.conditions.iter().cloned().fold(request, Request::filter);
        let request = self.brightest.into_iter().fold(request, Request::brightest);
        let request = self.brightness.as_deref().into_iter().fold(request, Request::brightness);
        let request = self.table.as_deref().into_iter().fold(request, Request::table);
        let request = if self.sky { request.sky(Sky::Yes) } else { request };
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

    /// As --where, for the pattern alone
    #[arg(long, value_name = "CONDITION", hide_short_help = true)]
    pattern_where: Vec<Condition>,

    /// As --where, for the scene alone
    #[arg(long, value_name = "CONDITION", hide_short_help = true)]
    scene_where: Vec<Condition>,

    /// As --brightness, for the pattern alone
    #[arg(long, value_name = "COLUMN", hide_short_help = true)]
    pattern_brightness: Option<String>,

    /// As --brightness, for the scene alone
    #[arg(long, value_name = "COLUMN", hide_short_help = true)]
    scene_brightness: Option<String>,

    /// As --sky, for the pattern alone
    #[arg(long, hide_short_help = true)]
    pattern_sky: bool,

    /// As --sky, for the scene alone
    #[arg(long, hide_short_help = true)]
    scene_sky: bool,

    /// As --table, for the pattern alone
    #[arg(long, value_name = "TABLE", hide_short_help = true)]
    pattern_table: Option<String>,

    /// As --table, for the scene alone
    #[arg(long, value_name = "TABLE", hide_short_help = true)]
    scene_table: Option<String>,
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
    /// The indices to report for a pair: rows that were left out keep theirs.
    pub(crate) fn indices(&self, pair: &Pair) -> [usize; 2] {
        [self.pattern.index(pair.pattern), self.scene.index(pair.scene)]
    }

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
        self.load_with(&Request::new(), outputs)
    }

    /// The same, for a command that asks more of both files.
    pub(crate) fn load_with(
        &self,
        base: &Request,
        outputs: &[Option<&Path>],
    ) -> Result<Inputs, Failure> {
        if shiftmatch_files::is_standard_input(&self.pattern)
            && shiftmatch_files::is_standard_input(&self.scene)
        {
            return Err(Failure::Usage("only one of the two files can be standard input".into()));
        }
        output::check(&[&self.pattern, &self.scene], outputs.iter().flatten().copied())?;
        let [pattern, scene] = self.requests(base);
        let (pattern, scene) = rayon::join(
            || shiftmatch_files::read(&self.pattern, &pattern),
            || shiftmatch_files::read(&self.scene, &scene),
        );
        let (pattern, scene) = (pattern?, scene?);
        // What was guessed about each file may be the reason why they do not go together.
        let pair = FilePair::new(pattern.clone(), scene.clone()).inspect_err(|_| {
            pattern.warnings().iter().chain(scene.warnings()).for_each(|w| Notice::from(w).tell());
        })?;
        let warnings: Vec<_> = pair.warnings().iter().map(Notice::from).collect();
        warnings.iter().for_each(Notice::tell);
        Ok(Inputs { pattern: pair.pattern().clone(), scene: pair.scene().clone(), warnings })
    }

    /// The option that says which files are on the sky, if their column names alone have.
    pub(crate) fn implied_sky(&self, inputs: &Inputs) -> Option<&'static str> {
        let is_implied =
            |file: &PointFile, own: bool| file.plane().is_some() && !own && !self.reading.sky;
        match [
            is_implied(&inputs.pattern, self.pattern_sky),
            is_implied(&inputs.scene, self.scene_sky),
        ] {
            [true, true] => Some("--sky"),
            [true, false] => Some("--pattern-sky"),
            [false, true] => Some("--scene-sky"),
            [false, false] => None,
        }
    }

    fn requests(&self, base: &Request) -> [Request; 2] {
        let pattern = (&self.pattern_columns, &self.pattern_where, &self.pattern_brightness);
        let scene = (&self.scene_columns, &self.scene_where, &self.scene_brightness);
        let files = [
            ("pattern", pattern, &self.pattern_table, self.pattern_sky),
            ("scene", scene, &self.scene_table, self.scene_sky),
        ];
        files.map(|(role, (columns, conditions, brightness), table, sky)| {
            let own = ReadArgs {
                columns: columns.clone(),
                conditions: conditions.clone(),
                brightness: brightness.clone(),
                table: table.clone(),
                sky,
                ..ReadArgs::default()
            };
            own.apply(self.reading.apply(base.clone().role(role)))
        })
    }
}
