mod explanations;
mod processes;
mod quiz;
mod reference;
mod robustness;
mod samples;

use super::{Moment, explain, sentence};
use crate::load::{Input, Loaded, Request, Workspace};
use crate::machine::{Outcome, Program, Rule};
use crate::node::Node;
use crate::notation::{Line, Notation};

const WIDTH: usize = 80;

/// No recorded run is longer.
const MAX_STEPS: u64 = 400;

/// Every step of a run.
struct Run {
    workspace: Workspace,
    steps: Vec<Node>,
    outcome: Outcome,
}

fn load(text: &str) -> Loaded {
    let loaded = Request::of(Input::expression(text)).load();
    loaded.unwrap_or_else(|error| panic!("{error}"))
}

fn text(lines: &[Line]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

fn sample(name: &str) -> &'static str {
    let found = crate::load::samples::ALL.iter().find(|it| it.name == name);
    found.expect("there is such a sample").text
}

impl Run {
    fn of(text: &str) -> Self {
        let Loaded {
            workspace, start, ..
        } = load(text);
        Self::from(workspace, start)
    }

    fn from(mut workspace: Workspace, mut machine: Node) -> Self {
        workspace.limits.steps = Some(machine.steps() + MAX_STEPS);
        let mut steps = Vec::new();
        let outcome = loop {
            steps.push(machine.clone());
            if let Err(outcome) = workspace.step(&mut machine) {
                break outcome;
            }
        };
        Self {
            workspace,
            steps,
            outcome,
        }
    }

    fn program(&self) -> &Program {
        self.workspace.program()
    }

    fn last(&self) -> usize {
        self.steps.len() - 1
    }

    /// The first step that the rule produced.
    fn first(&self, rule: Rule) -> usize {
        let step = self.steps.iter().position(|it| it.rule() == Some(rule));
        step.unwrap_or_else(|| panic!("{rule} never fires"))
    }

    fn moment(&self, step: usize) -> Moment<'_> {
        Moment {
            program: self.program(),
            before: step.checked_sub(1).map(|earlier| &self.steps[earlier]),
            after: &self.steps[step],
            outcome: (step == self.last()).then_some(&self.outcome),
        }
    }

    fn sentence(&self, step: usize) -> Line {
        let moment = self.moment(step);
        sentence(Notation::paper(moment.program), moment.before, moment.after)
    }

    fn explanation(&self, step: usize) -> String {
        text(&explain(self.moment(step), WIDTH))
    }
}
