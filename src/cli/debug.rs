//! `framestep [PROGRAM]`: the debugger.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{ArgMatches, Args, ValueHint};

use super::program::ProgramArgs;
use super::{Exit, batch};
use crate::debugger::{Command, Debugger, read_commands};

#[derive(Args)]
pub struct Debug {
    /// Carry out a debugger command first; may be repeated
    #[arg(short = 'x', long = "execute", value_name = "COMMAND")]
    commands: Vec<String>,
    /// Carry out the commands in a file, such as one that `save` wrote
    #[arg(short = 'X', long = "commands", value_name = "FILE", value_hint = ValueHint::FilePath)]
    command_files: Vec<PathBuf>,
    /// Open no screen: carry out the commands, and print where they ended
    #[arg(long)]
    batch: bool,
    /// With --batch, print only the step record of where they ended
    #[arg(long, requires = "batch")]
    json: bool,
    /// Use no character beyond ASCII
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    program: ProgramArgs,
}

impl Debug {
    pub fn execute(self, matches: &ArgMatches) -> Result<Exit> {
        let commands = self.commands(matches)?;
        if self.batch {
            let debugger = Debugger::open(self.program.request())?;
            return batch::run(debugger, commands, self.json, self.ascii);
        }
        bail!("the screen is not written yet")
    }

    /// Those of `-x` and `-X` in the order of the command line, each with its place for messages.
    fn commands(&self, matches: &ArgMatches) -> Result<Vec<(String, Command)>> {
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let mut groups = Vec::new();
        for (position, text) in positions("commands").zip(&self.commands) {
            let place = format!("-x '{text}'");
            let command = Command::parse(text).with_context(|| place.clone())?;
            groups.push((position, vec![(place, command)]));
        }
        for (position, file) in positions("command_files").zip(&self.command_files) {
            groups.push((position, read_commands(file)?));
        }
        groups.sort_by_key(|(position, _)| *position);
        Ok(groups
            .into_iter()
            .flat_map(|(_, commands)| commands)
            .collect())
    }
}
