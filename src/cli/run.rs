//! `framestep run`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;

use super::Exit;
use super::program::ProgramArgs;
use crate::debugger::Pulse;
use crate::export::{EndRecord, spelled};
use crate::machine::{Outcome, Watch};

/// Run a program, and print its result
#[derive(Args)]
pub struct Run {
    /// Print the end record, one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    program: ProgramArgs,
}

impl Run {
    pub fn execute(self) -> Result<Exit> {
        let mut loaded = self.program.request().load()?;
        let mut machine = loaded.start.clone();
        let outcome = loop {
            if let Err(outcome) = loaded.workspace.run(
                &mut machine,
                u64::MAX,
                &Watch::default(),
                &Default::default(),
            ) {
                break outcome;
            }
        };
        let mut out = io::stdout().lock();
        if self.json {
            writeln!(
                out,
                "{}",
                serde_json::to_string(&EndRecord::new(&machine, &outcome))?
            )?;
        } else {
            write!(out, "{}", machine.world().output.text())?;
            match &outcome {
                Outcome::Value(values) => writeln!(
                    out,
                    "{}",
                    values.iter().map(spelled).collect::<Vec<_>>().join(", ")
                )?,
                Outcome::Exception(it) => {
                    eprintln!("uncaught {}:{}", it.class.atom(), spelled(&it.reason))
                }
                other => eprintln!("{}: {}", other.name(), other.message().unwrap_or_default()),
            }
        }
        Ok(Exit::from(&outcome))
    }
}
