//! The frame stack, from the top down, with what the latest step did to it.

use super::{Content, Room, Row, Scene};
use crate::debugger::Command;
use crate::machine::{Exception, FrameRef, Group, Redex, Rule, Stack};
use crate::node::Node;
use crate::notation::{Line, counted, grouped};
use crate::teach::own_past;
use crate::tui::canvas::{join, styled};
use crate::tui::widget::fold::{self, Fold};
use crate::tui::widget::scroll::Scroll;

/// The least room for a frame that is worth a note beside it.
const NOTED_WIDTH: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Frame(usize),
    /// Like frames from this depth down.
    Folded(usize, Fold),
    /// Frames that were scrolled past or did not fit.
    Skipped(usize),
    Bottom,
}

/// The stack as a list of entries.
#[derive(Clone, Copy)]
struct Outline<'a> {
    stack: &'a Stack,
    folds: bool,
    selected: Option<usize>,
}

pub fn stack(scene: Scene, room: Room) -> Content {
    let outline = Outline::of(scene, room.height);
    let before = own_past(scene.debugger.previous(), scene.machine());
    let popped = popped_frame(scene, before.as_deref()).filter(|_| room.height > 1);
    let height = room.height - usize::from(popped.is_some());
    let skipped = outline.frames_to_skip(room.scroll, height);
    let mut entries = outline.window(skipped, height);
    let more_below = !matches!(entries.last(), Some(Entry::Bottom | Entry::Frame(1)));
    if let Some(handler) = unwinding(scene)
        .and_then(|it| it.handler)
        .filter(|_| outline.selected.is_none())
    {
        bring_in(&mut entries, handler.depth);
    }
    let writer = Writer {
        scene,
        width: room.width,
        digits: grouped(outline.stack.depth() as u64 + u64::from(popped.is_some())).len(),
    };
    let rows = entries.into_iter().map(|entry| writer.row(entry));
    Content {
        rows: popped
            .map(|it| writer.popped(it))
            .into_iter()
            .chain(rows)
            .collect(),
        note: fate(scene).unwrap_or_default(),
        scroll: Scroll {
            first: skipped,
            held: skipped > 0,
        },
        more_above: skipped > 0,
        more_below,
    }
}

/// The frame that moving down from the selected one comes to.
pub fn frame_below(scene: Scene, height: usize, selected: usize) -> Option<usize> {
    let Outline { stack, folds, .. } = Outline::of(scene, height);
    let below = if folds {
        fold::shown_below(stack, selected)
    } else {
        selected - 1
    };
    (below > 0).then_some(below)
}

pub fn frame_above(scene: Scene, height: usize, selected: usize) -> Option<usize> {
    let outline = Outline::of(scene, height);
    Some(outline.above(selected)).filter(|&above| above <= outline.stack.depth())
}

impl<'a> Outline<'a> {
    fn of(scene: Scene<'a>, height: usize) -> Self {
        let stack = scene.machine().stack();
        Self {
            stack,
            folds: scene.reading.folds && stack.depth() + 2 > height,
            selected: scene.debugger.selected_frame(),
        }
    }

    fn above(self, depth: usize) -> usize {
        if self.folds {
            fold::shown_above(self.stack, depth)
        } else {
            depth + 1
        }
    }

    fn entry_at(self, depth: usize) -> Entry {
        let fold = self
            .folds
            .then(|| fold::fold_from(self.stack, depth))
            .flatten();
        let before_selected = self.selected.and_then(|it| depth.checked_sub(it));
        match fold.map(|it| (it, it.frames.min(before_selected.unwrap_or(usize::MAX)))) {
            _ if depth == 0 => Entry::Bottom,
            Some((fold, frames @ 2..)) => Entry::Folded(depth, Fold { frames, ..fold }),
            _ => Entry::Frame(depth),
        }
    }

