//! Which machines a theorem relates, and whether two runs bear it out.

use super::correspondence;
use crate::fault::Ending;
use crate::stepper::Stepper;
use serde::{Deserialize, Serialize};
use shiftwork_syntax::term::{Form, Program};

/// What relates the states of two machines.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Theorem {
    /// Such as "Biernacki's Theorem 10.1".
    pub name: &'static str,
    pub statement: &'static str,
}

/// What a theorem says of two states.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Correspond,
    /// With the first part that does not.
    Differ(String),
    /// The runs are of different programs or readings, or are not at the same point.
    NotAligned,
    TooLarge,
}

const LOCK_STEP: [&[&str]; 3] = [
    &["cek", "ck"],
    &["meta", "meta-subst", "hierarchy", "hierarchy-subst"],
    &["cps-standard", "cps-stack", "cps-copy"],
];

/// Whether two machines go transition for transition, on any program that both run.
pub fn in_lock_step(a: &str, b: &str) -> bool {
    a == b || LOCK_STEP.iter().any(|machines| machines.contains(&a) && machines.contains(&b))
}

const REALIZED: &str = "Substituting each environment into its term turns every state of the \
                        environment machine into that of the substitution machine.";
const REDUCED: &str = "After each contraction, plugging the machine's term into its contexts \
                       gives the term that reduction has reached.";

const SEGMENTS: &str = "The cache on top of the segments is the whole stack, whatever their size.";

/// A machine, those that the theorem relates it to, and the theorem's name and statement.
#[rustfmt::skip]
const THEOREMS: &[(&str, &[&str], &str, &str)] = &[
    ("meta", &["meta-subst"], "Biernacki's Theorem 7.2", REALIZED),
    ("hierarchy", &["hierarchy-subst"], "Biernacki's Theorem 7.5", REALIZED),
    ("cek", &["ck"], "Biernacki's section 3.7.1", REALIZED),
    ("meta", &["trail"], "Biernacki's Theorem 10.1",
     "Concatenating each context with its trail turns the states of the trail machine into those of the definitional machine."),
    ("reduction", &["meta-subst", "ck"], "Biernacki's Theorem 7.3", REDUCED),
    ("reduction", &["hierarchy-subst"], "Biernacki's Theorem 7.6", REDUCED),
    ("reduction", &["meta", "cek"], "Biernacki's Theorems 7.2 and 7.3", REDUCED),
    ("reduction", &["hierarchy"], "Biernacki's Theorems 7.5 and 7.6", REDUCED),
    ("cps-standard", &["cps-stack"], "Danvy's Theorem 1",
     "Substituting the stack for ⋆ turns every state of the stack machine into that of the standard machine."),
    ("cps-copy", &["cps-standard", "cps-stack"], "Danvy's Theorem 2",
     "Substituting the stack for ⋆, and each copy for its swap, gives the state of the standard machine."),
    ("cps-segmented", &["cps-copy", "cps-standard", "cps-recycle"], "Danvy's section 5", SEGMENTS),
    ("cps-recycle", &["cps-copy", "cps-standard"], "Danvy's section 5", SEGMENTS),
    ("meta", &["marks"], "Marks and the meta-context",
     "Cutting the one context at each mark gives the context and the meta-context."),
    ("meta", &["hierarchy"], "Biernacki's section 7.5.2",
     "At level 1 the machine for the hierarchy is the machine with a meta-context."),
    ("meta-subst", &["hierarchy-subst"], "Biernacki's section 7.5.3",
     "At level 1 the machine for the hierarchy is the machine with a meta-context."),
];

/// The theorem that relates two machines, given in either order.
pub fn theorem(a: &str, b: &str) -> Option<Theorem> {
    let relates = |one, others: &[&str]| {
        (one == a && others.contains(&b)) || (one == b && others.contains(&a))
    };
    let found = THEOREMS.iter().find(|(one, others, ..)| relates(*one, others));
    found.map(|&(.., name, statement)| Theorem { name, statement })
}

impl Theorem {
    /// Whether the present states of two runs of one program correspond. Machines in lock step are
    /// compared at the same step; others at the start, at the end, and just after the same number
    /// of contractions, captures and resumptions.
    pub fn check(&self, a: &Stepper, b: &Stepper) -> Verdict {
        if !are_alike(&a.store.program, &b.store.program) {
            return Verdict::NotAligned;
        }
        let aligned = match (a.ending(), b.ending()) {
            (Some(Ending::Halted), Some(Ending::Halted)) => true,
            // A transition that fails leaves no state to look at.
            (Some(Ending::Stuck(x)), Some(Ending::Stuck(y))) if x.message == y.message => {
                return Verdict::Correspond;
            }
            (Some(Ending::Limit(_)), _) | (_, Some(Ending::Limit(_))) => false,
            (Some(_), Some(_)) => return Verdict::Differ("the runs end differently".to_owned()),
            (Some(_), None) | (None, Some(_)) => false,
            _ if in_lock_step(a.machine().id, b.machine().id) => a.steps() == b.steps(),
            _ => contractions(a).is_some() && contractions(a) == contractions(b),
        };
        if !aligned {
            return Verdict::NotAligned;
        }
        match (a.state(), b.state()) {
            (Some(ours), Some(theirs)) => {
                correspondence::check([(ours, &a.store), (theirs, &b.store)])
            }
            _ => match (a.substituted(), b.substituted()) {
                (Some(ours), Some(theirs)) if ours == theirs => Verdict::Correspond,
                (Some(_), Some(_)) => {
                    Verdict::Differ("the terms, after stack substitution".to_owned())
                }
                _ => Verdict::NotAligned,
            },
        }
    }
}

/// How many a run has made, if it has just made one or has not started.
fn contractions(run: &Stepper) -> Option<u64> {
    let rules = run.machine().table().select(|rule| rule.class.is_contraction());
    (run.steps() == 0 || run.tally.just_took(rules)).then(|| run.tally.uses_of(rules))
}

/// Whether a term's id means the same in both.
fn are_alike(a: &Program, b: &Program) -> bool {
    a.terms.len() == b.terms.len()
        && a.globals.len() == b.globals.len()
        && a.terms.iter().zip(&b.terms).all(|(a, b)| {
            a.parent == b.parent
                && match (&a.form, &b.form) {
                    (Form::Capture { operator: a, .. }, Form::Capture { operator: b, .. }) => {
                        a == b
                    }
                    (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
                }
        })
}
