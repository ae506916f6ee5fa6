//! `framestep trace`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::{Args, ValueHint};

use super::Exit;
use super::paint::{Painter, columns};
use super::program::ProgramArgs;
use super::progress::Progress;
use crate::debugger::Pulse;
use crate::export::{self, Format, Layout, MAX_TRACED_STEPS};
use crate::load::{Loaded, Workspace, write_atomically};
use crate::machine::{Limit, Outcome, Pause, RuleSet, Watch};
use crate::notation::grouped;
use crate::suggest::did_you_mean;

const BUFFER_BYTES: usize = 64 << 10;

/// Write down every step of a run, as text, JSON, LaTeX, Markdown or a web page
///
/// Unless --max-steps is given, a trace ends after 100,000 steps.
#[derive(Args)]
#[command(after_help = "\
Examples:
  framestep trace samples/length_guard.core
  framestep trace samples/length_guard.core --from 12 --to 16 --output slide.tex
  framestep trace samples/propagation.core --hide routine --output lecture.html
  framestep trace --json -e \"call 'erlang':'+'(1, 2)\"")]
pub struct Trace {
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// What to write [default: as the extension of --output says, else text]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Start at this step; those before it run at full speed
    #[arg(long, value_name = "N", default_value_t = 0)]
    from: u64,
    /// End at this step
    #[arg(long, value_name = "N")]
    to: Option<u64>,
    /// Collapse the steps of a rule, of a group of rules, or the routine ones; may be repeated
    #[arg(long, value_name = "RULE|GROUP|routine", value_delimiter = ',', value_parser = rules)]
    hide: Vec<RuleSet>,
    /// Write to this file, which is replaced only once the trace is complete
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Use only ASCII in a text trace
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    program: ProgramArgs,
}

fn rules(word: &str) -> Result<RuleSet> {
    let names = || RuleSet::names().map(|(name, _)| name);
    match (RuleSet::named(word.trim()), did_you_mean(word, names())) {
        (Some(rules), _) => Ok(rules),
        (None, hint) if hint.is_empty() => bail!("no rule or group; `framestep rules` lists them"),
        (None, hint) => bail!("no rule or group{hint}"),
    }
}

impl Trace {
    pub fn execute(self) -> Result<Exit> {
        if let Some(to) = self.to.filter(|&to| to < self.from) {
            bail!("--to {to} is before --from {}", self.from);
        }
        let format = self.format()?;
        let mut loaded = self.load()?;
        let mut progress = Progress::start()?;
        if !self.approach(&mut loaded, &mut progress) {
            return Ok(Exit::Interrupted);
        }
        let mut write = |out: &mut dyn Write| {
            let outcome = self.write(format, &mut loaded, &mut progress, out)?;
            // The run may have loaded more.
            let protected = self.protect(&loaded).map(|()| outcome);
            protected.map_err(|error| io::Error::other(format!("{error:#}")))
        };
        let outcome = match self.file() {
            Some(path) => write_file(path, write)?,
            None => {
                let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
                write(&mut out).and_then(|outcome| out.flush().map(|()| outcome))?
            }
        };
        progress.erase();
        // The trace says so too, but nobody may read a file to its end.
        if let (Some(_), Some(Outcome::Limit(limit))) = (self.file(), &outcome) {
            writeln!(io::stderr(), "{limit}")?;
        }
        Ok(outcome.as_ref().map_or(Exit::Success, Exit::from))
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != "-")
    }

    fn format(&self) -> Result<Format> {
        match (self.format, self.file()) {
            _ if self.json => Ok(Format::Json),
            (Some(format), _) => Ok(format),
            (None, None) => Ok(Format::Text),
            (None, Some(path)) => Format::of_file(path).or_else(|it| bail!("{it}, or --format")),
        }
    }

    fn load(&self) -> Result<Loaded> {
        let mut request = self.program.request();
        let default = self.from.saturating_add(MAX_TRACED_STEPS);
        request.limits.steps.get_or_insert(default);
        let mut loaded = request.load()?;
        loaded.workspace.read_standard_input(super::run::prompt);
        super::warn(loaded.workspace.warnings());
        self.protect(&loaded)?;
        Ok(loaded)
    }

    fn protect(&self, loaded: &Loaded) -> Result<()> {
        let protect = |path| loaded.workspace.sources().protect(path);
        self.file().map_or(Ok(()), protect).context("--output")
    }

    /// Runs to the step before the first, or to the run's end. Gives `false` on Ctrl-C.
    fn approach(&self, loaded: &mut Loaded, progress: &mut Progress) -> bool {
        let (pulse, watch) = (Pulse::start(), Watch::default());
        let (machine, target) = (&mut loaded.start, self.from.saturating_sub(1));
        loop {
            let run = |it: &mut Workspace| it.run(machine, target, &watch, pulse.flag());
            match loaded
                .workspace
                .attended(&mut progress.until_interrupted(), run)
            {
                Ok(Ok(Pause::Signalled)) if !progress.is_interrupted() => {}
                Ok(Ok(Pause::Signalled)) | Err(_) => return false,
                Ok(_) => break,
            }
            pulse.take();
            let [step, first] = [machine.steps(), self.from].map(grouped);
            progress.show(|_| format!("step {step} of {first}   Ctrl-C stops"));
        }
        progress.erase();
        true
    }

    fn write(
        &self,
        format: Format,
        loaded: &mut Loaded,
        progress: &mut Progress,
        out: &mut dyn Write,
    ) -> io::Result<Option<Outcome>> {
        let is_on_terminal = self.file().is_none() && io::stdout().is_terminal();
        let mut painter = Painter::of(&io::stdout(), self.ascii);
        painter.colour &= is_on_terminal;
        painter.ascii &= self.ascii || self.file().is_none();
        let width = columns().filter(|_| is_on_terminal);
        let trace = export::Trace {
            name: &loaded.name,
            format,
            steps: self.from..=self.to.unwrap_or(u64::MAX),
            hidden: self.hide.iter().fold(RuleSet::NONE, |all, &it| all | it),
            layout: Layout {
                width: width.unwrap_or(Layout::default().width),
                ascii: painter.ascii,
                paint: &|out, line| painter.line(out, line),
            },
        };
        trace.write(
            &mut loaded.workspace,
            loaded.start.clone(),
            out,
            &mut |step| {
                // Standard output may lead to the terminal, also through a pager.
                if self.file().is_some() {
                    progress.show(|_| format!("step {}   Ctrl-C stops", grouped(step)));
                }
                !progress.is_interrupted()
            },
        )
    }
}

/// An interrupted trace leaves the file as it was.
fn write_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<Option<Outcome>>,
) -> Result<Option<Outcome>> {
    let written = write_atomically(path, |out| match write(out)? {
        Some(Outcome::Limit(Limit::Interrupted)) => Err(io::ErrorKind::Interrupted.into()),
        outcome => Ok(outcome),
    });
    written.or_else(|error| match error.downcast_ref().map(io::Error::kind) {
        Some(io::ErrorKind::Interrupted) => Ok(Some(Outcome::Limit(Limit::Interrupted))),
        _ => Err(error),
    })
}
