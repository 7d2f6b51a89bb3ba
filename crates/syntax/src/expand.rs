//! S-expressions to terms.
//!
//! Expansion goes top down from a work list: a form claims slots for its children and leaves a job
//! to fill each. So no depth of nesting, written or expanded, uses the host stack.

mod binding;
mod body;
mod conditional;
mod keyword;
mod library;
mod scope;

use crate::datum::{Datum, Name, Shape};
use crate::term::{Form, Program, Term, TermId};
use crate::{Diagnostic, Span};
use keyword::Keyword;
use scope::{Meaning, ScopeId, Scopes};

type Expansion<T = ()> = Result<T, Diagnostic>;

/// A slot of the arena that waits for its term, and what that term can see.
#[derive(Clone, Copy)]
struct Site {
    slot: TermId,
    scope: ScopeId,
    /// Which top-level form it is in, since a later one may give a name another meaning.
    form: u32,
}

enum Job {
    Expression(Datum),
    /// The value of a binding: a lambda here is known by the name.
    Named(Name, Datum),
    /// Expressions and internal definitions.
    Body(Vec<Datum>, Span),
}

#[derive(Default)]
struct Expander {
    program: Program,
    scopes: Scopes,
    jobs: Vec<(Site, Job)>,
}

pub fn expand(forms: &[Datum]) -> Expansion<Program> {
    let mut expander = Expander::default();
    expander.top_level(forms)?;
    let mut waiting = 0;
    loop {
        // The newest jobs are reversed so that errors are met in the order of the text.
        expander.jobs[waiting..].reverse();
        let Some((site, job)) = expander.jobs.pop() else { return Ok(expander.program) };
        waiting = expander.jobs.len();
        expander.work(site, job)?;
    }
}

impl Expander {
    fn work(&mut self, site: Site, job: Job) -> Expansion {
        match job {
            Job::Expression(datum) => self.expression(site, &datum),
            Job::Body(forms, span) => self.body(site, &forms, span),
            Job::Named(name, datum) => {
                self.expression(site, &datum)?;
                if let Form::Lambda { defined_as, .. } = &mut self.term(site.slot).form {
                    *defined_as = Some(name);
                }
                Ok(())
            }
        }
    }

    fn expression(&mut self, site: Site, datum: &Datum) -> Expansion {
        match &datum.shape {
            Shape::Symbol(_) => self.variable(site, datum),
            Shape::Dotted(..) => {
                Err(Diagnostic::new("a dotted list is not an expression", datum.span)
                    .with_help("quote it to use it as data"))
            }
            Shape::List(items) if items.is_empty() => {
                Err(Diagnostic::new("`()` has no procedure to call", datum.span)
                    .with_help("the empty list is written `'()`"))
            }
            Shape::List(items) => match self.keyword(site, &items[0]) {
                Some(keyword) => self.special_form(site, keyword, datum, &items[1..]),
                None => {
                    self.compound(site, Form::Apply, datum.span, items);
                    Ok(())
                }
            },
            _ => {
                self.literal(site, datum.clone(), datum.span);
                Ok(())
            }
        }
    }

    fn keyword(&self, site: Site, head: &Datum) -> Option<Keyword> {
        match self.scopes.look_up(site, head.identifier()?) {
            Meaning::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    fn variable(&mut self, site: Site, datum: &Datum) -> Expansion {
        let identifier = identifier(datum)?;
        let name = identifier.name.clone();
        let form = match self.scopes.look_up(site, identifier) {
            Meaning::Local { scope, index } => {
                Form::Local { name, depth: self.scopes.ribs_between(site.scope, scope), index }
            }
            Meaning::Global(identifier) => Form::Global(self.program_global(&identifier)),
            Meaning::Builtin(name) => Form::Global(self.builtin_global(&name)),
            Meaning::Keyword(keyword) => {
                return Err(Diagnostic::new(
                    format!("`{name}` is syntax, not a value"),
                    datum.span,
                )
                .with_help(keyword.usage(&name)));
            }
        };
        self.fill(site, form, datum.span, 0);
        Ok(())
    }

    fn term(&mut self, id: TermId) -> &mut Term {
        &mut self.program.terms[id.0 as usize]
    }

    /// Claims `count` adjacent slots and returns the first.
    fn claim(&mut self, count: usize, parent: Option<TermId>) -> TermId {
        let first = TermId(self.program.terms.len() as u32);
        let form = Form::Literal(Datum::new(Shape::Void, Span::default()));
        let blank =
            Term { form, span: None, parent, written: None, first_child: first, child_count: 0 };
        self.program.terms.extend(std::iter::repeat_n(blank, count));
        first
    }

    /// Puts a term in its slot, and returns the site of its first child.
    fn fill(&mut self, site: Site, form: Form, span: Span, children: usize) -> Site {
        let first_child = self.claim(children, Some(site.slot));
        let span = (!self.scopes.in_library(site.scope)).then_some(span);
        let term = self.term(site.slot);
        (term.form, term.span) = (form, span);
        (term.first_child, term.child_count) = (first_child, children as u32);
        Site { slot: first_child, ..site }
    }

    fn literal(&mut self, site: Site, datum: Datum, span: Span) {
        self.fill(site, Form::Literal(datum), span, 0);
    }

    fn constant(&mut self, site: Site, shape: Shape, span: Span) {
        self.literal(site, Datum::new(shape, span), span);
    }

    /// A term whose children are all expressions in its own scope.
    fn compound(&mut self, site: Site, form: Form, span: Span, children: &[Datum]) {
        let first = self.fill(site, form, span, children.len());
        for (index, child) in children.iter().enumerate() {
            self.later(first.sibling(index), child);
        }
    }

    fn later(&mut self, site: Site, datum: &Datum) {
        self.jobs.push((site, Job::Expression(datum.clone())));
    }

    fn body_later(&mut self, site: Site, forms: &[Datum], span: Span) {
        self.jobs.push((site, Job::Body(forms.to_vec(), span)));
    }
}

impl Site {
    fn sibling(self, n: usize) -> Site {
        Site { slot: self.slot.after(n as u32), ..self }
    }

    fn inside(self, scope: ScopeId) -> Site {
        Site { scope, ..self }
    }
}

fn identifier(datum: &Datum) -> Expansion<&crate::datum::Identifier> {
    datum.identifier().ok_or_else(|| Diagnostic::new("a name belongs here", datum.span))
}
