//! Motions and breakpoints among processes, under the default schedule and under a seed.

use super::breakpoints::stops;
use super::{DENSE, steps_where};
use crate::debugger::Debugger;
use crate::load::{Input, Request, samples};
use crate::machine::{Redex, Rule, RuleSet};
use crate::node::{Happening, Node, Pid};

/// A monitor, a message that is passed over, a kill, and an exit that passes on a `'DOWN'`.
const WATCHED: &str = "
    let <Me> = call 'erlang':'self'() in
    let <Victim> = call 'erlang':'spawn'(fun () -> receive after 'infinity' -> 0) in
    do call 'erlang':'spawn_monitor'(fun () ->
        do call 'erlang':'!'(Me, 'noise')
        do call 'erlang':'exit'(Victim, 'kill')
        {call 'erlang':'exit'({'bad', 1})})
    receive <{'DOWN', _R, _K, _P, Why}> when 'true' -> call 'erlang':'exit'({'failed', Why})
    after 'infinity' -> 0";

fn sample(name: &str) -> &'static str {
    samples::ALL.iter().find(|it| it.name == name).unwrap().text
}

fn run(program: &str, schedule: Option<u64>) -> (Vec<Node>, Debugger) {
    let request = Request {
        schedule,
        ..Request::of(Input::expression(program))
    };
    let mut loaded = request.load().unwrap();
    let mut trace = vec![loaded.start.clone()];
    while loaded.workspace.step(&mut loaded.start).is_ok() {
        trace.push(loaded.start.clone());
    }
    (trace, Debugger::spaced(request, DENSE).unwrap())
}

fn runs() -> impl Iterator<Item = (Vec<Node>, Debugger)> {
    let programs = [
        (sample("ping_pong.core"), None),
        (sample("links.core"), None),
        (sample("race.core"), Some(3)),
        (WATCHED, None),
        (WATCHED, Some(1)),
    ];
    programs
        .into_iter()
        .map(|(program, schedule)| run(program, schedule))
}

/// Holds commands, from the steps around each rule for processes and from every fifth other, against
/// where they should lead. `None` passes over a step.
fn check(commands: &[&str], expected: impl Fn(&[Node], usize) -> Option<usize>) {
    for (index, (trace, mut debugger)) in runs().enumerate() {
        let is_eventful = |it: &Node| !it.rule().is_some_and(Rule::is_sequential);
        let is_tried =
            |&from: &usize| from % 5 == 0 || trace[from - 1..].iter().take(3).any(is_eventful);
        for from in (0..trace.len()).filter(is_tried) {
            let Some(expected) = expected(&trace, from) else {
                continue;
            };
            debugger.after(&["process", &format!("goto {from}")]);
            for command in commands {
                debugger.after(&[&command.replace("PID", &trace[from].pid().to_string())]);
            }
            assert_eq!(
                debugger.step() as usize,
                expected,
                "{commands:?} from {from} in run {index}"
            );
        }
    }
}

/// The next step of the same process for which something holds, or else the end.
fn later(trace: &[Node], from: usize, holds: impl Fn(&Node) -> bool) -> usize {
    let is_it = |step: &usize| trace[*step].pid() == trace[from].pid() && holds(&trace[*step]);
    (from + 1..trace.len())
        .find(is_it)
        .unwrap_or(trace.len() - 1)
}

fn earlier(trace: &[Node], from: usize, holds: impl Fn(&Node) -> bool) -> Option<usize> {
    (trace[..from].iter()).rposition(|it| it.pid() == trace[from].pid() && holds(it))
}

fn depth(node: &Node) -> usize {
    node.stack().depth()
}

fn is_alive(node: &Node) -> bool {
    node.running().is_alive()
}

fn first(trace: &[Node], rule: Rule) -> u64 {
    steps_where(trace, |it| it.rule() == Some(rule))[0]
}

#[test]
fn stepping_counts_the_steps_of_all_processes_or_of_the_followed_one() {
    check(&["step 3"], |trace, from| {
        Some((from + 3).min(trace.len() - 1))
    });
    check(&["back 3"], |_, from| Some(from.saturating_sub(3)));
    check(&["process PID", "step"], |trace, from| {
        Some(if is_alive(&trace[from]) {
            later(trace, from, |_| true)
        } else {
            from
        })
    });
    check(&["process PID", "back"], |trace, from| {
        Some(earlier(trace, from, |_| true).unwrap_or(0))
    });
    check(&["hide", "step", "show"], |trace, from| {
        let is_shown = |step: &usize| !RuleSet::routine().contains(trace[*step].rule().unwrap());
        Some(
            (from + 1..trace.len())
                .find(is_shown)
                .unwrap_or(trace.len() - 1),
        )
    });
}

