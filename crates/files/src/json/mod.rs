//! JSON, JSON Lines and GeoJSON.

mod feed;
mod node;
mod points;

use std::cell::Cell;

use serde::de::DeserializeSeed;

use self::feed::Feed;
use self::node::Parser;
use self::points::Points;
use super::source::Text;
use super::{Fault, PointFile, Request};

/// The lines that are neither blank, nor `//` comments, nor Markdown fences.
fn significant_lines(head: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = head.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    lines.filter(|line| !matches!(line, [] | [b'/', b'/', ..] | [b'`', ..]))
}

/// A title such as `[Header]` or `{draft}` is not JSON.
pub(super) fn is_json(head: &[u8]) -> bool {
    let bytes = significant_lines(head).flatten().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        bytes.take(4).copied().collect::<Vec<_>>()[..],
        [b'{']
            | [b'[']
            | [b'{', b'"' | b'\'' | b'}', ..]
            | [b'[', b'[' | b'{' | b']' | b'"' | b'-' | b'0'..=b'9', ..]
            | [b'[', b'N', b'a', b'N']
            | [b'[', b'n', b'u', b'l']
    )
}

fn is_json_lines(head: &[u8]) -> bool {
    let mut lines = significant_lines(head);
    matches!(
        (lines.next(), lines.next()),
        (Some([b'[', .., b']']), Some([b'[', ..])) | (Some([b'{', .., b'}']), Some([b'{', ..]))
    )
}

pub(super) fn read(text: Text, request: &Request) -> Result<PointFile, Fault> {
    let by_line = is_json_lines(text.pending());
    let line = Cell::new(1);
    let mut json = serde_json::Deserializer::from_reader(Feed::new(text, &line));
    let mut points = Points::new(request);
    if by_line {
        while json.end().is_err() {
            let item = Parser::new(&line).deserialize(&mut json).map_err(syntax)?;
            points.add(&item)?;
        }
        return points.finish();
    }
    // An error of serde's cannot carry a fault, so that waits here.
    let mut fault = None;
    let mut add = |item| points.add(&item).map_err(|found| fault = Some(found)).is_ok();
    let parsed = Parser::streaming(&line, &mut add).deserialize(&mut json);
    let rest = parsed.map_err(|error| fault.unwrap_or_else(|| syntax(error)))?;
    json.end().map_err(syntax)?;
    points.add_document(&rest)?;
    points.finish()
}

fn syntax(error: serde_json::Error) -> Fault {
    let text = error.to_string();
    let cause = match text.split(" at line ").next().unwrap_or_default() {
        "recursion limit exceeded" => "the JSON is nested deeper than the limit of 127".to_owned(),
        "invalid unicode code point" => "the JSON is not Unicode: save it as UTF-8".to_owned(),
        cause if error.is_io() => return Fault::new(cause),
        cause => format!("the JSON is not valid: {cause}"),
    };
    Fault::new(cause).at_line(error.line() as u64).in_column(error.column().to_string())
}
