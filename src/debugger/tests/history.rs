use std::ops::ControlFlow;

use super::{DENSE, FIB, full_trace, open, programs};
use crate::debugger::history::Spacing;
use crate::debugger::{Command, Debugger, Reply};
use crate::load::{Input, Request};
use crate::machine::{Limit, Limits, Outcome, Program, Rule};
use crate::memory::{self, Size};
use crate::node::Node;
use crate::notation::Notation;

const ENDLESS: &str =
    "letrec 'f'/1 = fun (N) -> apply 'f'/1(call 'erlang':'+'(N, 1)) in apply 'f'/1(0)";

fn shown(program: &Program, machine: &Node) -> String {
    let configuration = Notation::paper(program)
        .configuration(machine, usize::MAX)
        .flat();
    let output = machine.world().output.text();
    format!(
        "{} {:?} {configuration} {output}",
        machine.steps(),
        machine.rule()
    )
}

fn keep_going(_: crate::debugger::Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

#[test]
fn any_jump_gives_exactly_the_configuration_that_single_steps_gave() {
    let prints =
        "do call 'io':'put_chars'(\"a\") do call 'erlang':'put'(1, call 'erlang':'make_ref'())
                  do call 'io':'put_chars'(\"b\") call 'erlang':'get'()";
    let mut random = fastrand::Rng::with_seed(1);
    for program in programs().chain([FIB, prints]) {
        let (trace, mut debugger) = (full_trace(program), open(program));
        for _ in 0..60 {
            let motion = ["goto", "back", "step"][random.usize(..3)];
            let count = random.usize(..if motion == "goto" { trace.len() + 5 } else { 4 });
            let step = debugger.after(&[&format!("{motion} {count}")]) as usize;
            debugger.recall(3, &mut keep_going).unwrap();
            let reached = [debugger.machine()]
                .into_iter()
                .chain(debugger.earlier().take(3));
            let show = |machine| shown(debugger.program(), machine);
            let expected: Vec<_> = trace[..=step].iter().rev().take(4).map(show).collect();
            assert_eq!(reached.map(show).collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn the_number_of_snapshots_stays_bounded() {
    let mut debugger = open(ENDLESS);
    debugger.after(&["goto 1000000"]);
    for motion in ["back", "step", "step"].iter().flat_map(|it| [it; 1000]) {
        debugger.after(&[motion]);
        assert!(debugger.recording.history.len() < 220);
    }
    assert_eq!(debugger.frontier(), 1_001_000);
    assert!(debugger.recording.history.widest_gap() <= 1_001_000 / DENSE.parts);
}

#[test]
fn snapshots_of_a_heap_that_keeps_changing_stay_within_their_budget() {
    let churn = "letrec 'f'/1 = fun (T) -> apply 'f'/1(call 'erlang':'make_tuple'(4000, 0))
                 in apply 'f'/1(0)";
    let spacing = Spacing {
        parts: 512,
        bytes: 2 << 20,
        ..DENSE
    };
    let mut debugger = Debugger::spaced(Request::of(Input::expression(churn)), spacing).unwrap();
    let before = memory::in_use();
    for _ in 0..20 {
        debugger.after(&["step 1000"]);
        assert!(memory::in_use() - before < 3 << 20);
    }
    assert!(debugger.recording.history.len() > 8);
    for step in (1..60).map(|it| it * 7_919 % 20_000) {
        debugger.after(&[&format!("goto {step}")]);
    }
    let gap = debugger.recording.history.widest_gap();
    assert!(gap < 20_000 / 4, "a jump may replay {gap} steps");
    assert_eq!(debugger.after(&["goto 1", "back"]), 0);
}

#[test]
fn at_the_memory_limit_the_debugger_can_go_back_and_return() {
    let mut request = Request::of(Input::expression(
        "letrec 'f'/0 = fun () -> {apply 'f'/0()} in apply 'f'/0()",
    ));
    let memory = Size(8 << 20);
    request.limits = Limits {
        steps: None,
        memory,
    };
    let mut debugger = Debugger::spaced(request, DENSE).unwrap();
    let end = debugger.after(&["continue"]);
    assert!(matches!(debugger.outcome(), Some(Outcome::Limit(Limit::Memory(it))) if *it == memory));
    assert!(debugger.machine().stack().depth() > 100_000);
    assert_eq!(debugger.after(&["back"]), end - 1);
    assert_eq!(debugger.after(&["reverse", "continue"]), end);
}

#[test]
fn a_monitor_can_interrupt_an_endless_motion() {
    let mut debugger = open(ENDLESS);
    for line in [
        "continue",
        "next",
        "goto end",
        "find nothing",
        "exception next",
        "print f(0)",
    ] {
        let mut calls = 0;
        let mut third_call = |_| match (calls += 1, calls).1 {
            3 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        };
        debugger.after(&["goto 1"]);
        let reply = debugger.execute(Command::parse(line).unwrap(), &mut third_call);
        assert!(matches!(reply, Ok(Reply::Interrupted)), "{line}");
    }
}

#[test]
fn the_timeline_and_the_counts_agree_with_the_trace() {
    let (trace, mut debugger) = (full_trace(super::RERAISES), open(super::RERAISES));
    debugger.after(&["continue"]);
    for machine in trace.iter().rev().chain(trace.iter().step_by(5)) {
        let step = machine.steps();
        let sample = debugger.timeline().over(step..step + 1);
        assert_eq!(
            (sample.depth, sample.raised),
            (machine.stack().depth(), machine.just_raised().is_some())
        );
        debugger.after(&[&format!("goto {step}")]);
        let counts = debugger.count_rules(&mut keep_going).unwrap();
        for &rule in Rule::SEQUENTIAL {
            let fired = trace[..=step as usize]
                .iter()
                .filter(|it| it.rule() == Some(rule));
            assert_eq!(counts.of(rule), fired.count() as u64);
        }
    }
}