    /// The top frame stays in view, however many below it are skipped.
    fn window(self, skipped: usize, height: usize) -> Vec<Entry> {
        let top = self.stack.depth();
        let pinned = [Entry::Frame(top), Entry::Skipped(skipped)];
        let (pinned, first) = match skipped {
            0 => (&pinned[..0], top),
            _ => (
                &pinned[..height.saturating_sub(1).min(2)],
                top - 1 - skipped,
            ),
        };
        let below = |entry: &Entry| match *entry {
            Entry::Frame(depth) => Some(self.entry_at(depth - 1)),
            Entry::Folded(depth, fold) => Some(self.entry_at(depth - fold.frames)),
            Entry::Skipped(_) | Entry::Bottom => None,
        };
        let rest = std::iter::successors(Some(self.entry_at(first)), below);
        pinned.iter().copied().chain(rest).take(height).collect()
    }

    /// As many as before if that shows the selected frame, and else as few as show it.
    fn frames_to_skip(self, scroll: Scroll, height: usize) -> usize {
        let under_top = self.stack.depth().saturating_sub(1);
        let before = if scroll.held {
            scroll.first.min(under_top.saturating_sub(1))
        } else {
            0
        };
        let Some(selected) = self.selected else {
            return before;
        };
        let shows = |skipped| {
            self.window(skipped, height)
                .contains(&Entry::Frame(selected))
        };
        if let Some(skipped) = [0, before].into_iter().find(|&it| shows(it)) {
            return skipped;
        }
        let upwards = std::iter::successors(Some(selected), |&depth| Some(self.above(depth)));
        let skips = upwards.map_while(|first| under_top.checked_sub(first));
        let is_going_down = under_top.saturating_sub(selected) > before;
        let tries = if is_going_down { height } else { 1 };
        skips
            .take(tries)
            .take_while(|&it| shows(it))
            .last()
            .unwrap_or(before)
    }
}

/// Makes the last row the frame at `depth`, if that is further down.
fn bring_in(entries: &mut [Entry], depth: usize) {
    let is_shown = entries.contains(&Entry::Frame(depth));
    if let [_, .., last_but_one, last] = entries
        && let Entry::Frame(first) | Entry::Folded(first, _) = *last_but_one
        && first > depth
        && !is_shown
    {
        (*last_but_one, *last) = (Entry::Skipped(first - depth), Entry::Frame(depth));
    }
}

fn popped_frame<'n>(scene: Scene, before: Option<&'n Node>) -> Option<FrameRef<'n>> {
    let before = before?.stack();
    before
        .frames()
        .next()
        .filter(|_| before.depth() > scene.machine().stack().depth())
}

/// The exception whose fate may be shown.
fn unwinding(scene: Scene<'_>) -> Option<&Exception> {
    match scene.machine().redex() {
        Redex::Exception(exception) if !scene.is_secretive => Some(exception),
        _ => None,
    }
}

fn fate(scene: Scene) -> Option<Line> {
    let handler = unwinding(scene)?.handler;
    let doomed = scene.machine().stack().depth() - handler.map_or(0, |it| it.depth);
    let count = format!("{} doomed", grouped(doomed as u64));
    Some(match (doomed, handler) {
        (0, None) => return None,
        (0, Some(_)) => styled![Good => "handler on top"],
        (_, Some(_)) => styled![Bad => count, Dim => ", then a handler"],
        (_, None) => styled![Bad => count, Dim => ", no handler"],
    })
}

struct Writer<'a> {
    scene: Scene<'a>,
    width: usize,
    digits: usize,
}