#[test]
fn next_and_finish_stay_in_their_process() {
    check(&["next"], |trace, from| {
        let is_result = |it: &Node| {
            (it.has_moved() || !is_alive(it)) && it.has_result() && depth(it) <= depth(&trace[from])
        };
        Some(if is_alive(&trace[from]) {
            later(trace, from, is_result)
        } else {
            from
        })
    });
    check(&["finish"], |trace, from| match depth(&trace[from]) {
        0 => Some(from),
        here => Some(later(trace, from, |it| depth(it) < here)),
    });
    check(&["next", "prev"], |trace, from| {
        (is_alive(&trace[from]) && from + 1 < trace.len()).then_some(from)
    });
}

#[test]
fn pushed_and_prev_go_back_within_their_process() {
    check(&["pushed"], |trace, from| {
        let shallower = earlier(trace, from, |it| depth(it) < depth(&trace[from]))?;
        Some(later(trace, shallower, |it| {
            depth(it) == depth(&trace[from])
        }))
    });
    check(&["prev"], |trace, from| {
        let here = &trace[from];
        let outside = earlier(trace, from, |it| it.has_moved() && depth(it) <= depth(here));
        outside.filter(|_| !here.has_result())
    });
}

#[test]
fn line_and_find_keep_to_the_followed_process() {
    for (trace, mut debugger) in runs() {
        for command in ["line", "find 'erlang'"] {
            debugger.after(&["process", "goto 0", "process main"]);
            let mut stops = Vec::new();
            while stops.last() != Some(&debugger.after(&[command])) {
                stops.push(debugger.step());
            }
            stops.retain(|&it| it as usize != trace.len() - 1);
            assert!(
                !stops.is_empty()
                    && stops
                        .iter()
                        .all(|&it| trace[it as usize].pid() == Pid::MAIN)
            );
            for pair in stops.windows(2) {
                assert_eq!(debugger.from(pair[1], &format!("r{command}")), pair[0]);
            }
        }
    }
}

#[test]
fn exceptions_are_found_in_every_process() {
    let raises = |it: &Node| it.just_raised().is_some();
    check(&["exception next"], |trace, from| {
        Some(
            (from + 1..trace.len())
                .find(|&it| raises(&trace[it]))
                .unwrap_or(from),
        )
    });
    check(&["exception prev"], |trace, from| {
        Some(trace[..from].iter().rposition(raises).unwrap_or(from))
    });
    check(&["handler"], |trace, from| {
        let is_unwinding =
            matches!(trace[from].redex(), Redex::Exception(_)) && depth(&trace[from]) > 0;
        is_unwinding.then(|| later(trace, from, |it| depth(it) == 0))
    });
}

#[test]
fn sender_goes_to_the_step_that_put_the_signal_into_the_ether() {
    check(&["sender"], |trace, from| {
        let message = trace[from].events().find_map(|event| match &event.what {
            Happening::Received(message) if message.death.is_none() => Some(message),
            _ => None,
        })?;
        let sends_it = |node: &Node| {
            node.rule() == Some(Rule::Send)
                && matches!(node.redex(), Redex::Values([it]) if *it == message.value)
        };
        trace[..from].iter().rposition(sends_it)
    });
    let (trace, mut debugger) = run(WATCHED, None);
    let (send, down) = (first(&trace, Rule::Send), first(&trace, Rule::XDown));
    let both = format!("goto {}", first(&trace, Rule::XDownArr));
    assert_eq!(debugger.after(&[&both, "sender"]), down);
    assert_eq!(debugger.after(&[&both, "sender 1"]), send);
    assert_eq!(debugger.after(&[&both, "message 1", "sender"]), send);
    debugger.after(&[&both]);
    assert_eq!(
        debugger.say("message 3"),
        "error: there is no message 3: the mailbox has 2 messages"
    );
}

