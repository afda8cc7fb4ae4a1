//! The options that choose rows and place points, and the resources of reading.

use serde_json::json;

use super::{Folder, assert_fails, number};

#[test]
fn pairs_join_the_whole_table() {
    let folder = Folder::new();
    folder.write("a.csv", "x,y,mag\n50,50,20\n0,0,9\n8,0,8\n0,6,7\n");
    folder.write("b.csv", "x,y,side\n0,0,b\n8,0,b\n1,1,t\n9,1,t\n1,7,t\n");
    let options = "a.csv b.csv --brightest 3 --scene-where side=t";
    let result = folder.json(&format!("align {options} --pairs pairs.csv"));
    assert_eq!(result["pairs"], json!([[1, 2], [2, 3], [3, 4]]));
    assert!(folder.read("pairs.csv").contains("\n1,2,3,4,0.0,0.0,1.0,1.0,"));
    assert_eq!(folder.json(&format!("diagram {options}"))["scene_indices"], json!([2, 3, 4]));
    assert_fails(&folder.run("inspect b.csv --where side"), 2, "Side=top");
}

#[test]
fn the_sky_is_in_arcseconds_with_x_to_the_east() {
    let folder = Folder::new();
    folder.write("a.csv", "ra,dec\n359.989,60\n0.009,60\n359.999,60.01\n");
    folder.write("b.csv", "ra,dec\n359.99,60\n0.01,60\n0,60.01\n");
    let result = folder.json("align a.csv b.csv --sky");
    let [east, north] = [0, 1].map(|axis| number(&result["translation"][axis]));
    assert!((east - 1.8).abs() < 1e-3 && north.abs() < 1e-3, "{result}");
    assert!((number(&result["sky_centre"][1]) - 60.0033).abs() < 1e-3);
    assert_eq!(folder.json("distance a.csv b.csv")["warnings"][0]["code"], "sky-coordinates");
}

#[test]
fn a_pool_that_cannot_start_is_an_error() {
    let folder = Folder::new();
    for (variable, value) in
        [("RAYON_NUM_THREADS", "100000"), ("RUST_MIN_STACK", "1000000000000000")]
    {
        for arguments in ["inspect p.csv", "align p.csv s.csv"] {
            let output = folder.command(arguments).env(variable, value).output().unwrap();
            assert_fails(&output, 1, "cannot start");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_an_error() {
    let script = "ulimit -v 300000; yes 1,2,3 | RAYON_NUM_THREADS=1 \"$0\" inspect -";
    assert_fails(&Folder::new().shell(script), 1, "not enough memory");
}
