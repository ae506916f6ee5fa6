//! One test as a run of its own: the shortest that ends as the test does among the others.

use anyhow::{Context, Result, bail};
use rustc_hash::FxHashMap;

use super::names::{Name, prefix};
use super::verdict::{Ending, Tested, Verdict};
use super::{Observer, Plan, Suite};
use crate::load::{Loaded, entry};
use crate::machine::{Outcome, Pause, Program, Rule};
use crate::node::{Node, Pid};
use crate::suggest::nearest;
use crate::term::{Atom, FunId};

/// How many names a message lists.
const MAX_LISTED: usize = 10;
/// How many of a run's latest raises are sure to be remembered.
const MAX_RAISES: usize = 100_000;

pub struct Isolated {
    start: Node,
    function: Option<FunId>,
    /// Whether the tests before it run too.
    has_predecessors: bool,
    /// The step that its failure goes back to.
    pub origin: Option<u64>,
    steps: u64,
}

/// Gathers the names of tests, and runs them only on the way to one that is sought.
struct Search<'a> {
    sought: Option<&'a str>,
    names: Vec<Name>,
    found: Option<Tested>,
}

impl Observer for Search<'_> {
    fn wants(&mut self, name: &Name) -> bool {
        self.names.push(name.clone());
        self.sought.is_some()
    }

    fn tested(&mut self, tested: Tested) -> Result<bool> {
        if !tested
            .job
            .as_ref()
            .is_some_and(|(_, label)| label.is_test())
        {
            self.names.push(tested.name.clone());
        }
        self.found = Some(tested).filter(|it| Some(&*it.name.text) == self.sought);
        Ok(self.found.is_none())
    }
}

impl Suite {
    /// The test that has this name, or the only one that has it as a part.
    pub fn load(mut self, part: &str) -> Result<Loaded> {
        let tested = self.find(part)?;
        let isolated = self.isolate(&tested, &mut || true)?;
        if tested.verdict == Verdict::Limit {
            self.workspace.limits.steps = Some(isolated.steps);
        }
        let remark = format!(
            "{} ends otherwise by itself, so the tests before it run too",
            tested.name
        );
        if isolated.has_predecessors {
            self.request.options.remarks.add(remark);
        }
        Ok(Loaded {
            workspace: self.workspace,
            start: isolated.start,
            name: tested.name.text,
            function: isolated.function,
        })
    }

    /// Runs a module's tests up to this one, if it has it.
    pub fn run_up_to(&mut self, module: Atom, name: &str) -> Result<Option<Tested>> {
        Ok(self.search(module, Some(name))?.found)
    }

