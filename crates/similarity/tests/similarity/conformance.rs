//! Small, mostly degenerate cases whose answers come from trying every matching.

use serde_json::Value;
use shiftmatch_similarity::{Options, Partners, PointSet, Status, global};

fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        _ => vec![value.as_f64().unwrap()],
    }
}

fn points(value: &Value) -> PointSet {
    PointSet::from_coordinates(numbers(&value[0]).len(), numbers(value)).unwrap()
}

#[test]
fn every_optimum_is_found_and_proven() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/conformance.json")).unwrap();
    let mut count = 0;
    for case in &cases {
        let range = |key: &str, none: f64| case.get(key).map_or(vec![none; 2], numbers);
        let (rotation, scale) = (range("rotation", 0.0), range("scale", 1.0));
        let free = Options::new()
            .rotation(rotation[0]..=rotation[1])
            .scale(scale[0]..=scale[1])
            .mirror(case["mirror"] == true);
        let capped = free.clone().cap(case["cap"].as_f64().unwrap());
        for (key, options) in [("optimum", free), ("capped_optimum", capped)] {
            for (metric, partners) in
                [("partial", Partners::OneToOne), ("hausdorff", Partners::Nearest)]
            {
                let name = format!("{} {key} {metric}", case["name"]);
                let best =
                    global(&points(&case["pattern"]), &points(&case["scene"]), partners, &options)
                        .unwrap();
                let (wanted, bound) =
                    (case[key][metric].as_f64().unwrap(), best.lower_bound().unwrap());
                assert_eq!(best.status(), Status::Optimal, "{name}");
                assert!((best.cost() - wanted).abs() <= 1e-9 * wanted + 1e-20, "{name}: {best:?}");
                assert!(
                    wanted * (1.0 - 1e-9) - 1e-20 <= bound && bound <= wanted,
                    "{name}: {best:?}"
                );
                count += 1;
            }
        }
    }
    assert_eq!(count, 188);
}
