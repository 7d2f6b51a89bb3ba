//! A `match` that a transformation can print again, as
//! `(%match value (lambda (variable …) (%clause pattern body)) …)`. A pattern is written as an
//! expression: a variable, a constant, `(%word 'name)`, or `(%pattern head part …)` with a quoted
//! name or a struct's type for its head.

use super::super::{Writer, quasiquote::marked};
use crate::Span;
use crate::datum::{Datum, Shape};
use crate::expand::Expansion;

/// The clauses up to the first that has a guard or a pattern of another kind stay together. That one
/// is tested by itself, and those after it are a `match` of their own.
pub fn matching(w: &mut Writer, value: &Datum, clauses: &[Datum]) -> Expansion<Datum> {
    let (subject, mut kept) = (w.fresh("subject"), Vec::new());
    for (index, clause) in clauses.iter().enumerate() {
        let read = Clause::read(w, clause);
        if let Some(read) = read.as_ref().filter(|read| read.guards.is_empty()) {
            kept.push(read.giving(w, &read.body));
            continue;
        }
        let rest = w.form_with("match", &[&subject], &clauses[index + 1..]);
        let otherwise = match read {
            Some(read) => {
                let (guard, no) = (
                    w.form_with("and", &[], &read.guards),
                    Clause::otherwise(w, &w.boolean(false)),
                );
                let test = w.form("%match", &[&subject, &read.giving(w, &guard), &no]);
                w.form(
                    "if",
                    &[&test, &w.form("%match", &[&subject, &read.giving(w, &read.body)]), &rest],
                )
            }
            None => super::clause(w, std::slice::from_ref(&subject), clause, false, rest)?,
        };
        let whole = if kept.is_empty() {
            otherwise
        } else {
            kept.push(Clause::otherwise(w, &otherwise));
            w.form_with("%match", &[&subject], &kept)
        };
        return Ok(w.form("let", &[&w.list(&[&w.list(&[&subject, value])]), &whole]));
    }
    Ok(w.form_with(if kept.is_empty() { "%no-match" } else { "%match" }, &[value], &kept))
}

struct Clause {
    variables: Vec<Datum>,
    pattern: Datum,
    guards: Vec<Datum>,
    body: Datum,
    span: Span,
}

impl Clause {
    fn read(w: &Writer, clause: &Datum) -> Option<Clause> {
        let (pattern, mut body) =
            clause.items()?.split_first().filter(|(pattern, _)| pattern.size() <= LARGEST)?;
        let mut reader = Reader { w, variables: Vec::new(), guards: Vec::new() };
        let pattern = reader.pattern(pattern)?;
        while let [keyword, guard, rest @ ..] = body
            && keyword.as_keyword() == Some("when")
        {
            reader.guards.push(guard.clone());
            body = rest;
        }
        let fails = body
            .first()?
            .items()
            .is_some_and(|items| items.first().and_then(Datum::name) == Some("=>"));
        let body = w.form_with("let", &[&w.list(&[])], body);
        (!fails).then_some(Clause {
            variables: reader.variables,
            pattern,
            guards: reader.guards,
            body,
            span: clause.span,
        })
    }

    fn giving(&self, w: &Writer, result: &Datum) -> Datum {
        Datum::list(
            [
                w.name("lambda"),
                w.list_of(self.variables.clone()),
                w.form("%clause", &[&self.pattern, result]),
            ],
            self.span,
        )
    }

    fn otherwise(w: &Writer, result: &Datum) -> Datum {
        let anything = w.form("%word", &[&w.quote(&w.name("_"))]);
        w.form("lambda", &[&w.list(&[]), &w.form("%clause", &[&anything, result])])
    }
}

/// `match*` is a `match` of a list, or of its only value.
pub fn several(w: &Writer, values: &[Datum], clauses: &[Datum]) -> Option<Datum> {
    let joined = |items: &[Datum]| {
        if let [only] = items { only.clone() } else { w.form_with("list", &[], items) }
    };
    let clause = |clause: &Datum| {
        let (patterns, body) = clause.items()?.split_first()?;
        let patterns = patterns.items().filter(|patterns| {
            patterns.len() == values.len() && !patterns.iter().any(is_ellipsis)
        })?;
        Some(Datum::list([joined(patterns)].into_iter().chain(body.iter().cloned()), clause.span))
    };
    let clauses: Vec<Datum> =
        clauses.iter().map(clause).collect::<Option<_>>().filter(|_| !w.expander.plain_patterns)?;
    Some(w.form_with("match", &[&joined(values)], &clauses))
}

const LARGEST: usize = 200;

struct Reader<'w, 'a> {
    w: &'w Writer<'a>,
    variables: Vec<Datum>,
    /// Calls of the program's own predicates, which no pattern can keep.
    guards: Vec<Datum>,
}

type Reading<'w, 'a> = fn(&mut Reader<'w, 'a>, &Datum) -> Option<Datum>;

fn is_ellipsis(datum: &Datum) -> bool {
    datum.name().is_some_and(|name| name.starts_with("..") || name.starts_with("__"))
}

impl<'w, 'a> Reader<'w, 'a> {
    fn word(&self, name: &str) -> Datum {
        self.w.form("%word", &[&self.w.quote(&self.w.name(name))])
    }

