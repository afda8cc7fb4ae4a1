//! Threads, the time limit and Ctrl-C.

use serde_json::Value;

use super::{Folder, number, uniform};

/// Unrelated sets and very many minima: far more work than any test waits for.
const ENDLESS: &str = "align a.csv b.csv --top 1000000 --separation 0";

fn unrelated() -> Folder {
    let folder = Folder::new();
    folder.write_points("a.csv", uniform(1, 200).map(|point| point.map(|x| x / 10.0)));
    folder.write_points("b.csv", uniform(2, 50_000));
    folder
}

#[track_caller]
fn assert_best_so_far(found: &Value) {
    assert!(found["status"] == "stopped" && found["verdict"] != "clear", "{found}");
    assert!((0.0..=number(&found["cost"])).contains(&number(&found["lower_bound"])));
    assert_eq!(found["matched"], 200);
}

#[test]
fn the_thread_count_changes_nothing() {
    let folder = Folder::new();
    let [one, three] = [1, 3].map(|threads| {
        let mut found = folder
            .json(&format!("align pattern.csv scene.csv --cap 3 --top 3 --threads {threads}"));
        found["stats"].take();
        found
    });
    assert_eq!(one, three);
}

#[test]
fn a_time_limit_gives_the_best_so_far() {
    let folder = unrelated();
    for limit in ["0", "0.05"] {
        assert_best_so_far(&folder.json(&format!("{ENDLESS} --time-limit {limit}")));
    }
    assert_eq!(folder.json("align p.csv s.csv --time-limit inf")["status"], "optimal");
}

#[cfg(target_os = "linux")]
mod interrupts {
    use std::io::{Read, Write};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Child, Command, Stdio};
    use std::time::Duration;

    use super::*;
    use crate::json_of;

    const SIGINT: i32 = 2;

    /// Whether SIGINT is in one of the signal masks that Linux shows for a process.
    fn has_interrupt_in(mask: &str, process: u32) -> bool {
        let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
        let bits = status.lines().find_map(|line| line.strip_prefix(mask)).unwrap();
        u64::from_str_radix(bits.trim(), 16).unwrap() >> (SIGINT - 1) & 1 == 1
    }

    fn interrupt(child: &Child) {
        let kill = format!("kill -INT {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// The search begins once the process catches Ctrl-C.
    fn wait_for_search(child: &mut Child) {
        while !has_interrupt_in("SigCgt:", child.id()) {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    #[test]
    fn a_second_one_ends_the_process() {
        let folder = unrelated();
        // Nobody reads the pairs, so the process cannot end of its own accord.
        let mut command = folder.command("distance b.csv b.csv --metric hausdorff --json");
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        wait_for_search(&mut child);
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        while child.try_wait().unwrap().is_none() {
            interrupt(&child);
            std::thread::sleep(Duration::from_millis(50));
        }
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }

    #[test]
    fn during_a_search_it_gives_the_best_so_far() {
        let folder = unrelated();
        let mut command = folder.command(&format!("{ENDLESS} --json --pairs pairs.csv"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        wait_for_search(&mut child);
        interrupt(&child);
        assert_best_so_far(&json_of(&child.wait_with_output().unwrap()));
        assert_eq!(folder.read("pairs.csv").lines().count(), 201);
    }

    #[test]
    fn during_reading_it_ends_the_process() {
        let folder = Folder::new();
        let mut child = folder.command("align p.csv -").stdin(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        // This is more than a pipe holds, so afterwards the reading has begun.
        input.write_all("1,2\n".repeat(100_000).as_bytes()).unwrap();
        assert!(!has_interrupt_in("SigCgt:", child.id()));
        // A job that a shell starts in the background inherits the order to ignore Ctrl-C.
        let is_ignored = has_interrupt_in("SigIgn:", child.id());
        if is_ignored {
            child.kill().unwrap()
        } else {
            interrupt(&child)
        }
        assert!(child.wait().unwrap().signal() == Some(SIGINT) || is_ignored);
    }
}
