//! What a continuation receives when it is given other than one value.

use crate::fault::{Fallible, Fault};
use crate::store::Store;
use crate::value::Value;

pub fn values(_store: &mut Store, values: &[Value]) -> Fallible<Value> {
    match *values {
        [] => Ok(Value::VOID),
        [value] => Ok(value),
        _ => Err(Fault::arity("a continuation", 1, Some(1), values.len())),
    }
}
