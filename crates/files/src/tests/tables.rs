//! Separators, encodings, and what surrounds the rows.

use super::*;

/// Each holds [`POINTS`].
pub(super) const TABLES: &[&str] = &[
    "1.5,-2\n30,4.25",
    "1.5, -2\n30, 4.25\n",
    "1.5;-2\n30;4.25\n",
    "1.5|-2\n30|4.25\n",
    "1.5\t-2\n30\t4.25\n",
    "1.5\t\t-2\n30\t4.25\n",
    "  1.5   -2\n 30 \t 4.25  \n",
    "x\t\ty\n1.5\t-2\n30\t4.25\n",
    "x,y,\n1.5,-2,\n30,4.25,\n,,\n,,\n",
    "x,y\n1.5,-2,\n30,4.25,\n",
    "x,y,\n1.5,-2\n30,4.25\n",
    "x,y\n\n1.5,-2\n   \n30,4.25\n\n\x1a",
    "\"x\",\"y\"\n\"1.5\",\"-2\"\n\"30\",\"4.25\"\n",
    "\"x\", \"y\"\n\"1.5\", \"-2\"\n\"30\", \"4.25\"\n",
    "\"id,\"\"x\"\",\"\"y\"\"\"\n7,1.5,-2\n9,30,4.25\n",
    "name,x,y\n\"a, \"\"b\"\"\n1,2,3\",1.5,-2\n5\" disc,30,4.25\n",
    "name x y\n\"Alpha Cen\" 1.5 -2\n\"\" 30 4.25\n",
    "name\tx\ty\nStar 1\t1.5\t-2\nStar 2\t30\t4.25\n",
    "Star 1\t1.5\t-2\nStar 2\t30\t4.25\n",
    "a;b,1.5,-2\nc;d,30,4.25\n",
    "name,x,y\n#N/A,1.5,-2\nb,30,4.25\n",
    "# a \"comment\n% another\n// a third\n1.5 -2 # first\n#9 9\n30 4.25\n",
    "x,y\n1.5,-2 # first\n30,4.25\n",
    "```csv\nx,y\n1.5,-2\n30,4.25\n```\n",
    "The first night, east field\n\nA7|1,5|-2\nA7|30|4,25\n",
    "sep=;\nx;y\n1.5;-2\n30;4.25\n",
    "Star positions\n\n1.5,-2\n30,4.25\n",
    "[Header]\nPixel size,0.5\nTime,10:30\n\nx,y\n1.5,-2\n30,4.25\n",
    "Survey 7,,\nExported,2024,\nname,x,y\na,1.5,-2\nb,30,4.25\n",
    ",Position,\nname,x,y\n,mm,mm\na,1.5,-2\nb,30,4.25\n",
    "x,y\n-,-\n1.5,-2\n30,4.25\n",
    "| x | y |\n|---|---|\n| 1.5 | -2 |\n| 30 | 4.25 |\n",
    "x,y,2020,2021\n1.5,-2,7,8\n30,4.25,9,10\n",
    "x,y,1.5,-2\nx,y,30,4.25\n",
];

#[test]
fn every_layout_gives_the_same_points_with_any_line_end_and_encoding() {
    for table in TABLES {
        for end in ["\n", "\r\n", "\r", "\r\r\n"] {
            let text = table.replace('\n', end);
            let marked = format!("\u{feff}{text}");
            assert_reads(&text, &POINTS);
            assert_reads(&marked, &POINTS);
            for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_reads(utf16(&text, bytes_of), &POINTS);
                assert_reads(utf16(&marked, bytes_of), &POINTS);
            }
        }
    }
}

#[test]
fn legacy_code_pages_change_no_number() {
    let file = read(b"r\xe9f;x [\xb5m];y [\xb5m]\n\x83\x7c\x83\x5c;1,5;-2\n\xc7\xe0;30;4,25\n");
    assert_eq!(file.points.as_arrays(), Some(&POINTS[..]));
    assert_eq!((file.columns[0].as_str(), file.unit), ("x [µm]", Some("µm")));
}

#[test]
fn lines_count_blanks_comments_and_breaks_in_quotes() {
    for end in ["\n", "\r\n", "\r"] {
        let text = "# c\nn,x,y\n\na,1,2\n\"b\n\nb\",3,4\n# c\n\"c\",5,6\nd,,1\ne,7,8";
        assert_eq!(read(text.replace('\n', end)).lines(), [4, 5, 9, 11]);
    }
}

