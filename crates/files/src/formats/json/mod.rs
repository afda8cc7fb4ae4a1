//! JSON, JSON Lines and GeoJSON.

mod document;
mod feed;
mod list;
mod node;
mod parser;
mod points;
mod record;

use std::cell::Cell;

use serde::de::DeserializeSeed;

use self::feed::Feed;
use self::parser::{Context, Parser};
use self::points::Points;
use crate::source::Text;
use crate::{Fault, PointFile, Request};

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
    let context = Context { request, line: &line, fault: Cell::new(None) };
    let mut json = serde_json::Deserializer::from_reader(Feed::new(text, &line));
    let fault = |error| context.fault.take().unwrap_or_else(|| syntax(error));
    if by_line {
        let mut points = Points::new(request);
        loop {
            match json.end() {
                Ok(()) => return points.finish(),
                Err(error) if error.is_io() => return Err(fault(error)),
                Err(_) => {
                    points.add(&Parser::item(&context).deserialize(&mut json).map_err(fault)?)?
                }
            }
        }
    }
    let document = Parser::document(&context).deserialize(&mut json).map_err(fault)?;
    json.end().map_err(fault)?;
    document::points(document, request)?.finish()
}

fn syntax(error: serde_json::Error) -> Fault {
    if error.is_io() {
        return std::io::Error::from(error).into();
    }
    let text = error.to_string();
    let cause = match text.split(" at line ").next().unwrap_or_default() {
        "recursion limit exceeded" => "the JSON is nested deeper than the limit of 127".to_owned(),
        "invalid unicode code point" => "the JSON is not Unicode: save it as UTF-8".to_owned(),
        cause => format!("the JSON is not valid: {cause}"),
    };
    Fault::new(cause).at_line(error.line() as u64).in_column(error.column().to_string())
}
