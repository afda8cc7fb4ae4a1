//! SubRip and WebVTT. The points are the times at which the cues start.

use super::{Outcome, Textual};
use crate::cell::Cell;
use crate::columns::Columns;
use crate::lines::{Line, Lines};
use crate::plan::Gatherer;
use crate::{Request, time};

pub(super) const FORMAT: Textual = Textual { recognises, read };

fn recognises(head: &[Line]) -> bool {
    let mut first = head.iter().filter(|line| line.is_significant()).take(8);
    first.any(|line| line.word(0) == b"WEBVTT" || timing(line).is_some())
}

/// `00:00:53,920 --> 00:00:55,615`, and perhaps a place on the screen.
fn timing(line: &Line) -> Option<[f64; 2]> {
    let text = line.string();
    let (start, rest) = text.split_once("-->")?;
    Some([time::clock(start.trim())?, time::clock(rest.split_whitespace().next()?)?])
}

fn read(mut lines: Lines, request: &Request) -> Outcome {
    let mut columns = Columns::fixed(&["start", "end"], [0]);
    columns.units = vec!["s".to_owned(); 2];
    let (mut points, mut format) = (Gatherer::new(columns, request)?, "SubRip subtitles");
    while let Some(line) = lines.next()? {
        let colons = || line.text.iter().filter(|&&byte| byte == b':').count();
        if let Some(times) = timing(&line) {
            points.add_cells(line.number, &times.map(Cell::Number))?;
        } else if line.word(0) == b"WEBVTT" {
            format = "WebVTT subtitles";
        } else if line.text.first().is_some_and(u8::is_ascii_digit)
            && line.text.contains(&b'>')
            && colons() > 1
        {
            return Err(line.fault("the times of this cue are damaged"));
        }
    }
    points.finish(format)
}
