//! `framestep run`.

mod files;
mod schedules;

use std::io::{self, IsTerminal, Write};

use anyhow::Result;
use clap::Args;

use super::paint::Painter;
use super::program::ProgramArgs;
use super::progress::Progress;
use super::report::Report;
use super::{Exit, harmless, warn};
use crate::builtins::{Status, Stream};
use crate::debugger::Pulse;
use crate::export::{EndRecord, spelled, write_record};
use crate::interrupt::{self, Interrupted};
use crate::load::{Loaded, Workspace};
use crate::machine::{Limit, Limits, Outcome, Pause, Program, Raises, Watch};
use crate::node::{Node, Pid};
use crate::notation::{Notation, grouped};
use crate::term::Value;

/// How many columns of a result a terminal is given. A pipe gets all of it.
const TERMINAL_BUDGET: usize = 100_000;
/// How far a report follows an exception from process to process.
const MAX_CAUSES: usize = 8;

/// Run a program, and print its output and its result
#[derive(Args)]
#[command(after_help = "\
Examples:
  framestep run samples/recursion.core
  framestep run shop.erl --call 'total([{apple, 3}])'
  framestep run samples/race.core --schedules 100
  framestep run --json -e \"call 'erlang':'+'(1, 2)\"")]
pub struct Run {
    /// Print the end record, one line of JSON
    #[arg(long)]
    json: bool,
    /// Try the schedules 0 to N-1, and stop at the first that gives no value
    #[arg(long, value_name = "N", conflicts_with = "schedule", value_parser = clap::value_parser!(u64).range(1..))]
    schedules: Option<u64>,
    /// At the end, print what the program would have written to this file; may be repeated
    #[arg(long, value_name = "NAME")]
    show_file: Vec<String>,
    #[command(flatten)]
    program: ProgramArgs,
}

impl Run {
    pub fn execute(mut self) -> Result<Exit> {
        let Loaded {
            mut workspace,
            mut start,
            ..
        } = self.program.request().load()?;
        warn(workspace.warnings());
        if self.json {
            workspace.read_standard_input(prompt);
        }
        let mut runner = Runner {
            workspace,
            pulse: Pulse::start(),
            progress: Progress::start()?,
            printed: (!self.json).then_some(0),
            raised: None,
            is_broken_off: false,
            label: String::new(),
        };
        if let Some(count) = self.schedules {
            let trials = runner.try_schedules(&start, count)?;
            if runner.progress.is_interrupted() {
                writeln!(io::stderr(), "interrupted in schedule {}", trials.last)?;
                return Ok(Exit::Interrupted);
            }
            let summary = trials.summary(Notation::erlang(runner.workspace.program()));
            match (trials.has_failed, self.json) {
                (_, true) => {}
                (true, _) => Painter::of(&io::stderr(), false).lines(&mut io::stderr(), summary)?,
                (false, _) => {
                    Painter::of(&io::stdout(), false).lines(&mut io::stdout(), summary)?;
                    return Ok(Exit::Success);
                }
            }
            // It is run again, to be shown as `--schedule` would show it.
            self.program.schedule = Some(trials.last);
            start = start.rescheduled(trials.last);
        }
        let mut machine = start.clone();
        let mut outcome = runner.run_to_end(&mut machine)?;
        let outside = &machine.world().outside;
        // Spelling a huge result takes long too.
        let goes_on = &mut runner.progress.until_interrupted();
        let mut conclude = |outcome: &Outcome| match self.json {
            true => write_record(
                &mut io::stdout(),
                &files::WithFiles::new(
                    EndRecord::new(&machine, outcome).under(self.program.schedule),
                    outside,
                    &self.show_file,
                ),
            ),
            false => self.conclude(&mut runner, start.clone(), &machine, outcome),
        };
        let is_result = matches!(outcome, Outcome::Value(_)) || self.json;
        match is_result.then(|| interrupt::attended(goes_on, || conclude(&outcome))) {
            Some(Ok(written)) => written?,
            Some(Err(Interrupted)) => {
                outcome = Outcome::Limit(Limit::Interrupted);
                conclude(&outcome)?;
            }
            None => conclude(&outcome)?,
        }
        if !self.json && !runner.is_broken_off {
            files::list(outside)?;
            (self.show_file.iter()).try_for_each(|name| files::show(outside, name))?;
        }
        // Freeing gigabytes term by term would only delay the exit.
        std::mem::forget((machine, runner.raised.take()));
        Ok(Exit::from(&outcome))
    }

