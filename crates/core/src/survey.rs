//! What a program asks of a machine.

use crate::globals::primitive_at;
use shiftwork_syntax::Span;
use shiftwork_syntax::operator::Reinstatement;
use shiftwork_syntax::term::{Form, Owner, Program, TermId};

/// Something beyond the pure language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Output,
    /// `set!` and mutable data.
    Mutation,
    /// `call/cc` and `let/cc`.
    CallCc,
    /// `C` and `abort`.
    Abort,
    /// Delimiters and `shift`.
    Static,
    /// `control`.
    Dynamic,
    /// `shift0` and `control0`.
    Removal,
    /// Levels above the first.
    Levels,
}

/// What a machine for all level-1 operators runs.
pub const LEVEL_ONE: &[Feature] = {
    use Feature::*;
    &[Output, Mutation, CallCc, Abort, Static, Dynamic, Removal]
};

/// The first place where a program needs a feature.
pub struct Need {
    pub feature: Feature,
    pub form: String,
    pub span: Option<Span>,
}

/// Each feature that the program uses, itself or through the library, in the order of the text.
pub fn survey(program: &Program) -> Vec<Need> {
    let mut needs: Vec<Need> = Vec::new();
    let mut visited = vec![false; program.globals.len()];
    // Inside the library, the blame stays with the program's mention of it.
    let mut waiting: Vec<(TermId, TermId)> = program.forms.iter().rev().map(|&f| (f, f)).collect();
    while let Some((id, outer)) = waiting.pop() {
        let term = &program[id];
        let blamed = if term.span.is_some() { id } else { outer };
        for feature in features(program, id) {
            if needs.iter().all(|need| need.feature != feature) {
                needs.push(Need {
                    feature,
                    form: name(program, blamed),
                    span: program[blamed].span,
                });
            }
        }
        if let Form::Global(global) = term.form
            && let global = program.resolve(global)
            && let Owner::Library(definition) = program[global].owner
            && !std::mem::replace(&mut visited[global.0 as usize], true)
        {
            waiting.push((definition, blamed));
        }
        waiting.extend(term.children().rev().map(|child| (child, blamed)));
    }
    needs
}

fn features(program: &Program, id: TermId) -> Vec<Feature> {
    let when = |applies: bool, feature| applies.then_some(feature);
    let all = match &program[id].form {
        Form::Set => [Some(Feature::Mutation), None, None],
        Form::Global(_) => [primitive_at(program, id).and_then(|(_, p)| p.needs), None, None],
        Form::Delimit(delimiter) => {
            [Some(Feature::Static), when(delimiter.level > 1, Feature::Levels), None]
        }
        Form::Capture { operator, .. } => [
            Some(match operator.reinstatement {
                Reinstatement::Resume => Feature::Static,
                Reinstatement::Graft => Feature::Dynamic,
                Reinstatement::Throw if operator.keeps_context => Feature::CallCc,
                Reinstatement::Throw => Feature::Abort,
            }),
            when(operator.level > 1, Feature::Levels),
            when(operator.removes_delimiter, Feature::Removal),
        ],
        _ => [None; 3],
    };
    all.into_iter().flatten().collect()
}

/// What the user would call the form.
fn name(program: &Program, id: TermId) -> String {
    match &program[id].form {
        Form::Global(global) => program[*global].name.to_string(),
        Form::Delimit(delimiter) => delimiter.name(),
        Form::Capture { operator, .. } => operator.name(),
        _ => "set!".to_owned(),
    }
}
