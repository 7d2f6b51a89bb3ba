//! Just enough of the two lexers to tell code from strings and comments, in text that may not read.

use crate::Notation;

#[derive(Clone, Copy, PartialEq)]
enum Inside {
    Code,
    /// A string or a barred name, by the character that opened it.
    Quotes(char),
    Comment(usize),
}

#[derive(Clone, Copy)]
pub struct Scanner {
    is_scheme: bool,
    inside: Inside,
    depth: usize,
}

impl Scanner {
    pub fn new(notation: Notation) -> Scanner {
        Scanner { is_scheme: notation == Notation::Scheme, inside: Inside::Code, depth: 0 }
    }

    pub fn in_code(&self) -> bool {
        self.inside == Inside::Code
    }

    pub fn at_top_level(&self) -> bool {
        self.in_code() && self.depth == 0
    }

    pub fn pass(&mut self, mut text: &str) {
        while !text.is_empty() {
            text = &text[self.step(text)..];
        }
    }

    /// Passes a character, or a few that belong together, and returns their length.
    pub fn step(&mut self, text: &str) -> usize {
        let characters = |count| text.char_indices().nth(count).map_or(text.len(), |(at, _)| at);
        let Some(first) = text.chars().next() else { return 0 };
        let (opener, closer) = if self.is_scheme { ("#|", "|#") } else { ("(*", "*)") };
        let (inside, length) = match (self.inside, first) {
            (Inside::Quotes(_), '\\') => (self.inside, characters(2)),
            (Inside::Quotes(quote), _) => {
                let closes =
                    if quote.is_ascii() { first == quote } else { "“”\"".contains(first) };
                (if closes { Inside::Code } else { self.inside }, first.len_utf8())
            }
            (Inside::Comment(1), _) if text.starts_with(closer) => (Inside::Code, 2),
            (Inside::Comment(n), _) if text.starts_with(closer) => (Inside::Comment(n - 1), 2),
            (Inside::Comment(n), _) if text.starts_with(opener) => (Inside::Comment(n + 1), 2),
            (Inside::Comment(_), _) => (self.inside, first.len_utf8()),
            _ if text.starts_with(opener) => (Inside::Comment(1), 2),
            (_, '"' | '“' | '”' | '„') => (Inside::Quotes(first), first.len_utf8()),
            (_, '|') if self.is_scheme => (Inside::Quotes(first), 1),
            _ if text.starts_with(if self.is_scheme { ";" } else { "-- " }) => {
                (Inside::Code, text.find(['\n', '\r']).unwrap_or(text.len()))
            }
            _ if self.is_scheme && text.starts_with("#\\") => (Inside::Code, characters(3)),
            _ if self.is_scheme && text.starts_with("#;") => (Inside::Code, 2),
            (_, '\'') if !self.is_scheme && text.starts_with("'\\") => {
                (Inside::Code, characters(4))
            }
            (_, '\'') if !self.is_scheme && text[characters(2)..].starts_with('\'') => {
                (Inside::Code, characters(3))
            }
            _ => {
                self.depth += usize::from("([{".contains(first));
                self.depth = self.depth.saturating_sub(usize::from(")]}".contains(first)));
                (Inside::Code, first.len_utf8())
            }
        };
        self.inside = inside;
        length
    }
}