    fn conclude(
        &self,
        runner: &mut Runner,
        start: Node,
        end: &Node,
        outcome: &Outcome,
    ) -> io::Result<()> {
        let is_value = matches!(outcome, Outcome::Value(_));
        if !is_at_line_start(end) && (is_value || io::stdout().is_terminal()) {
            writeln!(io::stdout())?;
        }
        let mut raises = Vec::from_iter(runner.raised.take());
        match outcome {
            Outcome::Value(values) => return print_values(runner.workspace.program(), values),
            // As with an escript, the exit code says it all.
            Outcome::Halted(Status::Code(_)) => return Ok(()),
            Outcome::Exception(_) => runner.trace_back(&start, &mut raises)?,
            _ => {}
        }
        let first = raises.first().and_then(|it| Some((it, it.just_raised()?)));
        let banner = first.and_then(|(node, exception)| runner.workspace.banner(node, exception));
        let report = Report {
            program: runner.workspace.program(),
            words: self.program.words(),
        };
        let lines = match (outcome, &raises[..]) {
            (Outcome::Exception(_), [_, ..]) => report.uncaught(&raises, banner.as_deref()),
            (Outcome::Limit(_), _) if runner.is_broken_off => {
                report.broken_off(outcome, end.steps())
            }
            _ => report.halted(outcome, end),
        };
        Painter::of(&io::stderr(), false).lines(&mut io::stderr().lock(), lines)
    }
}

struct Runner {
    workspace: Workspace,
    pulse: Pulse,
    progress: Progress,
    /// How much of the program's output has been passed on; `None` to pass on none.
    printed: Option<usize>,
    /// The step that raised an exception which nothing catches, with its stack still whole.
    raised: Option<Node>,
    /// Whether the run was interrupted inside a step.
    is_broken_off: bool,
    /// What the progress line starts with.
    label: String,
}

impl Runner {
    fn run_to_end(&mut self, machine: &mut Node) -> io::Result<Outcome> {
        let outcome = self.run(machine, u64::MAX)?;
        Ok(outcome.expect("only its end stops a run that has no target"))
    }

    /// Adds the steps that the last of these goes back to, each found by running again.
    fn trace_back(&mut self, start: &Node, raises: &mut Vec<Node>) -> io::Result<()> {
        (self.printed, self.workspace.limits) = (None, Limits::NONE);
        while raises.len() < MAX_CAUSES
            && let Some(step) = raises.last().and_then(Node::first_cause)
        {
            let mut machine = start.clone();
            if self.run(&mut machine, step)?.is_some() {
                break;
            }
            raises.push(machine);
        }
        Ok(())
    }

