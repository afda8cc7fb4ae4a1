//! Formats that people try and that are not read, each with a way to convert it.

use crate::Fault;
use crate::lines::Line;

const IMAGE: &str = "an image: detect the points in it first";

/// The offset of a magic number, the number, and what it means.
const MAGIC: &[(usize, &[u8], &str)] = &[
    (0, b"\x1f\x8b", "a gzip archive inside another: unpack it"),
    (4, b"1AY&SY", "a bzip2 archive: pipe it through bzcat and read -"),
    (0, b"\xfd7zXZ\0", "an xz archive: pipe it through xzcat and read -"),
    (0, b"\x28\xb5\x2f\xfd", "a Zstandard archive: pipe it through zstdcat and read -"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive: unpack it"),
    (257, b"ustar\0", "a tar archive: unpack it"),
    (257, b"ustar  \0", "a tar archive: unpack it"),
    (0, b"PK\x03\x04", "a zip archive, spreadsheet or .npz file: save the points as CSV or .npy"),
    (0, b"\xd0\xcf\x11\xe0", "an old or encrypted Excel or Word file: save it as .xlsx or CSV"),
    (0, b"\x89HDF", "an HDF5 file: take the data set with h5py, and write it with numpy.save"),
    (0, b"MATLAB ", "a MATLAB file: write the points with writematrix"),
    (0, b"PAR1\x15", "a Parquet file: convert it with pandas.read_parquet(FILE).to_csv(OUT)"),
    (0, b"ARROW1\0", "an Arrow file: convert it with pandas.read_feather(FILE).to_csv(OUT)"),
    (0, b"SQLite format 3\0", "an SQLite database or a GeoPackage: export the table as CSV"),
    (0, b"\0\0\x27\x0a", "a shapefile: convert it with ogr2ogr -f GeoJSON"),
    (0, b"ASTM-E57", "an E57 file: convert it to LAS with pdal translate"),
    (0, b"%PDF", "a PDF file: save the points as CSV"),
    (0, b"\x89PNG", IMAGE),
    (0, b"\xff\xd8\xff", IMAGE),
    (0, b"II*\0", IMAGE),
    (0, b"MM\0*", IMAGE),
    (0, b"\xff\xfe\0\0", "UTF-32 text: save it as UTF-8"),
    (0, b"\0\0\xfe\xff", "UTF-32 text: save it as UTF-8"),
];

/// How a text starts, and what that means.
const OPENINGS: &[(&str, &str)] = &[
    ("<?xml", "XML: save the points as CSV"),
    ("<!DOCTYPE", "a web page or XML: save the points as CSV"),
    ("<!doctype", "a web page: save the points as CSV"),
    ("<html", "a web page: save the points as CSV"),
    ("<svg", "an SVG picture: save the points as CSV"),
    ("version https://git-lfs", "a Git LFS pointer: fetch the file with git lfs pull"),
    ("# vtk DataFile", "a VTK file: save the points as PLY or CSV"),
    ("$MeshFormat", "a Gmsh file: save the mesh as PLY"),
    ("%%MatrixMarket", "a Matrix Market file: save the points as CSV or .npy"),
    ("#CRTF", "a CASA region file: save the regions in DS9's format"),
    ("[Script Info]", "a SubStation Alpha file: convert it to SRT with ffmpeg"),
    ("File type = \"ooTextFile", "a Praat file: save the times as a table"),
];

/// How any line of a text starts, and what that means.
const MARKS: &[(&str, &str)] = &[
    ("facet normal ", "an STL mesh: save it as PLY or OBJ"),
    ("%FSLA", "a Gerber layer: use the drill file or the placements of the board"),
    ("$ACADVER", "a DXF drawing: export the points as CSV"),
    ("_atom_site", "a CIF file: convert it to XYZ with Open Babel"),
    ("@<TRIPOS>", "a MOL2 file: convert it to XYZ with Open Babel"),
    (
        "Byte-by-byte Description",
        "a CDS table: convert it with astropy's ascii.read(FILE).write(\"OUT.csv\")",
    ),
    ("M  END", "a molfile: convert it to XYZ with Open Babel"),
];

const VOTABLE: &str =
    "a VOTable: convert it with astropy.table.Table.read(FILE).write(\"OUT.csv\")";

pub(super) fn refuse_bytes(start: &[u8]) -> Result<(), Fault> {
    if super::pcd::is_binary(start) {
        return refuse(Some(super::pcd::BINARY));
    }
    let has =
        |offset: usize, magic| start.get(offset..).is_some_and(|rest| rest.starts_with(magic));
    refuse(MAGIC.iter().find(|(offset, magic, _)| has(*offset, magic)).map(|(.., what)| *what))
}

pub(super) fn refuse_text(text: &[u8], head: &[Line]) -> Result<(), Fault> {
    let text = text.trim_ascii_start();
    if text.starts_with(b"<") && memchr::memmem::find(text, b"<VOTABLE").is_some() {
        return refuse(Some(VOTABLE));
    }
    let opening = OPENINGS.iter().find(|(opening, _)| text.starts_with(opening.as_bytes()));
    let mark = || MARKS.iter().find(|(mark, _)| head.iter().any(|line| line.starts_with(mark)));
    refuse(opening.or_else(mark).map(|(_, what)| *what))
}

fn refuse(what: Option<&str>) -> Result<(), Fault> {
    what.map_or(Ok(()), |what| Err(Fault::new(format!("this is {what}"))))
}
