//! What programs and people do to plain tables: gaps, row names, times and angles.

use super::*;

const ASSUMED: &[&str] = &["columns-assumed"];

#[test]
fn every_spelling_of_a_gap_is_counted_even_on_the_first_row() {
    for gap in ["n/a", "N/A", "#N/A", "<NA>", "NaT", "\\N", "?", "NULL", "-1.#IND"] {
        assert_warns(format!("time\n{gap}\n1.5\n"), &[[1.5]], &["skipped-rows"]);
    }
    assert_warns("n,x,y\na,--,--\nb,1.5,-2\nc,30,4.25\n", &POINTS, &["skipped-rows"]);
    assert_warns("time\nfailed\n1.5\n", &[[1.5]], ASSUMED);
}

#[test]
fn row_names_of_a_subset_are_no_coordinate() {
    assert_reads("\"x\" \"y\"\n\"7\" 1.5 -2\n\"3\" 30 4.25\n", &POINTS);
    assert_reads("\"onset\"\n\"7\" 1.5\n\"3\" 30\n", &[[1.5], [30.0]]);
    assert_warns("onset\n7 1.5\n3 30.5\n", &[[1.5], [30.5]], ASSUMED);
}

#[test]
fn an_inch_mark_shifts_no_column() {
    assert_reads(
        "R,V,P,x,y,a\n\"A\",\"0.96\"\",\"O\",1.5,-2,0\n\"B\",\"c\",\"d\",30,4.25,0\n",
        &POINTS,
    );
    assert_reads("R,P,x,y,a\n\"A\",\"0.96\"\",1.5,-2,0\n\"B\",\"d\",30,4.25,0\n", &POINTS);
}

#[test]
fn headers_of_several_rows_and_footers_of_settings() {
    let spots = "ID,POSITION_X,POSITION_Y\nSpot ID,X,Y\nSpot ID,X,Y\n,(micron),(micron)\n1,1.5,-2\n2,30,4.25\n";
    for request in [Request::new(), with_columns("POSITION_X,POSITION_Y")] {
        let file = read_as(spots, &request);
        assert_eq!((file.points.as_arrays(), file.unit), (Some(&POINTS[..]), Some("µm")));
    }
    assert_reads(
        "RAJ2000;DEJ2000\n\"h:m:s\";\"d:m:s\"\n-----;-----\n00 06 00;-02 00 00\n02 00 00;+04 15 00\n",
        &POINTS,
    );
    assert_reads(
        "Part Mid X Mid Y Pad X Pad Y TB Comment\nC1 1.5 -2 9 9 T 1 nF\nC2 30 4.25 9 9 T 2 nF\n",
        &POINTS,
    );
    assert_warns(
        "x\ty\n1.5\t-2\n30\t4.25\n\0\nVoxelSizeX : 0.1\n\nROI List : \n",
        &POINTS,
        &["skipped-lines"],
    );
}

#[test]
fn a_column_that_is_unlike_a_coordinate_is_announced() {
    for table in [
        "1.5 9.5 90\n7.5 2.5 0\n3.5 4.5 12\n8.5 1.5 77\n",
        "100.5 900.5 12.5\n700.5 200.5 13.5\n300.5 400.5 11.5\n800.5 100.5 12.5\n",
        "0.5\t1.5\ta\n2.5\t3.5\tb\n4.5\t5.5\tc\n6.5\t7.5\td\n",
        "u,v,x,y\n1,2,5,5\n3,4,5,5\n5,6,5,5\n7,8,5,5\n",
        "0\n1.5\n2.5\n",
        "1.5,\n2.5,\n",
    ] {
        assert_eq!(codes(read(table).warnings()), ASSUMED, "{table}");
    }
}

#[test]
fn text_from_a_terminal_or_a_web_page() {
    assert_reads("\x1b[1;32my\x1b[0m x\n-2 \x1b[31m1.5\x1b[m\n4.25 30\n", &POINTS);
    assert_reads("x\u{a0}\u{a0}y\n1.5\u{a0}-2\n30\u{a0} 4.25\n", &POINTS);
    assert_reads("x;y\u{a0} \n1\u{a0}234,5;2\n", &[[1234.5, 2.0]]);
}

#[test]
fn times_are_seconds() {
    for (time, seconds) in [
        ("00:01:02.25", 62.25),
        ("01:02.5", 62.5),
        ("2 days 00:00:01", 172_801.0),
        ("1970-01-02", 86_400.0),
        ("1970-01-02 00:00:01.5", 86_401.5),
        ("2001-09-09T01:46:40Z", 1e9),
        ("2001-09-08T21:46:40.25-04:00", 1e9 + 0.25),
    ] {
        for table in [format!("{time}\n"), format!("time\n{time}\n"), format!("n,time\na,{time}\n")]
        {
            assert_reads(&table, &[[seconds]]);
            assert_eq!(read(&table).unit, Some("s"));
        }
    }
    assert_reads("onset\tduration\tn\n1.5\t2\t7\n", &[[1.5]]);
    assert_refused("time\n10:00:00 PM\n", "line 2: AM and PM");
    assert_refused("time\n10:30\n", "HH:MM:SS");
    assert_refused("time\n01/02/2024\n", "YYYY-MM-DD");
    assert_refused("time\n01/02/2024 10:00:00\n01/02/2024 11:00:00\n", "YYYY-MM-DD");
    assert_refused("time\n00:00:01\n2\n00:00:03\n", "other values of the column are not");
    assert_refused("time\n2020-01-01T00:00Z\n2020-01-01T00:01\n", "time zone");
    assert_warns("t\n1766309252000000001\n", &[[1.766_309_252e18]], &["digits-lost"]);
}

#[test]
fn sexagesimal_angles_are_degrees() {
    for row in
        ["06:30:00,-00:30:00", "6h30m00s,-0d30m00s", "06 30 00,-00 30 00", "97°30′,−0° 30′ 00″"]
    {
        for names in ["RA,Dec", "RA_ICRS,DE_ICRS", "ALPHAWIN_J2000,DELTAWIN_J2000", "s_ra,s_dec"] {
            assert_reads(format!("{names}\n{row}\n"), &[[97.5, -0.5]]);
        }
    }
    assert_refused("48.1 N 11.5 E\n33.9 S 18.4 E\n", "line 2: S and W");
    assert_refused("ra,dec\n97:30:00,1\n", "over 24");
    assert_refused("06:30:00,01:30:00\n", "times or angles");
}
