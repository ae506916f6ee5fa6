//! The steps that led here, without the hidden ones.

use super::processes::short_name;
use super::{Content, Room, Row, Scene};
use crate::debugger::Motion;
use crate::node::Node;
use crate::notation::grouped;
use crate::teach::Stroke;
use crate::tui::canvas::{join, styled};

const NAME_WIDTH: usize = "SCaseSuccess".len();
const PROCESS_WIDTH: usize = 9;
/// Long step numbers are shortened to leave this much.
const REDEX_WIDTH: usize = 16;

pub fn history(scene: Scene, room: Room) -> Content {
    let debugger = scene.debugger;
    let is_shown = |it: &&Node| {
        it.rule()
            .is_none_or(|rule| !debugger.hidden().contains(rule))
    };
    let is_followed = |it: &&Node| debugger.followed().is_none_or(|pid| pid == it.pid());
    let steps = [debugger.latest()]
        .into_iter()
        .chain(debugger.earlier().filter(is_shown).filter(is_followed));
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
    let process = (scene.debugger.has_processes())
        .then(|| format!(" {:4}", short_name(machine, machine.pid())));
    let process =
        styled![Strong => process.unwrap_or_default()].truncated(PROCESS_WIDTH, scene.look.ascii);
    let head = match is_current {
        true => join([
            styled![Rule => number + "▶"],
            process,
            styled![Rule => name],
        ]),
        false => join([styled![Dim => number + " "], process, name.into()]),
    };
    let room = width.saturating_sub(scene.look.width(&head));
    let what = match machine.just_raised() {
        // The redex of a process that only gets or sends a signal says nothing about the step.
        _ if let Some(event) = machine.events().next() => {
            Stroke::of(event, scene.notation(), room).in_words()
        }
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
