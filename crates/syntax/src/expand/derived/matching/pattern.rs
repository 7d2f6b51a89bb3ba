//! What each kind of pattern tests and binds.

use super::super::{Writer, quasiquote::marked};
use super::nest;
use crate::Diagnostic;
use crate::datum::{Datum, Identifier, Shape};
use crate::expand::{Expansion, identifier};
use std::collections::HashSet;

pub enum Step {
    Test(Datum),
    Bind(Datum, Datum),
}

/// A *subject* is an expression without effects for the value that is matched.
pub struct Matcher<'w, 'a> {
    w: &'w mut Writer<'a>,
    pub steps: Vec<Step>,
    pub variables: Vec<Datum>,
    seen: HashSet<Identifier>,
}

/// How the items of a list pattern are read: as patterns, or as quasiquoted ones.
type Reading<'w, 'a> = fn(&mut Matcher<'w, 'a>, &Datum, &Datum) -> Expansion;

/// The fewest repetitions that `...`, `___` or `..k` allow.
fn repetition(datum: &Datum) -> Option<usize> {
    match datum.name()? {
        "..." | "___" => Some(0),
        name => name.strip_prefix("..").or(name.strip_prefix("__"))?.parse().ok(),
    }
}

impl<'w, 'a> Matcher<'w, 'a> {
    pub fn new(w: &'w mut Writer<'a>) -> Self {
        Matcher { w, steps: Vec::new(), variables: Vec::new(), seen: HashSet::new() }
    }

    fn test(&mut self, predicate: &str, operands: &[&Datum]) {
        self.steps.push(Step::Test(self.w.form(predicate, operands)));
    }

    fn temporary(&mut self, value: Datum) -> Datum {
        let name = self.w.fresh("part");
        self.steps.push(Step::Bind(name.clone(), value));
        name
    }

    /// Names a subject that has grown long.
    fn shorten(&mut self, subject: Datum) -> Datum {
        if subject.depth() > 3 { self.temporary(subject) } else { subject }
    }

    fn constant(&mut self, datum: &Datum, subject: &Datum) -> Expansion {
        match datum.items() {
            Some([]) => self.test("null?", &[subject]),
            _ => self.test("equal?", &[subject, &self.w.quote(datum)]),
        }
        Ok(())
    }

    pub fn pattern(&mut self, pattern: &Datum, subject: &Datum) -> Expansion {
        self.w.expander.spend(4, pattern.span)?;
        let (items, tail) = pattern.items_and_tail();
        match &pattern.shape {
            _ if repetition(pattern).is_some() => {
                return Err(Diagnostic::new("an ellipsis follows an item of a list", pattern.span));
            }
            _ if pattern.as_keyword().is_some() => self.constant(pattern, subject)?,
            Shape::Symbol(id) if &*id.name == "_" => {}
            Shape::Symbol(id) if self.seen.insert(id.clone()) => {
                self.variables.push(pattern.clone());
                self.steps.push(Step::Bind(pattern.clone(), subject.clone()));
            }
            Shape::Symbol(_) => self.test("equal?", &[pattern, subject]),
            Shape::Vector(items) => self.vector(items, subject, Self::pattern)?,
            Shape::List(_) | Shape::Dotted(..) if !items.is_empty() => {
                let subject = &self.shorten(subject.clone());
                if tail.is_none() && self.compound(&items[0], &items[1..], subject)? {
                    return Ok(());
                } else if !self.w.expander.plain_patterns {
                    return Err(Diagnostic::new("this is not a pattern", pattern.span).with_help(
                        "a pattern starts with a struct's name or with `list`, `cons`, `vector`, `?`, `and`, `or`…",
                    ));
                }
                self.list(items, tail, subject, Self::pattern)?
            }
            _ => self.constant(pattern, subject)?,
        }
        Ok(())
    }

    fn all(&mut self, patterns: &[Datum], subject: &Datum) -> Expansion {
        patterns.iter().try_for_each(|pattern| self.pattern(pattern, subject))
    }

    fn parts(
        &mut self,
        test: &str,
        accessors: &[&str],
        parts: &[Datum],
        subject: &Datum,
    ) -> Expansion {
        self.test(test, &[subject]);
        let mut parts = accessors.iter().zip(parts);
        parts
            .try_for_each(|(accessor, part)| self.pattern(part, &self.w.form(accessor, &[subject])))
    }

