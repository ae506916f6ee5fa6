//! `framestep test`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use anyhow::{Result, bail};
use clap::{ArgMatches, Args};
use serde::Serialize;

use super::debug::Session;
use super::paint::Painter;
use super::program::RunArgs;
use super::progress::Progress;
use super::report::shell_word;
use super::{Exit, warn};
use crate::export::write_record;
use crate::interrupt::Interrupted;
use crate::load::suite::{Name, Observer, Suite, Tested, Verdict};
use crate::notation::{Line, Style, counted, grouped};
use crate::term::Atom;

/// For so many failures, the command leads to the very step. Each costs another run of its test.
const MAX_TRACED: usize = 20;
/// How many of the last lines of a test's output are shown.
const MAX_OUTPUT_LINES: usize = 30;

/// Run the tests of a project or of files: EUnit, ExUnit or gleeunit
#[derive(Args)]
#[command(after_help = "\
Examples:
  framestep test
  framestep test test/shop_tests.erl --only total
  framestep test --debug")]
#[command(mut_arg("max_steps", |it| it.help("End a test after this many steps [default: 500000000]")))]
#[command(mut_arg("json", |it| it.help("Print a line of JSON for each test; with --batch, the step record")))]
#[command(mut_arg("commands", |it| it.requires("debug")), mut_arg("command_files", |it| it.requires("debug")))]
#[command(mut_arg("batch", |it| it.requires("debug")))]
pub struct Test {
    /// Only the tests that have this in their names or titles
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// Open the first failure in the debugger, at its origin
    #[arg(long)]
    debug: bool,
    #[command(flatten)]
    session: Session,
    #[command(flatten)]
    program: RunArgs,
}

#[derive(Serialize)]
struct Record<'t> {
    test: &'t str,
    outcome: &'static str,
    steps: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'t str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'t str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<&'t str>,
    #[serde(skip_serializing_if = "str::is_empty")]
    output: &'t str,
}

struct Tally<'a> {
    arguments: &'a Test,
    progress: Progress,
    counts: BTreeMap<Verdict, u64>,
    /// Those that have not passed, and are still to be shown.
    troubled: Vec<Tested>,
    /// Under `--only`, the failures that may be for want of the tests before them.
    doubtful: Vec<Tested>,
    has_left_out: bool,
}

impl Test {
    pub fn execute(self, matches: &ArgMatches) -> Result<Exit> {
        let mut request = self.program.request().in_its_project(true);
        let mut suite = Suite::open(&request)?;
        let mut tally = Tally {
            arguments: &self,
            progress: Progress::start()?,
            counts: BTreeMap::new(),
            troubled: Vec::new(),
            doubtful: Vec::new(),
            has_left_out: false,
        };
        let ran = tally.run(&mut suite);
        tally.progress.erase();
        let is_interrupted = ran.as_ref().is_err_and(|it| it.is::<Interrupted>());
        if !is_interrupted {
            ran?;
        }
        let refusal = |it| format!("{it} is a suite of Common Test, which is not supported");
        let refusals = Vec::from_iter(suite.refused.iter().map(refusal));
        match (&refusals[..], &self.only) {
            _ if !tally.counts.is_empty() || is_interrupted => warn(refusals),
            (_, Some(text)) => bail!("no test has {text} in its name or title"),
            ([_, ..], _) => bail!("{}", refusals.join("\n")),
            _ => {}
        }
        let failed = tally
            .troubled
            .iter()
            .find(|it| it.verdict == Verdict::Failed);
        let first = failed.or(tally
            .troubled
            .iter()
            .find(|it| it.verdict != Verdict::Skipped));
        if let Some(first) = first.filter(|_| self.debug && !is_interrupted) {
            let origin = suite
                .isolate(first, &mut tally.progress.until_interrupted())?
                .origin;
            request.test = Some(first.name.text.clone());
            let painter = Painter::of(&io::stderr(), false);
            painter.lines(&mut io::stderr(), account(first))?;
            drop((tally, suite));
            return self.session.open_at(request, origin.unwrap_or(0), matches);
        }
        warn(suite.workspace.warnings());
        if !self.session.json {
            tally.sum_up(&mut suite)?;
        }
        let has = |verdict| tally.counts.contains_key(&verdict);
        Ok(match () {
            _ if is_interrupted || tally.progress.is_interrupted() => Exit::Interrupted,
            _ if has(Verdict::Failed) => Exit::Failure,
            _ if has(Verdict::Unsupported) || has(Verdict::Limit) => Exit::Halted,
            _ => Exit::Success,
        })
    }
}

