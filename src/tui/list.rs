//! The lists that open over the panes. Choosing an item carries out a command.

use super::canvas::{join, styled};
use super::pane::place;
use super::widget::picker::{Item, Picker};
use crate::debugger::{
    Breakpoint, Command, Debugger, Fate, Motion, Occasion, Raised, RuleCounts, Screen, Spec,
    Trigger, Which,
};
use crate::machine::code::FunctionKind;
use crate::machine::{Group, Rule, RuleSet};
use crate::notation::{Line, Style, grouped};
use crate::syntax::Origin;

const NAME_WIDTH: usize = 14;

pub enum List {
    /// What can be broken at.
    Triggers,
    Breakpoints,
    Hidden,
    Exceptions,
    Marks,
    Rules(RuleSet, Option<Box<RuleCounts>>),
}

#[derive(Clone)]
pub struct Choice {
    pub command: Command,
    /// What the Delete key does.
    pub removal: Option<Command>,
    /// What its label ends with, if that is prose.
    pub sentence: &'static str,
}

impl List {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Triggers => "Break at",
            Self::Breakpoints => "Breakpoints",
            Self::Hidden => "Rules that stepping stops at",
            Self::Exceptions => "Exceptions so far",
            Self::Marks => "Marks",
            Self::Rules(_, Some(_)) => "Rules, and how often each has fired",
            Self::Rules(_, None) => "Rules",
        }
    }

    /// What Enter does.
    pub fn verb(&self) -> &'static str {
        match self {
            Self::Triggers => "set or clear",
            Self::Breakpoints | Self::Hidden => "switch on or off",
            Self::Exceptions | Self::Marks => "go there",
            Self::Rules(..) => "read",
        }
    }

    /// Whether its items are switches, so that Space works too.
    pub fn has_switches(&self) -> bool {
        matches!(self, Self::Breakpoints | Self::Hidden)
    }

    pub fn has_sentences(&self) -> bool {
        matches!(self, Self::Triggers | Self::Hidden | Self::Rules(..))
    }

    pub fn stays_open(&self) -> bool {
        self.has_switches() || matches!(self, Self::Rules(..))
    }

    pub fn why_empty(&self) -> &'static str {
        match self {
            Self::Breakpoints => "there is no breakpoint; `break` sets one",
            Self::Exceptions => "no exception has been raised so far",
            Self::Marks => "there is no mark; `mark NAME` sets one",
            Self::Triggers | Self::Hidden | Self::Rules(..) => "there is nothing to list",
        }
    }

    /// With the cursor on what belongs to this step.
    pub fn picker(&self, debugger: &Debugger) -> Picker<Choice> {
        let items = self.items(debugger);
        let cursor = match self {
            Self::Exceptions => {
                let so_far = debugger
                    .exceptions()
                    .iter()
                    .take_while(|it| it.step <= debugger.step());
                so_far.count().checked_sub(1)
            }
            Self::Rules(..) => {
                let rule = debugger.machine().rule().map(Rule::name);
                items.iter().position(|item| Some(&*item.name) == rule)
            }
            _ => None,
        };
        Picker::new(items, cursor.unwrap_or(0))
    }

    pub fn items(&self, debugger: &Debugger) -> Vec<Item<Choice>> {
        match self {
            Self::Triggers => triggers(debugger)
                .map(|(it, about)| trigger(debugger, it, about))
                .collect(),
            Self::Breakpoints => debugger.breakpoints().iter().map(breakpoint).collect(),
            Self::Hidden => hidden(debugger.hidden(), debugger.known_rules()),
            Self::Exceptions => exceptions(debugger),
            Self::Marks => debugger.marks().map(mark).collect(),
            Self::Rules(rules, counts) => reference(*rules, counts.as_deref()),
        }
    }
}

fn item(name: impl ToString, label: Line, command: impl Into<Command>) -> Item<Choice> {
    Item {
        name: name.to_string(),
        label,
        value: Choice {
            command: command.into(),
            removal: None,
            sentence: "",
        },
    }
}

