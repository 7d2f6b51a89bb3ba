//! What the machines outside the `cek` family are built from: stacks in the heap, and applying what
//! is not a closure.

use crate::data::show;
use crate::fault::{Fallible, Fault};
use crate::heap::{Heap, Kind};
use crate::primitive::control::Operation;
use crate::primitive::{self, Action, Call, expected};
use crate::store::Store;
use crate::value::Value;

/// A stack whose items are a label and two values.
#[derive(Clone, Copy)]
pub struct Stack {
    pub top: Value,
    pub depth: u32,
}

impl Stack {
    pub const NIL: Stack = Stack { top: Value::NIL, depth: 0 };

    #[inline(always)]
    pub fn push(&mut self, heap: &mut Heap, label: u32, [a, b]: [Value; 2]) {
        *self = Stack {
            top: heap.allocate(Kind::Cell, label, [self.top, a, b]),
            depth: self.depth + 1,
        };
    }

    #[inline(always)]
    pub fn pop(&mut self, heap: &Heap) -> Option<(u32, [Value; 2])> {
        let depth = self.depth.checked_sub(1)?;
        let (header, [top, a, b]) = heap.read(self.top);
        *self = Stack { top, depth };
        Some((header.label(), [a, b]))
    }

    #[inline(always)]
    pub fn push_value(&mut self, heap: &mut Heap, value: Value) {
        self.push(heap, 0, [value, Value::NIL]);
    }

    /// A machine pops only what it has pushed.
    #[inline(always)]
    pub fn pop_value(&mut self, heap: &Heap) -> Value {
        self.pop(heap).map_or(Value::VOID, |(_, [value, _])| value)
    }

    pub fn items(mut self, heap: &Heap) -> impl Iterator<Item = (u32, [Value; 2])> {
        std::iter::from_fn(move || self.pop(heap))
    }

    pub fn to_fields(self) -> [Value; 2] {
        [self.top, Value::count(self.depth.into())]
    }

    pub fn from_fields([top, depth]: [Value; 2]) -> Stack {
        Stack { top, depth: depth.to_count() as u32 }
    }
}

/// The cells of an environment, the innermost first.
pub fn cells(heap: &Heap, env: Value) -> impl Iterator<Item = Value> {
    let present = |cell: Value| (cell != Value::NIL).then_some(cell);
    std::iter::successors(present(env), move |&cell| present(heap.field(cell, 0)))
}

/// Takes `apply` apart: the procedure that is really called, and then its arguments.
pub fn spread(store: &Store, call: &[Value]) -> Fallible<Option<Vec<Value>>> {
    let is_apply = |value| {
        primitive::of(value).filter(|p| matches!(p.action, Action::Control(Operation::Apply)))
    };
    let mut spread: Option<Vec<Value>> = None;
    // `(apply apply …)` can go round for ever on a list that holds itself.
    for _ in 0..1_000 {
        let call = spread.as_deref().unwrap_or(call);
        let Some(apply) = is_apply(call[0]) else { return Ok(spread) };
        apply.check_arity(call.len() - 1)?;
        let last = call[call.len() - 1];
        let items =
            store.heap.items(last).ok_or_else(|| expected(store, "apply", "a list last", last))?;
        spread = Some([&call[1..call.len() - 1], &items].concat());
    }
    Err(Fault::limit("`apply` keeps applying itself: the limit is 1,000 times in one step"))
}

/// `delta`.
pub fn compute(store: &mut Store, operator: Value, arguments: &[Value]) -> Fallible<Value> {
    let Some(primitive) = primitive::of(operator) else {
        return Err(Fault::not_a_procedure(&show(store, operator)));
    };
    primitive.check_arity(arguments.len())?;
    match primitive.action {
        Action::Compute(function) => function(&mut Call { store, name: primitive.name, arguments }),
        _ => Err(Fault::stuck(format!("this machine has no `{}`", primitive.name))),
    }
}

/// The values of a procedure's parameters, of which the last may be a `rest`.
pub fn parameters<'a>(
    heap: &mut Heap,
    name: Option<&str>,
    (count, rest): (usize, bool),
    arguments: &'a [Value],
) -> Fallible<impl Iterator<Item = Value> + use<'a>> {
    let least = count - rest as usize;
    if arguments.len() < least || (arguments.len() > least && !rest) {
        return Err(Fault::lambda_arity(name, least, rest, arguments.len()));
    }
    let others = if rest { Some(heap.list(&arguments[least..])?) } else { None };
    Ok(arguments[..least].iter().copied().chain(others))
}
