//! Command files: what `save` writes and `-X` reads.
//!
//! One command a line, or a `with` line that says which run they are for.
//! Blank lines, and lines that start with `#` or `%`, are skipped.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::motion::LAST;
use super::{Command, Debugger, Setting};
use crate::load;

/// Every release reads all earlier formats.
const FORMAT: u64 = 2;
const HEADING: &str = "# framestep commands";

pub struct Script {
    /// The run that it is for, if it says.
    pub setting: Option<Setting>,
    /// Each with its place for messages.
    pub commands: Vec<(String, Command)>,
}

impl Script {
    pub fn read(path: &Path) -> Result<Self> {
        let text = load::read_text(path)?;
        let (mut setting, mut commands) = (None, Vec::new());
        let is_command = |line: &str| !line.is_empty() && !line.starts_with(['#', '%']);
        let lines = (1..).zip(text.lines().map(str::trim));
        for (number, line) in lines.filter(|(_, line)| is_command(line)) {
            let place = format!("{}:{number}", path.display());
            if let Some(line) = line.strip_prefix("with ") {
                let setting = setting.get_or_insert_with(|| Setting::of_file(path));
                setting.read(line.trim_start()).context(place)?;
                continue;
            }
            let command = Command::parse(line).and_then(|command| match command {
                // At once, since a newer format's other lines may not parse.
                Command::Version(format) => check_format(format).map(|()| command),
                _ => Ok(command),
            });
            commands.push((place.clone(), command.context(place)?));
        }
        Ok(Self { setting, commands })
    }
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
            Version(_)
                | Break(_)
                | Disable(_)
                | Hide(_)
                | Follow(_)
                | Mark(..)
                | Move(super::Motion::Goto(_))
        )
    };
    path.is_file()
        && load::read_text(path)
            .is_ok_and(|text| text.starts_with(HEADING) && !text.contains("\n#"))
        && Script::read(path)
            .is_ok_and(|it| it.commands.iter().all(|(_, command)| is_ours(command)))
}

impl Debugger {
    /// The commands that bring a new debugger to this state.
    pub(super) fn script(&self, file: &Path) -> Result<String> {
        let mut text = format!(
            "{HEADING} for {}\nversion {FORMAT}\n{}",
            self.name().escape_debug(),
            self.setting(file)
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
        if let Some(pid) = self.followed().filter(|&it| it == self.machine().pid()) {
            writeln!(text, "process {pid}")?;
        }
        Ok(text)
    }
}
