//! The procedures that act on the computation itself, and so are run by the machine.

use super::{ANY, Action, Primitive, function};
use crate::data::{Style, show, write};
use crate::fault::Fault;
use crate::heap::Kind;
use crate::survey::Feature;
use crate::value::Value;

#[derive(Clone, Copy)]
pub enum Operation {
    Apply,
    CallWithContinuation,
    Abort,
}

const fn operation(name: &'static str, least: usize, most: usize, what: Operation) -> Primitive {
    Primitive::new(name, least, most, Action::Control(what))
}

pub const TABLE: &[Primitive] = &[
    operation("apply", 2, ANY, Operation::Apply),
    operation("call/cc", 1, 1, Operation::CallWithContinuation).needing(Feature::CallCc),
    operation("call-with-current-continuation", 1, 1, Operation::CallWithContinuation)
        .needing(Feature::CallCc),
    operation("abort", 1, 1, Operation::Abort).needing(Feature::Abort),
    function("error", 1, ANY, |call| {
        let part = |&value: &Value| match call.store.heap.is(value, Kind::String) {
            true => write(call.store, value, Style::Display),
            false => show(call.store, value),
        };
        Err(Fault::stuck(call.arguments.iter().map(part).collect::<Vec<_>>().join(" ")))
    }),
];
