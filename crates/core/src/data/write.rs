//! Values as `write` and `display` print them.

use super::{Closure, Continuation};
use crate::heap::Heap;
use crate::primitive;
use crate::store::Store;
use crate::value::Value;
use shiftwork_syntax::print::{write_character, write_string, write_symbol};
use std::collections::hash_map::{Entry, HashMap};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Write,
    Display,
}

/// Data with no more pairs than this is printed without a look at its sharing.
const PLAINLY_SMALL: usize = 1 << 12;
/// Sharing is spelled out in full unless that makes the text this many pairs longer.
const MOST_REPEATED: u64 = 1 << 22;

pub fn write(store: &Store, value: Value, style: Style) -> String {
    write_up_to(store, value, style, usize::MAX)
}

/// The start of a value, for a message.
pub fn show(store: &Store, value: Value) -> String {
    const LONGEST: usize = 60;
    let mut text = write_up_to(store, value, Style::Write, 4 * LONGEST);
    if let Some((cut, _)) = text.char_indices().nth(LONGEST) {
        text.replace_range(cut.., "…");
    }
    text
}

enum Task {
    Value(Value),
    /// What follows an item of a list.
    Tail(Value),
}

fn write_up_to(store: &Store, value: Value, style: Style, bytes: usize) -> String {
    let heap = &store.heap;
    let (mut labels, mut labelled) = (shared_pairs(heap, value), 0);
    let (mut text, mut tasks) = (String::new(), vec![Task::Value(value)]);
    while let Some(task) = tasks.pop().filter(|_| text.len() <= bytes) {
        match task {
            Task::Value(value) => match (heap.pair(value), labels.get_mut(&value)) {
                (None, _) => text.push_str(&atom(store, value, style)),
                (_, Some(Some(label))) => text.push_str(&format!("#{label}#")),
                (Some((car, cdr)), label) => {
                    if let Some(label) = label {
                        text.push_str(&format!("#{labelled}="));
                        *label = Some(labelled);
                        labelled += 1;
                    }
                    text.push('(');
                    tasks.extend([Task::Tail(cdr), Task::Value(car)]);
                }
            },
            Task::Tail(Value::NIL) => text.push(')'),
            Task::Tail(tail) => match heap.pair(tail).filter(|_| !labels.contains_key(&tail)) {
                Some((car, cdr)) => {
                    text.push(' ');
                    tasks.extend([Task::Tail(cdr), Task::Value(car)]);
                }
                None => {
                    text.push_str(" . ");
                    tasks.extend([Task::Tail(Value::NIL), Task::Value(tail)]);
                }
            },
        }
    }
    text
}

/// The pairs that get a label: all shared ones if the data is cyclic or hugely shared, else none.
fn shared_pairs(heap: &Heap, root: Value) -> HashMap<Value, Option<u32>> {
    let mut shared = HashMap::new();
    let mut waiting = vec![root];
    for _ in 0..PLAINLY_SMALL {
        let Some(value) = waiting.pop() else { return shared };
        waiting.extend(heap.pair(value).into_iter().flat_map(<[Value; 2]>::from));
    }
    // How many pairs each one prints as; endless while its parts are still being measured.
    let mut sizes: HashMap<Value, u64> = HashMap::new();
    let mut waiting = vec![(root, false)];
    while let Some((value, measured)) = waiting.pop() {
        let Some((car, cdr)) = heap.pair(value) else { continue };
        if measured {
            let size = |part| sizes.get(&part).copied().unwrap_or(0);
            sizes.insert(value, size(car).saturating_add(size(cdr)).saturating_add(1));
        } else if let Entry::Vacant(size) = sizes.entry(value) {
            size.insert(u64::MAX);
            waiting.extend([(value, true), (cdr, false), (car, false)]);
        } else {
            shared.insert(value, None);
        }
    }
    if sizes[&root] - (sizes.len() as u64) < MOST_REPEATED {
        shared.clear();
    }
    shared
}

/// Anything that has no parts to print.
pub fn atom(store: &Store, value: Value, style: Style) -> String {
    let (heap, written) = (&store.heap, style == Style::Write);
    if let Some(n) = heap.integer(value) {
        n.to_string()
    } else if let Some(name) = store.symbol_name(value) {
        if written { write_symbol(&name) } else { name.to_string() }
    } else if let Some(text) = heap.string(value) {
        if written { write_string(&text) } else { text }
    } else if let Some(c) = value.as_character() {
        if written { write_character(c) } else { c.to_string() }
    } else if let Some(primitive) = primitive::of(value) {
        format!("#<procedure:{}>", primitive.name)
    } else if let Some(closure) = Closure::of(heap, value) {
        let name = closure.name(&store.program);
        name.map_or("#<procedure>".to_owned(), |name| format!("#<procedure:{name}>"))
    } else if Continuation::of(heap, value).is_some() {
        "#<continuation>".to_owned()
    } else {
        match value {
            Value::TRUE => "#t",
            Value::FALSE => "#f",
            Value::NIL => "()",
            Value::VOID => "#<void>",
            _ => "#<undefined>",
        }
        .to_owned()
    }
}
