//! From the expander's terms to trees.

use crate::library;
use crate::tree::{DEEPEST, Fallible, Op, Term, Variable, too_deep};
use shiftwork_syntax::datum::Shape;
use shiftwork_syntax::operator::Operator;
use shiftwork_syntax::term::{Form, GlobalId, Owner, Program, TermId};
use shiftwork_syntax::{Diagnostic, Notation, Reading};
use std::collections::{HashMap, HashSet};

/// Several passes take time quadratic in the size of a top-level form.
const LARGEST_FORM: usize = 4_000;

/// The library's higher-order procedures that the program uses, and then its own forms.
pub fn lower(source: &str, notation: Option<Notation>) -> Fallible<(Vec<Term>, Vec<Term>)> {
    let notation = notation.unwrap_or_else(|| Notation::detect(source));
    if notation == Notation::Prolog {
        return Err(Diagnostic::unplaced("Prolog programs have no transformations or types"));
    }
    let program = shiftwork_syntax::parse(source, notation, Reading::Written)?;
    let mut lowering = Lowering::of(&program);
    let forms = program.forms.iter().map(|&form| lowering.form(form)).collect::<Fallible<_>>()?;
    Ok((lowering.helpers.into_iter().map(|(_, definition)| definition).collect(), forms))
}

struct Lowering<'a> {
    program: &'a Program,
    globals: HashMap<GlobalId, Variable>,
    defined: HashSet<GlobalId>,
    ribs: Vec<Vec<Variable>>,
    /// Each with its index in `HIGHER_ORDER`.
    helpers: Vec<(usize, Term)>,
    depth: u32,
    lambdas: u32,
    size: usize,
}

fn without_spans(term: &Term) -> Term {
    Term::new(term.op.clone(), term.children.iter().map(without_spans).collect())
}

impl<'a> Lowering<'a> {
    fn of(program: &'a Program) -> Self {
        let (globals, defined, ribs, helpers, depth, lambdas, size) = Default::default();
        Lowering { program, globals, defined, ribs, helpers, depth, lambdas, size }
    }

    fn form(&mut self, id: TermId) -> Fallible<Term> {
        self.size = 0;
        self.term(id)
    }

    fn term(&mut self, id: TermId) -> Fallible<Term> {
        let span = self.program[id].span;
        (self.depth, self.size) = (self.depth + 1, self.size + 1);
        if self.depth > DEEPEST {
            return Err(too_deep(span));
        } else if self.size > LARGEST_FORM {
            return Err(Diagnostic::new(
                "this top-level form is too large: the limit here is 4,000 terms",
                span,
            ));
        }
        let term = self.node(id)?.from(span).checked()?;
        self.depth -= 1;
        Ok(term)
    }

    fn terms(&mut self, ids: impl Iterator<Item = TermId>) -> Fallible<Vec<Term>> {
        ids.map(|id| self.term(id)).collect()
    }

    fn open(&mut self, binder: TermId) -> Vec<Variable> {
        let names = self.program[binder].names().into_iter().flat_map(|names| names.iter());
        let rib: Vec<Variable> =
            names.map(|name| Variable::new(name.trim_start_matches('%'))).collect();
        self.ribs.push(rib.clone());
        rib
    }

    /// The variables of `binder`, and its last child inside them.
    fn scoped(&mut self, binder: TermId) -> Fallible<(Vec<Variable>, Term)> {
        let (variables, body) = (self.open(binder), self.term(self.program[binder].last_child())?);
        self.ribs.pop();
        Ok((variables, body))
    }

    fn variable(&mut self, id: TermId) -> Option<Variable> {
        match self.program[id].form {
            Form::Local { depth, index, .. } => {
                Some(self.ribs[self.ribs.len() - 1 - depth as usize][index as usize].clone())
            }
            Form::Global(global)
                if matches!(self.program[global].owner, Owner::Program { defined: true, .. }) =>
            {
                Some(
                    self.globals
                        .entry(global)
                        .or_insert_with(|| Variable::new(&self.program[global].name))
                        .clone(),
                )
            }
            _ => None,
        }
    }

