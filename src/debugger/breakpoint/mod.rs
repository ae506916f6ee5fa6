//! Breakpoints: which steps each one holds at.

mod event;
mod place;
mod spec;

use anyhow::{Result, bail};

pub use self::event::Occasion;
use self::place::Place;
pub use self::spec::{Spec, Trigger};
use super::query::Query;
use crate::load::Workspace;
use crate::machine::code::Expr;
use crate::machine::{Program, Raises, Redex, Rule, RuleSet, TextId, Watch};
use crate::node::Node;

pub struct Breakpoint {
    pub number: u32,
    pub spec: Spec,
    pub is_enabled: bool,
    /// After a reload it may fit the program no more. Then this says why.
    compiled: Result<Compiled, String>,
}

struct Compiled {
    place: Place,
    condition: Option<Query>,
}

impl Compiled {
    fn new(workspace: &mut Workspace, spec: &mut Spec) -> Result<Self> {
        let place = place::find(workspace, &mut spec.trigger)?;
        let condition = match (&spec.trigger, spec.condition.as_deref()) {
            (
                Trigger::Raise {
                    pattern: Some(pattern),
                    ..
                }
                | Trigger::Event {
                    pattern: Some(pattern),
                    ..
                },
                condition,
            ) => Some(Query::reason(workspace, pattern, condition)?),
            (_, Some(condition)) => Some(Query::expression(workspace, condition)?),
            (_, None) => None,
        };
        Ok(Self { place, condition })
    }
}

impl Breakpoint {
    /// Why it no longer fits the program.
    pub fn problem(&self) -> Option<&str> {
        self.compiled.as_ref().err().map(String::as_str)
    }

    /// The line that a line breakpoint is on.
    pub fn line(&self) -> Option<(TextId, u32)> {
        self.compiled.as_ref().ok()?.place.line
    }

    fn active(&self) -> Option<&Compiled> {
        self.compiled.as_ref().ok().filter(|_| self.is_enabled)
    }

    fn holds(&self, workspace: &mut Workspace, machine: &Node) -> bool {
        self.active().is_some_and(|Compiled { place, condition }| {
            self.is_triggered(place, workspace.program(), machine)
                && condition.iter().all(|it| it.holds(workspace, machine))
        })
    }

    fn is_triggered(&self, place: &Place, program: &Program, machine: &Node) -> bool {
        let is_by = |rules: RuleSet| machine.rule().is_some_and(|rule| rules.contains(rule));
        match self.spec.trigger {
            Trigger::Rules(_, rules) => machine.derivation().any(|it| rules.contains(it)),
            Trigger::Event { occasion, .. } => {
                Occasion::of(machine).is_some_and(|(it, _)| it == occasion)
            }
            Trigger::Function { .. } | Trigger::Line { .. } if !machine.has_moved() => false,
            Trigger::Raise {
                uncaught, class, ..
            } => machine.just_raised().is_some_and(|it| {
                class.is_none_or(|class| class == it.class) && !(uncaught && it.handler.is_some())
            }),
            Trigger::Depth(depth) => machine.stack().depth() == depth && machine.just_pushed(),
            Trigger::Function { .. } | Trigger::Line { .. } => match machine.redex() {
                Redex::Expr(e, _) => place.expressions.binary_search(&e).is_ok(),
                _ => {
                    is_by(calling_rules())
                        && matches!(program.expr(machine.focus()), Expr::Call(call)
                            if call.known.is_some_and(|it| place.natives.contains(&it)))
                }
            },
        }
    }
}

fn calling_rules() -> RuleSet {
    RuleSet::ALL.without(RuleSet::SEQUENTIAL) | Rule::PParams0 | Rule::PParams
}

/// The breakpoints that a command is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Which {
    All,
    /// The one that was set last.
    Last,
    Numbered(Vec<u32>),
    /// Those that were set with these words.
    Like(Spec),
}

#[derive(Default)]
pub struct Breakpoints {
    list: Vec<Breakpoint>,
    /// How many were ever set. No number is used twice.
    count: u32,
    set_last: u32,
}

impl Breakpoints {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Breakpoint> + Clone {
        self.list.iter()
    }