impl Item<Choice> {
    fn saying(mut self, style: Style, sentence: &'static str) -> Self {
        self.label.push(style, sentence);
        self.value.sentence = sentence;
        self
    }
}

fn padded(name: &str) -> String {
    format!("{name:0$} ", NAME_WIDTH - 1)
}

fn switch(is_on: bool, on: Style) -> Line {
    match is_on {
        true => Line::styled(on, "● "),
        false => styled![Dim => "○ "],
    }
}

/// Exceptions, this line, the rules with those on exceptions first, and the user's functions.
fn triggers(debugger: &Debugger) -> impl Iterator<Item = (Trigger, &'static str)> {
    let program = debugger.program();
    let raise = |uncaught| Trigger::Raise {
        uncaught,
        class: None,
        pattern: None,
    };
    let focus = debugger.machine().focus();
    let text = program.text_at(focus);
    let line = (text.origin == Origin::User).then(|| Trigger::Line {
        file: program
            .texts()
            .next()
            .filter(|(id, _)| *id != program.function_at(focus).text)
            .map(|_| text.shown().name.clone()),
        line: program.node(focus).line,
    });
    let known = debugger.known_rules();
    let occasions = Occasion::ALL
        .into_iter()
        .filter(move |it| known.meets(it.rules()));
    let event = |occasion| Trigger::Event {
        occasion,
        pattern: Some("_".to_owned()),
    };
    let mut rules: Vec<_> = known.iter().collect();
    rules.sort_by_key(|rule| rule.group() != Group::Exception);
    let functions = program.functions().iter().filter(|it| {
        matches!(it.kind, FunctionKind::Module(_))
            && program.text(it.text).origin == Origin::User
            && it.info.name.function.text() != "module_info"
    });
    let functions = functions.map(|it| Trigger::from(it.info.name));
    [
        (raise(false), "Any exception is raised."),
        (
            raise(true),
            "An exception is raised that nothing will catch.",
        ),
    ]
    .into_iter()
    .chain(occasions.map(move |it| (event(it), it.meaning())))
    .chain(line.map(|it| (it, "Evaluation comes to the current line.")))
    .chain(
        rules
            .into_iter()
            .filter_map(|rule| Some((Trigger::rules(rule.name())?, rule.meaning()))),
    )
    .chain(functions.map(|it| (it, "The function is entered.")))
}

fn trigger(debugger: &Debugger, trigger: Trigger, about: &'static str) -> Item<Choice> {
    let (name, spec) = (trigger.to_string(), Spec::from(trigger));
    let set = debugger
        .breakpoints()
        .iter()
        .find(|it| it.spec == spec && it.is_enabled);
    let label = join([
        switch(set.is_some(), Style::Bad),
        styled![Rule => padded(&name)],
    ]);
    let command = match set {
        Some(set) => Command::Delete(Which::Numbered(vec![set.number])),
        None => Command::Break(spec),
    };
    item(name, label, command).saying(Style::Plain, about)
}

fn breakpoint(breakpoint: &Breakpoint) -> Item<Choice> {
    let which = Which::Numbered(vec![breakpoint.number]);
    let (command, state) = match breakpoint.is_enabled {
        true => (Command::Disable(which.clone()), ""),
        false => (Command::Enable(which.clone()), "  off"),
    };
    let problem = breakpoint
        .problem()
        .map(|it| format!("  no longer fits: {it}"));
    let words = styled![
        Dim => format!("{:2}  ", breakpoint.number),
        Rule => breakpoint.spec.to_string(),
        Dim => state,
        Bad => problem.unwrap_or_default(),
    ];
    let mut item = item(
        &breakpoint.spec,
        join([switch(breakpoint.is_enabled, Style::Bad), words]),
        command,
    );
    item.value.removal = Some(Command::Delete(which));
    item
}

