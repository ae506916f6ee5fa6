use super::{FIB, RERAISES, full_trace, open, programs, steps_where};
use crate::export::StepRecord;
use crate::machine::{Redex, RuleSet};
use crate::node::Node;

/// Holds a command, from every step of every program, against where it should lead.
fn check(setup: &[&str], command: &str, expected: impl Fn(&[Node], usize) -> usize) {
    for program in programs() {
        let (trace, mut debugger) = (full_trace(program), open(program));
        debugger.after(setup);
        for from in 0..trace.len() {
            let reached = debugger.from(from as u64, command);
            assert_eq!(
                reached as usize,
                expected(&trace, from),
                "{command} from {from} in {program}"
            );
        }
    }
}

fn later(trace: &[Node], from: usize, holds: impl Fn(&Node) -> bool) -> Option<usize> {
    (from + 1..trace.len()).find(|&step| holds(&trace[step]))
}

fn earlier(trace: &[Node], from: usize, holds: impl Fn(&Node) -> bool) -> Option<usize> {
    trace[..from].iter().rposition(holds)
}

fn depth(machine: &Node) -> usize {
    machine.stack().depth()
}

#[test]
fn step_and_back_count_rules_and_stop_at_the_ends() {
    check(&[], "step 7", |trace, from| (from + 7).min(trace.len() - 1));
    check(&[], "back 7", |_, from| from.saturating_sub(7));
}

#[test]
fn stepping_passes_over_hidden_rules() {
    let is_shown = |it: &Node| it.rule().is_some_and(|it| !RuleSet::routine().contains(it));
    check(&["hide"], "step 2", |trace, from| {
        let first = later(trace, from, is_shown);
        first
            .and_then(|it| later(trace, it, is_shown))
            .unwrap_or(trace.len() - 1)
    });
    check(&["hide"], "back 2", |trace, from| {
        let first = earlier(trace, from, is_shown);
        first
            .and_then(|it| earlier(trace, it, is_shown))
            .unwrap_or(0)
    });
    let mut debugger = open("{1, {2}}");
    debugger.say("hide routine");
    assert_eq!(debugger.say("step"), "passed over 7 hidden steps");
    assert_eq!((debugger.say("step").as_str(), debugger.step()), ("", 9));
    assert_eq!(debugger.say("back 5"), "passed over 7 hidden steps");
}

#[test]
fn next_goes_to_the_next_result_at_this_depth() {
    check(&[], "next", |trace, from| {
        later(trace, from, |it| {
            it.has_result() && depth(it) <= depth(&trace[from])
        })
        .unwrap_or(trace.len() - 1)
    });
}

#[test]
fn prev_undoes_next() {
    for program in programs() {
        let mut debugger = open(program);
        for from in 0..full_trace(program).len() as u64 - 1 {
            debugger.from(from, "next");
            assert_eq!(debugger.after(&["prev"]), from);
        }
    }
}

#[test]
fn prev_goes_from_a_result_to_the_expression_that_its_frame_handed_out() {
    for program in programs() {
        let (trace, mut debugger) = (full_trace(program), open(program));
        let mut seen = Vec::new();
        for (start, machine) in trace.iter().enumerate() {
            let result = later(&trace, start, |it| {
                it.has_result() && depth(it) <= depth(machine)
            });
            if let (Redex::Expr(..), Some(result)) = (machine.redex(), result)
                && !seen.contains(&result)
            {
                seen.push(result);
                assert_eq!(
                    debugger.from(result as u64, "prev"),
                    start as u64,
                    "{program}"
                );
            }
        }
    }
    let mut debugger = open("let <X> = {1, 2} in X");
    assert_eq!([8, 1].map(|from| debugger.from(from, "prev")), [0, 0]);
}

#[test]
fn line_and_rline_stop_where_a_breakpoint_on_every_line_would() {
    let mut marked = open(FIB);
    for line in [2, 4, 5, 7, 8, 9, 10] {
        marked.after(&[&format!("break line {line}")]);
    }
    let mut debugger = open(FIB);
    for from in (0..full_trace(FIB).len() as u64).step_by(5) {
        assert_eq!(debugger.from(from, "line"), marked.from(from, "continue"));
        assert_eq!(debugger.from(from, "rline"), marked.from(from, "reverse"));
    }
}

