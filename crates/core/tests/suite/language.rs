//! What programs mean, and what is said of those that mean nothing.

use crate::support::{output, read, setup, start};
use shiftwork_core::{Diagnostic, Ending, Reading, Setup, Stepper, ViewOptions};

/// `tests/language/*.scm` hold programs, each followed by a line `;=> ` and what it prints, or by
/// `;!! ` and the message it fails with, ` @ ` and the text that the message points at.
#[test]
fn examples_of_the_language() {
    for file in std::fs::read_dir(crate::support::repository().join("tests/language")).unwrap() {
        let (text, mut program) =
            (std::fs::read_to_string(file.unwrap().path()).unwrap(), String::new());
        for line in text.lines() {
            if let Some(expected) = line.strip_prefix(";=> ") {
                let printed = output(&std::mem::take(&mut program), &Setup::default());
                assert_eq!(printed.trim_end().replace('\n', " ⏎ "), expected);
            } else if let Some(expected) = line.strip_prefix(";!! ") {
                let program = std::mem::take(&mut program);
                let why = failure(&program, &Setup::default());
                let place = why.span.map_or("", |span| &program[span.range()]);
                assert_eq!(format!("{} @ {place}", why.message), expected);
            } else {
                program += line;
                program += "\n";
            }
        }
        assert_eq!(program.trim(), "", "a program has no expectation");
    }
}

pub fn failure(source: &str, setup: &Setup) -> Diagnostic {
    let ending = Stepper::new(source, setup).map(|mut stepper| {
        stepper.run(100_000_000);
        stepper.ending().cloned()
    });
    match ending {
        Err(why) | Ok(Some(Ending::Stuck(why) | Ending::Limit(why))) => why,
        Ok(other) => panic!("{source} ended with {other:?}"),
    }
}

#[test]
fn the_simplest_machine_is_chosen() {
    for (source, machine) in [
        ("(call/cc (lambda (k) (abort 1)))", "cek"),
        ("(prompt 1)", "meta"),
        ("(reset (shift0 k 1))", "meta"),
        ("(reset (shift k (control j 1)))", "trail"),
        ("(define (shift f) f) (shift 1)", "cek"),
    ] {
        assert_eq!(start(source, "").machine().id, machine, "{source}");
    }
}

#[test]
fn a_machine_says_which_form_it_lacks_and_who_has_it() {
    let why = failure("(+ 1 (shift k 2))", &setup("cek", Reading::Written));
    assert_eq!(
        (&*why.message, why.span.unwrap().range()),
        ("the machine cek has no `shift`", 5..16)
    );
    assert!(why.help.unwrap().starts_with("these machines run this program: meta, "));
}

#[test]
fn tail_calls_keep_the_context_flat() {
    let mut stepper = start(
        "(define (a n) (cond [(= n 0) 'done] [else (let* ([m (- n 1)]) (when #t (b m)))]))
         (define (b n) (and #t (or #f (begin 1 (letrec ([x 1]) (apply a (list n)))))))
         (a 10000)",
        "cek",
    );
    stepper.run(u64::MAX);
    assert_eq!(stepper.stats().measures[0], ("greatest context depth".to_owned(), 2));
}

#[test]
fn long_and_deep_data_need_no_host_stack() {
    let program = "(define (nest n x) (if (= n 0) x (nest (- n 1) (list x))))
                   (define a (nest 200000 0)) (equal? a (nest 200000 0)) a";
    assert_eq!(
        output(program, &Setup::default()),
        format!("#t\n{}0{}\n", "(".repeat(200_000), ")".repeat(200_000))
    );
    assert_eq!(output(&read("bench/deep.scm"), &Setup::default()), read("bench/deep.out"));
}

#[test]
fn nesting_is_accepted_up_to_the_limit() {
    let nested = |depth| format!("{}0{}", "(add1 ".repeat(depth), ")".repeat(depth));
    assert_eq!(output(&nested(2_000), &Setup::default()), "2000\n");
    assert!(
        start(&nested(2_000), "").view(&ViewOptions::default()).program.unwrap().text.contains('…')
    );
    assert!(failure(&nested(2_001), &Setup::default()).message.contains("2,000 levels"));
}

#[test]
fn a_run_stops_at_its_heap_limit_and_cycles_are_reclaimed() {
    let mut small = Setup::default();
    small.heap_limit = Some(2 << 20);
    let why = failure("(define (f) (+ 1 (f))) (f)", &small);
    assert_eq!(why.message, "out of memory: the limit is 2 MiB of heap");
    assert_eq!(output(&read("bench/cycles.scm").replace("2000000", "100000"), &small), "100000");
}
