//! The rule reference: the list by group, and a page for each rule.

use super::explain::HOW_IT_WORKS;
use super::form::relatives;
use super::layout::{Measure, Page, Row, prose};
use super::sentence::{ending, sentence};
use super::symbols::{self, SYMBOLS};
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

/// How the machine works, and what each symbol in the schemas means.
pub fn notation_key(measure: impl Into<Measure>) -> Vec<Line> {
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
            it.rule()
                .into_iter()
                .flat_map(Rule::derivation)
                .any(|it| it == self.rule)
        }))
        .expect("each example uses its rule");
        let (before, after) = (&self.run[step - 1], &self.run[step]);
        let configuration = |machine| notation.configuration(machine, usize::MAX);
        let last = &self.run[self.run.len() - 1];
        page.table([
            Row::of(
                dim("program"),
                Notation::source(program).redex(self.run[0].redex()),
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
        ]);
    }

    fn rules(&self, shown: usize) -> Doc {
        let names = self.run.iter().enumerate().filter_map(|(step, machine)| {
            let rule = machine.rule()?;
            Some(match step == shown {
                true => Doc::styled(Style::Rule, format!("[{rule}]")),
                false => Doc::styled(Style::Plain, rule.name()),
            })
        });
        (names.reduce(|all, next| all.fill().append(next))).unwrap_or_default()
    }
}
