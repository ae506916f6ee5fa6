//! The questions that come before a run: which sample, and which function.

use anyhow::Result;
use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use super::canvas::{Canvas, inside, split_above, split_below, styled, top_edge};
use super::console::{Device, cancels};
use super::theme::Look;
use super::view::draw_hints;
use super::widget::picker::{Item, Picker, Rows};
use super::widget::prompt::Prompt;
use crate::load::NoEntry;
use crate::load::samples::{self, Sample};
use crate::notation::Line;
use crate::term::Mfa;

const CHOOSING: &[(&str, &str)] = &[("↑↓", "choose"), ("Enter", "open"), ("Esc", "quit")];
const TYPING: &[(&str, &str)] = &[("Enter", "start"), ("Esc", "back to the list")];

pub fn choose_sample(device: &mut dyn Device, look: Look) -> Result<Option<Sample>> {
    let width = samples::ALL.iter().map(|it| stem(it).len()).max();
    let width = width.unwrap_or_default() + 2;
    let item = |sample: &Sample| Item {
        name: sample.name.to_owned(),
        label: styled![
            Rule => format!("{:width$}", stem(sample)),
            Plain => sample.summary(),
        ],
        value: *sample,
    };
    let mut menu = Menu::new(
        "Choose a sample, or name your own program: framestep FILE".to_owned(),
        "Samples",
        samples::ALL.iter().map(item).collect(),
    );
    menu.choose(device, look, |sample| vec![what_to_watch(sample).into()])
}

fn stem(sample: &Sample) -> &'static str {
    sample.name.trim_end_matches(".core")
}

/// The rest of the comment that a sample opens with.
fn what_to_watch(sample: &Sample) -> String {
    let comment = sample.text.lines().map_while(|line| line.strip_prefix('%'));
    let words = comment
        .skip(1)
        .flat_map(|line| line.trim_start_matches('%').split_whitespace());
    words.collect::<Vec<_>>().join(" ")
}

/// Asks for a function and its arguments until `load` accepts the call.
pub fn ask_call<T>(
    device: &mut dyn Device,
    look: Look,
    missing: &NoEntry,
    mut load: impl FnMut(&str) -> Result<T>,
) -> Result<Option<T>> {
    let item = |mfa: &Mfa| {
        let name = format!("{}/{}", mfa.function, mfa.arity);
        Item {
            label: styled![Rule => &name],
            name,
            value: *mfa,
        }
    };
    let mut menu = Menu::new(
        format!(
            "The module {} has no main. Which function shall run?",
            missing.module
        ),
        "Functions",
        missing.functions.iter().map(item).collect(),
    );
    let advice = [styled![Dim => "--call 'f(Args)' answers this on the command line."]];
    while let Some(Mfa {
        function, arity, ..
    }) = menu.choose(device, look, |_| advice.to_vec())?
    {
        let mut prompt = Prompt::starting_with(&format!("{function}()"));
        prompt.edit(KeyCode::Left.into());
        let mut note = vec![styled![Plain => format!(
            "Give {function}/{arity} its arguments as Erlang terms, such as 42, [a, \"text\"] or #{{k => <<1>>}}."
        )]];
        let mut is_ready = arity == 0;
        while std::mem::take(&mut is_ready) || menu.type_call(device, look, &mut prompt, &note)? {
            match load(prompt.text()) {
                Ok(loaded) => return Ok(Some(loaded)),
                Err(error) => {
                    let text = format!("{error:#}");
                    note = text.lines().map(|line| styled![Bad => line]).collect();
                }
            }
        }
    }
    Ok(None)
}

struct Menu<T> {
    question: String,
    title: &'static str,
    picker: Picker<T>,
    rows: Rows,
}

impl<T: Copy> Menu<T> {
    fn new(question: String, title: &'static str, items: Vec<Item<T>>) -> Self {
        Self {
            question,
            title,
            picker: Picker::new(items, 0),
            rows: Rows::default(),
        }
    }

    fn choose(
        &mut self,
        device: &mut dyn Device,
        look: Look,
        note: impl Fn(&T) -> Vec<Line>,
    ) -> Result<Option<T>> {
        loop {
            let mut canvas = Canvas::new(device.area()?, look);
            let note = self.picker.chosen().map(&note).unwrap_or_default();
            self.draw(&mut canvas, &note, CHOOSING);
            device.show(canvas)?;
            let is_chosen = match device.next_event(None)? {
                Some(Event::Key(key)) if self.picker.is_left_by(key) => return Ok(None),
                Some(Event::Key(key)) if key.code == KeyCode::Enter => true,
                Some(Event::Key(key)) => {
                    self.picker.press(key);
                    false
                }
                Some(Event::Mouse(mouse)) => self.picker.point(mouse, self.rows),
                _ => false,
            };
            if let Some(&chosen) = self.picker.chosen().filter(|_| is_chosen) {
                return Ok(Some(chosen));
            }
        }
    }

    /// Whether the user ended with Enter.
    fn type_call(
        &mut self,
        device: &mut dyn Device,
        look: Look,
        prompt: &mut Prompt,
        note: &[Line],
    ) -> Result<bool> {
        loop {
            let mut canvas = Canvas::new(device.area()?, look);
            let row = self.draw(&mut canvas, note, TYPING);
            prompt.draw(&mut canvas, row, styled![Rule => " Call: "]);
            device.show(canvas)?;
            match device.next_event(None)? {
                Some(Event::Key(key)) if cancels(key) => return Ok(false),
                Some(Event::Key(key)) if key.code == KeyCode::Enter => return Ok(true),
                Some(Event::Key(key)) => prompt.edit(key),
                Some(Event::Paste(text)) => prompt.paste(&text),
                _ => {}
            }
        }
    }

    /// Returns the row that is left for a prompt.
    fn draw(&mut self, canvas: &mut Canvas, note: &[Line], hints: &[(&str, &'static str)]) -> Rect {
        let (head, rest) = split_below(canvas.area(), 1);
        let (body, foot) = split_above(rest, 2);
        let (prompt, bar) = split_below(foot, 1);
        canvas.line(
            head,
            styled![Strong => " framestep   ", Plain => &self.question],
        );
        let most = usize::from(body.height - body.height / 4);
        let (list, _) = split_below(body, most.min(self.picker.len() + 3));
        let (_, below) = split_below(body, list.height.saturating_sub(1).into());
        canvas.border(list);
        canvas.border(below);
        canvas.line(
            top_edge(list),
            styled![Strong => format!(" {} ", self.title)],
        );
        self.rows = self.picker.draw(canvas, inside(list), self.rows);
        let note = canvas
            .look
            .wrap_all(note.to_vec(), inside(below).width.into());
        canvas.lines(inside(below), note);
        draw_hints(canvas, bar, hints);
        prompt
    }
}
