//! One line of input, with history and completion.

use crossterm::event::{Event, KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use crate::notation::Line;
use crate::tui::canvas::Canvas;

#[derive(Default)]
pub struct Prompt {
    input: Input,
    /// What was typed before going through the history, and the entry that is shown in its place.
    recalled: Option<(String, usize)>,
    /// The lines that Tab goes round, and the one that it is at.
    offered: Option<(Vec<String>, usize)>,
}

impl Prompt {
    pub fn starting_with(text: &str) -> Self {
        Self {
            input: text.into(),
            ..Self::default()
        }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// The completions that Tab goes round, and the one that it is at.
    pub fn offered(&self) -> Option<(&[String], usize)> {
        self.offered.as_ref().map(|(lines, at)| (&lines[..], *at))
    }

    pub fn edit(&mut self, key: KeyEvent) {
        self.input.handle_event(&Event::Key(key));
        (self.recalled, self.offered) = (None, None);
    }

    pub fn paste(&mut self, text: &str) {
        for c in text.trim_end().chars() {
            let c = if c.is_control() { ' ' } else { c };
            self.input.handle(InputRequest::InsertChar(c));
        }
        (self.recalled, self.offered) = (None, None);
    }

    /// Shows the next older or newer entry that starts with what was typed.
    pub fn recall(&mut self, history: &[String], key: KeyCode) {
        let fresh = || (self.input.value().to_owned(), history.len());
        let (typed, at) = self.recalled.take().unwrap_or_else(fresh);
        let fits = |&index: &usize| history[index].starts_with(&typed);
        let at = match key {
            KeyCode::Up => (0..at).rfind(fits).unwrap_or(at),
            _ => (at + 1..history.len()).find(fits).unwrap_or(history.len()),
        };
        self.input = history.get(at).unwrap_or(&typed).as_str().into();
        (self.recalled, self.offered) = (Some((typed, at)), None);
    }

    /// Takes the next or the previous of the whole lines that `completions` makes of the text.
    pub fn complete(&mut self, key: KeyCode, completions: impl FnOnce(&str) -> Vec<String>) {
        let (lines, at) = match self.offered.take() {
            Some((lines, at)) if key == KeyCode::Tab => (lines, at + 1),
            Some((lines, at)) => {
                let before = at + lines.len() - 1;
                (lines, before)
            }
            None => (completions(self.text()), 0),
        };
        match &lines[..] {
            [] => {}
            [folder] if folder.ends_with('/') => *self = Self::starting_with(folder),
            [only] => *self = Self::starting_with(&format!("{only} ")),
            _ => {
                let at = at % lines.len();
                *self = Self::starting_with(&lines[at]);
                self.offered = Some((lines, at));
            }
        }
    }

    /// Draws the text after a label, scrolled so that the cursor is in view.
    pub fn draw(&self, canvas: &mut Canvas, mut field: Rect, label: Line) {
        canvas.take_left(&mut field, label);
        if field.is_empty() {
            return;
        }
        let characters: Vec<char> = self.text().chars().collect();
        let cursor = self.input.cursor();
        let width = |c: &char| canvas.look.width(&c.to_string().into());
        let (mut first, mut column) = (cursor, 0);
        while first > 0 && column + width(&characters[first - 1]) < field.width.into() {
            first -= 1;
            column += width(&characters[first]);
        }
        let shown: String = characters[first..].iter().collect();
        canvas.line(field, shown.into());
        canvas.cursor = Some(Position::new(field.x + column as u16, field.y));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn history_offers_what_starts_with_the_typed_text_and_then_gives_that_back() {
        let history = ["break PLet", "goto 3", "break raise"].map(String::from);
        let mut prompt = Prompt::starting_with("b");
        let seen = [
            KeyCode::Up,
            KeyCode::Up,
            KeyCode::Up,
            KeyCode::Down,
            KeyCode::Down,
        ]
        .map(|key| {
            prompt.recall(&history, key);
            prompt.text().to_owned()
        });
        assert_eq!(
            seen,
            [
                "break raise",
                "break PLet",
                "break PLet",
                "break raise",
                "b"
            ]
        );
    }

    #[test]
    fn tab_goes_round_the_completions() {
        let mut prompt = Prompt::starting_with("b");
        let seen = [KeyCode::Tab, KeyCode::Tab, KeyCode::Tab, KeyCode::BackTab].map(|key| {
            prompt.complete(key, |_| vec!["back".to_owned(), "break".to_owned()]);
            prompt.text().to_owned()
        });
        assert_eq!(seen, ["back", "break", "back", "break"]);
    }
}
