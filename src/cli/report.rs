//! What `run` says of a run that gave no value: what happened, where, and how to go there.

use crate::machine::{Exception, ExprId, Outcome, Program, Rule};
use crate::node::Node;
use crate::notation::{self, Line, Notation, Style, grouped};

/// Of more calls than these, the middle ones are left out.
const INNERMOST_CALLS: usize = 12;
const OUTERMOST_CALLS: usize = 4;
const MAX_BANNER_LINES: usize = 40;
const MAX_COLUMNS: usize = 160;

pub struct Report<'r> {
    pub program: &'r Program,
    /// The arguments that name the program.
    pub words: Vec<String>,
}

impl Report<'_> {
    /// From the step that raised it, back through those that it came from.
    /// `banner` is what Elixir says of it.
    pub fn uncaught(&self, raises: &[Node], banner: Option<&str>) -> Vec<Line> {
        let mut lines = Vec::new();
        for (index, node) in raises.iter().enumerate() {
            let is_origin = index + 1 == raises.len();
            let process =
                (node.is_concurrent()).then(|| format!(" in {}", node.title_of(node.pid())));
            let heading = match (node.just_raised(), index) {
                (Some(exception), 0) if let Some(banner) = banner => {
                    let said = banner.trim_end().lines().take(MAX_BANNER_LINES);
                    lines.extend(said.map(|it| Line::styled(Style::Bad, it)));
                    Line::from(format!("uncaught at step {}", grouped(exception.raised_at)))
                }
                (Some(exception), 0) => self.heading("uncaught", exception),
                (Some(exception), _) if is_origin => self.heading("first raised as", exception),
                (Some(exception), _) => self.heading("raised as", exception),
                (None, _) => Line::styled(Style::Bad, "first sent as an exit signal")
                    .with(Style::Plain, format!(" at step {}", grouped(node.steps()))),
            };
            lines.push(heading.with(Style::Plain, process.unwrap_or_default()));
            let (deed, place) = match node.just_raised().map(|it| it.cause) {
                _ if is_origin => break,
                _ if node.rule() == Some(Rule::ExitTerm) => {
                    ("killed by an exit signal", node.focus())
                }
                Some(Some(_)) => ("re-raised", node.focus()),
                _ if node.reports_exception() => ("reports a caught exception", node.focus()),
                _ => (
                    "passes on another process's exit",
                    node.whereabouts(self.program),
                ),
            };
            lines.push(format!("  {deed} at {}", self.program.location(place)).into());
        }
        lines.extend(
            raises
                .last()
                .into_iter()
                .flat_map(|it| self.whereabouts(it, it.focus())),
        );
        lines
    }

    /// For a run that is stuck, unsupported or at a limit.
    pub fn halted(&self, outcome: &Outcome, machine: &Node) -> Vec<Line> {
        let step = format!(" at step {}: ", grouped(machine.steps()));
        let message = outcome.message().unwrap_or_default();
        let mut message = message.lines();
        let heading = Line::styled(Style::Bad, outcome.name())
            .with(Style::Plain, step)
            .with(Style::Plain, message.next().unwrap_or_default());
        let lines = [heading].into_iter().chain(message.map(Line::from));
        if let Outcome::Deadlock(_) = outcome {
            return lines.chain([self.way_to(machine.steps())]).collect();
        }
        let site = match outcome {
            Outcome::Unsupported(_) | Outcome::Halted(_) => machine.whereabouts(self.program),
            _ => machine.focus(),
        };
        lines.chain(self.whereabouts(machine, site)).collect()
    }

    /// For a run that was interrupted inside a step, and so has no configuration to show.
    pub fn broken_off(&self, outcome: &Outcome, step: u64) -> Vec<Line> {
        let message = outcome.message().unwrap_or_default();
        let words = format!(" at step {}: {message} in a long step", grouped(step));
        let heading = Line::styled(Style::Bad, outcome.name()).with(Style::Plain, words);
        vec![heading, self.way_to(step)]
    }

    fn heading(&self, words: &str, exception: &Exception) -> Line {
        let mut line = Line::styled(Style::Bad, format!("{words} "));
        line.append(Notation::erlang(self.program).exception(exception).flat());
        line.with(
            Style::Plain,
            format!(" at step {}", grouped(exception.raised_at)),
        )
    }

    fn whereabouts(&self, machine: &Node, site: ExprId) -> Vec<Line> {
        let mut lines = self.source(site);
        lines.extend(self.calls(machine));
        lines.push(self.way_to(machine.steps()));
        lines
    }

    fn way_to(&self, step: u64) -> Line {
        let goto = ["-x".to_owned(), format!("goto {step}")];
        let words = self.words.iter().chain(&goto).map(|word| shell_word(word));
        let command = format!("framestep {}", words.collect::<Vec<_>>().join(" "));
        Line::styled(Style::Dim, "to open the debugger there: ").with(Style::Strong, command)
    }

    /// The line that an expression is on, with the expression underlined if that is in Core Erlang.
    fn source(&self, e: ExprId) -> Vec<Line> {
        let (node, text) = (self.program.node(e), self.program.text_at(e));
        let location =
            Line::styled(Style::Dim, "  --> ").with(Style::Plain, self.program.location(e));
        let source = text.shown();
        let Some(line) = source.line_span(node.line) else {
            return vec![location];
        };
        let shown = |from: u32, to: u32| source.text[from as usize..to as usize].replace('\t', " ");
        let gutter = |label: &str| Line::styled(Style::Dim, format!("{label:>5} | "));
        let (mut code, mut marks) = (gutter(&node.line.to_string()), gutter(""));
        if text.erlang.is_some() {
            code.append(Line::from(shown(line.start, line.end)).truncated(MAX_COLUMNS, false));
            return vec![location, code];
        }
        let end = node.span.end.min(line.end);
        let [before, marked] = [
            shown(line.start, node.span.start),
            shown(node.span.start, end),
        ]
        .map(|part| notation::width(&notation::visible(&part)));
        let skipped = if before + marked > MAX_COLUMNS {
            before.saturating_sub(MAX_COLUMNS / 4)
        } else {
            0
        };
        let whole = Line::from(shown(line.start, line.end));
        code.append(
            whole
                .columns(skipped, usize::MAX)
                .truncated(MAX_COLUMNS, false),
        );
        marks.push(Style::Plain, " ".repeat(before - skipped));
        marks.push(
            Style::Bad,
            "^".repeat(marked.min(MAX_COLUMNS + skipped - before)),
        );
        vec![location, code, marks]
    }

    /// The running function and those that wait for it, innermost first. A tail call leaves none.
    fn calls(&self, machine: &Node) -> Vec<Line> {
        let mut places = vec![(machine.focus(), 1_u64)];
        let (mut call, mut left_out) = (machine.stack().call(), 0);
        for frame in machine.stack().frames() {
            match places.last_mut() {
                _ if std::mem::replace(&mut call, frame.call) == frame.call => {}
                Some((node, times)) if *node == frame.frame.node => *times += 1,
                _ => places.push((frame.frame.node, 1)),
            }
            if places.len() > INNERMOST_CALLS + OUTERMOST_CALLS {
                left_out += places.remove(INNERMOST_CALLS).1;
            }
        }
        let mut lines = Vec::new();
        for (index, (e, times)) in places.into_iter().enumerate() {
            if index == INNERMOST_CALLS && left_out > 0 {
                let rest = notation::counted(left_out, "more call");
                lines.push(Line::styled(Style::Elision, format!("  … {rest}")));
            }
            let Some(name) = self.program.function_title(e) else {
                continue;
            };
            let times = (times > 1).then(|| format!(", {} times", grouped(times)));
            let line = Line::from("  in ").with(Style::FunctionName, name);
            let place = format!(
                " ({}){}",
                self.program.location(e),
                times.unwrap_or_default()
            );
            lines.push(line.with(Style::Dim, place));
        }
        lines
    }
}

/// A word that a POSIX shell reads as this text, and that shows no control character.
pub(super) fn shell_word(text: &str) -> String {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "-_./:,+=@%".contains(it);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.to_owned()
    } else if super::harmless(text) != text || notation::visible(text) != text {
        format!("$'{}'", text.as_bytes().escape_ascii())
    } else if text.contains('\'') && !text.contains(['"', '$', '`', '\\', '!']) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
