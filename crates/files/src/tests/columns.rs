//! Which columns become coordinates.

use super::*;

const DOUBT: &str = "cannot tell which columns";
const ASSUMED: &[&str] = &["columns-assumed"];

#[test]
fn coordinates_are_found_by_name_in_any_case_and_order() {
    let names = [
        ("x", "y"),
        ("X_IMAGE", "Y_IMAGE"),
        ("x [nm]", "y [nm]"),
        ("x_um", "y_um"),
        ("PosX", "PosY"),
        ("Center-X(mm)", "Center-Y(mm)"),
        ("xcentroid", "ycentroid"),
        ("lon", "lat"),
        ("Easting", "Northing"),
        ("RA", "Dec"),
    ];
    for (x, y) in names {
        let table = format!("id,{y},x_err,y_err,{x}\n1,-2,7,7,1.5\n2,4.25,7,7,30\n");
        assert_eq!(read(&table).columns, [x, y]);
        for table in [table.to_lowercase(), table.to_uppercase(), format!("# {table}")] {
            assert_reads(&table, &POINTS);
            assert_reads(table.replace(',', "  "), &POINTS);
        }
    }
    assert_reads("z,y,x,m\n3,2,1,9\n", &[[1.0, 2.0, 3.0]]);
    assert_reads("lon,lat,x,y\n7,7,1.5,-2\n7,7,30,4.25\n", &POINTS);
    assert_reads("y_left,x_left\n-2,1.5\n4.25,30\n", &POINTS);
    assert_reads("id,event,time\n7,on,0.5\n3,off,9\n", &[[0.5], [9.0]]);
}

#[test]
fn a_header_may_be_a_comment() {
    for header in [
        "# made today\n#   X   Y   Flux\n#  (px)  (px)\n",
        "# Columns: x, y, flux\n",
        "#N XCENTER YCENTER MAG \\\n#U pixels pixels mag \\\n",
        "% x [mm] y [mm] flux\n",
    ] {
        assert_reads(format!("{header}1.5 -2 7\n30 4.25 8\n"), &POINTS);
    }
    assert_reads("Night one, east field\n# name x\nA7 -1,25\nA8 7,5\n", &[[-1.25], [7.5]]);
    assert_reads("# y x\n-2,1.5\n4.25,30\n", &POINTS);
    assert_reads("#,x,y\n7,1.5,-2\n3,30,4.25\n", &POINTS);
    assert_reads("# my points\n1.5 -2\n30 4.25\n", &POINTS);
    assert_reads("# x and y\n7 8 9.5\n", &[[7.0, 8.0, 9.5]]);
}

#[test]
fn r_and_pandas_leave_the_index_without_a_name() {
    assert_reads("\"x\" \"y\"\n\"1\" 1.5 -2\n\"2\" 30 4.25\n", &POINTS);
    assert_reads("x y\na 1.5 -2\nb 30 4.25\n", &POINTS);
    assert_reads(",x,y\n0,1.5,-2\n1,30,4.25\n", &POINTS);
    assert_warns(",0,1\n0,1.5,-2\n1,30,4.25\n", &POINTS, ASSUMED);
    assert_warns("0,1\n1.5,-2.0\n", &[[0.0, 1.0], [1.5, -2.0]], ASSUMED);
}

#[test]
fn a_running_index_is_no_coordinate() {
    assert_warns("1 1.5 -2\n2 30 4.25\n", &POINTS, ASSUMED);
    assert_reads("0 1.5 -2\n1 30 4.25\n2 0 0\n", &[POINTS[0], POINTS[1], [0.0; 2]]);
    assert_reads("1 7 8 9\n2 4 5 6\n", &[[7.0, 8.0, 9.0], [4.0, 5.0, 6.0]]);
    assert_warns("1 7\n2 5\n3 9\n", &[[7.0], [5.0], [9.0]], ASSUMED);
    assert_warns("0 0\n1 0\n", &[[0.0, 0.0], [1.0, 0.0]], ASSUMED);
    assert_warns("0.0 7\n1.0 5\n2.0 9\n", &[[0.0, 7.0], [1.0, 5.0], [2.0, 9.0]], ASSUMED);
    assert_reads("1\n2\n3\n", &[[1.0], [2.0], [3.0]]);
    assert_reads("1 2 3\n", &[[1.0, 2.0, 3.0]]);
    assert_reads("x,y\n1,7\n2,5\n3,9\n", &[[1.0, 7.0], [2.0, 5.0], [3.0, 9.0]]);
    assert_refused("3 .5 .5\n9 .5 .5\n4 .5 .5\n12 .5 .5\n15 .5 .5\n", DOUBT);

    let grid: String = (0..2000).map(|i| format!("{} {}\n", i % 1000, i / 1000)).collect();
    let file = read(grid);
    assert_eq!((file.points.max(), file.warnings.len()), (&[999.0, 1.0][..], 0));
}

#[test]
fn doubt_lists_the_columns() {
    let listing = "its columns are 1 \"Ref X\", 2 \"Ref Y\", 3 \"Pad X\", 4 \"Pad Y\"\n  \
                   for Ref X, Ref Y, pass --columns 1,2\n  for Pad X, Pad Y, pass --columns 3,4";
    assert_refused("Ref X,Ref Y,Pad X,Pad Y\n1,2,3,4\n", listing);
    assert_refused("value,time\n1,2\n", "for time, pass --columns 2");
    for table in
        ["2020-01-01,1.5,2\n2020-01-02,3,4\n", "a,b,c,d\n1,2,3,4\n", "a,x_err,y_err\n1,2,3\n"]
    {
        let message = attempt(table, &Request::new()).unwrap_err().to_string();
        assert!(message.contains(DOUBT) && !message.contains("pass"), "{message}");
    }
    for table in [
        "7 2 3 4\n5 6 7 8\n",
        "1 2 3 4 5\n",
        "x,y,x,y\n1,2,3,4\n",
        "x,flux\n1,2\n",
        "time,value\n1,2\n",
        "x1,y1,x2,y2\n1,2,3,4\n",
        "a,x_err,y_err\n1,2,3\n",
        "# Ref_X Ref_Y Input_X Input_Y\n1 2 3 4\n",
    ] {
        assert_refused(table, DOUBT);
    }
    assert_warns("a,b\n1.5,-2\n30,4.25\n", &POINTS, ASSUMED);
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let table = "Exported,2024,,\nMid X (mm),Mid Y (mm),b,B\n1.5,-2,1.5,-2\n30,4.25,30,4.25\n";
    for columns in ["1,2", "MidX,midy", "Mid X (mm), 2", "b,B"] {
        let file = read_as(table, &with_columns(columns));
        assert_eq!(file.points.as_arrays(), Some(&POINTS[..]), "{columns}");
    }
    assert_eq!(read_as("1 2 3 4 5\n", &with_columns("5,2")).points[0], [5.0, 2.0]);
    assert_eq!(read_as("# u v w\n1 2 3\n", &with_columns("w")).points[0], [3.0]);
    assert_refused_as(table, &with_columns("u,v"), "no column \"u\"\n  its columns are 1");
    assert_refused_as(table, &with_columns("1,9"), "no column 9");
    assert_refused_as(table, &with_columns("3,b"), "column b is chosen twice");
    assert_refused_as("x,x\n1,2\n", &with_columns("x"), "several columns are called \"x\"");
    for bad in ["", "0", "x,", "x,x", "1,2,3,4"] {
        assert!(bad.parse::<super::super::Selection>().is_err(), "{bad}");
    }
}
