//! The types of primitives.

/// Names, the types of the operands and that of the result. `i`, `b`, `s`, `y` and `v` are `int`,
/// `bool`, `string`, `symbol` and `void`; `a` is any one type, and `l` a list of it; `*` repeats.
const SIGNATURES: &[(&str, &str, char)] = &[
    ("+ *", "i*", 'i'),
    ("- min max", "ii*", 'i'),
    ("quotient remainder modulo", "ii", 'i'),
    ("add1 sub1 abs", "i", 'i'),
    ("= < > <= >=", "ii*", 'b'),
    ("zero? even? odd? positive? negative?", "i", 'b'),
    ("not", "b", 'b'),
    ("eq? eqv? equal?", "aa", 'b'),
    ("cons", "al", 'l'),
    ("car first", "l", 'a'),
    ("cadr second caddr third last", "l", 'a'),
    ("cdr rest cddr reverse", "l", 'l'),
    ("null? pair? empty?", "l", 'b'),
    ("length", "l", 'i'),
    ("list", "a*", 'l'),
    ("append", "l*", 'l'),
    ("string-append", "s*", 's'),
    ("string-length", "s", 'i'),
    ("string=? string<?", "ss", 'b'),
    ("number->string", "i", 's'),
    ("symbol->string", "y", 's'),
    ("string->symbol", "s", 'y'),
    ("display displayln write", "a", 'v'),
    ("newline void", "", 'v'),
];

/// The letters of `name` with this many operands, the result's last; `Some(None)` if it does not
/// take that many.
pub fn signature(name: &str, operands: usize) -> Option<Option<Vec<char>>> {
    let (_, taken, result) =
        SIGNATURES.iter().find(|(names, ..)| names.split(' ').any(|known| known == name))?;
    let mut letters: Vec<char> = taken.chars().collect();
    if letters.pop_if(|last| *last == '*').is_some()
        && let Some(repeated) = letters.pop()
    {
        letters.resize(operands.max(letters.len()), repeated);
    }
    Some((letters.len() == operands).then(|| letters.into_iter().chain([*result]).collect()))
}
