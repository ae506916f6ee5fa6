//! The arguments that name a program.

use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::load::{Input, Options, Request};
use crate::machine::Limits;
use crate::memory::Size;
use crate::release::Release;

#[derive(Args)]
#[command(next_help_heading = "The program")]
pub struct ProgramArgs {
    /// A Core Erlang expression to run
    #[arg(
        short,
        long = "expression",
        value_name = "EXPR",
        allow_hyphen_values = true
    )]
    expression: Option<String>,
    /// The call to run, with Erlang terms: 'f([1,2])' or 'm:f(a)' [default: main() or main([])]
    #[arg(long, value_name = "CALL")]
    call: Option<String>,
    /// The test to run, by its name or a part that only it has
    #[arg(long, value_name = "NAME", conflicts_with_all = ["call", "expression"])]
    test: Option<String>,
    #[command(flatten)]
    run: RunArgs,
}

/// All but what is run.
#[derive(Args)]
#[command(next_help_heading = "The program", about = None, long_about = None)]
pub struct RunArgs {
    /// Core Erlang, .erl or .beam files, or a project's folder; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,
    /// Vary the order of processes and deliveries by this seed
    #[arg(long, value_name = "N")]
    pub schedule: Option<u64>,
    /// End the run after this many steps
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// End the run when it needs more memory than this, such as 512M
    #[arg(long, value_name = "SIZE", default_value_t = Limits::default().memory)]
    max_memory: Size,
    #[command(flatten)]
    loading: LoadingArgs,
}

/// Where modules are, and how Erlang is compiled.
#[derive(Args)]
#[command(next_help_heading = "Loading Erlang", about = None, long_about = None)]
pub struct LoadingArgs {
    /// Look for missing modules in this folder too
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    path: Vec<PathBuf>,
    /// Look for headers in this folder, as erlc does
    #[arg(short = 'I', value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    includes: Vec<PathBuf>,
    /// Define a macro, as erlc does
    #[arg(short = 'D', value_name = "NAME[=TERM]")]
    defines: Vec<String>,
    /// Compile with optimisation: fewer steps, but variables lose their names
    #[arg(long, alias = "optimize")]
    optimise: bool,
    /// Give the answers of this OTP release, 25 to 29 [default: that of `erl`, or 25 without one]
    #[arg(long, value_name = "N")]
    otp: Option<Release>,
}

impl Deref for ProgramArgs {
    type Target = RunArgs;

    fn deref(&self) -> &RunArgs {
        &self.run
    }
}

impl DerefMut for ProgramArgs {
    fn deref_mut(&mut self) -> &mut RunArgs {
        &mut self.run
    }
}

impl ProgramArgs {
    pub fn request(&self) -> Request {
        self.bare_request().in_its_project(false)
    }

    /// Before any project is looked for.
    pub fn bare_request(&self) -> Request {
        let mut request = self.run.request();
        (request.inputs).extend(self.expression.as_ref().map(Input::expression));
        Request {
            call: self.call.clone(),
            test: self.test.clone(),
            ..request
        }
    }

    /// The words that give the same program again.
    pub fn words(&self) -> Vec<String> {
        let flags = [
            ("-e", &self.expression),
            ("--call", &self.call),
            ("--test", &self.test),
        ];
        let flags = flags
            .into_iter()
            .filter_map(|(name, value)| Some([name.to_owned(), value.clone()?]));
        let mut words = self.run.words();
        words.splice(self.files.len()..self.files.len(), flags.flatten());
        words
    }
}

impl RunArgs {
    pub fn request(&self) -> Request {
        Request {
            inputs: self.files.iter().cloned().map(Input::File).collect(),
            schedule: self.schedule,
            options: self.loading.options(),
            limits: Limits {
                steps: self.max_steps,
                memory: self.max_memory,
            },
            ..Request::default()
        }
    }

    /// The words that give the same program again.
    pub fn words(&self) -> Vec<String> {
        let text = |path: &PathBuf| path.display().to_string();
        let mut words: Vec<_> = self.files.iter().map(text).collect();
        // Such a name was given after `--`, and a subcommand's name would be taken for that.
        for name in words.iter_mut().filter(|name| *name != "-") {
            if name.starts_with('-') || !name.contains(['.', '/']) {
                name.insert_str(0, "./");
            }
        }
        let mut flag = |name: &str, values: Vec<String>| {
            words.extend(values.into_iter().flat_map(|it| [name.to_owned(), it]));
        };
        let memory = Some(self.max_memory).filter(|&it| it != Limits::default().memory);
        flag(
            "--schedule",
            self.schedule.iter().map(u64::to_string).collect(),
        );
        flag("--max-memory", memory.iter().map(Size::to_string).collect());
        flag("--path", self.loading.path.iter().map(text).collect());
        flag("-I", self.loading.includes.iter().map(text).collect());
        flag("-D", self.loading.defines.clone());
        flag(
            "--otp",
            self.loading.otp.iter().map(Release::to_string).collect(),
        );
        words.extend(self.loading.optimise.then(|| "--optimise".to_owned()));
        words
    }
}

impl LoadingArgs {
    pub fn options(&self) -> Options {
        Options {
            path: self.path.clone(),
            includes: self.includes.clone(),
            defines: self.defines.clone(),
            optimise: self.optimise,
            otp: self.otp,
            ..Options::default()
        }
    }
}
