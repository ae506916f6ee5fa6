//! The steps that led here, without the hidden ones.

use super::{Content, Room, Row, Scene, read_redex};
use crate::debugger::Motion;
use crate::machine::Machine;
use crate::notation::grouped;
use crate::term::spell;
use crate::tui::canvas::{join, styled};

const NAME_WIDTH: usize = "SCaseSuccess".len();

pub fn history(scene: Scene, room: Room) -> Content {
    let debugger = scene.debugger;
    let is_shown = |it: &&Machine| {
        it.rule()
            .is_none_or(|rule| !debugger.hidden().contains(rule))
    };
    let steps = [scene.machine()]
        .into_iter()
        .chain(debugger.earlier().filter(is_shown));
    Content::tail(steps.map(|machine| row(scene, machine, room.width)), room)
}

fn row(scene: Scene, machine: &Machine, width: usize) -> Row {
    let is_current = machine.steps() == scene.debugger.step();
    let digits = grouped(scene.debugger.step()).len();
    let number = format!("{:>digits$}", grouped(machine.steps()));
    let name = format!(
        " {:NAME_WIDTH$} ",
        machine.rule().map_or("start", |rule| rule.name())
    );
    let head = match is_current {
        true => styled![Rule => number + "▶" + &name],
        false => styled![Dim => number + " ", Plain => name],
    };
    let room = width.saturating_sub(head.width());
    let what = match machine.just_raised() {
        Some(raised) => styled![Bad => "raises ", Plain => spell::abridged(&raised.reason, room)],
        None => scene.one_line(room, |it| read_redex(it, machine)),
    };
    Row {
        click: Some(Motion::Goto(machine.steps()).into()),
        ..join([head, what]).into()
    }
}
