//! The characters that typesetting puts in the place of a keyboard's.

use super::Edit;
use super::scanner::Scanner;
use crate::Notation;

const NOTICE: &str = "typeset quotes, dashes, ligatures or spaces were read as plain ones";

fn plain(c: char) -> Option<&'static str> {
    Some(match c {
        '’' | '‘' | '´' => "'",
        '“' | '”' | '„' => "\"",
        '−' | '–' | '‐' | '‑' | '—' => "-",
        '∗' => "*",
        '˜' | '∼' => "~",
        'ˆ' => "^",
        '…' => "...",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => " ",
        '\u{ad}' | '\u{200b}' | '\u{2060}' => "",
        _ => return None,
    })
}

pub fn is_typeset(name: &str) -> bool {
    name.chars().any(|c| plain(c).is_some())
}

pub fn edits(text: &str, notation: Notation) -> Vec<Edit> {
    let (mut scanner, mut edits, mut at) = (Scanner::new(notation), Vec::new(), 0);
    while let Some(c) = text[at..].chars().next() {
        let was_code = scanner.in_code();
        let end = at + scanner.step(&text[at..]);
        let ends_name = text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '’');
        let replacement = match c {
            // In Scheme, `k’` is a name.
            '’' if notation == Notation::Scheme && ends_name => None,
            // TeX sets a backquote so. Where it was a quote, a backquote means the same.
            '‘' if notation == Notation::Scheme => Some("`"),
            _ => plain(c),
        };
        if let Some(replacement) = replacement.filter(|_| was_code || scanner.in_code()) {
            edits.push((at..end, replacement, NOTICE));
        }
        at = end;
    }
    edits
}
