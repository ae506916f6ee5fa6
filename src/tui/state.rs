//! Everything that the view shows.

use std::time::Instant;

use super::list::{Choice, List};
use super::pane::Scene;
use super::quiz::Quizzing;
use super::viewpoint::{Panes, Reading, Side};
use super::widget::picker::{Picker, Rows};
use super::widget::prompt::Prompt;
use super::widget::scroll::Scroll;
use super::{Look, Run};
use crate::debugger::{Debugger, WouldOverwrite};
use crate::machine::Rule;
use crate::notation::{Doc, Style};
use crate::teach::Quiz;

pub struct State {
    pub look: Look,
    /// One run, or two side by side.
    pub sides: Vec<Side>,
    pub active: usize,
    /// Whether motions and breakpoints are for both sides.
    pub together: bool,
    pub panes: Panes,
    pub reading: Reading,
    /// The last one is shown, and gets the keys.
    pub overlays: Vec<Overlay>,
    pub quiz: Option<Quizzing>,
    pub asking: Option<Asking>,
    /// What was entered at the prompt, oldest first.
    pub entered: Vec<String>,
    /// The number that has been typed before a key.
    pub count: Option<u64>,
    /// What the latest key had to say.
    pub messages: Vec<Doc>,
    /// In steps a second.
    pub pace: u32,
    /// While playing, when the next step is due.
    pub next_tick: Option<Instant>,
}

/// What the line above the hints waits for.
pub enum Asking {
    Command(Prompt),
    Consent(WouldOverwrite),
}

pub enum Overlay {
    Page(Page, Scroll),
    List(List, Picker<Choice>, Rows),
}

/// Text to read.
pub enum Page {
    Help(Option<&'static str>),
    Explanation,
    /// With how often it has fired, unless counting was interrupted.
    Rule(Rule, Option<u64>),
    Notation,
    Score(Quiz),
    /// Messages that are too long for their usual place.
    Reply(Vec<Doc>),
}

impl State {
    pub fn new(runs: Vec<Run>, look: Look) -> Self {
        let sides: Vec<_> = runs
            .into_iter()
            .map(|run| Side::new(run.name, run.debugger))
            .collect();
        let is_erlang = sides.iter().any(Side::is_erlang);
        Self {
            look,
            sides,
            active: 0,
            together: true,
            panes: Panes::new(is_erlang),
            reading: Reading::new(is_erlang),
            overlays: Vec::new(),
            quiz: None,
            asking: None,
            entered: Vec::new(),
            count: None,
            messages: Vec::new(),
            pace: 4,
            next_tick: None,
        }
    }

    pub fn side(&mut self) -> &mut Side {
        &mut self.sides[self.active]
    }

    pub fn debugger(&self) -> &Debugger {
        &self.sides[self.active].debugger
    }

    /// The sides that a motion is for.
    pub fn moving_sides(&self) -> std::ops::Range<usize> {
        match self.together {
            true => 0..self.sides.len(),
            false => self.active..self.active + 1,
        }
    }

    pub fn scene(&self, side: usize) -> Scene<'_> {
        Scene {
            debugger: &self.sides[side].debugger,
            reading: self.reading,
            look: self.look,
            is_secretive: self.quiz.is_some(),
            has_stepped_over: self.sides[side].has_stepped_over,
        }
    }

    pub fn say(&mut self, text: impl AsRef<str>) {
        self.messages.push(Doc::new().words(Style::Plain, text));
    }

    /// The further lines of an error may quote source, so they keep their shape.
    pub fn complain(&mut self, error: &anyhow::Error) {
        let text = format!("{error:#}");
        let mut lines = text.lines();
        let first = lines.next().unwrap_or_default();
        self.messages
            .push(Doc::styled(Style::Bad, "error: ").words(Style::Plain, first));
        self.messages
            .extend(lines.map(|line| Doc::styled(Style::Plain, line)));
    }

    pub fn open(&mut self, page: Page) {
        self.overlays.push(Overlay::Page(page, Scroll::default()));
    }
}
