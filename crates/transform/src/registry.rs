//! Every transformation, and the control operators that each takes.

use crate::cps::{self, Style};
use crate::normal::{Normalizer, with_plain_definitions};
use crate::output::Output;
use crate::print::print;
use crate::tree::{Fallible, Op, Term};
use crate::{by_name, direct, library, lower, monad, simulate};
use shiftwork_syntax::{Diagnostic, Notation};

pub struct Transformation {
    pub id: &'static str,
    pub summary: &'static str,
    /// Where it is in the literature.
    pub source: &'static str,
    /// The operators of its input; `shiftN` stands for those of every level.
    takes: &'static str,
    apply: fn(&[Term]) -> Fallible<Output>,
}

const STATIC: &str = "shift reset prompt call/cc C abort";
const DYNAMIC: &str = "shift reset control prompt";
const LEVELS: &str = "shiftN resetN promptN";

#[rustfmt::skip]
static ALL: &[Transformation] = &[
    Transformation { id: "cps", summary: "One-pass CPS, by value, with no administrative redexes", source: "Biernacki, §§3.1 and 4.1.1", takes: STATIC,
        apply: |forms| to_cps(forms, Style::OnePass) },
    Transformation { id: "cps-plain", summary: "The textbook CPS transformation, its administrative redexes underlined", source: "Danvy, Fig. 3", takes: STATIC,
        apply: |forms| to_cps(forms, Style::Plain) },
    Transformation { id: "cps-by-name", summary: "Plotkin's CPS for call by name", source: "Biernacki, §3.1", takes: "",
        apply: |forms| to_cps(&by_name::delay(pure(forms)?)?, Style::OnePass) },
    Transformation { id: "direct", summary: "From CPS back to direct style, with call/cc only where it is needed", source: "Danvy and Lawall, Figs. 1, 3 and 4", takes: "",
        apply: |forms| direct::convert(forms).map(|(forms, source_notes)| Output { source_notes, ..print(&forms, &[]) }) },
    Transformation { id: "staged-direct", summary: "Direct style, with each intermediate result named in the order of evaluation", source: "Danvy and Lawall, §5", takes: STATIC,
        apply: |forms| Ok(print(&each(forms, |form| Normalizer { names_everything: false }.term(form))?, &[])) },
    Transformation { id: "staged-cps", summary: "CPS, with each continuation named where a result was", source: "Danvy and Lawall, §5", takes: STATIC,
        apply: |forms| to_cps(forms, Style::Staged) },
    Transformation { id: "extended-cps", summary: "CPS with n + 1 continuations, for operators of level n", source: "Biernacki, §§4.1.1.1 and 4.1.1.3", takes: LEVELS,
        apply: extended },
    Transformation { id: "lower", summary: "One continuation more, and each operator one level down the hierarchy", source: "Biernacki, §4.1.1.3", takes: LEVELS,
        apply: |forms| to_cps(forms, Style::OnePass) },
    Transformation { id: "dynamic-cps", summary: "CPS with a trail and a meta-continuation, for control", source: "Biernacki, §10.7", takes: "shift reset control prompt call/cc C abort",
        apply: |forms| to_cps(forms, Style::Dynamic) },
    Transformation { id: "dynamic-monad", summary: "The program over unit, bind, control and prompt", source: "Biernacki, §10.10", takes: DYNAMIC,
        apply: |forms| Ok(print(&monad::convert(&each(forms, simulate::shift_to_control)?)?, monad::HELPERS)) },
    Transformation { id: "shift-to-control", summary: "shift as control, with a prompt around each resumption", source: "Biernacki, Definition 8.3", takes: "shift reset control prompt call/cc C abort",
        apply: |forms| Ok(print(&each(forms, simulate::shift_to_control)?, &[])) },
    Transformation { id: "control-to-shift", summary: "control from shift, with the trail as a list", source: "Biernacki, §10.11", takes: DYNAMIC,
        apply: |forms| simulated(&each(forms, simulate::shift_to_control)?, ["prompt*", "control*"], simulate::WITH_TRAIL) },
    Transformation { id: "control-to-shift-shan", summary: "control from shift, with the trail as one composed continuation", source: "Biernacki, appendix 9.B", takes: DYNAMIC,
        apply: |forms| simulated(&each(forms, simulate::shift_to_control)?, ["prompt*", "control*"], simulate::COMPOSED) },
    Transformation { id: "shift-to-callcc", summary: "Filinski's shift and reset, from call/cc and one cell", source: "Biernacki, appendix 9.A", takes: "shift reset prompt",
        apply: |forms| simulated(forms, ["reset*", "shift*"], simulate::WITH_CELL) },
];

