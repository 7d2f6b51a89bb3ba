//! The Scheme that infix forms stand for.

use super::operators::{Level, Operator};
use super::{Parsed, Parser, shallow};
use crate::Span;
use crate::datum::{Author, Datum, Shape};
use crate::number::Number;
use std::rc::Rc;

/// What the names of `library/ml.scm` begin with, which keeps them out of Scheme programs.
pub const LIBRARY_PREFIX: &str = "%ml:";
/// `Some 1` is the vector `#(Some: 1)`. No tuple begins so, since no constructor has a colon.
pub const TAG_SUFFIX: char = ':';
/// The parameter of a function that is written with patterns.
pub const ARGUMENT: &str = "arg";
/// A longer chain of operators is not nested all the way.
const LONGEST_NESTED: usize = 100;

/// An operand, the operator after it, and that operator's place.
pub type Link<'a> = (Datum, Operator<'a>, Span);

/// One way through a function: a pattern for each parameter, and what follows them in `match`.
pub type Clause = (Vec<Datum>, Vec<Datum>);

pub fn join(first: Span, last: Span) -> Span {
    Span { start: first.start.min(last.start), end: first.end.max(last.end) }
}

pub fn form(head: &str, parts: impl IntoIterator<Item = Datum>, span: Span) -> Datum {
    Datum::list(std::iter::once(Datum::builtin(head, span)).chain(parts), span)
}

pub fn unit(span: Span) -> Datum {
    Datum::new(Shape::Void, span)
}

pub fn list(items: Vec<Datum>, span: Span) -> Datum {
    if items.is_empty() {
        form("quote", [Datum::list([], span)], span)
    } else {
        form("list", items, span)
    }
}

pub fn symbol(name: &str, span: Span) -> Datum {
    form("quote", [Datum::symbol(name, span)], span)
}

pub fn constructed(name: &str, at: Span, argument: Datum, span: Span) -> Datum {
    form("vector", [symbol(&format!("{name}{TAG_SUFFIX}"), at), argument], span)
}

pub fn negated(operand: Datum, span: Span) -> Datum {
    let Shape::Number(number) = &operand.shape else { return form("-", [operand], span) };
    let negated = match &**number {
        Number::Integer(n) => Number::Integer(-n),
        Number::Ratio(r) => Number::Ratio(-r),
        Number::Float(x) => Number::Float(-x),
    };
    Datum::new(Shape::Number(Rc::new(negated)), span)
}

pub fn lambda(parameter: Datum, body: Datum, span: Span) -> Datum {
    form("lambda", [Datum::list([parameter], span), body], span)
}

/// A function whose body is made from its parameter.
pub fn function_of(span: Span, body: impl FnOnce(Datum) -> Datum) -> Datum {
    let argument = Datum::builtin(ARGUMENT, span);
    lambda(argument.clone(), body(argument), span)
}

/// The form's keyword or procedure, if the reader put it there.
pub fn head(datum: &Datum) -> Option<&str> {
    let head = datum.items()?.first()?.identifier()?;
    (head.author == Author::Builtin).then_some(&head.name)
}

pub fn as_lambda(datum: &Datum) -> Option<(&Datum, &Datum)> {
    let [_, parameters, body] = datum.items()? else { return None };
    (head(datum)? == "lambda").then_some((parameters.items()?.first()?, body))
}

/// The variable that a pattern is, if it is one. The wildcard of patterns must stay unbound.
pub fn as_variable(pattern: &Datum) -> Option<Datum> {
    pattern.name().map(|name| Datum::symbol(name, pattern.span))
}

pub fn cases(clauses: Vec<Clause>, span: Span) -> impl Iterator<Item = Datum> {
    clauses.into_iter().map(move |(mut patterns, body)| {
        let span = patterns.iter().chain(&body).map(|part| part.span).reduce(join).unwrap_or(span);
        let pattern =
            if patterns.len() == 1 { patterns.remove(0) } else { Datum::list(patterns, span) };
        Datum::list([pattern].into_iter().chain(body), span)
    })
}

