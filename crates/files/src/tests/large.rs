//! Files of several blocks, and the limits.

use std::fmt::Write;
use std::io::{self, Read};

use super::super::MAX_LINE;
use super::super::source::BLOCK;
use super::*;

#[test]
fn nothing_is_lost_where_blocks_and_pieces_meet() {
    let mut rng = fastrand::Rng::with_seed(2);
    let (mut text, mut points, mut lines, mut line) = ("n,x,y\n".to_owned(), vec![], vec![], 2);
    while text.len() < 2 * BLOCK + 1000 {
        // Most lines lie inside quotes and look like rows, so most cuts fall in the wrong place.
        let breaks = rng.usize(..30);
        let name =
            if breaks == 0 { "é".into() } else { format!("\"{}\"", "a,7,7\n".repeat(breaks)) };
        let point = [rng.f64(), f64::from(rng.i32(..))];
        writeln!(text, "{name},{},{}", point[0], point[1]).unwrap();
        points.push(point);
        lines.push(line);
        line += 1 + breaks as u32;
    }
    text += "Total,1,1\n";
    let windows = text.replace('\n', "\r\n");
    for bytes in [
        text.as_bytes(),
        windows.as_bytes(),
        &utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
    ] {
        let file = read(bytes);
        assert!(file.points.as_arrays() == Some(&points[..]) && file.lines() == lines);
        assert!(file.warnings[0].message.ends_with(&format!("settings, on line {line}")));
    }
}

#[test]
fn a_line_end_may_straddle_two_blocks() {
    for padding in 0..5 {
        let rows = BLOCK / 5 + 10;
        let file = read(format!("x,y{}\r\n{}", " ".repeat(padding), "1,2\r\n".repeat(rows)));
        assert_eq!((file.lines.len(), file.lines[rows - 1] as usize), (rows, rows + 1));
    }
}

#[test]
fn the_first_bad_row_is_reported_however_far_down() {
    let rows = "1.25,2.5\n".repeat(300_000);
    assert_refused(format!("x,y\n{rows}1,a\n{rows}1,b\n"), "line 300002, column y: \"a\"");
    assert_refused(format!("x,y\n{rows}\"1,2\n{rows}"), "line 300002: a quotation mark");
}

#[test]
fn an_endless_line_is_refused() {
    for (start, cause) in
        [("x,y\n1,2\n", "line 3: the line is longer"), ("[\"", "string on line 1")]
    {
        let mut endless = start.as_bytes().chain(io::repeat(b'7'));
        let error = read_from("f", &mut endless, &Request::default()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let longest = format!("x,y,n\n1,2,{}\n3,4,a\n", "a".repeat(MAX_LINE - 4));
    assert_reads(longest, &[[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn very_wide_tables_are_read() {
    let names: String = (0..20_000).map(|column| format!("x{column},")).collect();
    let row = "7,".repeat(20_000);
    assert_reads(format!("{names}x,y\n{row}1.5,-2\n{row}30,4.25\n"), &POINTS);
}
