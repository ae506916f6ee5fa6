//! What each rule for processes needs, and what there is instead.

use super::{Act, signal};
use crate::machine::Rule;
use crate::node::{Pid, Signal};
use crate::notation::Line;
use crate::teach::words::say;

/// It completes "The rule needs …".
pub fn needs(rule: Rule) -> &'static str {
    use Rule::*;
    match rule {
        Seq => "a step of the sequential machine",
        Send => "a call that sends a message to a pid, an alias or a name that is taken",
        Exit => "a call of exit/2",
        Link => "a call of link/1, on a live process unless the caller traps exits",
        Unlink => "a call of unlink/1",
        Dead => "a dead process with a link left to tell",
        Msg => "a plain message to reach a live process",
        ExitDrop => "an exit that is 'normal', from another and not trapped, or whose link is gone",
        ExitTerm => "a 'kill' from exit/2, or an exit that is abnormal and not trapped",
        ExitConv => "a process that traps exits, and an exit other than a 'kill' from exit/2",
        LinkArr => "a link signal to reach a live process",
        UnlinkArr => "an unlink signal to reach a live process",
        OwnPid => "a call of self/0",
        Spawn => "a spawn with neither link nor monitor",
        SpawnLink => "a spawn with a link and no monitor",
        Peek => "the primop recv_peek_message, and a message after the cursor",
        PeekNone => "the primop recv_peek_message, and no message after the cursor",
        Next => "the primop recv_next",
        Remove => "the primop remove_message",
        Wake => "a wait for longer than 0, and a message after the cursor",
        Timeout => "a wait with the timeout 0",
        TimeoutExc => "a wait whose timeout is neither 'infinity' nor a number of milliseconds",
        Flag => "process_flag('trap_exit', B), with a boolean",
        FlagExc => "process_flag('trap_exit', B), with no boolean",
        Term => "a live process with a value on an empty stack",
        TermExc => "a live process with an exception on an empty stack",
        NSend => "a step that puts a signal into the ether",
        NArrive => "a step that takes a signal out of the ether",
        NOther => "a step that neither sends, nor takes a signal from the ether, nor spawns",
        NSpawn => "a step that adds a process to the pool",
        XSpawnMonitor => "a spawn with a monitor",
        XMonitor => "a call of monitor",
        XMonitorArr => "a monitor signal to reach a live process",
        XDemonitor => "a call of demonitor",
        XDemonitorArr => "the end of a monitor to reach a live process",
        XDown => "a dead process with a monitor or an heir left to tell",
        XDownArr => "word of an end to reach a monitor that is still active",
        XNoProc => "a link or a monitor for a process that is not alive",
        XLost => "a signal for a dead process, or for an alias or a monitor that has ended",
        XAlias => "a call of alias or unalias",
        XName => "a call that gives, takes back or looks up a name",
        XTimer => "a call that starts, reads or cancels a timer",
        XFire => "a timer that is due",
        XExpire => "a wait whose milliseconds have passed, with no message after the cursor",
        XInfo => "a call that asks about processes",
        XSet => "a call that sets a group leader, or a flag other than 'trap_exit'",
        XHibernate => "a call of hibernate, and a message",
        XBadarg => "operands that the call does not take",
        XStart => "a call that needs a service or a module which has not started",
        XStarted => "a service or a module that says it has started",
        _ => "an operation that the sequential machine can carry out by itself",
    }
}

/// A clause with the facts that choose the rule, and without its name.
pub fn situation(act: Act<'_>) -> Line {
    let (me, words, process) = (act.me(), act.words, act.before.running());
    let trapping = match process.traps_exits {
        true => "traps exits",
        false => "does not trap exits",
    };
    if let Some(flight) = act.arrived() {
        let state = match flight.signal {
            _ if !act.before.is_alive(flight.to) => say![", which is not alive"],
            _ if act.rule == Rule::XLost => say![", by an alias or a monitor that has ended"],
            Signal::Exit { by_link: false, .. } => say![" by exit/2, and it ", trapping],
            Signal::Exit { .. } if process.links.contains_key(&flight.from) => {
                say![" along their link, and it ", trapping]
            }
            Signal::Exit { .. } => say![" along a link that is gone, and it ", trapping],
            _ => Line::new(),
        };
        let (what, from) = (signal(words, &flight.signal), act.who(flight.from));
        return say![what, " from ", from, " reaches ", me, state];
    }
    let receiver = act.sent().map(|it| act.who(it.to));
    let Some(call) = act.call() else {
        return match act.rule {
            Rule::XFire => say!["a timer of ", me, " is due"],
            Rule::Dead => say![me, " is dead, and was linked to ", receiver],
            Rule::XDown => say![
                me,
                " is dead, and ",
                receiver,
                " monitors it or is its heir"
            ],
            _ => say![me, " has ", words.redex(act.before), " on an empty stack"],
        };
    };
    let fact = match act.rule {
        Rule::Peek | Rule::Next | Rule::Remove | Rule::Wake => {
            say![
                ", with ",
                act.unseen().map(|it| words.value(it)),
                " after the cursor"
            ]
        }
        Rule::PeekNone => say![", with no message after the cursor"],
        Rule::XExpire => say![", and that time has passed"],
        Rule::XStart => say![", which needs something that has not started"],
        Rule::XBadarg => say![", which does not take these operands"],
        Rule::Link | Rule::XNoProc => {
            let is_alive = act
                .operands()
                .find_map(Pid::of)
                .is_some_and(|it| act.before.is_alive(it));
            say![(!is_alive).then(|| say![", for a process that is not alive, and ", trapping])]
        }
        _ => Line::new(),
    };
    say![me, " is at ", call, fact]
}
