//! What must be known of the whole text before it is parsed.

use super::lexer::{CLAUSAL_FUN, Kind, Token, is_among};
use crate::datum::Shape;
use std::collections::{HashMap, HashSet};

/// The spellings mostly mix. The dialect settles the few places where they disagree.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Calculus,
    Ocaml,
    Standard,
}

const KEYWORDS: &str = "_ let in and rec fun if then else as of end with while do type exception \
    open struct sig functor";
const OCAML_KEYWORDS: &str = "function match try when begin done for to downto module";
const STANDARD_KEYWORDS: &str =
    "fn val case handle datatype withtype local op structure signature infix infixr";

/// Finds the dialect, and turns the names that are its keywords into words.
pub fn settle(tokens: &mut [Token]) -> Dialect {
    for at in 0..tokens.len() {
        if tokens[at].is_name() && tokens[at].text == "fun" && declares(&tokens[at + 1..]) {
            (tokens[at].kind, tokens[at].text) = (Kind::Word, CLAUSAL_FUN);
        }
    }
    let texts: HashSet<&str> = tokens.iter().map(|token| token.text).collect();
    let has = |words: &str| words.split(' ').any(|word| texts.contains(word));
    let has_binders = has("λ ⟨") || tokens.iter().any(|token| token.is("."));
    let dialect = if has("=> val datatype andalso orelse") || has(CLAUSAL_FUN) {
        Dialect::Standard
    } else if has(";; fun function match try type begin done") || (has("let") && !has_binders) {
        Dialect::Ocaml
    } else {
        Dialect::Calculus
    };
    let has_with = has("with");
    for token in tokens.iter_mut().filter(|token| token.is_name()) {
        let is = |words| is_among(token.text, words);
        let reserved = match dialect {
            Dialect::Standard => {
                is(STANDARD_KEYWORDS) || (has_with && is("match try when function"))
            }
            _ => is(OCAML_KEYWORDS),
        };
        if reserved || is(KEYWORDS) {
            token.kind = Kind::Word;
        }
    }
    dialect
}

/// Whether what follows a `fun` is a name, parameters and `=`.
fn declares(tokens: &[Token]) -> bool {
    let mut depth = 0;
    for token in tokens.iter().take_while(|token| token.text != "fun") {
        depth += i32::from(token.is_any("( [")) - i32::from(token.is_any(") ]"));
        if depth <= 0 && token.is_any("= : -> =>") {
            return token.is_any("= :");
        }
    }
    false
}

/// How declarations hang together, by the indices of their tokens.
#[derive(Default)]
pub struct Outline {
    /// For each keyword that begins declarations, the `and`s that continue them.
    ands: HashMap<usize, Vec<usize>>,
    /// The `let`s that have an `in`.
    with_body: HashSet<usize>,
    /// Whether there is anything but numbers for `<` to compare.
    pub has_text: bool,
    /// Whether `<e>` may stand for `⟨e⟩`.
    pub has_angles: bool,
}

impl Outline {
    pub fn of(tokens: &[Token]) -> Outline {
        let mut outline = Outline::default();
        // Each `let` that is open, and the latest keyword of a declaration outside it.
        let (mut open, mut latest) = (Vec::new(), 0);
        for (at, token) in tokens.iter().enumerate() {
            match (&token.kind, token.text) {
                (Kind::Literal(Shape::String(_) | Shape::Character(_)), _) => {
                    outline.has_text = true
                }
                (Kind::Word, ">") => outline.has_angles = true,
                (Kind::Word, "let" | "local") => {
                    open.push((at, std::mem::replace(&mut latest, at)))
                }
                (Kind::Word, CLAUSAL_FUN | "val" | "type" | "datatype" | "exception") => {
                    latest = at
                }
                (Kind::Word, "and") => outline.ands.entry(latest).or_default().push(at),
                (Kind::Word, "in") => {
                    if let Some((opener, outer)) = open.pop() {
                        outline.with_body.insert(opener);
                        latest = outer;
                    }
                }
                _ => {}
            }
        }
        outline
    }

    pub fn has_body(&self, opener: usize) -> bool {
        self.with_body.contains(&opener)
    }

    pub fn ands(&self, keyword: usize) -> Vec<usize> {
        self.ands.get(&keyword).cloned().unwrap_or_default()
    }
}
