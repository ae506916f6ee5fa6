//! The last rows: messages or the prompt, and hints at the keys that matter now.

use ratatui::layout::{Margin, Rect};

use super::{Click, View};
use crate::debugger::{Entry, Key, Pane};
use crate::machine::{Outcome, Redex};
use crate::notation::{Line, Notation, Style, counted, grouped};
use crate::teach;
use crate::tui::canvas::{Canvas, join, split_above, split_below, styled};
use crate::tui::state::{Asking, Overlay, Page, State};
use crate::tui::widget::prompt::Prompt;

/// Longer messages get a page of their own.
const MESSAGE_ROWS: usize = 6;

/// What is shown for a key, what it does, and the key that a click on it stands for.
struct Hint(String, &'static str, Option<Key>);

pub fn has_room_for_messages(state: &State, area: Rect) -> bool {
    // On a screen that is too small for a page too, they are cut off.
    area.width < 20 || messages(state, area).len() <= MESSAGE_ROWS
}

fn messages(state: &State, area: Rect) -> Vec<Line> {
    let width = usize::from(area.width).saturating_sub(2);
    state
        .messages
        .iter()
        .flat_map(|doc| state.look.lay_out(doc.clone(), width))
        .collect()
}

impl View<'_> {
    /// Returns the room above it.
    pub(super) fn footer(&mut self, area: Rect) -> Rect {
        let state = self.state;
        let (rest, bar) = split_above(area, usize::from(area.height > 2));
        let mut lines = messages(state, area);
        if lines.is_empty() {
            lines = state.look.wrap_all(
                standing_message(state),
                usize::from(area.width).saturating_sub(2),
            );
        }
        let rows = if state.asking.is_some() {
            1
        } else {
            lines.len().clamp(1, MESSAGE_ROWS)
        };
        let (body, foot) = split_above(rest, rows.min(usize::from(rest.height / 2)));
        let foot = foot.inner(Margin::new(1, 0));
        match &state.asking {
            Some(Asking::Command(prompt)) => {
                prompt.draw(self.canvas, foot, styled![Rule => ":"]);
                self.canvas.line(
                    bar.inner(Margin::new(1, 0)),
                    advice(state, prompt, bar.width.into()),
                );
                return body;
            }
            Some(Asking::Consent(question)) => {
                let mut foot = split_below(foot, 1).0;
                let ending = styled![Plain => " exists. ", Strong => "Replace it?"];
                let path = Line::from(question.path.display().to_string());
                let room = usize::from(foot.width).saturating_sub(ending.width());
                self.canvas.take_left(
                    &mut foot,
                    join([path.truncated(room, state.look.ascii), ending]),
                );
            }
            None => self.canvas.lines(foot, lines),
        }
        let (hints, lasting) = hints(state);
        let clicks = draw(self.canvas, bar, hints, lasting);
        self.drawn.clicks.extend(clicks);
        body
    }
}

/// What is said while there is no news.
fn standing_message(state: &State) -> Vec<Line> {
    if let Some(count) = state.count {
        return vec![
            styled![Strong => grouped(count), Dim => "  repeats the next key; g goes to that step"],
        ];
    }
    if state.next_tick.is_some() {
        return vec![
            styled![Strong => "playing", Plain => format!(" {} a second", counted(state.pace.into(), "step"))],
        ];
    }
    let debugger = state.debugger();
    // The redex pane says it too, but on a small screen only after scrolling.
    if let Some(fallout) = teach::Fallout::of(debugger.program(), debugger.machine())
        && state.quiz.is_none()
    {
        let clauses = fallout.clauses(debugger.machine()).into_iter();
        return Vec::from_iter(clauses.reduce(|all, next| join([all, "; ".into(), next])));
    }
    let endings = state
        .sides
        .iter()
        .filter(|_| state.quiz.is_none())
        .filter_map(|side| {
            let debugger = &side.debugger;
            let notation = Notation {
                dialect: state.reading.dialect,
                strings: state.reading.strings,
                ..Notation::paper(debugger.program())
            };
            let ending = teach::ending(notation, debugger.machine(), debugger.outcome()?);
            let name =
                (state.sides.len() > 1).then(|| styled![Strong => format!("{}: ", side.name)]);
            Some(join(name.into_iter().chain([ending])))
        });
    endings.collect()
}

