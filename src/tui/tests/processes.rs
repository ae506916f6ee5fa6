//! The panes for processes and tables.

use super::*;

pub const DEADLOCK: &str = "\
let <Me> = call 'erlang':'self'() in
do call 'erlang':'spawn'(fun () ->
     do call 'erlang':'register'('日本\\e[2J', call 'erlang':'self'())
     do call 'erlang':'!'(Me, 'one')
     do call 'erlang':'!'(Me, {'two', '\\e[2J'})
     receive <'go'> when 'true' -> 1 after 'infinity' -> 0)
receive <'done'> when 'true' -> 1 after 'infinity' -> 0";

pub const TABLES: &str = "\
let <T> = call 'ets':'new'('stock', ['ordered_set']) in
do call 'ets':'insert'(T, call 'lists':'map'(fun (N) -> {N, 'left'}, call 'lists':'seq'(1, 90)))
call 'ets':'insert'(T, {2, 'sold'})";

/// Three hundred processes, each of which sends the main one a message and then waits.
const CROWD: &str = "\
let <Me> = call 'erlang':'self'() in
do call 'lists':'foreach'(
     fun (N) -> call 'erlang':'spawn'(fun () -> do call 'erlang':'!'(Me, {'n', N}) receive after 'infinity' -> 0),
     call 'lists':'seq'(1, 300))
receive <{'n', 300}> when 'true' -> 1 after 'infinity' -> 0";

#[test]
fn a_sequential_run_is_offered_nothing_about_processes() {
    let mut session = Session::new(sample("length_guard"), LARGE);
    session
        .keys("c")
        .lacks("Processes")
        .lacks("Tables")
        .lacks("<0.80.0>");
    session.keys("A").shows("only one process");
    for list in ["b", "V", "R"] {
        session
            .keys(&format!("{list}spawn"))
            .lacks("SpawnLink")
            .keys("‹Esc›‹Esc›");
    }
    let mut session = Session::new(sample("ping_pong"), LARGE);
    session
        .lacks("Processes")
        .keys("c")
        .shows("Processes")
        .shows("Messages");
    for list in ["b", "V", "R"] {
        session
            .keys(&format!("{list}spawn"))
            .shows("SpawnLink")
            .keys("‹Esc›‹Esc›");
    }
}

#[test]
fn selecting_follows_a_process_and_a_message_leads_to_its_send() {
    let mut session = Session::new(program("deadlock.core", DEADLOCK), LARGE);
    session
        .keys("cA↓↓!")
        .shows("╭ Send")
        .shows("sends the message {'two'");
    session
        .keys("c")
        .click("'one' from")
        .keys("!")
        .shows("sends the message 'one'");
    session
        .keys("cA‹PgDn›")
        .shows("following")
        .shows("stepping stops only in <0.81.0>");
    session.keys("‹Esc›").lacks("following");
    assert!(!session.screen().contains('\x1b'));
}

#[test]
fn one_stack_is_never_compared_with_another() {
    let mut session = Session::new(sample("ping_pong"), LARGE);
    session.keys(":break Msg\n");
    for _ in 0..4 {
        session
            .keys("c")
            .lacks("popped")
            .lacks("pushed")
            .lacks("changed");
    }
}

#[test]
fn a_crowd_is_shown_around_the_process_and_the_cursor() {
    let mut session = Session::new(program("crowd.core", CROWD), LARGE);
    session
        .keys(":break Remove\nc:break Peek\nr")
        .shows("> 300 {'n', 300}")
        .shows("other messages");
    session
        .keys(":process 230\n")
        .shows("<0.229.0>")
        .shows("<0.231.0>")
        .shows("301 alive");
}

#[test]
fn a_table_scrolls_and_shows_a_write_only_at_its_step() {
    let mut session = Session::new(program("tables.core", TABLES), SMALL);
    session
        .lacks("Tables")
        .keys("cT")
        .shows("- {2, 'left'}")
        .shows("+ {2, 'sold'}");
    session
        .keys("←")
        .lacks("+ {")
        .keys("Z99↓")
        .shows("{90, 'left'}");
}
