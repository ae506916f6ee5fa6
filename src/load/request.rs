//! The `PROGRAM` of the command line.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::entry::{self, Entry};
use super::outside::installation;
use super::{Options, Unit, Workspace};
use crate::builtins::{Clock, Devices};
use crate::machine::Limits;
use crate::node::Node;
use crate::term::FunId;

/// All that it takes to load a program, also a second time.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Any number of modules, and at most one bare expression.
    pub inputs: Vec<Input>,
    /// `f(Args)` or `m:f(Args)`.
    pub call: Option<String>,
    pub options: Options,
    pub limits: Limits,
    /// A seed for the order of processes and deliveries.
    pub schedule: Option<u64>,
    /// The system time at step 0, in nanoseconds, if it is not now.
    pub clock: Option<i64>,
}

#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
    /// Core Erlang, and what messages call it.
    Text {
        name: String,
        text: String,
    },
    /// Erlang that is in no file, with the Core Erlang that was made of it.
    Compiled {
        name: String,
        erlang: String,
        core: String,
    },
}

impl Input {
    /// What `-e` gives.
    pub fn expression(text: impl Into<String>) -> Self {
        Self::Text {
            name: "-e".to_owned(),
            text: text.into(),
        }
    }

    fn name(&self) -> String {
        let path = match self {
            Self::File(path) if path == Path::new("-") => Path::new("<stdin>"),
            Self::File(path) => path,
            Self::Text { name, .. } | Self::Compiled { name, .. } => Path::new(name),
        };
        path.file_name().unwrap_or_default().display().to_string()
    }
}

pub struct Loaded {
    pub workspace: Workspace,
    /// Step 0.
    pub start: Node,
    /// A short title: the first file's name, without its folder.
    pub name: String,
    /// The function that step 0 is a call of.
    pub function: Option<FunId>,
}

impl Request {
    /// A request for one piece of Core Erlang.
    pub fn of(input: Input) -> Self {
        Self {
            inputs: vec![input],
            ..Self::default()
        }
    }

    /// Fails with [`NoEntry`](super::NoEntry) if it is not clear which function to call.
    pub fn load(&self) -> Result<Loaded> {
        let mut workspace = self.workspace();
        let mut first_module = None;
        let mut expression: Option<(&Input, _, _)> = None;
        for input in &self.inputs {
            let unit = match input {
                Input::File(path) => workspace.add_file(path)?,
                Input::Text { name, text } => workspace.add_text(name, text)?,
                Input::Compiled { name, erlang, core } => {
                    workspace.add_compiled(name, erlang, core)?
                }
            };
            match (unit, &expression) {
                (Unit::Module(name), _) => first_module = first_module.or(Some(name)),
                (Unit::Expression(text, e), None) => expression = Some((input, text, e)),
                (Unit::Expression(..), Some((earlier, ..))) => bail!(
                    "{} and {} are both bare expressions, and only one can be run",
                    earlier.name(),
                    input.name()
                ),
            }
        }
        let Entry {
            mut start,
            function,
        } = match (expression, &self.call) {
            (Some((input, ..)), Some(_)) => bail!(
                "{} is a bare expression, so there is no function for --call to name",
                input.name()
            ),
            (Some((_, text, e)), None) => {
                entry::expression(&mut workspace, first_module, text, &e)?
            }
            (None, Some(call)) => entry::call(&mut workspace, first_module, call)?,
            (None, None) => entry::main(&mut workspace, first_module)?,
        };
        if let Some(offset) = self.clock {
            start.world_mut().clock = Clock::starting_at(offset);
        }
        for configuration in installation::configurations(&self.options.configuration)? {
            start.world_mut().configure(&configuration);
        }
        let called = self
            .call
            .as_deref()
            .unwrap_or_default()
            .trim_start_matches('\'');
        if first_module
            .map_or(called, |it| it.text())
            .starts_with("Elixir.")
        {
            start.world_mut().devices = Devices::of_elixir();
        }
        let name = self.inputs.first().map(Input::name);
        Ok(Loaded {
            workspace,
            start: Node::new(start, self.schedule),
            name: name.or_else(|| self.call.clone()).unwrap_or_default(),
            function,
        })
    }

    /// An empty workspace that looks for missing modules beside the first file, then on the path.
    pub fn workspace(&self) -> Workspace {
        let mut options = self.options.clone();
        let beside = self.inputs.iter().find_map(|input| match input {
            Input::File(path) if path != Path::new("-") => path.parent(),
            _ => None,
        });
        options.path.splice(..0, beside.map(Path::to_owned));
        Workspace::new(options, self.limits)
    }
}
