//! The transitions that the whole family shares: those of the CEK machine without its control
//! operators, and those for the rest of the language.
//!
//! ```text
//! ⟨e, ρ, C⟩eval   evaluate e
//! ⟨C, v⟩cont      hand v to the top frame of C
//! ```

use super::call::{self, Applied};
use super::code::{Code, Eval, Then};
use super::context::{Context, Frame, add_done};
use super::environment;
use super::rules::Step;
use crate::data::{Closure, Continuation};
use crate::fault::{Fallible, Fault};
use crate::globals::undefined;
use crate::machine::Activity;
use crate::result::print_result;
use crate::store::Store;
use crate::value::Value;
use shiftwork_syntax::operator::Operator;
use shiftwork_syntax::term::{Form, TermId};

/// The registers that every machine of the family has.
#[derive(Clone, Copy)]
pub struct Shared {
    pub mode: Mode,
    /// In *eval*, the term.
    pub term: TermId,
    /// In *eval*, the environment; otherwise the value being returned.
    pub operand: Value,
    pub context: Context,
    /// The index of the next top-level form.
    next_form: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Eval,
    Continue,
    /// The context is done, and the value goes to the trail.
    Trail,
    /// The value goes to the meta-context.
    Meta,
    Final,
}

/// A transition that `Shared` took, or one that it leaves to the machine.
pub enum Control {
    Taken(Step),
    /// `⟨e⟩`; the term register is already `e`.
    Delimit {
        site: TermId,
    },
    /// The machine makes the continuation, and passes it to `Shared::receive`.
    Capture(Operator, Receiver),
    /// `FUN(k)` has been popped, and the value is ready to be returned.
    Apply(Continuation),
    /// The value is ready to be returned.
    Abort,
    /// A value is being returned, and the context is empty.
    Empty,
}

/// Who gets a continuation.
#[derive(Clone, Copy)]
pub struct Receiver {
    pub site: TermId,
    /// The argument of `call/cc`; otherwise `site` binds a variable.
    procedure: Option<Value>,
}

impl Shared {
    pub fn load(store: &mut Store) -> Fallible<(Code, Shared)> {
        let code = Code::compile(store)?;
        let (mode, term, operand) = (Mode::Continue, TermId(0), Value::VOID);
        let empty = Shared { mode, term, operand, context: Context::END, next_form: 0 };
        Ok((code, empty.with_next_form(store).unwrap_or(empty)))
    }

    #[inline(always)]
    fn evaluate(&mut self, term: TermId, environment: Value) {
        (self.mode, self.term, self.operand) = (Mode::Eval, term, environment);
    }

    #[inline(always)]
    fn give(&mut self, value: Value) {
        (self.mode, self.operand) = (Mode::Continue, value);
    }

    /// Evaluates `hole` under a frame for it.
    #[inline(always)]
    fn descend(&mut self, store: &mut Store, hole: TermId, env: Value, done: Value, closed: bool) {
        let kept = if closed { environment::EMPTY } else { env };
        self.context = self.context.push(&mut store.heap, hole, kept, done);
        self.evaluate(hole, env);
    }

    /// Evaluates the next term of a sequence; the last is in tail position.
    #[inline(always)]
    fn go_on(&mut self, store: &mut Store, term: TermId, env: Value, more: bool) {
        if more {
            self.descend(store, term, env, Value::NIL, false)
        } else {
            self.evaluate(term, env)
        }
    }

