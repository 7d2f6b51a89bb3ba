//! Strings and symbols.

use super::{ANY, Call, Primitive, function};
use crate::fault::{Fallible, Fault};
use crate::heap::Kind;
use crate::value::Value;

pub const TABLE: &[Primitive] = &[
    function("string?", 1, 1, |call| call.test(|store, v| store.heap.is(v, Kind::String))),
    function("symbol?", 1, 1, |call| call.test(|_, v| v.as_symbol().is_some())),
    function("string-length", 1, 1, |call| Ok(Value::count(characters(call, 0)?.len() as u64))),
    function("string-append", 0, ANY, |call| {
        let mut joined = Vec::new();
        for index in 0..call.arguments.len() {
            let more = characters(call, index)?;
            call.store.heap.afford(joined.len() + more.len())?;
            joined.extend_from_slice(more);
        }
        call.store.heap.allocate_from(Kind::String, 0, joined.into_iter())
    }),
    function("substring", 2, 3, |call| {
        let (all, start) = (characters(call, 0)?, call.index(1)?);
        let end = if call.arguments.len() == 3 { call.index(2)? } else { all.len() };
        let part = all.get(start..end).map(<[Value]>::to_vec).ok_or_else(|| {
            Fault::stuck(format!(
                "`substring` cannot take {start} to {end} of {} characters",
                all.len()
            ))
        })?;
        call.store.heap.allocate_from(Kind::String, 0, part.into_iter())
    }),
    function("string=?", 1, ANY, |call| call.chain(Call::string, |a, b| a == b)),
    function("string<?", 1, ANY, |call| call.chain(Call::string, |a, b| a < b)),
    function("string>?", 1, ANY, |call| call.chain(Call::string, |a, b| a > b)),
    function("string->symbol", 1, 1, |call| call.store.intern(&call.string(0)?)),
    function("symbol->string", 1, 1, |call| {
        let name = call.argument(0, "a symbol", |store, v| store.symbol_name(v))?;
        call.store.heap.new_string(&name)
    }),
];

fn characters<'a>(call: &'a Call, index: usize) -> Fallible<&'a [Value]> {
    let string =
        call.argument(index, "a string", |store, v| store.heap.is(v, Kind::String).then_some(v))?;
    Ok(call.store.heap.fields(string))
}
