//! Arguments and exit codes.

mod check;
mod program;
mod progress;
mod run;

use std::io::{self, Write};
use std::process::ExitCode;
use std::thread;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::machine::{Limit, Outcome};
use crate::term::spell;

/// Enough for source that nests to the limit, also in a debug build.
const STACK_BYTES: usize = 64 << 20;

/// Step through sequential Core Erlang on a frame stack machine, forwards and backwards
#[derive(Parser)]
#[command(name = "framestep", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Check(check::Check),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success = 0,
    /// An uncaught exception, or a difference between two programs.
    Failure = 1,
    BadInput = 2,
    /// Stuck, or unsupported.
    Halted = 3,
    Limit = 4,
    /// As a shell reports Ctrl-C.
    Interrupted = 130,
}

impl From<&Outcome> for Exit {
    fn from(outcome: &Outcome) -> Self {
        match outcome {
            Outcome::Value(_) => Self::Success,
            Outcome::Exception(_) => Self::Failure,
            Outcome::Stuck(_) | Outcome::Unsupported(_) => Self::Halted,
            Outcome::Limit(Limit::Interrupted) => Self::Interrupted,
            Outcome::Limit(_) => Self::Limit,
        }
    }
}

/// The `framestep` command.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(|| {
        arguments
            .execute()
            .unwrap_or_else(|error| match error.downcast_ref::<io::Error>() {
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
    ExitCode::from(exit as u8)
}

impl Arguments {
    fn execute(self) -> Result<Exit> {
        match self.command {
            Command::Run(run) => run.execute(),
            Command::Check(check) => check.execute(),
        }
    }
}

fn complain(error: &anyhow::Error) -> Exit {
    // With standard error closed there is nowhere left to say anything.
    let _ = writeln!(io::stderr(), "error: {}", harmless(&format!("{error:#}")));
    Exit::BadInput
}

/// Text of several lines that cannot control a terminal.
fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' | '\t' => shown.push(character),
            _ => drop(spell::write_visibly(&mut shown, character)),
        }
    }
    shown
}
