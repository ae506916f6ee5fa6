//! The `PROGRAM` of the command line.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::entry;
use super::outside::installation;
use super::project::Profile;
use super::suite::Suite;
use super::{Options, Unit, Workspace};
use crate::builtins::Clock;
use crate::machine::{Limits, Machine};
use crate::node::Node;
use crate::syntax::typed;
use crate::term::elixir::{self, Language};
use crate::term::{Atom, FunId};

/// All that it takes to load a program, also a second time.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Any number of modules, and at most one bare expression.
    pub inputs: Vec<Input>,
    /// `f(Args)` or `m:f(Args)`.
    pub call: Option<String>,
    /// A test's name, or a part of it, in place of a call.
    pub test: Option<String>,
    /// The root of the project, in place of inputs. It is absolute.
    pub project: Option<PathBuf>,
    /// The files and folders of the project that were named.
    pub within: Vec<PathBuf>,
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

    pub(super) fn add_to(&self, workspace: &mut Workspace) -> Result<Unit> {
        match self {
            Self::File(path) => workspace.add_file(path),
            Self::Text { name, text } => workspace.add_text(name, text),
            Self::Compiled { name, erlang, core } => workspace.add_compiled(name, erlang, core),
        }
    }

    pub(super) fn name(&self) -> String {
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
        match &self.test {
            Some(test) => Suite::open(self)?.load(test),
            None => self.with_project(Profile::Default)?.load_call(),
        }
    }

    /// Only compiles the files that make a project together.
    pub fn build(&self) -> Result<()> {
        self.with_project(Profile::Default).map(drop)
    }

    fn load_call(&self) -> Result<Loaded> {
        let mut workspace = self.workspace();
        let mut first_module = None;
        let mut expression: Option<(&Input, _, _)> = None;
        let principal = self.principal_file()?.map(|it| Input::File(it.to_owned()));
        for input in principal.iter().chain(self.plain_inputs()) {
            let unit = input.add_to(&mut workspace)?;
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
        let project = self.options.project.as_deref();
        let called = self.called().map(|it| it.module);
        if !elixir::is_spoken()
            && first_module
                .or(called)
                .is_some_and(|it| elixir::is_module(it.text()))
        {
            Language::CompiledElixir.make_current();
        }
        let script = project.and_then(|it| it.script.as_ref());
        let script = script.map(|_| format!("{}()", elixir::SCRIPT_FUNCTION));
        let call = self.call.clone().or(script);
        let first_module = self.add_named(&mut workspace, first_module, call.as_deref())?;
        let entry = match (expression, &call) {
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
        let (start, function) = match project.and_then(|it| it.preamble.as_ref()) {
            None => (self.node(entry.start)?, entry.function),
            Some(module) => {
                let [module, function] = [module, elixir::SCRIPT_FUNCTION].map(Atom::new);
                let preamble = entry::apply(&mut workspace, module, function, Vec::new())?;
                let after = self.node_after(&mut workspace, preamble, &entry)?;
                after.map_or_else(|failing| (failing, None), |node| (node, entry.function))
            }
        };
        let name = self.inputs.first().or(principal.as_ref()).map(Input::name);
        Ok(Loaded {
            workspace,
            start,
            name: name.or_else(|| self.call.clone()).unwrap_or_default(),
            function,
        })
    }

    /// Adds the other modules of the files that were named, and says which has the function to call.
    fn add_named(
        &self,
        workspace: &mut Workspace,
        first: Option<Atom>,
        call: Option<&str>,
    ) -> Result<Option<Atom>> {
        let Some(project) = &self.options.project else {
            return Ok(first);
        };
        let others = project
            .named
            .iter()
            .map(|it| Atom::new(it))
            .filter(|&it| Some(it) != first);
        for module in others.clone() {
            workspace.add_file(project.members[module.text()].code.file())?;
        }
        let call = typed::parse_call(call.unwrap_or("main()"))
            .ok()
            .filter(|it| it.module.is_none());
        let has_it = |module: &Atom| {
            let module = workspace.module(*module).zip(call.as_ref());
            module.is_some_and(|(module, call)| {
                module
                    .function(call.function, call.arguments.len())
                    .is_some()
            })
        };
        Ok(first.into_iter().chain(others).find(has_it).or(first))
    }

    /// Step 0.
    pub(super) fn node(&self, mut start: Machine) -> Result<Node> {
        if let Some(offset) = self.clock {
            start.world_mut().clock = Clock::starting_at(offset);
        }
        for configuration in installation::configurations(&self.options.configuration)? {
            start.world_mut().configure(&configuration);
        }
        if elixir::is_spoken() {
            start.world_mut().prepare_for_elixir();
        }
        Ok(Node::new(start, self.schedule))
    }

    /// An empty workspace that looks for missing modules beside the first file, then on the path.
    pub fn workspace(&self) -> Workspace {
        let mut options = self.options.clone();
        match options.project.as_ref().is_some_and(|it| it.is_elixir()) {
            true => Language::Elixir.make_current(),
            false => Language::Erlang.make_current(),
        }
        let beside = self.inputs.iter().find_map(|input| match input {
            Input::File(path) if path != Path::new("-") => path.parent(),
            _ => None,
        });
        options.path.splice(..0, beside.map(Path::to_owned));
        Workspace::new(options, self.limits)
    }
}
