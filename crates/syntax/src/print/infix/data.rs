//! Atoms and quoted data, in ML's way.

use super::{Code, Doc, Level, Mode, Operator, Place, chain, items, relabelled, set, word};
use crate::infix::{LIBRARY_PREFIX, TAG_SUFFIX};
use crate::reader::CHARACTER_NAMES;

/// An atom, from the way that Scheme writes it.
pub fn infix_atom(written: &str) -> String {
    if let Some(name) = written.strip_prefix("#\\") {
        let named = CHARACTER_NAMES.iter().find(|(known, _)| *known == name).map(|&(_, c)| c);
        return match named.or(name.parse().ok()) {
            Some(c) if c.is_control() && !"\n\t\r".contains(c) => format!("'\\{:03}'", c as u32),
            Some(c) => format!("{c:?}"),
            None => format!("'\\{name}'"),
        };
    }
    let name = written.strip_prefix('|').and_then(|name| name.strip_suffix('|')).unwrap_or(written);
    match name {
        "#t" => "true",
        "#f" => "false",
        "#<void>" => "()",
        "#<continuation>" => "<cont>",
        _ if name.starts_with("#<procedure") => "<fun>",
        _ => name,
    }
    .to_owned()
}

/// The constructor that a vector's first item stands for, if it is one's tag.
pub fn tag_name(symbol: &str) -> Option<&str> {
    symbol.strip_suffix(TAG_SUFFIX).filter(|name| !name.is_empty())
}

pub(super) fn atom<'a>(written: &str, place: Place) -> Doc<'a> {
    let text = infix_atom(written);
    if text.starts_with('-') && text[1..].starts_with(|c: char| c.is_ascii_digit()) {
        return place.hold(Level::Negation, |_| Doc::text(text));
    }
    Doc::text(match &*text {
        name if place.mode == Mode::Data => {
            let is_plain_symbol = name.starts_with(char::is_lowercase) && !written.starts_with('#');
            if is_plain_symbol { format!("'{name}") } else { text }
        }
        "add1" => "succ".to_owned(),
        "sub1" => "pred".to_owned(),
        "box" => "ref".to_owned(),
        name => match Operator::meaning(name).filter(|_| !name.starts_with(char::is_alphabetic)) {
            Some(operator) if operator.spelling.contains('*') => {
                format!("( {} )", operator.spelling)
            }
            Some(operator) => format!("({})", operator.spelling),
            None => name.strip_prefix(LIBRARY_PREFIX).unwrap_or(name).to_owned(),
        },
    })
}

pub(super) fn prefixed<'a>(prefix: &'static str, code: &'a Code, place: Place) -> Doc<'a> {
    let data = Place { mode: Mode::Data, ..place };
    match (prefix, code) {
        ("'" | "`", _) => set(code, data),
        (",", _) => set(code, Place { mode: Mode::Term, ..place }),
        (",@", _) => Doc::text("…").append(set(code, Place::ALONE.argument())),
        ("#", Code::List(parts)) => {
            match parts.first().and_then(word).and_then(|w| w.strip_prefix("struct:")) {
                Some(name) => place.hold(Level::Application, |_| {
                    Doc::text(name).append(" ").append(items("(", &parts[1..], ",", ")", data))
                }),
                None => tuple(parts, data),
            }
        }
        ("#&", Code::Joined(parts)) if parts.len() == 1 => place.hold(Level::Application, |_| {
            Doc::text("ref ").append(set(&parts[0], data.argument()))
        }),
        _ => Doc::text(prefix).append(set(code, data)),
    }
}

fn quoted_word(code: &Code) -> Option<&str> {
    match code {
        Code::Marked(_, code) | Code::Prefixed("'", code) => quoted_word(code),
        _ => word(code),
    }
}

pub(super) fn tuple(parts: &[Code], place: Place) -> Doc<'_> {
    if let [tag, argument] = parts
        && let Some(name) = quoted_word(tag).map(infix_atom).as_deref().and_then(tag_name)
    {
        return place.hold(Level::Application, |_| {
            relabelled(tag, name).append(" ").append(set(argument, place.argument()))
        });
    }
    if parts.len() < 2 {
        items("[|", parts, ";", "|]", place)
    } else {
        items("(", parts, ",", ")", place)
    }
}

pub(super) fn list(parts: &[Code], place: Place) -> Doc<'_> {
    match parts {
        [first @ .., dot, tail] if word(dot) == Some(".") => {
            let operands: Vec<&Code> = first.iter().chain([tail]).collect();
            chain(&operands, Doc::text("::"), Level::Cons, place)
        }
        _ => items("[", parts, ";", "]", place),
    }
}
