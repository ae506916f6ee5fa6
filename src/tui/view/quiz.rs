//! The quiz: the configuration with nothing that tells what comes next, and a question below it.

use ratatui::layout::Rect;

use super::{Click, View};
use crate::notation::Line;
use crate::tui::canvas::{inside, join, spaced, split_above, split_below, styled, top_edge};
use crate::tui::layout::Arrangement;
use crate::tui::quiz::Quizzing;
use crate::tui::widget::picker::draw_choice;

impl View<'_> {
    pub(super) fn quiz(&mut self, body: Rect) {
        let Some(quizzing) = &self.state.quiz else {
            return;
        };
        let (upper, area) = split_above(body, usize::from(body.height * 2 / 5).clamp(9, 14));
        self.boxes(self.state.active, upper, Arrangement::Bare);
        self.canvas.border(area);
        let (right, asked) = quizzing.quiz.score();
        let mut edge = top_edge(area);
        if asked > 0 {
            let score = styled![Dim => format!("{right} of {asked} right")];
            self.canvas.take_right(&mut edge, spaced(score));
        }
        self.canvas.line(edge, spaced(styled![Strong => "Quiz"]));
        match &quizzing.verdict {
            None => self.question(inside(area), quizzing),
            Some(verdict) => {
                let lines = self
                    .state
                    .look
                    .fitted(inside(area).width.into(), |_| verdict.clone());
                self.scrolled(area, lines, quizzing.scroll);
            }
        }
    }

    fn question(
        &mut self,
        area: Rect,
        Quizzing {
            question, cursor, ..
        }: &Quizzing,
    ) {
        let mut prompt = self.state.look.wrap(question.prompt(), area.width.into());
        if prompt.len() + question.choices().len() < area.height.into() {
            prompt.push(Line::new());
        }
        let (head, rows) = split_below(area, prompt.len());
        self.canvas.lines(head, prompt);
        let first = (cursor + 1).saturating_sub(usize::from(rows.height).max(1));
        for (row, (index, choice)) in rows
            .rows()
            .zip(question.choices().iter().enumerate().skip(first))
        {
            let label = join([
                styled![Strong => format!("{}  ", index + 1)],
                choice.clone(),
            ]);
            draw_choice(self.canvas, row, label, index == *cursor);
            self.drawn.clicks.push((row, Click::Answer(index)));
        }
    }
}
