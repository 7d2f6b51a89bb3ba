//! Links open whole, on the same step, and bad ones get a message.

use crate::support::{Page, for_all, link, read};
use proptest::prelude::*;
use serde_json::{Value, json};
use shiftwork_core::session::make;
use shiftwork_core::{Link, Mode};

#[test]
fn a_link_holds_any_text() {
    for_all(200, (any::<String>(), any::<u64>()), |(program, step)| {
        let mut link = link(&program, "trail");
        link.left.step = step;
        assert_eq!(Link::decode(&format!("https://example.org/a.b/{}", link.encode())), Ok(link));
    });
}

#[test]
fn a_link_cut_off_anywhere_gets_a_message() {
    let whole = link("(reset (+ 1 (shift k (k (k 10)))))", "meta").encode();
    for end in 0..whole.len() {
        assert_eq!(
            Link::decode(&whole[..end]).unwrap_err().message,
            "this link is damaged or cut off"
        );
    }
}

#[test]
fn a_newer_link_and_a_swelling_one_are_named_as_such() {
    assert!(Link::decode("#v2.AAAA").unwrap_err().message.contains("newer"));
    for bytes in [(1 << 20) + 1, 8 << 20] {
        assert!(
            Link::decode(&link(&" ".repeat(bytes), "").encode())
                .unwrap_err()
                .message
                .contains("1 MB")
        );
    }
}

/// For each run, its step, its rule, its first register and its length; or a transformation's answer.
fn opening(link: &Link) -> Value {
    if link.mode == Mode::Transform {
        let product = make(link);
        let result = &product.stages.last().unwrap().text;
        return json!({ "stages": product.stages.len(), "prints": crate::support::output(result, &Default::default()) });
    }
    let page = Page::open(link);
    let runs = page.states().iter().zip(&page.report.progress).map(|(state, progress)| {
        let first = state.view.registers[0].entries.first().and_then(|entry| entry.text.as_ref());
        json!([
            state.step,
            state.rule.as_ref().map(|rule| &rule.name),
            first.map(|text| &text.text),
            progress.totals.steps
        ])
    });
    runs.collect()
}

#[test]
fn links_of_version_1_open_where_they_did() {
    let lines: Vec<Value> = read("tests/links/v1.jsonl")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert!(lines.len() > 60);
    for line in lines {
        assert_eq!(
            opening(&Link::decode(line["link"].as_str().unwrap()).unwrap()),
            line["opens"],
            "{}",
            line["of"]
        );
    }
}
