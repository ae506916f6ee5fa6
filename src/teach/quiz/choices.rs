//! The right answer to a question, and wrong ones that are worth a thought.

use std::cmp::Reverse;

use fastrand::Rng;

use crate::machine::{Exception, Group, Halt, Program, Rule, RuleSet, Shape};
use crate::node::Node;
use crate::teach::form::{FrameForm, LeftSide, RedexForm, relatives};

pub const CHOICES: usize = 4;

/// The share of questions about a value sequence in which "stuck" is a wrong choice, so that
/// seeing it tells nothing.
const STUCK_AS_DECOY: f32 = 0.3;

/// A wrong frame is one of so many from the top, and so is in sight.
pub const FRAMES_IN_SIGHT: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Rule(Rule),
    Stuck,
    /// The frame at this depth.
    Frame(usize),
    Uncaught,
}

/// What happens next; `None` at any end but being stuck, and for a hidden rule.
pub fn next(program: &Program, machine: &Node, hidden: RuleSet) -> Option<Choice> {
    match machine.next_rule(program) {
        Ok(rule) => (!hidden.contains(rule)).then_some(Choice::Rule(rule)),
        Err(Halt::Stuck(_)) => Some(Choice::Stuck),
        Err(_) => None,
    }
}

/// Where an exception that was just raised will end; `None` if the rules that take it there are
/// all hidden, or if there is no frame to choose.
pub fn catcher(machine: &Node, hidden: RuleSet) -> Option<Choice> {
    let exception = machine.just_raised()?;
    let is_asked =
        machine.running().is_alive() && !unwinding_rules(machine).without(hidden).is_empty();
    is_asked.then(|| destination(exception))
}

fn destination(exception: &Exception) -> Choice {
    (exception.handler).map_or(Choice::Uncaught, |handler| Choice::Frame(handler.depth))
}

/// The rules that take the redex, an exception, to its handler or to the end.
pub fn unwinding_rules(machine: &Node) -> RuleSet {
    let stack = machine.stack();
    let catching = stack.handler().map(|handler| match handler.frame.shape {
        Shape::Try { .. } => Rule::ExcTry,
        _ => Rule::XCatchExc,
    });
    let discarding = stack.top().filter(|top| !top.is_handler());
    (catching.into_iter())
        .chain(discarding.map(|_| Rule::ExcProp))
        .collect()
}

/// `right` among the rules that come closest to applying, in a random order.
pub fn rules(
    program: &Program,
    machine: &Node,
    right: Choice,
    hidden: RuleSet,
    random: &mut Rng,
) -> Vec<Choice> {
    let situation = Situation::of(program, machine, right);
    let mut wrong: Vec<_> = (Rule::SEQUENTIAL.iter().copied())
        .filter(|&rule| Choice::Rule(rule) != right && situation.may_offer(rule))
        .collect();
    random.shuffle(&mut wrong);
    wrong.sort_by_key(|&rule| (Reverse(situation.likeness(rule)), hidden.contains(rule)));
    let offers_stuck = right == Choice::Stuck
        || (situation.redex == RedexForm::Values && random.f32() < STUCK_AS_DECOY);
    let mut choices: Vec<_> = (Some(right).filter(|&it| it != Choice::Stuck).into_iter())
        .chain(wrong.into_iter().map(Choice::Rule))
        .take(CHOICES - usize::from(offers_stuck))
        .collect();
    random.shuffle(&mut choices);
    choices.extend(offers_stuck.then_some(Choice::Stuck));
    choices
}

/// What a student sees, and so what makes a wrong rule tempting.
struct Situation {
    redex: RedexForm,
    top: Option<FrameForm>,
    /// The rules of the construct that the right rule is about.
    related: RuleSet,
}

impl Situation {
    fn of(program: &Program, machine: &Node, right: Choice) -> Self {
        Self {
            redex: RedexForm::of(program, machine.redex()),
            top: machine.stack().top().map(FrameForm::of),
            related: match right {
                Choice::Rule(rule) => relatives(rule),
                _ => RuleSet::NONE,
            },
        }
    }

    /// A student of the paper meets no extension unless one is in sight.
    fn may_offer(&self, rule: Rule) -> bool {
        use RedexForm::{Binary, Catch, MapUpdate, Record};
        rule.group() != Group::Extension
            || self.top == Some(FrameForm::Catch)
            || matches!(self.redex, Binary | Catch | MapUpdate | Record)
    }

    /// More than 1 if the rule takes the same redex or the same top frame, or looks as if it did.
    fn likeness(&self, rule: Rule) -> u8 {
        let left = LeftSide::of(rule);
        let same_frame = left.frame.is_some() && left.frame == self.top;
        let is_related = self.related.contains(rule);
        if self.redex.is_expression() {
            // No two rules take one kind of expression, so a relative is as close as any comes.
            return match same_frame || is_related {
                true => 2,
                false => left.redex.is_expression().into(),
            };
        }
        2 * u8::from(same_frame) + 2 * u8::from(left.redex == self.redex) + u8::from(is_related)
    }
}

/// The nearest two handlers, the top frame and others near it, from the top down; then "none".
pub fn frames(machine: &Node, random: &mut Rng) -> Vec<Choice> {
    let stack = machine.stack();
    let mut depths = vec![stack.depth()];
    if let Some(handler) = stack.handler()
        && let Shape::Try { outer } | Shape::Catch { outer } = handler.frame.shape
    {
        depths.extend([handler.depth, outer as usize]);
    }
    let mut others: Vec<_> = (1..stack.depth()).rev().take(FRAMES_IN_SIGHT - 1).collect();
    random.shuffle(&mut others);
    let mut chosen = Vec::new();
    for depth in depths.into_iter().chain(others) {
        if depth > 0 && chosen.len() < CHOICES && !chosen.contains(&depth) {
            chosen.push(depth);
        }
    }
    chosen.sort_by_key(|&depth| Reverse(depth));
    let frames = chosen.into_iter().map(Choice::Frame);
    frames.chain([Choice::Uncaught]).collect()
}
