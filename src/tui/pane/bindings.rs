//! The variables in scope: the user's own first, and then those that a compiler made up.

use super::{Content, Room, Scene};
use crate::machine::{Name, Redex};
use crate::notation::{Doc, Line, Style};
use crate::syntax::Origin;
use crate::term::{Value, elixir};
use crate::tui::canvas::{restyled, styled};

/// Of more names than this, the innermost are shown.
const MAX_NAMES: usize = 200;

pub fn bindings(scene: Scene, room: Room) -> Content {
    let debugger = scene.debugger;
    let mut bindings: Vec<_> = debugger.bindings().take(MAX_NAMES).collect();
    let place = debugger.place().map(|(e, _)| e);
    if place.is_some_and(|e| scene.program().text_at(e).origin == Origin::Command) {
        // It names only the function that the run starts with.
        bindings.clear();
    }
    bindings.reverse();
    bindings.sort_by_key(|&(name, _)| is_made_up(name));
    let own = bindings
        .iter()
        .filter(|&&(name, _)| !is_made_up(name))
        .count();
    let rows_each = (room.height / own.max(1)).max(1);

    let (mut lines, mut latest_own) = (Vec::new(), 0);
    for (name, value) in &bindings {
        if is_made_up(*name) {
            let rows = binding(scene, &name.to_string(), value, room.width, 1);
            lines.extend(rows.into_iter().map(|line| restyled(line, Style::Dim)));
        } else {
            latest_own = lines.len();
            lines.extend(binding(
                scene,
                &name.to_string(),
                value,
                room.width,
                rows_each,
            ));
        }
    }
    let dictionary = &scene.machine().world().dictionary;
    if !dictionary.is_empty() {
        lines.extend(binding(
            scene,
            "get()",
            &dictionary.clone().into(),
            room.width,
            rows_each,
        ));
    }
    let function = place.and_then(|e| scene.function_name(e));
    let note = function
        .map(|name| styled![Dim => name])
        .unwrap_or_default();
    if lines.is_empty() {
        let why = match scene.machine().redex() {
            Redex::Exception(_) if scene.machine().just_raised().is_none() => {
                "No variable is in scope. The key o goes back to where the exception was raised."
            }
            _ => "No variable is in scope.",
        };
        return Content::empty(scene, why, room).noted(note);
    }
    let mut room = room;
    if !room.scroll.held {
        room.scroll.first = (latest_own + 1).saturating_sub(room.height);
    }
    Content::window_at(lines, room).noted(note)
}

/// `Name = value`, in about this many rows unless terms are expanded.
fn binding(scene: Scene, name: &str, value: &Value, width: usize, rows: usize) -> Vec<Line> {
    let head = Doc::styled(Style::Variable, name).text(Style::Dim, " = ");
    let room = width.saturating_sub(name.len() + 3);
    if rows == 1 && scene.reading.detail == 0 {
        return vec![
            head.append(scene.one_line(room, |it| it.value(value)))
                .flat(),
        ];
    }
    scene.in_rows(width, rows, |it| head.clone().group(0, it.value(value)))
}

/// As `_0`, `_cor3`, `_@c1`, and the functions of list comprehensions.
fn is_made_up(name: Name) -> bool {
    match name {
        Name::Variable(name) => {
            let rest = elixir::variable(name.text())
                .strip_prefix('_')
                .map(|it| it.trim_start_matches("cor"));
            rest.is_some_and(|it| {
                it.is_empty()
                    || it.starts_with(|c: char| c.is_ascii_digit() || c == '@')
                    || it.starts_with("X_@")
            })
        }
        Name::Function(..) => true,
    }
}
