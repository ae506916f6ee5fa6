//! Command files: what `save` writes and `-X` reads.
//!
//! One command a line. Blank lines, and lines that start with `#` or `%`, are skipped.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::motion::LAST;
use super::{Command, Debugger};
use crate::load;

/// Every release reads all earlier formats.
const FORMAT: u64 = 1;
const HEADING: &str = "# framestep commands";

/// Each command of a file, with its place for messages.
pub fn read_commands(path: &Path) -> Result<Vec<(String, Command)>> {
    let text = load::read_text(path)?;
    let is_command = |line: &str| !line.is_empty() && !line.starts_with(['#', '%']);
    let lines = (1..).zip(text.lines().map(str::trim));
    let commands = lines
        .filter(|(_, line)| is_command(line))
        .map(|(number, line)| {
            let place = format!("{}:{number}", path.display());
            let command = Command::parse(line).and_then(|command| match command {
                // At once, since a newer format's other lines may not parse.
                Command::Version(format) => check_format(format).map(|()| command),
                _ => Ok(command),
            });
            Ok((place.clone(), command.context(place)?))
        });
    commands.collect()
}

pub fn check_format(format: u64) -> Result<()> {
    if format > FORMAT {
        bail!(
            "these commands are in format {format}, and this framestep reads up to {FORMAT}: upgrade it"
        );
    }
    Ok(())
}

/// Whether `save` wrote this file and nothing was added, so that saving again loses no one's work.
pub fn is_saved(path: &Path) -> bool {
    let is_ours = |command: &Command| {
        use Command::*;
        matches!(
            command,
            Version(_) | Break(_) | Disable(_) | Hide(_) | Mark(..) | Move(super::Motion::Goto(_))
        )
    };
    path.is_file()
        && load::read_text(path)
            .is_ok_and(|text| text.starts_with(HEADING) && !text.contains("\n#"))
        && read_commands(path).is_ok_and(|all| all.iter().all(|(_, command)| is_ours(command)))
}

impl Debugger {
    /// The commands that bring a new debugger to this state.
    pub(super) fn script(&self) -> Result<String> {
        let mut text = format!(
            "{HEADING} for {}\nversion {FORMAT}\n",
            self.name().escape_debug()
        );
        for breakpoint in self.breakpoints().iter() {
            // One that fits the program no more would stop the whole file from opening.
            let prefix = if breakpoint.problem().is_some() {
                "# "
            } else {
                ""
            };
            writeln!(text, "{prefix}break {}", breakpoint.spec)?;
            if !breakpoint.is_enabled {
                writeln!(text, "{prefix}disable last")?;
            }
        }
        if !self.hidden().is_empty() {
            // Rule by rule, so that the file means the same if a group changes.
            let names: Vec<_> = self.hidden().iter().map(|rule| rule.name()).collect();
            writeln!(text, "hide {}", names.join(" "))?;
        }
        for (name, step) in self.marks().filter(|(name, _)| *name != LAST) {
            writeln!(text, "mark {name} {step}")?;
        }
        writeln!(text, "goto {}", self.step())?;
        Ok(text)
    }
}
