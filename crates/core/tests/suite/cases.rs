//! The programs under `tests/cases`, each against the output beside it.

use crate::support::{output, read, repository, rules, setup, start};
use shiftwork_core::{Reading, machines};

/// Runs every program of a folder on each machine, under each reading.
/// Where a reading changes the program and has no output of its own, nothing is expected of it.
fn check(folder: &str, machines: &[&str]) {
    let entries = std::fs::read_dir(repository().join("tests/cases").join(folder)).unwrap();
    let programs: Vec<_> = entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() != "out")
        .collect();
    assert!(!programs.is_empty());
    for path in programs {
        let source = std::fs::read_to_string(&path).unwrap();
        for reading in Reading::ALL {
            let expected =
                std::fs::read_to_string(path.with_extension(format!("{}.out", reading.id())));
            let expected = match expected {
                Ok(expected) => expected,
                Err(_) if has_no_expectation(&source, reading) => continue,
                Err(_) => std::fs::read_to_string(path.with_extension("out")).unwrap(),
            };
            for machine in machines {
                assert_eq!(
                    output(&source, &setup(machine, reading)),
                    expected,
                    "{path:?} on {machine}, {reading:?}"
                );
            }
        }
    }
}

fn has_no_expectation(source: &str, reading: Reading) -> bool {
    match reading {
        Reading::Written => false,
        Reading::Static => source.contains("(control"),
        Reading::Dynamic => source.contains("(shift") && !source.contains("(define (shift"),
    }
}

#[test]
fn pure() {
    check("pure", &["cek", "meta", "trail"]);
}

#[test]
fn callcc() {
    check("callcc", &["cek", "meta", "trail"]);
}

#[test]
fn delimited() {
    check("delimited", &["", "meta", "trail"]);
}

#[test]
fn traces_match_rule_for_rule() {
    let mut checked = 0;
    for line in read("tests/cases/traces.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let (machine, program) =
            (case["machine"].as_str().unwrap(), case["program"].as_str().unwrap());
        if machines().all(|known| known.id != machine) {
            continue;
        }
        let mut stepper = start(program, machine);
        assert_eq!(rules(&mut stepper, 100_000).join(" "), case["rules"], "{program} on {machine}");
        if let Some(answer) = case["answer"].as_str() {
            assert_eq!(stepper.take_output().trim_end(), answer, "{program} on {machine}");
        }
        checked += 1;
    }
    assert!(checked >= 75);
}
