//! Types and their declarations, which are read only for their constructors.

use super::lexer::Kind;
use super::names::Meaning;
use super::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn skip_type(&mut self, with_arrows: bool) {
        let (mut depth, mut complete) = (0, false);
        loop {
            let token = self.peek();
            let is_atom = matches!(token.kind, Kind::Name | Kind::Quoted) || token.is("_");
            let joins = token.is("*") || (with_arrows && token.is("->"));
            match token.kind {
                Kind::End => return,
                _ if token.is_any("( {") && (depth > 0 || !complete) => depth += 1,
                _ if depth > 0 => depth -= usize::from(token.is_any(") }")),
                _ if is_atom
                    && complete
                    && (token.begins_line || self.infix_operator().is_some()) =>
                {
                    return;
                }
                _ if is_atom || joins => {}
                _ => return,
            }
            complete = !joins;
            self.bump();
        }
    }

    /// What follows `type` or `datatype`.
    pub(super) fn type_declaration(&mut self, is_datatype: bool) -> Parsed<()> {
        loop {
            self.skip_type(false);
            if self.eat("=") {
                let (first, next) = (self.peek(), self.ahead(1));
                let capital =
                    first.text.starts_with(char::is_uppercase) && !first.text.contains('.');
                if capital
                    || first.is("|")
                    || next.is_any("of |")
                    || (is_datatype && first.is_name() && !next.is_name() && !next.is_any("* ->"))
                {
                    self.eat("|");
                    self.constructor_declaration()?;
                    while self.eat("|") {
                        self.constructor_declaration()?;
                    }
                } else {
                    self.skip_type(true);
                }
            }
            if self.eat("withtype") {
                return self.abbreviations();
            } else if !self.eat("and") {
                return Ok(());
            }
        }
    }

    fn abbreviations(&mut self) -> Parsed<()> {
        loop {
            self.skip_type(false);
            self.expect("=")?;
            self.skip_type(true);
            if !self.eat("and") {
                return Ok(());
            }
        }
    }

    pub(super) fn constructor_declaration(&mut self) -> Parsed<()> {
        if !self.peek().is_name() {
            return Err(self.expected("a constructor"));
        }
        let name = self.bump().text;
        let mut has_argument = self.eat("of");
        if has_argument {
            self.skip_type(true);
        } else if self.eat(":") {
            self.skip_type(false);
            has_argument = self.eat("->");
            if has_argument {
                self.skip_type(true);
            }
        }
        self.names.bind(name, Meaning::Constructor { has_argument });
        Ok(())
    }

    /// A signature, or another name for a module: neither has any code.
    pub(super) fn module_declaration(&mut self) -> Parsed<()> {
        let start = self.peek().span;
        while !self.eat("=") {
            if matches!(self.bump().kind, Kind::End) {
                return Err(self.expected("`=`"));
            }
        }
        if !self.peek().is_name() && !self.peek().is("sig") {
            return Err(self.expected("the name of a module"));
        }
        let mut depth = usize::from(self.bump().is("sig"));
        while depth > 0 || (self.peek().is("(") && !self.peek().begins_line) {
            if matches!(self.peek().kind, Kind::End) {
                return self.close("end", start);
            }
            let token = self.bump();
            depth = depth + usize::from(token.is_any("( sig struct"))
                - usize::from(token.is_any(") end"));
        }
        Ok(())
    }
}
