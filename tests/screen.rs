//! The real binary in a pseudo-terminal.
#![cfg(unix)]

mod support;

use std::process::{Command, Stdio};

use support::terminal::{FRAMESTEP, LEFT, RIGHT, Terminal};

#[test]
fn the_papers_example_is_stepped_to_its_handler() {
    let mut terminal = Terminal::framestep(&["samples/length_guard.core"]);
    terminal
        .sees("next: SCase")
        .press(RIGHT)
        .sees("step 1 ")
        .sees("pushed");
    terminal.press(LEFT).sees("step 0 ");
    terminal.press("bExcProp\r").sees("● ExcProp");
    terminal
        .press("c")
        .sees("step 14 ")
        .sees("discarded")
        .sees("next: ExcTry");
    terminal.press(RIGHT).sees("caught error:badarg");
    assert!(terminal.press("q").ends().success());
}

#[test]
fn a_signal_restores_the_terminal_even_in_a_long_run() {
    for signal in ["TERM", "HUP"] {
        let mut terminal = Terminal::framestep(&["samples/endless.core", "-x", "continue"]);
        assert!(!terminal.sees("running").signal(signal).ends().success());
    }
}

#[test]
fn any_key_stops_an_endless_run() {
    let mut terminal = Terminal::framestep(&["samples/endless.core"]);
    terminal.sees("step 0 ").press("c").sees("any key stops");
    terminal.press("x").sees("interrupted at step");
    terminal
        .press("c")
        .sees("any key stops")
        .press("\x03")
        .sees("interrupted at step");
    assert!(terminal.press("q").ends().success());
}

#[test]
fn keys_come_from_the_terminal_when_the_program_came_on_standard_input() {
    let mut terminal = Terminal::run(
        "sh",
        &["-c", "echo '{1, 2}' | \"$0\" -", FRAMESTEP],
        (80, 24),
    );
    terminal
        .sees("next: STuple")
        .press("c")
        .sees("the run ends with <{1, 2}>");
    assert!(terminal.press("q").ends().success());
}

#[test]
fn the_layout_follows_a_resize() {
    let mut terminal = Terminal::framestep(&["samples/length_guard.core"]);
    terminal
        .sees("Bindings │ History")
        .resize(140, 40)
        .sees("Nothing has been");
    assert!(terminal.press("q").ends().success());
}

#[test]
fn with_no_program_it_offers_the_samples() {
    let mut terminal = Terminal::framestep(&[]);
    terminal
        .sees("first_steps")
        .press("stuck\r")
        .sees("stuck.core   step 0");
    assert!(
        terminal
            .press("c")
            .sees("Stuck: ")
            .press("q")
            .ends()
            .success()
    );
}

#[test]
fn with_no_main_it_asks_for_a_call() {
    let module = "module 'm' ['pair'/1] attributes [] 'pair'/1 = fun (X) -> {X, X} end";
    let mut terminal = Terminal::framestep(&["-e", module]);
    terminal
        .sees("pair/1")
        .press("\r")
        .sees("Call: pair()")
        .press("7\r");
    terminal
        .sees("step 0 ")
        .press("c")
        .sees("the run ends with <{7, 7}>");
}

#[test]
fn a_witness_opens_with_both_runs_side_by_side() {
    let arguments = ["equiv", "--debug", "-e", "{X}", "-e", "[X]"];
    let mut terminal = Terminal::framestep(&arguments);
    terminal.sees("left  step 0").sees("right  step 0");
    terminal.press("c").sees("<{0}>").sees("<[0]>");
    assert_eq!(terminal.press("q").ends().exit_code(), 1);
    terminal.sees("Different");
}

#[test]
fn a_long_run_shows_progress_and_ctrl_c_reports_the_step() {
    let mut terminal = Terminal::framestep(&["run", "samples/endless.core"]);
    terminal
        .sees("Ctrl-C stops")
        .press("\x03")
        .sees("interrupted");
    assert_eq!(terminal.ends().exit_code(), 130);
}

#[test]
fn without_a_terminal_it_points_to_run_and_trace() {
    let output = Command::new(FRAMESTEP)
        .args(["-e", "1"])
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        message.contains("framestep run") && message.contains("framestep trace"),
        "{message}"
    );
}

#[test]
#[ignore = "needs Erlang"]
fn two_keys_lead_to_the_line_that_raised_and_its_variables() {
    let mut terminal = Terminal::framestep(&["samples/invoice.erl"]);
    terminal
        .sees("step 0 ")
        .press("c")
        .sees("uncaught error:badarith");
    terminal
        .press("o")
        .sees("▶     Price * Count.")
        .sees("Price = unknown");
    terminal.press("jj").sees("Fruit = plum");
}