#[test]
fn rule_and_event_breakpoints_hold_both_ways() {
    use Rule::*;
    let events: [(&str, &[Rule]); 4] = [
        ("send", &[Send]),
        ("receive", &[Remove]),
        ("spawn", &[Spawn, SpawnLink, XSpawnMonitor]),
        ("exit", &[Term, TermExc, ExitTerm]),
    ];
    for (trace, mut debugger) in runs() {
        let mut holds = |breakpoint: &str, expected: &dyn Fn(&Node) -> bool| {
            debugger.after(&["delete", "goto 0", &format!("break {breakpoint}")]);
            assert_eq!(
                stops(&mut debugger),
                steps_where(&trace, expected),
                "{breakpoint}"
            );
        };
        for &rule in &Rule::ALL[Rule::SEQUENTIAL.len()..] {
            holds(rule.name(), &|it| it.derivation().any(|it| it == rule));
        }
        for (word, rules) in events {
            holds(word, &|it| it.rule().is_some_and(|it| rules.contains(&it)));
        }
        holds("raise", &|it| it.just_raised().is_some());
        holds("depth 2", &|it| {
            let step = it.steps() as usize;
            depth(it) == 2
                && earlier(&trace, step, |_| true).is_some_and(|it| depth(&trace[it]) < 2)
        });
    }
}

#[test]
fn an_event_breakpoint_takes_a_pattern_and_a_condition() {
    let count = |program, breakpoint| {
        let (_, mut debugger) = run(program, None);
        debugger.after(&[&format!("break {breakpoint}")]);
        stops(&mut debugger).len()
    };
    let ping_pong = sample("ping_pong.core");
    assert_eq!(count(ping_pong, "send {ping, _}"), 2);
    assert_eq!(count(ping_pong, "receive pong"), 2);
    assert_eq!(count(ping_pong, "send if is_atom(Message)"), 3);
    assert_eq!(count(ping_pong, "spawn {_, pong, 0}"), 1);
    assert_eq!(count(ping_pong, "pong/0"), 3);
    assert_eq!(count(WATCHED, "exit killed"), 1);
    assert_eq!(count(WATCHED, "exit {bad, N} if N > 1"), 0);
    assert_eq!(count(sample("race.core"), "exit normal"), 2);
    assert_eq!(count(sample("race.core"), "exit Why if Why /= normal"), 0);
}

#[test]
fn a_function_of_the_users_keeps_its_name() {
    let program = "letrec 'send'/0 = fun () -> 1 'next'/0 = fun () -> 2 in
        {call 'erlang':'!'(call 'erlang':'self'(), 0), apply 'send'/0(), apply 'next'/0()}";
    let redex_at = |breakpoint| {
        let (_, mut debugger) = run(program, None);
        debugger.after(&[&format!("break {breakpoint}"), "continue"]);
        crate::export::StepRecord::redex(debugger.program(), debugger.machine())
    };
    assert_eq!(
        ["send", "next", "send _", "Send"].map(redex_at),
        ["1", "2", "<0>", "<0>"]
    );
}

#[test]
fn origin_follows_an_exit_through_links_a_monitor_and_a_kill() {
    let (trace, mut debugger) = run(sample("links.core"), None);
    let raise = steps_where(&trace, |it| it.just_raised().is_some())[0];
    for rule in [
        Rule::TermExc,
        Rule::Dead,
        Rule::ExitTerm,
        Rule::ExitConv,
        Rule::Remove,
    ] {
        assert_eq!(
            debugger.from(first(&trace, rule), "origin"),
            raise,
            "{rule}"
        );
    }
    assert_eq!(debugger.after(&["continue", "origin"]), raise);
    assert_eq!(debugger.say("print N"), "0");

    let (trace, mut debugger) = run(WATCHED, None);
    let raised = |it: &Node| it.just_raised().is_some() && it.rule() != Some(Rule::ExitTerm);
    assert_eq!(
        debugger.after(&["continue", "origin"]),
        steps_where(&trace, raised)[0]
    );
    assert_eq!(
        debugger.from(first(&trace, Rule::ExitTerm), "origin"),
        first(&trace, Rule::Exit)
    );
}

#[test]
fn the_listings_name_processes_and_tables() {
    let (trace, mut debugger) = run(WATCHED, None);
    debugger.after(&[&format!("goto {}", first(&trace, Rule::XDownArr))]);
    let mut said = [
        "processes",
        "process main",
        "process 99",
        "process mian",
        "exceptions",
        "tables",
    ]
    .map(|line| format!("> {line}\n{}\n", debugger.say(line)))
    .concat();
    let (_, mut debugger) = run(
        "let <T> = call 'ets':'new'('stock', ['ordered_set']) in
         do call 'ets':'insert'(T, [{'fig', 1}, {'plum', 2}]) call 'ets':'insert'(T, {'fig', 3})",
        None,
    );
    for line in ["continue", "tables", "back", "tables"] {
        said += &format!("> {line}\n{}\n", debugger.say(line));
    }
    insta::assert_snapshot!(said);
}
