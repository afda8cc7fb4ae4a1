//! The pattern's points after a transform, as CSV.

use std::io::{self, Write};

use shiftmatch::Transform;
use shiftmatch_files::PointFile;

/// The names of the columns that [`write_point`] fills, without a line end.
pub(crate) fn write_header(out: &mut dyn Write, dimension: usize) -> io::Result<()> {
    write!(out, "{},index,line", ["x", "y", "z"][..dimension].join(","))
}

/// Where the point at `position` of `file` goes, and its index and line there, without a line end.
pub(crate) fn write_point(
    out: &mut dyn Write,
    file: &PointFile,
    position: usize,
    transform: &Transform,
) -> io::Result<()> {
    for value in &transform.image(&file.points()[position])[..transform.dimension()] {
        write!(out, "{value:?},")?;
    }
    write!(out, "{},{}", file.index(position), file.lines()[position])
}

pub(super) fn write(
    out: &mut dyn Write,
    file: &PointFile,
    transform: &Transform,
) -> io::Result<()> {
    write_header(out, transform.dimension())?;
    for position in 0..file.points().len() {
        writeln!(out)?;
        write_point(out, file, position, transform)?;
    }
    writeln!(out)
}
