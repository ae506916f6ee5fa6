//! The redex by itself, and plugged back into its frames.

use super::{Content, Room, Scene, place};
use crate::debugger::Fate;
use crate::machine::code::Expr;
use crate::machine::{Exception, FrameRef, Redex};
use crate::notation::{Doc, Line, Notation, Style, counted, grouped};
use crate::teach::Fallout;
use crate::tui::canvas::{join, styled};

pub fn redex(scene: Scene, room: Room) -> Content {
    let machine = scene.machine();
    let selected = scene.debugger.selected_frame();
    if let Some(frame) = selected.and_then(|depth| machine.stack().frames_from(depth).next()) {
        return beside_frame(scene, frame, room);
    }
    let kind = match machine.redex() {
        Redex::Expr(..) => "expression",
        Redex::Values([_]) => "value",
        Redex::Values(_) => "values",
        Redex::Exception(_) => "exception",
        Redex::Hole => "marker",
    };
    let in_rows = |rows| scene.in_rows(room.width, rows, |it| it.redex(machine.redex()));
    let lines = match machine.redex() {
        Redex::Exception(exception) => {
            let fate = fate(scene, exception, room.width);
            let left = room.height.saturating_sub(fate.len());
            let rows = left.saturating_sub(in_rows(left / 2).len());
            let story = [origin(scene, exception, room.width, rows), fate].concat();
            let mut lines = in_rows(room.height.saturating_sub(story.len()));
            if lines.len() + story.len() < room.height {
                lines.push(Line::new());
            }
            [lines, story].concat()
        }
        _ => in_rows(room.height),
    };
    Content::window(lines, 0, room).noted(styled![Dim => kind])
}

/// The redex on one line, and below it the selected frame in full.
fn beside_frame(scene: Scene, frame: FrameRef, room: Room) -> Content {
    let redex = scene.one_line(room.width, |it| it.redex(scene.machine().redex()));
    let heading = styled![
        Strong => format!("Frame {}", grouped(frame.depth as u64)),
        Dim => format!(", pushed at step {}", grouped(frame.frame.pushed_at)),
    ];
    let doc = scene
        .notation_for((room.width * room.height).max(2000))
        .frame(frame);
    let gap = (room.height > 7).then(Line::new);
    let lines = [redex]
        .into_iter()
        .chain(gap)
        .chain([heading])
        .chain(doc.layout(room.width.max(1)));
    Content::window(lines.collect::<Vec<_>>(), 0, room)
}

/// Whether it stands for an exit signal, which no code raised.
fn is_kill(scene: Scene, exception: &Exception) -> bool {
    let raised = scene.debugger.exceptions().first_from(exception.raised_at);
    raised
        .is_some_and(|it| it.number == exception.number && it.fate(scene.program()) == Fate::Killed)
}

/// When, where and by what an exception was raised.
fn origin<'a>(scene: Scene<'a>, exception: &'a Exception, width: usize, rows: usize) -> Vec<Line> {
    let when = match exception.raised_at == scene.debugger.step() {
        true => "now".to_owned(),
        false => format!("at step {}", grouped(exception.raised_at)),
    };
    if let Some(cause) = exception.cause.filter(|_| is_kill(scene, exception)) {
        let told = format!(
            "killed {when} by an exit signal, which goes back to step {}",
            grouped(cause)
        );
        return scene.look.wrap(told.into(), width);
    }
    let verb = if exception.cause.is_some() {
        "re-raised"
    } else {
        "raised"
    };
    let site = place(scene.program(), exception.site);
    let head = Doc::new().words(Style::Plain, format!("{verb} {when}, {site},"));
    let by = |notation| Doc::styled(Style::Plain, "by ").append(raiser(notation, exception));
    let lines = scene.in_rows(width, rows, |it| head.clone().fill().group(0, by(it)));
    match lines.len() <= rows || scene.reading.detail > 0 {
        true => lines,
        false => [
            scene.look.lay_out(head, width),
            vec![scene.one_line(width, by)],
        ]
        .concat(),
    }
}

/// Where an exception goes, and which one it passes on.
fn fate(scene: Scene, exception: &Exception, width: usize) -> Vec<Line> {
    let program = scene.program();
    if is_kill(scene, exception) {
        return scene.look.wrap(styled![Bad => "no handler runs"], width);
    }
    let fallout = Fallout::of(program, scene.machine()).filter(|_| !scene.is_secretive);
    let fallout = fallout.iter().flat_map(|it| it.clauses(scene.machine()));
    let cause = exception.cause.map(|step| {
        Doc::new().words(
            Style::Plain,
            format!("passes on the exception of step {}", grouped(step)),
        )
    });
    let fate = match exception.handler {
        _ if scene.is_secretive => None,
        None if scene.machine().stack().depth() == 0 => {
            Some(Doc::new().words(Style::Bad, "nothing caught it"))
        }
        None => Some(Doc::new().words(Style::Bad, "no handler will catch it")),
        Some(handler) => {
            let noun = match program.expr(handler.node) {
                _ if handler.is_in_guard(program) => "guard's try",
                Expr::Catch(_) => "catch",
                _ => "try",
            };
            let steps = counted(exception.ends_at() - scene.debugger.step(), "step");
            let doc = Doc::new().words(
                Style::Good,
                format!("the {noun} at {}", place(program, handler.node)),
            );
            Some(
                doc.fill()
                    .text(Style::Plain, format!("catches it in {steps}")),
            )
        }
    };
    let lay_out = |doc| scene.look.lay_out(doc, width);
    (fate.into_iter().flat_map(lay_out))
        .chain(scene.look.wrap_all(fallout, width))
        .chain(cause.into_iter().flat_map(lay_out))
        .collect()
}

/// The operation that raised an exception, with the values that it was given.
fn raiser<'p>(notation: Notation<'p>, exception: &'p Exception) -> Doc {
    let keyword = |word| Doc::styled(Style::Keyword, word);
    let applied = |head: Doc, arguments| {
        head.text(Style::Punctuation, "(")
            .group(0, notation.value_row(arguments))
            .text(Style::Punctuation, ")")
    };
    match (
        notation.program.expr(exception.site),
        &exception.operands[..],
    ) {
        (Expr::Call(_), [module, function, arguments @ ..]) => {
            let callee = keyword("call ")
                .append(notation.value(module))
                .text(Style::Punctuation, ":");
            applied(callee.append(notation.value(function)), arguments)
        }
        (Expr::Apply { .. }, [function, arguments @ ..]) => applied(
            keyword("apply ").append(notation.value(function)),
            arguments,
        ),
        (Expr::PrimOp { name, .. }, arguments) => applied(
            keyword("primop ").text(Style::Atom, format!("'{}'", name.text())),
            arguments,
        ),
        (Expr::Case { .. }, values) => keyword("case ")
            .append(notation.values(values))
            .words(Style::Dim, " with no clause left"),
        (Expr::Binary { .. }, parts) => applied(keyword("binary"), parts),
        (_, parts) => applied(keyword("update"), parts),
    }
}

pub fn whole_program(scene: Scene, room: Room) -> Content {
    let notation = scene.notation_for(room.width * room.height * 2);
    let lines = notation
        .whole_program(scene.machine())
        .layout(room.width.saturating_sub(2).max(1));
    let focus = lines.iter().position(Line::has_focus).unwrap_or(0);
    let mark = |line: Line| {
        let sign = if line.has_focus() { "▶ " } else { "  " };
        join([styled![Rule => sign], line])
    };
    Content::window(lines.into_iter().map(mark), focus, room)
}
