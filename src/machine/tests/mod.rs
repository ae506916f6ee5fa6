//! The machine against the paper: recorded traces, a reference stepper, and the paper's theorems.
//!
//! These tests look at the machine from outside, through the layers that load and show it.
//! `FRAMESTEP_SEEDS=100` tries a hundred times as many random programs.

mod against_reference;
pub mod generator;
mod large;
mod recorded;
mod records;
mod reference;
mod strides;
mod theorems;
mod traces;

use std::ops::Range;

use self::generator::Syntax;
use super::{Outcome, Program, Rule};
use crate::load::{Input, Request, Workspace};
use crate::node::Node;
use crate::notation::Notation;
use crate::release::Release;

/// Few random programs that end at all take longer.
pub const MAX_STEPS: u64 = 600;

pub fn seeds(usual: u64) -> Range<u64> {
    let factor = std::env::var("FRAMESTEP_SEEDS").map_or(Ok(1), |it| it.parse());
    0..usual * factor.expect("FRAMESTEP_SEEDS is a number")
}

/// Every other one is within the paper's syntax.
pub fn syntax_for(seed: u64) -> Syntax {
    [Syntax::Paper, Syntax::Extended][seed as usize % 2]
}

pub fn random_programs(usual: u64) -> impl Iterator<Item = (u64, String)> {
    seeds(usual).map(|seed| (seed, generator::program(seed, syntax_for(seed))))
}

/// All that an observer can tell of an outcome; funs show only their arity.
pub fn observed(program: &Program, outcome: &Outcome) -> String {
    // A value that shares its parts can be too large to write out.
    let notation = Notation::erlang(program).within(100_000);
    match outcome {
        Outcome::Value(values) => notation.result(values).to_string(),
        Outcome::Exception(exception) => notation.exception(exception).to_string(),
        _ => outcome.name().to_owned(),
    }
}

pub struct Run {
    pub workspace: Workspace,
    pub machine: Node,
}

impl Run {
    /// Step 0 of a closed expression, or of a module's `main`.
    pub fn of(text: &str) -> Self {
        Self::of_request(&Request::of(Input::expression(text)), text)
    }

    /// Step 0 of a call, or else of `main`, with the answers of a release.
    pub fn under(release: u32, texts: &[&str], call: Option<&str>) -> Self {
        let mut request = Request {
            inputs: texts.iter().copied().map(Input::expression).collect(),
            call: call.map(String::from),
            ..Request::default()
        };
        request.options.otp = Some(Release::nearest(release));
        Self::of_request(&request, texts[0])
    }

    pub fn outcome(mut self) -> String {
        let outcome = self.until(u64::MAX).expect("it ends");
        observed(self.program(), &outcome)
    }

    fn of_request(request: &Request, text: &str) -> Self {
        let loaded = request.load();
        let loaded = loaded.unwrap_or_else(|error| panic!("{error:#}\n{text}"));
        Self {
            workspace: loaded.workspace,
            machine: loaded.start,
        }
    }

    pub fn program(&self) -> &Program {
        self.workspace.program()
    }

    pub fn depth(&self) -> usize {
        self.machine.stack().depth()
    }

    pub fn step(&mut self) -> Result<Rule, Outcome> {
        self.workspace.step(&mut self.machine)
    }

    /// `None` if it has not ended by that step.
    pub fn until(&mut self, step: u64) -> Option<Outcome> {
        (self.machine.steps()..step).find_map(|_| self.step().err())
    }

    /// With nothing elided.
    pub fn notation(&self) -> Notation<'_> {
        Notation {
            budget: None,
            details: true,
            ..Notation::paper(self.program())
        }
    }

    pub fn configuration(&self) -> String {
        let configuration = self.notation().configuration(&self.machine, usize::MAX);
        configuration.to_string()
    }
}
