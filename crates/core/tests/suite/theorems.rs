//! The machines agree wherever they overlap.

use crate::programs::{Language, programs};
use crate::support::{for_all, output, rules, setup, start};
use shiftwork_core::{Ending, Reading, Stepper, ViewOptions};
use std::cell::Cell;

/// The transitions that only move a value from one register to the next.
const PLUMBING: &[&str] = &["end", "trail-pop", "trail-end"];

/// Takes plumbing transitions and then one other, and returns its rule.
fn next_rule(stepper: &mut Stepper) -> Option<&'static str> {
    std::iter::from_fn(|| stepper.step())
        .map(|rule| &*rule.name)
        .find(|name| !PLUMBING.contains(name))
}

/// Plumbing aside, the two machines take the same transitions through the same whole programs.
fn run_alike(language: Language, ours: &str, theirs: &str) {
    let answers = Cell::new(0);
    let mut options = ViewOptions::default();
    options.width = usize::MAX / 2;
    for_all(300, programs(language), |program| {
        let (mut a, mut b) = (start(&program, ours), start(&program, theirs));
        for _ in 0..500 {
            let rule = next_rule(&mut a);
            assert_eq!(rule, next_rule(&mut b));
            if rule.is_none() {
                break;
            }
            assert_eq!(a.view(&options).program, b.view(&options).program, "after {rule:?}");
        }
        assert_eq!((a.take_output(), a.ending()), (b.take_output(), b.ending()));
        answers.set(answers.get() + (a.ending() == Some(&Ending::Halted)) as u32);
    });
    assert!(answers.get() > 150, "only {} programs reached an answer", answers.get());
}

#[test]
fn theorem_10_1_concatenation_and_the_trail_are_equivalent() {
    run_alike(
        Language { operators: &["control"], delimiters: &["prompt"], ..Language::BARE },
        "meta",
        "trail",
    );
}

#[test]
fn meta_and_trail_agree_on_every_operator() {
    run_alike(Language::LEVEL_ONE, "meta", "trail");
}

#[test]
fn without_delimiters_cek_agrees_with_both() {
    run_alike(Language::UNDELIMITED, "cek", "meta");
    run_alike(Language::UNDELIMITED, "cek", "trail");
}

#[test]
fn a_reading_is_the_program_with_its_operators_replaced() {
    let language =
        Language { operators: &["shift", "control", "shift0", "control0"], ..Language::LEVEL_ONE };
    for_all(200, programs(language), |program| {
        for (reading, from, to) in
            [(Reading::Static, "control", "shift"), (Reading::Dynamic, "shift", "control")]
        {
            let mut read = Stepper::new(&program, &setup("meta", reading)).unwrap();
            assert_eq!(
                rules(&mut read, 500),
                rules(&mut start(&program.replace(from, to), "meta"), 500)
            );
        }
    });
}

#[test]
fn the_trail_is_catenable_and_the_counters_give_the_figures_cost() {
    let graft = |n: u64| {
        format!(
            "(define (down n) (if (= n 0) 0 (+ 1 (down (control k (k (- n 1))))))) (prompt (down {n}))"
        )
    };
    let cost = |n, machine| {
        let mut stepper = start(&graft(n), machine);
        stepper.run(u64::MAX);
        stepper.stats().measures.pop().unwrap()
    };
    // The ith graft copies the i + 1 frames, or the i - 1 trail cells, that the ith capture took.
    assert_eq!(cost(100, "meta"), ("frames copied by ⋆".to_owned(), (2..=101).sum()));
    assert_eq!(cost(100, "trail"), ("trail cells copied by @".to_owned(), (0..100).sum()));
    // Were `@` to copy, this would be 45 thousand million cells.
    assert_eq!(cost(300_000, "trail").1, (0..300_000).sum::<u64>());
    assert_eq!(output(&graft(300_000), &setup("trail", Reading::Written)), "300000\n");
}
