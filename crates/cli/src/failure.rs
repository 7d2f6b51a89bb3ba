//! How the command fails: a message on standard error, and an exit status.

use crate::input::Input;
use codespan_reporting::diagnostic::{self, Label, Severity};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::{self, termcolor::NoColor};
use shiftwork_core::{Diagnostic, Ending};
use std::io::{self, Write};
use std::process::ExitCode;

/// A longer line is not quoted: its place is given instead.
const LONGEST_QUOTED_LINE: usize = 500;

pub struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    pub fn usage(message: impl std::fmt::Display) -> Failure {
        Failure { status: 2, message: format!("error: {message}\n") }
    }

    pub fn bad_input(input: &Input, diagnostic: &Diagnostic) -> Failure {
        Failure { status: 2, message: render(input, Severity::Error, diagnostic) }
    }

    pub fn ill_typed(input: &Input, diagnostic: &Diagnostic) -> Failure {
        Failure { status: 1, ..Failure::bad_input(input, diagnostic) }
    }

    pub fn limit(input: &Input, diagnostic: &Diagnostic) -> Failure {
        Failure { status: 3, ..Failure::bad_input(input, diagnostic) }
    }

    /// How a run ended, after `steps`; `None` means that it was still going at its limit.
    pub fn of_run(input: &Input, ending: Option<&Ending>, steps: u64) -> Result<(), Failure> {
        let (status, mut diagnostic, note) = match ending {
            Some(Ending::Halted) => return Ok(()),
            Some(Ending::Stuck(why)) => (1, why.clone(), format!("stuck after step {steps}")),
            Some(Ending::Limit(why)) => (3, why.clone(), format!("stopped after step {steps}")),
            None => {
                let why = Diagnostic::unplaced(format!("stopped at the limit of {steps} steps"));
                (3, why, "--max-steps sets another".to_owned())
            }
        };
        diagnostic.help =
            Some(diagnostic.help.map_or(note.clone(), |help| format!("{help}\n{note}")));
        Err(Failure { status, message: render(input, Severity::Error, &diagnostic) })
    }

    pub fn report(self) -> ExitCode {
        tell(&self.message);
        ExitCode::from(self.status)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure { status: 0, message: String::new() },
            _ => Failure::usage(format!("cannot write the output: {error}")),
        }
    }
}

/// Writes to standard error. If that is closed too, there is no one left to tell.
pub fn tell(message: &str) {
    let _ = io::stderr().write_all(message.as_bytes());
}

pub fn notify(input: &Input, notices: &[Diagnostic]) {
    notices.iter().for_each(|notice| tell(&render(input, Severity::Warning, notice)));
}

fn render(input: &Input, severity: Severity, about: &Diagnostic) -> String {
    // One byte for one, so that spans still fit, and no escape sequence reaches the terminal.
    let source = input.link.program.replace("\r\n", " \n").replace('\r', "\n");
    let source = source.replace(|c: char| c.is_ascii_control() && !c.is_ascii_whitespace(), "?");
    let fits = |range: &std::ops::Range<usize>| source.get(range.clone()).is_some();
    let related = about
        .related
        .iter()
        .map(|(span, text)| Label::secondary((), span.range()).with_message(text));
    let own = about.span.map(|span| Label::primary((), span.range()));
    let mut labels: Vec<Label<()>> =
        own.into_iter().chain(related).filter(|label| fits(&label.range)).collect();
    if let Some(same) = (1..labels.len()).find(|&other| labels[other].range == labels[0].range) {
        labels[0].message = labels.remove(same).message;
    }
    let long = labels.iter().any(|Label { range, .. }| {
        let start = source[..range.start].rfind('\n').map_or(0, |at| at + 1);
        let end = source[range.end..].find('\n').map_or(source.len(), |at| range.end + at);
        source[start..end].lines().any(|line| line.len() > LONGEST_QUOTED_LINE)
    });
    let diagnostic = diagnostic::Diagnostic::new(severity)
        .with_message(&about.message)
        .with_labels(labels)
        .with_notes(about.help.iter().cloned().collect());
    let display_style = if long { term::DisplayStyle::Medium } else { term::DisplayStyle::Rich };
    let (config, mut text) =
        (term::Config { display_style, ..Default::default() }, NoColor::new(Vec::new()));
    match term::emit(&mut text, &config, &SimpleFile::new(&input.name, &source), &diagnostic) {
        Ok(()) => String::from_utf8_lossy(text.get_ref()).trim_end().to_owned() + "\n",
        Err(_) => format!("error: {about}\n"),
    }
}
