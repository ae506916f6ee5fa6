//! What each pane holds. A pane reads only as much of the run as its rows show.

mod bindings;
mod chart;
mod history;
mod output;
mod processes;
mod redex;
mod source;
mod stack;
mod tables;

pub use processes::{listed_after, listed_before};
pub use stack::{frame_above, frame_below};

use super::theme::Look;
use super::viewpoint::Reading;
use super::widget::scroll::Scroll;
use crate::debugger::{Command, Debugger, Pane};
use crate::machine::{Exception, ExprId, Program};
use crate::node::Node;
use crate::notation::{Dialect, Doc, Line, Notation};
use crate::tui::canvas::styled;

/// Less than this shows nothing of a term.
const LEAST_CELLS: usize = 24;

/// A run, and how it is to be shown.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub debugger: &'a Debugger,
    pub reading: Reading,
    pub look: Look,
    /// In a quiz, nothing may tell what comes next.
    pub is_secretive: bool,
    /// Whether the latest motion went over an expression to its result.
    pub has_stepped_over: bool,
}

/// The size of a pane, and where it was scrolled to.
#[derive(Clone, Copy)]
pub struct Room {
    pub width: usize,
    pub height: usize,
    pub scroll: Scroll,
}

#[derive(Default)]
pub struct Content {
    pub rows: Vec<Row>,
    /// For the right end of the title.
    pub note: Line,
    pub scroll: Scroll,
    pub more_above: bool,
    pub more_below: bool,
}

#[derive(Default)]
pub struct Row {
    pub line: Line,
    pub is_selected: bool,
    /// What a click on it does.
    pub click: Option<Command>,
    /// Only the first columns take the click, if this says how many.
    pub click_width: Option<u16>,
}

impl From<Line> for Row {
    fn from(line: Line) -> Self {
        Self {
            line,
            ..Self::default()
        }
    }
}

pub fn content(pane: Pane, scene: Scene, room: Room) -> Content {
    match pane {
        Pane::Redex => redex::redex(scene, room),
        Pane::Stack => stack::stack(scene, room),
        Pane::Source => source::source(scene, room, false),
        Pane::Core => source::source(scene, room, true),
        Pane::Program => redex::whole_program(scene, room),
        Pane::Bindings => bindings::bindings(scene, room),
        Pane::Output => output::output(scene, room),
        Pane::History => history::history(scene, room),
        Pane::Processes => processes::processes(scene, room),
        Pane::Messages => chart::chart(scene, room),
        Pane::Tables => tables::tables(scene, room),
    }
}

/// Whether a pane's scroll position counts from its last row.
pub fn grows_downwards(pane: Pane) -> bool {
    matches!(pane, Pane::Output | Pane::History | Pane::Messages)
}

/// `line 3`, or `file:3` if that is not in the first file.
pub fn place(program: &Program, e: ExprId) -> String {
    let first = program.texts().next().map(|(id, _)| id);
    if first == Some(program.function_at(e).text) {
        return format!("line {}", program.node(e).line);
    }
    let location = program.location(e);
    location.rsplit('/').next().unwrap_or_default().to_owned()
}

impl Content {
    /// The part of all rows that is in view.
    fn window(
        rows: impl IntoIterator<Item: Into<Row>, IntoIter: ExactSizeIterator>,
        matters: usize,
        room: Room,
    ) -> Self {
        let rows = rows.into_iter();
        let total = rows.len();
        let scroll = room.scroll.settle(matters, total, room.height);
        Self {
            rows: rows
                .skip(scroll.first)
                .take(room.height)
                .map(Into::into)
                .collect(),
            note: Line::new(),
            scroll,
            more_above: scroll.first > 0,
            more_below: scroll.first + room.height < total,
        }
    }

    /// As `window`, but from the row that the scroll position names, whether it is held or not.
    fn window_at(rows: Vec<impl Into<Row>>, room: Room) -> Self {
        let scroll = Scroll {
            held: true,
            ..room.scroll
        };
        let mut content = Self::window(rows, 0, Room { scroll, ..room });
        content.scroll.held = room.scroll.held;
        content
    }

    /// Of items that are too many to count, those in view. Only they are written.
    fn head<T>(items: impl Iterator<Item = T>, write: impl Fn(T) -> Row, room: Room) -> Self {
        let wanted = if room.scroll.held {
            room.scroll.first
        } else {
            0
        };
        let mut items: Vec<_> = items.take(wanted.saturating_add(room.height + 1)).collect();
        let first = wanted.min(items.len().saturating_sub(room.height));
        let more_below = items.len() > first + room.height;
        Self {
            rows: items.drain(first..).take(room.height).map(write).collect(),
            note: Line::new(),
            scroll: Scroll {
                first,
                held: first > 0,
            },
            more_above: first > 0,
            more_below,
        }
    }

