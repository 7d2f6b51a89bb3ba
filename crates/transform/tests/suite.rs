//! Transformations keep what a program prints, and well-typed programs do not get stuck.
#![cfg(test)]

#[allow(dead_code)]
#[path = "../../core/tests/suite/programs.rs"]
mod programs;
#[allow(dead_code)]
#[path = "../../core/tests/suite/support.rs"]
mod support;

use programs::{Language, programs};
use proptest::prelude::*;
use shiftwork_core::{Ending, Reading, Setup, Stepper};
use shiftwork_transform::types::{System, TypeError, infer};
use shiftwork_transform::{transform, transformations};
use std::cell::Cell;
use support::{for_all, output, read, repository, setup};

const PURE: Language = Language { sugar: true, ..Language::BARE };
const CALLCC: Language = Language { operators: &["call/cc", "let/cc"], ..PURE };
const STATIC: Language =
    Language { operators: &["shift"], delimiters: &["reset"], effects: true, ..PURE };

fn text(id: &str, source: &str) -> String {
    transform(id, source, None).unwrap_or_else(|why| panic!("{id}: {why} in {source}")).text
}

fn run(source: &str) -> String {
    output(source, &Setup::default())
}

/// The operators that must be gone from a transformation's result.
fn eliminated(id: &str) -> &'static [&'static str] {
    match id {
        "direct" | "staged-direct" => &[],
        "lower" => &["(shift3 "],
        "shift-to-control" => &["(shift ", "(reset "],
        "control-to-shift" | "control-to-shift-shan" => &["(control ", "(prompt "],
        "shift-to-callcc" => &["(shift ", "(reset ", "(prompt "],
        _ => &[
            "(shift ",
            "(shift2 ",
            "(control ",
            "(reset ",
            "(reset2 ",
            "(prompt ",
            "(call/cc ",
            "(let/cc ",
            "(C ",
        ],
    }
}

fn preserves(id: &str, source: &str, expected: &str) {
    let result = text(id, source);
    assert_eq!(run(&result), expected, "{id} gave\n{result}");
    // This one defines procedures of its own with those names.
    let own = source.contains("(define (shift");
    assert!(
        own || eliminated(id).iter().all(|form| !result.replace('\n', " ").contains(form)),
        "{id} gave\n{result}"
    );
}

#[test]
fn each_case_keeps_its_output_under_each_transformation_of_its_domain() {
    for (id, domain) in [
        ("cps", 20),
        ("cps-plain", 20),
        ("cps-by-name", 6),
        ("staged-direct", 20),
        ("staged-cps", 20),
        ("extended-cps", 18),
        ("lower", 18),
        ("dynamic-cps", 23),
        ("dynamic-monad", 17),
        ("shift-to-control", 23),
        ("control-to-shift", 17),
        ("control-to-shift-shan", 17),
        ("shift-to-callcc", 14),
    ] {
        let mut taken = 0;
        for folder in ["pure", "callcc", "delimited", "hierarchy"] {
            for file in std::fs::read_dir(repository().join("tests/cases").join(folder))
                .unwrap()
                .map(|file| file.unwrap().path())
            {
                let source = std::fs::read_to_string(&file).unwrap();
                if file.extension().unwrap() == "scm" && transform(id, &source, None).is_ok() {
                    preserves(
                        id,
                        &source,
                        &std::fs::read_to_string(file.with_extension("out")).unwrap(),
                    );
                    taken += 1;
                }
            }
        }
        assert!(taken >= domain, "{id} took {taken} cases");
    }
}

#[test]
fn random_programs_keep_their_output() {
    let undelimited = Language { operators: &["shift", "call/cc", "C", "abort"], ..STATIC };
    let dynamic = Language { operators: &["shift", "control"], ..STATIC };
    let levels = Language {
        operators: &["shift", "shift2", "shift3"],
        delimiters: &["reset", "reset2", "reset3"],
        ..STATIC
    };
    for id in transformations().map(|transformation| transformation.id).filter(|&id| id != "direct")
    {
        let language = match id {
            "cps" | "cps-plain" | "staged-direct" | "staged-cps" => undelimited,
            "cps-by-name" => Language::BARE,
            "extended-cps" | "lower" => levels,
            "shift-to-callcc" => STATIC,
            _ => dynamic,
        };
        for_all(100, programs(language), |program| {
            let mut source = Stepper::new(&program, &Setup::default()).unwrap();
            source.run(5_000);
            if source.ending() == Some(&Ending::Halted) {
                preserves(id, &program, &source.take_output());
            }
        });
    }
}

