//! From CPS back to direct style, after Danvy and Lawall. A continuation that is used only where it
//! is the current one disappears; one that is used anywhere else needs `call/cc`.

use crate::output::Note;
use crate::tree::{Fallible, Op, Term, Variable};
use shiftwork_syntax::operator::{Delimiter, Operator};
use shiftwork_syntax::{Diagnostic, Span};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
struct Direct {
    /// How often each continuation is used where another is the current one.
    continuations: HashMap<Variable, usize>,
    /// The top-level procedures that are in direct style already.
    helpers: HashSet<Variable>,
    /// Whether any continuation is dropped, so that it matters where a computation began.
    jumps: bool,
    notes: Vec<Note>,
}

/// The current continuation; `None` where a result is just returned.
type Current<'a> = Option<&'a Variable>;

/// Whether a tail of `body` applies `k` to one value, or passes it on as a continuation.
fn is_continuation(k: &Variable, body: &Term) -> bool {
    let is_k = |term: &Term| term.variable() == Some(k);
    let named = matches!(&*k.0.name, "k" | "cont" | "kont" | "continuation" | "return");
    named
        || body.walk().any(|term| {
            matches!(term.op, Op::Call)
                && term.callee().is_none()
                && term.children.len() == 2
                && is_k(&term.children[0])
        })
        || k.0.name.starts_with('k') && k.0.name[1..].bytes().all(|c| c.is_ascii_digit())
}

pub fn convert(forms: &[Term]) -> Fallible<(Vec<Term>, Vec<Note>)> {
    let mut direct = Direct::default();
    for form in forms {
        if let (Op::Define(name), [Term { op: Op::Lambda(parameters, _), children, .. }]) =
            (&form.op, &form.children[..])
            && !parameters.last().is_some_and(|k| is_continuation(k, &children[0]))
        {
            direct.helpers.insert(name.clone());
        }
    }
    // The first pass only finds out whether there are jumps.
    let pass = |direct: &mut Direct| {
        forms.iter().map(|form| direct.form(form)).collect::<Fallible<Vec<Term>>>()
    };
    pass(&mut direct)?;
    direct.notes.clear();
    Ok((pass(&mut direct)?, direct.notes))
}

fn breaks(what: &str, span: Option<Span>) -> Diagnostic {
    Diagnostic::new(format!("this is not in CPS: {what}"), span)
        .with_help("in CPS a procedure's last parameter is its continuation, and every call is a tail call that passes or applies one")
}

/// Whether `variable` is needed before anything in `term` that could notice the order.
fn comes_first(variable: &Variable, term: &Term) -> bool {
    let strict = match &term.op {
        Op::Variable(x) => return x == variable,
        Op::Call | Op::Apply | Op::Set(_) | Op::Abort => &term.children[..],
        Op::If | Op::Or | Op::Begin => &term.children[..1],
        Op::Let(variables) => &term.children[..variables.len()],
        _ => &[],
    };
    strict
        .iter()
        .find(|child| child.uses(variable) > 0 || !child.is_movable())
        .is_some_and(|child| comes_first(variable, child))
}

/// `(let ([variable value]) body)`, without the `let` where the value can stand in its place.
fn bind(variable: &Variable, value: Term, body: Term) -> Term {
    match body.uses(variable) {
        0 if &*variable.0.name == "_" => Term::sequence(value, body),
        1 if !variable.0.assigned.get() && comes_first(variable, &body) => {
            body.substitute(variable, &value)
        }
        _ => Term::bind(variable.clone(), value, body),
    }
}

impl Direct {
    fn form(&mut self, form: &Term) -> Fallible<Term> {
        match &form.op {
            Op::Define(name) if self.helpers.contains(name) => {
                form.try_map(|lambda| lambda.try_map(|body| self.trivial(body, true)))
            }
            Op::Define(_) => form.try_map(|value| self.trivial(value, true)),
            _ => self.serious(form, None),
        }
    }

    /// `body` with `k` as its current continuation.
    fn under(&mut self, k: &Variable, body: &Term, binder: Option<Span>) -> Fallible<Term> {
        self.continuations.insert(k.clone(), 0);
        let mut body = self.serious(body, Some(k))?;
        let (count, name) = (self.continuations[k], &k.0.name);
        let text = match count {
            0 => format!("{name} is used only as the current continuation, so it needs no name"),
            1 => format!(
                "{name} is used once where it is not the current continuation: call/cc names it"
            ),
            _ => format!(
                "{name} is used {count} times where it is not the current continuation: call/cc names it"
            ),
        };
        self.notes.extend(binder.map(|span| Note { span, text }));
        let mut name = k.clone();
        // A procedure that only throws to `k` is `k`, and has the better name.
        while let (Op::Let(alias), [Term { op: Op::Lambda(v, false), children: throw, .. }, rest]) =
            (&body.op, &body.children[..])
            && let (Op::Call, [target, value], [v]) = (&throw[0].op, &throw[0].children[..], &v[..])
            && (target.variable(), value.variable(), alias[0].0.assigned.get())
                == (Some(&name), Some(v), false)
        {
            let (alias, rest) = (alias[0].clone(), rest.clone());
            (body, name) = (rest.substitute(&name, &alias.term()), alias);
        }
        Ok(if body.uses(&name) == 0 {
            body
        } else {
            Term::new(Op::Capture(Operator::LET_CC, name), vec![body])
        })
    }

