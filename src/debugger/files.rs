//! The commands that write and read files: `save`, `export` and `reload`.

use std::fmt;
use std::io;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Result, bail};

use super::motion::LAST;
use super::recording::{Interrupted, Monitor, Progress};
use super::{Command, Debugger, Destination, Reply, script};
use crate::export::{Format, Layout, MAX_TRACED_STEPS, Trace};
use crate::load::{self, paths};
use crate::machine::{Limit, Outcome};
use crate::notation::grouped;

/// The error of a command that needs the user's consent.
#[derive(Clone, Debug)]
pub struct WouldOverwrite {
    pub path: PathBuf,
    /// The same command with that consent.
    pub forced: Command,
}

impl fmt::Display for WouldOverwrite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.forced {
            Command::Save(_) => "save!",
            _ => "export!",
        };
        write!(f, "{} exists: `{name}` replaces it", self.path.display())
    }
}

impl std::error::Error for WouldOverwrite {}

impl Debugger {
    pub(super) fn save(&self, destination: Destination) -> Result<Reply> {
        self.recording
            .workspace
            .sources()
            .protect(&destination.path)?;
        if !script::is_saved(&paths::typed(&destination.path)) {
            destination.check(Command::Save)?;
        }
        let (path, script) = (&destination.path, self.script(&destination.path)?);
        load::write_atomically(path, |out| out.write_all(script.as_bytes()))?;
        Ok(Reply::Done(format!(
            "saved {}: -X opens it again",
            path.display()
        )))
    }

    pub(super) fn export(
        &mut self,
        destination: Destination,
        steps: Option<RangeInclusive<u64>>,
        monitor: &mut Monitor,
    ) -> Result<Reply> {
        self.recording
            .workspace
            .sources()
            .protect(&destination.path)?;
        let (path, format) = (&destination.path, Format::of_file(&destination.path)?);
        destination.check(|forced| Command::Export(forced, steps.clone()))?;
        let (first, asked) = steps.map_or((0, u64::MAX), RangeInclusive::into_inner);
        let last = match asked {
            u64::MAX => first.saturating_add(MAX_TRACED_STEPS),
            _ => asked,
        };
        let mut scout = self.machine.clone();
        self.recording.seek(&mut scout, last, monitor)?;
        let last = scout.steps();
        if last < first {
            bail!("the run ends at step {}", grouped(last));
        }
        self.recording
            .seek(&mut scout, first.saturating_sub(1), monitor)?;
        // Getting there may have loaded more.
        self.recording.workspace.sources().protect(path)?;
        let trace = Trace {
            name: &self.name,
            format,
            steps: first..=last,
            hidden: self.hidden,
            layout: Layout::default(),
        };
        let (workspace, pulse) = (&mut self.recording.workspace, &self.recording.pulse);
        let towards = Some(last);
        let mut goes_on = |step| !pulse.take() || monitor(Progress { step, towards }).is_continue();
        let mut outcome = None;
        let written = load::write_atomically(path, |out| {
            outcome = trace.write(workspace, scout, out, &mut goes_on)?;
            match outcome {
                Some(Outcome::Limit(Limit::Interrupted)) => Err(io::Error::other(Interrupted)),
                _ => Ok(()),
            }
        });
        let more = match outcome {
            Some(Outcome::Limit(Limit::Interrupted)) => bail!(Interrupted),
            None if asked == u64::MAX => "; the run goes on, and FROM TO asks for more",
            _ => "",
        };
        let (first, last, path) = (grouped(first), grouped(last), path.display());
        written.map(|()| Reply::Done(format!("wrote steps {first} to {last} to {path}{more}")))
    }

    pub(super) fn reload(&mut self) -> Result<Reply> {
        let mut fresh = Self::open(self.request.clone())?;
        fresh.breakpoints = std::mem::take(&mut self.breakpoints);
        fresh.breakpoints.refit(&mut fresh.recording.workspace);
        fresh.marks = std::mem::take(&mut self.marks);
        fresh.marks.insert(LAST.to_owned(), self.step());
        (fresh.hidden, fresh.sought) = (self.hidden, self.sought.take());
        *self = fresh;
        let unfit = self
            .breakpoints
            .iter()
            .find_map(|it| Some((it.number, it.problem()?)));
        Ok(Reply::Done(match unfit {
            Some((number, why)) => {
                format!("reloaded, but breakpoint {number} no longer fits: {why}")
            }
            None => "reloaded: `goto last` returns to the step that you were at".to_owned(),
        }))
    }
}

impl Destination {
    /// Fails if a file would be replaced without consent.
    fn check(&self, command: impl FnOnce(Self) -> Command) -> Result<()> {
        if self.overwrite || !paths::typed(&self.path).is_file() {
            return Ok(());
        }
        let path = self.path.clone();
        bail!(WouldOverwrite {
            path: path.clone(),
            forced: command(Self {
                path,
                overwrite: true,
            }),
        })
    }
}