    /// Whether `head` starts a pattern of its own kind.
    fn compound(&mut self, head: &Datum, parts: &[Datum], subject: &Datum) -> Expansion<bool> {
        let plain = self.w.expander.plain_patterns;
        match (head.name().unwrap_or_default(), parts) {
            ("quote", [datum]) => self.constant(datum, subject)?,
            ("quasiquote", [template]) => self.quasi(template, subject)?,
            ("and", _) => self.all(parts, subject)?,
            ("or", _) => self.alternatives(parts, subject)?,
            ("not", _) => {
                for part in parts {
                    let (matches, _) = self.attempt(part, subject, Self::pattern, Some(&[]))?;
                    self.test("not", &[&matches]);
                }
            }
            ("?", [predicate, rest @ ..]) => {
                self.steps.push(Step::Test(self.w.list(&[predicate, subject])));
                self.all(rest, subject)?
            }
            ("app" | "=", [function, result]) => {
                let value = self.temporary(self.w.list(&[function, subject]));
                self.pattern(result, &value)?
            }
            ("$", [name, fields @ ..]) => return self.record(name, fields, subject),
            _ if plain => return Ok(false),
            ("var", [_]) => self.all(parts, subject)?,
            ("==", [value]) => self.test("equal?", &[value, subject]),
            ("list", _) => self.list(parts, None, subject, Self::pattern)?,
            ("list*" | "list-rest", [items @ .., tail]) => {
                self.list(items, Some(tail), subject, Self::pattern)?
            }
            ("vector", _) => self.vector(parts, subject, Self::pattern)?,
            ("cons", [_, _]) => self.parts("pair?", &["car", "cdr"], parts, subject)?,
            ("mcons", [_, _]) => self.parts("mpair?", &["mcar", "mcdr"], parts, subject)?,
            ("box", [_]) => self.parts("box?", &["unbox"], parts, subject)?,
            ("struct", [name, fields]) => {
                return fields
                    .items()
                    .map_or(Ok(false), |fields| self.record(name, fields, subject));
            }
            _ => return self.record(head, parts, subject),
        }
        Ok(true)
    }

    fn record(&mut self, name: &Datum, fields: &[Datum], subject: &Datum) -> Expansion<bool> {
        let Some(name) = name.identifier() else { return Ok(false) };
        let kind = self.w.related(name, "struct:", "");
        if !self.w.expander.scopes.is_bound(self.w.site, identifier(&kind)?) {
            return Ok(false);
        }
        let count = (!self.w.expander.plain_patterns).then(|| self.w.number(fields.len()));
        let operands: Vec<&Datum> = [&kind, subject].into_iter().chain(&count).collect();
        self.test("%record?", &operands);
        for (index, field) in fields.iter().enumerate() {
            // A transformation needs the type, to name the accessor.
            let parts = [subject, &self.w.number(index), &kind];
            self.pattern(
                field,
                &self.w.form("%field", &parts[..2 + self.w.expander.keeps_patterns as usize]),
            )?;
        }
        Ok(true)
    }

    fn quasi(&mut self, template: &Datum, subject: &Datum) -> Expansion {
        self.w.expander.spend(4, template.span)?;
        let (items, tail) = match &template.shape {
            Shape::Vector(items) => return self.vector(items, subject, Self::quasi),
            Shape::List(_) | Shape::Dotted(..) => template.items_and_tail(),
            _ => return self.constant(template, subject),
        };
        let (front, back) = items.split_at(items.len().saturating_sub(2));
        let spliced = items.last().and_then(Datum::items).and_then(marked);
        match (marked(back), spliced, tail) {
            (Some(("unquote", pattern)), _, None) if front.is_empty() => {
                self.pattern(pattern, subject)
            }
            (Some(("unquote", _)), _, None) => {
                self.list(front, Some(&self.w.list_of(back.to_vec())), subject, Self::quasi)
            }
            (_, Some(("unquote-splicing", rest)), None) => {
                let rest = self.w.form("unquote", &[rest]);
                self.list(&items[..items.len() - 1], Some(&rest), subject, Self::quasi)
            }
            _ => self.list(items, tail, subject, Self::quasi),
        }
    }

    fn vector(&mut self, items: &[Datum], subject: &Datum, read: Reading<'w, 'a>) -> Expansion {
        self.test("vector?", &[subject]);
        if items.iter().any(|item| repetition(item).is_some()) {
            let list = self.temporary(self.w.form("vector->list", &[subject]));
            return self.list(items, None, &list, read);
        }
        self.test("=", &[&self.w.form("vector-length", &[subject]), &self.w.number(items.len())]);
        items.iter().enumerate().try_for_each(|(index, item)| {
            read(self, item, &self.w.form("vector-ref", &[subject, &self.w.number(index)]))
        })
    }

