//! The formats that describe their columns in a way of their own.

use super::split::{is_comment, trim};
use crate::{Fault, source, unit};

/// What a line is to a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Row,
    Skip,
    End,
}

/// What the start of a file says about its table.
pub(super) struct Dialect {
    /// `None` for plain delimited text.
    pub(super) format: Option<&'static str>,
    /// The offset at which to look for the table.
    pub(super) start: usize,
    /// The names of the first columns. With these, blanks separate fields and there is no header.
    pub(super) names: Option<Vec<String>>,
    /// How many rows there must be.
    pub(super) count: Option<usize>,
    pub(super) unit: Option<&'static str>,
    pub(super) role: fn(&[u8]) -> Role,
}

const PLAIN: Dialect =
    Dialect { format: None, start: 0, names: None, count: None, unit: None, role: |_| Role::Row };

/// A format shows itself within this many lines.
const MAX_PREAMBLE: usize = 2000;

/// A line, trimmed, and the offset of the next.
struct Line<'a> {
    text: &'a [u8],
    end: usize,
}

impl Line<'_> {
    fn words(&self) -> Vec<String> {
        source::decode(self.text).split_whitespace().map(str::to_owned).collect()
    }
}

impl Dialect {
    pub(super) fn of(head: &[u8]) -> Result<Self, Fault> {
        let mut end = 0;
        let lines = head.split_inclusive(|&byte| byte == b'\n').take(MAX_PREAMBLE).map(|line| {
            end += line.len();
            Line { text: trim(line), end }
        });
        let lines: Vec<_> = lines.collect();
        let others = [daophot, sextractor, molecule, wavefront, kicad];
        Ok(tsplib(&lines)?.or_else(|| others.iter().find_map(|of| of(&lines))).unwrap_or(PLAIN))
    }

    fn named(format: &'static str, start: usize, names: &[&str]) -> Self {
        let names = Some(names.iter().map(|&name| name.to_owned()).collect());
        Self { format: Some(format), start, names, ..PLAIN }
    }
}

/// `KEY : value` lines, and then a section of numbered nodes.
fn tsplib(lines: &[Line]) -> Result<Option<Dialect>, Fault> {
    let find = |keyword: &str| lines.iter().find(|line| line.text.starts_with(keyword.as_bytes()));
    let Some(section) = find("NODE_COORD_SECTION").or_else(|| find("DISPLAY_DATA_SECTION")) else {
        return match find("EDGE_WEIGHT_SECTION") {
            Some(_) => Err(Fault::new("this TSPLIB file has distances but no coordinates")),
            None => Ok(None),
        };
    };
    let count = find("DIMENSION")
        .and_then(|line| source::decode(line.text).rsplit([':', ' ']).next()?.parse().ok());
    let role = |line: &[u8]| match trim(line) {
        [b'E', b'O', b'F'] | [b'A'..=b'Z', .., b'S', b'E', b'C', b'T', b'I', b'O', b'N'] => {
            Role::End
        }
        _ => Role::Row,
    };
    Ok(Some(Dialect {
        count,
        role,
        ..Dialect::named("TSPLIB", section.end, &["id", "x", "y", "z"])
    }))
}

/// Two lines about the image, and then numbered stars.
fn daophot(lines: &[Line]) -> Option<Dialect> {
    let [keys, values, ..] = lines else { return None };
    if keys.words().get(..3)? != ["NL", "NX", "NY"] {
        return None;
    }
    let mut dialect = Dialect::named("DAOPHOT", values.end, &["id", "x", "y"]);
    // Aperture photometry has a second line for each star, which starts with the sky level.
    if values.words().first()? == "2" {
        dialect.role = |line| {
            let first = trim(line).split(|&byte| byte == b' ').next().unwrap_or_default();
            if first.contains(&b'.') { Role::Skip } else { Role::Row }
        };
    }
    Some(dialect)
}

/// A comment for each column, such as `#   2 X_IMAGE   Object position along x   [pixel]`.
fn sextractor(lines: &[Line]) -> Option<Dialect> {
    let first_row = lines.iter().find(|line| !line.text.is_empty() && !is_comment(line.text))?;
    let width = first_row.words().len();
    let mut names = Vec::new();
    for line in lines.iter().take_while(|line| line.end < first_row.end) {
        if let [mark, number, name, ..] = &line.words()[..]
            && mark == "#"
            && let Ok(number) = number.parse::<usize>()
            && name.starts_with(|c: char| c.is_ascii_uppercase())
            && !name.contains(|c: char| c.is_lowercase())
        {
            // A vector takes up several columns, so numbers may be left out.
            if number <= names.len() || number > width || names.is_empty() && number != 1 {
                return None;
            }
            names.resize(number - 1, String::new());
            names.push(name.clone());
        }
    }
    (names.len() > 1).then_some(Dialect { format: Some("SExtractor"), names: Some(names), ..PLAIN })
}

/// The number of atoms, a comment, and then an element and a position on each line.
fn molecule(lines: &[Line]) -> Option<Dialect> {
    let [count, comment, first, ..] = lines else { return None };
    let count = source::decode(count.text).parse().ok()?;
    let is_atom = |line: &Line| {
        let words = line.words();
        let is_position = |words: &[String]| words.iter().all(|word| word.parse::<f64>().is_ok());
        words.get(1..4).is_some_and(is_position) && words[0].starts_with(char::is_alphabetic)
    };
    let dialect = Dialect::named("XYZ", comment.end, &["element", "x", "y", "z"]);
    (is_atom(first) && !is_atom(comment)).then_some(Dialect { count: Some(count), ..dialect })
}

/// A mesh, whose other lines would pass for points too.
fn wavefront(lines: &[Line]) -> Option<Dialect> {
    const KEYWORDS: [&[u8]; 10] =
        [b"v", b"vn", b"vt", b"f", b"l", b"g", b"o", b"s", b"mtllib", b"usemtl"];
    fn keyword(line: &[u8]) -> &[u8] {
        trim(line).split(u8::is_ascii_whitespace).next().unwrap_or_default()
    }
    let mut statements =
        lines.iter().filter(|line| !line.text.is_empty() && !is_comment(line.text));
    let vertices = statements.clone().filter(|line| keyword(line.text) == b"v");
    let is_mesh = statements.all(|line| KEYWORDS.contains(&keyword(line.text)))
        && vertices.take(3).filter(|line| line.words().len() > 3).count() == 3;
    let role = |line: &[u8]| if keyword(line) == b"v" { Role::Row } else { Role::Skip };
    is_mesh.then(|| Dialect { role, ..Dialect::named("Wavefront OBJ", 0, &["v", "x", "y", "z"]) })
}

/// A plain table with its header in a comment, and `## Unit = mm, Angle = deg.` above.
fn kicad(lines: &[Line]) -> Option<Dialect> {
    let rest = lines.iter().find_map(|line| line.text.strip_prefix(b"## Unit = "))?;
    let unit = unit::named(source::decode(rest).split(',').next()?);
    Some(Dialect { format: Some("KiCad"), unit, ..PLAIN })
}
