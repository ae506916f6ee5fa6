//! The quiz: predict the next rule, or the frame that will catch an exception; among processes, also
//! name the rule above a step in its derivation.

mod choices;
mod plan;
mod processes;
mod question;

use std::collections::BTreeMap;

pub use self::plan::Plan;
pub use self::question::{Question, Topic};
use super::layout::{Measure, Page, Row};
use super::words::{joined, say};
use crate::machine::{Program, Rule, RuleSet};
use crate::node::Node;
use crate::notation::Line;

/// The questions so far, and how they went.
pub struct Quiz {
    seed: u64,
    right: usize,
    asked: usize,
    /// The rules that were missed, each with those that were chosen instead.
    missed: BTreeMap<Rule, RuleSet>,
    /// The step and topic of the latest answer.
    answered: Option<(u64, Topic)>,
    /// The rules above a step that have been named rightly. They would come up at every step.
    mastered: RuleSet,
}

impl Quiz {
    /// The choices and their order depend only on the seed, the step and what is hidden.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            right: 0,
            asked: 0,
            missed: BTreeMap::new(),
            answered: None,
            mastered: RuleSet::NONE,
        }
    }

    /// The next thing to ask about `machine`. At a raise, the handler comes before the rule.
    pub fn question(&self, program: &Program, machine: &Node, hidden: RuleSet) -> Option<Question> {
        let is_open = |topic: &Topic| {
            (self.answered).is_none_or(|(step, latest)| step != machine.steps() || latest < *topic)
        };
        let is_mastered =
            processes::conclusion(machine, hidden).is_some_and(|it| self.mastered.contains(it));
        let is_due = |topic: &Topic| !(is_mastered && *topic == Topic::Conclusion);
        let mut open = Topic::ALL.into_iter().filter(is_open).filter(is_due);
        open.find_map(|topic| self.question_on(topic, program, machine, hidden))
    }

    pub fn question_on(
        &self,
        topic: Topic,
        program: &Program,
        machine: &Node,
        hidden: RuleSet,
    ) -> Option<Question> {
        let mixed = fastrand::Rng::with_seed(machine.steps()).u64(..);
        let mut random = fastrand::Rng::with_seed(self.seed ^ mixed);
        Question::new(topic, program, machine, hidden, &mut random)
    }

    /// Scores the choice at index `chosen` and gives the verdict. An index past the choices is
    /// "I don't know".
    pub fn answer(
        &mut self,
        program: &Program,
        question: &Question,
        chosen: usize,
        measure: impl Into<Measure>,
    ) -> Vec<Line> {
        let right = chosen == question.correct();
        self.answered = Some((question.step(), question.topic()));
        self.asked += 1;
        self.right += usize::from(right);
        if right && question.topic() == Topic::Conclusion {
            self.mastered = self.mastered | question.lesson(chosen).0;
        }
        if !right {
            let (missed, instead) = question.lesson(chosen);
            for rule in missed.iter() {
                let confused = self.missed.entry(rule).or_default();
                *confused = *confused | instead;
            }
        }
        question.comment(program, chosen, measure)
    }

    /// How many answers were right, and how many were given.
    pub fn score(&self) -> (usize, usize) {
        (self.right, self.asked)
    }

    /// The score, and the rules to revise.
    pub fn report(&self, measure: impl Into<Measure>) -> Vec<Line> {
        let mut page = Page::new(measure);
        if self.asked == 0 {
            page.paragraph(say!["No question was answered."]);
            return page.lines();
        }
        page.section(&format!("Score: {} of {}", self.right, self.asked));
        if self.right == self.asked {
            page.paragraph(say!["Nothing to revise."]);
        }
        if !self.missed.is_empty() {
            page.section("Rules to revise");
            page.table(self.missed.iter().map(|(&rule, instead)| {
                let names = joined(instead.iter().map(|it| say![it]));
                let chosen = (!instead.is_empty()).then(|| say![" You chose ", names, "."]);
                Row::prose(say![rule], say![rule.meaning(), chosen])
            }));
        }
        page.lines()
    }

    pub fn to_revise(&self) -> RuleSet {
        self.missed.keys().copied().collect()
    }
}