/// The words that Tab would offer, or else what the command takes.
fn advice(state: &State, prompt: &Prompt, width: usize) -> Line {
    let text = prompt.text();
    let (start, words) = state.debugger().complete(text);
    let entry = text.split_whitespace().next().and_then(Entry::named);
    let (words, chosen) = match (prompt.offered(), entry) {
        (Some((lines, at)), _) => (
            lines
                .iter()
                .map(|it| it.get(start..).unwrap_or(it).to_owned())
                .collect(),
            Some(at),
        ),
        (None, _) if text.is_empty() => {
            return styled![Rule => "Tab", Plain => " complete  ", Rule => "↑", Plain => " earlier  ", Rule => "Esc", Plain => " cancel"];
        }
        (None, Some(entry))
            if start == text.len() || words.is_empty() || words == [&text[start..]] =>
        {
            return entry.summary();
        }
        (None, _) => (words, None),
    };
    let before_chosen = |first: usize| {
        words[first..=chosen.unwrap_or(first)]
            .iter()
            .map(|it| it.len() + 2)
            .sum::<usize>()
    };
    let first = (0..chosen.unwrap_or(0))
        .find(|&first| before_chosen(first) + 4 < width)
        .or(chosen)
        .unwrap_or(0);
    let word = |(index, word): (usize, &String)| match Some(index) == chosen {
        true => styled![Hole => word, Plain => "  "],
        false => styled![Dim => word, Plain => "  "],
    };
    join(words.iter().enumerate().skip(first).take(width).map(word))
}

/// Those that are dropped from the end if there is no room, and those that stay.
fn hints(state: &State) -> (Vec<Hint>, Vec<Hint>) {
    let key = |key: Key, what| Hint(key.to_string(), what, Some(key));
    let keys = |keys: &str, what| Hint(keys.to_owned(), what, None);
    let close = vec![key(Key::Escape, "close")];
    match (&state.asking, state.overlays.last(), &state.quiz) {
        (Some(_), ..) => (
            vec![
                key(Key::Char('y'), "replace it"),
                key(Key::Char('n'), "keep it"),
            ],
            vec![],
        ),
        _ if state.next_tick.is_some() => (
            of_commands(&["faster", "slower"]),
            vec![key(Key::Char(' '), "pause")],
        ),
        (_, Some(Overlay::Page(Page::Explanation, _)), _) => {
            let mut hints = of_commands(&["step", "back"]);
            hints.push(keys("↑↓", "scroll"));
            (hints, close)
        }
        (_, Some(Overlay::Page(..)), _) => (
            vec![keys("↑↓", "scroll"), key(Key::PageDown, "next page")],
            close,
        ),
        (_, Some(Overlay::List(list, picker, _)), _) => {
            let mut hints = vec![keys("↑↓", "choose"), key(Key::Enter, list.verb())];
            hints.extend(
                picker
                    .chosen()
                    .and_then(|it| it.removal.as_ref())
                    .map(|_| keys("Del", "delete")),
            );
            (hints, close)
        }
        (.., Some(quizzing)) => {
            let choices = format!("1-{}", quizzing.question.choices().len());
            let hints = match quizzing.verdict {
                None => vec![
                    keys(&choices, "answer"),
                    keys("↑↓ Enter", "choose"),
                    key(Key::Char('?'), "tell me"),
                ],
                Some(_) => vec![key(Key::Enter, "go on")],
            };
            (hints, vec![key(Key::Escape, "end the quiz")])
        }
        (None, None, None) => (for_run(state), of_commands(&["help", "quit"])),
    }
}

