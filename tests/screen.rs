//! The real binary in a pseudo-terminal.
#![cfg(unix)]

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

const FRAMESTEP: &str = env!("CARGO_BIN_EXE_framestep");
const PATIENCE: Duration = Duration::from_secs(60);
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize {
        rows,
        cols,
        ..PtySize::default()
    }
}

impl Terminal {
    fn framestep(arguments: &[&str]) -> Self {
        Self::run(FRAMESTEP, arguments)
    }

    fn run(program: &str, arguments: &[&str]) -> Self {
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        command.env("TERM", "xterm-256color");
        command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        let child = pair.slave.spawn_command(command).unwrap();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..count].to_vec()).is_ok()
            {}
        });
        Self {
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            child,
            output,
            emulator: vt100::Parser::new(cells(24), cells(80), 0),
        }
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.emulator.screen()) {
            match self
                .output
                .recv_timeout(deadline.saturating_duration_since(Instant::now()))
            {
                Ok(bytes) => self.emulator.process(&bytes),
                Err(_) => panic!("never saw {what} in\n{}", self.emulator.screen().contents()),
            }
        }
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.until(text, |screen| screen.contents().contains(text))
    }

    fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.emulator
            .screen_mut()
            .set_size(cells(rows), cells(cols));
        self.master.resize(size(cols, rows)).unwrap();
        self
    }

    fn signal(&mut self, name: &str) -> &mut Self {
        let command = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(
            Command::new("sh")
                .args(["-c", &command])
                .status()
                .unwrap()
                .success()
        );
        self
    }

    /// Waits for the process to end and leave the terminal as it found it.
    #[track_caller]
    fn ends(&mut self) -> portable_pty::ExitStatus {
        self.until("the terminal restored", |screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        });
        let status = self.child.wait().unwrap();
        let modes = format!("{:?}", self.master.get_termios().unwrap().local_flags);
        assert!(modes.contains("ICANON"), "still in raw mode: {modes}");
        status
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
        }
    }
}

#[test]
fn the_papers_example_is_stepped_to_its_handler() {
    let mut terminal = Terminal::framestep(&["samples/length_guard.core"]);
    terminal
        .sees("next: SCase")
        .press(RIGHT)
        .sees("step 1 ")
        .sees("pushed");
    terminal.press(LEFT).sees("step 0 ");
    terminal.press("bExcProp\r").sees("● ExcProp");
    terminal
        .press("c")
        .sees("step 14 ")
        .sees("discarded")
        .sees("next: ExcTry");
    terminal.press(RIGHT).sees("caught error:badarg");
    assert!(terminal.press("q").ends().success());
}

#[test]
fn a_signal_restores_the_terminal_even_in_a_long_run() {
    for signal in ["TERM", "HUP"] {
        let mut terminal = Terminal::framestep(&["samples/endless.core", "-x", "continue"]);
        assert!(!terminal.sees("running").signal(signal).ends().success());
    }
}

#[test]
fn any_key_stops_an_endless_run() {
    let mut terminal = Terminal::framestep(&["samples/endless.core"]);
    terminal.sees("step 0 ").press("c").sees("any key stops");
    terminal.press("x").sees("interrupted at step");
    terminal
        .press("c")
        .sees("any key stops")
        .press("\x03")
        .sees("interrupted at step");
    assert!(terminal.press("q").ends().success());
}

#[test]
fn keys_come_from_the_terminal_when_the_program_came_on_standard_input() {
    let mut terminal = Terminal::run("sh", &["-c", "echo '{1, 2}' | \"$0\" -", FRAMESTEP]);
    terminal
        .sees("next: STuple")
        .press("c")
        .sees("the run ends with <{1, 2}>");
    assert!(terminal.press("q").ends().success());
}

#[test]
fn the_layout_follows_a_resize() {
    let mut terminal = Terminal::framestep(&["samples/length_guard.core"]);
    terminal
        .sees("Bindings │ History")
        .resize(140, 40)
        .sees("Nothing has been");
    assert!(terminal.press("q").ends().success());
}

#[test]
fn with_no_program_it_offers_the_samples() {
    let mut terminal = Terminal::framestep(&[]);
    terminal
        .sees("first_steps")
        .press("stuck\r")
        .sees("stuck.core   step 0");
    assert!(
        terminal
            .press("c")
            .sees("Stuck: ")
            .press("q")
            .ends()
            .success()
    );
}

#[test]
fn with_no_main_it_asks_for_a_call() {
    let module = "module 'm' ['pair'/1] attributes [] 'pair'/1 = fun (X) -> {X, X} end";
    let mut terminal = Terminal::framestep(&["-e", module]);
    terminal
        .sees("pair/1")
        .press("\r")
        .sees("Call: pair()")
        .press("7\r");
    terminal
        .sees("step 0 ")
        .press("c")
        .sees("the run ends with <{7, 7}>");
}

#[test]
fn a_witness_opens_with_both_runs_side_by_side() {
    let arguments = ["equiv", "--debug", "-e", "{X}", "-e", "[X]"];
    let mut terminal = Terminal::framestep(&arguments);
    terminal.sees("left  step 0").sees("right  step 0");
    terminal.press("c").sees("<{0}>").sees("<[0]>");
    assert_eq!(terminal.press("q").ends().exit_code(), 1);
    terminal.sees("Different");
}

#[test]
fn a_long_run_shows_progress_and_ctrl_c_reports_the_step() {
    let mut terminal = Terminal::framestep(&["run", "samples/endless.core"]);
    terminal.sees("Ctrl-C stops").press("\x03").sees("interrupted");
    assert_eq!(terminal.ends().exit_code(), 130);
}

#[test]
fn without_a_terminal_it_points_to_run_and_trace() {
    let output = Command::new(FRAMESTEP)
        .args(["-e", "1"])
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        message.contains("framestep run") && message.contains("framestep trace"),
        "{message}"
    );
}

#[test]
#[ignore = "needs Erlang"]
fn two_keys_lead_to_the_line_that_raised_and_its_variables() {
    let mut terminal = Terminal::framestep(&["samples/invoice.erl"]);
    terminal
        .sees("step 0 ")
        .press("c")
        .sees("uncaught error:badarith");
    terminal
        .press("o")
        .sees("▶     Price * Count.")
        .sees("Price = unknown");
    terminal.press("jj").sees("Fruit = plum");
}

fn cells(count: u16) -> std::num::NonZero<u16> {
    count.try_into().expect("a terminal has cells")
}
