//! The infix operators, for reading and for printing.

use super::dialect::Dialect;

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Sequence,
    Tuple,
    Handle,
    Assignment,
    Or,
    And,
    Comparison,
    Apply,
    Append,
    Cons,
    Concatenation,
    Sum,
    Product,
    Power,
    Negation,
    Application,
    Atom,
}

impl Level {
    pub fn groups_rightwards(self) -> bool {
        use Level::*;
        matches!(self, Assignment | Or | And | Apply | Append | Cons | Concatenation | Power)
    }
}

#[derive(Clone, Copy)]
pub struct Operator<'a> {
    pub spelling: &'a str,
    pub level: Level,
    /// The procedure or the form that it stands for; empty if it is the program's own.
    pub meaning: &'static str,
}

const fn operator(
    spelling: &'static str,
    level: Level,
    meaning: &'static str,
) -> Operator<'static> {
    Operator { spelling, level, meaning }
}

/// The first of a spelling is the one that is read, and the first of a meaning the one printed.
const TABLE: &[Operator] = &[
    operator(";", Level::Sequence, "begin"),
    operator(",", Level::Tuple, "vector"),
    operator(":=", Level::Assignment, "set-box!"),
    operator(":=", Level::Assignment, "set!"),
    operator("||", Level::Or, "or"),
    operator("orelse", Level::Or, "or"),
    operator("&&", Level::And, "and"),
    operator("andalso", Level::And, "and"),
    operator("=", Level::Comparison, "equal?"),
    operator("=", Level::Comparison, "="),
    operator("==", Level::Comparison, "eqv?"),
    operator("==", Level::Comparison, "eq?"),
    operator("<>", Level::Comparison, "%ml:<>"),
    operator("!=", Level::Comparison, "%ml:!="),
    operator("<", Level::Comparison, "<"),
    operator(">", Level::Comparison, ">"),
    operator("<=", Level::Comparison, "<="),
    operator(">=", Level::Comparison, ">="),
    operator("|>", Level::Comparison, "%ml:pipe"),
    operator("@@", Level::Apply, "%ml:@@"),
    operator("@", Level::Append, "append"),
    operator("::", Level::Cons, "cons"),
    operator("::", Level::Cons, "list*"),
    operator("^", Level::Concatenation, "string-append"),
    operator("+", Level::Sum, "+"),
    operator("+.", Level::Sum, "+"),
    operator("-", Level::Sum, "-"),
    operator("-.", Level::Sum, "-"),
    operator("*", Level::Product, "*"),
    operator("*.", Level::Product, "*"),
    operator("/", Level::Product, "/"),
    operator("/.", Level::Product, "/"),
    operator("÷", Level::Product, "quotient"),
    operator("div", Level::Product, "floor-quotient"),
    operator("mod", Level::Product, "remainder"),
    operator("mod", Level::Product, "modulo"),
    operator("**", Level::Power, "expt"),
];

impl<'a> Operator<'a> {
    pub(super) const APPLICATION: Operator<'static> = operator("", Level::Application, "");

    pub(super) fn spelled(spelling: &'a str, dialect: Dialect) -> Option<Operator<'a>> {
        let (level, meaning) = match (spelling, dialect) {
            ("/", Dialect::Ocaml) => (Level::Product, "quotient"),
            ("div", Dialect::Ocaml) | ("->" | "=>", _) => return None,
            ("mod", Dialect::Standard) => (Level::Product, "modulo"),
            ("o", Dialect::Standard) => (Level::Assignment, "compose1"),
            ("handle", Dialect::Standard) => (Level::Handle, ""),
            _ => match TABLE.iter().find(|known| known.spelling == spelling) {
                Some(&known) => return Some(known),
                // As in OCaml, the first character gives the level of a program's own operator.
                None => match spelling.as_bytes() {
                    [b'*' | b'/' | b'%', _, ..] => (Level::Product, ""),
                    [b'+' | b'-', _, ..] => (Level::Sum, ""),
                    [b'@' | b'^', _, ..] => (Level::Append, ""),
                    [b'=' | b'<' | b'>' | b'|' | b'&' | b'$', _, ..] => (Level::Comparison, ""),
                    _ => return None,
                },
            },
        };
        Some(Operator { spelling, level, meaning })
    }

    /// The operator that a procedure's name is printed as.
    pub fn meaning(name: &str) -> Option<Operator<'static>> {
        let name = name
            .strip_prefix("%ml:")
            .filter(|rest| rest.starts_with(['<', '>']) && *rest != "<>")
            .unwrap_or(name);
        TABLE.iter().find(|known| known.meaning == name).copied()
    }
}
