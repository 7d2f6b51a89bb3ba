//! `when`, `unless`, `and` and `cond`, as conditionals that remember how they were written.

use super::keyword::Keyword;
use super::{Expander, Expansion, Site};
use crate::datum::{Datum, Shape};
use crate::term::{Form, IfStyle};
use crate::{Diagnostic, Span};

impl Expander {
    pub(super) fn one_armed(&mut self, site: Site, style: IfStyle, span: Span, parts: &[Datum]) {
        let test = self.fill(site, Form::If(style), span, 3);
        let (arm, missing) = if style == IfStyle::When { (1, 2) } else { (2, 1) };
        self.later(test, &parts[0]);
        self.body_later(test.sibling(arm), &parts[1..], span);
        self.constant(test.sibling(missing), Shape::Void, span);
    }

    pub(super) fn and(&mut self, mut site: Site, span: Span, operands: &[Datum]) {
        let Some((last, tests)) = operands.split_last() else {
            return self.constant(site, Shape::Boolean(true), span);
        };
        for operand in tests {
            let test = self.fill(site, Form::If(IfStyle::And), span, 3);
            self.later(test, operand);
            self.constant(test.sibling(2), Shape::Boolean(false), span);
            site = test.sibling(1);
        }
        self.later(site, last);
    }

    pub(super) fn cond(&mut self, mut site: Site, whole: Span, clauses: &[Datum]) -> Expansion {
        for (index, clause) in clauses.iter().enumerate() {
            let span = if index == 0 { whole } else { clause.span };
            let Some([test, body @ ..]) = clause.items() else {
                return Err(Diagnostic::new("a clause is `[test body …]`", clause.span));
            };
            if self.keyword(site, test) == Some(Keyword::Else) {
                if index + 1 < clauses.len() {
                    return Err(Diagnostic::new("`else` must be the last clause", clause.span));
                }
                self.body_later(site, body, clause.span);
                return Ok(());
            }
            site = match body {
                [] => {
                    let first = self.fill(site, Form::Or, span, 2);
                    self.later(first, test);
                    first.sibling(1)
                }
                [arrow, receiver] if self.keyword(site, arrow) == Some(Keyword::Arrow) => {
                    self.arrow_clause(site, span, test, receiver)?
                }
                _ => {
                    let first = self.fill(site, Form::If(IfStyle::Cond), span, 3);
                    self.later(first, test);
                    self.body_later(first.sibling(1), body, clause.span);
                    first.sibling(2)
                }
            };
        }
        self.constant(site, Shape::Void, whole);
        Ok(())
    }

    /// `(let ([it test]) (cond [it (receiver it)] …))`; returns the site of the other clauses.
    fn arrow_clause(
        &mut self,
        site: Site,
        span: Span,
        test: &Datum,
        receiver: &Datum,
    ) -> Expansion<Site> {
        let it = Datum::builtin("it", test.span);
        let body = self.bind(site, span, &[(&it, test)], crate::term::LetStyle::Let)?;
        let first = self.fill(body, Form::If(IfStyle::Cond), span, 3);
        self.later(first, &it);
        self.later(first.sibling(1), &Datum::list([receiver.clone(), it], receiver.span));
        Ok(first.sibling(2))
    }
}
