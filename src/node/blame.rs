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
        (exception.cause.or_else(|| self.exit_passed_on()))
            .or_else(|| self.hidden_raise())
            .or_else(|| self.end_of_missing_server(&exception.reason))
    }

    fn exit_passed_on(&self) -> Option<u64> {
        let exception = self.just_raised()?;
        let (_, death) = self.running().last_news.as_ref()?;
        let gives_up = is_shutdown(&exception.reason) && self.running().traps_exits;
        (gives_up || holds(&exception.reason, &death.reason)).then_some(death.origin)
    }

    /// Whether this step's cause is an exception that was caught, and is now part of a reason.
    pub fn reports_exception(&self) -> bool {
        self.exit_passed_on().is_none() && self.hidden_raise().is_some()
    }

    /// The step that raised an earlier exception, whose stack trace is part of this step's reason.
    /// That is how a failed assertion or match reports what was caught.
    fn hidden_raise(&self) -> Option<u64> {
        let is_trace = |it: &&Value| {
            it.iter()
                .next()
                .and_then(Value::as_tuple)
                .is_some_and(|it| it.len() == 4)
        };
        let traces = outer_parts(&self.just_raised()?.reason).filter(is_trace);
        (traces.filter_map(|it| self.raise_of(it))).find(|&step| step < self.steps())
    }

    /// For `{noproc, {gen_server, call, [Server | _]}}` and its like, if that server has just crashed.
    fn end_of_missing_server(&self, reason: &Value) -> Option<u64> {
        let [Value::Atom(tag), call] = reason.as_tuple()? else {
            return None;
        };
        let arguments = call.as_tuple()?.get(2).filter(|_| tag.text() == "noproc")?;
        let server = arguments.iter().next()?;
        let death = self.recent_events().find_map(|event| match &event.what {
            Happening::Died(death) if *server == event.pid.into() => Some(death),
            Happening::Died(death) if event.name.is_some() && event.name == server.as_atom() => {
                Some(death)
            }
            _ => None,
        });
        death.filter(|it| !it.is_normal()).map(|it| it.origin)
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
    outer_parts(whole).any(|it| it == part)
}

/// A term and its parts, the outermost first.
fn outer_parts(whole: &Value) -> impl Iterator<Item = &Value> {
    let mut unseen = VecDeque::from([whole]);
    let next = move || {
        let value = unseen.pop_front()?;
        match value {
            Value::Tuple(items) => unseen.extend(items.iter().take(MAX_PARTS_SEARCHED)),
            // The text of an assertion would use up the search.
            Value::Cons(cell) if cell.head.as_char().is_some() => {}
            Value::Cons(cell) => unseen.extend([&cell.head, &cell.tail]),
            Value::Map(map) => {
                unseen.extend(map.iter().take(MAX_PARTS_SEARCHED).map(|(_, it)| it));
            }
            _ => {}
        }
        Some(value)
    };
    std::iter::from_fn(next).take(MAX_PARTS_SEARCHED)
}
