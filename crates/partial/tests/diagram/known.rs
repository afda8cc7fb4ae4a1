//! Counts from exact enumeration, and snapshots of the canonical order.

use std::fmt::Write;

use serde_json::{Value, json};
use shiftmatch_partial::constructions::lower_bound_in_plane;
use shiftmatch_partial::{Diagram, Edge, LazyDiagram, Region, Vertex};

#[test]
fn the_conformance_counts_hold() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("data/counts.json")).unwrap();
    assert_eq!(cases.len(), 45);
    for case in cases {
        let [pattern, scene] = ["pattern", "scene"]
            .map(|role| serde_json::from_value::<Vec<[f64; 2]>>(case[role].clone()).unwrap());
        let counts = Diagram::build(&pattern, &scene).unwrap().counts();
        let found = json!({
            "regions": counts.regions(),
            "unbounded_regions": counts.unbounded_regions(),
            "vertices": counts.vertices(),
            "edges": counts.edges(),
            "local_minima": counts.local_minima(),
        });
        assert_eq!(found, case["counts"], "{}", case["name"]);
    }
}

fn describe(diagram: &Diagram) -> String {
    let mut text = String::new();
    for region in diagram.regions() {
        let partners: Vec<_> = region.matching().pairs().iter().map(|pair| pair.scene).collect();
        let edges: Vec<_> = region.edges().map(Edge::index).collect();
        let (apex, cost) = (region.apex(), region.cost());
        writeln!(text, "{region:?} {partners:?} apex {apex:?} cost {cost} edges {edges:?}")
            .unwrap();
    }
    for edge in diagram.edges() {
        let (regions, ends) =
            (edge.regions().map(Region::index), edge.vertices().into_iter().flatten());
        let ends: Vec<_> = ends.map(Vertex::index).collect();
        writeln!(text, "{edge:?} regions {regions:?} vertices {ends:?} {:?}", edge.shape())
            .unwrap();
    }
    text + &format!("minima {:?}", diagram.local_minima().collect::<Vec<_>>())
}

const PATTERN: [[f64; 2]; 2] = [[0.0, 0.0], [1.0, 0.0]];
const SQUARE: [[f64; 2]; 5] = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [2.0, 0.0]];

#[test]
fn diagrams() {
    insta::assert_snapshot!("square", describe(&Diagram::build(&PATTERN, &SQUARE).unwrap()));
    let line = Diagram::build(&[0.0, 1.0], &[0.0, 2.0, 3.0, 7.0]).unwrap();
    insta::assert_snapshot!("line", describe(&line));
    let example = lower_bound_in_plane(1, 3).unwrap();
    let diagram = Diagram::build(example.pattern(), example.scene()).unwrap();
    insta::assert_snapshot!("construction", describe(&diagram));
}

#[test]
fn a_profile() {
    let profile =
        LazyDiagram::new(&PATTERN, &SQUARE).unwrap().profile([0.0, 1.0], [1.0, 0.0]).unwrap();
    let lines = profile.pieces().iter().map(|piece| {
        let (left, right) = (piece.matching().apex(), piece.right().map(|right| right.apex()));
        format!("{} to {}: apex {left:?}, on the right {right:?}\n", piece.start(), piece.end())
    });
    let minimum = (profile.minimum().translation(), profile.minimum().cost(), profile.downhill());
    insta::assert_snapshot!("profile", format!("{}{minimum:?}", lines.collect::<String>()));
}

#[cfg(feature = "serde")]
#[test]
fn a_diagram_as_data() {
    let diagram = Diagram::build(&[[0.0, 0.0]], &[[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]).unwrap();
    let data = serde_json::to_value(&diagram).unwrap();
    let region = json!({
        "matching": [[0, 0]], "apex": [0.0, 0.0], "cost": 0.0, "local_minimum": true,
        "bounded": false, "boundary": [1, 0], "vertices": [0], "neighbours": [2, 1],
    });
    let ray = json!({"kind": "ray", "from": [1.0, 1.0], "direction": [-1.0, 0.0]});
    assert_eq!(data["regions"][0], region);
    assert_eq!(data["edges"][0], json!({"regions": [0, 1], "vertices": [0, null], "shape": ray}));
    assert_eq!(data["vertices"], json!([{"position": [1.0, 1.0], "edges": [0, 1, 2]}]));
    assert_eq!((&data["counts"]["regions"], &data["local_minima"]), (&json!(3), &json!([0, 1, 2])));
}
