//! From a command to a new state.

use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::app::App;
use super::list::List;
use super::progress::Watcher;
use super::state::{Asking, Overlay, Page};
use super::widget::prompt::Prompt;
use super::widget::scroll::Scroll;
use crate::debugger::{
    Command, Focus, Listing, Motion, Pane, Reply, RuleCounts, Screen, WouldOverwrite,
};
use crate::machine::RuleSet;
use crate::notation::{counted, grouped};

const MAX_PACE: u32 = 1024;
/// A count repeats a command other than a step at most this often.
const MAX_REPEATS: u64 = 10_000;

/// How a command went, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flow {
    /// It was interrupted, or waits for an answer.
    Stopped,
    /// There was nothing to do.
    Idle,
    Done,
}

impl Flow {
    pub fn goes_on(self) -> bool {
        self != Self::Stopped
    }
}

impl App<'_> {
    /// As `execute`, with any error as a message.
    pub fn carry_out(&mut self, command: Command) -> Flow {
        self.execute(command).unwrap_or_else(|error| {
            self.state.complain(&error);
            Flow::Stopped
        })
    }

    /// A command whose key had a count before it.
    pub fn repeat(&mut self, command: Command, count: u64) {
        let (command, repeats) = match command {
            Command::Move(Motion::Step(1)) => (Motion::Step(count).into(), 1),
            Command::Move(Motion::Back(1)) => (Motion::Back(count).into(), 1),
            Command::Screen(Screen::Prompt(text)) if text == "goto " => {
                (Motion::Goto(count).into(), 1)
            }
            Command::Screen(Screen::Play(None)) => (Screen::Play(count.try_into().ok()).into(), 1),
            Command::Move(_)
            | Command::Screen(
                Screen::Scroll(_)
                | Screen::Focus(_)
                | Screen::Expand
                | Screen::Shrink
                | Screen::Faster
                | Screen::Slower,
            ) => (command, count.clamp(1, MAX_REPEATS)),
            _ => (command, 1),
        };
        let mut drawn_at = Instant::now();
        for _ in 0..repeats {
            self.state.messages.clear();
            if self.carry_out(command.clone()) != Flow::Done {
                return;
            }
            if drawn_at.elapsed() > Duration::from_millis(100) {
                drawn_at = Instant::now();
                if self.draw().is_err()
                    || self
                        .device
                        .waiting()
                        .is_ok_and(|it| it.pop_front().is_some())
                {
                    return self.state.say("interrupted");
                }
            }
        }
        if count > MAX_REPEATS && repeats == MAX_REPEATS {
            self.state.say(format!(
                "a count repeats this at most {} times",
                grouped(MAX_REPEATS)
            ));
        }
    }

    pub fn execute(&mut self, command: Command) -> Result<Flow> {
        use Command::*;
        if matches!(command, Move(_) | Reload) {
            // Its question would be about another step.
            self.state.quiz = None;
        }
        let sides = match command {
            Screen(screen) => return self.show(screen),
            List(listing) => return self.list(listing),
            Follow(which) => return self.follow(which),
            Files(_) | Frame(_) | Message(_) | Print(_) | Save(_) | Export(..) | Version(_) => {
                self.state.active..self.state.active + 1
            }
            _ => self.state.moving_sides(),
        };
        let (mut flow, mut said) = (Flow::Idle, Vec::new());
        for side in sides.clone() {
            let (outcome, text) = match self.execute_on(side, command.clone()) {
                Ok(Reply::Moved | Reply::Screen(_)) => (Flow::Done, None),
                Ok(Reply::Done(text)) => (Flow::Done, Some(text)),
                Ok(Reply::Idle(text)) => (Flow::Idle, Some(text)),
                Ok(Reply::Shown(rows)) => {
                    self.state.messages.extend(rows);
                    (Flow::Done, None)
                }
                Ok(Reply::WantsInput) => {
                    self.state.say(
                        "the program waits for input: type a line, or `eof` in place of `input`",
                    );
                    self.state.asking = Some(Asking::Command(Prompt::starting_with("input ")));
                    return Ok(Flow::Stopped);
                }
                Ok(Reply::Interrupted) => {
                    let step = grouped(self.state.sides[side].debugger.step());
                    self.state.say(format!("interrupted at step {step}"));
                    return Ok(Flow::Stopped);
                }
                Err(error) if sides.len() > 1 => (Flow::Idle, Some(format!("{error:#}"))),
                Err(error) => {
                    self.state.asking = Some(Asking::Consent(error.downcast::<WouldOverwrite>()?));
                    return Ok(Flow::Stopped);
                }
            };
            flow = flow.max(outcome);
            said.push((side, text));
        }
        self.report(said);
        Ok(flow)
    }

    /// What both sides say is said once.
    fn report(&mut self, mut said: Vec<(usize, Option<String>)>) {
        said.dedup_by(|(_, a), (_, b)| a == b);
        let is_unanimous = said.len() == 1;
        let texts = said
            .into_iter()
            .filter_map(|(side, text)| match is_unanimous {
                true => text,
                false => Some(format!("{}: {}", self.state.sides[side].name, text?)),
            });
        let text = texts.collect::<Vec<_>>().join("; ");
        text.lines().for_each(|line| self.state.say(line));
    }

    pub(super) fn execute_on(&mut self, side: usize, command: Command) -> Result<Reply> {
        let side = &mut self.state.sides[side];
        let from = side.debugger.step();
        let is_stepping_back = matches!(command, Command::Move(Motion::Back(_)));
        let is_stepping_over = matches!(command, Command::Move(Motion::Next | Motion::Finish));
        let mut watcher = Watcher::new(self.device, &self.frame);
        let selected = side.debugger.selected_frame();
        let reply = side
            .debugger
            .execute(command, &mut |progress| watcher.poll(progress));
        if side.debugger.selected_frame() != selected {
            side.scrolls
                .release(&[Pane::Redex, Pane::Source, Pane::Core, Pane::Bindings]);
        }
        if side.debugger.step() != from {
            side.arrive(from, is_stepping_back);
            side.has_stepped_over = is_stepping_over;
            if let Some(Overlay::Page(Page::Explanation, scroll)) = self.state.overlays.last_mut()
                && !is_stepping_back
            {
                *scroll = Scroll::default();
            }
        }
        reply
    }

    /// The panes show the process, so its description is not needed.
    fn follow(&mut self, which: Option<String>) -> Result<Flow> {
        self.execute_on(self.state.active, Command::Follow(which))?;
        self.state.side().scrolls.release(&[
            Pane::Redex,
            Pane::Stack,
            Pane::Source,
            Pane::Core,
            Pane::Bindings,
        ]);
        let debugger = self.state.debugger();
        self.state.say(match debugger.followed() {
            Some(pid) => format!(
                "stepping stops only in {}; Esc follows all again",
                debugger.machine().title_of(pid)
            ),
            None => "stepping stops in every process".to_owned(),
        });
        Ok(Flow::Done)
    }

    fn list(&mut self, listing: Listing) -> Result<Flow> {
        let focus = |pane| Screen::Focus(Focus::On(pane));
        match listing {
            Listing::Breakpoints => Ok(self.open_list(List::Breakpoints)),
            Listing::Exceptions => Ok(self.open_list(List::Exceptions)),
            Listing::Marks => Ok(self.open_list(List::Marks)),
            Listing::Bindings => self.show(focus(Pane::Bindings)),
            Listing::Stack => self.show(focus(Pane::Stack)),
            Listing::Processes => self.show(focus(Pane::Processes)),
            Listing::Tables => self.show(focus(Pane::Tables)),
        }
    }

    fn open_list(&mut self, list: List) -> Flow {
        let picker = list.picker(self.state.debugger());
        if picker.len() == 0 {
            self.state.say(list.why_empty());
            return Flow::Idle;
        }
        self.state
            .overlays
            .push(Overlay::List(list, picker, Default::default()));
        Flow::Done
    }

    fn show(&mut self, screen: Screen) -> Result<Flow> {
        let state = &mut self.state;
        match screen {
            Screen::PickBreakpoint => return Ok(self.open_list(List::Triggers)),
            Screen::PickHidden => return Ok(self.open_list(List::Hidden)),
            Screen::Rules(rules) => self.open_rules(rules),
            Screen::Explain => state.open(Page::Explanation),
            Screen::Help(command) => state.open(Page::Help(command)),
            Screen::Quiz(seed) => return self.start_quiz(seed),
            Screen::Prompt(text) => {
                state.asking = Some(Asking::Command(Prompt::starting_with(&text)))
            }
            Screen::Play(pace) => {
                state.pace = pace.unwrap_or(state.pace).clamp(1, MAX_PACE);
                state.next_tick = Some(Instant::now());
            }
            Screen::Faster => self.set_pace(self.state.pace * 2),
            Screen::Slower => self.set_pace(self.state.pace / 2),
            Screen::Scroll(scrolling) => return self.scroll(self.state.panes.focus, scrolling),
            Screen::Focus(focus) => self.focus(focus)?,
            Screen::Zoom => state.panes.is_zoomed ^= true,
            Screen::Reset => return self.reset(),
            Screen::Expand => return Ok(self.change_detail(1)),
            Screen::Shrink => return Ok(self.change_detail(-1)),
            Screen::Strings => self.switch_strings(),
            Screen::Dialect => self.switch_dialect(),
            Screen::Fold => self.switch_folding(),
            Screen::OtherSide | Screen::Together if state.sides.len() < 2 => {
                bail!("there is only one run; `framestep equiv --debug` shows two")
            }
            Screen::OtherSide => state.active = (state.active + 1) % state.sides.len(),
            Screen::Together => {
                state.together ^= true;
                state.say(if state.together {
                    "commands are for both runs"
                } else {
                    "commands are for the run marked ▶"
                });
            }
            Screen::Redraw => self.device.refresh()?,
            Screen::Suspend => self.device.suspend()?,
            Screen::Quit => self.has_quit = true,
        }
        Ok(Flow::Done)
    }

    fn open_rules(&mut self, mut rules: RuleSet) {
        if rules == RuleSet::ALL {
            rules = self.state.debugger().known_rules();
        }
        match rules.iter().collect::<Vec<_>>()[..] {
            [] => self.state.open(Page::Notation),
            [rule] => {
                let fired = self.count_rules().map(|counts| counts.of(rule));
                self.state.open(Page::Rule(rule, fired));
            }
            _ => {
                let counts = self.count_rules().map(Box::new);
                self.open_list(List::Rules(rules, counts));
            }
        }
    }

    /// `None` if the user would rather not wait.
    fn count_rules(&mut self) -> Option<RuleCounts> {
        let mut watcher = Watcher::new(self.device, &self.frame);
        let debugger = &mut self.state.sides[self.state.active].debugger;
        debugger
            .count_rules(&mut |progress| watcher.poll(progress))
            .ok()
    }

    fn set_pace(&mut self, pace: u32) {
        self.state.pace = pace.clamp(1, MAX_PACE);
        let steps = counted(self.state.pace.into(), "step");
        self.state.say(format!("play takes {steps} a second"));
    }

    /// Takes the steps of play that are due.
    pub fn play_on(&mut self) {
        let (now, period) = (Instant::now(), Duration::from_secs(1) / self.state.pace);
        while let Some(due) = self.state.next_tick.filter(|&due| due <= now) {
            // Steps that are long overdue are not made up for.
            self.state.next_tick = Some(due.max(now - Duration::from_millis(50)) + period);
            self.state.messages.clear();
            let flow = self.carry_out(Motion::Step(1).into());
            let sides = self.state.moving_sides();
            let sides = &mut self.state.sides[sides];
            let has_ended = sides.iter().all(|side| side.debugger.outcome().is_some());
            let mut going = sides
                .iter_mut()
                .filter(|side| side.debugger.outcome().is_none());
            let breakpoint = going.find_map(|side| side.debugger.breakpoint_here());
            if flow != Flow::Done || has_ended || breakpoint.is_some() {
                self.state.next_tick = None;
                breakpoint.into_iter().for_each(|text| self.state.say(text));
            }
        }
    }
}
