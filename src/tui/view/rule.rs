//! The rule that was just applied, and the one that comes next.

use ratatui::layout::Rect;

use super::View;
use crate::machine::{Group, Halt, Rule};
use crate::notation::{self, Line, Style};
use crate::teach;
use crate::tui::canvas::{inside, join, spaced, styled, top_edge};
use crate::tui::pane::Scene;

impl View<'_> {
    pub(super) fn rule(&mut self, side: usize, area: Rect) {
        let (scene, look) = (self.state.scene(side), self.state.look);
        let rule = scene.machine().rule();
        let mut edge = top_edge(area);
        self.canvas.take_right(&mut edge, spaced(next(scene)));
        let (latest, mut heading) = (
            scene.debugger.latest(),
            rule.map_or(styled![Strong => "Start"], title),
        );
        if latest.pid() != scene.machine().pid() {
            heading.push(Style::Dim, format!(" in {}", latest.title_of(latest.pid())));
        }
        self.canvas.line(edge, spaced(heading));

        let area = inside(area);
        let (width, height) = (usize::from(area.width), usize::from(area.height));
        let schema = rule.map_or(styled![Plain => "⟨ε, e⟩"], teach::schema);
        let sentence = match rule {
            Some(rule) if scene.is_secretive => rule.meaning().into(),
            _ => teach::sentence(scene.notation(), scene.debugger.previous(), latest),
        };
        let mut lines = self.at_most(self.broken_schema(schema, width), height.min(2), width);
        let room = height.saturating_sub(lines.len());
        lines.extend(self.at_most(look.wrap(sentence, width), room, width));
        self.canvas.lines(area, lines);
    }

    /// One that is too long for a row breaks before its arrow.
    fn broken_schema(&self, schema: Line, width: usize) -> Vec<Line> {
        let look = self.state.look;
        let text = schema.to_string();
        match text.find(" → ").map(|at| notation::width(&text[..at])) {
            Some(arrow) if look.width(&schema) > width => look.wrap_all(
                [
                    schema.columns(0, arrow),
                    schema.columns(arrow + 1, usize::MAX),
                ],
                width,
            ),
            _ => look.wrap(schema, width),
        }
    }

    /// The last row that there is room for ends in `…` if more would follow.
    fn at_most(&self, mut lines: Vec<Line>, rows: usize, width: usize) -> Vec<Line> {
        if lines.len() > rows && rows > 0 {
            let rest = lines.drain(rows - 1..).flat_map(|line| [line, " ".into()]);
            let last = join(rest).truncated(width, self.state.look.ascii);
            lines.push(last);
        }
        lines.truncate(rows);
        lines
    }
}

fn title(rule: Rule) -> Line {
    let mark = match rule.group() {
        Group::Extension => " extension, not in the paper",
        Group::System => " extension, beyond the authors",
        _ => "",
    };
    Line::styled(Style::Rule, rule.name()).with(Style::Dim, mark)
}

fn next(scene: Scene) -> Line {
    match (
        scene.debugger.outcome(),
        scene.debugger.latest().next_rule(scene.program()),
    ) {
        _ if scene.is_secretive => styled![Dim => "next: ", Strong => "?"],
        (None, Ok(rule)) => styled![Dim => "next: ", Strong => rule.name()],
        (Some(_), Ok(rule)) => styled![Dim => format!("stopped before {rule}")],
        (_, Err(Halt::Finished)) => styled![Dim => "the end"],
        (_, Err(_)) => styled![Dim => "no rule applies"],
    }
}
