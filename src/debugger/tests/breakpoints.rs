use super::{FIB, RERAISES, full_trace, open, programs, steps_where};
use crate::debugger::Debugger;
use crate::machine::Rule;
use crate::node::Node;

/// Where `continue` stops on its way to the end. `reverse` must stop at the same steps.
pub fn stops(debugger: &mut Debugger) -> Vec<u64> {
    let mut stops_of = |motion| {
        let mut stops = Vec::new();
        while debugger.say(motion).starts_with("breakpoint") {
            stops.push(debugger.step());
        }
        stops
    };
    let forwards = stops_of("continue");
    let backwards = stops_of("reverse");
    let inner = forwards.iter().filter(|&&step| step != debugger.frontier());
    assert!(inner.eq(backwards.iter().rev().filter(|&&step| step != 0)));
    forwards
}

fn stops_at(program: &str, breakpoint: &str) -> Vec<u64> {
    let mut debugger = open(program);
    debugger.after(&[&format!("break {breakpoint}")]);
    stops(&mut debugger)
}

/// What an expression gives at each stop.
fn seen_at(program: &str, breakpoint: &str, expression: &str) -> String {
    let mut debugger = open(program);
    let seen = stops_at(program, breakpoint).into_iter().map(|step| {
        debugger.from(step, "frame");
        debugger.say(&format!("print {expression}"))
    });
    seen.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_rule_breakpoint_holds_at_each_step_that_the_rule_produced() {
    for program in programs() {
        let trace = full_trace(program);
        for &rule in Rule::SEQUENTIAL {
            let expected = steps_where(&trace, |it| it.rule() == Some(rule));
            assert_eq!(
                stops_at(program, rule.name()),
                expected,
                "{rule} in {program}"
            );
        }
    }
}

#[test]
fn a_depth_breakpoint_holds_where_the_stack_grows_to_it() {
    for program in programs() {
        let trace = full_trace(program);
        for depth in 1..8 {
            let grows = |it: &Node| {
                it.stack().depth() == depth
                    && trace[it.steps() as usize - 1].stack().depth() < depth
            };
            assert_eq!(
                stops_at(program, &format!("depth {depth}")),
                steps_where(&trace, grows)
            );
        }
    }
}

#[test]
fn a_raise_breakpoint_chooses_by_class_pattern_and_handler() {
    let reasons = |breakpoint| seen_at(RERAISES, breakpoint, "Reason");
    assert_eq!(stops_at(RERAISES, "raise").len(), 6);
    assert_eq!(reasons("raise error"), "in_cleanup {fresh, {deep, 1}}");
    assert_eq!(reasons("raise early"), "early");
    assert_eq!(reasons("raise exit:early"), "early");
    assert_eq!(reasons("raise throw early"), "");
    assert_eq!(reasons("raise error {'fresh', _}"), "{fresh, {deep, 1}}");
    assert_eq!(
        reasons("raise {_, N} if N == 1"),
        "{deep, 1} {deep, 1} {deep, 1}"
    );
    assert_eq!(reasons("raise if Class == exit"), "early");
    assert_eq!(reasons("uncaught"), "{fresh, {deep, 1}}");
}

#[test]
fn a_function_breakpoint_holds_on_entry_and_sees_the_names_of_the_chosen_clause() {
    assert_eq!(stops_at(FIB, "fib/1").len(), 25);
    assert_eq!(stops_at(FIB, "fib:fib"), stops_at(FIB, "fib/1"));
    assert_eq!(stops_at(FIB, "main/0"), [4]);
    assert_eq!(seen_at(FIB, "fib/1 if N > 2", "N"), "6 5 4 3 3 4 3");
    assert_eq!(
        seen_at(FIB, "fib/1 if call 'erlang':'=='(_0, 4)", "fib(_0 + 1)"),
        "5 5"
    );
    assert_eq!(stops_at(FIB, "erlang:'+'/2").len(), 12);
}

#[test]
fn a_breakpoint_loads_the_module_that_it_is_in() {
    let program = "call 'lists':'foldl'(fun (X, A) -> [X|A], [], [1, 2])";
    assert_eq!(stops_at(program, "lists:foldl/3").first(), Some(&20));
    assert!(
        open(program)
            .say("break line lists.erl:1")
            .starts_with("breakpoint 1 is set")
    );
}

#[test]
fn a_line_breakpoint_holds_each_time_that_the_line_is_reached() {
    assert_eq!(
        seen_at(FIB, "line 10 if N > 3", "{A, B}"),
        "{2, 1} {3, 2} {2, 1} {5, 3}"
    );
    assert_eq!(stops_at(FIB, "line 9").len(), 12);
    assert_eq!(open(FIB).say("break line 6"), "breakpoint 1 is set: line 7");
}

#[test]
fn breakpoints_can_be_switched_off_and_deleted() {
    let mut debugger = open(FIB);
    debugger.after(&[
        "break PLet",
        "break main/0",
        "break line 9",
        "break plet",
        "disable last",
    ]);
    debugger.after(&["delete 3"]);
    assert_eq!(
        debugger.say("breakpoints"),
        "1  PLet  (disabled)\n2  main/0"
    );
    assert_eq!(stops(&mut debugger), [4]);
    debugger.after(&["enable", "delete main/0"]);
    assert_eq!(stops(&mut debugger).len(), 24);
}
