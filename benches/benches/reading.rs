//! Reading a million points from a file that the system has cached.

use std::cell::LazyCell;
use std::fs;

use criterion::{Criterion, SamplingMode};
use shiftmatch::PointSet;
use shiftmatch_benches::{Rng, scenes};
use shiftmatch_files::Request;

const POINTS: usize = 1_000_000;

/// Writes a set in one format.
type Writer = fn(&PointSet) -> Vec<u8>;

const FORMATS: [(&str, Writer); 5] = [
    ("plain.csv", |set| text("x,y\n", set, |_, x, y| format!("{x:.6},{y:.6}\n"))),
    ("spreadsheet.csv", |set| {
        let row = |at, x: f64, y: f64| format!("\"star {at}\";{x:.6};{y:.6}\r\n").replace('.', ",");
        text("\u{feff}name;x;y\r\n", set, row)
    }),
    ("spaces.txt", |set| text("# x y\n", set, |_, x, y| format!("{x:12.6} {y:12.6}\n"))),
    ("arrays.json", |set| {
        text("[", set, |at, x, y| format!("[{x},{y}]{}", if at + 1 < POINTS { ',' } else { ']' }))
    }),
    ("array.npy", npy),
];

fn main() {
    shiftmatch_benches::run(&[reading]);
}

fn text(start: &str, set: &PointSet, row: impl Fn(usize, f64, f64) -> String) -> Vec<u8> {
    let rows = set.iter().enumerate().map(|(at, point)| row(at, point[0], point[1]));
    (start.to_owned() + &rows.collect::<String>()).into_bytes()
}

fn npy(set: &PointSet) -> Vec<u8> {
    let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({POINTS}, 2), }}");
    // Version 1.0, and a header of 118 bytes, which starts the data at byte 128.
    let mut bytes = [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes()].concat();
    bytes.extend(set.coordinates().iter().flat_map(|x| x.to_le_bytes()));
    bytes
}

fn reading(criterion: &mut Criterion) {
    let set = LazyCell::new(|| scenes::uniform(&mut Rng::with_seed(0), 2, POINTS));
    let folder = tempfile::tempdir().unwrap();
    let mut group = criterion.benchmark_group("reading/1m");
    group.sampling_mode(SamplingMode::Flat);
    for (name, writer) in FORMATS {
        let path = folder.path().join(name);
        group.bench_function(name, |bencher| {
            if !path.exists() {
                fs::write(&path, writer(&set)).unwrap();
            }
            let read = || shiftmatch_files::read(&path, &Request::new()).unwrap();
            bencher.iter(|| assert_eq!(read().points().len(), POINTS));
        });
    }
}
