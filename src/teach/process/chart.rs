//! What a message sequence chart draws for an event, on the screen and on a page.

use crate::node::{Event, Happening, InFlight, Pid, Signal};
use crate::notation::{Line, Notation, Style};
use crate::teach::words::{dim, say};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Spawn,
    Message,
    /// An exit, or word of an end.
    Exit,
    /// A link or a monitor, or the end of one.
    Bond,
    Arrival,
    Receipt,
    Timeout,
    Death,
}

#[derive(Clone)]
pub struct Stroke {
    pub step: u64,
    pub mark: Mark,
    /// Whose lifeline it is on.
    pub pid: Pid,
    /// Where its arrow points.
    pub to: Option<Pid>,
    /// For a signal and its arrival alike: the sender, the receiver, and the step that sent it.
    pub flight: Option<(Pid, Pid, u64)>,
    pub label: Line,
}

impl Stroke {
    /// With a term of at most `width` columns in its label.
    pub fn of<'e>(event: &'e Event, notation: Notation<'e>, width: usize) -> Self {
        let term = |value| notation.fit(width, |it| it.value(value));
        let of_signal = |signal: &'e Signal| match signal {
            Signal::Message { value, .. } => (Mark::Message, term(value)),
            Signal::Exit { death, .. } => (Mark::Exit, say![dim("exit "), term(&death.reason)]),
            Signal::Down(_, death) => (Mark::Exit, say![dim("down "), term(&death.reason)]),
            Signal::Link => (Mark::Bond, dim("link")),
            Signal::Unlink => (Mark::Bond, dim("unlink")),
            Signal::Monitor(_) => (Mark::Bond, dim("monitor")),
            Signal::Demonitor(_) => (Mark::Bond, dim("demonitor")),
        };
        let key = |it: &InFlight| Some((it.from, it.to, it.sent_at));
        let ((mark, label), to, flight) = match &event.what {
            Happening::Spawned { child, .. } => ((Mark::Spawn, dim("spawn")), Some(*child), None),
            Happening::Sent(it) => (of_signal(&it.signal), Some(it.to), key(it)),
            Happening::Arrived(it) => {
                let label = say![dim("gets "), of_signal(&it.signal).1];
                ((Mark::Arrival, label), None, key(it))
            }
            Happening::Received(it) => (
                (Mark::Receipt, say![dim("takes "), term(&it.value)]),
                None,
                None,
            ),
            Happening::TimedOut => ((Mark::Timeout, dim("times out")), None, None),
            Happening::Died(death) => {
                let label = match death.is_normal() {
                    true => dim("ends"),
                    false => say![Line::styled(Style::Bad, "dies "), term(&death.reason)],
                };
                ((Mark::Death, label), None, None)
            }
        };
        Self {
            step: event.step,
            mark,
            pid: event.pid,
            to,
            flight,
            label,
        }
    }

    /// For where no arrow can be drawn.
    pub fn in_words(&self) -> Line {
        say![
            self.label.clone(),
            self.to.map(|to| dim(format!(" → {to}")))
        ]
    }
}
