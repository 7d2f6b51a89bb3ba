//! The registers that the family shares, and the whole program, as views.

use super::code::Code as Compiled;
use super::context::{Context, Frame};
use super::rules::Shape;
use super::shared::{Mode, Shared};
use super::{environment, frame_view};
use crate::data::{Closure, Continuation};
use crate::heap::Heap;
use crate::value::Value;
use crate::view::{Entry, Register, View};
use crate::viewer::{TERM_NODES, Viewer};
use shiftwork_syntax::Mark;
use shiftwork_syntax::operator::{Delimiter, Level};
use shiftwork_syntax::print::Code;
use shiftwork_syntax::term::{Form, GlobalId, Owner, TermId};

pub const FAMILY: &str = "Environment machines";

/// The whole program shows this many frames and delimiters around the focus.
const MOST_LAYERS: usize = 16;

/// One thing around the term in focus.
pub enum Layer {
    Frame(Frame, Option<u32>),
    /// With the term that made it.
    Delimiter(TermId, Level),
    /// Where two contexts meet with no delimiter; it shows as nothing.
    Seam,
}

impl Layer {
    pub fn frames(heap: &Heap, context: Context) -> impl Iterator<Item = Layer> {
        context.frames(heap).map(|(frame, origin)| Layer::Frame(frame, origin))
    }
}

/// Term, environment and context; `layers` is all that is around the term, innermost first.
pub fn of_shared(
    shared: &Shared,
    code: &Compiled,
    viewer: &mut Viewer,
    shape: &Shape,
    empty_context: &str,
    layers: impl Iterator<Item = Layer>,
) -> View {
    let evaluating = shared.mode == Mode::Eval;
    let (focus, source) = match evaluating {
        true => (viewer.term(shared.term, TERM_NODES), viewer.program[shared.term].span),
        false => (viewer.value(shared.operand), None),
    };
    let term = Entry { source, ..Entry::of(viewer.text(&focus)) };
    let mut bindings = if evaluating { bindings(viewer, shared.operand) } else { Vec::new() };
    bindings.extend(definitions(viewer));
    let configuration = match shared.mode {
        Mode::Eval => "eval",
        Mode::Continue => shape.cont,
        Mode::Trail => "trail₁",
        Mode::Meta => "cont₂",
        Mode::Final => "final",
    };
    let no_bindings = if evaluating { "ρₘₜ" } else { "none while a value returns" };
    let registers = vec![
        Register::new("Term", if evaluating { "e" } else { "v" }, "", vec![term]),
        Register::new("Environment", "ρ", no_bindings, bindings),
        Register::new(
            "Context",
            shape.context,
            empty_context,
            frames(code, viewer, shared.context),
        ),
    ];
    let program = whole_program(code, viewer, focus, layers);
    let program = Some(viewer.program_text(&program));
    View { configuration: configuration.to_owned(), program, registers, ..View::default() }
}

fn whole_program(
    code: &Compiled,
    viewer: &mut Viewer,
    focus: Code,
    layers: impl Iterator<Item = Layer>,
) -> Code {
    const MOST_SEAMS: usize = 10_000;
    let (mut whole, mut shown) = (focus.marked(Mark::Focus), 0);
    for (met, layer) in layers.enumerate() {
        whole = match layer {
            Layer::Seam if met < MOST_SEAMS => continue,
            Layer::Frame(frame, origin) if shown < MOST_LAYERS => {
                frame_view::plugged(code, viewer, frame, whole).marked(Mark::Frame { origin })
            }
            Layer::Delimiter(site, level) if shown < MOST_LAYERS => {
                let delimiter = match viewer.program[site].form {
                    Form::Delimit(delimiter) => delimiter,
                    _ => Delimiter { spelled_prompt: false, spelled_with_zero: false, level },
                };
                Code::form(delimiter.name(), [whole]).marked(Mark::Delimited { level })
            }
            _ => return Code::List(vec![Code::elided(), whole, Code::elided()]),
        };
        shown += 1;
    }
    whole
}

pub fn frames(code: &Compiled, viewer: &mut Viewer, context: Context) -> Vec<Entry> {
    let frames = context.frames(&viewer.store.heap);
    viewer.stack(frames, context.depth.into(), |viewer, (frame, origin)| {
        let shown = match viewer.options.paper_frames {
            true => frame_view::as_in_papers(code, viewer, frame),
            false => frame_view::plugged(code, viewer, frame, Code::hole()),
        };
        let source = viewer.program[frame.term(viewer.program)].span;
        Entry { source, origin, ..Entry::of(viewer.text(&shown)) }
    })
}

/// A context as one entry of a trail or a meta-context.
pub fn context_group(code: &Compiled, viewer: &mut Viewer, context: Context) -> Entry {
    Entry::group(0, frames(code, viewer, context), "END")
}

/// The first of `count` variables, with the rest folded.
fn variables<'a>(
    viewer: &mut Viewer,
    variables: impl Iterator<Item = (&'a str, Value)>,
    count: usize,
) -> Vec<Entry> {
    let show = |viewer: &mut Viewer, (name, value): (&str, Value)| {
        Entry::of(viewer.value_text(value)).labelled(name)
    };
    let entries = viewer.stack(variables, count as u64, show);
    // A variable is known by its name, not by its height.
    entries.into_iter().map(|entry| Entry { id: 0, ..entry }).collect()
}

/// The local variables, innermost rib first.
fn bindings(viewer: &mut Viewer, env: Value) -> Vec<Entry> {
    let (heap, program) = (&viewer.store.heap, viewer.program);
    let count = environment::ribs(heap, env).map(|(_, values)| values.len()).sum();
    let all = environment::ribs(heap, env).flat_map(|(binder, values)| {
        let names = program[binder].names().into_iter().flat_map(|names| names.iter());
        names.map(|name| &**name).zip(values.iter().copied())
    });
    variables(viewer, all, count)
}

/// What the program has defined at its top level so far; variables before procedures, since it is
/// they that change.
fn definitions(viewer: &mut Viewer) -> Option<Entry> {
    let (heap, program) = (&viewer.store.heap, viewer.program);
    let mut defined: Vec<(&str, Value)> = (0..program.globals.len() as u32)
        .filter_map(|index| match &program[GlobalId(index)] {
            global @ &shiftwork_syntax::term::Global {
                owner: Owner::Program { builtin, .. },
                ..
            } => {
                let value = heap.root(index);
                (value != heap.root(builtin.0)).then_some((&*global.name, value))
            }
            _ => None,
        })
        .collect();
    defined.sort_by_key(|&(_, value)| Closure::of(heap, value).is_some());
    let count = defined.len();
    (count > 0).then(|| {
        Entry::group(0, variables(viewer, defined.into_iter(), count), "").labelled("top level")
    })
}

/// A closure's code and variables, or the frames of a continuation that is one context.
pub fn unfold(code: &Compiled, viewer: &mut Viewer, value: Value) -> Vec<Entry> {
    let heap = &viewer.store.heap;
    if let Some(k) = Continuation::of(heap, value) {
        return frames(code, viewer, Context::captured_by(heap, k));
    }
    let Some(closure) = Closure::of(heap, value) else { return Vec::new() };
    let lambda = Entry::of(viewer.text(&viewer.term(closure.lambda, TERM_NODES)));
    let mut entries = vec![Entry { source: viewer.program[closure.lambda].span, ..lambda }];
    entries.extend(bindings(viewer, closure.environment));
    entries
}