pub fn transformations() -> impl Iterator<Item = &'static Transformation> {
    ALL.iter()
}

/// Applies the transformation with this id. By default the notation is detected.
pub fn transform(id: &str, source: &str, notation: Option<Notation>) -> Result<Output, Diagnostic> {
    let ids = |wanted: &dyn Fn(&Transformation) -> bool| {
        ALL.iter().filter(|one| wanted(one)).map(|one| one.id).collect::<Vec<_>>().join(", ")
    };
    let Some(transformation) = ALL.iter().find(|known| known.id == id) else {
        return Err(Diagnostic::unplaced(format!("there is no transformation `{id}`"))
            .with_help(format!("they are {}", ids(&|_| true))));
    };
    let (helpers, own) = lower::lower(source, notation)?;
    let forms = with_plain_definitions([helpers, own].concat());
    let mut operators = forms
        .iter()
        .flat_map(Term::walk)
        .filter_map(|term| Some((term.operator_name()?, term.span)));
    if let Some((name, span)) = operators.find(|(name, _)| !transformation.takes(name)) {
        let help = match ids(&|other| other.takes(&name)) {
            none if none.is_empty() => "no transformation takes it".to_owned(),
            some => format!("these take it: {some}"),
        };
        return Err(Diagnostic::new(
            format!("the transformation {id} has no rule for `{name}`"),
            span,
        )
        .with_help(help));
    }
    (transformation.apply)(&forms)
}

impl Transformation {
    fn takes(&self, operator: &str) -> bool {
        let (stem, level) = operator.split_at(operator.trim_end_matches(char::is_numeric).len());
        // `reset0` is only another spelling; `shift0` is another operator.
        let plain = level.is_empty() || (level == "0" && matches!(stem, "reset" | "prompt"));
        self.takes.split(' ').any(|known| {
            (known == stem && plain)
                || (known.strip_suffix('N') == Some(stem) && (plain || level != "0"))
        })
    }
}

fn each(forms: &[Term], change: impl Fn(&Term) -> Fallible<Term>) -> Fallible<Vec<Term>> {
    forms.iter().map(change).collect()
}

fn to_cps(forms: &[Term], style: Style) -> Fallible<Output> {
    Ok(print(&cps::convert(forms, style)?, cps::DYNAMIC_HELPERS))
}

/// Each pass adds a continuation and takes the operators one level down.
fn extended(forms: &[Term]) -> Fallible<Output> {
    let level = |term: &Term| match term.op {
        Op::Delimit(delimiter) => delimiter.level,
        Op::Capture(operator, _) => operator.level,
        _ => 1,
    };
    let levels = forms.iter().flat_map(Term::walk).map(level).max().unwrap_or(1);
    let lower = |forms: Vec<Term>, _| cps::convert(&with_plain_definitions(forms), Style::OnePass);
    Ok(print(&(0..=levels).try_fold(forms.to_vec(), lower)?, &[]))
}

fn simulated(forms: &[Term], names: [&str; 2], helpers: &[(&str, &str)]) -> Fallible<Output> {
    let captures = forms.iter().flat_map(Term::walk).any(|term| matches!(term.op, Op::Capture(..)));
    Ok(print(&each(forms, |form| simulate::by_helpers(form, names, captures))?, helpers))
}

fn pure(forms: &[Term]) -> Fallible<&[Term]> {
    let effect = |term: &&Term| {
        matches!(term.op, Op::Set(_)) || term.callee().is_some_and(library::has_effect)
    };
    match forms.iter().flat_map(Term::walk).find(effect) {
        Some(term) => Err(Diagnostic::new(
            "call by name would change when and how often this effect happens",
            term.span,
        )),
        None => Ok(forms),
    }
}
