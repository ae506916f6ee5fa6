//! The rule reference: the list by group, and a page for each rule.

use super::ending::ending;
use super::explain::HOW_IT_WORKS;
use super::form::relatives;
use super::layout::{Measure, Page, Row, prose};
use super::process::{self, Act, HOW_PROCESSES_WORK, own_past};
use super::sentence::sentence;
use super::symbols::{self, PROCESS_SYMBOLS, SYMBOLS};
use super::words::{dim, joined, say, schematic};
use crate::load::{Input, Loaded, Request, Workspace};
use crate::machine::{Group, Outcome, Rule, RuleSet};
use crate::node::Node;
use crate::notation::{self, Doc, Line, Notation, Style};

/// These rules by group, each with its meaning and, if `fired` is given, with how often it has fired.
pub fn rule_list(
    rules: RuleSet,
    fired: Option<&dyn Fn(Rule) -> u64>,
    measure: impl Into<Measure>,
) -> Vec<Line> {
    let mut rows = Vec::new();
    for group in Group::ALL.into_iter().filter(|it| it.rules().meets(rules)) {
        rows.extend((!rows.is_empty()).then(|| Row::Title(Line::new())));
        rows.push(Row::Title(group_title(group)));
        let listed = group.rules().iter().filter(|&rule| rules.contains(rule));
        rows.extend(listed.map(|rule| {
            let count = fired.map(|fired| match fired(rule) {
                0 => dim("0"),
                count => Line::styled(Style::Number, notation::grouped(count)),
            });
            let cells = [Some(say![rule]), count, Some(say![rule.meaning()])];
            Row::Cells(cells.into_iter().flatten().map(prose).collect())
        }));
    }
    let mut page = Page::new(measure);
    page.table(rows);
    page.lines()
}

fn group_title(group: Group) -> Line {
    Line::styled(Style::Heading, group.title()).with(Style::Dim, format!(" ({})", group.name()))
}

/// How the machine and the node work, and what each symbol in the schemas means.
pub fn notation_key(measure: impl Into<Measure>) -> Vec<Line> {
    let measure = measure.into();
    let mut page = Page::new(measure);
    page.paragraph(say![HOW_PROCESSES_WORK]);
    page.section("Symbols for processes");
    page.table(
        PROCESS_SYMBOLS
            .iter()
            .map(|it| symbol_row(it.spellings, it.meaning)),
    );
    [sequential_key(measure), vec![Line::new()], page.lines()].concat()
}

/// The same, of the machine alone.
pub fn sequential_key(measure: impl Into<Measure>) -> Vec<Line> {
    let mut page = Page::new(measure);
    page.paragraph(say![HOW_IT_WORKS]);
    page.section("Symbols");
    page.table(
        SYMBOLS
            .iter()
            .map(|it| symbol_row(it.spellings, it.meaning)),
    );
    page.lines()
}

fn symbol_row(spellings: &[&str], meaning: &str) -> Row {
    Row::prose(schematic(&spellings.join(" ")), say![meaning])
}

/// A rule's schema and meaning, the symbols in it, and a run of its example.
pub fn rule_page(rule: Rule, fired: Option<u64>, measure: impl Into<Measure>) -> Vec<Line> {
    let mut page = Page::new(measure);
    page.paragraph(say![rule, dim(" · "), dim(rule.group().title())]);
    page.schema(rule);
    page.item(say![rule.meaning()]);
    if let Some(count) = fired {
        page.item(say![
            "It has fired ",
            notation::counted(count, "time"),
            " so far."
        ]);
    }
    page.section("Example");
    Example::run(rule).write(&mut page);
    page.section("Symbols");
    page.table(symbols::used_by(rule).map(|(used, meaning)| symbol_row(&used, meaning)));
    page.blank();
    let relatives = joined(relatives(rule).iter().map(|it| say![it]));
    page.paragraph(say![dim("See also "), relatives, dim(".")]);
    page.lines()
}

/// The whole run of a rule's example.
pub struct Example {
    rule: Rule,
    workspace: Workspace,
    /// From step 0 on.
    run: Vec<Node>,
    outcome: Outcome,
}

impl Example {
    pub fn run(rule: Rule) -> Self {
        let loaded = Request::of(Input::expression(rule.example())).load();
        let Loaded {
            mut workspace,
            start: mut machine,
            ..
        } = loaded.expect("the examples load");
        let mut run = Vec::new();
        let outcome = loop {
            run.push(machine.clone());
            if let Err(outcome) = workspace.step(&mut machine) {
                break outcome;
            }
        };
        Self {
            rule,
            workspace,
            run,
            outcome,
        }
    }

    /// The program, the rules of its run, and then its first step by the rule.
    pub fn write(&self, page: &mut Page) {
        let program = self.workspace.program();
        let notation = Notation::paper(program);
        let step = (self.run.iter().position(|it| {
            let mut used = it.rule().into_iter().flat_map(Rule::derivation);
            used.any(|it| it == self.rule)
                && (self.rule.conclusion().is_some() || !it.rule().is_some_and(Rule::is_sequential))
        }))
        .expect("each example uses its rule");
        let after = &self.run[step];
        let before = own_past(self.run.get(step - 1), after);
        let before = before
            .as_deref()
            .expect("a process is in the pool before its step");
        let act = Act::between(program, Some(before), after);
        let configuration = |machine| notation.configuration(machine, usize::MAX);
        let last = &self.run[self.run.len() - 1];
        let mut rows = vec![
            Row::of(
                dim("program"),
                match self.rule.is_sequential() {
                    true => Notation::source(program).redex(self.run[0].redex()),
                    // Read back, a `receive` would be the loop that it stands for.
                    false => prose(say![self.rule.example()]),
                },
            ),
            Row::of(dim("rules"), self.rules(step)),
            Row::of(dim(format!("step {}", step - 1)), configuration(before)),
            Row::of(dim(format!("step {step}")), configuration(after).focused()),
            Row::prose(
                Line::new(),
                sentence(Notation::paper(program), Some(before), after),
            ),
            Row::prose(
                dim("end"),
                ending(Notation::paper(program), last, &self.outcome),
            ),
        ];
        let Some(act) = act else {
            return page.table(rows);
        };
        rows.drain(2..4);
        page.table(rows);
        page.blank();
        page.table(process::before_and_after(act));
    }

    fn rules(&self, shown: usize) -> Doc {
        let names = self.run.iter().enumerate().filter_map(|(step, machine)| {
            let rule = machine.rule()?;
            // Among processes the machine's own steps would drown the point.
            let is_noise = !self.rule.is_sequential()
                && (rule.is_sequential() || machine.running().is_service());
            if is_noise && step != shown {
                return None;
            }
            Some(match step == shown {
                true => Doc::styled(Style::Rule, format!("[{rule}]")),
                false => Doc::styled(Style::Plain, rule.name()),
            })
        });
        (names.reduce(|all, next| all.fill().append(next))).unwrap_or_default()
    }
}
