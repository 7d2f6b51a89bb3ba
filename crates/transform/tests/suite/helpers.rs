use crate::programs::Language;
use crate::support::{output, repository};
use shiftwork_core::{Diagnostic, Ending, Notation, Reading, Setup, Stepper};
use shiftwork_syntax::term::{Form, Program, TermId};
use shiftwork_transform::{Options, transform};

pub const PURE: Language = Language { sugar: true, ..Language::BARE };
pub const CALLCC: Language = Language { operators: &["call/cc", "let/cc"], ..PURE };
pub const STATIC: Language =
    Language { operators: &["shift"], delimiters: &["reset"], effects: true, ..PURE };

pub fn text(id: &str, source: &str) -> String {
    transform(id, source, &Options::default())
        .unwrap_or_else(|why| panic!("{id}: {why} in {source}"))
        .text
}

/// The message, and the text that it points at.
pub fn placed(why: Diagnostic, source: &str) -> (String, &str) {
    (why.message, why.span.map_or("", |span| &source[span.range()]))
}

pub fn refusal<'a>(id: &str, source: &'a str) -> (String, &'a str) {
    placed(
        transform(id, source, &Options::default()).map(|output| output.text).unwrap_err(),
        source,
    )
}

pub fn run(source: &str) -> String {
    output(source, &Setup::default())
}

/// What it prints, if it ends soon.
pub fn try_run(source: &str, setup: &Setup) -> Option<String> {
    let mut stepper = Stepper::new(source, setup).unwrap();
    stepper.run(5_000);
    (stepper.ending() == Some(&Ending::Halted)).then(|| stepper.take_output())
}

/// The name, source and expected output of each case in these folders of `tests/cases`.
pub fn cases(folders: &[&str]) -> Vec<(String, String, String)> {
    let files = folders.iter().flat_map(|folder| {
        std::fs::read_dir(repository().join("tests/cases").join(folder)).unwrap()
    });
    let sources =
        files.map(|file| file.unwrap().path()).filter(|file| file.extension().unwrap() != "out");
    let read = |file: &std::path::Path| std::fs::read_to_string(file).unwrap();
    sources
        .map(|file| {
            (
                file.file_stem().unwrap().to_string_lossy().into(),
                read(&file),
                read(&file.with_extension("out")),
            )
        })
        .collect()
}

/// A text that is the same for programs that differ only in the names of local variables.
pub fn nameless(source: &str) -> String {
    fn write(program: &Program, id: TermId) -> String {
        let head = match &program[id].form {
            Form::Literal(datum) => {
                return format!(
                    "{:?}",
                    datum.items().map_or(Err(&datum.shape), |items| Ok(items.len()))
                );
            }
            Form::Local { depth, index, .. } => return format!("#{depth}.{index}"),
            Form::Global(global) => return program[*global].name.to_string(),
            Form::Let { .. } => "Let".to_owned(),
            Form::If(_) => "If".to_owned(),
            other => format!("{other:?}").split(' ').next().unwrap().to_owned(),
        };
        let parts: Vec<String> =
            program[id].children().map(|child| write(program, child)).collect();
        format!(
            "({head}{} {})",
            program[id].names().map_or(0, |names| names.len()),
            parts.join(" ")
        )
    }
    let program = shiftwork_syntax::parse(source, Notation::Scheme, Reading::Written).unwrap();
    program.forms.iter().map(|&form| write(&program, form)).collect()
}
