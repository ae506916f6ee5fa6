//! One sentence about a step by a rule for processes.

use super::{Act, signal};
use crate::machine::{Redex, Rule};
use crate::node::{InFlight, Signal};
use crate::notation::Line;
use crate::teach::words::{counted, message, say};
use crate::term::Value;

pub fn tell(act: Act<'_>) -> Option<Line> {
    let told = match act.arrived() {
        Some(flight) => of_arrival(act, flight),
        None if act.is_call() => of_call(act).or_else(|| of_any_call(act)),
        None => of_the_rest(act),
    };
    Some(say![told?, "."])
}

fn of_arrival<'m>(act: Act<'m>, flight: &'m InFlight) -> Option<Line> {
    let (me, from, words) = (act.me(), act.who(flight.from), act.words);
    let what = signal(words, &flight.signal);
    Some(match (act.rule, &flight.signal) {
        (Rule::Msg, _) => say![me, " gets ", what, " from ", from, " in its mailbox"],
        (Rule::ExitConv, _) => {
            say![me, " traps ", what, " from ", from, " as an 'EXIT' message"]
        }
        (Rule::ExitTerm, Signal::Exit { death, .. }) => {
            let reason = act.exit_reason().filter(|it| **it != death.reason);
            let why = match reason {
                Some(reason) => say![
                    ", which nothing traps, with the reason ",
                    words.value(reason)
                ],
                None => say!["; no handler runs"],
            };
            say![me, " is killed by ", what, " from ", from, why]
        }
        (Rule::ExitDrop, Signal::Exit { by_link, .. }) => {
            let is_linked = act.before.running().links.contains_key(&flight.from);
            let why = match *by_link && !is_linked {
                true => ", since their link is gone",
                false => ", since that is harmless unless trapped",
            };
            say![me, " ignores ", what, " from ", from, why]
        }
        (Rule::LinkArr, _) => say![me, " learns that it is linked to ", from],
        (Rule::UnlinkArr, _) => say![me, " forgets its link to ", from],
        (Rule::XMonitorArr, _) => say![me, " learns that ", from, " monitors it"],
        (Rule::XDemonitorArr, _) => say![me, " forgets a monitor of ", from],
        (Rule::XDownArr, Signal::Down(_, death)) => {
            let reason = words.value(&death.reason);
            say![
                me,
                " gets a 'DOWN' message: ",
                from,
                " has ended with ",
                reason
            ]
        }
        (Rule::XNoProc, _) => {
            say![
                me,
                " is not alive, so ",
                what,
                " from ",
                from,
                " comes back as 'noproc'"
            ]
        }
        _ if act.after.is_alive(flight.to) => {
            say![
                me,
                " has closed that alias or monitor, so ",
                what,
                " is lost"
            ]
        }
        _ => say![me, " is not alive, so ", what, " from ", from, " is lost"],
    })
}

