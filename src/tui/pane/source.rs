//! The source text, around the redex or the selected frame.

use std::ops::Range;

use super::{Content, Room, Row, Scene};
use crate::debugger::{Command, Spec, Trigger, Which};
use crate::machine::code::{Expr, FunctionKind};
use crate::machine::{ExprId, Frame, Program, Redex, Shape, TextId};
use crate::notation::{self, Line, Piece, Style};
use crate::syntax::{Source, Span};
use crate::tui::canvas::{join, styled};
use crate::tui::widget::syntax;

const TAB: usize = 8;
/// Indentation that all lines in view share is dropped beyond this.
const KEPT_INDENT: usize = 4;
/// How many rows the current line may take.
const CURRENT_ROWS: usize = 3;

/// A text, and the place in it to show.
struct Listing<'a> {
    scene: Scene<'a>,
    text: TextId,
    source: &'a Source,
    line: u32,
    /// Exact places are known only in Core Erlang.
    span: Option<Span>,
    /// Whether breakpoints count the lines of this source.
    is_read_by_user: bool,
}

pub fn source(scene: Scene, room: Room, wants_core: bool) -> Content {
    let listing = Listing::around(scene, shown_expression(scene), wants_core);
    let raising_line = match scene.machine().redex() {
        Redex::Exception(exception) => Some(Listing::around(scene, exception.site, wants_core))
            .filter(|it| it.text == listing.text)
            .map(|it| it.line),
        _ => None,
    };
    let total = listing.source.line_count() as usize;
    let current = (listing.line as usize).saturating_sub(1);
    let digits = total.to_string().len();
    let width = room.width.saturating_sub(digits + 2);

    // The current line may take more rows than the others.
    let extra = listing.current_rows(0, width).len() - 1;
    let scroll = room
        .scroll
        .settle(current, total, room.height.saturating_sub(extra).max(1));
    let numbers = (scroll.first + 1..=total)
        .take(room.height)
        .map(|number| number as u32);
    let indents = numbers
        .clone()
        .filter_map(|number| indentation(listing.source.line(number)?));
    let shift = indents.min().unwrap_or(0).saturating_sub(KEPT_INDENT) / 2 * 2;
    let mut rows = Vec::new();
    for number in numbers {
        let lines = match number == listing.line {
            true => listing.current_rows(shift, width),
            false => vec![
                listing
                    .coloured(number, 0, shift + width + 1)
                    .columns(shift, usize::MAX),
            ],
        };
        let mut lines = lines.into_iter();
        rows.extend(
            lines
                .next()
                .map(|line| listing.row(number, digits, raising_line == Some(number), line)),
        );
        rows.extend(lines.map(|line| join([" ".repeat(digits + 2).into(), line]).into()));
    }
    let more_below = rows.len() > room.height || scroll.first + room.height < total;
    rows.truncate(room.height);
    let name = listing.source.name.rsplit('/').next().unwrap_or_default();
    Content {
        rows,
        note: styled![Dim => name],
        scroll,
        more_above: scroll.first > 0,
        more_below,
    }
}

/// An exception on its way out is shown where it has come to, beside the variables of that place,
/// and so is the result of a call that was stepped over.
fn shown_expression(scene: Scene) -> ExprId {
    let (program, machine) = (scene.program(), scene.machine());
    let has_arrived = match machine.redex() {
        Redex::Exception(_) => machine.just_raised().is_none(),
        Redex::Values(_) => scene.has_stepped_over,
        Redex::Expr(..) | Redex::Hole => false,
    };
    let selected = scene.debugger.selected_frame();
    let selected = selected.and_then(|depth| machine.stack().frames_from(depth).next());
    let e = match (selected, machine.stack().top()) {
        (Some(selected), _) => selected.frame.node,
        (None, Some(top)) if has_arrived => in_hole(program, top),
        (None, _) => machine.focus(),
    };
    // The call of the command line has no source worth showing, so its callee stands in.
    match (
        &program.function_at(e).kind,
        scene.debugger.entry_function(),
    ) {
        (FunctionKind::Expression, Some(entry)) => program.function(entry).body,
        _ => e,
    }
}

