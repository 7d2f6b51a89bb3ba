//! `eqv?` and `equal?`.

use crate::heap::{Heap, Kind};
use crate::value::Value;
use std::collections::HashSet;

/// After this many comparisons the data may be cyclic or hugely shared, and repeats are looked for.
const UNSUSPECTING: usize = 1 << 16;

fn same_contents(heap: &Heap, a: Value, b: Value, kind: Kind) -> bool {
    heap.is(a, kind)
        && heap.is(b, kind)
        && heap.header(a).label() == heap.header(b).label()
        && heap.fields(a) == heap.fields(b)
}

pub fn eqv(heap: &Heap, a: Value, b: Value) -> bool {
    a == b || same_contents(heap, a, b, Kind::BigInteger)
}

pub fn equal(heap: &Heap, mut a: Value, mut b: Value) -> bool {
    let (mut waiting, mut assumed, mut compared) = (Vec::new(), HashSet::new(), 0);
    loop {
        if let (true, Some(left), Some(right)) = (a != b, heap.pair(a), heap.pair(b)) {
            compared += 1;
            if compared < UNSUSPECTING || assumed.insert((a, b)) {
                waiting.extend([(left.1, right.1), (left.0, right.0)]);
            }
        } else if !eqv(heap, a, b) && !same_contents(heap, a, b, Kind::String) {
            return false;
        }
        let Some(next) = waiting.pop() else { return true };
        (a, b) = next;
    }
}