fn for_run(state: &State) -> Vec<Hint> {
    let debugger = state.debugger();
    let machine = debugger.machine();
    let is_at_origin = machine.just_raised().is_some_and(|it| it.cause.is_none());
    let names: &[_] = match (debugger.outcome(), machine.redex()) {
        _ if debugger.selected_frame().is_some() => &[
            "scroll", "pushed", "finish", "print", "reset", "zoom", "expand",
        ],
        _ if debugger.selected_message().is_some() => {
            &["sender", "scroll", "reset", "zoom", "step", "back"]
        }
        (Some(Outcome::Exception(_)), _) if !is_at_origin => &[
            "origin",
            "back",
            "reverse",
            "exceptions",
            "break",
            "explain",
            "pane",
        ],
        (Some(_), _) => &[
            "back",
            "reverse",
            "explain",
            "break",
            "exceptions",
            "goto",
            "pane",
        ],
        (None, Redex::Exception(_)) if is_at_origin => &[
            "step",
            "back",
            "handler",
            "scroll",
            "print",
            "explain",
            "continue",
            "reverse",
            "exceptions",
            "pane",
        ],
        (None, Redex::Exception(_)) => &[
            "step",
            "back",
            "origin",
            "handler",
            "continue",
            "reverse",
            "scroll",
            "explain",
            "exceptions",
            "pane",
        ],
        (None, _) if debugger.step() == 0 => &[
            "step", "continue", "break", "filter", "pane", "play", "quiz", "rules", "prompt",
        ],
        (None, _) => &[
            "step", "back", "continue", "reverse", "break", "explain", "next", "filter", "pane",
            "finish", "scroll", "play", "prompt",
        ],
    };
    let mut hints = of_commands(names);
    if state.sides[state.active].is_erlang() && debugger.outcome().is_none() && !is_at_origin {
        hints.splice(2..2, of_commands(&["line"]));
    }
    if debugger.has_processes() && debugger.selected_message().is_none() {
        let has_news = machine.blame().is_some() && !names.contains(&"origin") && !is_at_origin;
        let mut more = of_commands(if has_news {
            &["origin", "processes"]
        } else {
            &["processes"]
        });
        more.push(Hint("D".to_owned(), "chart", Some(Key::Char('D'))));
        more.extend(of_commands(
            machine.running().last_sent_at.map_or(&[], |_| &["sender"]),
        ));
        hints.splice(3..3, more);
    }
    if state.sides.len() > 1 {
        let mut pair = of_commands(&["together", "side"]);
        pair[0].1 = if state.together {
            "move apart"
        } else {
            "move together"
        };
        hints.splice(2..2, pair);
    }
    for hint in &mut hints {
        *hint = match hint.1 {
            "scroll" if state.panes.focus == Pane::Stack => {
                Hint("↑↓".to_owned(), "frames", Some(Key::Down))
            }
            "scroll" => Hint("↑↓".to_owned(), "scroll", None),
            "filter" if debugger.hidden().is_empty() => {
                Hint(hint.0.clone(), "skip routine", hint.2)
            }
            "filter" => Hint(hint.0.clone(), "show all", hint.2),
            "pushed" => Hint(hint.0.clone(), "go to its push", hint.2),
            _ => continue,
        };
    }
    hints
}

fn of_commands(names: &[&'static str]) -> Vec<Hint> {
    let hint = |&name| {
        let &(key, _) = Entry::named(name)?.keys.first()?;
        Some(Hint(key.to_string(), name, Some(key)))
    };
    names.iter().filter_map(hint).collect()
}

/// For a screen that has no commands.
pub fn draw_hints(canvas: &mut Canvas, bar: Rect, hints: &[(&str, &'static str)]) {
    let hints = hints
        .iter()
        .map(|&(keys, what)| Hint(keys.to_owned(), what, None));
    draw(canvas, bar, hints.collect(), Vec::new());
}

fn draw(
    canvas: &mut Canvas,
    mut bar: Rect,
    hints: Vec<Hint>,
    lasting: Vec<Hint>,
) -> Vec<(Rect, Click)> {
    let mut clicks = Vec::new();
    let line = |Hint(keys, what, _): &Hint| {
        Line::styled(Style::Rule, format!(" {keys}")).with(Style::Plain, format!(" {what} "))
    };
    for hint in lasting.iter().rev() {
        let cells = canvas.take_right(&mut bar, line(hint));
        clicks.extend(hint.2.map(|key| (cells, Click::Key(key))));
    }
    for hint in &hints {
        if canvas.look.width(&line(hint)) > bar.width.into() {
            break;
        }
        let cells = canvas.take_left(&mut bar, line(hint));
        clicks.extend(hint.2.map(|key| (cells, Click::Key(key))));
    }
    clicks
}
