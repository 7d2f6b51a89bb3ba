//! Atoms, written so that they read back.

use crate::reader::{CHARACTER_NAMES, reads_as_symbol};

fn quoted(text: &str, quote: char) -> String {
    let mut written = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => written.push_str("\\n"),
            '\t' => written.push_str("\\t"),
            '\r' => written.push_str("\\r"),
            _ if c == quote || c == '\\' => written.extend(['\\', c]),
            _ if c.is_control() => written.push_str(&format!("\\u{:04X}", c as u32)),
            _ => written.push(c),
        }
    }
    written.push(quote);
    written
}

pub fn write_string(text: &str) -> String {
    quoted(text, '"')
}

pub fn write_symbol(name: &str) -> String {
    if reads_as_symbol(name) { name.to_owned() } else { quoted(name, '|') }
}

pub fn write_character(c: char) -> String {
    match CHARACTER_NAMES.iter().take(7).find(|&&(_, named)| named == c) {
        Some((name, _)) => format!("#\\{name}"),
        None if c.is_control() || c.is_whitespace() => format!("#\\u{:04X}", c as u32),
        None => format!("#\\{c}"),
    }
}