#[test]
fn rows_without_a_coordinate_are_counted() {
    let file = read("x,y,f\n1.5,-2,1\n,3,1\nNaN,3,1\n3,NA,1\n30,4.25,\n");
    assert_eq!(file.points.as_arrays(), Some(&POINTS[..]));
    let message = "f: skipped 3 rows with an empty or NaN coordinate, the first on line 3";
    assert_eq!(file.warnings[0].message, message);
    assert_warns("nan nan\n1.5 -2\n30 4.25\n", &POINTS, &["skipped-rows"]);
    assert_warns("\t7\n1.5\t-2\n30\t4.25\n", &POINTS, &["skipped-rows"]);
    assert_refused("x,y\n1,\n2,\n", "there are no points\n  skipped 2 rows");
}

#[test]
fn whatever_may_have_been_a_point_is_not_dropped_silently() {
    let skipped = ["skipped-lines"];
    assert_warns("n,x,y\na,1.5,-2\nb,30,4.25\nTotal,31.5,2.25\n", &POINTS, &skipped);
    assert_warns("n,x,y\n#1,7,7\nb,1.5,-2\nc,30,4.25\n", &POINTS, &skipped);
    assert_warns("Run number 12\n1.5 -2\n30 4.25\n", &POINTS, &skipped);
    assert_warns("a,7.5\nb,1.5,-2\nc,30,4.25\n", &POINTS, &skipped);
    let summarised =
        " ,Label,X,Y\n1,,1.5,-2\n2,,30,4.25\n3,Mean,15,1\n4,SD,2,3\n5,Min,1,1\n6,Max,3,4";
    assert_warns(summarised, &POINTS, &skipped);
    assert_reads("state,x,y\nND,1.5,-2\nSD,30,4.25\n", &POINTS);
    assert_reads("kind,x,y\nmean,1.5,-2\nmean,30,4.25\n", &POINTS);
}

#[test]
fn fields_that_may_have_slipped_are_refused() {
    let cause = "line 3: this row has 3 comma-separated fields, but the table has 2 columns";
    assert_refused("x,y\n1,2\n1,234.5,6\n7,8\n9,9\n", cause);
    assert_refused("x,y\n1,5,2,5\n3,5,4,5\n", "line 2: this row has 4");
    assert_refused("x,y\n1,2\n3,4\n5", "line 4: this row has 1");
    assert_refused("1.5\n1.5 2.5\n3.5 4.5\n", "line 1: this row has 1");
    assert_refused("x y f\n1 2 3\n4 6\n7 8 9\n", "line 3: this row has 2");
    assert_warns("x,y,f\n1.5,-2,7\n30,4.25", &POINTS, &["short-rows"]);
    assert_refused("n,x,y\na,1,2\n\"b,3,4\nc,5,6\n", "line 3: a quotation mark is never closed");
    assert_refused("\"n,x,y\na,1,2\n", "line 1");
}

#[test]
fn a_remark_at_the_end_may_have_any_number_of_words() {
    let header = "Part Mid X Mid Y Layer Comment\n";
    let plain = "C2 30 4.25 T 1uF\n".repeat(3);
    let file = read(format!("{header}C1 1.5 -2 T 10 uF 16 V\nC1 1.5 -2 T\n{plain}"));
    assert_eq!(file.points.as_arrays().unwrap()[1..3], POINTS);
    assert_eq!(file.columns, ["Mid X", "Mid Y"]);
    assert_refused(format!("{header}C 1 1.5 -2 T 10uF\n{plain}"), "line 2: this row has 6");
}

#[test]
fn bad_values_are_placed() {
    assert_refused("x,y\n1,2\n3,abc\n", "f, line 3, column y: \"abc\" is not a number");
    assert_refused("x,y\nabc,def\n1,2\n", "line 2, column x");
    assert_refused("about 1,2\n3,4\n5,6\n", "line 1, column 1");
    assert_refused("12abc\n3\n5\n", "line 1, column 1");
    assert_refused("x,y\n#DIV/0!,2\n3,4\n", "line 2, column x");
    assert_refused("x,y\n1,2\nx,y\n3,4\n", "line 3, column x");
    assert_refused("x,y\n1,-inf\n", "line 2, column y: the coordinate is infinite");
    assert_refused("x,y\n1,1e99\n", "line 2, column y: 1e99 is neither 0 nor");
    assert_refused("x,y\n1,\x1b[2J\n", r#""\u{1b}[2J" is not a number"#);
}

#[test]
fn files_without_points_say_what_they_are() {
    assert_refused("", "empty");
    assert_refused("\u{feff}\r\n", "empty");
    assert_refused("x,y\n", "no rows of numbers");
    assert_refused("# only\n# comments\n", "no rows of numbers");
    assert_refused("Dear reader,\nthis is a letter.\n", "no rows of numbers");
    assert_refused(b"\x1f\x8b\x08\0", "cut short");
    assert_refused(b"PK\x03\x04", "spreadsheet");
    assert_refused([0; 100], "binary");
}
