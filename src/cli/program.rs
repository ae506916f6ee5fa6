//! The arguments that name a program.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::load::{Input, Options, Request};
use crate::machine::Limits;
use crate::memory::Size;
use crate::release::Release;

#[derive(Args)]
#[command(next_help_heading = "The program")]
pub struct ProgramArgs {
    /// Core Erlang, .erl or .beam files; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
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
    /// Vary the order of processes and deliveries by this seed
    #[arg(long, value_name = "N")]
    pub schedule: Option<u64>,
    /// End the run after this many steps
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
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

impl ProgramArgs {
    pub fn request(&self) -> Request {
        let files = self.files.iter().cloned().map(Input::File);
        Request {
            inputs: files
                .chain(self.expression.as_ref().map(Input::expression))
                .collect(),
            call: self.call.clone(),
            schedule: self.schedule,
            clock: None,
            options: self.loading.options(),
            limits: Limits {
                steps: self.max_steps,
                memory: self.max_memory,
            },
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
        flag("-e", self.expression.iter().cloned().collect());
        flag("--call", self.call.iter().cloned().collect());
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
