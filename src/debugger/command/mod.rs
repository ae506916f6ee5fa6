//! Commands: what they are, and the one table from which keys, prompt, help and manual come.

mod complete;
mod help;
mod key;
mod parse;
mod screen;
mod table;

use std::ops::RangeInclusive;
use std::path::PathBuf;

pub use help::help_lines;
pub use key::Key;
pub use parse::rules as parse_rules;
pub use screen::{Focus, Pane, Screen, Scrolling};
pub use table::{COMMANDS, Entry};

use super::breakpoint::{Spec, Which};
use crate::machine::RuleSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Move(Motion),
    Break(Spec),
    Delete(Which),
    Enable(Which),
    Disable(Which),
    Hide(RuleSet),
    Show(RuleSet),
    /// Hides the routine rules, or shows all if any is hidden.
    ToggleHidden,
    /// At the cursor, unless a step is given.
    Mark(String, Option<u64>),
    Unmark(String),
    /// Selects the frame at a depth, or with `None` the redex again.
    Frame(Option<usize>),
    /// A process by its pid or its name, or with `None` all again.
    Follow(Option<String>),
    /// Selects the message at a place in the mailbox, or none.
    Message(Option<usize>),
    Print(String),
    List(Listing),
    Save(Destination),
    /// The whole run, unless steps are given.
    Export(Destination, Option<RangeInclusive<u64>>),
    Reload,
    /// What the program has changed, or one of those files.
    Files(Option<String>),
    /// A line for the program, or with `None` the end of its input.
    Input(Option<String>),
    /// Checks that a command file is one that this release can read.
    Version(u64),
    Screen(Screen),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Motion {
    Step(u64),
    Back(u64),
    Continue,
    Reverse,
    /// `u64::MAX` is the end.
    Goto(u64),
    GotoMark(String),
    Next,
    Prev,
    NextLine,
    PrevLine,
    Finish,
    Pushed,
    Origin,
    Handler,
    /// To the step that sent the message at this place in the mailbox, or else the latest.
    Sender(Option<usize>),
    /// To the step that raised the exception with this number.
    Exception(u64),
    NextRaise,
    PrevRaise,
    /// With no text, for what was looked for last.
    Find(Option<String>),
    FindBack(Option<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    Breakpoints,
    Exceptions,
    Marks,
    Bindings,
    Stack,
    Processes,
    Tables,
}

/// A file to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Destination {
    pub path: PathBuf,
    /// Whether the user has agreed to replace it.
    pub overwrite: bool,
}