fn of_call(act: Act<'_>) -> Option<Line> {
    let (me, words) = (act.me(), act.words);
    let unseen = || act.unseen().map(|it| words.value(it));
    let receiver = || act.sent().map(|it| act.who(it.to));
    let child = || act.child().map(|it| act.who(it));
    Some(match act.rule {
        Rule::Send | Rule::Exit => {
            let what = signal(words, &act.sent()?.signal);
            say![me, " sends ", what, " to ", receiver()?, ", and goes on"]
        }
        Rule::Link => say![me, " links itself to ", receiver()?, ", and tells it so"],
        Rule::Unlink => say![me, " drops its link to ", receiver()?, ", and tells it so"],
        Rule::XMonitor => say![me, " asks to be told when ", receiver()?, " ends"],
        Rule::XDemonitor => say![me, " takes back its monitor of ", receiver()?],
        Rule::OwnPid => say![
            "The node tells the process its own pid, ",
            words.values(act.results())
        ],
        Rule::Spawn | Rule::SpawnLink | Rule::XSpawnMonitor => {
            let bond = match act.rule {
                Rule::SpawnLink => ", linked to it,",
                Rule::XSpawnMonitor => ", which it monitors,",
                _ => "",
            };
            let function = act.after.process(act.child()?)?.birth.function;
            let start = match act.operands().next()? {
                fun @ Value::Fun(_) => words.value(fun),
                _ => message(&function?.to_string()).truncated(48, false),
            };
            say![me, " spawns ", child()?, bond, " to run ", start]
        }
        Rule::XStart => {
            say![
                me,
                " waits while ",
                child()?,
                " starts what ",
                act.call()?,
                " needs"
            ]
        }
        Rule::XStarted => say![
            me,
            " has finished starting, so those who waited for it go on"
        ],
        Rule::Peek => say![me, " looks at ", unseen()?, ", which stays in its mailbox"],
        Rule::PeekNone => match act.before.running().mailbox.len() {
            0 => say![me, " looks for a message, but its mailbox is empty"],
            all => say![
                me,
                " has passed over ",
                counted(all, "message"),
                ", and finds no other"
            ],
        },
        Rule::Next => say![
            "No clause takes ",
            unseen()?,
            ", so the cursor of ",
            me,
            " passes it"
        ],
        Rule::Remove => say![me, " takes ", unseen()?, " out of its mailbox"],
        Rule::Wake => say![me, " stops waiting, since ", unseen()?, " has come"],
        Rule::Timeout => say![me, " does not wait: its receive times out at once"],
        Rule::XExpire => say![
            me,
            " has waited ",
            act.operand(0)?,
            " ms, so its receive times out"
        ],
        Rule::Flag => {
            let deed = match act.after.running().traps_exits {
                true => " traps exits from now on",
                false => " does not trap exits from now on",
            };
            say![me, deed, "; the flag was ", words.values(act.results())]
        }
        Rule::XHibernate if act.operands().next().is_some() => {
            say![
                me,
                " has mail, so it wakes from ",
                act.call()?,
                " with a fresh stack"
            ]
        }
        _ => return None,
    })
}

fn of_any_call(act: Act<'_>) -> Option<Line> {
    let result = match act.after.redex() {
        Redex::Exception(exception) => say![" raises ", act.words.exception(exception)],
        _ => say![" gives ", act.words.values(act.results())],
    };
    let silence = match act.rule {
        Rule::Send | Rule::Exit | Rule::Link | Rule::Unlink | Rule::XMonitor | Rule::XDemonitor => {
            ", and no signal has anywhere to go"
        }
        _ => "",
    };
    Some(say!["In ", act.me(), ", ", act.call()?, result, silence])
}

/// A death, what the dead tell, and timers.
fn of_the_rest(act: Act<'_>) -> Option<Line> {
    let (me, words) = (act.me(), act.words);
    Some(match (act.rule, act.sent(), act.before.redex()) {
        (Rule::Term, ..) => {
            let result = words.redex(act.before);
            say![
                me,
                " has its result ",
                result,
                ", so it dies with the reason 'normal'"
            ]
        }
        (Rule::TermExc, _, Redex::Exception(exception)) => {
            let (exception, reason) = (words.exception(exception), words.value(act.exit_reason()?));
            say![
                "Nothing caught ",
                exception,
                ", so ",
                me,
                " dies with the reason ",
                reason
            ]
        }
        (Rule::XFire, None, _) => say!["A timer of ", me, " is due, but no process has its name"],
        (_, Some(flight), _) => {
            let sender = match act.rule {
                Rule::XFire => say!["A timer of ", me, " is due, and"],
                _ => say![me, " is dead, and"],
            };
            let bond = (act.rule == Rule::Dead).then_some(" along its link");
            let what = signal(words, &flight.signal);
            say![sender, " sends ", what, bond, " to ", act.who(flight.to)]
        }
        _ => return None,
    })
}