    /// One that is there already is enabled, and counts as set last.
    pub(super) fn add(&mut self, workspace: &mut Workspace, mut spec: Spec) -> Result<&Breakpoint> {
        let compiled = Compiled::new(workspace, &mut spec)?;
        if let Some(condition) = &compiled.condition {
            condition.check_names(workspace.program())?;
        }
        let index = self
            .list
            .iter()
            .position(|it| it.spec == spec)
            .unwrap_or_else(|| {
                self.count += 1;
                self.list.push(Breakpoint {
                    number: self.count,
                    spec,
                    is_enabled: true,
                    compiled: Err(String::new()),
                });
                self.list.len() - 1
            });
        let breakpoint = &mut self.list[index];
        (breakpoint.is_enabled, breakpoint.compiled) = (true, Ok(compiled));
        self.set_last = breakpoint.number;
        Ok(breakpoint)
    }

    /// Finds each one's place in a program that was loaded again.
    pub(super) fn refit(&mut self, workspace: &mut Workspace) {
        for breakpoint in &mut self.list {
            let compiled = Compiled::new(workspace, &mut breakpoint.spec);
            breakpoint.compiled = compiled.map_err(|problem| format!("{problem:#}"));
        }
    }

    /// The numbers that `which` stands for.
    pub(super) fn select(&self, which: &Which) -> Result<Vec<u32>> {
        let numbers = self.list.iter().map(|it| it.number);
        Ok(match which {
            Which::All => numbers.collect(),
            Which::Last => numbers.filter(|&it| it == self.set_last).collect(),
            Which::Numbered(wanted) => {
                match wanted
                    .iter()
                    .find(|&&it| !numbers.clone().any(|number| number == it))
                {
                    Some(missing) => bail!("there is no breakpoint {missing}"),
                    None => wanted.clone(),
                }
            }
            Which::Like(spec) => {
                let alike = self.list.iter().filter(|it| {
                    let other = spec.trigger.other_reading();
                    (it.spec.trigger == spec.trigger || Some(&it.spec.trigger) == other.as_ref())
                        && (spec.condition.is_none() || it.spec.condition == spec.condition)
                });
                match alike.map(|it| it.number).collect::<Vec<_>>() {
                    none if none.is_empty() => bail!("there is no breakpoint `{spec}`"),
                    numbers => numbers,
                }
            }
        })
    }

    pub(super) fn delete(&mut self, numbers: &[u32]) {
        self.list.retain(|it| !numbers.contains(&it.number));
    }

    pub(super) fn switch(&mut self, numbers: &[u32], is_enabled: bool) {
        let chosen = self
            .list
            .iter_mut()
            .filter(|it| numbers.contains(&it.number));
        chosen.for_each(|it| it.is_enabled = is_enabled);
    }

    /// Watches at least the steps at which one holds.
    pub(super) fn watch(&self, program: &Program) -> Watch {
        let mut watch = Watch::default();
        let mut expressions = Vec::new();
        for (breakpoint, Compiled { place, .. }) in
            self.iter().filter_map(|it| Some((it, it.active()?)))
        {
            expressions.extend(&place.expressions);
            match breakpoint.spec.trigger {
                Trigger::Rules(_, rules) if rules.contains(Rule::NOther) => {
                    watch.rules = RuleSet::ALL
                }
                Trigger::Rules(_, rules) => watch.rules = watch.rules | rules.steps(),
                Trigger::Event { occasion, .. } => watch.rules = watch.rules | occasion.rules(),
                Trigger::Raise { uncaught: true, .. } => {
                    watch.raises = watch.raises.max(Raises::Uncaught)
                }
                Trigger::Raise { .. } => watch.raises = Raises::All,
                Trigger::Depth(depth) => watch.depths.push(depth),
                _ if !place.natives.is_empty() => watch.rules = watch.rules | calling_rules(),
                Trigger::Function { .. } | Trigger::Line { .. } => {}
            }
        }
        if !expressions.is_empty() {
            expressions.sort_unstable();
            watch.watch_expressions(program, |e, _| expressions.binary_search(&e).is_ok());
        }
        watch
    }

    /// The first that holds at this step.
    pub(super) fn holding(&self, workspace: &mut Workspace, machine: &Node) -> Option<&Breakpoint> {
        self.iter().find(|it| it.holds(workspace, machine))
    }
}
