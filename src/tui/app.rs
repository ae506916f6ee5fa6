//! The loop that draws, waits and reacts.

use std::time::{Duration, Instant};

use anyhow::Result;
use ratatui::layout::Rect;

use super::canvas::Canvas;
use super::console::Device;
use super::progress::Watcher;
use super::state::{Overlay, Page, State};
use super::view::{self, Drawn};

use crate::debugger::Command;
use crate::notation::{Doc, Style};

/// Keys that are waiting are all dealt with before the next frame, but only for this long.
const FRAME: Duration = Duration::from_millis(30);
/// How many steps before the cursor the history pane may show.
const RECALLED: u64 = 128;

pub struct App<'d> {
    pub device: &'d mut dyn Device,
    pub state: State,
    /// The latest frame, over which progress is shown, and where its parts are.
    pub frame: Canvas,
    pub drawn: Drawn,
    /// Whether the latest key was a Ctrl-C that had nothing to stop.
    pub is_warned: bool,
    pub has_quit: bool,
    /// The step before which the user would not wait for the history.
    unrecalled: Option<u64>,
}

impl<'d> App<'d> {
    pub fn new(device: &'d mut dyn Device, state: State) -> Self {
        Self {
            frame: Canvas::new(device.area().unwrap_or(Rect::ZERO), state.look),
            device,
            state,
            drawn: Drawn::default(),
            is_warned: false,
            has_quit: false,
            unrecalled: None,
        }
    }

    /// Stops at the first command that fails or is interrupted, as the others build on it.
    pub fn start_with(&mut self, commands: Vec<(String, Command)>) {
        let mut commands = commands.into_iter();
        for (place, command) in commands.by_ref() {
            match self.execute(command) {
                Ok(flow) if flow.goes_on() && !self.has_quit => continue,
                Ok(_) => {}
                Err(error) => self.state.complain(&error.context(place)),
            }
            break;
        }
        if let Some((place, _)) = commands.next() {
            self.state
                .say(format!("the commands from {place} on were not carried out"));
        }
        let sides = self.state.sides.iter_mut();
        let mut warnings: Vec<_> = sides.flat_map(|it| it.debugger.take_warnings()).collect();
        warnings.dedup();
        let shown = |text| Doc::styled(Style::Bad, "warning: ").words(Style::Plain, text);
        self.state.messages.extend(warnings.iter().map(shown));
    }

    pub fn run(&mut self) -> Result<()> {
        while !self.has_quit {
            self.draw()?;
            self.react()?;
        }
        Ok(())
    }

    /// Deals with the next event or step of play, and with any events that have queued up.
    pub fn react(&mut self) -> Result<()> {
        let patience = self
            .state
            .next_tick
            .map(|due| due.saturating_duration_since(Instant::now()));
        match self.device.next_event(patience)? {
            Some(event) => self.handle(event),
            None => self.play_on(),
        }
        let start = Instant::now();
        while !self.has_quit
            && start.elapsed() < FRAME
            && let Some(event) = self.device.waiting()?.pop_front()
        {
            self.handle(event);
        }
        Ok(())
    }

    pub fn draw(&mut self) -> Result<()> {
        self.prepare_frame()?;
        self.device.show(self.frame.clone())
    }

    pub fn prepare_frame(&mut self) -> Result<()> {
        for side in &mut self.state.sides {
            let mut watcher = Watcher::new(self.device, &self.frame);
            let (step, monitor) = (Some(side.debugger.step()), &mut |it| watcher.poll(it));
            // If that is interrupted, the history is shorter and no harm is done.
            if self.unrecalled != step && side.debugger.recall(RECALLED, monitor).is_err() {
                self.unrecalled = step;
            }
        }
        let area = self.device.area()?;
        if !view::has_room_for_messages(&self.state, area) {
            let messages = std::mem::take(&mut self.state.messages);
            self.state.open(Page::Reply(messages));
        }
        self.frame = Canvas::new(area, self.state.look);
        self.drawn = view::draw(&self.state, &mut self.frame);
        self.keep_scroll_positions();
        Ok(())
    }

    /// Only drawing finds out how far each pane can be scrolled.
    fn keep_scroll_positions(&mut self) {
        for pane in &self.drawn.panes {
            self.state.sides[pane.side].scrolls[pane.pane] = pane.scroll;
        }
        match (self.state.overlays.last_mut(), &mut self.state.quiz) {
            (Some(Overlay::Page(_, scroll)), _) => *scroll = self.drawn.page_scroll,
            (Some(Overlay::List(.., rows)), _) => *rows = self.drawn.list_rows,
            (None, Some(quiz)) => quiz.scroll = self.drawn.page_scroll,
            (None, None) => {}
        }
    }
}