    fn node(&mut self, id: TermId) -> Fallible<Term> {
        let term = &self.program[id];
        let but_last = term.children().take(term.child_count().saturating_sub(1) as usize);
        Ok(match term.form {
            Form::Literal(ref datum) => Term::new(Op::Constant(datum.clone()), Vec::new()),
            Form::Global(global)
                if self.lambdas == 0
                    && self.variable(id).is_some()
                    && !self.defined.contains(&global) =>
            {
                return Err(Diagnostic::new(
                    format!("`{}` is used before its definition", self.program[global].name),
                    term.span,
                ));
            }
            Form::Local { .. } | Form::Global(_) => match self.variable(id) {
                Some(variable) => variable.term(),
                None => self.builtin_value(id)?,
            },
            Form::Lambda { rest, .. } => {
                self.lambdas += 1;
                let (parameters, body) = self.scoped(id)?;
                self.lambdas -= 1;
                Term::new(Op::Lambda(parameters, rest), vec![body])
            }
            Form::Apply if self.builtin_name(term.child(0)).is_some() => {
                let operands = self.terms(term.children().skip(1))?;
                self.builtin_call(term.child(0), operands)?
            }
            Form::Apply => Term::new(Op::Call, self.terms(term.children())?),
            Form::If(_) => Term::new(Op::If, self.terms(term.children())?),
            Form::Begin { .. } => Term::new(Op::Begin, self.terms(term.children())?),
            Form::Or => {
                let (firsts, last) = (self.terms(but_last)?, self.term(term.last_child())?);
                firsts
                    .into_iter()
                    .rev()
                    .try_fold(last, |rest, first| Term::new(Op::Or, vec![first, rest]).checked())?
            }
            Form::Let { .. } => {
                let (values, (variables, body)) = (self.terms(but_last)?, self.scoped(id)?);
                Term::new(Op::Let(variables), values.into_iter().chain([body]).collect())
            }
            Form::NamedLet { .. } => {
                let (values, (name, lambda)) = (self.terms(but_last)?, self.scoped(id)?);
                let call = name[0].term().call(values).from(term.span);
                Term::new(Op::Letrec(name), vec![lambda, call])
            }
            Form::Letrec { .. } => self.body(id)?,
            Form::Define | Form::Set => {
                let (value, Some(variable)) =
                    (self.term(term.child(1))?, self.variable(term.child(0)))
                else {
                    return Err(Diagnostic::new(
                        "only the program's own variables can be assigned here",
                        term.span,
                    ));
                };
                let first = matches!((&term.form, &self.program[term.child(0)].form), (Form::Define, &Form::Global(global)) if self.defined.insert(global));
                variable.0.assigned.set(variable.0.assigned.get() || !first);
                Term::new(if first { Op::Define(variable) } else { Op::Set(variable) }, vec![value])
            }
            Form::Delimit(delimiter) => {
                Term::new(Op::Delimit(delimiter), vec![self.term(term.child(0))?])
            }
            Form::Capture { operator, .. } => {
                let (mut k, body) = self.scoped(id)?;
                Term::new(Op::Capture(operator, k.remove(0)), vec![body])
            }
        })
    }

    /// Runs of procedures become a `letrec` and other definitions a `let`. A variable that is used
    /// before its definition is made first, and assigned there.
    fn body(&mut self, id: TermId) -> Fallible<Term> {
        let (program, mut items) = (self.program, Vec::new());
        self.open(id);
        for item in program[id].children() {
            items.push(match program[item].form {
                Form::Define => {
                    (self.variable(program[item].child(0)), self.term(program[item].child(1))?)
                }
                _ => (None, self.term(item)?),
            });
        }
        self.ribs.pop();
        let is_procedure = |(name, value): &(Option<Variable>, Term)| {
            name.is_some() && matches!(value.op, Op::Lambda(..))
        };
        let (mut body, mut early) =
            (items.pop().map_or(Term::constant(Shape::Void), |(_, last)| last), Vec::new());
        while let Some(item) = items.last() {
            let run = if is_procedure(item) {
                items.iter().rev().take_while(|item| is_procedure(item)).count()
            } else {
                1
            };
            let (recursive, group) = (is_procedure(item), items.split_off(items.len() - run));
            let earlier =
                || items.iter().chain(group.iter().filter(|_| !recursive)).map(|(_, term)| term);
            let used_early = group
                .iter()
                .flat_map(|(name, _)| name)
                .any(|name| earlier().any(|term| term.uses(name) > 0));
            let (names, values): (Vec<_>, Vec<Term>) = group.into_iter().unzip();
            let names: Vec<Variable> = names.into_iter().flatten().collect();
            body = if names.is_empty() {
                values.into_iter().fold(body, |rest, first| Term::sequence(first, rest))
            } else if used_early {
                names.iter().for_each(|name| name.0.assigned.set(true));
                early.extend(names.clone());
                names.into_iter().zip(values).rev().fold(body, |rest, (name, value)| {
                    Term::sequence(Term::new(Op::Set(name), vec![value]), rest)
                })
            } else {
                Term::new(
                    if recursive { Op::Letrec(names) } else { Op::Let(names) },
                    values.into_iter().chain([body]).collect(),
                )
            }
            .checked()?;
        }
        let unset = early.iter().map(|_| Term::constant(Shape::Void)).collect::<Vec<_>>();
        Ok(if early.is_empty() {
            body
        } else {
            Term::new(Op::Let(early), unset.into_iter().chain([body]).collect())
        })
    }

