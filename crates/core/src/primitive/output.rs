//! Printing.

use super::{Call, Primitive, function};
use crate::data::{Style, write};
use crate::fault::Fallible;
use crate::survey::Feature::Output;
use crate::value::Value;

pub const TABLE: &[Primitive] = &[
    function("display", 1, 1, |call| print(call, Style::Display, "")).needing(Output),
    function("displayln", 1, 1, |call| print(call, Style::Display, "\n")).needing(Output),
    function("write", 1, 1, |call| print(call, Style::Write, "")).needing(Output),
    function("newline", 0, 0, |call| print(call, Style::Display, "\n")).needing(Output),
];

fn print(call: &mut Call, style: Style, end: &str) -> Fallible<Value> {
    let text: String =
        call.arguments.iter().map(|&value| write(call.store, value, style)).collect();
    call.store.print(&(text + end));
    Ok(Value::VOID)
}
