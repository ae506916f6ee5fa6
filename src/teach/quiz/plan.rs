//! Choosing the steps of a run to ask about, so that rare rules are asked as often as common ones.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::Topic;
use super::{choices, processes};
use crate::load::Workspace;
use crate::machine::{Outcome, Rule, RuleSet};
use crate::node::Node;

pub struct Plan {
    /// In the order of the run.
    pub questions: Vec<(u64, Topic)>,
    /// How many steps were looked at.
    pub steps: u64,
    /// `None` if the run goes on beyond them.
    pub outcome: Option<Outcome>,
}

/// What a question is about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Stuck,
    Handler,
    Rule(Rule),
    Conclusion(Rule),
}

impl Plan {
    /// How far a run is followed.
    pub const HORIZON: u64 = 100_000;

    /// At most `count` questions. Each rule of the run is asked once before any is asked again.
    pub fn draw(
        workspace: &mut Workspace,
        start: &Node,
        hidden: RuleSet,
        count: usize,
        seed: u64,
    ) -> Self {
        let mut machine = start.clone();
        let mut occasions = BTreeMap::<Subject, Vec<u64>>::new();
        let mut outcome = None;
        while outcome.is_none() && machine.steps() < Self::HORIZON {
            let step = machine.steps();
            let mut note = |subject| occasions.entry(subject).or_default().push(step);
            if choices::catcher(&machine, hidden).is_some() {
                note(Subject::Handler);
            }
            if let Some(rule) = processes::conclusion(&machine, hidden) {
                note(Subject::Conclusion(rule));
            }
            match workspace.step(&mut machine) {
                Ok(rule) if hidden.contains(rule) => {}
                Ok(rule) => note(Subject::Rule(rule)),
                Err(end) => {
                    if let Outcome::Stuck(_) = end {
                        note(Subject::Stuck);
                    }
                    outcome = Some(end);
                }
            }
        }
        Self {
            questions: deal(occasions, count, &mut Rng::with_seed(seed)),
            steps: machine.steps(),
            outcome,
        }
    }
}

/// Takes one step of each subject in turn, starting with the subjects that decide most.
fn deal(
    occasions: BTreeMap<Subject, Vec<u64>>,
    count: usize,
    random: &mut Rng,
) -> Vec<(u64, Topic)> {
    let routine = RuleSet::routine();
    let mut deck = Vec::new();
    for (subject, mut steps) in occasions {
        random.shuffle(&mut steps);
        let (urgency, topic) = match subject {
            Subject::Handler => (0, Topic::Handler),
            Subject::Stuck => (0, Topic::NextRule),
            Subject::Conclusion(_) => (random.u8(1..128), Topic::Conclusion),
            Subject::Rule(rule) if routine.contains(rule) => (random.u8(64..), Topic::NextRule),
            Subject::Rule(_) => (random.u8(1..128), Topic::NextRule),
        };
        let rounds = steps.into_iter().take(count).enumerate();
        deck.extend(rounds.map(|(round, step)| ((round, urgency), (step, topic))));
    }
    deck.sort_unstable();
    let mut questions: Vec<_> = deck.into_iter().take(count).map(|(_, it)| it).collect();
    questions.sort_unstable();
    questions
}