    fn search<'a>(&mut self, module: Atom, sought: Option<&'a str>) -> Result<Search<'a>> {
        let (names, found) = (Vec::new(), None);
        let mut search = Search {
            sought,
            names,
            found,
        };
        self.run(module, &mut search)?;
        Ok(search)
    }

    fn find(&mut self, part: &str) -> Result<Tested> {
        let is_its = |module: &&Atom| part.split(':').next() == Some(&prefix(**module));
        let mut names = Vec::new();
        let home = self
            .modules
            .iter()
            .find(is_its)
            .copied()
            .filter(|_| part.contains(':'));
        if let Some(module) = home {
            let search = self.search(module, Some(part))?;
            match search.found {
                Some(tested) => return Ok(tested),
                None => names.extend(search.names.into_iter().map(|it| (module, it))),
            }
        }
        for module in self
            .modules
            .clone()
            .into_iter()
            .filter(|&it| Some(it) != home)
        {
            names.extend(
                self.search(module, None)?
                    .names
                    .into_iter()
                    .map(|it| (module, it)),
            );
        }
        let mut matching = Vec::from_iter(names.iter().filter(|(_, name)| name.has(part)));
        // `total_test` is also a part of `subtotal_test`.
        let is_whole = |(_, name): &&(Atom, Name)| {
            name.text.ends_with(&format!(":{part}")) || name.title.as_deref() == Some(part)
        };
        if matching.iter().any(is_whole) {
            matching.retain(is_whole);
        }
        match matching[..] {
            [(module, name)] => (self.run_up_to(*module, &name.text)?)
                .with_context(|| format!("the tests before {name} keep it from running")),
            [] => {
                if let Some(suite) = self.refused.iter().find(|it| part.starts_with(&**it)) {
                    bail!("{suite} is a suite of Common Test, which is not supported");
                }
                let last =
                    |name: &Name| name.text.rsplit(':').next().unwrap_or_default().to_owned();
                let spellings = names
                    .iter()
                    .flat_map(|(_, it)| [(it.text.clone(), it), (last(it), it)]);
                let spellings = Vec::from_iter(spellings);
                match nearest(part, spellings.iter(), |it| &it.0) {
                    Some((_, near)) => bail!("no test is called {part}: did you mean {near}?"),
                    None => bail!("no test is called {part}: `framestep test` lists them"),
                }
            }
            _ => {
                let listed = matching
                    .iter()
                    .take(MAX_LISTED)
                    .map(|(_, it)| format!("\n  {it}"));
                let more = if matching.len() > MAX_LISTED {
                    "\n  …"
                } else {
                    ""
                };
                let (count, listed) = (matching.len(), listed.collect::<String>());
                bail!("{count} tests have {part} in their names:{listed}{more}")
            }
        }
    }

    pub fn isolate(
        &mut self,
        tested: &Tested,
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Result<Isolated> {
        let id = tested.job.as_ref().map(|(id, _)| id);
        let plan = Plan {
            last: id,
            left_out: &tested.left_out,
            ..Plan::default()
        };
        let function = tested.job.as_ref().map(|(_, label)| label);
        let function =
            function.filter(|it| it.is_function() && self.project.framework.calls_directly);
        if let Some(label) = function.filter(|_| tested.verdict != Verdict::Skipped) {
            let entry = entry::apply(
                &mut self.workspace,
                tested.module,
                label.function,
                Vec::new(),
            )?;
            let start = self.request.node(entry.start)?;
            if let (true, isolated) =
                self.rehearse(start, tested, self.steps_per_test(), goes_on)?
            {
                let function = entry.function;
                return Ok(Isolated {
                    function,
                    ..isolated
                });
            }
        }
        // The last takes the very steps that gave the verdict, which a race may depend on.
        let plans = [
            Plan { only: id, ..plan },
            plan,
            Plan {
                reports: true,
                ..plan
            },
        ];
        for plan in plans {
            let start = self
                .start(tested.module, plan)?
                .context("the module has no tests")?;
            let has_predecessors = plan.only.is_none();
            let limit = match (has_predecessors, tested.verdict) {
                (false, Verdict::Limit) => self.steps_per_test(),
                (true, Verdict::Limit) => tested.ended_at,
                _ => tested.ended_at.saturating_add(self.steps_per_test()),
            };
            let (agrees, isolated) = self.rehearse(start, tested, limit, goes_on)?;
            if agrees || plan.reports {
                return Ok(Isolated {
                    has_predecessors,
                    ..isolated
                });
            }
        }
        unreachable!("the last plan is taken")
    }

    /// Says whether the run ends as the test did.
    fn rehearse(
        &mut self,
        start: Node,
        tested: &Tested,
        limit: u64,
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Result<(bool, Isolated)> {
        let (mut node, mut raises) = (start.clone(), Causes::default());
        let outcome = loop {
            match self.advance(&mut node, limit, goes_on)? {
                Ok(Pause::Watched) => raises.note(self.workspace.program(), &node),
                Ok(_) => {}
                Err(outcome) => break outcome,
            }
        };
        let origin = match &outcome {
            Outcome::Value(_) => None,
            Outcome::Exception(exception) => Some(raises.origin_of(exception.raised_at)),
            _ => Some(node.steps()),
        };
        let isolated = Isolated {
            start,
            function: None,
            has_predecessors: false,
            origin,
            steps: node.steps(),
        };
        Ok((
            Ending::of(self.workspace.program(), &outcome).is_like(&tested.ending),
            isolated,
        ))
    }
}

/// For the steps that raised, the steps that they go back to.
#[derive(Default)]
struct Causes {
    causes: FxHashMap<u64, u64>,
    /// The step at which an exit signal ended a process.
    kills: FxHashMap<Pid, u64>,
}

impl Causes {
    fn note(&mut self, program: &Program, node: &Node) {
        if self.causes.len() > 2 * MAX_RAISES {
            let mut steps = Vec::from_iter(self.causes.keys().copied());
            let oldest = *steps.select_nth_unstable(MAX_RAISES).1;
            self.causes.retain(|&it, _| it >= oldest);
            self.kills.retain(|_, it| *it >= oldest);
        }
        if node.rule() == Some(Rule::ExitTerm) {
            self.kills.insert(node.pid(), node.steps());
        }
        let kill = super::killed_test(program, node).and_then(|it| self.kills.get(&it).copied());
        let reason = node
            .just_raised()
            .and_then(|it| it.reason.as_tuple()?.first()?.as_atom());
        // It was the runner that killed it, so the place to see is where it stood.
        if let Some(kill) = kill.filter(|_| reason.is_some_and(|it| it.text() == "timeout")) {
            self.causes.remove(&kill);
        }
        self.causes
            .extend(node.first_cause().or(kill).map(|it| (node.steps(), it)));
    }

    fn origin_of(&self, step: u64) -> u64 {
        let earlier = |step: &u64| self.causes.get(step).copied().filter(|it| it < step);
        std::iter::successors(Some(step), earlier)
            .last()
            .unwrap_or(step)
    }
}