    /// Gives the outcome if the run ends before step `target`.
    fn run(&mut self, machine: &mut Node, target: u64) -> io::Result<Option<Outcome>> {
        let uncaught = Watch::of_raises(Raises::Uncaught);
        let outcome = loop {
            let (step, is_shown) = (machine.steps(), self.may_show_progress(machine));
            let goes_on = &mut || match is_shown {
                true => self.progress.goes_on_at(step),
                false => !self.progress.is_interrupted(),
            };
            let run = |it: &mut Workspace| it.run(machine, target, &uncaught, self.pulse.flag());
            let Ok(paused) = self.workspace.attended(goes_on, run) else {
                self.is_broken_off = true;
                break Some(Outcome::Limit(Limit::Interrupted));
            };
            match paused {
                Err(Outcome::Limit(Limit::Input)) => {
                    self.pass_on_output(machine)?;
                    self.progress.erase();
                    let goes_on = &mut self.progress.until_interrupted();
                    match self
                        .workspace
                        .attended(goes_on, |it| it.read_input(machine))
                    {
                        Ok(Ok(())) => {}
                        Ok(Err(outcome)) => break Some(outcome),
                        Err(Interrupted) => break Some(Outcome::Limit(Limit::Interrupted)),
                    }
                }
                Err(outcome) => break Some(outcome),
                Ok(Pause::Reached) => break None,
                Ok(Pause::Watched) if machine.pid() == Pid::MAIN => {
                    self.raised = Some(machine.clone())
                }
                Ok(Pause::Watched) => {}
                Ok(Pause::Signalled) if self.progress.is_interrupted() => {
                    break Some(Outcome::Limit(Limit::Interrupted));
                }
                Ok(Pause::Signalled) => self.keep_informed(machine)?,
            }
        };
        self.progress.erase();
        self.pass_on_output(machine).map(|()| outcome)
    }

    /// The progress line would wipe out an unfinished line of output.
    fn may_show_progress(&self, machine: &Node) -> bool {
        self.printed.is_none() || is_at_line_start(machine) || !io::stdout().is_terminal()
    }

    fn keep_informed(&mut self, machine: &Node) -> io::Result<()> {
        self.pulse.take();
        self.pass_on_output(machine)?;
        if self.may_show_progress(machine) {
            self.progress.show(|time| {
                format!(
                    "{}step {}   depth {}   {} MiB   {:.0} s   Ctrl-C stops",
                    self.label,
                    grouped(machine.steps()),
                    grouped(machine.stack().depth() as u64),
                    grouped(self.workspace.run_bytes() as u64 >> 20),
                    time.as_secs_f64(),
                )
            });
        }
        Ok(())
    }

    fn pass_on_output(&mut self, machine: &Node) -> io::Result<()> {
        let output = machine.world().output.text();
        let Some(printed) = self.printed.as_mut().filter(|it| **it < output.len()) else {
            return Ok(());
        };
        self.progress.erase();
        let start = std::mem::replace(printed, output.len());
        for (stream, range) in machine.world().output.pieces_from(start) {
            match stream {
                Stream::Output => pass_on(&output[range], io::stdout())?,
                Stream::Error => pass_on(&output[range], io::stderr())?,
            }
        }
        Ok(())
    }
}

/// Where a program's output is not passed on as it comes, someone who types must still see it.
pub(super) fn prompt(printed: &str) {
    if io::stdin().is_terminal() {
        let _ = write!(io::stderr(), "{}", harmless(printed));
    }
}

/// A pipe gets the very bytes; a terminal gets no control sequence.
fn pass_on(text: &str, mut out: impl Write + IsTerminal) -> io::Result<()> {
    match out.is_terminal() {
        true => out.write_all(harmless(text).as_bytes())?,
        false => out.write_all(text.as_bytes())?,
    }
    out.flush()
}

fn is_at_line_start(machine: &Node) -> bool {
    let output = machine.world().output.text();
    output.is_empty() || output.ends_with('\n')
}

/// For a terminal as the Erlang shell would; for a pipe on one line, as `~tw` spells them.
fn print_values(program: &Program, values: &[Value]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if out.is_terminal() {
        let notation = Notation::erlang(program).within(TERMINAL_BUDGET);
        return Painter::of(&out, false).doc(&mut out, notation.result(values));
    }
    match values {
        [only] => writeln!(out, "{}", spelled(only)),
        _ => writeln!(
            out,
            "<{}>",
            values.iter().map(spelled).collect::<Vec<_>>().join(",")
        ),
    }
}
