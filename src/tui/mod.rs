//! The screen: a key becomes a command (`input`), a command changes the state (`execute`), and the
//! view only reads that (`view`, `pane`).

mod app;
mod canvas;
mod console;
mod execute;
mod input;
mod layout;
mod list;
mod look_around;
mod menu;
mod mouse;
mod pane;
mod progress;
mod quiz;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod view;
mod viewpoint;
mod widget;

use anyhow::Result;

use self::app::App;
use self::console::Device;
use self::state::State;
pub use self::theme::Look;
use crate::debugger::{Command, Debugger};
use crate::load::NoEntry;
use crate::load::samples::Sample;

/// A run to show, and what to call it.
pub struct Run {
    pub name: String,
    pub debugger: Debugger,
}

/// The terminal, for as long as framestep has it.
pub struct Window {
    device: Box<dyn Device>,
    look: Look,
}

impl Window {
    /// Without a terminal, it fails with a message that says what to use instead.
    pub fn open(look: Look) -> Result<Self> {
        let device = Box::new(terminal::console()?);
        Ok(Self { device, look })
    }

    /// `None` if the user leaves instead.
    pub fn choose_sample(&mut self) -> Result<Option<Sample>> {
        menu::choose_sample(&mut *self.device, self.look)
    }

    /// Asks for a call until `load` accepts one. `None` if the user leaves instead.
    pub fn ask_call<T>(
        &mut self,
        missing: &NoEntry,
        load: impl FnMut(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        menu::ask_call(&mut *self.device, self.look, missing, load)
    }

    /// Shows one run, or two side by side, until the user quits. The commands come first, each with
    /// its place for messages.
    pub fn debug(mut self, runs: Vec<Run>, commands: Vec<(String, Command)>) -> Result<()> {
        let mut app = App::new(&mut *self.device, State::new(runs, self.look));
        app.start_with(commands);
        let result = app.run();
        // Freeing a long history term by term would only delay the exit.
        std::mem::forget(app.state);
        result
    }
}
