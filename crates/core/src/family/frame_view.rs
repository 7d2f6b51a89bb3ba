//! A frame as code with a hole, or as the papers write it.

use super::code::{Code as Compiled, Then};
use super::context::{Frame, done_backwards};
use crate::globals::primitive_at;
use crate::value::Value;
use crate::viewer::{FRAME_NODES, Viewer};
use shiftwork_syntax::print::{Budget, Code, Filler, Printer};
use shiftwork_syntax::term::{Form, TermId};

/// How many of a frame's values, and of its waiting terms, are shown.
const MOST_PARTS: usize = 12;

struct Plug<'v, 'a> {
    viewer: &'v mut Viewer<'a>,
    hole: TermId,
    inside: Option<Code>,
    /// The values to the left of the hole, the nearest first.
    done: Vec<Value>,
    count: u32,
}

impl Filler for Plug<'_, '_> {
    fn fill(&mut self, term: TermId, _: &mut Budget) -> Option<Code> {
        match self.hole.0.checked_sub(term.0)? {
            0 => self.inside.take(),
            distance if distance > self.count => None,
            distance => Some(match self.done.get(distance as usize - 1) {
                Some(&value) => self.viewer.value(value),
                None => Code::elided(),
            }),
        }
    }
}

fn done(code: &Compiled, viewer: &Viewer, frame: Frame) -> (Vec<Value>, u32) {
    let count = if frame.is_call { 1 } else { code.then(frame.hole).done() };
    (done_backwards(&viewer.store.heap, frame.done, count).take(MOST_PARTS).collect(), count)
}

/// The frame with `inside` in its hole.
pub fn plugged(code: &Compiled, viewer: &mut Viewer, frame: Frame, inside: Code) -> Code {
    if frame.is_call {
        return Code::List(vec![viewer.value(frame.done), inside]);
    }
    let ((done, count), program) = (done(code, viewer, frame), viewer.program);
    let mut plug = Plug { viewer, hole: frame.hole, inside: Some(inside), done, count };
    Printer::new(program, &mut plug, Budget::of(FRAME_NODES)).around(frame.hole)
}

/// `ARG(e, ρ)`, `FUN(v)`, `SUCC`; the other constructors list their values and then their terms.
pub fn as_in_papers(code: &Compiled, viewer: &mut Viewer, frame: Frame) -> Code {
    let (program, (values, count)) = (viewer.program, done(code, viewer, frame));
    let term = &program[frame.term(program)];
    let mut parts: Vec<Code> = values.into_iter().rev().map(|value| viewer.value(value)).collect();
    if count as usize > parts.len() {
        parts.insert(0, Code::elided());
    }
    let mut waiting: Vec<TermId> = Vec::new();
    if !frame.is_call {
        waiting.extend((frame.hole.0 + 1..=term.last_child().0).map(TermId).take(MOST_PARTS));
    }
    let constructor = match (&term.form, code.then(frame.hole)) {
        _ if frame.is_call => "FUN",
        (Form::Apply, _) => match primitive_at(program, term.child(0)) {
            Some((_, primitive)) if primitive.name == "add1" => return Code::keyword("SUCC"),
            Some((_, primitive)) => {
                parts.insert(0, Code::word(primitive.name));
                "PRIM"
            }
            None if waiting.is_empty() && count > 0 => "FUN",
            None => "ARG",
        },
        (_, Then::Branch) => "IF",
        (_, Then::Or { .. }) => "OR",
        (_, Then::Sequence { .. }) => "SEQ",
        (_, Then::Store { .. }) => {
            waiting.push(term.child(0));
            "SET"
        }
        _ => {
            let names = term.names().into_iter().flat_map(|names| names.iter().take(MOST_PARTS));
            parts.splice(0..0, names.map(|name| Code::name(name)));
            "LET"
        }
    };
    parts.extend(waiting.iter().map(|&term| viewer.term(term, FRAME_NODES / waiting.len())));
    parts.extend((!waiting.is_empty()).then(|| Code::word("ρ")));
    Code::constructor(constructor, parts)
}