/// The expression that stood where a frame's hole is.
fn in_hole(program: &Program, frame: &Frame) -> ExprId {
    match (frame.shape, program.expr(frame.node)) {
        (Shape::Params { taken: taken @ 1.. }, whole) => whole.parameters()[taken as usize - 1],
        (Shape::Guard { clause }, whole) => whole.clauses()[clause as usize].guard,
        (Shape::ConsTail { .. }, &Expr::Cons { tail: e, .. })
        | (Shape::ConsHead, &Expr::Cons { head: e, .. })
        | (Shape::Apply, &Expr::Apply { function: e, .. })
        | (_, &Expr::Let { value: e, .. })
        | (_, &Expr::Seq { first: e, .. })
        | (_, &Expr::Case { subject: e, .. })
        | (_, &Expr::Catch(e)) => e,
        (Shape::CallModule { .. }, Expr::Call(call)) => call.module,
        (Shape::CallFunction, Expr::Call(call)) => call.function,
        (_, Expr::Try(parts)) => parts.body,
        _ => frame.node,
    }
}

impl<'a> Listing<'a> {
    fn around(scene: Scene<'a>, e: ExprId, wants_core: bool) -> Self {
        let program = scene.program();
        let (node, text) = (program.node(e), program.function_at(e).text);
        let texts = program.text(text);
        let (source, line, span) = match &texts.erlang {
            Some(erlang) if !wants_core => (erlang, node.line, None),
            _ => (
                &texts.core,
                texts.core.line_of(node.span.start),
                Some(node.span),
            ),
        };
        Self {
            scene,
            text,
            source,
            line: line.clamp(1, source.line_count()),
            span,
            is_read_by_user: span.is_none() || texts.erlang.is_none(),
        }
    }

    fn row(&self, number: u32, digits: usize, has_raised: bool, line: Line) -> Row {
        let breakpoints = self.scene.debugger.breakpoints().iter();
        // A header is a text of each module that includes it.
        let name = |text| &self.scene.debugger.program().text(text).shown().name;
        let is_here = |(text, line)| line == number && name(text) == name(self.text);
        let mut here =
            breakpoints.filter(|it| self.is_read_by_user && it.line().is_some_and(is_here));
        let breakpoint = here.next();
        let is_in_span = self.span.is_some_and(|it| {
            (self.line..=self.source.line_of(it.end.saturating_sub(1))).contains(&number)
        });
        let label = format!("{number:digits$}");
        let dot = breakpoint.map(|it| match it.is_enabled {
            true => styled![Bad => "●"],
            false => styled![Dim => "○"],
        });
        let gutter = match dot {
            dot if number == self.line => join([
                Line::styled(self.emphasis(), label + "▶"),
                dot.unwrap_or(" ".into()),
            ]),
            dot if has_raised => join([styled![Bad => label + "!"], dot.unwrap_or(" ".into())]),
            Some(dot) => join([styled![Dim => label], dot, " ".into()]),
            None if is_in_span => styled![Dim => label].with(self.emphasis(), "│ "),
            None => styled![Dim => label + "  "],
        };
        let toggle = match breakpoint {
            Some(it) => Command::Delete(Which::Numbered(vec![it.number])),
            None => Command::Break(Spec::from(Trigger::Line {
                file: Some(self.source.name.clone()),
                line: number,
            })),
        };
        Row {
            line: join([gutter, line]),
            is_selected: false,
            click: self.is_read_by_user.then_some(toggle),
            click_width: Some(digits as u16 + 1),
        }
    }

    fn emphasis(&self) -> Style {
        match (
            self.scene.machine().redex(),
            self.scene.debugger.selected_frame(),
        ) {
            (Redex::Exception(_), None) => Style::Bad,
            _ => Style::Rule,
        }
    }

    /// The current line, broken so that the span's start is in view, and a bar under the span.
    fn current_rows(&self, shift: usize, width: usize) -> Vec<Line> {
        let width = width.max(1);
        let start = self.source.line_span(self.line).unwrap_or_default().start;
        let text = self.source.line(self.line).unwrap_or_default();
        let offset = self
            .span
            .map_or(0, |span| span.start.saturating_sub(start) as usize);
        let line = match offset > 2 * width {
            true => {
                let from = text.floor_char_boundary(offset - width / 4);
                join([
                    styled![Elision => "…"],
                    self.coloured(self.line, from, CURRENT_ROWS * width),
                ])
            }
            false => self
                .coloured(self.line, 0, shift + CURRENT_ROWS * width)
                .columns(shift, usize::MAX),
        };
        let mut rows = broken(&line, width);
        let first_of_span = rows.iter().position(Line::has_focus);
        let Some(first) = first_of_span.filter(|_| self.span.is_some()) else {
            rows.truncate(CURRENT_ROWS);
            return rows;
        };
        let bar = self.bar_under(&rows[first]);
        // An underline as well would double the bar.
        rows[first]
            .pieces
            .iter_mut()
            .for_each(|it| it.focus = false);
        rows.truncate(CURRENT_ROWS.max(first + 1));
        rows.insert(first + 1, bar);
        rows.split_off((first + 1).saturating_sub(CURRENT_ROWS))
    }

