//! `framestep equiv`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{ArgMatches, Args, FromArgMatches, ValueHint, value_parser};

use super::Exit;
use super::paint::Painter;
use super::program::LoadingArgs;
use super::progress::Progress;
use crate::debugger::Debugger;
use crate::equiv::{Comparison, DEFAULT_BUDGET, Doubt, Pair, Settings, Verdict};
use crate::load::{Input, Request, Workspace};
use crate::machine::Limits;
use crate::notation::grouped;
use crate::tui::{Look, Run, Window};

const EXAMPLES: &str = r#"Examples:
  framestep equiv old.erl new.erl                  every function that both export
  framestep equiv old.erl new.erl --function f/1 --debug
  framestep equiv -e "call 'erlang':'+'(X, 0)" -e X
  framestep equiv -e 'let <X> = ?E in {X, X}' -e '{?E, ?E}'

A free variable stands for any value, and ?Name for any expression with one result.
The exit code is 0 for no difference found, 1 for different, 2 for bad input, 4 for inconclusive."#;

/// More than could be run in years, and far from overflowing a count.
const MAX_COUNT: u64 = 1 << 48;

/// Test a refactoring: search for a context that tells two programs apart
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(override_usage = "framestep equiv [OPTIONS] <FILE | -e EXPR> <FILE | -e EXPR>")]
pub struct Equiv {
    #[command(flatten)]
    sides: Sides,
    /// Compare this function of two modules, exported or not [default: all that both export]
    #[arg(long = "function", value_name = "NAME/ARITY")]
    functions: Vec<String>,
    /// Print the verdict and the witness as one line of JSON
    #[arg(long, conflicts_with = "debug")]
    json: bool,
    /// Open a witness in the debugger, with both runs side by side
    #[arg(long)]
    debug: bool,
    /// The seed of the random trials
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..MAX_COUNT))]
    #[arg(help = shared("The most trials for each function", DEFAULT_BUDGET.trials))]
    trials: Option<u64>,
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..MAX_COUNT))]
    #[arg(help = shared("The most steps of one side in one trial", DEFAULT_BUDGET.steps))]
    max_steps: Option<u64>,
    /// Write nothing but ASCII
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    loading: LoadingArgs,
}

fn shared(help: &str, default: u64) -> String {
    format!("{help} [default: {default}, less with several functions]")
}

#[derive(Args)]
#[command(about = None, long_about = None)]
struct GivenSides {
    /// A side: a Core Erlang, .erl or .beam file; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// A side: a Core Erlang expression, which may be open
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true)]
    expression: Vec<String>,
}

/// Files and expressions, in the order in which they were given.
struct Sides(Vec<Input>);

impl FromArgMatches for Sides {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let GivenSides { files, expression } = GivenSides::from_arg_matches(matches)?;
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = places("files").zip(files.into_iter().map(Input::File));
        let expressions = places("expression").zip(expression.into_iter().map(Input::expression));
        let mut sides: Vec<_> = files.chain(expressions).collect();
        sides.sort_by_key(|(place, _)| *place);
        Ok(Self(sides.into_iter().map(|(_, side)| side).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|sides| *self = sides)
    }
}

impl Args for Sides {
    fn augment_args(command: clap::Command) -> clap::Command {
        GivenSides::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        GivenSides::augment_args_for_update(command)
    }
}

impl Equiv {
    pub fn execute(self) -> Result<Exit> {
        // A missing terminal is better told before the search than after it.
        let look = Look::from_environment(self.ascii);
        let window = self.debug.then(|| Window::open(look)).transpose()?;
        let comparison = self.compare()?;
        let exit = match comparison.verdict() {
            Verdict::NoDifferenceFound => Exit::Success,
            Verdict::Different(_) => Exit::Failure,
            Verdict::Inconclusive(Doubt::Interrupted) => Exit::Interrupted,
            Verdict::Inconclusive(_) => Exit::Limit,
        };
        // The exit code is the verdict, also for a reader that has stopped reading.
        if let Err(error) = self.print(&comparison)
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            return Err(error.into());
        }
        if let (Some(window), Verdict::Different(witness)) = (window, comparison.verdict()) {
            let open = |(name, request): (&str, &Request)| {
                let (name, debugger) = (name.to_owned(), Debugger::open(request.clone())?);
                Ok(Run { name, debugger })
            };
            let sides = comparison.labels().into_iter().zip(&witness.requests);
            window.debug(sides.map(open).collect::<Result<_>>()?, Vec::new())?;
        }
        Ok(exit)
    }

    fn compare(&self) -> Result<Comparison> {
        let Ok(sides) = <[Input; 2]>::try_from(self.sides.0.clone()) else {
            let count = self.sides.0.len();
            bail!("equiv takes two sides, each a file or -e EXPR, but was given {count}");
        };
        let pair = Pair::load(sides, &self.loading.options(), &self.functions)?;
        super::warn(Workspace::new(self.loading.options(), Limits::default()).warnings());
        let settings = Settings {
            seed: self.seed,
            trials: self.trials,
            max_steps: self.max_steps,
        };
        let mut line = Progress::start()?;
        Ok(pair.compare(settings, |progress| {
            line.show(|time| {
                let function = progress.function.map(|it| format!("{it}: "));
                let (trials, of) = (grouped(progress.trials), grouped(progress.of));
                let (function, seconds) = (function.unwrap_or_default(), time.as_secs());
                format!("{function}{trials} of at most {of} trials, {seconds} s")
            });
            !line.is_interrupted()
        }))
    }

    fn print(&self, comparison: &Comparison) -> io::Result<()> {
        let mut out = io::stdout().lock();
        if self.json {
            return writeln!(out, "{}", serde_json::to_string(&comparison.record())?);
        }
        let painter = Painter::of(&out, self.ascii);
        (comparison.report().into_iter()).try_for_each(|it| painter.doc(&mut out, it))
    }
}
