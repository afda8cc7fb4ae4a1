//! Every released flag is still taken, and every released JSON field keeps its value.
//!
//! `released.jsonl` holds what the binary of the released commit printed. Add lines to it at each
//! release, and change none.

use serde_json::Value;

use crate::Folder;

/// Only the type of these is promised: the time, and a judgement that may be corrected.
const FREE: [&str; 3] = ["seconds", "verdict", "suggested_cap"];

fn assert_kept(released: &Value, now: &Value, path: &str) {
    match (released, now) {
        (Value::Object(released), Value::Object(now)) => {
            // The counters of `stats` may come and go.
            let promised =
                released.iter().filter(|(name, _)| !path.ends_with("stats") || *name == "seconds");
            for (name, value) in promised {
                let path = format!("{path}.{name}");
                let now = now.get(name).unwrap_or_else(|| panic!("{path} is gone"));
                if FREE.contains(&name.as_str()) {
                    let is_same_type = std::mem::discriminant(value) == std::mem::discriminant(now);
                    assert!(is_same_type || value.is_null() || now.is_null(), "{path}: {now}");
                } else if name == "warnings" {
                    let is_whole = |warning: &Value| {
                        warning["code"].is_string() && warning["message"].is_string()
                    };
                    assert!(now.as_array().unwrap().iter().all(is_whole), "{path}: {now}");
                } else {
                    assert_kept(value, now, &path);
                }
            }
        }
        (Value::Array(released), Value::Array(now)) => {
            assert_eq!(released.len(), now.len(), "{path}");
            released.iter().zip(now).for_each(|(released, now)| assert_kept(released, now, path));
        }
        (Value::Number(released), Value::Number(now)) => {
            let [released, now] = [released, now].map(|number| number.as_f64().unwrap());
            assert!((released - now).abs() <= 1e-9 * released.abs() + 1e-12, "{path}: {now}");
        }
        _ => assert_eq!(released, now, "{path}"),
    }
}

#[test]
fn released_commands_print_what_they_did() {
    let folder = Folder::new();
    folder.write("two.csv", "x,y\n0,0\n1,2\n");
    let cases = include_str!("../data/released.jsonl").lines();
    assert_eq!(cases.clone().count(), 10);
    for case in cases.map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let arguments = case["arguments"].as_str().unwrap();
        assert_kept(&case["output"], &folder.json(arguments), arguments);
    }
}