impl Tally<'_> {
    fn run(&mut self, suite: &mut Suite) -> Result<()> {
        // As with a build tool, no test runs if a module does not compile.
        let mut modules: Vec<Atom> = Vec::new();
        for module in suite.modules.clone() {
            self.progress.show(|_| format!("loading {module}"));
            modules.extend(suite.has_tests(module)?.then_some(module));
            if self.progress.is_interrupted() {
                bail!(Interrupted);
            }
        }
        for module in modules {
            self.has_left_out = false;
            let mut wants_more = suite.run(module, self)?;
            for alone in std::mem::take(&mut self.doubtful) {
                let among_others = suite.run_up_to(module, &alone.name.text)?;
                wants_more = wants_more && self.count(among_others.unwrap_or(alone))?;
            }
            if !wants_more {
                break;
            }
        }
        Ok(())
    }

    fn count(&mut self, tested: Tested) -> Result<bool> {
        let (verdict, Test { debug, session, .. }) = (tested.verdict, self.arguments);
        *self.counts.entry(verdict).or_default() += 1;
        if !debug {
            self.progress.erase();
            let mut out = io::stdout().lock();
            match session.json {
                true => write_record(&mut out, &record(&tested))?,
                false => Painter::of(&out, session.ascii).lines(&mut out, [heading(&tested)])?,
            }
        }
        self.troubled
            .extend(Some(tested).filter(|_| verdict != Verdict::Passed));
        Ok(!(*debug && verdict == Verdict::Failed))
    }

    fn sum_up(&mut self, suite: &mut Suite) -> Result<()> {
        let painter = Painter::of(&io::stdout(), self.arguments.session.ascii);
        for (index, tested) in self.troubled.iter().enumerate() {
            let mut lines = vec![Line::new()];
            lines.extend(account(tested));
            if tested.verdict != Verdict::Skipped {
                let mut words = self.arguments.program.words();
                let limit = self.arguments.program.max_steps;
                words.extend(
                    limit
                        .into_iter()
                        .flat_map(|it| ["--max-steps".to_owned(), it.to_string()]),
                );
                words.extend(["--test".to_owned(), tested.name.text.clone()]);
                let is_traced = index < MAX_TRACED && tested.verdict != Verdict::Limit;
                let isolated = is_traced
                    .then(|| suite.isolate(tested, &mut self.progress.until_interrupted()));
                let origin = isolated.and_then(|it| it.ok()?.origin);
                words.extend(
                    origin
                        .into_iter()
                        .flat_map(|it| ["-x".to_owned(), format!("goto {it}")]),
                );
                let words = Vec::from_iter(words.iter().map(|it| shell_word(it)));
                let command = format!("framestep {}", words.join(" "));
                lines.push(Line::styled(Style::Dim, "  to open it: ").with(Style::Strong, command));
            }
            painter.lines(&mut io::stdout(), lines)?;
        }
        let total = self.counts.values().sum();
        let mut summary = Line::styled(Style::Strong, counted(total, "test"));
        for (index, (&verdict, &count)) in self.counts.iter().enumerate() {
            summary.push(Style::Plain, if index == 0 { ": " } else { ", " });
            let word = if verdict == Verdict::Limit {
                "at a limit"
            } else {
                verdict.name()
            };
            summary.push(style(verdict), format!("{} {word}", grouped(count)));
        }
        let gap = (total > 0 && !self.arguments.debug).then(Line::new);
        painter.lines(&mut io::stdout(), gap.into_iter().chain([summary]))?;
        Ok(io::stdout().flush()?)
    }
}

impl Observer for Tally<'_> {
    fn wants(&mut self, name: &Name) -> bool {
        let is_wanted = self.arguments.only.as_ref().is_none_or(|it| name.has(it));
        self.has_left_out |= !is_wanted;
        is_wanted
    }

    fn tested(&mut self, tested: Tested) -> Result<bool> {
        let only = self.arguments.only.as_ref();
        match tested.verdict {
            _ if only.is_some_and(|it| !tested.may_hide(it)) => Ok(true),
            Verdict::Failed if self.has_left_out => {
                self.doubtful.push(tested);
                Ok(true)
            }
            _ => self.count(tested),
        }
    }

    fn goes_on(&mut self, running: Option<&Name>) -> bool {
        self.progress.show(|time| {
            let done = counted(self.counts.values().sum(), "test");
            let running = running.map_or("", |it| &it.text);
            format!(
                "{done} done   {:.0} s   Ctrl-C stops   {running}",
                time.as_secs_f64()
            )
        });
        !self.progress.is_interrupted()
    }
}

fn record(tested: &Tested) -> Record<'_> {
    Record {
        test: &tested.name.text,
        outcome: tested.verdict.name(),
        steps: tested.steps,
        file: tested.place.as_ref().map(|it| &*it.0),
        line: tested.place.as_ref().map(|it| it.1),
        message: tested.message.as_deref(),
        title: tested.name.title.as_deref(),
        output: &tested.output,
    }
}

fn style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Passed => Style::Good,
        Verdict::Failed => Style::Bad,
        _ => Style::Strong,
    }
}

fn heading(tested: &Tested) -> Line {
    let line = Line::styled(
        style(tested.verdict),
        format!("{:<11} ", tested.verdict.name()),
    );
    let title = tested.name.title.as_ref().map(|it| format!("  {it}"));
    (line.with(Style::Plain, &tested.name.text)).with(Style::Dim, title.unwrap_or_default())
}

/// What went wrong, where, and what the test printed.
fn account(tested: &Tested) -> Vec<Line> {
    let mut lines = vec![heading(tested)];
    let place = tested
        .place
        .iter()
        .map(|(file, line)| format!("{file}:{line}"));
    lines.extend(place.map(|it| Line::styled(Style::Dim, "  --> ").with(Style::Plain, it)));
    let message = tested.message.iter().flat_map(|it| it.lines());
    lines.extend(message.map(|it| Line::from(format!("  {it}"))));
    let output = Vec::from_iter(tested.output.lines());
    let left_out = output.len().saturating_sub(MAX_OUTPUT_LINES);
    if left_out > 0 {
        let words = format!("  | … {}", counted(left_out as u64, "earlier line"));
        lines.push(Line::styled(Style::Elision, words));
    }
    let printed = |text: &&str| Line::styled(Style::Dim, "  | ").with(Style::Plain, text);
    lines.extend(output[left_out..].iter().map(printed));
    lines
}
