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
    /// It is taken over only when there is something to show. Until then a program can be typed in,
    /// and Ctrl-C stops a slow compiler.
    device: Option<Box<dyn Device>>,
    look: Look,
}

impl Window {
    /// Without a terminal, it fails with a message that says what to use instead.
    pub fn open(look: Look) -> Result<Self> {
        terminal::require_terminal()?;
        Ok(Self { device: None, look })
    }

    fn device(&mut self) -> Result<&mut dyn Device> {
        let device = match self.device.take() {
            Some(device) => device,
            None => Box::new(terminal::console()?),
        };
        Ok(&mut **self.device.insert(device))
    }

    /// `None` if the user leaves instead.
    pub fn choose_sample(&mut self) -> Result<Option<Sample>> {
        let look = self.look;
        menu::choose_sample(self.device()?, look)
    }

    /// Asks for a call until `load` accepts one. `None` if the user leaves instead.
    pub fn ask_call<T>(
        &mut self,
        missing: &NoEntry,
        load: impl FnMut(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        let look = self.look;
        menu::ask_call(self.device()?, look, missing, load)
    }

    /// Shows one run, or two side by side, until the user quits. The commands come first, each with
    /// its place for messages.
    pub fn debug(mut self, runs: Vec<Run>, commands: Vec<(String, Command)>) -> Result<()> {
        let state = State::new(runs, self.look);
        let mut app = App::new(self.device()?, state);
        app.start_with(commands);
        let result = app.run();
        // Freeing a long history term by term would only delay the exit.
        std::mem::forget(app.state);
        result
    }
}
