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

/// The values of a `match` whose subject and patterns are all lists of one length, as `match*` makes.
pub fn columns(matching: &Term) -> Option<&[Term]> {
    fn items(term: &Term) -> Option<&[Term]> {
        let parts = term
            .children
            .get(1..)
            .filter(|_| matches!(term.op, Op::Call) && term.callee() == Some("list"))?;
        items_and_tail("list", parts).1.is_none().then_some(parts)
    }
    let values = items(&matching.children[0])?;
    let fits = |clause: &Term| {
        clause.pattern().and_then(items).is_some_and(|patterns| patterns.len() == values.len())
    };
    matching.children[1..].iter().all(fits).then_some(values)
}
