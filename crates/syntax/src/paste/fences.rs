//! Markdown's fenced code blocks.

use super::scanner::Scanner;
use crate::Notation;
use std::ops::Range;

pub const NOTICE: &str = "Markdown fences, and the text outside them, were set aside";

struct Block {
    code: Range<usize>,
    notation: Option<Notation>,
    labelled: bool,
}

/// A fence's marks, and the word after them.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let info = line.trim_start_matches(['`', '~']);
    let marks = &line[..line.len() - info.len()];
    let label = info.split_whitespace().next().unwrap_or("").trim_matches(['{', '}', '.']);
    let is_fence = marks.starts_with("```") || marks.starts_with("~~~");
    (is_fence && !info.contains('`') && !label.starts_with('(')).then_some((marks, label))
}

fn notation_of(label: &str) -> Option<Notation> {
    match &*label.to_ascii_lowercase() {
        "scheme" | "racket" | "lisp" | "guile" | "chez" => Some(Notation::Scheme),
        "ocaml" | "standardml" | "standard-ml" | "lambda" => Some(Notation::Infix),
        "prolog" => Some(Notation::Prolog),
        extension => Notation::of_extension(extension),
    }
}

/// Whether a string or a comment of a whole program holds the place.
fn is_quoted(source: &str, at: usize) -> bool {
    [Notation::Scheme, Notation::Infix].into_iter().any(|notation| {
        let mut scanner = Scanner::new(notation);
        scanner.pass(&source[..at]);
        let inside = !scanner.in_code();
        scanner.pass(&source[at..]);
        // Bars in prose are a table's, not a name's.
        inside && scanner.at_top_level() && source[..at].contains(['"', '#', '*'])
    })
}

fn blocks(source: &str) -> Vec<Block> {
    let (mut blocks, mut open) = (Vec::<Block>::new(), None);
    for (at, line) in super::lines(source, 0..source.len()) {
        let Some((marks, label)) = fence(line) else { continue };
        match (open, blocks.last_mut()) {
            (Some(opener), Some(block)) if label.is_empty() && marks.starts_with(opener) => {
                (block.code.end, open) = (at, None);
            }
            (Some(_), _) => {}
            (None, None) if is_quoted(source, at) => break,
            (None, _) => {
                let code = at + line.len()..source.len();
                blocks.push(Block {
                    code,
                    notation: notation_of(label),
                    labelled: !label.is_empty(),
                });
                open = Some(marks);
            }
        }
    }
    // A copy that missed the opening fence ends with the closing one.
    if let [only] = &mut blocks[..]
        && open.is_some()
        && source[only.code.clone()].trim().is_empty()
    {
        only.code = 0..source.trim_end().rfind(['\n', '\r']).map_or(0, |at| at + 1);
    }
    blocks
}

/// The notation that the first labelled block names.
pub fn notation(source: &str) -> Option<Notation> {
    blocks(source).iter().find_map(|block| block.notation)
}

/// The parts of the text that are code: all of it, if it has no fences.
pub fn code_blocks(source: &str) -> Vec<Range<usize>> {
    let mut blocks = blocks(source);
    if let Some(notation) = blocks.iter().find_map(|block| block.notation) {
        // Beside labelled blocks, a bare one is mostly output.
        let is_code = |text: &str| text.contains("(define") || text.starts_with("> ");
        blocks.retain(|block| {
            block.notation == Some(notation)
                || (!block.labelled && is_code(&source[block.code.clone()]))
        });
    } else if blocks.iter().any(|block| !block.labelled) {
        blocks.retain(|block| !block.labelled);
    }
    let whole = blocks.is_empty().then_some(0..source.len());
    blocks.into_iter().map(|block| block.code).chain(whole).collect()
}