impl Writer<'_> {
    fn row(&self, entry: Entry) -> Row {
        let aside = |line| join([" ".repeat(self.digits + 2).into(), line]).into();
        match entry {
            Entry::Frame(depth) => self.frame(depth),
            Entry::Folded(_, Fold { frames, period }) => {
                let frames = counted(frames as u64, "more frame");
                aside(match period {
                    1 => styled![Elision => format!("… {frames} like this")],
                    _ => styled![Elision => format!("… {frames} like these {period}")],
                })
            }
            Entry::Skipped(frames) => {
                aside(styled![Elision => format!("… {}", counted(frames as u64, "frame"))])
            }
            Entry::Bottom => aside(styled![Dim => "ε"]),
        }
    }

    fn popped(&self, frame: FrameRef) -> Row {
        let gutter = |sign| format!("{sign:>0$}  ", self.digits);
        let (gutter, note) = match self.scene.machine().rule() {
            Some(Rule::ExcProp | Rule::ExitTerm) => {
                (styled![Bad => gutter("✗")], styled![Bad => "discarded"])
            }
            _ => (styled![Dim => gutter("-")], styled![Dim => "popped"]),
        };
        let dim = |line: Line| styled![Dim => line.to_string()];
        self.fitted(gutter, frame, note, dim).into()
    }

    fn frame(&self, depth: usize) -> Row {
        let machine = self.scene.machine();
        let mut from_above = machine.stack().frames_from(depth + 1).peekable();
        let above = from_above.next_if(|it| it.depth > depth);
        let Some(frame) = from_above.next() else {
            return Row::default();
        };
        let is_selected = self.scene.debugger.selected_frame() == Some(depth);
        let handler = unwinding(self.scene).map(|it| it.handler.map_or(0, |it| it.depth));
        let is_changed = machine
            .rule()
            .is_some_and(|rule| rule.group() == Group::Advance && machine.has_moved());
        let is_first_of_call = above.is_none_or(|above| above.call != frame.call);
        let function = self
            .scene
            .function_name(frame.frame.node)
            .filter(|_| is_first_of_call);
        let function = function.map(|name| styled![Dim => name + &self.erlang_line(frame)]);
        let (sign, note) = match handler {
            _ if above.is_none() && machine.just_pushed() => {
                (styled![Good => "+"], styled![Good => "pushed"])
            }
            _ if above.is_none() && is_changed => {
                (styled![Rule => "~"], styled![Rule => "changed"])
            }
            Some(handler) if depth == handler => (" ".into(), styled![Good => "handler"]),
            Some(handler) if depth > handler => (
                styled![Bad => "!"],
                function.unwrap_or(styled![Bad => "doomed"]),
            ),
            _ => (" ".into(), function.unwrap_or_default()),
        };
        let number = styled![Dim => format!("{:>1$}", grouped(depth as u64), self.digits)];
        let sign = if is_selected { "▶".into() } else { sign };
        Row {
            line: self.fitted(join([number, sign, " ".into()]), frame, note, |line| line),
            is_selected,
            click: Some(Command::Frame((!is_selected).then_some(depth))),
            click_width: None,
        }
    }

    /// `:12`, as in a stack trace, for a frame whose own text is not what the user wrote.
    fn erlang_line(&self, frame: FrameRef) -> String {
        let (program, e) = (self.scene.program(), frame.frame.node);
        match program.text_at(e).erlang.is_some() && self.width >= 4 * NOTED_WIDTH {
            true => format!(":{}", program.node(e).line),
            false => String::new(),
        }
    }

    /// A frame between a gutter and a note at the right edge.
    fn fitted(
        &self,
        gutter: Line,
        frame: FrameRef,
        note: Line,
        dress: impl Fn(Line) -> Line,
    ) -> Line {
        let look = self.scene.look;
        let room = self.width.saturating_sub(look.width(&gutter));
        let note = match note.pieces.is_empty() || room < NOTED_WIDTH + 8 {
            true => Line::new(),
            false => look
                .spell(join([" ".into(), note]))
                .truncated(room - NOTED_WIDTH, look.ascii),
        };
        let room = room - note.width();
        let text = dress(self.scene.one_line(room, |it| it.frame(frame)));
        let gap = " ".repeat(room.saturating_sub(text.width()));
        join([gutter, text, gap.into(), note])
    }
}
