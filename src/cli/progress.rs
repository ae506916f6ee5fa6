//! A line on a terminal's standard error that shows how long work is going, and Ctrl-C.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;

use super::paint::columns;
use super::{Exit, harmless};
use crate::notation::grouped;

/// Work that is done sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

pub struct Progress {
    started: Instant,
    /// `None` if standard error is no terminal.
    next_drawing: Option<Instant>,
    is_shown: bool,
    interrupted: Arc<AtomicBool>,
}

impl Progress {
    /// From now on Ctrl-C only asks to stop. A second one ends the process.
    pub fn start() -> io::Result<Self> {
        let interrupted = Arc::new(AtomicBool::new(false));
        let status = Exit::Interrupted.code().into();
        signal_hook::flag::register_conditional_shutdown(SIGINT, status, interrupted.clone())?;
        signal_hook::flag::register(SIGINT, interrupted.clone())?;
        let started = Instant::now();
        Ok(Self {
            started,
            next_drawing: io::stderr().is_terminal().then_some(started + PATIENCE),
            is_shown: false,
            interrupted,
        })
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// Says whether to go on.
    pub fn until_interrupted(&self) -> impl FnMut() -> bool + use<> {
        let interrupted = self.interrupted.clone();
        move || !interrupted.load(Ordering::Relaxed)
    }

    /// Redraws the line if it is time to. `text` is given the time so far.
    pub fn show(&mut self, text: impl FnOnce(Duration) -> String) {
        let now = Instant::now();
        if self.next_drawing.is_some_and(|next| next <= now) {
            // A line that wraps could not be erased.
            let width = columns().unwrap_or(80);
            let line: String = harmless(&text(now - self.started))
                .chars()
                .take(width - 1)
                .collect();
            self.is_shown = write!(io::stderr(), "{ERASE_LINE}{line}").is_ok();
            self.next_drawing = Some(now + REFRESH);
        }
    }

    /// Shows the step that has been reached, and says whether to go on.
    pub fn goes_on_at(&mut self, step: u64) -> bool {
        self.show(|_| format!("step {}   Ctrl-C stops", grouped(step)));
        !self.is_interrupted()
    }

    /// Makes way for other output.
    pub fn erase(&mut self) {
        if self.is_shown {
            self.is_shown = write!(io::stderr(), "{ERASE_LINE}").is_err();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}