#[test]
fn line_passes_over_the_prelude_but_stops_in_a_fun_that_it_calls() {
    let mut debugger = open("call 'lists':'map'(fun (X) ->\n{X}, [1, 2])");
    let stops = [(); 3].map(|()| {
        debugger.after(&["line"]);
        StepRecord::redex(debugger.program(), debugger.machine())
    });
    assert_eq!(stops, ["[1, 2]", "{1}", "{2}"]);
}

#[test]
fn finish_and_pushed_go_to_the_two_ends_of_the_top_frame() {
    check(&[], "finish", |trace, from| match depth(&trace[from]) {
        0 => from,
        here => later(trace, from, |it| depth(it) < here).unwrap_or(trace.len() - 1),
    });
    check(&[], "pushed", |trace, from| {
        earlier(trace, from, |it| depth(it) < depth(&trace[from])).map_or(from, |it| it + 1)
    });
    let mut debugger = open("{[{1}]}");
    assert_eq!(debugger.after(&["goto 7", "frame 2", "pushed"]), 3);
    assert_eq!(debugger.after(&["goto 7", "frame 2", "finish"]), 10);
}

#[test]
fn origin_and_handler_go_to_the_two_ends_of_the_latest_exception() {
    let is_exception = |it: &Node| matches!(it.redex(), Redex::Exception(_));
    let raise_before = |trace: &[Node], from: usize| {
        (1..=from).rfind(|&step| is_exception(&trace[step]) && !is_exception(&trace[step - 1]))
    };
    check(&[], "handler", |trace, from| {
        match raise_before(trace, from) {
            Some(raise) => later(trace, raise, |it| !is_exception(it)).unwrap_or(trace.len() - 1),
            None => from,
        }
    });
    check(&[], "origin", |trace, from| {
        match raise_before(trace, from) {
            Some(raise) if raise == from => trace[from]
                .just_raised()
                .unwrap()
                .cause
                .map_or(from, |it| it as usize),
            raise => raise.unwrap_or(from),
        }
    });
    let raises = |it: &Node| it.just_raised().is_some();
    check(&[], "exception next", |trace, from| {
        later(trace, from, raises).unwrap_or(from)
    });
    check(&[], "exception prev", |trace, from| {
        earlier(trace, from, raises).unwrap_or(from)
    });
}

#[test]
fn origin_follows_re_raises_past_other_exceptions() {
    let raises = steps_where(&full_trace(RERAISES), |it| it.just_raised().is_some());
    let [_early, deep, _in_cleanup, after_cleanup, unmatched, fresh] = raises[..] else {
        panic!("{raises:?}");
    };
    let mut debugger = open(RERAISES);
    assert_eq!(debugger.after(&["continue", "origin", "origin"]), fresh);
    assert_eq!(debugger.after(&["back", "origin"]), unmatched);
    assert_eq!(
        [(); 3].map(|()| debugger.after(&["origin"])),
        [after_cleanup, deep, deep]
    );
    assert_eq!(open(RERAISES).after(&["exception 5"]), unmatched);
    insta::assert_snapshot!(debugger.say("exceptions"));
}

#[test]
fn find_goes_to_a_redex_that_holds_the_text_or_stays() {
    for program in programs() {
        let (trace, mut debugger) = (full_trace(program), open(program));
        debugger.after(&["continue"]);
        let holding = steps_where(&trace, |it| {
            StepRecord::redex(debugger.program(), it).contains("'+'")
        });
        for from in (0..trace.len() as u64).step_by(7) {
            let (before, after) = (
                holding.iter().rfind(|&&it| it < from),
                holding.iter().find(|&&it| it > from),
            );
            assert_eq!(debugger.from(from, "find '+'"), *after.unwrap_or(&from));
            assert_eq!(debugger.from(from, "rfind"), *before.unwrap_or(&from));
        }
    }
}

#[test]
fn a_place_can_be_found_again() {
    let mut debugger = open(RERAISES);
    assert_eq!(
        debugger.after(&["goto 5", "mark here", "continue", "goto here"]),
        5
    );
    let end = debugger.after(&["step", "goto last"]);
    assert_eq!(end as usize, full_trace(RERAISES).len() - 1);
    assert_eq!(debugger.after(&["goto last"]), 6);
}
