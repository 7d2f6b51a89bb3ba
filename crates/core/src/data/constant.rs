//! Quoted data, built in the heap.

use crate::fault::{Fallible, Fault};
use crate::store::Store;
use crate::value::Value;
use shiftwork_syntax::datum::{Datum, Shape};
use shiftwork_syntax::number::Number;

enum Task<'a> {
    Build(&'a Datum),
    /// The last values built are this many items and then their tail.
    Join(usize),
    EndList,
}

pub fn constant(store: &mut Store, datum: &Datum) -> Fallible<Value> {
    let (mut tasks, mut built) = (vec![Task::Build(datum)], Vec::new());
    while let Some(task) = tasks.pop() {
        let value = match task {
            Task::EndList => Value::NIL,
            Task::Join(count) => {
                let parts = built.split_off(built.len() - count - 1);
                store.heap.list_onto(&parts[..count], parts[count])?
            }
            Task::Build(datum) => match &datum.shape {
                Shape::Void => Value::VOID,
                Shape::Boolean(truth) => Value::boolean(*truth),
                Shape::Character(c) => Value::character(*c),
                Shape::String(text) => store.heap.new_string(text)?,
                Shape::Symbol(identifier) => store.intern(&identifier.name)?,
                Shape::Number(number) => match &**number {
                    Number::Integer(n) => store.heap.new_integer(n)?,
                    _ => return Err(Fault::stuck("only integers are supported")),
                },
                Shape::Vector(_) => return Err(Fault::stuck("vectors are not supported")),
                Shape::List(_) | Shape::Dotted(..) => {
                    let (items, tail) = datum.items_and_tail();
                    tasks
                        .extend([Task::Join(items.len()), tail.map_or(Task::EndList, Task::Build)]);
                    tasks.extend(items.iter().rev().map(Task::Build));
                    continue;
                }
            },
        };
        built.push(value);
    }
    Ok(built[0])
}
