//! Links open whole, on the same step, and bad ones get a message.

use crate::support::{for_all, link};
use proptest::prelude::*;
use shiftwork_core::Link;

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
