//! `--batch`: the debugger's commands without its screen.

use std::io::{self, Write};
use std::ops::ControlFlow;

use anyhow::{Result, bail};

use super::Exit;
use super::paint::Painter;
use super::progress::Progress;
use crate::debugger::{self, Command, Debugger, Interrupted, Motion, Reply, Screen};
use crate::export::{StepRecord, write_record};
use crate::machine::RuleSet;
use crate::notation::{Doc, Line, Notation, Style, grouped};
use crate::teach;

/// How many frames the closing picture shows.
const FRAMES: usize = 10;

pub fn run(
    mut debugger: Debugger,
    commands: Vec<(String, Command)>,
    json: bool,
    ascii: bool,
) -> Result<Exit> {
    super::warn(debugger.take_warnings());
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
        match batch.carry_out(command) {
            Ok(ControlFlow::Continue(())) => {}
            Ok(ControlFlow::Break(())) => break,
            Err(error) if error.is::<Interrupted>() => {
                let step = grouped(batch.debugger.step());
                writeln!(io::stderr(), "interrupted at step {step}")?;
                exit = Exit::Interrupted;
                break;
            }
            Err(error) => return Err(error.context(place)),
        }
    }
    if json {
        let record = StepRecord::new(batch.debugger.program(), batch.debugger.machine());
        write_record(&mut io::stdout(), &record)?;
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
    fn carry_out(&mut self, command: Command) -> Result<ControlFlow<()>> {
        self.debugger.read_standard_input(super::run::prompt);
        let reply = self
            .debugger
            .execute(command, &mut monitor(&mut self.progress));
        self.progress.erase();
        super::warn(self.debugger.take_warnings());
        let out = &mut self.out;
        match reply? {
            Reply::Moved => {}
            Reply::Done(text) | Reply::Idle(text) => {
                self.painter.lines(out, text.lines().map(Line::from))?
            }
            Reply::Shown(rows) => rows
                .into_iter()
                .try_for_each(|row| self.painter.doc(out, row))?,
            Reply::WantsInput => unreachable!("standard input is read"),
            Reply::Interrupted => bail!(Interrupted),
            Reply::Screen(Screen::Quit) => return Ok(ControlFlow::Break(())),
            // With no one watching, the pace does not matter.
            Reply::Screen(Screen::Play(_)) => return self.carry_out(Motion::Continue.into()),
            Reply::Screen(screen) => {
                let page = self.page(screen);
                self.progress.erase();
                self.painter.lines(&mut self.out, page?)?;
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// What the screen would open. A command that only arranges the screen has nothing to show.
    fn page(&mut self, screen: Screen) -> Result<Vec<Line>> {
        let (width, monitor) = (self.painter.width, &mut monitor(&mut self.progress));
        Ok(match screen {
            Screen::Help(command) => debugger::help_lines(command, width),
            Screen::Explain => {
                self.debugger.recall(1, monitor)?;
                teach::explain(self.debugger.moment(), width)
            }
            Screen::Rules(RuleSet::NONE) => teach::notation_key(width),
            Screen::Rules(rules) => {
                let counts = self.debugger.count_rules(monitor)?;
                match rules.iter().collect::<Vec<_>>()[..] {
                    [only] => teach::rule_page(only, Some(counts.of(only)), width),
                    _ => teach::rule_list(rules, Some(&|rule| counts.of(rule)), width),
                }
            }
            Screen::PickBreakpoint | Screen::PickHidden | Screen::Quiz(_) | Screen::Prompt(_) => {
                bail!("this asks for an answer on the screen, which --batch leaves out")
            }
            _ => Vec::new(),
        })
    }

    /// The rule, the redex, the top of the stack, and the output so far.
    fn show_position(&mut self) -> io::Result<()> {
        let (machine, program) = (self.debugger.machine(), self.debugger.program());
        let mut heading = Doc::styled(Style::Strong, format!("step {}", grouped(machine.steps())));
        if let Some(rule) = machine.rule() {
            heading = heading.text(Style::Rule, format!("  {rule}"));
        }
        if machine.is_concurrent() {
            heading = heading.text(
                Style::Strong,
                format!("  {}", machine.title_of(machine.pid())),
            );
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
        for row in rows {
            self.painter.doc(&mut self.out, row)?;
        }
        let ending = self
            .debugger
            .outcome()
            .map(|it| teach::ending(Notation::paper(program), machine, it));
        let lines = ending
            .iter()
            .flat_map(|it| teach::wrap(it, self.painter.width));
        self.painter.lines(&mut self.out, lines)
    }
}

fn monitor(progress: &mut Progress) -> impl FnMut(debugger::Progress) -> ControlFlow<()> {
    |debugger::Progress { step, .. }| match progress.goes_on_at(step) {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    }
}
