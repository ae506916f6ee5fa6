//! A long built-in can be interrupted, and then taken again.

use std::ops::ControlFlow;

use super::{Command, Debugger, Reply, open};
use crate::debugger::Progress;
use crate::machine::tests::observed;

/// Interrupts once the command has stood at one step for a while.
fn interrupt(debugger: &mut Debugger, line: &str) -> Reply {
    let mut steps = Vec::new();
    let monitor = &mut |Progress { step, .. }| {
        steps.push(step);
        match steps.ends_with(&[step; 3]) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    };
    let command = Command::parse(line).unwrap();
    debugger.execute(command, monitor).unwrap()
}

const LONG: &str = "call 'erlang':'byte_size'(call 'erlang':'integer_to_binary'(
    call 'erlang':'bsl'(1, 3000000)))";

#[test]
fn an_interrupted_step_leaves_a_configuration_of_the_run_and_can_be_taken_again() {
    let program = format!("do call 'erlang':'put'('n', 1) {{call 'erlang':'erase'('n'), {LONG}}}");
    let mut debugger = open(&program);
    assert!(matches!(
        interrupt(&mut debugger, "continue"),
        Reply::Interrupted
    ));
    assert!(debugger.outcome().is_none());
    let mut plain = open(&program);
    plain.after(&[&format!("goto {}", debugger.step())]);
    assert_eq!(debugger.say("stack"), plain.say("stack"));
    debugger.after(&["continue"]);
    let outcome = observed(debugger.program(), debugger.outcome().unwrap());
    assert_eq!(outcome, "{1, 903090}");
}

#[test]
fn a_print_and_a_condition_can_be_interrupted() {
    let mut debugger = open("{1, 2}");
    let long = LONG.replace('\n', " ");
    assert!(matches!(
        interrupt(&mut debugger, &format!("print {long}")),
        Reply::Interrupted
    ));
    debugger.after(&[&format!("break PValue if {long}")]);
    assert!(matches!(
        interrupt(&mut debugger, "continue"),
        Reply::Interrupted
    ));
    assert_eq!(debugger.after(&["goto end"]), 6);
}
