//! The real terminal: taking it over, and giving it back however the process ends.

use std::io::{self, IsTerminal, Stdout, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, ensure};
use crossterm::event::{self, Event};
use crossterm::{cursor, execute, terminal};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::console::{Console, Keyboard};

static TAKEN: AtomicBool = AtomicBool::new(false);

/// Keys and the mouse. They come from the terminal even if the program came on standard input.
pub struct Tty(());

pub fn require_terminal() -> anyhow::Result<()> {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    ensure!(
        io::stdout().is_terminal() && !is_dumb,
        "the debugger needs a terminal. Without one, `framestep run` gives the result, \
         `framestep trace` every step, and `--batch` runs the commands of -x and -X"
    );
    Ok(())
}

/// Takes over the terminal until the console is dropped.
pub fn console() -> anyhow::Result<Console<CrosstermBackend<Stdout>, Tty>> {
    static GUARDS: Once = Once::new();
    GUARDS.call_once(|| {
        give_back_on_panic();
        #[cfg(unix)]
        give_back_on_signals();
    });
    let tty = Tty(());
    take().context("cannot read keys from the terminal")?;
    // The first poll starts listening for resizes, and one before it would be lost.
    event::poll(Duration::ZERO)?;
    let terminal = Terminal::new(CrosstermBackend::new(io::stdout()))?;
    Ok(Console::new(terminal, tty))
}

impl Keyboard for Tty {
    fn read(&mut self, patience: Option<Duration>) -> io::Result<Option<Event>> {
        match patience {
            Some(patience) if !event::poll(patience)? => Ok(None),
            _ => event::read().map(Some),
        }
    }

    fn suspend(&mut self) -> io::Result<()> {
        give_back(&mut io::stdout());
        #[cfg(unix)]
        signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
        take()
    }
}

impl Drop for Tty {
    fn drop(&mut self) {
        give_back(&mut io::stdout());
    }
}

fn take() -> io::Result<()> {
    let mut out = io::stdout().lock();
    terminal::enable_raw_mode()?;
    TAKEN.store(true, Ordering::SeqCst);
    execute!(
        out,
        terminal::EnterAlternateScreen,
        event::EnableMouseCapture,
        event::EnableBracketedPaste,
    )
}

fn give_back(out: &mut impl Write) {
    if !TAKEN.swap(false, Ordering::SeqCst) {
        return;
    }
    // The terminal may be gone, and then there is nobody left to tell.
    let _ = terminal::disable_raw_mode();
    let _ = execute!(
        out,
        event::DisableBracketedPaste,
        event::DisableMouseCapture,
        crossterm::style::ResetColor,
        terminal::LeaveAlternateScreen,
        cursor::Show,
    );
}

fn give_back_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back(&mut io::stdout());
        report(panic);
    }));
}

/// A thread of its own answers at once, even while the main one is inside a long built-in call.
#[cfg(unix)]
fn give_back_on_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])
    else {
        return;
    };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            // Keeping the lock keeps a last frame from being drawn over the shell.
            let mut out = io::stdout().lock();
            give_back(&mut out);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}