    fn bar_under(&self, line: &Line) -> Line {
        let under = |piece: &Piece| if piece.focus { "━" } else { " " }.repeat(piece.width());
        Line::styled(
            self.emphasis(),
            line.pieces.iter().map(under).collect::<String>(),
        )
    }

    /// About `columns` of a line from one of its bytes on, with the current place in focus.
    fn coloured(&self, number: u32, from: usize, columns: usize) -> Line {
        let start = self.source.line_span(number).unwrap_or_default().start as usize + from;
        let text = &self.source.line(number).unwrap_or_default()[from..];
        let text = text[..text.floor_char_boundary(4 * columns)].trim_end();
        let focus = match self.span {
            _ if number != self.line => 0..0,
            Some(span) => {
                (span.start as usize).saturating_sub(start)
                    ..(span.end as usize).saturating_sub(start)
            }
            None => text.len() - text.trim_start().len()..text.len(),
        };
        let mut line = Line::new();
        let mut column = 0;
        for (token, style) in syntax::tokens(text) {
            for part in cut(token, &focus) {
                let spaced = without_tabs(&text[part.clone()], column);
                let piece = Piece {
                    focus: focus.contains(&part.start),
                    ..Piece::new(style, spaced)
                };
                column += piece.width();
                line.pieces.push(piece);
            }
        }
        self.scene.look.spell(line)
    }
}

/// Breaks a line before its focus if that then fits, or else at a space. Further rows are indented.
fn broken(line: &Line, width: usize) -> Vec<Line> {
    let indent = line
        .to_string()
        .bytes()
        .take_while(|&byte| byte == b' ')
        .count();
    let indent = " ".repeat((indent + 2).min(width / 4));
    let (mut rest, mut rows) = (line.clone(), Vec::new());
    while rest.width() > width && rows.len() < 2 * CURRENT_ROWS {
        let before_focus: usize = rest
            .pieces
            .iter()
            .take_while(|it| !it.focus)
            .map(Piece::width)
            .sum();
        let focus: usize = rest
            .pieces
            .iter()
            .filter(|it| it.focus)
            .map(Piece::width)
            .sum();
        let row = rest.columns(0, width).to_string();
        let end = match row.rfind(' ').map(|at| notation::width(&row[..=at])) {
            _ if (width / 3..width).contains(&before_focus) && before_focus + focus > width => {
                before_focus
            }
            Some(end) if end > width / 2 => end,
            _ => notation::width(&row),
        };
        rows.push(rest.columns(0, end));
        rest = join([indent.as_str().into(), rest.columns(end, usize::MAX)]);
    }
    rows.push(rest);
    rows
}

/// The parts of a token before, in and after the focus.
fn cut(token: Range<usize>, focus: &Range<usize>) -> impl Iterator<Item = Range<usize>> + use<> {
    let [start, end] = [focus.start, focus.end].map(|at| at.clamp(token.start, token.end));
    [token.start..start, start..end, end..token.end]
        .into_iter()
        .filter(|part| !part.is_empty())
}

/// A text that starts at this column, with spaces up to each tab stop.
pub fn without_tabs(text: &str, column: usize) -> String {
    let mut parts = text.split('\t');
    let mut spaced = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        spaced += &" ".repeat(TAB - (column + notation::width(&spaced)) % TAB);
        spaced += part;
    }
    spaced
}

/// `None` for a blank line.
fn indentation(line: &str) -> Option<usize> {
    let blank = line
        .bytes()
        .take(1024)
        .position(|byte| !b" \t".contains(&byte))?;
    Some(without_tabs(&line[..blank], 0).len())
}