    fn list(
        &mut self,
        items: &[Datum],
        tail: Option<&Datum>,
        subject: &Datum,
        read: Reading<'w, 'a>,
    ) -> Expansion {
        // The list's shape is tested first, which keeps tests and bindings from alternating.
        let fixed = (1..items.len()).find(|&at| repetition(&items[at]).is_some());
        let (front, back) = items.split_at(fixed.map_or(items.len(), |at| at - 1));
        let (mut rest, mut parts) = (subject.clone(), Vec::new());
        for _ in front {
            self.test("pair?", &[&rest]);
            parts.push(self.w.form("car", &[&rest]));
            rest = self.shorten(self.w.form("cdr", &[&rest]));
        }
        if back.is_empty() && tail.is_none() {
            self.test("null?", &[&rest]);
        }
        front.iter().zip(&parts).try_for_each(|(item, part)| read(self, item, part))?;
        let [repeated, ellipsis, after @ ..] = back else {
            return tail.map_or(Ok(()), |tail| read(self, tail, &rest));
        };
        if let Some(second) = after.iter().find(|item| repetition(item).is_some()) {
            return Err(Diagnostic::new(
                "a second ellipsis in one list is not supported",
                second.span,
            ));
        }
        let (least, kept) = (repetition(ellipsis).unwrap_or(0), after.len());
        let split =
            self.w.form("%split-end", &[&rest, &self.w.number(least), &self.w.number(kept)]);
        let split = self.temporary(split);
        self.steps.push(Step::Test(split.clone()));
        self.each(repeated, &self.w.form("car", &[&split]), read)?;
        self.list(after, tail, &self.w.form("cdr", &[&split]), read)
    }

    /// Code that gives `#f` or the list of the variables' values; and those variables.
    fn attempt(
        &mut self,
        pattern: &Datum,
        subject: &Datum,
        read: Reading<'w, 'a>,
        wanted: Option<&[Datum]>,
    ) -> Expansion<(Datum, Vec<Datum>)> {
        use std::mem::{replace, take};
        let outer = (take(&mut self.steps), take(&mut self.variables), take(&mut self.seen));
        read(self, pattern, subject)?;
        let (steps, variables) =
            (replace(&mut self.steps, outer.0), replace(&mut self.variables, outer.1));
        let seen = replace(&mut self.seen, outer.2);
        let wanted = wanted.unwrap_or(&variables);
        if wanted.iter().filter_map(Datum::identifier).any(|id| !seen.contains(id)) {
            let message = "the alternatives of a pattern must bind the same variables";
            return Err(Diagnostic::new(message, pattern.span));
        }
        let success = self.w.form_with("list", &[], wanted);
        Ok((nest(self.w, &steps, success, &self.w.boolean(false)), variables))
    }

    /// Takes the variables' values from what an attempt gave.
    fn adopt(&mut self, attempt: Datum, variables: &[Datum]) -> Expansion {
        if variables.is_empty() {
            self.steps.push(Step::Test(attempt));
            return Ok(());
        }
        let found = self.temporary(attempt);
        self.steps.push(Step::Test(found.clone()));
        variables.iter().enumerate().try_for_each(|(index, variable)| {
            self.pattern(variable, &self.w.form("list-ref", &[&found, &self.w.number(index)]))
        })
    }

    fn alternatives(&mut self, patterns: &[Datum], subject: &Datum) -> Expansion {
        let (mut attempts, mut variables) = (Vec::new(), None::<Vec<Datum>>);
        for pattern in patterns {
            let (attempt, bound) =
                self.attempt(pattern, subject, Self::pattern, variables.as_deref())?;
            attempts.push(attempt);
            variables.get_or_insert(bound);
        }
        self.adopt(self.w.form_with("or", &[], &attempts), &variables.unwrap_or_default())
    }

    fn each(&mut self, pattern: &Datum, list: &Datum, read: Reading<'w, 'a>) -> Expansion {
        let item = self.w.fresh("item");
        let (attempt, variables) = self.attempt(pattern, &item, read, None)?;
        if let [variable] = &variables[..]
            && variable.is_same_atom(pattern)
        {
            return self.pattern(variable, list);
        }
        let w = &self.w;
        let matcher = w.form("lambda", &[&w.list(&[&item]), &attempt]);
        self.adopt(w.form("%match-each", &[&matcher, list, &w.number(variables.len())]), &variables)
    }
}
