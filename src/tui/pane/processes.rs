//! The processes, in the order of their pids, with the one on screen opened.

use std::cmp::Ordering;

use super::{Content, Room, Row, Scene, place};
use crate::debugger::{Command, state_of};
use crate::node::{Effect, Message, Node, Pid, STARTER};
use crate::notation::{Line, Style, counted, grouped};
use crate::teach::Fallout;
use crate::tui::canvas::{join, styled};

/// A narrower pane names a process by its number alone.
const WIDE: usize = 44;
const NAME_WIDTH: usize = 16;

pub fn processes(scene: Scene, room: Room) -> Content {
    let node = scene.machine();
    let writer = Writer {
        scene,
        width: room.width,
        fallout: Fallout::of(scene.program(), node).filter(|_| !scene.is_secretive),
    };
    let (mut above, mut below) = (
        listed_before(node, room.height),
        listed_after(node, room.height),
    );
    // The others keep up to half of the rows.
    let others = (above.len() + below.len()).min(room.height / 2);
    let mut own = vec![writer.process(node)];
    own.extend(writer.details(room.height.saturating_sub(others + 1)));
    let left = room.height.saturating_sub(own.len());
    let kept_above = above.len().min(left - below.len().min(left / 2));
    let (more_above, more_below) = (above.len() > kept_above, below.len() > left - kept_above);
    above.drain(..above.len() - kept_above);
    below.truncate(left - kept_above);
    let row = |pid| Some(writer.process(&node.seen_from(pid)?));
    let mut rows: Vec<_> = above.into_iter().filter_map(row).collect();
    rows.extend(own);
    rows.extend(below.into_iter().filter_map(row));
    if rows.len() < room.height && !more_above && !more_below {
        // All the others are in view, so this walk is no longer than the services.
        let folded = node
            .processes()
            .filter(|(pid, it)| it.is_service() && *pid != node.pid())
            .count();
        rows.extend(
            (folded > 0)
                .then(|| styled![Elision => format!("  … {folded} of the system's")].into()),
        );
    }
    Content {
        rows,
        note: styled![Dim => format!("{} alive", grouped(node.population() as u64))],
        more_above,
        more_below,
        ..Content::default()
    }
}

/// The program's own processes after the one on screen.
pub fn listed_after(node: &Node, count: usize) -> Vec<Pid> {
    let later = node.processes_from(Pid(node.pid().0 + 1));
    later
        .filter(|(_, it)| !it.is_service())
        .map(|(pid, _)| pid)
        .take(count)
        .collect()
}

/// The last `count` of those before it. The pool is read forwards, from ever further back.
pub fn listed_before(node: &Node, count: usize) -> Vec<Pid> {
    let mut reach = count.max(1) as u64;
    loop {
        let first = Pid(node.pid().0.saturating_sub(reach));
        let earlier = node
            .processes_from(first)
            .take_while(|(pid, _)| *pid < node.pid());
        let mut pids: Vec<_> = earlier
            .filter(|(_, it)| !it.is_service())
            .map(|(pid, _)| pid)
            .collect();
        if pids.len() >= count || first == Pid(0) {
            return pids.split_off(pids.len().saturating_sub(count));
        }
        reach *= 2;
    }
}

/// Its registered name, `main`, or the number in its pid.
pub fn short_name(node: &Node, pid: Pid) -> String {
    match node.process(pid).and_then(|it| it.name) {
        Some(name) => name.to_string(),
        None if pid == Pid::MAIN => "main".to_owned(),
        None => pid.0.to_string(),
    }
}

struct Writer<'a> {
    scene: Scene<'a>,
    width: usize,
    fallout: Option<Fallout>,
}

