//! Declarations, at the top level and in `let`.

use super::build::{self, Clause, form, join};
use super::frame::Frame;
use super::lexer::{CLAUSAL_FUN, Kind};
use super::names::{Variable, is_standard};
use super::pattern::Bound;
use super::{Dialect, Next, Parsed, Parser, shallow};
use crate::datum::Datum;
use crate::{Diagnostic, Span};

/// A `let`, and the declarations that it has so far.
pub struct Block<'a> {
    start: Span,
    scope: usize,
    groups: Vec<Group<'a>>,
    /// Whether it is Standard ML's `let … in … end`.
    pub has_end: bool,
}

/// Bindings joined by `and`.
struct Group<'a> {
    keyword: &'a str,
    recursive: bool,
    global: bool,
    /// A pattern, its value, and the place of both.
    bindings: Vec<(Datum, Datum, Span)>,
    /// What comes into scope after the group.
    variables: Vec<Variable<'a>>,
}

/// A binding that waits for its right side.
pub struct Binding<'a> {
    group: Group<'a>,
    target: Datum,
    /// The function's name as written, which each of its clauses repeats.
    name: &'a str,
    clauses: Vec<Clause>,
    parameters: Vec<Datum>,
}

impl Binding<'_> {
    pub fn is_standard(&self) -> bool {
        matches!(self.group.keyword, "val" | CLAUSAL_FUN)
    }

    pub fn is_global(&self) -> bool {
        self.group.global
    }
}

impl<'a> Parser<'a> {
    /// The next declaration of the innermost `let`, or else the next form of the program.
    pub(super) fn declaration(&mut self) -> Parsed {
        let global = self.blocks.is_empty();
        let token = self.peek().clone();
        if token.is("val")
            || token.is(CLAUSAL_FUN)
            || (global && token.is("let") && !self.outline.has_body(self.at))
        {
            self.bump();
            return self.group(global);
        } else if self.eat("type") || self.eat("datatype") {
            self.type_declaration(token.is("datatype"))?;
        } else if self.eat("exception") {
            self.constructor_declaration()?;
        } else if self.eat("structure") || self.eat("signature") || self.eat("module") {
            self.module_declaration()?;
        } else if self.eat("open") {
            self.skip_type(false);
        } else if self.eat("local") {
            // Its declarations are read as if they stood around it.
            self.locals.push((self.blocks.len(), "in"));
        } else if self
            .locals
            .pop_if(|local| local.0 == self.blocks.len() && token.is(local.1))
            .is_some()
        {
            self.locals.extend(token.is("in").then_some((self.blocks.len(), "end")));
            self.bump();
        } else if !self.eat(";") && !self.eat(";;") {
            return self.after_declarations();
        }
        Ok(Next::Declaration)
    }

    fn after_declarations(&mut self) -> Parsed {
        if let Some(block) = self.blocks.pop() {
            self.close("in", block.start)?;
            self.push_scope(block.start, block.scope, Frame::Body(block))?;
            return Ok(Next::Operand);
        } else if let Some((_, closer)) = self.locals.last() {
            return Err(self.expected(&format!("`{closer}`")));
        }
        let token = self.peek().clone();
        let is_new =
            token.is_name() && !self.names.is_bound(token.text) && !is_standard(token.text);
        match token.kind {
            Kind::End => Ok(Next::Nothing),
            // The calculus defines a name by an equation.
            _ if is_new
                && self.dialect == Dialect::Calculus
                && self.ahead(1).is("=")
                && super::operand::constant(token.text, token.span).is_none() =>
            {
                self.binding(token.span, Group::new("", false, true))
            }
            _ => Ok(Next::Operand),
        }
    }

    /// What follows the `let` of an expression.
    pub(super) fn block(&mut self, start: Span) -> Parsed {
        let has_end = self.peek().is(CLAUSAL_FUN)
            || self.peek().is_any("val datatype local in")
            || (self.dialect == Dialect::Standard
                && self.peek().is_any("type exception open structure"));
        // A `let` that is all of another's body joins it, so a long series is not deep.
        let outer = self
            .frames
            .pop_if(|open| !has_end && matches!(&open.frame, Frame::Body(block) if !block.has_end));
        let block = match outer.map(|open| open.frame) {
            Some(Frame::Body(block)) => block,
            _ => Block { start, scope: self.names.height(), groups: Vec::new(), has_end },
        };
        self.blocks.push(block);
        if has_end || self.peek().is_any("exception open module") {
            Ok(Next::Declaration)
        } else {
            self.group(false)
        }
    }

    /// What follows `let`, `val` or `fun`.
    fn group(&mut self, global: bool) -> Parsed {
        let (at, keyword) = (self.at - 1, self.tokens[self.at - 1].clone());
        let recursive = self.eat("rec") || keyword.is(CLAUSAL_FUN);
        if recursive {
            let firsts = self.outline.ands(at).into_iter().map(|and| and + 1);
            for first in firsts.chain([self.at]) {
                let Some(token) = self.tokens.get(first + usize::from(self.tokens[first].is("(")))
                else {
                    continue;
                };
                let text = token.text;
                let name = if global { self.names.global(text) } else { text.into() };
                self.names.bind_all(vec![(text, name)]);
            }
        }
        self.binding(keyword.span, Group::new(keyword.text, recursive, global))
    }

