//! Refusals, and their exit status.

use insta::assert_snapshot;

use super::{Folder, text};

#[test]
fn bad_input() {
    let folder = Folder::new();
    folder.write("line.txt", "1\n2\n");
    folder.write("bad.csv", "x,y\n1,2\n3,oops\n");
    folder.write("wide.csv", "a,b,c,d\n1,2,3,4\n");
    assert_snapshot!(folder.transcript(&[
        "align absent.csv s.csv",
        "align p.csv bad.csv",
        "align p.csv wide.csv",
        "align line.txt s.csv",
        "align s.csv p.csv",
        "align p.csv s.csv --columns u,v",
        "align p.csv s.csv --method exhaustive --region-limit 2",
    ]));
}

#[test]
fn bad_usage() {
    assert_snapshot!(Folder::new().transcript(&[
        "align p.csv",
        "align - -",
        "align p.csv s.csv --cap -1",
        "align p.csv s.csv --cap nan",
        "align p.csv s.csv --metric chamfer",
        "align p.csv s.csv --top 0",
        "align p.csv s.csv --window 5,5:0,0",
        "align p.csv s.csv --window 0:5",
        "align p.csv s.csv --threads 100000",
        "align p.csv s.csv --start 1,2",
        "align p.csv s.csv --method slab --cap 1",
        "align p.csv s.csv --method icp --top 2",
        "align p.csv s.csv --pairs -",
        "distance p.csv s.csv --at 1",
    ]));
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let folder = Folder::new();
    folder.write("names.csv", "a\x1b[2J,b\u{9b}\u{202e}\n1,2\n");
    folder.write("value.csv", "x,y\n1,\x1b]0;title\x07\n");
    for arguments in [
        "inspect names.csv",
        "inspect names.csv --json",
        "inspect names.csv --columns \x1b[2J",
        "inspect value.csv",
        "inspect \x1b[2J\r.csv",
        "inspect names.csv \u{9b}2J\r",
        "distance names.csv s.csv",
    ] {
        let output = folder.run(arguments);
        let shown = [text(&output.stdout), text(&output.stderr)].concat();
        let is_obeyed = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
        assert!(!shown.is_empty() && !shown.contains(is_obeyed), "{shown:?}");
    }
}
