//! The message sequence chart of the latest events: a lifeline for each process, and time downwards.

use super::processes::short_name;
use super::{Content, Room, Row, Scene};
use crate::debugger::Motion;
use crate::node::{Event, Happening, Pid};
use crate::notation::{Line, Style, grouped};
use crate::teach::{Mark, Stroke};
use crate::tui::canvas::{join, styled};

/// The least and the most columns from one lifeline to the next.
const PITCH: (usize, usize) = (4, 10);

pub fn chart(scene: Scene, room: Room) -> Content {
    let events = drawn(scene);
    if events.is_empty() {
        return Content::empty(scene, "No signal has been sent lately.", room);
    }
    let digits = grouped(scene.debugger.step()).len();
    let skipped = if room.scroll.held {
        room.scroll.first
    } else {
        0
    };
    let skipped = skipped.min(events.len().saturating_sub(room.height));
    let lanes = Lanes::new(&events, skipped, room.width.saturating_sub(digits + 1) / 2);
    let label_width = room.width.saturating_sub(digits + 1 + lanes.width());
    let has_heading = room.height > 2;
    let row = |event: &&Event| {
        let stroke = Stroke::of(event, scene.notation(), label_width);
        let number = format!("{:>digits$} ", grouped(stroke.step));
        let style = if stroke.step == scene.debugger.step() {
            Style::Rule
        } else {
            Style::Dim
        };
        Row {
            click: Some(Motion::Goto(stroke.step).into()),
            ..join([Line::styled(style, number), lanes.row(&stroke)]).into()
        }
    };
    let height = room.height - usize::from(has_heading);
    let mut content = Content::tail(events.iter().map(row), Room { height, ..room });
    if has_heading {
        let heading = join([" ".repeat(digits + 1).into(), lanes.heading(scene, &events)]);
        content.rows.insert(0, heading.into());
    }
    content
}

/// Newest first, without the services' own. An arrival that follows its sending goes without saying.
fn drawn(scene: Scene<'_>) -> Vec<&Event> {
    let own: Vec<_> = (scene.machine().recent_events())
        .filter(|it| !it.is_service)
        .collect();
    let is_implied = |index: usize| match (&own[index].what, own.get(index + 1).map(|it| &it.what))
    {
        (Happening::Arrived(arrived), Some(Happening::Sent(sent))) => {
            (arrived.sent_at, arrived.to) == (sent.sent_at, sent.to)
                && own[index].step != scene.debugger.step()
        }
        _ => false,
    };
    (0..own.len())
        .filter(|&index| !is_implied(index))
        .map(|index| own[index])
        .collect()
}

struct Lane {
    pid: Pid,
    born_at: u64,
    died_at: u64,
}

struct Lanes {
    lanes: Vec<Lane>,
    pitch: usize,
}

impl Lanes {
    /// As many as fit, for the events that are nearest to the last one in view.
    fn new(events: &[&Event], skipped: usize, width: usize) -> Self {
        let mut lanes: Vec<Lane> = Vec::new();
        for event in &events[skipped..] {
            let other = match &event.what {
                Happening::Spawned { child, .. } => Some(*child),
                Happening::Sent(flight) => Some(flight.to),
                _ => None,
            };
            for pid in other.into_iter().chain([event.pid]) {
                if lanes.len() < width / PITCH.0 && lanes.iter().all(|it| it.pid != pid) {
                    lanes.push(Lane {
                        pid,
                        born_at: 0,
                        died_at: u64::MAX,
                    });
                }
            }
        }
        lanes.sort_by_key(|it| it.pid);
        for lane in &mut lanes {
            for event in events {
                match event.what {
                    Happening::Spawned { child, .. } if child == lane.pid => {
                        lane.born_at = event.step
                    }
                    Happening::Died(_) if event.pid == lane.pid => lane.died_at = event.step,
                    _ => {}
                }
            }
        }
        let pitch = (width / lanes.len().max(1)).clamp(PITCH.0, PITCH.1);
        Self { lanes, pitch }
    }

    /// Up to where the labels start.
    fn width(&self) -> usize {
        self.lanes.len().saturating_sub(1) * self.pitch + 2
    }

    fn column(&self, pid: Pid) -> Option<usize> {
        Some(self.lanes.iter().position(|it| it.pid == pid)? * self.pitch)
    }

    fn heading(&self, scene: Scene, events: &[&Event]) -> Line {
        join(self.lanes.iter().enumerate().map(|(index, lane)| {
            let known = events
                .iter()
                .filter(|it| it.pid == lane.pid)
                .find_map(|it| it.name);
            let name = known.map_or_else(
                || short_name(scene.machine(), lane.pid),
                |it| it.to_string(),
            );
            let style = if lane.pid == scene.machine().pid() {
                Style::Rule
            } else {
                Style::Strong
            };
            let mut name = scene.look.spell(Line::styled(style, name));
            if name.width() >= self.pitch && index + 1 < self.lanes.len() {
                name = Line::styled(style, lane.pid.0.to_string())
                    .truncated(self.pitch - 1, scene.look.ascii);
            }
            let gap = " ".repeat(self.pitch.saturating_sub(name.width()));
            join([name, gap.into()])
        }))
    }

    fn row(&self, stroke: &Stroke) -> Line {
        let mut cells = vec![(Style::Dim, " "); self.width()];
        for (index, lane) in self.lanes.iter().enumerate() {
            if (lane.born_at..=lane.died_at).contains(&stroke.step) {
                cells[index * self.pitch].1 = "│";
            }
        }
        let (style, sign) = match stroke.mark {
            Mark::Spawn => (Style::Plain, "·"),
            Mark::Message => (Style::Variable, "─"),
            Mark::Exit => (Style::Bad, "━"),
            Mark::Bond => (Style::Dim, "─"),
            Mark::Arrival => (Style::Variable, "○"),
            Mark::Receipt => (Style::Good, "●"),
            Mark::Timeout => (Style::Plain, "t"),
            Mark::Death => (Style::Bad, "✗"),
        };
        let label = match (self.column(stroke.pid), stroke.to.map(|it| self.column(it))) {
            (Some(at), None) => {
                cells[at] = (style, sign);
                stroke.label.clone()
            }
            (Some(from), Some(Some(to))) if from != to => {
                cells[from.min(to) + 1..from.max(to)].fill((style, sign));
                let (head, point) = if from < to {
                    (to - 1, "▶")
                } else {
                    (to + 1, "◀")
                };
                cells[head] = (style, point);
                stroke.label.clone()
            }
            (Some(at), Some(Some(_))) => {
                cells[at + 1] = (style, "◀");
                join([styled![Dim => " itself: "], stroke.label.clone()])
            }
            _ => join([
                styled![Dim => format!("{}: ", stroke.pid)],
                stroke.in_words(),
            ]),
        };
        let drawing = cells
            .into_iter()
            .fold(Line::new(), |line, (style, it)| line.with(style, it));
        join([drawing, label])
    }
}
