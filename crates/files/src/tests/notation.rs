//! Decimal marks, grouped digits and units.

use super::*;

#[test]
fn decimal_commas_are_read_with_every_separator() {
    for table in [
        "x;y\n1,5;-2\n30;4,25\n",
        "1,5;-2,0\n30,0;4,25\n",
        "1,5\t-2\n30\t4,25\n",
        "1,5 -2,0\n30,0 4,25\n",
        "id x y\n1 1,5 -2,0\n2 30,0 4,25\n",
        "x,y\n\"1,5\",-2\n30,\"4,25\"\n",
        "# \"x\", \"y\"\n\"1,5\", \"-2\"\n\"30\", \"4,25\"\n",
        "x;y\n1,500;-2,000\n30,000;4,250\n",
        "x\ty\tf\n1,500\t-2,000\t0,5\n30,000\t4,250\t0,5\n",
    ] {
        assert_reads(table, &POINTS);
    }
    assert_reads("name x\nA7 5,25\nA8 -1,5\n", &[[5.25], [-1.5]]);
    assert_reads("x\n1,5\n30\n4,25\n", &[[1.5], [30.0], [4.25]]);
}

#[test]
fn digits_may_be_grouped() {
    for table in [
        "x,y\n\"1,234.5\",\"-2,000\"\n",
        "x;y\n1.234,5;-2.000\n",
        "x;y\n1\u{a0}234,5;−2\u{202f}000\n",
        "1'234.5 -2'000\n",
        "1.2345D+03 -2d3\n",
    ] {
        assert_reads(table, &[[1234.5, -2000.0]]);
    }
    assert_refused("x;y\n1.23.4;2\n", "\"1.23.4\" is not a number");
}

#[test]
fn a_mark_that_may_mean_two_things_needs_the_option() {
    let table = "x\ty\n1,234\t5,678\n";
    assert_refused(table, "line 2, column x: cannot tell what the comma in \"1,234\" means");
    assert_eq!(read_as(table, &with_decimal(Decimal::Comma)).points[0], [1.234, 5.678]);
    assert_eq!(read_as(table, &with_decimal(Decimal::Point)).points[0], [1234.0, 5678.0]);

    assert_refused("x;y\n1,5;2\n1.234;3\n", "line 3, column x: \"1.234\" has a point");
    assert_refused("x;y\n1.5;2\n1,5;3\n", "line 3, column x");
    assert_reads("x;y\n1.234;5.678\n", &[[1.234, 5.678]]);

    for column in ["12,05\n13,5\n", "depth\n12,05\n13,5\n", "12,05\n13,5\n14\n"] {
        assert_refused(column, "\"12,05\" may be one number or two");
        assert_eq!(read_as(column, &with_decimal(Decimal::Comma)).points[1], [13.5]);
    }
    assert_eq!(read_as("12,05\n19,5\n", &with_decimal(Decimal::Point)).points[1], [19.0, 5.0]);
    assert_refused("depth\n1,5\n2,5\n", "may be one number or two");
    assert_reads("12,5\n19,25\n", &[[12.0, 5.0], [19.0, 25.0]]);
}

#[test]
fn the_option_leaves_a_file_that_is_not_in_doubt_alone() {
    for (table, decimal) in [("x,y\n1.500,-2\n", Decimal::Comma), ("1,5;-2\n", Decimal::Point)] {
        assert_eq!(read_as(table, &with_decimal(decimal)).points[0], POINTS[0]);
    }
}

#[test]
fn units_must_agree() {
    let file = read("x,y\n0,0\n58.674mm,-7.2 MM\n");
    assert_eq!((&file.points[1], file.unit), (&[58.674, -7.2][..], Some("mm")));
    assert_reads("x (mm);y (mm)\n1,5mm;-2\n30;4,25mm\n", &POINTS);
    assert_refused("x,y\n1mm,2mm\n3mm,4mil\n", "line 3, column y: the coordinates mix units: mil");
    assert_refused("x,y\n1mm,2mm\n3,4\n", "mix units: no unit here, and mm before");
    assert_refused("x,y\n1,2\n3mm,4mm\n", "mix units");
    assert_refused("x [nm],y [um]\n1,2\n", "mix units: nm and µm");
    assert_refused("x [nm],y [nm]\n1mm,2mm\n", "mix units");
    assert_refused("x,y\nmm,in\n1,2\n", "mix units: mm and in");
    assert_refused("lon,lat\n12.5,33.9S\n", "\"33.9S\" is not a number");
    assert_refused("x,y\n1k,2k\n", "\"1k\" is not a number");
}

#[test]
fn every_digit_is_kept() {
    let mut rng = fastrand::Rng::with_seed(1);
    let values: Vec<_> = (0..1000).map(|_| [rng.f64() * 10f64.powi(rng.i32(-20..15))]).collect();
    let lines: String = values.iter().map(|[value]| format!("{value}\n")).collect();
    assert_reads(&lines, &values);
    assert_reads(format!("x\n{}", lines.replace('.', ",")), &values);
    assert_reads(format!("{values:?}"), &values);
}
