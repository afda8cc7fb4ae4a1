//! Output files and pipes.

use std::fs;

use insta::assert_snapshot;

use super::{Folder, assert_fails, text};

#[test]
fn an_output_named_for_another_format_is_refused() {
    assert_fails(&Folder::new().run("align p.csv s.csv --plot fit.PNG"), 2, "pictures are SVG");
}

#[test]
fn the_pairs_file() {
    let folder = Folder::new();
    folder.json("distance p.csv s.csv --at 10,-20 --pairs one.csv");
    folder.json("distance p.csv s.csv --at 10,-20 --pairs two.csv --metric hausdorff-sum --cap 1");
    assert_snapshot!(folder.read("one.csv") + "\n" + &folder.read("two.csv"));
}

#[test]
fn a_plot_keeps_names_as_text() {
    let folder = Folder::new();
    folder.write("a&b.csv", "<script>,\"\"\"&\"\n10.25,-20\n17.75,-20\n10,-14\n");
    for command in ["align", "distance"] {
        folder.json(&format!("{command} p.csv a&b.csv --plot {command}.svg"));
        let picture = folder.read(&format!("{command}.svg"));
        assert!(picture.contains("<svg") && picture.contains("a&amp;b.csv"));
        assert!(picture.contains("&lt;script") && !picture.contains("<script"));
    }
}

#[test]
fn an_output_overwrites_neither_an_input_nor_another_output() {
    let folder = Folder::new();
    let before = folder.read("s.csv");
    fs::create_dir(folder.path("sub")).unwrap();
    for outputs in ["--pairs s.csv", "--plot ./sub/../s.csv", "--pairs out --plot sub/../out"] {
        assert_fails(&folder.run(&format!("align p.csv s.csv {outputs}")), 2, "would overwrite");
    }
    assert!(folder.read("s.csv") == before && !folder.path("out").exists());
}

#[cfg(unix)]
#[test]
fn links_and_redirections_are_seen_through() {
    use std::fs::File;
    use std::os::unix::fs::symlink;

    let folder = Folder::new();
    fs::hard_link(folder.path("s.csv"), folder.path("hard")).unwrap();
    symlink("s.csv", folder.path("soft")).unwrap();
    symlink("new.csv", folder.path("dangling")).unwrap();
    for outputs in ["--pairs hard", "--pairs soft", "--pairs dangling --plot new.csv"] {
        assert_fails(&folder.run(&format!("align p.csv s.csv {outputs}")), 2, "would overwrite");
    }
    let mut piped = folder.command("align p.csv - --pairs s.csv");
    piped.stdin(File::open(folder.path("s.csv")).unwrap());
    assert_fails(&piped.output().unwrap(), 2, "standard input");
    let mut redirected = folder.command("align p.csv s.csv --pairs out");
    redirected.stdout(File::create(folder.path("out")).unwrap());
    assert_fails(&redirected.output().unwrap(), 2, "standard output");

    folder.json("align p.csv s.csv --pairs dangling --plot /dev/null");
    assert!(folder.path("dangling").is_symlink() && folder.read("new.csv").starts_with("pattern"));
}

#[cfg(unix)]
#[test]
fn a_descriptor_is_appended_to() {
    let folder = Folder::new();
    for (output, descriptor) in
        [("/dev/stderr", 2), ("/dev/stdout", 1), ("/dev/fd/3", 3), ("log", 2)]
    {
        folder.write("log", "earlier\n");
        let run = folder
            .shell(&format!("\"$0\" distance p.csv s.csv --pairs {output} {descriptor}>>log"));
        let log = folder.read("log");
        assert!(
            run.status.success() && log.starts_with("earlier\n") && log.contains("pattern_index"),
            "{log}"
        );
    }
    assert_fails(
        &folder.shell("\"$0\" distance p.csv s.csv --pairs /dev/fd/3 3>>s.csv"),
        2,
        "the input",
    );
}

#[test]
fn a_failure_leaves_the_folder_as_it_was() {
    let folder = Folder::new();
    folder.write("old.csv", "kept");
    let listing = || fs::read_dir(folder.path("")).unwrap().count();
    let before = listing();
    assert_fails(&folder.run("align s.csv p.csv --pairs old.csv --plot new.svg"), 1, "swap");
    for place in ["absent/fit.svg", "."] {
        let output = folder.run(&format!("align p.csv s.csv --pairs old.csv --plot {place}"));
        assert_fails(&output, 1, &format!("cannot write {place}"));
        assert!(output.stdout.is_empty(), "the refusal comes before the search");
    }
    assert_eq!((folder.read("old.csv").as_str(), listing()), ("kept", before));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    let closed = || std::io::pipe().unwrap().1;
    for arguments in [
        "align p.csv s.csv --no-verdict --pairs pairs.csv",
        "align p.csv s.csv --no-verdict --json",
        "inspect p.csv",
        "completions zsh",
        "--help",
    ] {
        let output = folder.command(arguments).stdout(closed()).output().unwrap();
        assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), ""), "{arguments}");
    }
    assert_eq!(folder.read("pairs.csv").lines().count(), 4);
    let refused = folder.command("inspect absent.csv").stderr(closed()).output().unwrap();
    assert_eq!(refused.status.code(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_failure() {
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    let output = Folder::new().command("inspect p.csv").stdout(full).output().unwrap();
    assert_fails(&output, 1, "cannot write to standard output");
}
