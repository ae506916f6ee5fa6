//! The depth of the stack over the run so far, with exceptions and the cursor marked.

use ratatui::layout::{Margin, Rect};

use super::{Click, View};
use crate::debugger::Motion;
use crate::notation::{Line, Style, grouped};
use crate::tui::canvas::styled;

const BARS: [&str; 8] = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const ASCII_BARS: [&str; 8] = ["_", ".", ",", ":", "-", "=", "*", "#"];
/// A shallow stack does not fill the whole height.
const LEAST_SCALE: usize = BARS.len() - 1;

impl View<'_> {
    pub(super) fn timeline(&mut self, side: usize, area: Rect) {
        let debugger = &self.state.sides[side].debugger;
        let steps = debugger.frontier() + 1;
        let deepest = debugger.timeline().over(0..steps).depth;
        let mut area = area.inner(Margin::new(1, 0));
        if area.width >= 60 {
            let whose = if debugger.has_processes() {
                "main's "
            } else {
                ""
            };
            self.canvas.take_right(
                &mut area,
                styled![Dim => format!("  {whose}deepest {}", grouped(deepest as u64))],
            );
        }
        let (bars, cursor) = if self.state.look.ascii {
            (ASCII_BARS, "|")
        } else {
            (BARS, "┃")
        };
        let columns = steps.min(area.width.into());
        let first_step =
            |column: u64| (u128::from(column) * u128::from(steps) / u128::from(columns)) as u64;
        for (column, cell) in (0..columns).zip(area.columns()) {
            let range = first_step(column)..first_step(column + 1);
            let sample = debugger.timeline().over(range.clone());
            let bar = bars[(sample.depth * LEAST_SCALE).div_ceil(deepest.max(LEAST_SCALE))];
            let (style, sign) = match (range.contains(&debugger.step()), sample.raised) {
                (true, true) => (Style::Bad, cursor),
                (true, false) => (Style::Strong, cursor),
                (false, true) => (Style::Bad, "!"),
                (false, false) if range.start > debugger.step() => (Style::Dim, bar),
                (false, false) => (Style::Variable, bar),
            };
            self.canvas.line(cell, Line::styled(style, sign));
            let raised = sample
                .raised
                .then(|| debugger.exceptions().first_from(range.start))
                .flatten();
            let step = raised
                .map(|it| it.step)
                .filter(|it| range.contains(it))
                .unwrap_or(range.start);
            self.drawn
                .clicks
                .push((cell, Click::Seek(side, Motion::Goto(step).into())));
        }
    }
}
