//! Printing for people. Terms, frames and values all become `Code`, a tree that is cut to a window
//! and knows no notation; `layout` sets it as `Text`.

mod atom;
mod code;
mod infix;
mod layout;
mod term;
mod text;

pub use atom::{write_character, write_string, write_symbol};
pub use code::{Budget, Code};
pub use infix::{infix_atom, tag_name};
pub use layout::layout;
pub use term::{Filler, Printer};
pub use text::{Mark, MarkedRange, Text};

pub(crate) fn subscript(digits: &str) -> String {
    digits.chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?)).collect()
}
