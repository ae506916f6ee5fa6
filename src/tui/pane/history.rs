//! The steps that led here, without the hidden ones.

use super::{Content, Room, Row, Scene};
use crate::debugger::Motion;
use crate::node::Node;
use crate::notation::grouped;
use crate::tui::canvas::{join, styled};

const NAME_WIDTH: usize = "SCaseSuccess".len();
/// Long step numbers are shortened to leave this much.
const REDEX_WIDTH: usize = 16;

pub fn history(scene: Scene, room: Room) -> Content {
    let debugger = scene.debugger;
    let is_shown = |it: &&Node| {
        it.rule()
            .is_none_or(|rule| !debugger.hidden().contains(rule))
    };
    let steps = [scene.machine()]
        .into_iter()
        .chain(debugger.earlier().filter(is_shown));
    Content::tail(steps.map(|machine| row(scene, machine, room.width)), room)
}

fn row(scene: Scene, machine: &Node, width: usize) -> Row {
    let is_current = machine.steps() == scene.debugger.step();
    let digits = grouped(scene.debugger.step()).len();
    let mut number = format!("{:>digits$}", grouped(machine.steps()));
    if digits > 5 && width < digits + NAME_WIDTH + REDEX_WIDTH {
        // The header has the number in full.
        number.replace_range(..digits - 3, "…");
    }
    let name = format!(
        " {:NAME_WIDTH$} ",
        machine.rule().map_or("start", |rule| rule.name())
    );
    let head = match is_current {
        true => styled![Rule => number + "▶" + &name],
        false => styled![Dim => number + " ", Plain => name],
    };
    let room = width.saturating_sub(scene.look.width(&head));
    let what = match machine.just_raised() {
        Some(raised) => {
            let verb = styled![Bad => "raises "];
            let reason = scene.reason(raised, room.saturating_sub(verb.width()));
            join([verb, reason])
        }
        None => scene.one_line(room, |it| it.redex(machine.redex())),
    };
    Row {
        click: Some(Motion::Goto(machine.steps()).into()),
        ..join([head, what]).into()
    }
}