fn hidden(hidden: RuleSet, known: RuleSet) -> Vec<Item<Choice>> {
    let switchable = |name: &str, rules: RuleSet, style, about: &'static str| {
        let is_shown = !rules.without(hidden).is_empty();
        let is_mixed = is_shown && rules.without(hidden) != rules;
        let sign = match is_mixed {
            true => styled![Good => "~ "],
            false => switch(is_shown, Style::Good),
        };
        let command = if is_shown {
            Command::Hide(rules)
        } else {
            Command::Show(rules)
        };
        let words = Line::styled(style, padded(name));
        item(name, join([sign, words]), command)
            .saying(if is_shown { Style::Plain } else { Style::Dim }, about)
    };
    let about_routine = "The rules that neither compute nor decide anything";
    let mut items = vec![switchable(
        "routine",
        RuleSet::routine(),
        Style::Heading,
        about_routine,
    )];
    // Seq and the rules of the node name no step.
    let naming = known.without(Rule::Seq.into());
    let groups = Group::SEQUENTIAL
        .into_iter()
        .chain([Group::Process, Group::System]);
    for group in groups.filter(|it| it.rules().meets(naming)) {
        let rules: RuleSet = group
            .rules()
            .iter()
            .filter(|&it| naming.contains(it))
            .collect();
        items.push(switchable(
            group.name(),
            rules,
            Style::Heading,
            group.title(),
        ));
        items.extend(
            rules
                .iter()
                .map(|it| switchable(it.name(), it.into(), Style::Rule, it.meaning())),
        );
    }
    items
}

fn exceptions(debugger: &Debugger) -> Vec<Item<Choice>> {
    let (program, exceptions) = (debugger.program(), debugger.exceptions());
    let [numbers, steps] = [exceptions.total(), debugger.frontier()].map(|it| grouped(it).len());
    let entry = |raised: &Raised| {
        let fate = raised.fate(program);
        let name = raised.title(program);
        let process = debugger
            .has_processes()
            .then(|| format!("{:15} ", raised.process()));
        let label = styled![
            Dim => format!("{:>numbers$}  step ", grouped(raised.number)),
            Plain => format!("{:>steps$}  ", grouped(raised.step)),
        ];
        let label = label
            .with(
                if matches!(fate, Fate::Uncaught | Fate::Killed) {
                    Style::Bad
                } else {
                    Style::Good
                },
                format!("{:12}", fate.words()),
            )
            .with(Style::Plain, process.unwrap_or_default())
            .with(Style::Strong, &name)
            .with(
                Style::Dim,
                format!("  {}{}", place(program, raised.site), raised.link()),
            );
        item(name, label, Motion::Goto(raised.step))
    };
    exceptions.iter().map(entry).collect()
}

fn mark((name, step): (&str, u64)) -> Item<Choice> {
    let label = styled![Rule => padded(name), Plain => format!("step {}", grouped(step))];
    let mut item = item(name, label, Motion::Goto(step));
    item.value.removal = Some(Command::Unmark(name.to_owned()));
    item
}

fn reference(rules: RuleSet, counts: Option<&RuleCounts>) -> Vec<Item<Choice>> {
    let fired = |rule| counts.map(|it| grouped(it.of(rule))).unwrap_or_default();
    let digits = rules
        .iter()
        .map(|rule| fired(rule).len())
        .max()
        .unwrap_or(0);
    let entry = |rule: Rule| {
        let style = if fired(rule) == "0" {
            Style::Dim
        } else {
            Style::Strong
        };
        let label =
            styled![Rule => padded(rule.name()), Dim => format!("{:10}", rule.group().name())]
                .with(style, format!("{:>digits$}  ", fired(rule)));
        item(rule, label, Screen::Rules(rule.into())).saying(Style::Plain, rule.meaning())
    };
    let label = styled![Heading => padded("notation")];
    let key = item("notation", label, Screen::Rules(RuleSet::NONE))
        .saying(Style::Plain, "How to read the rules");
    [key].into_iter().chain(rules.iter().map(entry)).collect()
}