impl Writer<'_> {
    fn process(&self, view: &Node) -> Row {
        let (scene, pid, process) = (self.scene, view.pid(), view.running());
        let is_shown = pid == scene.machine().pid();
        let fate = self.fallout.as_ref().and_then(|fallout| {
            let (style, word) = match fallout.effect_on(pid) {
                _ if is_shown => (Style::Bad, "doomed"),
                Some(Effect::Kills) => (Style::Bad, "doomed"),
                Some(Effect::Trapped) => (Style::Good, "will trap"),
                Some(Effect::Monitored) => (Style::Good, "will hear"),
                None => return None,
            };
            Some(
                Line::styled(style, word)
                    .with(style, if fallout.is_conditional { "?" } else { "" }),
            )
        });
        let is_doomed =
            (self.fallout.as_ref()).is_some_and(|it| it.effect_on(pid) == Some(Effect::Kills));
        let sign = match (is_shown, is_doomed) {
            (true, _) => styled![Rule => "▶ "],
            (_, true) => styled![Bad => "! "],
            _ => "  ".into(),
        };
        let title = match self.width >= WIDE {
            true => {
                styled![Strong => view.title_of(pid)].truncated(NAME_WIDTH + 12, scene.look.ascii)
            }
            false => styled![Strong => short_name(view, pid)]
                .truncated(NAME_WIDTH / 2 + 2, scene.look.ascii),
        };
        let gap = (if self.width >= WIDE { NAME_WIDTH } else { 5 })
            .saturating_sub(title.width())
            .max(1);
        let state = state_of(view, scene.program());
        let state = fate.unwrap_or_else(|| match process.death() {
            Some(death) if !death.is_normal() => styled![Bad => state],
            _ => state.into(),
        });
        let mut line = join([sign, title, " ".repeat(gap).into(), state]);
        if process.is_alive() {
            let mail = process.mailbox.len() as u64;
            if mail > 0 {
                line.push(Style::Number, format!(" [{}]", grouped(mail)));
            }
            line.push(Style::Dim, self.whereabouts(view));
        }
        Row {
            line,
            is_selected: scene.debugger.followed() == Some(pid)
                && scene.debugger.selected_message().is_none(),
            click: Some(Command::Follow(
                (scene.debugger.followed() != Some(pid)).then(|| pid.to_string()),
            )),
            click_width: None,
        }
    }

    fn whereabouts(&self, view: &Node) -> String {
        let (program, process) = (self.scene.program(), view.running());
        let e = view.whereabouts(program);
        if program.function_at(e).info.name.module.text() == STARTER {
            return process
                .birth
                .function
                .map(|it| format!(" to start {it}"))
                .unwrap_or_default();
        }
        // A `receive` is a function of its own, which goes by the name of its host in stack traces.
        let function = program
            .function_at(e)
            .traced_as
            .filter(|_| self.width >= WIDE);
        let function = function.map(|it| format!(" in {}/{}", it.function, it.arity));
        format!(" at {}{}", place(program, e), function.unwrap_or_default())
    }

    /// The mailbox and the bonds of the process on screen, in at most this many rows.
    fn details(&self, rows: usize) -> Vec<Row> {
        let node = self.scene.machine();
        let process = node.running();
        let bond = |word: &str, pids: &mut dyn Iterator<Item = Pid>| {
            let names: Vec<_> = pids
                .take(self.width)
                .map(|pid| short_name(node, pid))
                .collect();
            (!names.is_empty())
                .then(|| styled![Dim => format!("{word} "), Plain => names.join(" ")])
        };
        let bonds = [
            process.traps_exits.then(|| styled![Dim => "traps exits"]),
            bond("links", &mut process.links.keys().copied()),
            bond(
                "monitors",
                &mut process
                    .monitors
                    .values()
                    .take(self.width)
                    .filter_map(|it| it.target),
            ),
            bond("watched by", &mut process.watchers.values().copied()),
        ];
        let mut lines: Vec<Line> = Vec::new();
        for bond in bonds.into_iter().flatten() {
            match lines.last_mut() {
                Some(last) if last.width() + bond.width() + 2 <= self.width => {
                    last.append(join([styled![Dim => ", "], bond]));
                }
                _ => lines.push(join(["    ".into(), bond])),
            }
        }
        let mut details = self.mailbox(rows.saturating_sub(lines.len()).max(rows.div_ceil(2)));
        details.extend(lines.into_iter().map(Row::from));
        details.truncate(rows);
        details
    }

    /// Around the selected message, or else the cursor. `-` marks what the `receive` has passed over.
    fn mailbox(&self, rows: usize) -> Vec<Row> {
        let (scene, mailbox) = (self.scene, &self.scene.machine().running().mailbox);
        let selected = scene.debugger.selected_message();
        let shown = if mailbox.len() > rows && rows > 2 {
            rows - 1
        } else {
            rows
        };
        let centre = selected.map_or(mailbox.cursor(), |place| place - 1);
        let first = centre
            .saturating_sub(shown / 2)
            .min(mailbox.len().saturating_sub(shown));
        let digits = grouped(mailbox.len() as u64).len();
        let messages = (first..).zip(mailbox.iter_from(first)).take(shown);
        let row = |(index, message): (usize, &Message)| {
            let sign = match index.cmp(&mailbox.cursor()) {
                Ordering::Less => styled![Dim => "  - "],
                Ordering::Equal => styled![Rule => "  > "],
                Ordering::Greater => "    ".into(),
            };
            let head = sign.with(
                Style::Dim,
                format!("{:>digits$} ", grouped(index as u64 + 1)),
            );
            let from = match self.width >= WIDE {
                true => {
                    styled![Dim => format!(" from {}", short_name(scene.machine(), message.sender))]
                }
                false => Line::new(),
            };
            let room = self.width.saturating_sub(head.width() + from.width());
            let term = scene.notation().fit(room, |it| it.value(&message.value));
            let is_selected = selected == Some(index + 1);
            Row {
                line: join([head, term, from]),
                is_selected,
                click: Some(Command::Message((!is_selected).then_some(index + 1))),
                click_width: None,
            }
        };
        let mut listed: Vec<_> = messages.map(row).collect();
        let more = (mailbox.len() - listed.len()) as u64;
        if more > 0 && listed.len() < rows {
            listed.push(
                styled![Elision => format!("    … {}", counted(more, "other message"))].into(),
            );
        }
        listed
    }
}
