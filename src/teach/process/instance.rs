//! The schema of a rule for processes beside an instance of it, and the derivation of a step.

use super::obstacle::situation;
use super::{Act, signal, who};
use crate::machine::{Program, Rule};
use crate::node::{InFlight, Node, Pid, Signal};
use crate::notation::{Doc, Line, Style};
use crate::teach::layout::{Page, Row, prose};
use crate::teach::symbols;
use crate::teach::words::{Words, condition, dim, joined, list, say, schematic};
use crate::term::Value;

/// How many messages are shown on each side of the cursor, and at the end.
const MESSAGES: usize = 2;
const SIGNALS: usize = 3;

pub fn instance(page: &mut Page, act: Act<'_>) {
    page.blank();
    page.table(before_and_after(act));
    let known = symbols::used_by(act.rule).flat_map(|(spellings, _)| spellings);
    let rows: Vec<_> = known
        .filter_map(|name| {
            Some(Row::prose(
                schematic(name),
                say![dim("= "), value_of(act, name)?],
            ))
        })
        .collect();
    if !rows.is_empty() {
        page.section("Where");
        page.table(rows);
    }
    if let Some(text) = act.rule.schema().condition {
        page.section("Side condition");
        page.item(say![condition(text), ". Here ", situation(act), "."]);
    }
    if matches!(act.rule, Rule::Term | Rule::TermExc | Rule::ExitTerm) {
        death(page, act);
    }
}

fn death(page: &mut Page, act: Act<'_>) {
    page.section("The death of a process");
    let process = act.before.running();
    // The exit that killed it has used up the link that it came along.
    let by_link = |it: &&InFlight| matches!(it.signal, Signal::Exit { by_link: true, .. });
    let spent = act.arrived().filter(by_link).map(|it| it.from);
    let links = process.links.keys().filter(|&&pid| Some(pid) != spent);
    let links = list(links.map(|&pid| act.who(pid)));
    let has_links = links.width() > 0;
    let watchers = list(process.watchers.values().map(|&pid| act.who(pid)));
    page.item(say!["Its name, its tables and its mailbox are gone."]);
    if act.after.pid() == Pid::MAIN {
        return page.item(say!["It was the main process, so the run ends."]);
    }
    if has_links {
        page.item(say![
            "Each link gets an exit with its reason, by ",
            Rule::Dead,
            ": ",
            links,
            "."
        ]);
    }
    if !process.watchers.is_empty() {
        page.item(say![
            "Each monitor is told, by ",
            Rule::XDown,
            ": ",
            watchers,
            "."
        ]);
    }
    if !has_links && process.watchers.is_empty() {
        page.item(say![
            "No link or monitor is left, so no other process hears of it."
        ]);
    }
}

/// The parts that the schema names or the step changes. What it took is marked `-`, and what it made `+`.
pub fn before_and_after(act: Act<'_>) -> Vec<Row> {
    let (old, new) = (
        parts(act.program, act.before),
        parts(act.program, act.after),
    );
    let schema = act.rule.schema();
    let is_named = |part: &str| {
        let mut tokens = symbols::tokens(schema.before).chain(symbols::tokens(schema.after));
        tokens.any(|it| it == part)
    };
    let looks_at_mail = matches!(act.rule, Rule::Peek | Rule::PeekNone | Rule::Wake);
    let side = |title: &str, text, own: &[Part], other: &[Part], mark: Line| {
        let title = say![Line::styled(Style::Heading, title), "  ", schematic(text)];
        let rows = own
            .iter()
            .zip(other)
            .filter_map(|((label, name, value), (.., other))| {
                let is_changed = value.to_string() != other.to_string();
                let mark = if is_changed { mark.clone() } else { say!["  "] };
                let value = Doc::from(mark).group(0, prose(value.clone()));
                (is_changed || is_named(name) || (looks_at_mail && *name == "q"))
                    .then(|| Row::Cells(vec![prose(dim(label)), prose(schematic(name)), value]))
            });
        [Row::Title(title)]
            .into_iter()
            .chain(rows)
            .collect::<Vec<_>>()
    };
    let mut rows = side(
        "Before",
        schema.before,
        &old,
        &new,
        Line::styled(Style::Bad, "- "),
    );
    rows.extend(side(
        "After",
        schema.after,
        &new,
        &old,
        Line::styled(Style::Good, "+ "),
    ));
    rows
}

/// What it is called, its symbol, and its value.
pub type Part = (&'static str, &'static str, Line);