    /// `outside` CPS, a computation in CPS may be started, and returns its answer.
    fn trivial(&mut self, term: &Term, outside: bool) -> Fallible<Term> {
        let is_helper =
            |term: &Term| term.variable().is_some_and(|name| self.helpers.contains(name));
        match &term.op {
            Op::Variable(k) if self.continuations.contains_key(k) => {
                Err(breaks("a continuation is used as a value", term.span))
            }
            Op::Lambda(parameters, false) if !parameters.is_empty() => {
                let (parameters, k) = parameters.split_at(parameters.len() - 1);
                Ok(Term::lambda(parameters.to_vec(), self.under(&k[0], term.last(), term.span)?)
                    .from(term.span))
            }
            Op::Lambda(..) => {
                Err(breaks("this procedure has no last parameter for its continuation", term.span))
            }
            Op::Call | Op::Apply if term.callee().is_none() && !is_helper(&term.children[0]) => {
                match outside {
                    false => Err(breaks("this call is not in tail position", term.span)),
                    true if !self.jumps => self.serious(term, None),
                    true => {
                        let reset =
                            Delimiter { spelled_prompt: false, spelled_with_zero: false, level: 1 };
                        Ok(Term::new(Op::Delimit(reset), vec![self.serious(term, None)?]))
                    }
                }
            }
            _ => term.try_map(|child| self.trivial(child, outside)),
        }
    }

    fn give(&mut self, k: &Variable, value: Term, current: Current) -> Term {
        if current == Some(k) {
            return value;
        }
        (self.jumps, *self.continuations.entry(k.clone()).or_default()) =
            (true, self.continuations[k] + 1);
        k.term().call([value])
    }

    /// A `let` of a one-parameter lambda names a continuation if that is how the name is used.
    fn join<'a>(&self, term: &'a Term) -> Option<(&'a Variable, &'a Variable, &'a Term)> {
        let (Op::Let(j), [Term { op: Op::Lambda(v, false), children, .. }, _]) =
            (&term.op, &term.children[..])
        else {
            return None;
        };
        (v.len() == 1 && !is_continuation(&v[0], &Term::builtin("")))
            .then(|| (&j[0], &v[0], &children[0]))
    }

    fn serious(&mut self, term: &Term, current: Current) -> Fallible<Term> {
        let (children, outside) = (&term.children, current.is_none());
        if let Some((j, v, rest)) = self.join(term) {
            let first = self.under(j, term.last(), children[0].span)?;
            return Ok(bind(v, first, self.serious(rest, current)?).from(term.span));
        }
        let operator = children.first().and_then(Term::variable);
        let tails = match &term.op {
            Op::If => 1,
            Op::Let(_) | Op::Letrec(_) | Op::Begin => children.len() - 1,
            Op::Call
                if term.callee().is_none()
                    && operator.is_none_or(|name| !self.helpers.contains(name)) =>
            {
                return Ok(self.call(term, current)?.from(term.span));
            }
            // It returns without its continuation, and so ends the whole computation.
            _ if !outside => {
                self.jumps = true;
                return Ok(Term::new(Op::Abort, vec![self.trivial(term, false)?]).from(term.span));
            }
            _ => return self.trivial(term, true),
        };
        let child = |(index, child)| {
            if index < tails { self.trivial(child, outside) } else { self.serious(child, current) }
        };
        Ok(term.with(children.iter().enumerate().map(child).collect::<Fallible<_>>()?))
    }

    fn call(&mut self, term: &Term, current: Current) -> Fallible<Term> {
        let (children, outside) = (&term.children, current.is_none());
        let is_continuation = |direct: &Direct, term: &Term| match &term.op {
            Op::Variable(k) => direct.continuations.contains_key(k),
            Op::Lambda(v, false) => v.len() == 1,
            _ => false,
        };
        let applies = children.len() == 2
            && is_continuation(self, &children[0])
            && (children[0].variable().is_some() || !is_continuation(self, &children[1]));
        let (k, value) = if applies {
            (&children[0], self.trivial(&children[1], outside)?)
        } else if children.len() > 1 && is_continuation(self, term.last()) {
            let parts =
                children[..children.len() - 1].iter().map(|part| self.trivial(part, outside));
            (term.last(), term.with(parts.collect::<Fallible<_>>()?))
        } else {
            return Err(breaks(
                "this call neither applies a continuation nor passes one last",
                term.span,
            ));
        };
        Ok(match &k.op {
            Op::Lambda(v, _) => bind(&v[0], value, self.serious(k.last(), current)?),
            Op::Variable(k) => self.give(k, value, current),
            _ => value,
        })
    }
}
