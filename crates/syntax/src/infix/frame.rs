//! The constructs that have begun and wait for an expression, and what each does with it.

use super::build::{self, Clause, Link, form};
use super::declaration::{Binding, Block};
use super::dialect::Dialect;
use super::lexer::{Kind, Token, with_plain_digits};
use super::operators::Level;
use super::{Next, Parsed, Parser};
use crate::datum::Datum;
use crate::operator::Delimiter;
use crate::{Diagnostic, Span, limits};

pub enum Frame<'a> {
    Chain(Level, Vec<Link<'a>>),
    Negation,
    /// What takes the one atom that follows.
    Prefix(Prefix<'a>),
    /// With the word that closes it.
    Group(&'static str),
    List(Vec<Datum>),
    Lambda(Vec<Datum>),
    Capture(String, Datum),
    /// `if`, `match`, `while` and the like: the keyword before this expression, and the earlier ones.
    Phrase(&'a str, Vec<Datum>),
    Guard(Cases, Vec<Datum>),
    Case(Cases, Clause),
    Binding(Binding<'a>),
    Body(Block<'a>),
}

pub enum Prefix<'a> {
    Dereference,
    Hash(String),
    Constructor(&'a str),
    /// `reset`, `shift` and the like, used as functions.
    Control(String),
}

pub enum Subject {
    Argument,
    Value(Datum),
    /// What this expression raises.
    Raised(Datum),
}

pub struct Cases {
    subject: Subject,
    clauses: Vec<Clause>,
    /// After `->` a case reaches over commas and semicolons, and after `=>` it does not.
    reaches_far: bool,
}

pub struct Open<'a> {
    pub frame: Frame<'a>,
    pub start: Span,
    /// How many names were bound outside it.
    scope: usize,
    pub surroundings: Surroundings,
}

/// What all the open frames together decide.
#[derive(Clone, Copy)]
pub struct Surroundings {
    /// Whether no frame waits for a closing word.
    pub can_end: bool,
    /// Whether `;` makes a sequence, and does not end an item or a form.
    pub has_sequences: bool,
    pub in_angles: bool,
    brackets: usize,
    binders: usize,
}

impl Surroundings {
    pub fn top(dialect: Dialect) -> Surroundings {
        let has_sequences = dialect == Dialect::Ocaml;
        Surroundings { can_end: true, has_sequences, in_angles: false, brackets: 0, binders: 0 }
    }
}

impl Frame<'_> {
    /// Whether an operator of this level continues the expression that the frame waits for.
    pub fn takes(&self, level: Level, dialect: Dialect) -> bool {
        match self {
            Frame::Chain(own, _) => level >= *own,
            Frame::Negation => level > Level::Negation,
            Frame::Prefix(_) => false,
            Frame::Lambda(_) | Frame::List(_) if dialect == Dialect::Ocaml => true,
            Frame::Lambda(_) | Frame::Capture(..) => level != Level::Tuple,
            Frame::List(_)
            | Frame::Phrase("then" | "else" | "do" | "raise", _)
            | Frame::Case(Cases { reaches_far: false, .. }, _) => level > Level::Tuple,
            Frame::Binding(binding) if binding.is_standard() => level > Level::Tuple,
            _ => true,
        }
    }
}

impl<'a> Parser<'a> {
    pub(super) fn push(&mut self, start: Span, frame: Frame<'a>) -> Parsed<()> {
        self.push_scope(start, self.names.height(), frame)
    }

    /// Opens a frame at whose end only `scope` names stay bound.
    pub(super) fn push_scope(&mut self, start: Span, scope: usize, frame: Frame<'a>) -> Parsed<()> {
        let mut inside = self.surroundings();
        let (closed, has_sequences) = match &frame {
            Frame::Group(_) | Frame::Guard(..) => (true, true),
            Frame::List(_) => (true, false),
            Frame::Phrase(word, _) if !matches!(*word, "then" | "else" | "do" | "raise") => {
                (true, true)
            }
            Frame::Binding(binding) if !binding.is_global() => (true, !binding.is_standard()),
            Frame::Body(block) => {
                (block.has_end, block.has_end || inside.has_sequences || inside.can_end)
            }
            _ => (false, inside.has_sequences),
        };
        inside.has_sequences = has_sequences;
        if closed {
            (inside.can_end, inside.in_angles) = (false, matches!(frame, Frame::Group(">")));
        }
        match frame {
            Frame::Group(_) | Frame::List(_) => inside.brackets += 1,
            Frame::Chain(..) => {}
            _ => inside.binders += usize::from(!matches!(frame, Frame::Prefix(_))),
        }
        if inside.brackets.max(inside.binders) > limits::NESTING {
            return Err(limits::too_deep(start));
        }
        self.frames.push(Open { frame, start, scope, surroundings: inside });
        Ok(())
    }

    /// Opens a frame, and goes on to the expression that it waits for.
    pub(super) fn open(&mut self, start: Span, frame: Frame<'a>) -> Parsed {
        self.push(start, frame).map(|()| Next::Operand)
    }

    pub(super) fn resume(
        &mut self,
        Open { frame, start, scope, .. }: Open<'a>,
        value: Datum,
    ) -> Parsed {
        let span = self.since(start);
        self.operand_start = start;
        if !matches!(frame, Frame::Guard(..)) {
            self.names.unwind(scope);
        }
        Ok(Next::Operator(match frame {
            Frame::Chain(level, links) => respanned(self.chain(level, links, value)?, span),
            Frame::Negation => build::negated(value, span),
            Frame::Prefix(Prefix::Dereference) => form("unbox", [value], span),
            Frame::Prefix(Prefix::Hash(prompt)) => form(&prompt, [value], span),
            Frame::Prefix(Prefix::Constructor(name)) => {
                build::constructed(name, start, value, span)
            }
            Frame::Prefix(Prefix::Control(name)) => self.control(&name, value, span),
            Frame::Group(closer) => {
                self.close(closer, start)?;
                match closer {
                    "⟩" | ">" => form(&self.delimiter("reset")?, [value], self.since(start)),
                    // As in Scheme, a compound term's place takes in its parentheses.
                    _ if value.items().is_some() => respanned(value, self.since(start)),
                    _ => value,
                }
            }
            Frame::List(mut items) => {
                items.push(value);
                if (self.eat(";") || self.eat(",")) && !self.peek().is("]") {
                    return self.open(start, Frame::List(items));
                }
                self.close("]", start)?;
                build::list(items, self.since(start))
            }
            Frame::Lambda(patterns) => build::function(vec![(patterns, vec![value])], span)?,
            Frame::Capture(operator, variable) => form(&operator, [variable, value], span),
            Frame::Phrase(word, parts) => return self.phrase(start, word, parts, value),
            Frame::Case(mut cases, mut clause) => {
                clause.1.push(value);
                cases.clauses.push(clause);
                if self.eat("|") {
                    return self.case(start, cases);
                }
                match cases.subject {
                    Subject::Argument => build::function(cases.clauses, span)?,
                    Subject::Value(subject) => build::matching(subject, cases.clauses, span),
                    Subject::Raised(body) => form(
                        "%ml:try",
                        [body].into_iter().chain(build::cases(cases.clauses, span)),
                        span,
                    ),
                }
            }
            Frame::Binding(binding) => return self.bound(start, binding, value),
            Frame::Body(block) => self.end_block(block, value)?,
            Frame::Guard(cases, patterns) => {
                let guard = vec![Datum::builtin("#:when", value.span), value];
                return self.case_body(start, scope, cases, (patterns, guard));
            }
        }))
    }

    pub(super) fn close(&mut self, closer: &str, opener: Span) -> Parsed<()> {
        if matches!(self.peek().kind, Kind::End) || self.peek().is(";;") {
            let help = format!("add the missing `{closer}`");
            return Err(Diagnostic::new("this is never closed", opener).with_help(help));
        }
        self.expect(closer)
    }

    /// The name of a delimiter, with the level that may come next.
    pub(super) fn delimiter(&mut self, stem: &str) -> Parsed<String> {
        let Token { kind: Kind::Subscript, text, span, .. } = *self.peek() else {
            return Ok(stem.to_owned());
        };
        self.bump();
        let delimiter = Delimiter::named(&format!("{stem}{}", with_plain_digits(text)));
        delimiter.map(Delimiter::name).ok_or_else(|| no_such_level(span))
    }

    fn phrase(
        &mut self,
        start: Span,
        word: &'a str,
        mut parts: Vec<Datum>,
        value: Datum,
    ) -> Parsed {
        if matches!(word, "match" | "case" | "try") {
            self.expect(if word == "case" { "of" } else { "with" })?;
            let subject = if word == "try" { Subject::Raised } else { Subject::Value };
            return self.first_case(start, subject(value));
        }
        parts.push(value);
        let scope = self.names.height();
        let next = match word {
            "if" => self.expect("then").map(|()| "then")?,
            "then" if self.eat("else") => "else",
            "while" if self.dialect == Dialect::Standard => self.expect("do").map(|()| "do")?,
            "while" => self.expect("do").map(|()| "done")?,
            "for" if self.peek().is_any("to downto") => {
                let direction = self.bump();
                parts.push(Datum::builtin(direction.text, direction.span));
                "to"
            }
            "for" => return Err(self.expected("`to`")),
            "to" => {
                self.expect("do")?;
                self.bind_counter(&parts[0]);
                "done"
            }
            _ => {
                if word == "done" {
                    self.close(word, start)?;
                }
                let head = match (word, parts.len()) {
                    ("then" | "else", _) => "if",
                    ("raise", _) => "raise",
                    (_, 2) => "%ml:while",
                    _ => "%ml:for",
                };
                return Ok(Next::Operator(form(head, parts, self.since(start))));
            }
        };
        self.push_scope(start, scope, Frame::Phrase(next, parts)).map(|()| Next::Operand)
    }

    fn bind_counter(&mut self, counter: &Datum) {
        let at = self.tokens.partition_point(|token| token.span.start < counter.span.start);
        let text = self.tokens[at].text;
        self.names.bind_all(vec![(text, text.into())]);
    }

    pub(super) fn first_case(&mut self, start: Span, subject: Subject) -> Parsed {
        self.eat("|");
        self.case(start, Cases { subject, clauses: Vec::new(), reaches_far: false })
    }

    fn case(&mut self, start: Span, cases: Cases) -> Parsed {
        let scope = self.names.height();
        let patterns = vec![self.bound_pattern()?];
        if self.eat("when") {
            return self
                .push_scope(start, scope, Frame::Guard(cases, patterns))
                .map(|()| Next::Operand);
        }
        self.case_body(start, scope, cases, (patterns, Vec::new()))
    }

    fn case_body(&mut self, start: Span, scope: usize, mut cases: Cases, clause: Clause) -> Parsed {
        cases.reaches_far = self.eat("->");
        if !cases.reaches_far && !self.eat("=>") {
            return Err(self.expected(if self.dialect == Dialect::Standard {
                "`=>`"
            } else {
                "`->`"
            }));
        }
        self.push_scope(start, scope, Frame::Case(cases, clause)).map(|()| Next::Operand)
    }
}

fn respanned(mut datum: Datum, span: Span) -> Datum {
    datum.span = span;
    datum
}

pub fn no_such_level(span: Span) -> Diagnostic {
    Diagnostic::new("there is no such level: the limit is 100", span)
}