/// Those of the process [`Node::pid`], and the ether.
pub fn parts(program: &Program, node: &Node) -> [Part; 8] {
    let (words, process) = (Words::new(program), node.running());
    let or_none = |line: Line| if line.width() == 0 { say!["∅"] } else { line };
    let pids =
        |pids: &mut dyn Iterator<Item = &Pid>| or_none(list(pids.map(|it| say![it.to_string()])));
    let stack = match (node.stack().frames().next(), node.stack().depth()) {
        (None, _) => say!["ε"],
        (Some(top), 1) => say![words.frame(top), " :: ε"],
        (Some(top), _) => say![words.frame(top), " :: …"],
    };
    let state = match process.death() {
        Some(death) => say!["dead, with the reason ", words.value(&death.reason)],
        None => say!["alive"],
    };
    let ether = node
        .ether()
        .take(SIGNALS + 1)
        .enumerate()
        .map(|(index, it)| match index {
            SIGNALS => say!["…"],
            _ => say![signal(words, &it.signal), " to ", it.to.to_string()],
        });
    [
        ("process", "P", say![node.pid().to_string(), ", ", state]),
        ("stack", "K", stack),
        ("redex", "r", words.redex(node)),
        ("mailbox", "q", or_none(mailbox(words, node))),
        ("links", "L", pids(&mut process.links.keys())),
        ("traps", "t", words.value(&process.traps_exits.into())),
        ("watchers", "W", pids(&mut process.watchers.values())),
        ("ether", "Δ", or_none(joined(ether))),
    ]
}

/// `▶` is the cursor.
fn mailbox<'m>(words: Words<'m>, node: &'m Node) -> Line {
    let mailbox = &node.running().mailbox;
    let (cursor, all) = (mailbox.cursor(), mailbox.len());
    let is_shown = |index: usize| {
        (index + MESSAGES >= cursor && index < cursor + MESSAGES) || index + MESSAGES >= all
    };
    let shown = mailbox.iter().enumerate().filter_map(|(index, message)| {
        let cursor = (index == cursor).then_some("▶ ");
        match is_shown(index) {
            true => Some(say![cursor, words.value(&message.value)]),
            false => is_shown(index + 1).then(|| say!["…"]),
        }
    });
    say![joined(shown), (all > 0 && cursor == all).then_some(" ▶")]
}

/// What a metavariable stood for, unless it is a part of the process.
fn value_of(act: Act<'_>, name: &str) -> Option<Line> {
    let words = act.words;
    let flight = act.arrived().or(act.sent());
    let operand = |is_it: fn(&Value) -> bool| act.operands().find(|it| is_it(it));
    let shown = |value: Option<&Value>| value.map(|it| words.value(it));
    match (name, act.rule) {
        ("p", Rule::OwnPid | Rule::XStart) => Some(act.me()),
        ("p", Rule::XNoProc) if act.arrived().is_some() => Some(act.me()),
        ("p2", Rule::XSet) => act.operand(0),
        ("p", Rule::XSet) => act.operand(1),
        ("p" | "p2", _) => (act.arrived().map(|it| it.from))
            .or(act.child())
            .or(act.sent().map(|it| it.to))
            .or(operand(|it| Pid::of(it).is_some()).and_then(Pid::of))
            .map(|pid| act.who(pid)),
        ("v", Rule::Peek | Rule::Next | Rule::Remove) => shown(act.unseen()),
        ("v", Rule::TermExc | Rule::ExitTerm) => shown(act.exit_reason()),
        ("v", Rule::Term) => Some(words.redex(act.before)),
        ("v", Rule::XInfo) => shown(act.results().first()),
        ("v", _) => shown(
            flight
                .and_then(|it| it.signal.payload())
                .or(act.operands().last()),
        ),
        ("m", _) => match flight.map(|it| &it.signal) {
            Some(Signal::Monitor(it) | Signal::Demonitor(it) | Signal::Down(it, _)) => {
                Some(words.value(&(*it).into()))
            }
            _ => {
                let results = act.results().iter();
                let mut parts = results.map(|it| it.as_tuple().and_then(<[_]>::last).unwrap_or(it));
                let is_reference = |it: &Value| matches!(it, Value::Ref(_));
                shown(parts.find(|it| is_reference(it)).or(operand(is_reference)))
            }
        },
        ("n", _) => shown(operand(|it| it.as_int().is_some())),
        ("a", _) => shown(operand(|it| it.as_atom().is_some())),
        ("s", _) => flight.map(|it| signal(words, &it.signal)),
        ("exc", _) => Some(words.redex(act.before)),
        ("vm", _) => act.operand(0),
        ("vf", _) => act.operand(1),
        ("vs", Rule::XHibernate) => act.operand(2),
        ("vs", _) => Some(list(act.operands().map(|it| words.value(it)))),
        _ => None,
    }
}

/// From the rule that names the latest step to the rule of the node.
pub fn derivation(page: &mut Page, node: &Node) {
    let (Some(rule), Some(carrier)) = (node.rule(), node.carrier()) else {
        return;
    };
    page.section("Derivation");
    let above: Vec<_> = rule
        .is_sequential()
        .then_some(Rule::Seq)
        .into_iter()
        .chain([carrier])
        .collect();
    let mut premise = rule;
    for conclusion in above {
        let whose = (conclusion == Rule::Seq).then(|| say![", in ", who(node, node.pid())]);
        page.item(say![
            premise,
            " is the premise of ",
            conclusion,
            whose,
            ". ",
            conclusion.meaning()
        ]);
        page.schema(conclusion);
        premise = conclusion;
    }
}