#[test]
fn the_rest_of_the_language_is_covered_and_no_name_is_captured() {
    let source = "(define (k v . list) (define (get) (+ v t)) (define t 1) (cons (get) list)) (define (last j) (apply k j '(2)))
                  (define n (last 1)) (for-each display (map + n '(10 20))) (define n (or #f (last 5))) (filter odd? n)";
    for id in ["cps", "cps-plain", "extended-cps", "dynamic-cps", "dynamic-monad"] {
        preserves(id, source, "1222()\n");
    }
    let why = transform("cps", "(+ 1 (control k 2))", None).unwrap_err();
    assert_eq!(
        (&*why.message, why.span.unwrap().range()),
        ("the transformation cps has no rule for `control`", 5..18)
    );
    let long = format!("(define (f) {})", "(f) ".repeat(500));
    assert!(transform("cps", &long, None).unwrap_err().message.contains("the limit is 400"));
}

#[test]
fn conditionals_do_not_make_the_result_grow_exponentially() {
    let size = |count| {
        text("cps", &format!("(define (f x) (+ {}))", "(if x (f 1) 2) ".repeat(count)))
            .matches('(')
            .count()
    };
    assert!(size(40) <= 2 * size(20));
}

/// With the variables that the transformations make up numbered in the order of the text.
fn renamed(text: &str) -> Vec<String> {
    let words = text
        .split(|c: char| c.is_whitespace() || "()[]".contains(c))
        .filter(|word| !word.is_empty());
    let shape = |word: &str| {
        if word.starts_with(|c: char| c.is_alphabetic())
            && word.trim_end_matches(char::is_numeric).len() == 1
        {
            "x".to_owned()
        } else {
            word.to_owned()
        }
    };
    words.map(shape).collect()
}

#[test]
fn direct_and_cps_form_a_galois_connection() {
    for_all(200, programs(CALLCC), |program| {
        let Ok(direct) = transform("direct", &text("cps", &program), None) else {
            return assert!(program.contains("apply"));
        };
        assert_eq!(run(&direct.text), run(&program), "{}", direct.text);
        let cps = text("cps", &direct.text);
        assert_eq!(renamed(&text("direct", &cps)), renamed(&direct.text), "{}", direct.text);
    });
}

#[test]
fn lemma_1_cps_of_a_pure_program_is_second_class() {
    for_all(200, programs(Language::BARE), |program| {
        let cps = text("cps", &format!("(lambda () {program})"));
        let mut stack = Stepper::new(&cps, &setup("cps-stack", Reading::Written)).unwrap();
        stack.run(1_000_000);
        assert_eq!(stack.take_output(), run(&program), "{cps}");
    });
}

#[test]
fn direct_style_has_callcc_only_where_it_is_needed() {
    let round_trip =
        |case: &str| text("direct", &text("cps", &read(&format!("tests/cases/{case}.scm"))));
    assert_eq!(round_trip("callcc/product").matches("call/cc").count(), 1);
    assert_eq!(run(&round_trip("callcc/product")), read("tests/cases/callcc/product.out"));
    for case in ["factorial", "church", "mutual-recursion", "z-combinator", "product-three-ways"] {
        let direct = round_trip(&format!("pure/{case}"));
        assert_eq!(
            (direct.contains("call/cc"), run(&direct)),
            (false, read(&format!("tests/cases/pure/{case}.out")))
        );
    }
}

#[test]
fn direct_takes_cps_as_people_write_it_and_points_at_what_is_not() {
    let fact = "(define (fact-cps n k) (if (zero? n) (k 1) (fact-cps (- n 1) (lambda (r) (k (* n r)))))) (fact-cps 5 (lambda (x) x))";
    assert_eq!(
        text("direct", fact),
        "(define (fact-cps n)\n  (if (zero? n) 1 (* n (fact-cps (- n 1)))))\n\n(fact-cps 5)\n"
    );
    let why = transform("direct", "(define (f n k) (k (+ 1 (f n k))))", None).unwrap_err();
    assert_eq!(
        (&*why.message, why.span.unwrap().range()),
        ("this is not in CPS: this call is not in tail position", 24..31)
    );
    assert_eq!(run(&text("cps", "(+ 1 (call/cc (lambda (k) (* 2 (throw k 5)))))")), "6\n");
}

#[test]
fn only_answer_type_modification_types_the_prefixes() {
    let source = read("tests/cases/delimited/prefixes.scm");
    let typing = infer(&source, None, System::DanvyFilinski).unwrap();
    assert_eq!(
        typing.forms[2..],
        [("-".into(), "int list".into()), ("-".into(), "int list list".into())]
    );
    for system in [System::Murthy, System::Simple] {
        assert!(matches!(infer(&source, None, system), Err(TypeError::IllTyped { .. })));
    }
    let two_answers = "(+ (reset 1) (string-length (reset (shift k \"a\"))))";
    assert!(
        infer(two_answers, None, System::Murthy).is_ok()
            && infer(two_answers, None, System::Simple).is_err()
    );
}

#[test]
fn a_clash_names_both_types_and_their_origins() {
    let source = "(define (f x) (+ x 1)) (f \"a\")";
    let Err(TypeError::IllTyped { why, sides }) = infer(source, None, System::Simple) else {
        panic!()
    };
    assert_eq!(why.message, "a type in this call must be both `int` and `string`");
    assert_eq!(
        sides.iter().map(|side| &source[side.span.range()]).collect::<Vec<_>>(),
        ["(+ x 1)", "\"a\""]
    );
}

#[test]
fn well_typed_programs_do_not_get_stuck() {
    for system in System::ALL {
        let (typed, stuck) = (Cell::new(0), Cell::new(0));
        // Random programs are over integers; changing a few of those spoils some of them.
        for_all(
            400,
            (programs(STATIC), 0..10, prop::sample::select(&["#t", "\"s\"", "(lambda (q) q)"][..])),
            |(program, digit, other)| {
                let program = program.replace(&format!(" {digit})"), &format!(" {other})"));
                let mut run = Stepper::new(&program, &Setup::default()).unwrap();
                run.run(5_000);
                let (is_typed, is_stuck) = (
                    infer(&program, None, system).is_ok(),
                    matches!(run.ending(), Some(Ending::Stuck(_))),
                );
                assert!(!(is_typed && is_stuck), "{system:?}: {:?}", run.ending());
                typed.set(typed.get() + is_typed as u32);
                stuck.set(stuck.get() + is_stuck as u32);
            },
        );
        assert!(
            typed.get() > 80 && stuck.get() > 40,
            "{system:?}: {typed:?} typed, {stuck:?} stuck"
        );
    }
}