    /// `⟨e, ρ, C⟩eval`.
    #[inline(always)]
    pub fn eval(&mut self, code: &Code, store: &mut Store) -> Fallible<Control> {
        let (term, env) = (self.term, self.operand);
        let defined = |store: &Store, value| match value {
            Value::UNDEFINED => Err(undefined(&store.program, term)),
            value => Ok(value),
        };
        Ok(Control::Taken(match *code.eval(term) {
            Eval::Immediate(value) => {
                self.give(value);
                Step::Lit
            }
            Eval::Quoted { root } => {
                self.give(store.heap.root(root));
                Step::Lit
            }
            Eval::Local { depth, index } => {
                self.give(defined(store, environment::look_up(&store.heap, env, depth, index))?);
                Step::Var
            }
            Eval::Global { root } => {
                self.give(defined(store, store.heap.root(root))?);
                Step::Var
            }
            Eval::Lambda { .. } => {
                self.give(Closure { lambda: term, environment: env }.allocate(&mut store.heap));
                Step::Lam
            }
            Eval::Push { rule, hole, closed } => {
                self.descend(store, hole, env, Value::NIL, closed);
                rule
            }
            Eval::Nullary(primitive) => {
                let applied = call::apply(code, store, term, primitive, &[])?;
                return Ok(self.proceed(applied, term));
            }
            Eval::Loop { lambda } => {
                let (body, env) = call::enter_loop(store, lambda, env, Value::NIL, 0)?;
                self.evaluate(body, env);
                Step::Bind
            }
            Eval::Letrec { first, variables, procedures, sequence } => {
                let env = environment::extend(&mut store.heap, env, term, variables)?;
                (0..procedures).for_each(|n| define_procedure(store, first.after(n), env));
                self.go_on(store, first.after(procedures), env, sequence);
                Step::Letrec
            }
            Eval::Delimit { body } => {
                self.term = body;
                return Ok(Control::Delimit { site: term });
            }
            Eval::Capture(operator) => {
                return Ok(Control::Capture(operator, Receiver { site: term, procedure: None }));
            }
        }))
    }

    /// `⟨C, v⟩cont`.
    #[inline(always)]
    pub fn cont(&mut self, code: &Code, store: &mut Store) -> Fallible<Control> {
        let Some((frame, rest)) = self.context.pop(&store.heap) else { return Ok(Control::Empty) };
        let (Frame { hole, environment: env, done, is_call }, value) = (frame, self.operand);
        let next = hole.after(1);
        self.context = rest;
        if is_call {
            return self.call(code, store, hole, done, 1);
        }
        Ok(Control::Taken(match *code.then(hole) {
            Then::Operand { done: count, closed } => {
                let done = add_done(&mut store.heap, done, count, value);
                self.descend(store, next, env, done, closed);
                Step::Arg
            }
            Then::Call { done: count, site } => return self.call(code, store, site, done, count),
            Then::Unary { quick, site, primitive } => match quick.apply(&store.heap, value) {
                Some(result) => return Ok(self.proceed(Applied::Result(result), site)),
                None => return self.delta(code, store, site, primitive, done, 0),
            },
            Then::Binary { quick, site, primitive } => {
                match quick.apply(&mut store.heap, done, value) {
                    Some(result) => return Ok(self.proceed(Applied::Result(result), site)),
                    None => return self.delta(code, store, site, primitive, done, 1),
                }
            }
            Then::Primitive { done: count, site, primitive } => {
                return self.delta(code, store, site, primitive, done, count);
            }
            Then::Branch => {
                self.evaluate(if value == Value::FALSE { next.after(1) } else { next }, env);
                Step::Branch
            }
            Then::Or { more } if value == Value::FALSE => {
                self.go_on(store, next, env, more);
                Step::OrFalse
            }
            Then::Or { .. } => Step::OrTrue,
            Then::Sequence { more } => {
                self.go_on(store, next, env, more);
                Step::Sequence
            }
            Then::Bind { done: count, binder } => {
                let env = call::bind(&mut store.heap, env, binder, (done, count, value))?;
                self.evaluate(next, env);
                Step::Bind
            }
            Then::Loop { done: count } => {
                let values = add_done(&mut store.heap, done, count, value);
                let (body, env) = call::enter_loop(store, next, env, values, count + 1)?;
                self.evaluate(body, env);
                Step::Bind
            }
            Then::Store { defines } => {
                assign(store, TermId(hole.0 - 1), env, value, defines)?;
                self.give(Value::VOID);
                Step::Store
            }
            Then::Never => return Err(Fault::stuck("this term is never a hole").at(hole)),
        }))
    }

    /// `FUN(f)`: `done` holds the operator and all operands but the value being returned.
    #[inline(always)]
    fn call(
        &mut self,
        code: &Code,
        store: &mut Store,
        site: TermId,
        done: Value,
        count: u32,
    ) -> Fallible<Control> {
        let operands = (done, count, self.operand);
        let applied = match call::apply_plainly(code, store, operands)? {
            Some(applied) => applied,
            None => call::apply_generally(code, store, site, operands)?,
        };
        Ok(self.proceed(applied, site))
    }