    /// Of `newest_first`, the rows that are in view, with the newest last. The scroll position
    /// counts the rows from there.
    fn tail(newest_first: impl Iterator<Item = Row>, room: Room) -> Self {
        let wanted = if room.scroll.held {
            room.scroll.first
        } else {
            0
        };
        let mut rows: Vec<_> = newest_first
            .take(wanted.saturating_add(room.height + 1))
            .collect();
        let first = wanted.min(rows.len().saturating_sub(room.height));
        let more_above = rows.len() > first + room.height;
        rows.truncate(first + room.height);
        Self {
            rows: rows.drain(first..).rev().collect(),
            note: Line::new(),
            scroll: Scroll {
                first,
                held: first > 0,
            },
            more_above,
            more_below: first > 0,
        }
    }

    /// A sentence on why there is nothing to show.
    fn empty(scene: Scene, why: &str, room: Room) -> Self {
        Self::window(scene.look.wrap(styled![Dim => why], room.width), 0, room)
    }

    fn noted(self, note: Line) -> Self {
        Self { note, ..self }
    }
}

impl<'a> Scene<'a> {
    pub fn program(self) -> &'a Program {
        self.debugger.program()
    }

    pub fn machine(self) -> &'a Node {
        self.debugger.machine()
    }

    /// Whether the pane has anything to show for this program.
    pub fn has(self, pane: Pane) -> bool {
        match pane {
            Pane::Core => self.program().texts().any(|(_, it)| it.erlang.is_some()),
            Pane::Processes | Pane::Messages => self.debugger.has_processes(),
            Pane::Tables => self.debugger.table_count(1) > 0,
            _ => true,
        }
    }

    pub fn notation(self) -> Notation<'a> {
        Notation {
            // The rules that a quiz asks for are in the paper's notation.
            dialect: if self.is_secretive {
                Dialect::Paper
            } else {
                self.reading.dialect
            },
            strings: self.reading.strings,
            details: self.reading.detail >= 1,
            unfold: self.reading.detail >= 2,
            ascii: self.look.ascii,
            ..Notation::paper(self.program())
        }
    }

    /// One line that makes good use of its width: an outline if that fills it, or else cut off.
    fn one_line(self, width: usize, read: impl Fn(Notation<'a>) -> Doc) -> Line {
        let fitting = |budget| read(self.notation().within(budget)).flat();
        let outline = fitting(width);
        let line = if outline.width() + width / 4 < width {
            fitting(2 * width + 24)
        } else {
            outline
        };
        line.around_hole(width, self.look.ascii)
    }

    /// An exception's reason as Erlang writes it, in any dialect.
    pub fn reason(self, exception: &'a Exception, width: usize) -> Line {
        let in_erlang = Self {
            reading: Reading::new(true),
            is_secretive: false,
            ..self
        };
        in_erlang.one_line(width, |it| match crate::term::elixir::is_spoken() {
            true => it.exception(exception),
            false => it.value(&exception.reason),
        })
    }

    /// With as much left out as it takes to fit these rows, unless terms are expanded.
    fn in_rows(self, width: usize, rows: usize, read: impl Fn(Notation<'a>) -> Doc) -> Vec<Line> {
        let rows = rows.max(1);
        // Rows that break are never quite full.
        let mut cells = width + width * (rows - 1) * 4 / 5;
        loop {
            let lines = self.look.lay_out(read(self.notation_for(cells)), width);
            if lines.len() <= rows || cells <= LEAST_CELLS || self.reading.detail > 0 {
                return lines;
            }
            cells = cells * 7 / 8 * (rows + 1) / lines.len();
        }
    }

    /// A notation for about this many cells, or for more once terms are expanded.
    fn notation_for(self, cells: usize) -> Notation<'a> {
        self.notation()
            .within(cells.max(LEAST_CELLS) * 4_usize.pow(self.reading.detail))
    }

    /// The name of the function around an expression. A fun goes by the line that it is on.
    fn function_name(self, e: ExprId) -> Option<String> {
        use crate::machine::code::FunctionKind::*;
        let program = self.program();
        let function = program.function_at(e);
        let arity = function.parameters.len();
        let is_own = program
            .modules()
            .first()
            .is_some_and(|it| it.text == function.text);
        match function.kind {
            Expression => None,
            Module(_) if !is_own => Some(function.info.name.to_string()),
            Module(_) | LetRec { .. } => Some(format!("{}/{arity}", function.name()?.text())),
            Anonymous => Some(format!("fun/{arity}")),
        }
    }
}
