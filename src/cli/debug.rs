//! `framestep [PROGRAM]`: the debugger.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{ArgMatches, Args, ValueHint};

use super::program::ProgramArgs;
use super::{Exit, batch};
use crate::debugger::{Command, Debugger, Script, Setting};
use crate::load::samples::Sample;
use crate::load::{Input, NoEntry, Request};
use crate::tui::{Look, Run, Window};

/// Each with its place for messages.
type Commands = Vec<(String, Command)>;

#[derive(Args)]
#[command(mut_arg("json", |it| it.requires("batch")))]
pub struct Debug {
    #[command(flatten)]
    session: Session,
    #[command(flatten)]
    program: ProgramArgs,
}

/// How the debugger is used.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Session {
    /// Carry out a debugger command first; may be repeated
    #[arg(short = 'x', long = "execute", value_name = "COMMAND")]
    commands: Vec<String>,
    /// Carry out the commands in a file; one that `save` wrote names its program too
    #[arg(short = 'X', long = "commands", value_name = "FILE", value_hint = ValueHint::FilePath)]
    command_files: Vec<PathBuf>,
    /// Open no screen: carry out the commands, and print where they ended
    #[arg(long)]
    batch: bool,
    /// With --batch, print only the step record of where they ended
    #[arg(long)]
    pub json: bool,
    /// Use no character beyond ASCII
    #[arg(long)]
    pub ascii: bool,
}

impl Debug {
    pub fn execute(self, matches: &ArgMatches) -> Result<Exit> {
        let (settings, commands) = self.session.commands(matches)?;
        let mut request = self.program.bare_request();
        if let Some(setting) = settings.first() {
            setting.complete(&mut request)?;
        }
        (self.session).open(request.in_its_project(false), &settings, commands)
    }
}

impl Session {
    /// Goes to a step before it carries out the commands that were given.
    pub fn open_at(&self, request: Request, step: u64, matches: &ArgMatches) -> Result<Exit> {
        let (_, mut commands) = self.commands(matches)?;
        commands.insert(
            0,
            (
                "--debug".to_owned(),
                Command::parse(&format!("goto {step}"))?,
            ),
        );
        self.open(request, &[], commands)
    }

    fn open(&self, request: Request, settings: &[Setting], commands: Commands) -> Result<Exit> {
        let compared = |mut debugger: Debugger| {
            settings.iter().for_each(|it| debugger.compare_with(it));
            debugger
        };
        if self.batch {
            let debugger = compared(Debugger::open(request)?);
            return batch::run(debugger, commands, self.json, self.ascii);
        }
        let mut window = Window::open(Look::from_environment(self.ascii))?;
        if let Some(debugger) = Self::load(request, &mut window)?.map(compared) {
            let name = debugger.name().to_owned();
            window.debug(vec![Run { name, debugger }], commands)?;
        }
        Ok(Exit::Success)
    }

    /// Asks for what the command line leaves open. `None` if the user leaves instead.
    fn load(mut request: Request, window: &mut Window) -> Result<Option<Debugger>> {
        if request.inputs.is_empty()
            && request.call.is_none()
            && request.test.is_none()
            && request.project.is_none()
        {
            let Some(Sample { name, text }) = window.choose_sample()? else {
                return Ok(None);
            };
            let (name, text) = (name.to_owned(), text.to_owned());
            request.inputs.push(Input::Text { name, text });
        }
        let error = match Debugger::open(request.clone()) {
            Ok(debugger) => return Ok(Some(debugger)),
            Err(error) => error,
        };
        match error.downcast_ref::<NoEntry>() {
            Some(missing) if !missing.functions.is_empty() => window.ask_call(missing, |call| {
                request.call = Some(call.to_owned());
                Debugger::open(request.clone())
            }),
            _ => Err(error),
        }
    }

    /// The runs that the files of `-X` are for, and the commands of `-x` and `-X` in the order of the
    /// command line.
    fn commands(&self, matches: &ArgMatches) -> Result<(Vec<Setting>, Commands)> {
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let (mut settings, mut groups) = (Vec::new(), Vec::new());
        for (position, text) in positions("commands").zip(&self.commands) {
            let place = format!("-x '{text}'");
            let command = Command::parse(text).with_context(|| place.clone())?;
            groups.push((position, vec![(place, command)]));
        }
        for (position, file) in positions("command_files").zip(&self.command_files) {
            let Script { setting, commands } = Script::read(file)?;
            settings.extend(setting);
            groups.push((position, commands));
        }
        groups.sort_by_key(|(position, _)| *position);
        let commands = groups.into_iter().flat_map(|(_, commands)| commands);
        Ok((settings, commands.collect()))
    }
}
