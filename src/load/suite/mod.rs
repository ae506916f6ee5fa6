//! Tests: finding them, running them as their framework would, and opening one by its name.
//!
//! Each module's tests run in order in a node of their own, under a runner that is written in Erlang.

mod eunit;
mod exunit;
mod gleeunit;
mod isolation;
mod names;
mod sitting;
mod verdict;

use std::sync::Arc;

use anyhow::{Result, bail};

pub use self::eunit::EUNIT;
pub use self::exunit::EXUNIT;
pub use self::gleeunit::GLEEUNIT;
pub use self::names::Name;
pub use self::sitting::Observer;
pub use self::verdict::{Tested, Verdict};
use super::outside::installation::configurations;
use super::project::{Profile, Project};
use super::{Request, Unit, Workspace, entry};
use crate::builtins::Class;
use crate::machine::{ExprId, Module, Program, Target};
use crate::node::{Node, Pid};
use crate::release::Release;
use crate::term::{Atom, Mfa, Value};

/// What a test may take unless `--max-steps` says otherwise. An endless one gets there in seconds,
/// where a timeout of five seconds would be ten times as many steps.
pub const STEPS_PER_TEST: u64 = 500_000_000;

macro_rules! runner {
    ($name:literal) => {
        ($name, include_str!(concat!("runners/", $name, ".erl")))
    };
}

const RUNNERS: &[(&str, &str)] = &[
    runner!("framestep_test"),
    runner!("framestep_eunit"),
    runner!("framestep_exunit"),
];

/// The source of a built-in module that runs tests.
pub(super) fn runner(module: &str) -> Option<&'static str> {
    let found = RUNNERS.iter().find(|(name, _)| *name == module);
    found.map(|(_, source)| *source)
}

pub fn is_in_runner(program: &Program, e: ExprId) -> bool {
    let module = program.module_of(program.function_at(e));
    module.is_some_and(|it| runner(it.info.name.text()).is_some())
}

/// If the runner has just given up for a test that was killed, the process that it ran in.
pub fn killed_test(program: &Program, node: &Node) -> Option<Pid> {
    let exception = node
        .just_raised()
        .filter(|it| it.class == Class::Exit && is_in_runner(program, it.site))?;
    let killed = node
        .world()
        .dictionary
        .get(&Value::atom("framestep_killed"));
    Pid::of(killed.filter(|_| exception.cause.is_none())?)
}

#[derive(Debug)]
pub struct Framework {
    /// The module that has `run(Module, Tests, Settings, Plan)`.
    runner: &'static str,
    /// The runner's `Tests`, if the module has any.
    tests: fn(&Program, &Module) -> Option<Value>,
    /// Whether a test that is a function by itself may be called with no runner.
    calls_directly: bool,
    /// Whether the runner has `prepare(Module, Settings)`, which is called before step 0.
    prepares: bool,
    explain: fn(&Program, &Raised) -> Explanation,
}

/// The exception that a test failed with.
struct Raised<'v> {
    class: Class,
    reason: &'v Value,
    trace: &'v Value,
}

struct Explanation {
    message: String,
    /// If the stack trace would not tell.
    place: Option<Place>,
}

/// A file and a line.
pub type Place = (String, u32);

pub struct Suite {
    pub workspace: Workspace,
    request: Request,
    project: Arc<Project>,
    settings: Value,
    /// Those that may have tests, in order.
    pub modules: Vec<Atom>,
    /// Common Test's, which are not run.
    pub refused: Vec<String>,
}

/// Which jobs a runner carries out: `#plan{}` in framestep_test.erl.
#[derive(Clone, Copy, Default)]
struct Plan<'v> {
    reports: bool,
    only: Option<&'v Value>,
    last: Option<&'v Value>,
    left_out: &'v [Value],
}

