//! Wavefront OBJ. Only `v` statements are points, though many others would pass for them.

use super::{Outcome, Textual};
use crate::columns::Columns;
use crate::lines::{self, Line, Lines};
use crate::plan::Gatherer;
use crate::tally::Tally;
use crate::{Fault, MAX_LINE, Request};

pub(super) const FORMAT: Textual = Textual { recognises, read };

/// The statements of the specification besides vertices and elements.
const OTHERS: &str = "vn vt vp g o s mg mtllib usemtl maplib usemap cstype deg bmat step curv curv2 \
                      surf parm trim hole scrv sp end con bevel c_interp d_interp lod shadow_obj \
                      trace_obj ctech stech call csh bsp bzp cdc cdp res";

fn is_statement(line: &Line) -> bool {
    match line.word(0) {
        b"v" => true,
        // These list the numbers of vertices.
        b"f" | b"l" | b"p" | b"fo" => {
            !line.words().take_while(|word| word[0] != b'#').any(|word| word.contains(&b'.'))
        }
        keyword => OTHERS.split(' ').any(|known| known.as_bytes() == keyword),
    }
}

/// A table whose rows are labelled with letters has a `v` too, but few other statements.
fn recognises(head: &[Line]) -> bool {
    let statements = || head.iter().filter(|line| line.is_significant());
    let is_vertex = |line: &&Line| {
        matches!(line.word(0), b"v" | b"vn" | b"vt")
            && (1..3).all(|at| lines::is_number(line.word(at)))
    };
    let is_plain = |line: &&Line| line.word(0) == b"v";
    let (vertices, all) = (statements().filter(is_vertex).count(), statements().count());
    let known = statements().filter(|line| is_statement(line)).count();
    let has_header = statements().next().is_some_and(|first| !is_statement(first))
        && statements().skip(1).all(|line| is_plain(&line));
    !has_header && (vertices > 0 && known == all || vertices > 2 && 2 * known > all)
}

fn read(mut lines: Lines, request: &Request) -> Outcome {
    let (mut points, mut unknown, mut joined) = (None::<Gatherer>, Tally::default(), Vec::new());
    while let Some(line) = lines.next()? {
        if let Some(start) = line.text.strip_suffix(b"\\").filter(|_| line.is_significant()) {
            joined.extend(start.iter().chain(b" "));
            if joined.len() > MAX_LINE {
                return Err(lines::too_long(line.number));
            }
            continue;
        }
        let whole = if joined.is_empty() {
            Vec::new()
        } else {
            [&std::mem::take(&mut joined), line.text].concat()
        };
        let line = if whole.is_empty() { line } else { Line { text: &whole, ..line } };
        if line.word(0) != b"v" {
            if line.is_significant() && !is_statement(&line) {
                unknown.add(line.number);
            }
            continue;
        }
        let words: Vec<_> = line.words().take_while(|word| word[0] != b'#').collect();
        let points = match &mut points {
            Some(points) => points,
            None => points.insert(Gatherer::new(columns(words.len()), request)?),
        };
        if words.len().min(4) != points.plan.columns.fixed.len() + 1 {
            return Err(line.fault("this vertex has too few coordinates, or more than the first"));
        }
        points.add_fields(line.number, &words)?;
    }
    let mut points = points.ok_or_else(|| Fault::empty("the mesh has no vertices"))?;
    points.warn(unknown.warning("skipped-lines", ["skipped", "statement", "unknown to OBJ"]));
    points.finish("Wavefront OBJ")
}

/// A weight or a colour may follow the coordinates.
fn columns(width: usize) -> Columns {
    let names = ["v", "x", "y", "z", "", "", "", ""];
    Columns::fixed(&names[..width.clamp(3, names.len())], 1..width.clamp(3, 4))
}
