//! An exception beyond the bottom of its stack: where an exit came from, and whom it will reach.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Death, Happening, Message, Node, Pid};
use crate::term::Value;

/// How many parts of an exception's reason are compared with an exit's.
const MAX_PARTS_SEARCHED: usize = 64;

/// What an exit does to a process that it reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Kills,
    /// It becomes an `'EXIT'` message.
    Trapped,
    /// It becomes a `'DOWN'` message.
    Monitored,
}

/// The end of another process that explains what this one is doing.
pub struct Blame<'n> {
    pub death: &'n Death,
    /// The step at which this process learned of it.
    pub learned_at: u64,
}

impl Node {
    /// The running process takes a message out of its mailbox.
    pub(super) fn receive(&mut self, message: Message) {
        let (me, step) = (self.pid(), self.steps() + 1);
        let process = self.running_mut();
        process.last_sent_at = Some(message.sent_at);
        let has_news = process.last_news.is_some();
        match &message.death {
            // A supervisor that gives up hears of each child that it then shuts down.
            Some(death) if is_shutdown(&death.reason) && process.traps_exits && has_news => {}
            Some(death) if death.is_normal() || death.culprit == me => {}
            Some(death) => process.last_news = Some((step, death.clone())),
            // An atom that is raised much later may be alike by chance.
            None => drop((process.last_news).take_if(|(_, it)| !it.reason.is_compound())),
        }
        self.note(me, Happening::Received(message));
    }

    /// The latest abnormal end that the process [`Self::pid`] has had word of: by a signal of this
    /// very step, or by an `'EXIT'` or a `'DOWN'` that it has received.
    pub fn blame(&self) -> Option<Blame<'_>> {
        fn of_signal(what: &Happening) -> Option<&Rc<Death>> {
            match what {
                Happening::Sent(flight) | Happening::Arrived(flight) => flight.signal.death(),
                Happening::Received(message) => message.death.as_ref(),
                _ => None,
            }
        }
        let now = self.events().filter_map(|event| of_signal(&event.what));
        let now = now.map(|death| (self.steps(), death));
        let earlier = self.running().last_news.iter().map(|(at, it)| (*at, it));
        let (learned_at, death) = now.chain(earlier).find(|(_, death)| !death.is_normal())?;
        Some(Blame { death, learned_at })
    }

    /// The step that the exception of this very step goes back to: the raise that it repeats, or the
    /// origin of an exit that it passes on. A failed `gen_server:call` does that: its reason holds
    /// the server's.
    pub fn cause(&self) -> Option<u64> {
        let exception = self.just_raised()?;
        exception.cause.or_else(|| {
            let (_, death) = self.running().last_news.as_ref()?;
            let gives_up = is_shutdown(&exception.reason) && self.running().traps_exits;
            (gives_up || holds(&exception.reason, &death.reason)).then_some(death.origin)
        })
    }

    /// As [`Self::cause`], but past all re-raises at once.
    pub fn first_cause(&self) -> Option<u64> {
        let exception = self.just_raised()?;
        (exception.cause.and(Some(exception.first_raised_at))).or_else(|| self.cause())
    }

    /// Whom the process [`Self::pid`] would reach by ending for this reason, nearest first, and by
    /// whose end. Nothing is worked out before it is asked for.
    pub fn fallout(&self, reason: &Value) -> impl Iterator<Item = (Pid, Effect, Pid)> {
        let is_fatal = *reason != Value::atom("normal");
        let mut dying = VecDeque::from([self.pid()]);
        let mut dead = FxHashSet::from_iter([self.pid()]);
        let reached_by_next = move || {
            let pid = dying.pop_front()?;
            let process = self.process(pid)?;
            let mut reached = Vec::new();
            for &linked in process.links.keys() {
                match self.process(linked).filter(|it| it.is_alive()) {
                    _ if dead.contains(&linked) => {}
                    Some(it) if it.traps_exits => reached.push((linked, Effect::Trapped, pid)),
                    Some(_) if is_fatal => {
                        dead.insert(linked);
                        dying.push_back(linked);
                        reached.push((linked, Effect::Kills, pid));
                    }
                    _ => {}
                }
            }
            let watchers = (process.watchers.values()).filter(|it| !dead.contains(it));
            reached.extend(watchers.map(|&watcher| (watcher, Effect::Monitored, pid)));
            Some(reached)
        };
        std::iter::from_fn(reached_by_next).flatten()
    }
}

fn is_shutdown(reason: &Value) -> bool {
    reason.as_atom().is_some_and(|it| it.text() == "shutdown")
}

/// Whether `part` is `whole`, or one of its outer parts.
fn holds(whole: &Value, part: &Value) -> bool {
    let mut unseen = VecDeque::from([whole]);
    for _ in 0..MAX_PARTS_SEARCHED {
        match unseen.pop_front() {
            None => break,
            Some(value) if value == part => return true,
            Some(Value::Tuple(items)) => unseen.extend(items.iter().take(MAX_PARTS_SEARCHED)),
            Some(Value::Cons(cell)) => unseen.extend([&cell.head, &cell.tail]),
            Some(Value::Map(map)) => {
                unseen.extend(map.iter().take(MAX_PARTS_SEARCHED).map(|(_, it)| it));
            }
            Some(_) => {}
        }
    }
    false
}
