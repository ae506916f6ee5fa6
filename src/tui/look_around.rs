//! The commands that change what is in view and leave the run alone.

use anyhow::{Result, bail};

use super::app::App;
use super::execute::Flow;
use super::pane;
use super::viewpoint::Reading;
use crate::debugger::{Command, Focus, Pane, Scrolling};
use crate::node::Pid;
use crate::notation::Dialect;

impl App<'_> {
    pub fn focus(&mut self, focus: Focus) -> Result<()> {
        let scene = self.state.scene(self.state.active);
        let panes: Vec<_> = Pane::ALL
            .iter()
            .copied()
            .filter(|&pane| scene.has(pane))
            .collect();
        let at = panes
            .iter()
            .position(|&pane| pane == self.state.panes.focus)
            .unwrap_or(0);
        match focus {
            Focus::Next => self.state.panes.focus = panes[(at + 1) % panes.len()],
            Focus::Previous => self.state.panes.focus = panes[(at + panes.len() - 1) % panes.len()],
            Focus::On(pane) if panes.contains(&pane) => {
                if pane == self.state.panes.focus {
                    let name = pane.name();
                    self.state
                        .say(format!("the {name} pane has the focus; Z zooms it"));
                }
                self.state.panes.focus_on(pane);
            }
            Focus::On(Pane::Processes | Pane::Messages) => {
                bail!("so far there has been only one process, and no message")
            }
            Focus::On(Pane::Tables) => bail!("there is no table at this step"),
            Focus::On(_) => bail!("this program's source is Core Erlang already"),
        }
        Ok(())
    }

    pub fn scroll(&mut self, pane: Pane, scrolling: Scrolling) -> Result<Flow> {
        // Only a frame that is up to date knows whether there is more to see.
        self.prepare_frame()?;
        let active = self.state.active;
        if !self.state.scene(active).has(pane) {
            bail!(
                "the {} pane has nothing at this step; Tab turns to the next",
                pane.name()
            );
        }
        let Some(shown) = self
            .drawn
            .panes
            .iter()
            .find(|it| (it.side, it.pane) == (active, pane))
        else {
            bail!("the screen is too small to show that pane");
        };
        let rows = scrolling.rows(shown.height);
        if pane == Pane::Stack {
            return self.select_frame(rows, shown.height);
        }
        if pane == Pane::Processes {
            return self.select_among_processes(scrolling);
        }
        if !(if rows < 0 {
            shown.more_above
        } else {
            shown.more_below
        }) {
            let end = if rows < 0 { "above" } else { "below" };
            self.state.say(format!(
                "the {} pane has nothing more {end}; . expands terms, Tab turns to the next",
                pane.name()
            ));
            return Ok(Flow::Idle);
        }
        let scroll = &mut self.state.side().scrolls[pane];
        *scroll = scroll.by(if pane::grows_downwards(pane) {
            -rows
        } else {
            rows
        });
        Ok(Flow::Done)
    }

    /// Above the top frame is the redex.
    fn select_frame(&mut self, rows: isize, height: usize) -> Result<Flow> {
        let scene = self.state.scene(self.state.active);
        let (top, before) = (
            scene.machine().stack().depth(),
            scene.debugger.selected_frame(),
        );
        let next = |selected: Option<usize>| match selected {
            None => (rows > 0 && top > 0).then_some(top),
            Some(depth) if rows > 0 => pane::frame_below(scene, height, depth).or(selected),
            Some(depth) => pane::frame_above(scene, height, depth),
        };
        let after = (0..rows.unsigned_abs()).fold(before, |selected, _| next(selected));
        if after.is_none() && self.state.side().scrolls[Pane::Stack].held {
            self.state.side().scrolls.release(&[Pane::Stack]);
        } else if after == before {
            self.state.say(match before {
                Some(_) => "this is the bottom frame",
                None if top == 0 => "the stack is empty; Tab turns to the next pane",
                None => "↓ selects a frame, and Tab turns to the next pane",
            });
            return Ok(Flow::Idle);
        }
        self.execute(Command::Frame(after))
    }

    /// A row goes through a process's messages too, and a page straight to the next process.
    fn select_among_processes(&mut self, scrolling: Scrolling) -> Result<Flow> {
        let debugger = self.state.debugger();
        let (node, place) = (debugger.machine(), debugger.selected_message().unwrap_or(0));
        let follow = |pid: Pid| Command::Follow(Some(pid.to_string()));
        let command = match scrolling {
            Scrolling::Down if place < node.running().mailbox.len() => {
                Some(Command::Message(Some(place + 1)))
            }
            Scrolling::Up if place > 0 => Some(Command::Message((place > 1).then(|| place - 1))),
            Scrolling::Down | Scrolling::PageDown => pane::listed_after(node, 1).pop().map(follow),
            Scrolling::Up | Scrolling::PageUp => pane::listed_before(node, 1).pop().map(follow),
        };
        let is_followed = debugger.followed() == Some(node.pid());
        match command.or((!is_followed).then(|| follow(node.pid()))) {
            Some(command) => self.execute(command),
            None => {
                self.state
                    .say("no process comes further this way; Esc follows all again");
                Ok(Flow::Idle)
            }
        }
    }

    pub fn reset(&mut self) -> Result<Flow> {
        let was_zoomed = std::mem::take(&mut self.state.panes.is_zoomed);
        let had_moved = std::mem::replace(&mut self.state.panes.focus, Pane::Stack) != Pane::Stack;
        let side = self.state.side();
        if !(was_zoomed
            || had_moved
            || side.scrolls.is_any_held()
            || side.debugger.followed().is_some()
            || side.debugger.selected_message().is_some()
            || side.debugger.selected_frame().is_some())
        {
            self.state.say("nothing is selected or scrolled; q quits");
            return Ok(Flow::Idle);
        }
        side.scrolls.release(Pane::ALL);
        if side.debugger.followed().is_some() && side.debugger.selected_frame().is_none() {
            return self.execute(Command::Follow(None));
        }
        self.execute(Command::Message(None))?;
        self.execute(Command::Frame(None))
    }

    pub fn change_detail(&mut self, change: i32) -> Flow {
        let before = self.state.reading.detail;
        let detail = before
            .saturating_add_signed(change)
            .min(Reading::MAX_DETAIL);
        self.state.reading.detail = detail;
        self.state.say(match detail {
            0 => "terms are cut to fit their panes".to_owned(),
            _ if detail == before => {
                "terms are expanded as far as they go; `print` shows any part".to_owned()
            }
            _ => format!(
                "terms get {} times the room; scroll or zoom a pane to read them",
                4_u32.pow(detail)
            ),
        });
        if detail == before {
            Flow::Idle
        } else {
            Flow::Done
        }
    }

    pub fn switch_strings(&mut self) {
        self.state.reading.strings ^= true;
        let shape = if self.state.reading.strings {
            "strings"
        } else {
            "lists"
        };
        self.state
            .say(format!("printable lists are shown as {shape}"));
    }

    pub fn switch_dialect(&mut self) {
        let (dialect, whose) = match self.state.reading.dialect {
            Dialect::Erlang => (Dialect::Paper, "the paper"),
            Dialect::Paper | Dialect::Source => (Dialect::Erlang, "Erlang"),
        };
        self.state.reading.dialect = dialect;
        self.state.say(format!("values are written as in {whose}"));
    }

    pub fn switch_folding(&mut self) {
        self.state.reading.folds ^= true;
        self.state.say(match self.state.reading.folds {
            true => "like frames are folded when the stack does not fit",
            false => "every frame has its own row",
        });
    }
}
