//! What transformations know of Scheme's library.

/// Those that call procedures are transformed with the program, from these definitions.
#[rustfmt::skip]
pub const HIGHER_ORDER: &[(&str, usize, &str)] = &[
    ("map", 2, "(define (map f xs) (if (null? xs) '() (cons (f (car xs)) (map f (cdr xs)))))"),
    ("map", 3, "(define (map2 f xs ys) (if (null? xs) '() (cons (f (car xs) (car ys)) (map2 f (cdr xs) (cdr ys)))))"),
    ("for-each", 2, "(define (for-each f xs) (unless (null? xs) (f (car xs)) (for-each f (cdr xs))))"),
    ("for-each", 3, "(define (for-each2 f xs ys) (unless (null? xs) (f (car xs) (car ys)) (for-each2 f (cdr xs) (cdr ys))))"),
    ("filter", 2, "(define (filter keep? xs) (cond [(null? xs) '()] [(keep? (car xs)) (cons (car xs) (filter keep? (cdr xs)))] [else (filter keep? (cdr xs))]))"),
    ("foldl", 3, "(define (foldl f so-far xs) (if (null? xs) so-far (foldl f (f (car xs) so-far) (cdr xs))))"),
    ("foldr", 3, "(define (foldr f end xs) (if (null? xs) end (f (car xs) (foldr f end (cdr xs)))))"),
    ("append-map", 2, "(define (append-map f xs) (if (null? xs) '() (append (f (car xs)) (append-map f (cdr xs)))))"),
];

const UNARY: &str = "car cdr caar cadr cdar cddr caddr cdddr cadddr add1 sub1 zero? null? pair? not even? odd? positive? \
                     negative? number? symbol? string? list? length reverse abs number->string symbol->string string-length";
const BINARY: &str = "cons eq? eqv? equal? quotient remainder modulo expt memq assq list-ref";
const VARIADIC: &str = "+ - * / = < > <= >= min max list append string-append";

fn has(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

pub fn arity(name: &str) -> Option<usize> {
    (has(UNARY, name) || has("display displayln write", name))
        .then_some(1)
        .or(has(BINARY, name).then_some(2))
}

/// Programs that change pairs or strings are refused, so these give the same result at any time.
pub fn is_pure(name: &str) -> bool {
    [UNARY, BINARY, VARIADIC].iter().any(|list| has(list, name))
}

/// Written in Scheme, and yet, with at most this many operands, calling no procedure of the program.
pub fn is_first_order(name: &str, operands: usize) -> bool {
    operands <= 2
        && has(
            "member assoc last drop-right take drop iota range first second third rest remove",
            name,
        )
}

/// Primitives that no transformation here accounts for.
pub fn is_beyond(name: &str) -> bool {
    let control = [
        "continuation",
        "prompt",
        "call/",
        "call-with",
        "abort",
        "values",
        "raise",
        "dynamic-wind",
    ];
    name.starts_with('%')
        || has("set-car! set-cdr! string-set! string-fill!", name)
        || control.iter().any(|part| name.contains(part))
}

pub fn is_constant(name: &str) -> bool {
    has("null empty true false pi eof", name)
}

pub fn has_effect(name: &str) -> bool {
    name.ends_with('!') || has("display displayln write print newline printf random gensym", name)
}
