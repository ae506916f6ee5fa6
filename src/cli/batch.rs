//! `--batch`: the debugger's commands without its screen.

use std::io::{self, Write};
use std::ops::ControlFlow;

use anyhow::{Context, Result, bail};

use super::Exit;
use super::paint::Painter;
use super::progress::Progress;
use crate::debugger::{self, Command, Debugger, Motion, Reply, Screen};
use crate::notation::{Doc, Line, Notation, Style, grouped};

/// How many frames the closing picture shows.
const FRAMES: usize = 10;

pub fn run(
    debugger: Debugger,
    commands: Vec<(String, Command)>,
    json: bool,
    ascii: bool,
) -> Result<Exit> {
    let mut batch = Batch {
        debugger,
        progress: Progress::start()?,
        painter: Painter::of(&io::stdout(), ascii),
        out: if json {
            Box::new(io::sink())
        } else {
            Box::new(io::stdout().lock())
        },
    };
    let mut exit = Exit::Success;
    for (place, command) in commands {
        if let ControlFlow::Break(early) = batch.carry_out(command).context(place)? {
            exit = early;
            break;
        }
    }
    if json {
        // TODO step record
        writeln!(io::stdout(), "{{\"step\":{}}}", batch.debugger.step())?;
    } else {
        batch.show_position()?;
    }
    // Freeing the history term by term would only delay the exit.
    std::mem::forget(batch.debugger);
    Ok(exit)
}

struct Batch {
    debugger: Debugger,
    progress: Progress,
    painter: Painter,
    out: Box<dyn Write>,
}

impl Batch {
    fn carry_out(&mut self, command: Command) -> Result<ControlFlow<Exit>> {
        let reply = self
            .debugger
            .execute(command, &mut monitor(&mut self.progress));
        self.progress.erase();
        let out = &mut self.out;
        match reply? {
            Reply::Moved => {}
            Reply::Done(text) | Reply::Idle(text) => {
                self.painter.lines(out, text.lines().map(Line::from))?
            }
            Reply::Shown(rows) => rows
                .into_iter()
                .try_for_each(|row| self.painter.doc(out, row))?,
            Reply::Interrupted => {
                writeln!(
                    io::stderr(),
                    "interrupted at step {}",
                    grouped(self.debugger.step())
                )?;
                return Ok(ControlFlow::Break(Exit::Interrupted));
            }
            Reply::Screen(Screen::Quit) => return Ok(ControlFlow::Break(Exit::Success)),
            // With no one watching, the pace does not matter.
            Reply::Screen(Screen::Play(_)) => return self.carry_out(Motion::Continue.into()),
            Reply::Screen(_) => bail!("this command needs the screen, which --batch leaves out"),
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The rule, the redex, the top of the stack, and the output so far.
    fn show_position(&mut self) -> io::Result<()> {
        let (machine, program) = (self.debugger.machine(), self.debugger.program());
        let mut heading = Doc::styled(Style::Strong, format!("step {}", grouped(machine.steps())));
        if let Some(rule) = machine.rule() {
            heading = heading.text(Style::Rule, format!("  {rule}"));
        }
        let depth = grouped(machine.stack().depth() as u64);
        let place = format!("  depth {depth}  {}", program.location(machine.focus()));
        let mut rows = vec![heading.text(Style::Dim, place)];
        let mut section = |label: &str, docs: Vec<Doc>| {
            for (index, doc) in docs.into_iter().enumerate() {
                let label = if index == 0 { label } else { "" };
                rows.push(Doc::styled(Style::Dim, format!("  {label:7}")).group(0, doc));
            }
        };
        section(
            "redex",
            vec![Notation::paper(program).redex(machine.redex())],
        );
        section(
            "stack",
            match self.debugger.stack_rows(FRAMES) {
                none if none.is_empty() => vec![Doc::styled(Style::Plain, "ε")],
                frames => frames,
            },
        );
        let output = machine.world().output.text();
        section(
            "output",
            output
                .lines()
                .map(|it| Doc::styled(Style::Plain, it))
                .collect(),
        );
        rows.into_iter()
            .try_for_each(|row| self.painter.doc(&mut self.out, row))
    }
}

fn monitor(progress: &mut Progress) -> impl FnMut(debugger::Progress) -> ControlFlow<()> {
    |debugger::Progress { step, .. }| {
        progress.show(|_| format!("step {}   Ctrl-C stops", grouped(step)));
        match progress.is_interrupted() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}
