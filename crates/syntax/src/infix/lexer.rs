//! The tokens of infix notation.

use super::Parsed;
use crate::datum::Shape;
use crate::number::{LONGEST_NUMBER, Number};
use crate::{Diagnostic, Span, limits};
use std::collections::HashSet;
use std::rc::Rc;

#[derive(Clone)]
pub enum Kind {
    Name,
    /// A keyword, an operator or punctuation.
    Word,
    Literal(Shape),
    /// `'a`: a type variable, or a symbol.
    Quoted,
    /// `𝒮₂` and the like, by the operator's name in Scheme. A variable and a dot follow.
    Capture(Rc<str>),
    /// The level that is written after a delimiter.
    Subscript,
    End,
}

#[derive(Clone)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// Whether it stands in the first column.
    pub begins_line: bool,
    pub follows_empty_line: bool,
}

/// What `fun` becomes where it declares a function, as in Standard ML.
pub const CLAUSAL_FUN: &str = "fun=";

impl Token<'_> {
    pub fn is(&self, word: &str) -> bool {
        matches!(self.kind, Kind::Word) && self.text == word
    }

    pub fn is_any(&self, words: &str) -> bool {
        matches!(self.kind, Kind::Word) && is_among(self.text, words)
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Name)
    }

    /// The text, for a message.
    pub fn word(&self) -> &str {
        if self.is(CLAUSAL_FUN) { "fun" } else { self.text }
    }
}

pub fn is_among(word: &str, words: &str) -> bool {
    words.as_bytes().split(|&b| b == b' ').any(|known| known == word.as_bytes())
}

/// The longer before the shorter.
const PUNCTUATION: &str = ";; [| -> => :: := :> <= >= <> == != && || |> @@ ** +. -. *. /. \
    ( ) [ ] { } ⟨ ⟩ λ , ; . : | = < > + - * / ÷ ^ @ ! # ~";
const RESPELLED: &[(char, &str)] = &[
    ('\\', "λ"),
    ('𝜆', "λ"),
    ('\u{2329}', "⟨"),
    ('\u{232a}', "⟩"),
    ('\u{3008}', "⟨"),
    ('\u{3009}', "⟩"),
    ('→', "->"),
    ('⇒', "=>"),
    ('×', "*"),
    ('≤', "<="),
    ('≥', ">="),
    ('≠', "<>"),
];
const OPERATOR_CHARACTERS: &str = "!$%&*+-/<=>?@^|~";
const CAPTURES: &[(&str, &str)] = &[("S𝒮", "shift"), ("Fℱ", "control"), ("C𝒞", "C")];

fn is_subscript(c: char) -> bool {
    ('₀'..='₉').contains(&c)
}

fn continues_name(c: char) -> bool {
    (c.is_alphanumeric() && !"λ𝜆𝒮ℱ𝒞".contains(c)) || "_'′″".contains(c)
}

/// `shift₂` as `shift2`.
pub fn with_plain_digits(text: &str) -> String {
    let plain = |c| char::from_digit((c as u32).wrapping_sub('₀' as u32), 10).unwrap_or(c);
    text.chars().map(plain).collect()
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

struct Lexer<'a> {
    source: &'a str,
    at: usize,
    /// Between a binder and its dot, where `X.y` is not one name.
    in_binder: bool,
    /// The program's own operators: those that it has written alone in parentheses.
    operators: HashSet<&'a str>,
}

