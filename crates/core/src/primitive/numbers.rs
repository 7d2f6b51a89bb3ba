//! Arithmetic.

use super::{ANY, Call, Primitive, function};
use crate::fault::{Fallible, Fault};
use crate::value::Value;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

pub const TABLE: &[Primitive] = &[
    function("number?", 1, 1, |call| call.test(|store, v| store.heap.integer(v).is_some())),
    function("integer?", 1, 1, |call| call.test(|store, v| store.heap.integer(v).is_some())),
    function("+", 0, ANY, |call| fold(call, 0.into(), 0, |a, b| a + b)),
    function("*", 0, ANY, |call| fold(call, 1.into(), 0, |a, b| a * b)),
    function("-", 1, ANY, |call| match call.arguments.len() {
        1 => unary(call, |n| -n),
        _ => reduce(call, |a, b| a - b),
    }),
    function("min", 1, ANY, |call| reduce(call, Ord::min)),
    function("max", 1, ANY, |call| reduce(call, Ord::max)),
    function("gcd", 0, ANY, |call| fold(call, 0.into(), 0, |a, b| a.gcd(&b))),
    function("lcm", 0, ANY, |call| fold(call, 1.into(), 0, |a, b| a.lcm(&b))),
    function("quotient", 2, 2, |call| divide(call, |a, b| a / b)),
    function("remainder", 2, 2, |call| divide(call, |a, b| a % b)),
    function("modulo", 2, 2, |call| divide(call, |a, b| a.mod_floor(&b))),
    function("add1", 1, 1, |call| unary(call, |n| n + 1)),
    function("sub1", 1, 1, |call| unary(call, |n| n - 1)),
    function("abs", 1, 1, |call| unary(call, |n| n.abs())),
    function("=", 1, ANY, |call| call.chain(integer, |a, b| a == b)),
    function("<", 1, ANY, |call| call.chain(integer, |a, b| a < b)),
    function(">", 1, ANY, |call| call.chain(integer, |a, b| a > b)),
    function("<=", 1, ANY, |call| call.chain(integer, |a, b| a <= b)),
    function(">=", 1, ANY, |call| call.chain(integer, |a, b| a >= b)),
    function("zero?", 1, 1, |call| Ok(Value::boolean(integer(call, 0)?.is_zero()))),
    function("positive?", 1, 1, |call| Ok(Value::boolean(integer(call, 0)?.is_positive()))),
    function("negative?", 1, 1, |call| Ok(Value::boolean(integer(call, 0)?.is_negative()))),
    function("even?", 1, 1, |call| Ok(Value::boolean(integer(call, 0)?.is_even()))),
    function("odd?", 1, 1, |call| Ok(Value::boolean(integer(call, 0)?.is_odd()))),
    function("number->string", 1, 1, |call| {
        let text = integer(call, 0)?.to_string();
        call.store.heap.new_string(&text)
    }),
];

fn integer(call: &Call, index: usize) -> Fallible<BigInt> {
    call.argument(index, "a number", |store, value| store.heap.integer(value))
}

type Operation = fn(BigInt, BigInt) -> BigInt;

fn fold(call: &mut Call, mut total: BigInt, from: usize, combine: Operation) -> Fallible<Value> {
    for index in from..call.arguments.len() {
        total = combine(total, integer(call, index)?);
    }
    call.store.heap.new_integer(&total)
}

fn reduce(call: &mut Call, combine: Operation) -> Fallible<Value> {
    fold(call, integer(call, 0)?, 1, combine)
}

fn unary(call: &mut Call, operation: fn(BigInt) -> BigInt) -> Fallible<Value> {
    let result = operation(integer(call, 0)?);
    call.store.heap.new_integer(&result)
}

fn divide(call: &mut Call, operation: Operation) -> Fallible<Value> {
    if integer(call, 1)?.is_zero() {
        return Err(Fault::stuck(format!("`{}` cannot divide by zero", call.name)));
    }
    reduce(call, operation)
}
