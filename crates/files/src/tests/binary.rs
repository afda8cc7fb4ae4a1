//! Binary and compressed formats.

use std::io::Write;

use super::*;

const SPACE: [[f64; 3]; 2] = [[1.5, -2.0, 7.0], [30.0, 4.25, 8.0]];

/// A header of `KEY=value` words and its data, each padded to whole blocks.
fn fits_unit(cards: &str, data: &[u8]) -> Vec<u8> {
    let card = |card: &str| {
        let (key, value) = card.split_once('=').unwrap();
        format!("{:80}", format!("{key:8}= {value} / it's a comment"))
    };
    let mut bytes = (cards.split_whitespace().map(card).collect::<String>() + "END").into_bytes();
    bytes.resize(bytes.len().next_multiple_of(2880), b' ');
    bytes.extend(data);
    bytes.resize(bytes.len().next_multiple_of(2880), 0);
    bytes
}

/// An image, and then these extensions.
fn fits(extensions: &[Vec<u8>]) -> Vec<u8> {
    let image = fits_unit("SIMPLE=T BITPIX=-32 NAXIS=2 NAXIS1=30 NAXIS2=30", &[7; 3600]);
    [image, extensions.concat()].concat()
}

/// x is scaled, and a heap follows the rows. The last row has no x.
fn binary_table(name: &str) -> Vec<u8> {
    let row =
        |x: i16, y: f32| [&b"ab\0"[..], &[0; 10], &x.to_be_bytes(), &y.to_be_bytes()].concat();
    let cards = format!(
        "XTENSION='BINTABLE' BITPIX=8 NAXIS=2 NAXIS1=19 NAXIS2=3 PCOUNT=3000 GCOUNT=1 TFIELDS=5 \
         EXTNAME='{name}' TFORM1='3A' TFORM2='9X' TFORM3='1PJ(4)' TTYPE4='X' TFORM4='I' \
         TSCAL4=5.0D-1 TZERO4=10 TNULL4=-99 TUNIT4='pix' TTYPE5='Y' TFORM5='1E'"
    );
    fits_unit(&cards, &[row(-17, -2.0), row(40, 4.25), row(-99, 0.0), vec![1; 3000]].concat())
}

fn ascii_table() -> Vec<u8> {
    let cards = "XTENSION='TABLE' BITPIX=8 NAXIS=2 NAXIS1=12 NAXIS2=2 TFIELDS=2 TTYPE1='x' \
                 TFORM1='D8.1' TBCOL1=5 TTYPE2='y' TFORM2='F4.2' TBCOL2=1";
    fits_unit(cards, b"-2.0 1.5D+00 425    30.0")
}

fn ply(order: &str, bytes_of: fn(f32) -> [u8; 4]) -> Vec<u8> {
    let header = format!(
        "ply\nformat binary_{order}_endian 1.0\nelement face 1\nproperty list uchar short v\n\
         element vertex 2\nproperty uchar red\nproperty float x\nproperty float y\n\
         property float z\nelement edge 9\nproperty int a\nend_header\n"
    );
    let vertices =
        SPACE.map(|point| [&[b'\n'][..], &point.map(|x| bytes_of(x as f32)).concat()].concat());
    [header.as_bytes(), &[2, 0, 0, 0, 0], &vertices.concat()].concat()
}

/// The points are of the classes 2 and 5.
fn las(minor: u8, format: u8) -> Vec<u8> {
    let mut bytes = vec![0; 400 + 2 * 40];
    let mut put = |at: usize, value: &[u8]| bytes[at..at + value.len()].copy_from_slice(value);
    put(0, b"LASF");
    put(24, &[1, minor]);
    put(96, &400_u32.to_le_bytes());
    put(104, &[format, 40]);
    put(if minor == 4 { 247 } else { 107 }, &[2]);
    put(131, &[0.25, 0.25, 0.25, 10.0, 10.0, 10.0].map(f64::to_le_bytes).concat());
    for (at, point, class) in [(400, SPACE[0], 2), (440, SPACE[1], 5)] {
        put(at, &point.map(|x| ((4.0 * (x - 10.0)) as i32).to_le_bytes()).concat());
        put(at + if format < 6 { 15 } else { 16 }, &[class]);
    }
    bytes
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes.as_ref()).unwrap();
    packed.finish().unwrap()
}

fn records() -> Vec<u8> {
    let record =
        |[x, y]: [f64; 2]| [&[0; 8][..], &x.to_le_bytes(), &y.to_le_bytes(), b"a\0"].concat();
    let descr = "[('id', '<U2'), ('pos', '<f8', (2,)), ('kind', '|S2')]";
    npy(descr, false, "(2,)", &POINTS.map(record).concat())
}

/// Sound files, for the fuzzer to damage.
pub(super) fn corpus() -> Vec<Vec<u8>> {
    let bare = |table| [fits_unit("SIMPLE=T BITPIX=8 NAXIS=0", &[]), table].concat();
    let tables = [binary_table("A"), ascii_table()].map(bare);
    let others =
        [ply("big", f32::to_be_bytes), las(2, 1), las(4, 6), records(), gzip("x,y\n1,2\n")];
    tables.into_iter().chain(others).collect()
}

