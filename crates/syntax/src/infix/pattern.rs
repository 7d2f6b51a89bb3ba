//! Patterns, as those of `match`. Their nesting has a low limit, so they are read by recursion.

use super::build::{self, form, join};
use super::lexer::Kind;
use super::names::{Variable, unqualified};
use super::operand::constant;
use super::{Parsed, Parser};
use crate::Diagnostic;
use crate::datum::Datum;
use crate::limits::check_rule_nesting;

const DEEPEST: usize = 100;

/// The variables of the pattern being read.
#[derive(Default)]
pub struct Bound<'a> {
    pub variables: Vec<Variable<'a>>,
    /// Whether they are defined at the top level.
    pub global: bool,
    depth: usize,
}

impl<'a> Bound<'a> {
    pub fn new(global: bool) -> Bound<'a> {
        Bound { global, ..Bound::default() }
    }
}

impl<'a> Parser<'a> {
    /// A pattern, whose variables come into scope.
    pub(super) fn bound_pattern(&mut self) -> Parsed<Datum> {
        let mut bound = Bound::default();
        let pattern = self.pattern(&mut bound)?;
        self.names.bind_all(bound.variables);
        Ok(pattern)
    }

    /// The patterns of a curried function, whose variables come into scope.
    /// After a `λ`, a capital letter is a variable too.
    pub(super) fn parameters(&mut self, after_lambda: bool) -> Parsed<Vec<Datum>> {
        let (mut patterns, mut bound) = (Vec::new(), Bound::default());
        while self.at_pattern() {
            patterns.push(match after_lambda && self.peek().is_name() {
                true => self.pattern_variable(&mut bound),
                false => self.atomic_pattern(&mut bound)?,
            });
        }
        self.names.bind_all(bound.variables);
        Ok(patterns)
    }

    pub(super) fn at_pattern(&self) -> bool {
        let token = self.peek();
        matches!(token.kind, Kind::Name | Kind::Literal(_) | Kind::Quoted)
            || token.is_any("_ ( [ {")
    }

    pub(super) fn pattern_variable(&mut self, bound: &mut Bound<'a>) -> Datum {
        let token = self.bump();
        let name = if bound.global { self.names.global(token.text) } else { token.text.into() };
        let variable = Datum::symbol(&name, token.span);
        bound.variables.push((token.text, name));
        variable
    }

    pub(super) fn pattern(&mut self, bound: &mut Bound<'a>) -> Parsed<Datum> {
        let mut alternatives = vec![self.tuple_pattern(bound)?];
        while self.eat("|") {
            alternatives.push(self.tuple_pattern(bound)?);
        }
        let mut names = vec![several("or", alternatives)];
        while self.eat("as") {
            names.push(self.cons_pattern(bound)?);
        }
        let pattern = several("and", names);
        check_rule_nesting(&pattern).map(|()| pattern)
    }

    fn tuple_pattern(&mut self, bound: &mut Bound<'a>) -> Parsed<Datum> {
        let mut items = vec![self.cons_pattern(bound)?];
        while self.eat(",") {
            items.push(self.cons_pattern(bound)?);
        }
        Ok(several("vector", items))
    }

    fn cons_pattern(&mut self, bound: &mut Bound<'a>) -> Parsed<Datum> {
        bound.depth += 1;
        if bound.depth > DEEPEST {
            let message = "this pattern is nested too deeply: the limit is 100 levels";
            return Err(Diagnostic::new(message, self.peek().span));
        }
        let (start, name) = (self.peek().span, unqualified(self.peek().text));
        let is_constructor = self.at_constructor();
        let mut pattern = self.atomic_pattern(bound)?;
        if is_constructor && self.at_pattern() {
            pattern =
                build::constructed(name, start, self.atomic_pattern(bound)?, self.since(start));
        }
        if self.eat("::") {
            pattern = form("cons", [pattern, self.cons_pattern(bound)?], self.since(start));
        } else if self.eat(":") {
            self.skip_type(true);
        }
        // Standard ML's `x as p` binds tighter than a comma, and OCaml's `p as x` looser.
        if pattern.identifier().is_some() && self.eat("as") {
            pattern = form("and", [pattern, self.cons_pattern(bound)?], self.since(start));
        }
        bound.depth -= 1;
        Ok(pattern)
    }

    fn at_constructor(&self) -> bool {
        let name = unqualified(self.peek().text);
        self.peek().is_name()
            && (self.names.is_constructor(name) || name.starts_with(char::is_uppercase))
    }

    fn atomic_pattern(&mut self, bound: &mut Bound<'a>) -> Parsed<Datum> {
        let token = self.peek().clone();
        let start = token.span;
        let atom = match &token.kind {
            Kind::Literal(shape) => Datum::new(shape.clone(), start),
            Kind::Quoted => build::symbol(&token.text[1..], start),
            Kind::Name if self.at_constructor() => build::symbol(unqualified(token.text), start),
            Kind::Name => match constant(token.text, start) {
                Some(constant) if !self.names.is_bound(token.text) => constant,
                _ => return Ok(self.pattern_variable(bound)),
            },
            _ if token.is("_") => Datum::builtin("_", start),
            _ if token.is("-") && matches!(self.ahead(1).kind, Kind::Literal(_)) => {
                self.bump();
                return Ok(build::negated(self.atomic_pattern(bound)?, self.since(start)));
            }
            _ if self.eat("(") => {
                if self.eat(")") {
                    return Ok(Datum::builtin("_", self.since(start)));
                }
                let pattern = self.pattern(bound)?;
                return self.close(")", start).map(|()| pattern);
            }
            _ if self.eat("[") => return self.list_pattern(start, bound),
            _ => return Err(self.expected("a pattern")),
        };
        self.bump();
        Ok(atom)
    }

    fn list_pattern(&mut self, start: crate::Span, bound: &mut Bound<'a>) -> Parsed<Datum> {
        let mut items = Vec::new();
        while !self.peek().is("]") {
            items.push(match self.dialect {
                super::Dialect::Ocaml => self.pattern(bound)?,
                _ => self.cons_pattern(bound)?,
            });
            if !self.eat(";") && !self.eat(",") {
                break;
            }
        }
        self.close("]", start)?;
        Ok(build::list(items, self.since(start)))
    }
}

/// The parts under `head`, or the only one.
fn several(head: &str, mut parts: Vec<Datum>) -> Datum {
    match &parts[..] {
        [first, .., last] => {
            let span = join(first.span, last.span);
            form(head, parts, span)
        }
        _ => parts.remove(0),
    }
}