impl Suite {
    pub fn open(request: &Request) -> Result<Self> {
        let mut request = request.with_project(Profile::Test)?;
        let project = request.options.project.clone();
        if project.is_none() {
            if request.inputs.is_empty() {
                bail!(super::project::none_in(&std::env::current_dir()?));
            }
            let defines = ["TEST", "EUNIT"].map(String::from);
            request.options.defines.extend(defines);
        }
        let project = project.unwrap_or_else(|| Arc::new(Project::empty()));
        let mut workspace = request.workspace();
        let (mut refused, tested): (Vec<_>, Vec<_>) =
            (project.tested_in(&request.within)?.into_iter()).partition(|it| is_common_test(it));
        let mut modules = Vec::from_iter(tested.iter().map(|it| Atom::new(it)));
        for input in request.plain_inputs() {
            let name = input.name();
            match name.strip_suffix(".erl").filter(|it| is_common_test(it)) {
                Some(suite) => refused.push(suite.to_owned()),
                None => match input.add_to(&mut workspace)? {
                    Unit::Module(module) => {
                        modules.extend([module, Atom::new(&format!("{}_tests", module.text()))])
                    }
                    Unit::Expression(..) => {
                        bail!("{name} is a bare expression, so it has no tests")
                    }
                },
            }
        }
        let mut seen = std::collections::BTreeSet::new();
        modules.retain(|it| seen.insert(it.text()));
        let mut settings = configurations(&[format!("{}.", project.test_settings)])?.remove(0);
        // EUnit took no notice of it before.
        if let Value::Map(map) = &settings
            && Release::current() == Release::OLDEST
        {
            let mut map = (**map).clone();
            map.remove(&Value::atom("scale_timeouts"));
            settings = map.into();
        }
        workspace.limits.steps = None;
        Ok(Self {
            workspace,
            request,
            project,
            settings,
            modules,
            refused,
        })
    }

    /// Loads a module, and says whether it has tests.
    pub fn has_tests(&mut self, module: Atom) -> Result<bool> {
        Ok(self.tests_of(module)?.is_some())
    }

    fn tests_of(&mut self, module: Atom) -> Result<Option<Value>> {
        let any = Mfa::new(module, Atom::new("module_info"), 0);
        if let Target::Unsupported(why) = self.workspace.target(any) {
            bail!(
                "{}",
                why.trim_start_matches(&format!("{any} cannot be loaded: "))
            );
        }
        let program = self.workspace.program();
        Ok(module_in(program, module).and_then(|it| (self.project.framework.tests)(program, it)))
    }

    fn steps_per_test(&self) -> u64 {
        self.request.limits.steps.unwrap_or(STEPS_PER_TEST)
    }

    /// Step 0 of a module's runner, if it has tests.
    fn start(&mut self, module: Atom, plan: Plan) -> Result<Option<Node>> {
        let Some(tests) = self.tests_of(module)? else {
            return Ok(None);
        };
        let plan = Value::tuple([
            Value::atom("plan"),
            plan.reports.into(),
            plan.only.cloned().unwrap_or(Value::atom("all")),
            plan.last.cloned().unwrap_or(Value::atom("none")),
            Value::list(plan.left_out.iter().cloned()),
        ]);
        let arguments = vec![module.into(), tests, self.settings.clone(), plan];
        let runner = Atom::new(self.project.framework.runner);
        let entry = entry::apply(&mut self.workspace, runner, Atom::new("run"), arguments)?;
        if self.project.framework.prepares {
            let arguments = vec![module.into(), self.settings.clone()];
            let preamble =
                entry::apply(&mut self.workspace, runner, Atom::new("prepare"), arguments)?;
            if let Ok(node) = self
                .request
                .node_after(&mut self.workspace, preamble, &entry)?
            {
                return Ok(Some(node));
            }
        }
        self.request.node(entry.start).map(Some)
    }
}

fn module_in(program: &Program, name: Atom) -> Option<&Module> {
    program.modules().iter().find(|it| it.info.name == name)
}

fn is_common_test(module: &str) -> bool {
    module.ends_with("_SUITE")
}