    /// `SUCC`, and any other primitive: `done` holds all operands but the value being returned.
    #[inline(always)]
    fn delta(
        &mut self,
        code: &Code,
        store: &mut Store,
        site: TermId,
        primitive: u32,
        done: Value,
        count: u32,
    ) -> Fallible<Control> {
        let applied =
            call::apply_primitive(code, store, site, primitive, (done, count, self.operand))?;
        Ok(self.proceed(applied, site))
    }

    #[inline(always)]
    fn proceed(&mut self, applied: Applied, site: TermId) -> Control {
        match applied {
            Applied::Body(body, env) => {
                self.evaluate(body, env);
                Control::Taken(Step::Beta)
            }
            Applied::Result(value) => {
                self.give(value);
                Control::Taken(Step::Delta)
            }
            Applied::Continuation(k, value) => {
                self.give(value);
                Control::Apply(k)
            }
            Applied::Abort(value) => {
                self.give(value);
                Control::Abort
            }
            Applied::CallWithContinuation(procedure) => {
                Control::Capture(Operator::LET_CC, Receiver { site, procedure: Some(procedure) })
            }
        }
    }

    /// Ends a capture, once the machine has set its registers as the operator says.
    #[inline(always)]
    pub fn receive(
        &mut self,
        store: &mut Store,
        receiver: Receiver,
        operator: Operator,
        k: Continuation,
    ) -> Step {
        let Receiver { site, procedure } = receiver;
        if let Some(procedure) = procedure {
            self.context = self.context.push_call(&mut store.heap, site, procedure);
            self.give(k.0);
            return Step::CaptureCallCc;
        }
        let env = environment::extend_by_one(&mut store.heap, self.operand, site, k.0);
        self.evaluate(store.program[site].child(0), env);
        Step::capturing(operator)
    }

    /// The value has passed every context: it is printed, and the next form is loaded.
    #[inline(always)]
    pub fn finish_form(&mut self, store: &mut Store) -> Step {
        print_result(store, self.operand);
        match self.with_next_form(store) {
            Some(next) => {
                *self = next;
                Step::Next
            }
            None => {
                self.mode = Mode::Final;
                Step::Halt
            }
        }
    }

    /// Loading a form also defines the procedures just before it, which takes no step.
    fn with_next_form(mut self, store: &mut Store) -> Option<Shared> {
        loop {
            let form = *store.program.forms.get(self.next_form as usize)?;
            self.next_form += 1;
            if store.program.procedure_definition(form).is_none() {
                self.evaluate(form, environment::EMPTY);
                return Some(self);
            }
            define_procedure(store, form, environment::EMPTY);
        }
    }

    pub fn roots(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        visit(&mut self.operand);
        visit(&mut self.context.top);
    }

    pub fn activity(&self, store: &Store) -> Activity {
        if self.mode == Mode::Eval {
            return Activity::Evaluating(self.term);
        }
        Activity::Returning(
            self.context.pop(&store.heap).map(|(frame, _)| frame.term(&store.program)),
        )
    }
}

fn define_procedure(store: &mut Store, definition: TermId, env: Value) {
    if let Some((variable, lambda)) = store.program.procedure_definition(definition) {
        let closure = Closure { lambda, environment: env }.allocate(&mut store.heap);
        set_variable(store, variable, env, closure);
    }
}

fn assign(
    store: &mut Store,
    variable: TermId,
    env: Value,
    value: Value,
    defines: bool,
) -> Fallible {
    if let Form::Global(global) = store.program[variable].form
        && !defines
        && store.heap.root(global.0) == Value::UNDEFINED
    {
        return Err(undefined(&store.program, variable));
    }
    set_variable(store, variable, env, value);
    Ok(())
}

fn set_variable(store: &mut Store, variable: TermId, env: Value, value: Value) {
    match store.program[variable].form {
        Form::Local { depth, index, .. } => {
            environment::assign(&mut store.heap, env, depth, index, value)
        }
        Form::Global(global) => store.heap.set_root(global.0, value),
        _ => {}
    }
}

/// The fault of `shift0` and `control0` when only the end of the top-level form is left.
pub fn no_delimiter(operator: Operator, receiver: Receiver) -> Box<Fault> {
    Fault::stuck(format!("`{}` finds no delimiter to remove", operator.name()))
        .with_help("the end of a top-level form cannot be removed: put a `reset0` around it")
        .at(receiver.site)
}
