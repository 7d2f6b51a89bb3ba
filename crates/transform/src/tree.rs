//! The tree that transformations work on. Variables are told apart by identity, so no rewriting can
//! capture one; `print` finds them names.

use shiftwork_syntax::datum::{Datum, Name, Shape};
use shiftwork_syntax::operator::{Delimiter, Operator};
use shiftwork_syntax::{Diagnostic, Span};
use std::cell::Cell;
use std::rc::Rc;

pub type Fallible<T> = Result<T, Diagnostic>;

/// Transformations recurse, and the page's worker has a small stack.
pub const DEEPEST: u32 = 400;

pub struct Binding {
    pub name: Name,
    pub assigned: Cell<bool>,
}

#[derive(Clone)]
pub struct Variable(pub Rc<Binding>);

impl Variable {
    pub fn new(name: &str) -> Variable {
        Variable(Rc::new(Binding { name: name.into(), assigned: Cell::new(false) }))
    }

    pub fn term(&self) -> Term {
        Term::new(Op::Variable(self.clone()), Vec::new())
    }
}

impl PartialEq for Variable {
    fn eq(&self, other: &Variable) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Variable {}

impl std::hash::Hash for Variable {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state)
    }
}

/// Each variant's comment lists its children.
#[derive(Clone)]
pub enum Op {
    Constant(Datum),
    Variable(Variable),
    /// A name that Scheme has, or that a helper defines. As an operator it calls no procedure.
    Builtin(Name),
    /// Body. With the flag, the last variable takes the remaining arguments.
    Lambda(Vec<Variable>, bool),
    /// Operator, operands.
    Call,
    /// Operator, operands, a list of more operands.
    Apply,
    If,
    /// Two alternatives.
    Or,
    Begin,
    /// A value for each variable, body. `Letrec` binds only lambdas.
    Let(Vec<Variable>),
    Letrec(Vec<Variable>),
    Set(Variable),
    /// Only at the top level.
    Define(Variable),
    Delimit(Delimiter),
    Capture(Operator, Variable),
    Abort,
}

#[derive(Clone)]
pub struct Term {
    pub op: Op,
    pub children: Vec<Term>,
    pub span: Option<Span>,
    pub administrative: bool,
    pub depth: u32,
}

impl Term {
    pub fn new(op: Op, children: Vec<Term>) -> Term {
        let depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
        Term { op, children, span: None, administrative: false, depth }
    }

    /// Gives it a source, unless it has one.
    pub fn from(mut self, span: Option<Span>) -> Term {
        self.span = self.span.or(span);
        self
    }

    pub fn constant(shape: Shape) -> Term {
        Term::new(Op::Constant(Datum::new(shape, Span::default())), Vec::new())
    }

    pub fn builtin(name: &str) -> Term {
        Term::new(Op::Builtin(name.into()), Vec::new())
    }

    pub fn call(self, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::new(Op::Call, std::iter::once(self).chain(operands).collect())
    }

    pub fn lambda(parameters: impl IntoIterator<Item = Variable>, body: Term) -> Term {
        Term::new(Op::Lambda(parameters.into_iter().collect(), false), vec![body])
    }

    pub fn bind(variable: Variable, value: Term, body: Term) -> Term {
        Term::new(Op::Let(vec![variable]), vec![value, body])
    }

    pub fn sequence(first: Term, rest: Term) -> Term {
        let rest = if matches!(rest.op, Op::Begin) { rest.children } else { vec![rest] };
        Term::new(Op::Begin, std::iter::once(first).chain(rest).collect())
    }

    /// The same node over other children.
    pub fn with(&self, children: Vec<Term>) -> Term {
        Term::new(self.op.clone(), children).from(self.span)
    }

    pub fn try_map(&self, change: impl FnMut(&Term) -> Fallible<Term>) -> Fallible<Term> {
        Ok(self.with(self.children.iter().map(change).collect::<Fallible<_>>()?))
    }

    pub fn last(&self) -> &Term {
        &self.children[self.children.len() - 1]
    }

    pub fn variable(&self) -> Option<&Variable> {
        if let Op::Variable(variable) = &self.op { Some(variable) } else { None }
    }

    /// The built-in that this calls.
    pub fn callee(&self) -> Option<&str> {
        match (&self.op, self.children.first().map(|operator| &operator.op)) {
            (Op::Call | Op::Apply, Some(Op::Builtin(name))) => Some(name),
            _ => None,
        }
    }

    /// This and all below it, in the order of the text.
    pub fn walk(&self) -> impl Iterator<Item = &Term> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            waiting.pop().inspect(|term| waiting.extend(term.children.iter().rev()))
        })
    }

    pub fn uses(&self, variable: &Variable) -> usize {
        self.walk()
            .filter(|term| matches!(&term.op, Op::Variable(x) | Op::Set(x) if x == variable))
            .count()
    }

    pub fn substitute(&self, variable: &Variable, value: &Term) -> Term {
        match self.variable() {
            Some(found) if found == variable => value.clone().from(self.span),
            _ => self.with(
                self.children.iter().map(|child| child.substitute(variable, value)).collect(),
            ),
        }
    }

    /// Whether evaluating it calls no procedure and uses no control operator.
    pub fn is_trivial(&self) -> bool {
        match self.op {
            Op::Lambda(..) => true,
            Op::Delimit(_) | Op::Capture(..) | Op::Abort => false,
            Op::Call | Op::Apply if self.callee().is_none() => false,
            _ => self.children.iter().all(Term::is_trivial),
        }
    }

    /// Whether it has the same value, and no effect, whenever it is evaluated.
    pub fn is_movable(&self) -> bool {
        match &self.op {
            Op::Constant(_) | Op::Builtin(_) | Op::Lambda(..) => true,
            Op::Variable(variable) => !variable.0.assigned.get(),
            Op::Call => {
                self.callee().is_some_and(crate::library::is_pure)
                    && self.children.iter().all(Term::is_movable)
            }
            _ => false,
        }
    }

    /// What the user would call this, if it is a control operator.
    pub fn operator_name(&self) -> Option<String> {
        match self.op {
            Op::Delimit(delimiter) => Some(delimiter.name()),
            Op::Capture(Operator::LET_CC, _) => Some("call/cc".to_owned()),
            Op::Capture(operator, _) => Some(operator.name()),
            Op::Abort => Some("abort".to_owned()),
            _ => None,
        }
    }

    pub fn checked(self) -> Fallible<Term> {
        if self.depth > DEEPEST { Err(too_deep(self.span)) } else { Ok(self) }
    }
}

pub fn too_deep(span: Option<Span>) -> Diagnostic {
    Diagnostic::new(
        "this is too long or too deeply nested to transform: the limit is 400 levels, in the result too",
        span,
    )
}
