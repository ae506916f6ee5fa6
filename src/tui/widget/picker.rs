//! A list to choose from, which typing filters.

use crossterm::event::{KeyCode, KeyEvent, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::prompt::Prompt;
use crate::notation::{Line, grouped};
use crate::tui::canvas::{Canvas, join, split_below, styled};
use crate::tui::console::cancels;

const PAGE: isize = 10;

pub struct Item<T> {
    /// What the filter looks at first. It looks at the whole label only if no name fits.
    pub name: String,
    pub label: Line,
    pub value: T,
}

pub struct Picker<T> {
    items: Vec<Item<T>>,
    filter: Prompt,
    /// The items that pass the filter, the best first.
    passing: Vec<usize>,
    /// An index into `passing`.
    cursor: usize,
}

/// Where a picker's items were drawn.
#[derive(Clone, Copy, Default)]
pub struct Rows {
    area: Rect,
    first: usize,
}

impl<T> Picker<T> {
    pub fn new(items: Vec<Item<T>>, cursor: usize) -> Self {
        Self {
            passing: (0..items.len()).collect(),
            cursor: cursor.min(items.len().saturating_sub(1)),
            filter: Prompt::default(),
            items,
        }
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn filter(&self) -> &str {
        self.filter.text()
    }

    /// `q` leaves, as it does elsewhere, unless it may be meant for the filter.
    pub fn is_left_by(&self, key: KeyEvent) -> bool {
        let may_filter =
            || !self.filter().is_empty() || self.items.iter().any(|it| it.name.starts_with('q'));
        cancels(key) || (key.code == KeyCode::Char('q') && !may_filter())
    }

    pub fn chosen(&self) -> Option<&T> {
        let &index = self.passing.get(self.cursor)?;
        Some(&self.items[index].value)
    }

    /// Takes new items, and keeps the filter and the cursor.
    pub fn update(&mut self, items: Vec<Item<T>>) {
        self.items = items;
        self.apply_filter();
        self.move_by(0);
    }

    pub fn press(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::Up | KeyCode::BackTab => self.move_by(-1),
            KeyCode::Down | KeyCode::Tab => self.move_by(1),
            KeyCode::PageUp => self.move_by(-PAGE),
            KeyCode::PageDown => self.move_by(PAGE),
            KeyCode::Home => self.move_by(isize::MIN),
            KeyCode::End => self.move_by(isize::MAX),
            _ => self.edit_filter(|filter| filter.edit(key)),
        }
    }

    pub fn paste(&mut self, text: &str) {
        self.edit_filter(|filter| filter.paste(text));
    }

    /// Follows the mouse, and says whether it clicked an item.
    pub fn point(&mut self, mouse: MouseEvent, rows: Rows) -> bool {
        match mouse.kind {
            MouseEventKind::ScrollUp => self.move_by(-1),
            MouseEventKind::ScrollDown => self.move_by(1),
            MouseEventKind::Down(_)
                if rows.area.contains(Position::new(mouse.column, mouse.row)) =>
            {
                let clicked = rows.first + usize::from(mouse.row - rows.area.y);
                if clicked < self.passing.len() {
                    self.cursor = clicked;
                    return true;
                }
            }
            _ => {}
        }
        false
    }

    /// Draws the filter, and below it the items around the cursor.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, earlier: Rows) -> Rows {
        let (mut head, area) = split_below(area, 1);
        let place = (self.cursor + 1).min(self.passing.len());
        let tally = styled![Dim => format!(" {} of {}", grouped(place as u64), grouped(self.passing.len() as u64))];
        canvas.take_right(&mut head, tally);
        self.filter
            .draw(canvas, head, styled![Dim => "Type to filter: "]);
        if self.passing.is_empty() {
            canvas.line(area, styled![Dim => "  Nothing matches."]);
        }
        let height = usize::from(area.height).max(1);
        let wanted = match earlier.area.is_empty() {
            true => self.cursor.saturating_sub(height / 2),
            false => earlier.first,
        };
        let first = (wanted.min(self.passing.len().saturating_sub(height)))
            .clamp((self.cursor + 1).saturating_sub(height), self.cursor);
        for (row, at) in area.rows().zip(first..self.passing.len()) {
            let label = self.items[self.passing[at]].label.clone();
            draw_choice(canvas, row, label, at == self.cursor);
        }
        Rows { area, first }
    }

    fn move_by(&mut self, rows: isize) {
        let last = self.passing.len().saturating_sub(1);
        self.cursor = self.cursor.saturating_add_signed(rows).min(last);
    }

    fn edit_filter(&mut self, edit: impl FnOnce(&mut Prompt)) {
        let before = self.filter().to_owned();
        edit(&mut self.filter);
        if self.filter() != before {
            self.apply_filter();
            self.cursor = 0;
        }
    }

    fn apply_filter(&mut self) {
        let wanted = self.filter().trim().to_lowercase();
        let passing = |text_of: fn(&Item<T>) -> String| {
            let texts = self.items.iter().map(|item| text_of(item).to_lowercase());
            let mut found: Vec<_> = (texts.enumerate())
                .filter(|(_, text)| text.contains(&wanted))
                .map(|(index, text)| (text != wanted, !text.starts_with(&wanted), index))
                .collect();
            found.sort_unstable();
            found
                .into_iter()
                .map(|(.., index)| index)
                .collect::<Vec<_>>()
        };
        let by_name = passing(|item| item.name.clone());
        self.passing = match by_name.is_empty() {
            true => passing(|item| item.label.to_string()),
            false => by_name,
        };
    }
}

/// One row of a list, with a pointer and a bar if the cursor is on it.
pub fn draw_choice(canvas: &mut Canvas, row: Rect, label: Line, is_chosen: bool) {
    if is_chosen {
        canvas.line(row, format!("▶ {label}").into());
        canvas.invert(row);
    } else {
        canvas.line(row, join(["  ".into(), label]));
    }
}
