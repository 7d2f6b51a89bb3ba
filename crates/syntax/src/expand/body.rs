//! Sequences that may hold definitions: the top level and bodies. Both are scanned for what they
//! define before any of their expressions is expanded, so a function may mention a later name.

use super::keyword::Keyword;
use super::scope::ScopeId;
use super::{Expander, Expansion, Site, binding, identifier};
use crate::datum::Datum;
use crate::term::{Form, Owner, TermId};
use crate::{Diagnostic, Span};

enum Item {
    Definition { name: Datum, value: Datum, span: Span },
    Expression(Datum),
}

/// The name and the value of a `define`, with `(define ((f a) b) …)` taken apart.
pub(super) fn defined(form: &Datum) -> Expansion<(Datum, Datum)> {
    let Some([_, target, body @ ..]) = form.items().filter(|items| items.len() > 2) else {
        return Err(Keyword::Define.malformed(form));
    };
    let (mut target, mut body) = (target, body.to_vec());
    while let ([head, parameters @ ..], rest) = target.items_and_tail() {
        let parameters = match rest {
            Some(rest) => Datum::dotted(parameters.to_vec(), rest.clone(), target.span),
            None => Datum::list(parameters.iter().cloned(), target.span),
        };
        body = vec![binding::lambda(parameters, &body, form.span)];
        target = head;
    }
    identifier(target)?;
    match <[Datum; 1]>::try_from(body) {
        Ok([value]) => Ok((target.clone(), value)),
        Err(_) => Err(Keyword::Define.malformed(form)),
    }
}

impl Expander {
    /// Sorts forms into definitions and expressions, and declares the names in `site`'s scope.
    fn scan(&mut self, mut site: Site, forms: &[Datum]) -> Expansion<Vec<Item>> {
        let top_level = site.scope == ScopeId::PROGRAM;
        let mut waiting: Vec<Datum> = forms.iter().rev().cloned().collect();
        let mut items = Vec::new();
        while let Some(form) = waiting.pop() {
            if top_level {
                site.form = items.len() as u32;
            }
            let parts = form.items().unwrap_or_default();
            match parts.first().and_then(|head| self.keyword(site, head)) {
                // At the top level a `begin` of expressions stays one form, under one delimiter.
                Some(Keyword::Begin) if !top_level || self.defines(site, &parts[1..]) => {
                    waiting.extend(parts[1..].iter().rev().cloned())
                }
                Some(Keyword::Define) => {
                    let (name, value) = defined(&form)?;
                    self.scopes.define(site, identifier(&name)?);
                    items.push(Item::Definition { name, value, span: form.span });
                }
                _ => items.push(Item::Expression(form)),
            }
        }
        Ok(items)
    }

    fn defines(&self, site: Site, forms: &[Datum]) -> bool {
        let mut waiting: Vec<&Datum> = forms.iter().collect();
        while let Some(form) = waiting.pop() {
            let Some([head, parts @ ..]) = form.items() else { continue };
            match self.keyword(site, head) {
                Some(Keyword::Define) => return true,
                Some(Keyword::Begin) => waiting.extend(parts),
                _ => {}
            }
        }
        false
    }

    fn item(&mut self, site: Site, item: &Item) -> Expansion {
        match item {
            Item::Definition { name, value, span } => self.definition(site, *span, name, value),
            Item::Expression(datum) => {
                self.later(site, datum);
                Ok(())
            }
        }
    }

    pub(super) fn top_level(&mut self, forms: &[Datum]) -> Expansion {
        let start = Site { slot: TermId(0), scope: ScopeId::PROGRAM, form: 0 };
        for (index, item) in self.scan(start, forms)?.iter().enumerate() {
            let slot = self.claim(1, None);
            self.program.forms.push(slot);
            self.item(Site { slot, form: index as u32, ..start }, item)?;
            if let Item::Definition { .. } = item
                && let Form::Global(global) = self.program[self.program[slot].child(0)].form
                && let Owner::Program { defined, .. } =
                    &mut self.program.globals[global.0 as usize].owner
            {
                *defined = true;
            }
        }
        Ok(())
    }

    pub(super) fn body(&mut self, site: Site, forms: &[Datum], span: Span) -> Expansion {
        let scope = self.scopes.open(site.scope);
        let items = self.scan(site.inside(scope), forms)?;
        let (names, site) = match self.scopes.close(scope, span)? {
            Some(names) => (Some(names), site.inside(scope)),
            None => (None, site),
        };
        let form = match (items.as_slice(), names) {
            ([], _) => return Err(Diagnostic::new("this body has no expression", span)),
            ([.., Item::Definition { span, .. }], _) => {
                return Err(Diagnostic::new("a body cannot end with a definition", *span)
                    .with_help("add the expression whose value the body should have"));
            }
            ([only], None) => return self.item(site, only),
            (_, None) => Form::Begin { implicit: true },
            (_, Some(names)) => Form::Letrec { names, implicit: true },
        };
        let start = forms[0].span.start;
        let span = Span { start, end: forms[forms.len() - 1].span.end.max(start) };
        let first = self.fill(site, form, span, items.len());
        items.iter().enumerate().try_for_each(|(index, item)| self.item(first.sibling(index), item))
    }
}
