//! Small programs, with the rules that they take and how they end.

use super::*;
use crate::node::Pid;
use crate::node::blame::Effect;
use crate::term::Value;

#[test]
fn each_example_uses_its_rule() {
    for &rule in &Rule::ALL[Rule::SEQUENTIAL.len()..] {
        let (mut workspace, node) = load(rule.example(), None);
        let named = trace(&mut workspace, node)
            .into_iter()
            .filter_map(|it| it.rule());
        assert!(
            named.flat_map(Rule::derivation).any(|it| it == rule),
            "{rule}"
        );
    }
}

#[test]
fn a_run_with_one_process_and_no_signal_takes_only_the_machines_rules() {
    let alone = "do @yield() do @is_process_alive(@self()) @process_info(@self(), 'links')";
    assert_eq!(
        (rules(alone).as_str(), result(alone, None).as_str()),
        ("", "{links,[]}")
    );
}

#[test]
fn a_message_crosses_the_ether_and_wakes_its_receiver() {
    let text = format!("let <Me> = @self() in do @spawn(fun () -> @!(Me, 1)) {RECEIVE}");
    assert_eq!(
        rules(&text),
        "Spawn PeekNone Send Msg Term Wake Peek Remove"
    );
}

#[test]
fn an_exit_runs_down_the_links_until_it_is_trapped() {
    let text = format!(
        "do @process_flag('trap_exit', 'true')
         do @spawn_link(fun () -> do @spawn_link(fun () -> @exit('boom')) catch {FOREVER})
         {RECEIVE}"
    );
    assert_eq!(
        rules(&text),
        "Flag SpawnLink PeekNone SpawnLink TermExc Dead ExitTerm Dead ExitConv Wake Peek Remove"
    );
    assert_eq!(result(&text, None), "{'EXIT',<0.81.0>,boom}");
}

#[test]
fn the_fallout_of_an_exception_is_known_before_it_leaves_its_stack() {
    let text = format!(
        "do @process_flag('trap_exit', 'true')
         do @spawn_opt(fun () -> do @spawn_link(fun () -> {{@exit('boom')}}) {FOREVER}, ['link', 'monitor'])
         {RECEIVE}"
    );
    let (mut workspace, node) = load(&text, None);
    let trace = trace(&mut workspace, node);
    let raised = trace.iter().find(|it| it.just_raised().is_some()).unwrap();
    let fallout: Vec<_> = raised.fallout(&Value::atom("boom")).collect();
    let expected = [
        (Pid(81), Effect::Kills, Pid(82)),
        (Pid::MAIN, Effect::Trapped, Pid(81)),
        (Pid::MAIN, Effect::Monitored, Pid(81)),
    ];
    assert_eq!(fallout, expected);
    assert_eq!(raised.fallout(&Value::atom("normal")).count(), 0);
    let blame = trace.last().unwrap().blame().unwrap();
    assert_eq!(blame.death.origin, raised.steps());
}

#[test]
fn an_exit_that_kills_the_main_process_passes_every_handler() {
    let text = format!("catch do @spawn_link(fun () -> @exit('boom')) {FOREVER}");
    assert_eq!(result(&text, None), "exit:boom");
    assert_eq!(result("catch @exit(@self(), 'kill')", None), "exit:killed");
    assert_eq!(result("@exit(@self(), 'bye')", None), "exit:bye");
}

#[test]
fn a_deadlock_says_who_waits_where() {
    let text =
        format!("do @register('other', @spawn(fun () ->\n{FOREVER})) do @!('other', 1)\n{RECEIVE}");
    let expected = "deadlock: the main process waits, and nothing can ever wake it
  <0.80.0> (main) waits at -e:3
  <0.81.0> (other) waits at -e:2, with 1 message that it does not take";
    assert_eq!(result(&text, None), expected);
}

#[test]
fn an_hour_of_sleep_takes_a_few_steps_and_an_hour_on_the_clock() {
    let (mut workspace, mut node) =
        load("receive after 3600000 -> @monotonic_time('second')", None);
    assert_eq!(summary(&finish(&mut workspace, &mut node)), "3600");
    assert!(node.steps() < 50);
}

#[test]
fn a_busy_process_starves_neither_a_timer_nor_another_process() {
    let text = format!(
        "letrec 'spin'/0 = fun () -> apply 'spin'/0() in let <Me> = @self() in
         do @spawn('spin'/0) do @spawn(fun () -> receive after 1 -> @!(Me, 'rang')) {RECEIVE}"
    );
    for schedule in [None, Some(0), Some(1), Some(2)] {
        assert_eq!(result(&text, schedule), "rang");
    }
}

#[test]
fn a_deadline_outlasts_the_messages_that_do_not_match() {
    let text = "let <Me> = @self() in
        letrec 'pester'/0 = fun () -> receive after 30 -> do @!(Me, 'noise') apply 'pester'/0() in
        do @spawn('pester'/0)
        receive <'wanted'> when 'true' -> 'got'
        after 100 -> {@monotonic_time('millisecond'), @process_info(Me, 'message_queue_len')}";
    assert_eq!(result(text, None), "{100,{message_queue_len,3}}");
}

#[test]
fn an_error_that_ends_a_process_is_reported() {
    let text = "do @spawn(fun () -> @error('oops')) receive after 1 -> 'ok'";
    let (mut workspace, mut node) = load(text, None);
    finish(&mut workspace, &mut node);
    let output = node.world().output.text();
    let (heading, body) = output.split_once(" ===\n").unwrap();
    assert!(heading.starts_with("=ERROR REPORT==== "), "{heading}");
    assert!(
        body.starts_with("Error in process <0.81.0> with exit value:\n{oops,["),
        "{body}"
    );
}

#[test]
fn on_load_runs_first_and_in_a_process_of_its_own() {
    let module = |result| {
        format!(
            "module 'm' ['main'/0] attributes ['on_load' = [{{'init', 0}}]]
             'init'/0 = fun () -> do @put('k', 1) do call 'persistent_term':'put'('k', 2) {result}
             'main'/0 = fun () -> {{@get('k'), call 'persistent_term':'get'('k')}} end"
        )
    };
    assert_eq!(result(&module("'ok'"), None), "{undefined,2}");
    assert!(rules(&module("'ok'")).starts_with("XStart XStarted"));
    assert_eq!(result(&module("'no'"), None), "error:undef");
}

#[test]
fn the_group_leader_speaks_the_io_protocol() {
    let text = format!(
        "do @!(@group_leader(), {{'io_request', @self(), 'tag', {{'put_chars', 'unicode', \"hi\"}}}}) {RECEIVE}"
    );
    let (mut workspace, mut node) = load(&text, None);
    assert_eq!(
        summary(&finish(&mut workspace, &mut node)),
        "{io_reply,tag,ok}"
    );
    assert_eq!(*node.world().output.text(), *"hi");
}

#[test]
fn the_systems_names_are_taken_even_where_nothing_can_answer() {
    assert_eq!(result("@is_pid(@whereis('code_server'))", None), "true");
    assert!(
        result("@!('init', 1)", None).contains("a message to the system's init is not supported")
    );
}

#[test]
fn other_nodes_are_refused_by_name() {
    assert!(
        result("@!({'name', 'far'}, 1)", None).contains("reaching the node far is not supported")
    );
}
