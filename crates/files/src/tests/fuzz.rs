//! Seeded fuzzing. `SHIFTMATCH_FUZZ_ROUNDS` makes it run longer.

use fastrand::Rng;

use super::*;

const TOKENS: &[&str] = &[
    "\n",
    "\r",
    "\"",
    ",",
    ";",
    "\t",
    " ",
    "|",
    "#",
    "-",
    ".",
    "e",
    "0",
    "1",
    "x",
    "y",
    "z",
    "[",
    "]",
    "{",
    "}",
    ":",
    "(",
    "\\",
    "\0",
    "mm",
    "µ",
    "−",
    "NaN",
    "null",
    "1e999",
    "Total",
    "EOF",
    "\u{feff}",
    "\u{1b}",
    "\u{a0}",
    "18446744073709551615",
    "4294967295",
    "# 1 A\n",
    "\"\"",
];

fn rounds() -> u64 {
    std::env::var("SHIFTMATCH_FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap())
}

fn mutate(bytes: &mut Vec<u8>, other: &[u8], rng: &mut Rng) {
    let start = rng.usize(..=bytes.len());
    let end = bytes.len().min(start + rng.usize(..4) * rng.usize(..4));
    // In a binary file, a change of length damages all that follows.
    if bytes.contains(&0) && start < bytes.len() && rng.u8(..8) > 0 {
        let place =
            (0..20).map(|_| rng.usize(..bytes.len())).find(|&at| bytes[at].is_ascii_digit());
        bytes[place.filter(|_| rng.bool()).unwrap_or(start)] =
            if rng.bool() { rng.u8(b'0'..=b'9') } else { rng.u8(..) };
        return;
    }
    let replacement = match rng.u8(..8) {
        0 => Vec::new(),
        1 => vec![rng.u8(..)],
        2 => bytes[start..end].repeat(rng.usize(2..9)),
        3 => other[rng.usize(..other.len())..].to_vec(),
        4 => return bytes.truncate(start.max(rng.usize(..=bytes.len()))),
        _ => TOKENS[rng.usize(..TOKENS.len())].into(),
    };
    bytes.splice(start..end, replacement);
}

#[test]
fn damaged_files_give_points_or_a_harmless_message() {
    let named = formats::FILES.iter().chain(grammars::SOLIDS);
    let texts = tables::TABLES.iter().chain(named.map(|(_, text)| text));
    let mut corpus: Vec<_> = texts.map(|text| text.as_bytes().to_vec()).collect();
    corpus.extend(binary::corpus());
    corpus.extend([
        b"1\n00:00:01,500 --> 00:00:02,000\na\n".into(),
        b"ra,dec,time\n06:30:00,-0d30m1s,2020-01-01T00:00Z\n".into(),
        format!(r#"{{"columns": ["x", "y"], "data": {:?}, "n": {:?}}}"#, [[1, 2]; 20], [1; 20])
            .into(),
        br#"{"x": {"0": 1, "1": 2}, "y": {"0": 3, "1": 4}}"#.into(),
        npy("'<f4'", true, "(2, 2)", &[0x40; 16]),
        npy("'>i2'", false, "(4,)", &[0x80; 8]),
        utf16("\u{feff}x;y\r\n1.234,5mm;2mm\r\n", u16::to_le_bytes),
        b"2\n\nO 0 0 0.1\nH 0 0.8 -0.5\n".into(),
        b",0,1\n0,1.5,2\n1,3,4\n2,5,6\n".into(),
        b"1 7 8 9\n2 4 5 6\n3 1 1 1\n".into(),
        b"o a\nv 0.5 0 0\nv 7 0 0\nv 0 7 0\nf 1 2 3\n".into(),
        b"12,05\n13,5\n".into(),
    ]);
    let requests = [
        Request::default(),
        Request::default(),
        with_columns("2,3"),
        with_columns("y,x"),
        with_decimal(Decimal::Comma),
        with_condition("2>1").group_by("1"),
        Request::new().brightest(1).sky(crate::Sky::IfNamed),
    ];
    let is_harmless = |text: &str| !text.contains(|c: char| c.is_control() && c != '\n');
    let mut accepted = 0;
    for seed in 0..rounds() {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = corpus[rng.usize(..corpus.len())].clone();
        for _ in 0..rng.usize(1..6) {
            mutate(&mut bytes, &corpus[rng.usize(..corpus.len())], &mut rng);
        }
        let request = &requests[rng.usize(..requests.len())];
        let is_sound = std::panic::catch_unwind(|| {
            match attempt(&bytes, request).and_then(PointFile::project) {
                Ok(file) => {
                    let texts = file.columns.iter().chain(file.warnings.iter().map(|w| &w.message));
                    assert!(texts.into_iter().all(|text| is_harmless(text)));
                    assert!(file.lines.len() == file.points.len() && file.lines.is_sorted());
                    true
                }
                Err(error) => {
                    assert!(is_harmless(&error.to_string()));
                    false
                }
            }
        });
        let panicked = |_| panic!("seed {seed}, {request:?}: {}", shown(&bytes));
        accepted += u64::from(is_sound.unwrap_or_else(panicked));
    }
    assert!(accepted > rounds() / 10, "the mutations leave too little to read");
}

/// Writes known points in a random mix of habits. Refusing is rare, and a misread is never silent.
#[test]
fn tables_in_any_style_are_read_as_they_were_written() {
    let mut refused = 0;
    for seed in 0..rounds() {
        let mut rng = Rng::with_seed(seed);
        let (dimension, scale) = (rng.usize(1..=3), [10, 1000, 100_000][rng.usize(..3)]);
        let separator = [",", ", ", ";", "; ", "\t", " ", "   ", "|"][rng.usize(..8)];
        let (quoted, named, labelled) = (rng.u8(..4) == 0, rng.bool(), rng.u8(..3) == 0);
        let commas =
            rng.u8(..3) == 0 && (quoted || !separator.contains(',')) && (named || dimension > 1);
        let digits = rng.usize(..5);
        let row = |label: &str, mut fields: Vec<String>| {
            fields.splice(..0, labelled.then(|| label.to_owned()));
            if quoted {
                fields.iter_mut().for_each(|field| *field = format!("\"{field}\""));
            }
            fields.join(separator) + "\n"
        };
        let mut text = ["", "", "# 2 nights, 3 fields\n", "The first night, east field\n\n"]
            [rng.usize(..4)]
        .to_owned();
        if named {
            text += ["", "", "# "][rng.usize(..3)];
            text += &row("name", ["x", "y", "z"][..dimension].iter().map(|&n| n.into()).collect());
        }
        let mut expected = Vec::new();
        for _ in 0..rng.usize(1..9) {
            let mut number = |_| format!("{:.digits$}", (rng.f64() - 0.2) * f64::from(scale));
            let fields: Vec<_> = (0..dimension).map(&mut number).collect();
            expected.extend(fields.iter().map(|field| field.parse::<f64>().unwrap()));
            let mark = if commas { "," } else { "." };
            text += &row("A7", fields.iter().map(|field| field.replace('.', mark)).collect());
        }
        match attempt(&text, &Request::default()) {
            Ok(file) => {
                let is_right =
                    file.points.coordinates() == expected && file.columns.len() == dimension;
                assert!(is_right || !file.warnings.is_empty(), "seed {seed}: {file:?}\n{text}");
            }
            Err(error) => {
                assert!(error.to_string().contains("--decimal"), "seed {seed}: {error}\n{text}");
                refused += 1;
            }
        }
    }
    assert!(refused < rounds() / 50, "{refused} were refused");
}