#[test]
fn fits_tables_are_scaled_and_have_gaps() {
    let file = read(fits(&[binary_table("A")]));
    assert_eq!((file.points.as_arrays(), file.unit), (Some(&POINTS[..]), Some("px")));
    assert!(file.warnings[0].message.ends_with("coordinate, on row 3"));
    assert_reads(fits(&[ascii_table()]), &POINTS);
    assert_refused(fits(&[]), "has no table");
    assert_refused(&fits(&[binary_table("A")])[..4 * 2880 + 30], "cut short");
}

#[test]
fn one_of_several_fits_tables_is_read_and_the_others_are_named() {
    let ldac = fits(&[binary_table("LDAC_IMHEAD"), binary_table("LDAC_OBJECTS")]);
    assert_warns(&ldac, &POINTS, &["skipped-rows"]);
    let two = fits(&[binary_table("A"), ascii_table()]);
    assert_warns(&two, &POINTS, &["skipped-tables", "skipped-rows"]);
    for (table, warnings) in [("a", 1), ("2", 0)] {
        assert_eq!(read_as(&two, &Request::new().table(table)).warnings.len(), warnings);
    }
    assert_refused_as(&two, &Request::new().table("B"), "no extension B, but 1 \"A\", 2");
}

#[test]
fn ply_in_either_byte_order() {
    assert_reads(ply("little", f32::to_le_bytes), &SPACE);
    let big = ply("big", f32::to_be_bytes);
    assert_reads(&big, &SPACE);
    assert_refused(&big[..big.len() - 1], "cut short");
}

#[test]
fn las_of_old_and_new_point_formats() {
    let mut files = vec![las(2, 1), las(4, 6)];
    if cfg!(feature = "laz") {
        files.push(include_bytes!("../../samples/points.laz").into());
        files.push(include_bytes!("../../samples/layered.laz").into());
    }
    for file in files {
        assert_reads(&file, &SPACE);
        assert_eq!(read_as(&file, &with_condition("classification=5")).points[0], SPACE[1]);
        assert!(attempt(&file[..file.len() - 30], &Request::new()).is_err());
    }
}

#[cfg(feature = "laz")]
#[test]
fn a_layer_that_is_larger_than_its_file_is_never_allocated() {
    let mut file = include_bytes!("../../samples/layered.laz").to_vec();
    let first_point = usize::from(u16::from_le_bytes([file[96], file[97]]));
    file[first_point + 8 + 30 + 4..][..4].fill(0xff);
    assert_refused(file, "the LAS file is damaged");
}

#[test]
fn numpy_records_times_and_opencv_lists() {
    assert_reads(records(), &POINTS);
    let halves = [0x3e00_u16, 0xc000, 0x4f80, 0x4440].map(u16::to_le_bytes).concat();
    assert_reads(npy("'<f2'", false, "(2, 1, 2)", &halves), &POINTS);
    assert_reads(npy("'<f2'", false, "(1, 2, 2)", &halves), &POINTS);
    let ticks = [1500, i64::MIN, -250].map(i64::to_le_bytes).concat();
    assert_warns(npy("'<M8[ms]'", false, "(3,)", &ticks), &[[1.5], [-0.25]], &["skipped-rows"]);
    assert_warns(npy("'<m8[m]'", false, "(3,)", &ticks), &[[9e4], [-15e3]], &["skipped-rows"]);
    assert_refused(npy("'<M8[Y]'", false, "(3,)", &ticks), "the type <M8[Y]");
    let long = ((1_i64 << 60) + 1).to_le_bytes();
    assert_warns(npy("'<i8'", false, "(1,)", &long), &[[2_f64.powi(60)]], &["digits-lost"]);
}

#[test]
fn gzip_is_unpacked_checked_and_held_to_the_limits() {
    for (_, text) in formats::FILES {
        assert_reads(gzip(text), &POINTS);
    }
    assert_reads([gzip("x,y\n1.5,-2\n"), gzip("30,4.25\n")].concat(), &POINTS);
    let mut damaged = gzip(las(2, 1));
    let checksum = damaged.len() - 8;
    damaged[checksum] ^= 1;
    assert_refused(damaged, "damaged");
    assert_refused(gzip("7".repeat(3 << 20)), "longer than the limit");
    assert_refused(gzip(gzip("1,2")), "inside another");
}

#[cfg(feature = "xlsx")]
#[test]
fn a_sheet_is_read_as_people_lay_it_out() {
    let book = include_bytes!("../../samples/book.xlsx");
    assert_warns(book, &POINTS, &["skipped-tables", "skipped-lines", "skipped-rows"]);
    assert_eq!(read(book).lines(), [4, 6]);
    for (column, seconds) in [("when", 86_401.5), ("lap", 62.25)] {
        assert_eq!(read_as(book, &with_columns(column).table("times")).points[0], [seconds]);
    }
    assert_refused(&book[..book.len() / 2], "damaged");
}

#[test]
fn other_formats_are_refused_by_name() {
    for (start, name) in [
        (&b"\x89HDF\r\n"[..], "HDF5"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"<?xml version=\"1.0\"?>\n<VOTABLE>", "VOTable"),
        (b"FIELDS x y z\nPOINTS 1\nDATA binary_compressed\n\0\0\0\0\0\0\0\0\0", "binary PCD"),
        (b"solid a\n facet normal 0 0 1\n  vertex 1 2 3\n", "STL"),
    ] {
        assert_refused(start, name);
    }
}