pub fn tokens(source: &str) -> Parsed<Vec<Token<'_>>> {
    let mut lexer = Lexer { source, at: 0, in_binder: false, operators: HashSet::new() };
    let mut tokens: Vec<Token> = Vec::new();
    loop {
        let end = lexer.at;
        lexer.skip_blanks()?;
        let start = lexer.at;
        let (kind, respelled) = lexer.token(tokens.last())?;
        let token = Token {
            kind,
            text: respelled.unwrap_or(&source[start..lexer.at]),
            span: Span::new(start, lexer.at),
            begins_line: source[..start].ends_with(['\n', '\r']),
            follows_empty_line: source[end..start].matches('\n').count() > 1,
        };
        match token.kind {
            Kind::End => return Ok(tokens.into_iter().chain([token]).collect()),
            Kind::Capture(_) => lexer.in_binder = true,
            _ if token.is_any("λ . ->") => lexer.in_binder = token.is("λ"),
            _ => {}
        }
        tokens.push(token);
    }
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let taken = run(self.rest(), belongs);
        self.at += taken.len();
        taken
    }

    fn bump(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn error(&self, message: &str, start: usize) -> Diagnostic {
        Diagnostic::new(message, Span::new(start, self.at))
    }

    fn skip_blanks(&mut self) -> Parsed<()> {
        loop {
            self.take(|c| c.is_whitespace() || c == '\u{feff}');
            let opener = Span::new(self.at, self.at + 2);
            if self.eat("-- ") {
                self.take(|c| c != '\n' && c != '\r');
                continue;
            } else if !self.eat("(*") {
                return Ok(());
            }
            let mut depth = 1;
            while depth > 0 {
                if self.eat("*)") {
                    depth -= 1;
                } else if self.eat("(*") {
                    depth += 1;
                } else if self.bump().is_none() {
                    return Err(Diagnostic::new("this comment is never closed with `*)`", opener));
                }
            }
        }
    }

    fn token(&mut self, previous: Option<&Token>) -> Parsed<(Kind, Option<&'a str>)> {
        let (start, rest) = (self.at, self.rest());
        let Some(first) = rest.chars().next() else { return Ok((Kind::End, None)) };
        let digit_follows = rest[first.len_utf8()..].starts_with(|c: char| c.is_ascii_digit());
        let after_delimiter =
            previous.is_some_and(|token| token.span.end as usize == start && token.is_any("⟩ > #"));
        if let Some(&(_, word)) = RESPELLED.iter().find(|&&(c, _)| c == first) {
            self.bump();
            return Ok((Kind::Word, Some(word)));
        }
        let kind = if after_delimiter && (is_subscript(first) || (first == '_' && digit_follows)) {
            self.eat("_");
            return Ok((
                Kind::Subscript,
                Some(self.take(|c| is_subscript(c) || c.is_ascii_digit())),
            ));
        } else if first.is_ascii_digit() || (first == '~' && digit_follows) {
            self.number()?
        } else if self.eat("\"") {
            Kind::Literal(Shape::String(self.string(start)?.into()))
        } else if self.eat("#\"") {
            match self.string(start)?.chars().collect::<Vec<_>>()[..] {
                [c] => Kind::Literal(Shape::Character(c)),
                _ => return Err(self.error("exactly one character belongs here", start)),
            }
        } else if self.eat("'") {
            self.after_quote(start)?
        } else if let Some(capture) = self.capture(first) {
            capture
        } else if first == '_' || (first.is_alphabetic() && continues_name(first)) {
            self.name()
        } else {
            self.punctuation(previous)?
        };
        if matches!(kind, Kind::Name | Kind::Quoted) && self.at - start > limits::NAME_BYTES {
            return Err(self.error("this name is too long: the limit is 1,000 bytes", start));
        }
        Ok((kind, None))
    }

    /// `Sk.` is a binder, and `String.` a module's name.
    fn capture(&mut self, first: char) -> Option<Kind> {
        let (_, stem) = CAPTURES.iter().find(|(letters, _)| letters.contains(first))?;
        let after = &self.rest()[first.len_utf8()..];
        let level = run(after, |c| is_subscript(c) || c.is_ascii_digit());
        let spaced = after[level.len()..].trim_start_matches(' ');
        let variable = run(spaced, continues_name);
        let body = spaced[variable.len()..].trim_start_matches(' ').strip_prefix('.')?;
        let is_module = after.starts_with(char::is_alphabetic)
            && body.starts_with(char::is_alphabetic)
            && variable.chars().filter(|c| c.is_alphabetic()).count() > 1;
        let is_variable = variable.starts_with(|c: char| c.is_lowercase() || c == '_');
        (!first.is_ascii() || (is_variable && !is_module && !self.in_binder)).then(|| {
            self.at += first.len_utf8() + level.len();
            Kind::Capture(format!("{stem}{}", with_plain_digits(level)).into())
        })
    }

    fn name(&mut self) -> Kind {
        while self.take(continues_name).starts_with(char::is_uppercase) && !self.in_binder {
            let member = self.rest().strip_prefix('.').and_then(|rest| rest.chars().next());
            if !member.is_some_and(|c| c.is_ascii_alphabetic()) {
                break;
            }
            self.at += 1;
        }
        Kind::Name
    }

    fn punctuation(&mut self, previous: Option<&Token>) -> Parsed<Kind> {
        const LONGEST_OPERATOR: usize = 8;
        let (start, rest) = (self.at, self.rest());
        let symbols = rest.bytes().take(LONGEST_OPERATOR);
        let length = symbols.take_while(|b| OPERATOR_CHARACTERS.as_bytes().contains(b)).count();
        let (operator, after) = rest.split_at(length);
        if length > 1
            && previous.is_some_and(|token| token.is("("))
            && after.trim_start().starts_with(')')
        {
            self.operators.insert(operator);
        }
        if self.operators.contains(operator) {
            self.at += length;
        } else if !PUNCTUATION.split(' ').any(|word| self.eat(word)) {
            let message =
                format!("cannot read `{}`", self.bump().unwrap_or_default().escape_debug());
            return Err(self.error(&message, start));
        }
        Ok(Kind::Word)
    }

    fn number(&mut self) -> Parsed<Kind> {
        let start = self.at;
        let digits = |c: char| c.is_ascii_digit() || c == '_';
        let sign = if self.eat("~") { "-" } else { "" };
        let radix = [("0x", "#x"), ("0b", "#b"), ("0o", "#o")].into_iter().find(|r| self.eat(r.0));
        let from = self.at;
        self.take(digits);
        if self.eat(".") {
            self.take(digits);
        }
        if radix.is_none() && ["e-", "e~", "e+", "E-", "E~", "E+"].iter().any(|e| self.eat(e)) {
            self.take(digits);
        }
        self.take(|c| c.is_ascii_alphanumeric() || c == '_');
        let text = self.source[from..self.at].replace('_', "").replace('~', "-");
        if text.len() > LONGEST_NUMBER {
            return Err(
                self.error("this number is too long: the limit is 50,000 characters", start)
            );
        }
        let number = Number::parse(&format!("{}{sign}{text}", radix.map_or("", |r| r.1)));
        let number = number.ok_or_else(|| self.error("this is not a number", start))?;
        Ok(Kind::Literal(Shape::Number(Rc::new(number))))
    }

    fn after_quote(&mut self, start: usize) -> Parsed<Kind> {
        let character = match self.bump() {
            Some('\\') => self.escape()?,
            other => other,
        };
        if let Some(c) = character.filter(|_| self.eat("'")) {
            return Ok(Kind::Literal(Shape::Character(c)));
        }
        self.at = start + 1;
        match self.take(continues_name) {
            "" => Err(self.error("a character is written `'a'`", start)),
            _ => Ok(Kind::Quoted),
        }
    }

    fn string(&mut self, start: usize) -> Parsed<String> {
        let opener = Span::new(start, self.at);
        let mut text = String::new();
        loop {
            match self.bump() {
                Some('"') => return Ok(text),
                Some('\\') => text.extend(self.escape()?),
                Some('\r') if self.rest().starts_with('\n') => {}
                Some(c) => text.push(c),
                None => {
                    return Err(Diagnostic::new("this string is never closed with `\"`", opener));
                }
            }
        }
    }

    /// The character that a backslash stands for; a line continuation stands for none.
    fn escape(&mut self) -> Parsed<Option<char>> {
        let start = self.at - 1;
        let escaped = match self.bump() {
            Some('n') => Some('\n'),
            Some('t') => Some('\t'),
            Some('r') => Some('\r'),
            Some('a') => Some('\x07'),
            Some('b') => Some('\x08'),
            Some(c @ ('\\' | '"' | '\'' | ' ')) => Some(c),
            Some('x') => self.code_point(2, 16),
            Some('u') => self.code_point(4, 16),
            Some('0'..='9') => {
                self.at -= 1;
                self.code_point(3, 10)
            }
            Some('\n' | '\r') => {
                self.take(char::is_whitespace);
                // Standard ML closes the gap with another backslash.
                if !["\\n", "\\t", "\\\""].iter().any(|escape| self.rest().starts_with(escape)) {
                    self.eat("\\");
                }
                return Ok(None);
            }
            _ => None,
        };
        escaped.map(Some).ok_or_else(|| self.error("there is no such escape", start))
    }

    fn code_point(&mut self, digits: usize, radix: u32) -> Option<char> {
        let code = u32::from_str_radix(self.rest().get(..digits)?, radix).ok()?;
        self.at += digits;
        char::from_u32(code)
    }
}
