//! What the page and its worker say to each other.

use super::{Column, Differences, Direction};
use crate::{Diagnostic, Ending, Link, Notation, Rule, Settings, Span, Stats, View};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Replaces the session. `ticket` comes back with every reply about the new one.
    Open {
        ticket: u32,
        link: Box<Link>,
        layout: Layout,
    },
    Command(Command),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    Move(Motion),
    Configure(Settings, Layout),
    /// Pauses the runs, and calls off any search.
    Stop,
    GoOn,
}

/// How much room the page has, in characters and in columns of the timeline.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    pub width: usize,
    pub register_width: usize,
    pub columns: u64,
}

impl Default for Layout {
    fn default() -> Layout {
        Layout { width: 80, register_width: 60, columns: 500 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Motion {
    /// By the step size of the settings.
    Step(Direction),
    /// On to the value of the term in focus, or of the call that is about to be made.
    Over,
    /// On to the value of the top frame.
    Out,
    /// To a step of one side; the other keeps pace.
    To {
        side: usize,
        step: u64,
    },
    /// To a step of each side.
    ToEach(Vec<u64>),
    End,
    Find {
        side: usize,
        target: Target,
        direction: Direction,
    },
}

impl Motion {
    /// Whether it makes the motions before it pointless.
    pub fn is_absolute(&self) -> bool {
        matches!(self, Motion::To { .. } | Motion::ToEach(_) | Motion::End)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    Rule(String),
    Breakpoint,
    /// Of the continuation with this number.
    Capture(u32),
    Resumption(u32),
    /// The step that printed the byte at this offset.
    Output(u64),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    Opened { ticket: u32, opened: Result<Opened, Diagnostic>, machines: Vec<MachineChoice> },
    Report { ticket: u32, report: Box<Report> },
}

/// What stays the same throughout a session.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opened {
    pub notation: Notation,
    pub notices: Vec<Diagnostic>,
    pub lock_step: bool,
    pub sides: Vec<OpenedSide>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenedSide {
    pub machine: String,
    pub source: String,
    /// What each depth of a `Column` measures.
    pub stacks: [Option<String>; 3],
}

/// A line of the menu of machines.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MachineChoice {
    pub id: String,
    pub family: String,
    pub summary: String,
}

/// The parts that are `None` have not changed since the last report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub position: Option<Position>,
    pub timeline: Option<Timeline>,
    pub progress: Vec<Progress>,
    pub differences: Differences,
    /// Whether a motion has yet to arrive.
    pub moving: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Position {
    pub states: Vec<State>,
    /// The form that each breakpoint of the settings stands for.
    pub breakpoints: Vec<Span>,
    /// Why the last motion went nowhere.
    pub remark: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    pub step: u64,
    /// The rule just taken.
    pub rule: Option<Rule>,
    pub view: View,
    /// The counts up to this step.
    pub stats: Stats,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub status: Status,
    /// The counts for all that has been recorded.
    pub totals: Stats,
    /// The last line of output so far.
    pub answer: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Status {
    Running,
    Paused,
    Ended(Ending),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timeline {
    pub lanes: Vec<Lane>,
}

/// The steps after `from` up to `to` of one side, in `slots` equal parts. The run may end sooner,
/// and then has fewer columns than that.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lane {
    pub from: u64,
    pub to: u64,
    pub slots: u64,
    pub columns: Vec<Column>,
}
