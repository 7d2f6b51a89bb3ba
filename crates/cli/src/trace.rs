//! `shiftwork trace`.

use crate::arguments::{Format, TraceOptions};
use crate::failure::{Failure, tell};
use crate::input::Input;
use crate::run::{conclude, run_to, stats};
use serde::Serialize;
use shiftwork_core::{Entry, View, ViewOptions};
use std::io::{self, Write};

const DEFAULT_MAX_STEPS: u64 = 100_000;

#[derive(Serialize)]
struct Transition<'a> {
    step: u64,
    rule: &'a str,
    /// What this step printed.
    output: &'a str,
    view: &'a View,
}

pub fn trace(options: &TraceOptions, out: &mut impl Write) -> Result<(), Failure> {
    let to = options.to.unwrap_or(u64::MAX);
    if options.from > to {
        return Err(Failure::usage(format!("--from {} comes after --to {to}", options.from)));
    }
    let input = Input::for_run(&options.run)?;
    let mut stepper = input.start()?;
    let last = to.min(options.run.max_steps.unwrap_or(DEFAULT_MAX_STEPS));
    let mut view_options = ViewOptions::default();
    // A register is one line, however long.
    (view_options.width, view_options.register_width) = (1 << 20, 1 << 20);
    let mut print = |step, rule: &str, output: &str, view: &View| {
        let transition = Transition { step, rule, output, view };
        match options.format {
            Format::Text => as_text(&transition, out),
            Format::Jsonl => writeln!(out, "{}", serde_json::to_string(&transition)?),
        }
    };

    run_to(&mut stepper, options.from.saturating_sub(1).min(last), &mut io::sink())?;
    let mut before = stepper.view(&view_options);
    if options.from == 0 && options.format == Format::Text {
        print(0, "start", "", &before)?;
    }
    while stepper.steps() < last {
        let Some(rule) = stepper.step() else { break };
        let mut view = stepper.view(&view_options);
        view.mark_changes(&before);
        print(stepper.steps(), &rule.name, &stepper.take_output(), &view)?;
        before = view;
    }
    if stepper.steps() < to {
        return conclude(&input, stepper, &options.run);
    }
    if options.run.stats {
        tell(&stats(&stepper));
    }
    Ok(())
}

fn as_text(transition: &Transition, out: &mut impl Write) -> io::Result<()> {
    let Transition { step, rule, output, view } = transition;
    writeln!(out, "{step} {rule} ⇒ {}", view.configuration)?;
    let mut line = |name: &str, text: &str| writeln!(out, "    {name:<13} {text}");
    if let Some(program) = &view.program {
        line("Program", &program.text)?;
    }
    for register in &view.registers {
        let entries = entries(&register.entries);
        line(&register.name, if entries.is_empty() { &register.empty } else { &entries })?;
    }
    if !output.is_empty() {
        line("Output", &format!("{output:?}"))?;
    }
    Ok(())
}

fn entries(all: &[Entry]) -> String {
    let one = |entry: &Entry| {
        let label = entry.label.as_ref().map_or(String::new(), |label| format!("{label}: "));
        match (&entry.text, entry.folded) {
            (_, Some(count)) => format!("… {count} more"),
            (Some(text), _) => label + &text.text,
            (None, _) => format!("{label}[{}]", entries(&entry.entries)),
        }
    };
    all.iter().map(one).collect::<Vec<_>>().join(", ")
}
