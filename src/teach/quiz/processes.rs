//! What the quiz needs once there are processes: who moves next, and the rules that come close.

use std::cmp::Reverse;

use fastrand::Rng;

use super::choices::{CHOICES, Choice};
use crate::machine::{Group, Program, Rule, RuleSet};
use crate::node::{Node, Signal};
use crate::notation::Line;
use crate::teach::form::relatives;
use crate::teach::process::{Act, needs, situation, who};
use crate::teach::words::{Words, say};

/// The next step, and the present one as the process that it is about sees it.
pub struct Upcoming {
    pub before: Node,
    after: Node,
}

impl Upcoming {
    /// `None` while the sequential machine is all there is.
    pub fn of(program: &Program, node: &Node, right: Choice) -> Option<Self> {
        let is_sequential = !matches!(right, Choice::Rule(rule) if !rule.is_sequential());
        if is_sequential && !node.is_concurrent() {
            return None;
        }
        let mut after = node.clone();
        // A step that fails has still turned to its process.
        let _ = after.step(program);
        let before = node.seen_from(after.pid())?;
        Some(Self { before, after })
    }

    pub fn act<'m>(&'m self, program: &'m Program) -> Option<Act<'m>> {
        let before = Some(&self.before).filter(|it| it.steps() < self.after.steps());
        Act::between(program, before, &self.after)
    }

    /// The schedule's choice cannot be predicted, so the question gives it.
    pub fn preamble(&self, program: &Program, shown: &Node) -> Line {
        let (node, words) = (&self.before, Words::new(program));
        match self.act(program) {
            Some(act) => say!["Now ", situation(act), ". "],
            None if node.pid() == shown.pid() => say![who(node, node.pid()), " goes on. "],
            None => {
                let top = node.stack().frames().next();
                let top = top.map_or(say!["no frame"], |it| {
                    say!["the top frame ", words.frame(it)]
                });
                let redex = words.redex(node);
                say![
                    who(node, node.pid()),
                    " moves, with the redex ",
                    redex,
                    " and ",
                    top,
                    ". "
                ]
            }
        }
    }
}

pub fn is_exit(act: Act<'_>) -> bool {
    (act.arrived()).is_some_and(|it| matches!(it.signal, Signal::Exit { .. }))
}

/// The rule of the step among those that come closest, in a random order.
pub fn rules(act: Act<'_>, random: &mut Rng) -> Vec<Choice> {
    let right = act.rule;
    let is_offered = |rule: &Rule| match rule.group() {
        Group::Process => *rule != Rule::Seq,
        Group::System => right.is_extension(),
        _ => *rule == Rule::PParams && act.is_call(),
    };
    let mut wrong: Vec<_> = RuleSet::ALL
        .without(right.into())
        .iter()
        .filter(is_offered)
        .collect();
    random.shuffle(&mut wrong);
    let fates = [Rule::ExitDrop, Rule::ExitTerm, Rule::ExitConv];
    wrong.sort_by_key(|rule| {
        let is_close = relatives(right).contains(*rule) || *rule == Rule::PParams;
        let is_fate = is_exit(act) && fates.contains(rule);
        Reverse((is_fate, is_close, rule.conclusion() == right.conclusion()))
    });
    let mut choices: Vec<_> = [right]
        .into_iter()
        .chain(wrong)
        .take(CHOICES)
        .map(Choice::Rule)
        .collect();
    random.shuffle(&mut choices);
    choices
}

/// The rule that has the latest step's rule as its premise, unless that step is not worth a question.
pub fn conclusion(node: &Node, hidden: RuleSet) -> Option<Rule> {
    let rule = node
        .rule()
        .filter(|&it| node.is_concurrent() && !hidden.contains(it))?;
    let above = if rule.is_sequential() {
        Rule::Seq
    } else {
        node.carrier()?
    };
    (rule.conclusion() == Some(above)).then_some(above)
}

pub fn conclusions(right: Rule, random: &mut Rng) -> Vec<Choice> {
    let mut rules: Vec<_> = match right {
        Rule::Seq => vec![Rule::Seq, Rule::Term, Rule::Msg, Rule::OwnPid],
        _ => Group::Node.rules().iter().collect(),
    };
    random.shuffle(&mut rules);
    rules.into_iter().map(Choice::Rule).collect()
}

pub fn objection(rule: Rule, found: Line) -> Line {
    say![rule, " needs ", needs(rule), ", but ", found, "."]
}

/// What the latest step did, as far as the rule above it cares.
pub fn deed(node: &Node, conclusion: Rule) -> Line {
    let deed = match conclusion {
        Rule::Seq => " is a rule of the sequential machine",
        Rule::NSend => " put a signal into the ether",
        Rule::NArrive => " took a signal out of the ether",
        Rule::NSpawn => " added a process to the pool",
        _ => " left the ether and the pool as they were",
    };
    say![node.rule(), deed]
}