    fn built(&self, head: &str, parts: &[Datum]) -> Datum {
        self.w.form_with("%pattern", &[&self.w.quote(&self.w.name(head))], parts)
    }

    fn is_bound(&self, name: &Datum) -> bool {
        name.identifier().is_some_and(|id| self.w.expander.scopes.is_bound(self.w.site, id))
    }

    fn each(&mut self, items: &[Datum], read: Reading<'w, 'a>) -> Option<Vec<Datum>> {
        items.iter().map(|item| read(self, item)).collect()
    }

    fn pattern(&mut self, pattern: &Datum) -> Option<Datum> {
        let (items, tail) = pattern.items_and_tail();
        match &pattern.shape {
            _ if is_ellipsis(pattern) || pattern.as_keyword().is_some() => None,
            Shape::Symbol(id) if &*id.name == "_" => Some(self.word("_")),
            Shape::Symbol(_) if self.variables.iter().any(|seen| seen.is_same_atom(pattern)) => {
                None
            }
            Shape::Symbol(_) => {
                self.variables.push(pattern.clone());
                Some(pattern.clone())
            }
            Shape::Vector(items) => self.all("vector", items),
            Shape::List(_) if !items.is_empty() => self.compound(items),
            Shape::Dotted(..) if self.w.expander.plain_patterns => {
                self.list(items, tail, Self::pattern)
            }
            Shape::Dotted(..) => None,
            _ => Some(self.w.quote(pattern)),
        }
    }

    fn all(&mut self, head: &str, parts: &[Datum]) -> Option<Datum> {
        let parts = self.each(parts, Self::pattern)?;
        Some(self.built(head, &parts))
    }

    fn compound(&mut self, items: &[Datum]) -> Option<Datum> {
        let (head, parts) = items.split_first()?;
        match (head.name().unwrap_or_default(), parts) {
            ("quote", [datum]) => Some(self.w.quote(datum)),
            ("quasiquote", [template]) => self.quasi(template),
            ("?", [test, rest @ ..])
                if test.name().is_none_or(|name| self.is_bound(test) || name == "procedure?") =>
            {
                let unnamed = self.w.name(&format!("part{}", self.guards.len() + 1));
                let (name, others) = match rest {
                    [first, others @ ..] if first.name().is_some_and(|name| name != "_") => {
                        (first, others)
                    }
                    _ => (&unnamed, rest),
                };
                self.guards.push(self.w.list(&[test, name]));
                let whole = self.pattern(name)?;
                let parts = [vec![whole], self.each(others, Self::pattern)?].concat();
                Some(if others.is_empty() { parts[0].clone() } else { self.built("and", &parts) })
            }
            ("and", [_, ..]) => self.all("and", parts),
            ("?", [test, rest @ ..]) => {
                let parts =
                    [vec![self.word(test.name()?)], self.each(rest, Self::pattern)?].concat();
                Some(self.built("?", &parts))
            }
            ("or", _) => {
                let before = self.variables.len();
                self.all("or", parts).filter(|_| self.variables.len() == before)
            }
            ("and" | "not" | "app" | "=" | "$", _) => None,
            _ if self.w.expander.plain_patterns => self.list(items, None, Self::pattern),
            ("list", _) => self.list(parts, None, Self::pattern),
            ("list*" | "list-rest", [items @ .., tail]) => {
                self.list(items, Some(tail), Self::pattern)
            }
            (name @ "cons", [_, _]) | (name @ "vector", _) => self.all(name, parts),
            _ => {
                let kind = self.w.related(head.identifier()?, "struct:", "");
                let parts = self.each(parts, Self::pattern).filter(|_| self.is_bound(&kind))?;
                Some(self.w.form_with("%pattern", &[&kind], &parts))
            }
        }
    }

    /// Only the last item may repeat, and only if it is a variable.
    fn list(
        &mut self,
        items: &[Datum],
        tail: Option<&Datum>,
        read: Reading<'w, 'a>,
    ) -> Option<Datum> {
        let repeats =
            tail.is_none() && items.len() > 1 && items[items.len() - 1].name() == Some("...");
        let mut parts = self.each(&items[..items.len() - repeats as usize], read)?;
        if repeats {
            parts.last()?.identifier()?;
            parts.push(self.word("..."));
        }
        let Some(tail) = tail else { return Some(self.built("list", &parts)) };
        let tail = read(self, tail)?;
        Some(parts.into_iter().rfold(tail, |rest, part| self.built("cons", &[part, rest])))
    }

    fn quasi(&mut self, template: &Datum) -> Option<Datum> {
        let (items, tail) = match &template.shape {
            Shape::List(_) | Shape::Dotted(..) => template.items_and_tail(),
            Shape::Vector(_) => return None,
            _ => return (!is_ellipsis(template)).then(|| self.w.quote(template)),
        };
        let (front, back) = items.split_at(items.len().saturating_sub(2));
        match (marked(back), tail) {
            (Some(("unquote", pattern)), None) if front.is_empty() => self.pattern(pattern),
            (Some(("unquote", _)), None) => {
                self.list(front, Some(&self.w.list_of(back.to_vec())), Self::quasi)
            }
            (Some(_), None) => None,
            _ => self.list(items, tail, Self::quasi),
        }
    }
}