    fn binding(&mut self, start: Span, mut group: Group<'a>) -> Parsed {
        let is_operator = self.peek().is("(")
            && self.ahead(2).is(")")
            && !self.ahead(1).is_any("_ (")
            && matches!(self.ahead(1).kind, Kind::Word);
        self.at += usize::from(is_operator);
        let first = self.peek().clone();
        let is_name = first.is_name()
            && (group.recursive || !self.names.is_constructor(first.text))
            && !self.ahead(1).is_any(", :: as")
            && (first.text != "nil" || group.keyword != "val");
        let takes_apart = group.keyword == "val" && !self.ahead(1).is_any("= :");
        let mut bound = Bound::new(group.global);
        let target = match is_operator || (is_name && !takes_apart) {
            true if group.recursive => self.variable(first.text, first.span),
            true => self.pattern_variable(&mut bound),
            false if group.recursive => return Err(self.expected("the name of a function")),
            false => self.pattern(&mut bound)?,
        };
        self.at += usize::from(group.recursive) + usize::from(is_operator);
        group.variables.extend(bound.variables);
        let (clauses, parameters) = (Vec::new(), Vec::new());
        self.clause(start, Binding { group, target, name: first.text, clauses, parameters })
    }

    fn clause(&mut self, start: Span, mut binding: Binding<'a>) -> Parsed {
        let (scope, at) = (self.names.height(), self.peek().span);
        if binding.target.identifier().is_some() {
            binding.parameters = self.parameters(self.dialect == Dialect::Calculus)?;
        }
        if binding.clauses.first().is_some_and(|first| first.0.len() != binding.parameters.len()) {
            let message =
                format!("each clause of `{}` needs as many parameters as the first", binding.name);
            return Err(Diagnostic::new(message, self.since(at)));
        } else if self.eat(":") {
            self.skip_type(true);
            // OCaml's `'a. 'a -> 'a`.
            if self.eat(".") {
                self.skip_type(true);
            }
        }
        self.expect("=")?;
        self.push_scope(start, scope, Frame::Binding(binding)).map(|()| Next::Operand)
    }

    /// What follows the right side of a binding.
    pub(super) fn bound(&mut self, start: Span, mut binding: Binding<'a>, value: Datum) -> Parsed {
        binding.clauses.push((std::mem::take(&mut binding.parameters), vec![value]));
        if binding.group.keyword == CLAUSAL_FUN && self.eat("|") {
            if self.peek().text != binding.name {
                return Err(self.expected(&format!("another clause of `{}`", binding.name)));
            }
            self.bump();
            return self.clause(start, binding);
        }
        let (Binding { mut group, target, clauses, .. }, span) = (binding, self.since(start));
        group.bindings.push((target, build::function(clauses, span)?, span));
        if self.peek().is("and") {
            let start = self.bump().span;
            return self.binding(start, group);
        }
        self.names.bind_all(std::mem::take(&mut group.variables));
        match self.blocks.last_mut() {
            Some(block) => block.groups.push(group),
            None => self.forms.extend(group.bindings.into_iter().map(definition)),
        }
        if self.blocks.last().is_some_and(|block| !block.has_end) {
            return self.after_declarations();
        }
        Ok(Next::Declaration)
    }

    pub(super) fn end_block(&mut self, block: Block, body: Datum) -> Parsed<Datum> {
        if block.has_end {
            self.close("end", block.start)?;
        }
        let whole = self.since(block.start);
        let simple = |group: &Group| {
            !group.recursive
                && matches!(&group.bindings[..], [(target, ..)] if target.identifier().is_some())
        };
        let runs = block.groups.chunk_by(|a, b| simple(a) && simple(b)).rev();
        let mut whole_let = runs.into_iter().try_fold(body, |body, run| {
            let bindings: Vec<_> = run.iter().flat_map(|group| &group.bindings).collect();
            let span = Span { start: bindings[0].2.start, ..whole };
            let pairs = bindings.iter().map(|(target, value, span)| {
                Some(Datum::list([build::as_variable(target)?, value.clone()], *span))
            });
            shallow(match pairs.collect::<Option<Vec<_>>>() {
                Some(pairs) => {
                    let head = if run[0].recursive {
                        "letrec"
                    } else if run.len() > 1 {
                        "let*"
                    } else {
                        "let"
                    };
                    form(head, [Datum::list(pairs, span), body], span)
                }
                None => {
                    let (patterns, mut values): (_, Vec<_>) =
                        bindings.iter().map(|b| (b.0.clone(), b.1.clone())).unzip();
                    let clauses = vec![(patterns, vec![body])];
                    match values.len() {
                        1 => build::matching(values.remove(0), clauses, span),
                        _ => form(
                            "match*",
                            [Datum::list(values, span)]
                                .into_iter()
                                .chain(build::cases(clauses, span)),
                            span,
                        ),
                    }
                }
            })
        })?;
        whole_let.span = join(whole, whole_let.span);
        Ok(whole_let)
    }
}

impl<'a> Group<'a> {
    fn new(keyword: &'a str, recursive: bool, global: bool) -> Group<'a> {
        Group { keyword, recursive, global, bindings: Vec::new(), variables: Vec::new() }
    }
}

fn definition((target, value, span): (Datum, Datum, Span)) -> Datum {
    match target.name() {
        Some("_") => value,
        Some(_) => form("define", [target, value], span),
        None => form("match-define", [target, value], span),
    }
}
