//! The shapes that the patterns of a `match` have.

use crate::tree::{Op, Term};

/// The items that a `cons` or `list` pattern starts with, and the pattern for the rest of the list.
pub fn items_and_tail<'a>(head: &str, parts: &'a [Term]) -> (&'a [Term], Option<&'a Term>) {
    match parts {
        [items @ .., tail] if head == "cons" => (items, Some(tail)),
        [items @ .., tail, Term { op: Op::Builtin(word), .. }] if &**word == "..." => {
            (items, Some(tail))
        }
        _ => (parts, None),
    }
}

/// Whether it is a variable or `_`.
pub fn matches_all(pattern: &Term) -> bool {
    matches!(pattern.op, Op::Variable(_) | Op::Builtin(_))
}