pub fn matching(subject: Datum, clauses: Vec<Clause>, span: Span) -> Datum {
    form("match", [subject].into_iter().chain(cases(clauses, span)), span)
}

/// A curried function. All its clauses have as many patterns.
pub fn function(clauses: Vec<Clause>, span: Span) -> Parsed<Datum> {
    if let [(patterns, body)] = &clauses[..]
        && let [body] = &body[..]
    {
        return patterns.iter().enumerate().try_rfold(body.clone(), |body, (index, pattern)| {
            let span = if index == 0 { span } else { Span { start: pattern.span.start, ..span } };
            shallow(match as_variable(pattern) {
                Some(variable) => lambda(variable, body, span),
                None => function_of(span, |x| {
                    matching(x, vec![(vec![pattern.clone()], vec![body])], span)
                }),
            })
        });
    }
    let count = clauses.first().map_or(1, |(patterns, _)| patterns.len());
    if count == 1 {
        return Ok(function_of(span, |argument| matching(argument, clauses, span)));
    }
    let names: Vec<Datum> =
        (1..=count).map(|n| Datum::builtin(&format!("{ARGUMENT}{n}"), span)).collect();
    let subjects = Datum::list(names.clone(), span);
    let body = form("match*", [subjects].into_iter().chain(cases(clauses, span)), span);
    names.into_iter().try_rfold(body, |body, name| shallow(lambda(name, body, span)))
}

fn is_numeric(operand: &Datum) -> bool {
    matches!(operand.shape, Shape::Number(_)) || matches!(head(operand), Some("+" | "-" | "*"))
}

impl Parser<'_> {
    pub(super) fn binary(&self, left: Datum, operator: Operator, at: Span, right: Datum) -> Datum {
        let span = join(left.span, right.span);
        let numeric = is_numeric(&left) || is_numeric(&right);
        let procedure = match operator.meaning {
            _ if operator.level == Level::Application => return Datum::list([left, right], span),
            meaning if meaning.is_empty() || self.names.is_bound(operator.spelling) => {
                let own = self.variable(operator.spelling, at);
                return Datum::list([Datum::list([own, left], span), right], span);
            }
            "equal?" if numeric => "=",
            order @ ("<" | ">" | "<=" | ">=") if !numeric && self.outline.has_text => {
                &format!("{LIBRARY_PREFIX}{order}")
            }
            meaning => meaning,
        };
        Datum::list([Datum::builtin(procedure, at), left, right], span)
    }

    /// Operands with operators of one level between them.
    pub(super) fn chain(&self, level: Level, links: Vec<Link>, last: Datum) -> Parsed<Datum> {
        let (first, operator, _) = &links[0];
        let span = join(first.span, last.span);
        let uniform = links.iter().all(|link| link.1.meaning == operator.meaning);
        let long = uniform && links.len() > LONGEST_NESTED;
        let flat = match operator.meaning {
            "begin" | "vector" | "and" | "or" if uniform => Some(operator.meaning),
            "append" | "string-append" if long => Some(operator.meaning),
            "cons" if long => Some("list*"),
            _ => None,
        };
        if let Some(head) = flat {
            return Ok(form(head, links.into_iter().map(|link| link.0).chain([last]), span));
        } else if level.groups_rightwards() {
            return links.into_iter().try_rfold(last, |right, (left, operator, at)| {
                shallow(self.binary(left, operator, at, right))
            });
        }
        // What is on the left is computed first, so naming it every so often changes no order.
        let (mut left, mut named) = (first.clone(), Vec::new());
        for (index, &(_, operator, at)) in links.iter().enumerate() {
            if index > 0 && index % LONGEST_NESTED == 0 {
                let name = Datum::builtin("so_far", left.span);
                named.push(Datum::list([name.clone(), std::mem::replace(&mut left, name)], span));
            }
            let right = links.get(index + 1).map_or(&last, |link| &link.0);
            left = self.binary(left, operator, at, right.clone());
        }
        Ok(if named.is_empty() {
            left
        } else {
            form("let*", [Datum::list(named, span), left], span)
        })
    }
}
