//! The commands for what lies outside a run: `files`, `input` and `eof`.

use anyhow::{Result, bail};

use super::place::Fingerprint;
use super::{Debugger, Monitor, Motion, Reply};
use crate::builtins::outside::Deed;
use crate::node::Pid;
use crate::notation::{Doc, Style, grouped};

/// How much of a file `files` shows.
const MAX_SHOWN_BYTES: u64 = 64 << 10;

#[derive(Default)]
pub(super) struct Input {
    /// The motion that has stopped for it.
    waiting: Option<Waiting>,
    /// How many lines a saved place had read, and their fingerprint.
    pub expected: Option<(usize, Fingerprint)>,
}

struct Waiting {
    motion: Motion,
    from: u64,
    followed: Option<Pid>,
    frame: Option<usize>,
}

impl Debugger {
    /// From now on a motion reads standard input rather than stop for a line.
    pub fn read_standard_input(&mut self, show: fn(&str)) {
        self.recording.workspace.read_standard_input(show);
    }

    /// As `go`, but a stop for input is told apart from an interruption.
    pub(super) fn go_or_ask(&mut self, motion: Motion, monitor: &mut Monitor) -> Result<Reply> {
        let waiting = Waiting {
            motion: motion.clone(),
            from: self.step(),
            followed: self.followed,
            frame: self.selected_frame,
        };
        self.input.waiting = None;
        let reply = self.go(motion, monitor);
        let warning = self.compare_input();
        self.warnings.extend(warning);
        if reply.is_err() && self.recording.wants_input {
            self.input.waiting = Some(waiting);
            return Ok(Reply::WantsInput);
        }
        reply
    }

    /// Adds a line, or with `None` the end, and takes up the motion that had stopped for it.
    pub(super) fn supply(&mut self, line: Option<String>, monitor: &mut Monitor) -> Result<Reply> {
        let record = &self.machine.world().outside.record;
        if record.has_input_ended() {
            bail!("the input has ended: `reload` starts the run over");
        }
        record.add_line(line.map(|it| (it + "\n").into_bytes()));
        let warning = self
            .compare_input()
            .map(|it| Reply::Done(format!("warning: {it}")));
        let Some(waiting) = self.input.waiting.take() else {
            return Ok(warning.unwrap_or(Reply::done("the program gets that when it reads on")));
        };
        // Other motions count from where they began.
        if !matches!(waiting.motion, Motion::Continue | Motion::Goto(_)) {
            self.go(Motion::Goto(waiting.from), monitor)?;
            self.selected_frame = waiting.frame;
        }
        self.followed = waiting.followed;
        self.settle();
        match self.go_or_ask(waiting.motion, monitor)? {
            Reply::WantsInput => Ok(Reply::WantsInput),
            reply => Ok(warning.unwrap_or(reply)),
        }
    }

    /// Lists what the program has changed so far, or shows one file.
    pub(super) fn files(&self, name: Option<&str>) -> Result<Reply> {
        let outside = &self.machine.world().outside;
        let row = |text: String| Doc::styled(Style::Plain, text);
        let Some(name) = name else {
            let rows = Vec::from_iter(outside.changes().iter().map(|it| row(it.to_string())));
            return Ok(match rows.is_empty() {
                true => Reply::idle("the program has changed no file so far"),
                false => Reply::Shown(rows),
            });
        };
        let Some(change) = outside.change_of(name) else {
            bail!("the program has not changed {name} so far: `files` lists what it has");
        };
        let mut rows = vec![Doc::styled(Style::Strong, change.to_string())];
        if let (Deed::Written(contents), Some(bytes)) =
            (&change.deed, change.bytes(MAX_SHOWN_BYTES))
        {
            let text = String::from_utf8_lossy(&bytes.whole_bytes()).into_owned();
            rows.extend(text.lines().map(|it| row(it.to_owned())));
            if let rest @ 1.. = contents.size().saturating_sub(MAX_SHOWN_BYTES) {
                let rest = format!(
                    "… {} more bytes: `run --show-file` prints all",
                    grouped(rest)
                );
                rows.push(Doc::styled(Style::Elision, rest));
            }
        }
        Ok(Reply::Shown(rows))
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::debugger::Command;
    use crate::load::{self, Request};

    #[test]
    fn a_motion_stops_for_input_once_and_then_goes_on() {
        let line = "call 'framestep_outside':'read_line'()";
        let program = load::Input::expression(format!("{{{line}, {line}, 1, 2, 3}}"));
        let mut debugger = Debugger::open(Request::of(program)).unwrap();
        let mut asks = |text| {
            let reply = debugger.execute(Command::parse(text).unwrap(), &mut |_| {
                ControlFlow::Continue(())
            });
            (matches!(reply.unwrap(), Reply::WantsInput), debugger.step())
        };
        let (first, second) = (asks("step 20"), asks("input \" a\""));
        assert!(first.0 && second.0 && first.1 < second.1);
        assert_eq!(asks("eof"), (false, 20));
        assert!(!asks("goto 0").0 && !asks("continue").0);
        let end = debugger.machine().final_result();
        let Some(crate::machine::Outcome::Value(values)) = end else {
            panic!("it has not ended");
        };
        assert_eq!(values[0].to_string(), "{<<32,97,10>>,eof,1,2,3}");
    }
}