    /// The name of a built-in, and whether it is written in Scheme.
    fn builtin_name(&self, id: TermId) -> Option<(&'a str, bool)> {
        let Form::Global(global) = self.program[id].form else { return None };
        let global = &self.program[self.program.resolve(global)];
        (!matches!(global.owner, Owner::Program { .. }))
            .then(|| (&*global.name, matches!(global.owner, Owner::Library(_))))
    }

    /// A built-in as a value is a lambda that calls it.
    fn builtin_value(&mut self, id: TermId) -> Fallible<Term> {
        let name = self.builtin_name(id).map_or("", |(name, _)| name);
        let higher = library::HIGHER_ORDER
            .iter()
            .find(|(known, ..)| *known == name)
            .map(|&(_, arity, _)| arity);
        let control =
            matches!(name, "call/cc" | "call-with-current-continuation" | "abort").then_some(1);
        let Some(arity) = library::arity(name).or(higher).or(control) else {
            let (operator, all) =
                (self.builtin_call(id, Vec::new())?.children.remove(0), Variable::new("arguments"));
            let call = Term::new(Op::Apply, vec![operator.clone(), all.term()]);
            return Ok(if library::is_constant(name) {
                operator
            } else {
                Term::new(Op::Lambda(vec![all], true), vec![call])
            });
        };
        let parameters: Vec<Variable> =
            ["x", "y", "z"][..arity].iter().map(|name| Variable::new(name)).collect();
        let call = self.builtin_call(id, parameters.iter().map(Variable::term).collect())?;
        Ok(Term::lambda(parameters, call))
    }

    fn builtin_call(&mut self, id: TermId, mut operands: Vec<Term>) -> Fallible<Term> {
        let ((name, in_scheme), span) =
            (self.builtin_name(id).unwrap_or_default(), self.program[id].span);
        let higher = library::HIGHER_ORDER
            .iter()
            .position(|&(known, arity, _)| known == name && arity == operands.len());
        Ok(match (name, &operands[..], higher) {
            (_, _, Some(index)) => self.helper(index)?.term().from(span).call(operands),
            ("call/cc" | "call-with-current-continuation", [receiver], _) => match &receiver.op {
                Op::Lambda(k, false) if k.len() == 1 => Term::new(
                    Op::Capture(Operator::LET_CC, k[0].clone()),
                    receiver.children.clone(),
                ),
                _ => {
                    let (f, k) = (Variable::new("f"), Variable::new("k"));
                    let capture = Term::new(
                        Op::Capture(Operator::LET_CC, k.clone()),
                        vec![f.term().call([k.term()])],
                    );
                    Term::bind(f, operands.remove(0), capture)
                }
            },
            ("abort", [_], _) => Term::new(Op::Abort, operands),
            // Danvy and Lawall mark each application of a captured continuation.
            ("throw", [_, _], _) => Term::new(Op::Call, operands),
            ("apply", [operator, _, ..], _) => {
                let is_wrapper = matches!(operator.op, Op::Lambda(_, true))
                    && operator.last().callee().is_some()
                    && operator.last().span.is_none();
                if is_wrapper {
                    operands[0] = operator.last().children[0].clone();
                }
                Term::new(Op::Apply, operands)
            }
            _ if name == "apply"
                || library::is_beyond(name)
                || (in_scheme && !library::is_first_order(name, operands.len())) =>
            {
                return Err(self.beyond(id, name));
            }
            _ => Term::builtin(name).from(span).call(operands),
        })
    }

    /// Names the form that the user wrote, which may be one that expands to `name`.
    fn beyond(&self, id: TermId, name: &str) -> Diagnostic {
        let written = std::iter::successors(Some(id), |&id| self.program[id].parent)
            .find_map(|id| self.program[id].written.as_ref());
        let form = written
            .filter(|_| name.starts_with('%'))
            .and_then(|form| Some((form.items()?.first()?.name()?, form.span)));
        let (name, span) =
            form.map_or((name, self.program[id].span), |(name, span)| (name, Some(span)));
        Diagnostic::new(
            format!("`{name}` is outside the language that transformations and types cover"),
            span,
        )
    }

    fn helper(&mut self, index: usize) -> Fallible<Variable> {
        if self.helpers.iter().all(|(known, _)| *known != index) {
            let (_, forms) = lower(library::HIGHER_ORDER[index].2, Some(Notation::Scheme))?;
            self.helpers.push((index, without_spans(&forms[0])));
        }
        match self
            .helpers
            .iter()
            .find(|(known, _)| *known == index)
            .map(|(_, definition)| &definition.op)
        {
            Some(Op::Define(name)) => Ok(name.clone()),
            _ => Err(Diagnostic::unplaced("a helper is a definition")),
        }
    }
}
