//! Arguments and exit codes.

mod batch;
mod check;
mod debug;
mod equiv;
mod manual;
mod paint;
mod program;
mod progress;
mod quiz;
mod report;
mod rules;
mod run;
mod test;
mod trace;

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::LazyLock;
use std::thread;

use anyhow::Result;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::machine::{Limit, Outcome};
use crate::notation::{self, Line};
use crate::tui::Look;

/// Enough for source that nests to the limit, also in a debug build.
const STACK_BYTES: usize = 64 << 20;

const EXAMPLES: &str = "  \
framestep                                        choose among the built-in samples
  framestep samples/length_guard.core              step through the paper's example
  framestep shop.erl --call 'total([{apple, 3}])'  step through your own Erlang
  framestep shop.erl -x continue -x origin         open where its exception is raised
  framestep run shop.erl                           just the result of main/0
  framestep test --debug                           in a project: open the first failing test";

/// Step through Core Erlang, Erlang and Elixir on a frame stack machine, forwards and backwards
#[derive(Parser)]
#[command(name = "framestep", version, args_conflicts_with_subcommands = true)]
#[command(after_help = format!("Examples:\n{EXAMPLES}"), max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    debug: debug::Debug,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Test(test::Test),
    Trace(trace::Trace),
    Check(check::Check),
    Equiv(equiv::Equiv),
    Rules(rules::Rules),
    Quiz(quiz::QuizArgs),
    Completions(manual::Completions),
    Man(manual::ManPage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success,
    Failure,
    BadInput,
    Halted,
    Limit,
    Interrupted,
    /// What the program gave to `erlang:halt`.
    Chosen(u8),
}

impl Exit {
    fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::Failure => 1,
            Self::BadInput => 2,
            Self::Halted => 3,
            Self::Limit => 4,
            Self::Interrupted => 130,
            Self::Chosen(code) => code,
        }
    }

    const MEANINGS: [(Self, &str); 6] = [
        (
            Self::Success,
            "A value; no test failed; the commands of --batch ran; equiv found no difference.",
        ),
        (
            Self::Failure,
            "An uncaught exception; a test failed; equiv found a difference.",
        ),
        (Self::BadInput, "Bad usage or input."),
        (
            Self::Halted,
            "The run is stuck or in a deadlock, or reached something unsupported; a test was unsupported or met a limit.",
        ),
        (
            Self::Limit,
            "A limit on steps or memory; equiv was inconclusive.",
        ),
        (Self::Interrupted, "Ctrl-C."),
    ];
}

impl From<&Outcome> for Exit {
    fn from(outcome: &Outcome) -> Self {
        match outcome {
            Outcome::Value(_) => Self::Success,
            Outcome::Exception(_) => Self::Failure,
            Outcome::Stuck(_) | Outcome::Deadlock(_) | Outcome::Unsupported(_) => Self::Halted,
            Outcome::Halted(status) => Self::Chosen(status.exit_code()),
            Outcome::Limit(Limit::Interrupted) => Self::Interrupted,
            Outcome::Limit(_) => Self::Limit,
        }
    }
}

/// The `framestep` command.
pub fn main() -> ExitCode {
    let matches = match Arguments::command().try_get_matches() {
        Ok(matches) => matches,
        Err(said) if is_ascii() && !said.to_string().is_ascii() => {
            let text = harmless(&said.to_string());
            let _ = match said.use_stderr() {
                true => write!(io::stderr(), "{text}"),
                false => write!(io::stdout(), "{text}"),
            };
            return ExitCode::from(said.exit_code() as u8);
        }
        Err(said) => said.exit(),
    };
    let worker = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || {
            execute(&matches).unwrap_or_else(|error| match error.downcast_ref::<io::Error>() {
                Some(error) if error.kind() == io::ErrorKind::BrokenPipe => Exit::Success,
                _ => complain(&error),
            })
        });
    let exit = match worker {
        Ok(worker) => worker
            .join()
            .unwrap_or_else(|it| std::panic::resume_unwind(it)),
        Err(error) => complain(&anyhow::Error::from(error).context("cannot start a thread")),
    };
    ExitCode::from(exit.code())
}

fn execute(matches: &ArgMatches) -> Result<Exit> {
    let Arguments { command, debug } = Arguments::from_arg_matches(matches)?;
    match command {
        None => debug.execute(matches),
        Some(Command::Run(run)) => run.execute(),
        Some(Command::Test(test)) => test.execute(matches.subcommand().map_or(matches, |it| it.1)),
        Some(Command::Trace(trace)) => trace.execute(),
        Some(Command::Check(check)) => check.execute(),
        Some(Command::Equiv(equiv)) => equiv.execute(),
        Some(Command::Rules(rules)) => rules.execute(),
        Some(Command::Quiz(quiz)) => quiz.execute(),
        Some(Command::Completions(completions)) => completions.execute(),
        Some(Command::Man(page)) => page.execute(),
    }
}

fn complain(error: &anyhow::Error) -> Exit {
    // With standard error closed there is nowhere left to say anything.
    let _ = writeln!(io::stderr(), "error: {}", harmless(&format!("{error:#}")));
    Exit::BadInput
}

fn warn(warnings: Vec<String>) {
    for warning in warnings {
        let _ = writeln!(io::stderr(), "warning: {}", harmless(&warning));
    }
}

/// Whether the locale allows nothing but ASCII.
fn is_ascii() -> bool {
    static IS_ASCII: LazyLock<bool> = LazyLock::new(|| Look::from_environment(false).ascii);
    *IS_ASCII
}

/// Text of several lines that cannot control a terminal, and that the locale can show.
fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for piece in text.split_inclusive(['\n', '\t']) {
        let (words, space) = piece.split_at(piece.trim_end_matches(['\n', '\t']).len());
        match is_ascii() && !words.is_ascii() {
            true => shown.extend([&Line::from(words).ascii().to_string(), space]),
            false => shown.extend([&notation::visible(words), space]),
        }
    }
    shown
}
