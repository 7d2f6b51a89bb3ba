//! What applies to any value.

use super::{ANY, Call, Primitive, function};
use crate::data::{Closure, Continuation, Sameness};
use crate::fault::Fallible;
use crate::value::Value;

pub const TABLE: &[Primitive] = &[
    function("eq?", 2, 2, |call| compare(call, Sameness::Eq)),
    function("eqv?", 2, 2, |call| compare(call, Sameness::Eqv)),
    function("equal?", 2, 2, |call| compare(call, Sameness::Equal)),
    function("not", 1, 1, |call| call.test(|_, v| v == Value::FALSE)),
    function("boolean?", 1, 1, |call| call.test(|_, v| v == Value::FALSE || v == Value::TRUE)),
    function("procedure?", 1, 1, |call| {
        call.test(|store, v| {
            v.as_primitive().is_some()
                || Closure::of(&store.heap, v).is_some()
                || Continuation::of(&store.heap, v).is_some()
        })
    }),
    function("void", 0, ANY, |_| Ok(Value::VOID)),
];

fn compare(call: &mut Call, same: Sameness) -> Fallible<Value> {
    Ok(Value::boolean(same.holds(call.store, call.arguments[0], call.arguments[1])))
}
