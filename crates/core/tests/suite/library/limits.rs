//! What is too much is refused with the name of the limit, and what is merely large works.

use crate::language::failure;
use crate::support::output;
use shiftwork_core::Setup;

fn refused(source: &str, limit: &str) {
    let message = failure(source, &Setup::default()).message;
    assert!(message.contains(&format!("the limit is {limit}")), "{source}: {message}");
}

#[test]
fn endless_expansion_is_refused() {
    for (template, limit) in [
        ("(f x ...)", "4 million"),
        ("(+ 1 (f x ...))", "4 million"),
        ("(f x ... x ...)", "4 million"),
        ("(begin (define y 1) (f x ...))", "4 million"),
        ("(let ([y x] ...) (f x ...))", "10,000"),
        ("(f (x ...))", "2,500 levels"),
    ] {
        refused(&format!("(define-syntax-rule (f x ...) {template}) (f 1)"), limit);
    }
}

#[test]
fn a_macro_cannot_share_its_way_to_a_huge_program() {
    for last in ["x", "'x", "`x", "(match 1 [`x 1])"] {
        let rules = format!("[(_ x) {last}] [(_ x a . more) (f (list x x) . more)]");
        refused(
            &format!("(define-syntax f (syntax-rules () {rules})) (f 1{})", " a".repeat(60)),
            "4 million",
        );
    }
}

#[test]
fn huge_numbers_and_objects_are_refused_before_they_are_made() {
    refused("(expt 7 (expt 10 20))", "1 GiB");
    refused("(let loop ([n 3]) (loop (* n n)))", "2,097,152 bits");
    refused("(arithmetic-shift 1 100000000)", "2,097,152 bits");
    refused("(/ (expt 3 200000) (+ 1 (expt 5 130000)))", "131,072 bits");
    refused(&"x".repeat(2_000), "1,000 bytes");
    refused(&"9".repeat(60_000), "50,000 characters");
    for maker in ["make-vector", "make-string", "make-list", "make-bytevector"] {
        refused(&format!("({maker} 1000000000000)"), "1 GiB");
    }
}

#[test]
fn wide_and_deep_forms_expand_on_a_small_stack() {
    let numbers = || (0..3_000).map(|n| n.to_string());
    let clauses: String = numbers().map(|n| format!("[(list {n} x) x]")).collect();
    let cases: String = numbers().map(|n| format!("[({n}) 'c{n}]")).collect();
    let (open, close) = ("(".repeat(1_900), ")".repeat(1_900));
    let source = format!(
        "(match '(2999 y) {clauses}) (case 2999 {cases}) (length `({} ,@'(1 2)))
         (pair? `{open},1{close}) (define-syntax-rule (same x) x) {}0{close}",
        numbers().collect::<Vec<_>>().join(" "),
        "(same ".repeat(1_900),
    );
    let thread = std::thread::Builder::new().stack_size(800 << 10);
    let printed = thread.spawn(move || output(&source, &Setup::default())).unwrap().join().unwrap();
    assert_eq!(printed, "y\nc2999\n3002\n#t\n0\n");
}

#[test]
fn deep_cyclic_and_shared_data_are_compared_and_written() {
    let source = "(struct s (x) #:transparent)
        (define (nest n f x) (if (= n 0) x (nest (- n 1) f (f x))))
        (define (deep) (nest 20000 (lambda (x) (vector (box (s (hash 1 x))))) 0))
        (define (shared) (nest 80 (lambda (x) (vector x x)) 0))
        (define (cycle) (let ([v (vector 0)]) (vector-set! v 0 (box v)) v))
        (for/list ([make (list deep shared cycle)])
          (list (equal? (make) (make)) (hash-ref (hash (make) 'found) (make))
                (< (string-length (~s (make))) 1000000)))";
    assert_eq!(output(source, &Setup::default()), "((#t found #t) (#t found #t) (#t found #t))\n");
}

#[test]
fn a_table_holds_a_hundred_thousand_entries() {
    let source = "(define h (make-hash))
        (for ([i (in-range 100000)]) (hash-set! h i (- i)))
        (list (hash-count h) (hash-ref h 99999) (take (hash-keys h) 3))";
    assert_eq!(output(source, &Setup::default()), "(100000 -99999 (0 1 2))\n");
}

#[test]
fn tables_are_equal_even_where_the_hashes_of_their_keys_collide() {
    let source = "(define (key end) (append (range 300) (list end)))
        (list (equal? (hash (key 'a) 1 (key 'b) 2) (hash (key 'b) 2 (key 'a) 1))
              (equal? (hash (key 'a) 1 (key 'b) 2) (hash (key 'b) 1 (key 'a) 2)))";
    assert_eq!(output(source, &Setup::default()), "(#t #f)\n");
}
