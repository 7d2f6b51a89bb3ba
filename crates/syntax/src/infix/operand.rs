//! How an expression begins.

use super::build::{self, LIBRARY_PREFIX, form};
use super::dialect::Dialect;
use super::frame::{Frame, Prefix, Subject, no_such_level};
use super::lexer::{Kind, Token, with_plain_digits};
use super::names::{Meaning, is_standard, unqualified};
use super::operators::Level;
use super::{Next, Parsed, Parser};
use crate::datum::{Datum, Shape};
use crate::number::Number;
use crate::operator::{Delimiter, Operator};
use crate::{Diagnostic, Span};
use std::rc::Rc;

/// The constants that are written as names.
pub fn constant(name: &str, span: Span) -> Option<Datum> {
    match name {
        "true" | "false" => Some(Datum::new(Shape::Boolean(name == "true"), span)),
        "nil" => Some(build::list(Vec::new(), span)),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    pub(super) fn operand(&mut self) -> Parsed {
        let (before, token) = (self.at, self.bump());
        let start = token.span;
        self.operand_start = start;
        let frame = match (&token.kind, token.text) {
            (Kind::Literal(shape), _) => {
                return Ok(Next::Operator(Datum::new(shape.clone(), start)));
            }
            (Kind::Quoted, text) => return Ok(Next::Operator(build::symbol(&text[1..], start))),
            (Kind::Capture(operator), _) => return self.capture(start, operator),
            (Kind::Name, _) => return self.name(&token),
            (Kind::Word, "(" | "begin" | "[") => return self.bracket(&token),
            (Kind::Word, "⟨") => Frame::Group("⟩"),
            (Kind::Word, "<") => Frame::Group(">"),
            (Kind::Word, "λ" | "fun") => return self.lambda(&token),
            (Kind::Word, "fn" | "function") => return self.first_case(start, Subject::Argument),
            (Kind::Word, "let") => return self.block(start),
            (Kind::Word, "if" | "match" | "case" | "try" | "while") => {
                Frame::Phrase(token.text, Vec::new())
            }
            (Kind::Word, "for") => {
                let counter = self.binder_name()?;
                self.expect("=")?;
                Frame::Phrase("for", vec![Datum::symbol(counter.text, counter.span)])
            }
            (Kind::Word, "-" | "-.") => Frame::Negation,
            (Kind::Word, "~") => return Ok(Next::Operator(Datum::builtin("-", start))),
            (Kind::Word, "!") => Frame::Prefix(Prefix::Dereference),
            (Kind::Word, "#") => match self.selector(start) {
                Some(selector) => return Ok(Next::Operator(selector)),
                None => Frame::Prefix(Prefix::Hash(self.delimiter("prompt")?)),
            },
            (Kind::Word, "op") => return self.section(start, true).map(Next::Operator),
            _ => {
                self.at = before;
                return Err(match self.frames.is_empty() && token.is_any(") ] ⟩ end") {
                    true => Diagnostic::new(format!("this `{}` closes nothing", token.text), start),
                    false => self.expected("an expression"),
                });
            }
        };
        self.open(start, frame)
    }

    fn bracket(&mut self, opener: &Token) -> Parsed {
        let (closer, start) = (
            if opener.is("(") {
                ")"
            } else if opener.is("[") {
                "]"
            } else {
                "end"
            },
            opener.span,
        );
        if self.eat(closer) {
            let span = self.since(start);
            return Ok(Next::Operator(if closer == "]" {
                build::list(Vec::new(), span)
            } else {
                build::unit(span)
            }));
        } else if self.infix_operator().is_some() && self.ahead(1).is(")") {
            let section = self.section(start, false)?;
            return self.expect(closer).map(|()| Next::Operator(section));
        }
        self.open(start, if closer == "]" { Frame::List(Vec::new()) } else { Frame::Group(closer) })
    }

    /// An operator as a function: `(+)` is curried, and `op +` takes a pair.
    fn section(&mut self, start: Span, takes_pair: bool) -> Parsed<Datum> {
        let operator = self.infix_operator().ok_or_else(|| self.expected("an operator"))?;
        let (at, span) = (self.bump().span, self.since(start));
        let [a, b] = ["a", "b"].map(|name| Datum::builtin(name, at));
        let body = self.binary(a.clone(), operator, at, b.clone());
        if takes_pair {
            return build::function(vec![(vec![form("vector", [a, b], at)], vec![body])], span);
        }
        Ok(build::lambda(a, build::lambda(b, body, span), span))
    }

    /// Standard ML's `#1`.
    fn selector(&mut self, start: Span) -> Option<Datum> {
        let position =
            self.peek().text.parse::<u8>().ok().filter(|_| self.dialect == Dialect::Standard)?;
        let index = Shape::Number(Rc::new(Number::Integer(position.checked_sub(1)?.into())));
        let span = build::join(start, self.bump().span);
        Some(build::function_of(span, |tuple| {
            form("vector-ref", [tuple, Datum::new(index, span)], span)
        }))
    }

    fn binder_name(&mut self) -> Parsed<Token<'a>> {
        if self.peek().is_name() || self.peek().is("_") {
            Ok(self.bump())
        } else {
            Err(self.expected("a variable"))
        }
    }

    fn lambda(&mut self, keyword: &Token) -> Parsed {
        let scope = self.names.height();
        let patterns = self.parameters(keyword.is("λ"))?;
        if patterns.is_empty() {
            return Err(self.expected("a parameter"));
        } else if self.eat(":") {
            self.skip_type(keyword.is("λ"));
        }
        if !(self.eat(".") || self.eat("->") || self.eat("=>")) {
            return Err(self.expected(if keyword.is("λ") { "`.`" } else { "`->`" }));
        }
        self.push_scope(keyword.span, scope, Frame::Lambda(patterns)).map(|()| Next::Operand)
    }

    fn capture(&mut self, start: Span, operator: &str) -> Parsed {
        let operator = Operator::named(operator).ok_or_else(|| no_such_level(start))?.name();
        let (scope, variable) = (self.names.height(), self.binder_name()?);
        if !self.eat("->") {
            self.expect(".")?;
        }
        self.names.bind_all(vec![(variable.text, variable.text.into())]);
        let frame = Frame::Capture(operator, Datum::symbol(variable.text, variable.span));
        self.push_scope(start, scope, frame).map(|()| Next::Operand)
    }

    pub(super) fn variable(&self, text: &str, span: Span) -> Datum {
        let standard = |name| {
            is_standard(name).then(|| Datum::builtin(&format!("{LIBRARY_PREFIX}{name}"), span))
        };
        let own = |name| match self.names.meaning(name) {
            Some(Meaning::Variable(name)) => Some(Datum::symbol(name, span)),
            _ => None,
        };
        // There are no modules, so `Env.lookup` is the program's own `lookup`.
        (own(text).or_else(|| constant(text, span)).or_else(|| standard(text)))
            .or_else(|| own(unqualified(text)).or_else(|| standard(unqualified(text))))
            .unwrap_or_else(|| {
                Datum::symbol(
                    if text.starts_with("List.") { text } else { unqualified(text) },
                    span,
                )
            })
    }

    fn name(&mut self, token: &Token<'a>) -> Parsed {
        let (name, span) = (unqualified(token.text), token.span);
        let is_argument = self.frames.last().is_some_and(|open| {
            matches!(open.frame, Frame::Chain(Level::Application, _) | Frame::Prefix(_))
        });
        let applied = !is_argument && self.at_argument();
        let plain = if name == "letcc" { "let/cc".to_owned() } else { with_plain_digits(name) };
        let captures = Operator::named(&plain).is_some();
        let has_argument = match self.names.meaning(name) {
            Some(Meaning::Variable(_)) => {
                return Ok(Next::Operator(self.variable(token.text, span)));
            }
            Some(&Meaning::Constructor { has_argument }) => has_argument,
            None if captures && self.ahead(1).is(".") => return self.capture(span, &plain),
            None if (captures && name != "C") || Delimiter::named(&plain).is_some() => {
                return match applied {
                    true => self.open(span, Frame::Prefix(Prefix::Control(plain))),
                    false => Ok(Next::Operator(build::function_of(span, |f| {
                        self.control(&plain, f, span)
                    }))),
                };
            }
            None if name == "raise" && applied => {
                return self.open(span, Frame::Phrase("raise", Vec::new()));
            }
            None if name.starts_with(char::is_uppercase) && self.dialect != Dialect::Calculus => {
                false
            }
            None => return Ok(Next::Operator(self.variable(token.text, span))),
        };
        if applied {
            return self.open(span, Frame::Prefix(Prefix::Constructor(name)));
        }
        Ok(Next::Operator(match has_argument {
            true => {
                build::function_of(span, |argument| build::constructed(name, span, argument, span))
            }
            false => build::symbol(name, span),
        }))
    }

    /// `reset (fun () -> e)` is `(reset e)`, and `shift (fun k -> e)` is `(shift k e)`.
    pub(super) fn control(&self, name: &str, argument: Datum, span: Span) -> Datum {
        let lambda = build::as_lambda(&argument);
        if Operator::named(name).is_some() {
            if let Some((k, body)) = lambda {
                return form(name, [k.clone(), body.clone()], span);
            }
            let [k, f] = ["k", "receiver"].map(|name| Datum::builtin(name, span));
            let capture = |f| form(name, [k.clone(), Datum::list([f, k.clone()], span)], span);
            if argument.identifier().is_some() {
                return capture(argument);
            }
            let binding = Datum::list([Datum::list([f.clone(), argument], span)], span);
            return form("let", [binding, capture(f)], span);
        }
        // The calculus writes the body itself, where ML writes a thunk. A call may be either.
        let body = match lambda {
            Some((parameter, body)) if parameter.name() == Some("_") => body.clone(),
            _ if self.dialect == Dialect::Calculus => argument,
            _ if lambda.is_some() || argument.identifier().is_some() => {
                Datum::list([argument, build::unit(span)], span)
            }
            _ if argument.items().is_some() && build::head(&argument).is_none() => {
                form("%ml:run-if-thunk", [argument], span)
            }
            _ => argument,
        };
        form(name, [body], span)
    }
}
