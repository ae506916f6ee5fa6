//! One question, and what there is to say about each answer.

use fastrand::Rng;

use super::choices::{self, Choice, FRAMES_IN_SIGHT};
use super::processes::{self, Upcoming};
use crate::machine::code::Expr;
use crate::machine::{FrameRef, Halt, Outcome, Program, Redex, Rule, RuleSet};
use crate::node::{Node, Pid};
use crate::notation::{Line, Notation, Style};
use crate::teach::configuration;
use crate::teach::ending::{destination, ending};
use crate::teach::form::FrameForm;
use crate::teach::layout::{Measure, Page, Row};
use crate::teach::obstacle::obstacle;
use crate::teach::process::{parts, situation};
use crate::teach::sentence::sentence;
use crate::teach::words::{Words, dim, name, say};
use crate::term::Value;

/// In the order in which they are asked at one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    /// The rule that has the latest step's as its premise.
    Conclusion,
    Handler,
    NextRule,
}

impl Topic {
    pub const ALL: [Self; 3] = [Self::Conclusion, Self::Handler, Self::NextRule];
}

pub struct Question {
    topic: Topic,
    machine: Node,
    upcoming: Option<Upcoming>,
    prompt: Line,
    right: Choice,
    choices: Vec<Choice>,
    labels: Vec<Line>,
}

impl Question {
    pub(super) fn new(
        topic: Topic,
        program: &Program,
        machine: &Node,
        hidden: RuleSet,
        random: &mut Rng,
    ) -> Option<Self> {
        let mut upcoming = None;
        let (right, choices) = match topic {
            Topic::Conclusion => {
                let right = processes::conclusion(machine, hidden)?;
                (Choice::Rule(right), processes::conclusions(right, random))
            }
            Topic::Handler => {
                let right = choices::catcher(machine, hidden)?;
                (right, choices::frames(machine, random))
            }
            Topic::NextRule => {
                let right = choices::next(program, machine, hidden)?;
                upcoming = Upcoming::of(program, machine, right);
                let mover = upcoming.as_ref().map_or(machine, |it| &it.before);
                match upcoming.as_ref().and_then(|it| it.act(program)) {
                    Some(act) if Choice::Rule(act.rule) == right => {
                        (right, processes::rules(act, random))
                    }
                    None if !matches!(right, Choice::Rule(it) if !it.is_sequential()) => {
                        (right, choices::rules(program, mover, right, hidden, random))
                    }
                    _ => return None,
                }
            }
        };
        let act = upcoming.as_ref().and_then(|it| it.act(program));
        let is_exit = act.is_some_and(processes::is_exit);
        let label = |&choice: &Choice| match choice {
            Choice::Rule(rule) => say![rule],
            Choice::Stuck => say!["none: the machine is stuck"],
            Choice::Frame(depth) => {
                let frame = frame_at(machine, depth);
                say!["frame ", depth, ": ", Words::new(program).frame(frame)]
            }
            Choice::Uncaught if machine.pid() != Pid::MAIN => say!["none: the process dies of it"],
            Choice::Uncaught => say!["none: the run ends with the exception"],
        };
        Some(Self {
            topic,
            machine: machine.clone(),
            prompt: match topic {
                Topic::Handler => say!["Which frame will catch this exception?"],
                Topic::Conclusion => {
                    let whose = if right == Choice::Rule(Rule::Seq) {
                        "a process"
                    } else {
                        "the node"
                    };
                    say![
                        "This step was by ",
                        machine.rule(),
                        ". Which rule of ",
                        whose,
                        " carries it?"
                    ]
                }
                Topic::NextRule => {
                    let mover = upcoming.as_ref().map_or(machine, |it| &it.before);
                    let preamble = upcoming.as_ref().map(|it| it.preamble(program, machine));
                    let provenance = provenance(program, mover).filter(|_| act.is_none());
                    let question = if is_exit {
                        "What does this exit do to it?"
                    } else {
                        "Which rule applies next?"
                    };
                    say![preamble, provenance, question]
                }
            },
            right,
            labels: choices.iter().map(label).collect(),
            choices,
            upcoming,
        })
    }

    pub fn topic(&self) -> Topic {
        self.topic
    }

    /// Whether the step is to be taken once it is answered.
    pub fn is_about_next_rule(&self) -> bool {
        self.topic == Topic::NextRule
    }

    pub fn step(&self) -> u64 {
        self.machine.steps()
    }

    pub fn prompt(&self) -> Line {
        self.prompt.clone()
    }

    /// At most five.
    pub fn choices(&self) -> &[Line] {
        &self.labels
    }

    /// The index of the choice that is this rule.
    pub fn position_of(&self, rule: Rule) -> Option<usize> {
        self.choices.iter().position(|&it| it == Choice::Rule(rule))
    }

    /// The index of the choice that is the frame at this depth.
    pub fn position_of_frame(&self, depth: usize) -> Option<usize> {
        self.choices
            .iter()
            .position(|&it| it == Choice::Frame(depth))
    }

    /// The redex and the top of the stack, with no mark that tells the answer.
    pub fn configuration(&self, program: &Program, measure: impl Into<Measure>) -> Vec<Line> {
        let frames = match self.topic {
            Topic::Handler => FRAMES_IN_SIGHT,
            Topic::Conclusion | Topic::NextRule => configuration::FRAMES,
        };
        let mut page = Page::new(measure);
        let mut rows = configuration::rows(program, self.subject(), frames);
        if self.subject().is_concurrent() {
            let parts = parts(program, self.subject()).into_iter();
            let shown = parts.filter(|(_, symbol, _)| ["P", "q"].contains(symbol));
            rows.splice(
                ..0,
                shown.map(|(label, _, value)| Row::prose(dim(label), value)),
            );
        }
        page.table(rows);
        page.lines()
    }

