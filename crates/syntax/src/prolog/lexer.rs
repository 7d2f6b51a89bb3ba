//! Prolog's tokens, as far as propositional programs use them.

use crate::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    /// A name, or `!`.
    Name(&'a str),
    Neck,
    Query,
    Comma,
    Semicolon,
    Open,
    Close,
    Stop,
    End,
}

const PUNCTUATION: &[(&str, Token)] = &[
    (":-", Token::Neck),
    ("?-", Token::Query),
    (",", Token::Comma),
    (";", Token::Semicolon),
    ("(", Token::Open),
    (")", Token::Close),
    (".", Token::Stop),
    ("!", Token::Name("!")),
];

pub struct Lexer<'a> {
    source: &'a str,
    rest: &'a str,
}

fn not_propositional(what: String, span: Span) -> Diagnostic {
    Diagnostic::new(format!("{what}, and only propositional programs run"), span).with_help(
        "these machines have names, `,`, `;`, `!`, `true` and `fail`, and no unification",
    )
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Lexer { source, rest: source }
    }

    /// Consumes `length` bytes.
    fn take(&mut self, length: usize) -> (&'a str, Span) {
        let start = self.source.len() - self.rest.len();
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        (taken, Span::new(start, start + length))
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> (&'a str, Span) {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    pub fn skip_clause(&mut self) {
        let ends = |&(at, _): &(usize, &str)| {
            self.rest[at + 1..].chars().next().is_none_or(char::is_whitespace)
        };
        self.take(
            self.rest.match_indices('.').find(ends).map_or(self.rest.len(), |(at, _)| at + 1),
        );
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(|c| c.is_whitespace() || c == '\u{feff}');
            if self.rest.starts_with('%') {
                self.take_while(|c| c != '\n' && c != '\r');
            } else if self.rest.starts_with("/*") {
                let (_, opener) = self.take(2);
                let end = self
                    .rest
                    .find("*/")
                    .ok_or_else(|| Diagnostic::new("this comment is never closed", opener))?;
                self.take(end + 2);
            } else {
                return Ok(());
            }
        }
    }

    pub fn next(&mut self) -> Result<(Token<'a>, Span), Diagnostic> {
        self.skip_blanks()?;
        if let Some(&(text, token)) =
            PUNCTUATION.iter().find(|(text, _)| self.rest.starts_with(text))
        {
            return Ok((token, self.take(text.len()).1));
        }
        let in_name = |c: char| c.is_alphanumeric() || c == '_';
        let (name, span) = match self.rest.chars().next() {
            None => return Ok((Token::End, self.take(0).1)),
            Some('\'') => match self.rest[1..].find('\'') {
                Some(end) => {
                    let (quoted, span) = self.take(end + 2);
                    (&quoted[1..=end], span)
                }
                None => {
                    return Err(Diagnostic::new(
                        "this name is never closed with `'`",
                        self.take(1).1,
                    ));
                }
            },
            Some(first) if first.is_uppercase() || first == '_' => {
                let (name, span) = self.take_while(in_name);
                return Err(not_propositional(format!("`{name}` is a variable"), span));
            }
            Some(first) if first.is_alphabetic() => self.take_while(in_name),
            Some(other) => {
                let operator =
                    self.rest.find(|c| !"\\+-*/<=>@".contains(c)).unwrap_or(self.rest.len());
                let (text, span) = self.take(operator.clamp(other.len_utf8(), 4));
                return Err(not_propositional(format!("`{text}` is not a name"), span));
            }
        };
        if self.rest.starts_with('(') {
            return Err(not_propositional(format!("`{name}` has arguments"), span));
        }
        Ok((Token::Name(name), span))
    }
}