    /// The step, seen from the process that the question is about.
    fn subject(&self) -> &Node {
        self.upcoming
            .as_ref()
            .map_or(&self.machine, |it| &it.before)
    }

    pub(in crate::teach) fn correct(&self) -> usize {
        let position = self.choices.iter().position(|&it| it == self.right);
        position.expect("the right answer is offered")
    }

    /// The rules that a wrong choice shows to need revising, and those that it took them for.
    pub(super) fn lesson(&self, chosen: usize) -> (RuleSet, RuleSet) {
        let instead = match self.choices.get(chosen) {
            Some(&Choice::Rule(rule)) => rule.into(),
            _ => RuleSet::NONE,
        };
        match self.right {
            Choice::Rule(rule) => (rule.into(), instead),
            Choice::Stuck => (instead, RuleSet::NONE),
            Choice::Frame(_) | Choice::Uncaught => {
                (choices::unwinding_rules(&self.machine), RuleSet::NONE)
            }
        }
    }

    pub(super) fn comment(
        &self,
        program: &Program,
        chosen: usize,
        measure: impl Into<Measure>,
    ) -> Vec<Line> {
        let mut page = Page::new(measure);
        let answer = match self.right {
            Choice::Rule(rule) => say![rule],
            Choice::Frame(depth) => say!["frame ", depth],
            Choice::Stuck | Choice::Uncaught => say!["none"],
        };
        match self.choices.get(chosen) {
            Some(&choice) if choice == self.right => {
                page.paragraph(say![Line::styled(Style::Good, "Right"), ": ", answer, "."]);
            }
            choice => {
                if let Some(&choice) = choice {
                    page.paragraph(say![
                        Line::styled(Style::Bad, "No"),
                        ". ",
                        self.objection(program, choice)
                    ]);
                }
                page.paragraph(say!["The answer is ", answer, "."]);
            }
        }
        if let Choice::Rule(rule) = self.right {
            page.schema(rule);
        }
        page.item(self.reason(program));
        page.lines()
    }

    /// Why a wrong choice is wrong.
    fn objection(&self, program: &Program, choice: Choice) -> Option<Line> {
        let act = self.upcoming.as_ref().and_then(|it| it.act(program));
        Some(match choice {
            Choice::Rule(rule)
                if let (Topic::Conclusion, Choice::Rule(right)) = (self.topic, self.right) =>
            {
                processes::objection(rule, processes::deed(&self.machine, right))
            }
            Choice::Rule(rule) if let Some(act) = act => processes::objection(rule, situation(act)),
            Choice::Rule(rule) => obstacle(program, self.subject(), rule)?,
            Choice::Uncaught if self.machine.pid() != Pid::MAIN => {
                say!["An exception ends its process only if no frame is a handler."]
            }
            Choice::Stuck => say!["The machine is stuck only if no rule applies, and one does."],
            Choice::Uncaught => say!["An exception ends the run only if no frame is a handler."],
            Choice::Frame(depth) => match frame_at(&self.machine, depth).frame {
                frame if frame.is_handler() => {
                    say![
                        "Frame ",
                        depth,
                        " is a handler, but the exception meets another first."
                    ]
                }
                frame => {
                    let form = FrameForm::of(frame).phrase();
                    say![
                        "Frame ",
                        depth,
                        " is ",
                        form,
                        "; only a try or a catch is a handler."
                    ]
                }
            },
        })
    }

    /// Why the right choice is right.
    fn reason(&self, program: &Program) -> Line {
        if let (Topic::Handler, Some(exception)) = (self.topic, self.machine.just_raised()) {
            return destination(program, exception, &self.machine);
        }
        if let (Topic::Conclusion, Choice::Rule(rule)) = (self.topic, self.right) {
            return say![rule.meaning()];
        }
        let mut after = self.machine.clone();
        match (after.step(program), self.right) {
            (Ok(_), _) => sentence(Notation::paper(program), Some(&self.machine), &after),
            (Err(Halt::Stuck(stuck)), _) => {
                ending(Notation::paper(program), &after, &Outcome::Stuck(stuck))
            }
            // The callee is not loaded yet, or cannot be.
            (Err(_), Choice::Rule(rule)) => say![rule.meaning()],
            (Err(_), _) => Line::default(),
        }
    }
}

/// `{1}` is written alike as an expression and as a value, so a fair question says where it is from.
fn provenance(program: &Program, machine: &Node) -> Option<Line> {
    let Redex::Expr(e, activation) = machine.redex() else {
        return None;
    };
    let looks_like_code = |value: &Value| {
        matches!(
            value,
            Value::Cons(_) | Value::Tuple(_) | Value::Map(_) | Value::Bits(_)
        )
    };
    match program.expr(e) {
        Expr::Name(it, reference) if looks_like_code(&activation.value_of(program, *reference)) => {
            Some(say!["The redex was substituted for ", name(*it), ". "])
        }
        Expr::Literal(value) if looks_like_code(value) => {
            Some(say!["The redex is one literal, such as a string. "])
        }
        Expr::Cons { .. }
        | Expr::Tuple(_)
        | Expr::Map(_)
        | Expr::Binary { .. }
        | Expr::Values(_) => Some(say!["The redex is code, not a result. "]),
        _ => None,
    }
}

fn frame_at(machine: &Node, depth: usize) -> FrameRef<'_> {
    let frame = machine.stack().frames_from(depth).next();
    frame.expect("only frames of the stack are offered")
}
