//! Each pane and overlay, at two sizes. `INSTA_UPDATE=always` records them anew.

use anyhow::anyhow;

use super::processes::{DEADLOCK, TABLES};
use super::*;
use crate::load::NoEntry;
use crate::tui::menu;

const TALKER: &str = "\
letrec 'count'/1 = fun (N) ->
  case N of
    <0> when 'true' -> call 'io':'format'(\"日本語\\tlift-off~n\", [])
    <_> when 'true' ->
      do call 'io':'format'(\"~p~n\", [N|[]])
         apply 'count'/1(call 'erlang':'-'(N, 1))
  end
in apply 'count'/1(9)";

/// A thousand frames between the exception and its handler.
pub const DEEP: &str = "\
letrec 'down'/1 = fun (N) ->
  case N of
    <0> when 'true' -> call 'erlang':'throw'({'bottom', \"reached\"})
    <_> when 'true' -> [N|apply 'down'/1(call 'erlang':'-'(N, 1))]
  end
in {try apply 'down'/1(1000) of <L> -> L catch <C, R, D> -> R}";

fn at_both_sizes(name: &str, screen: impl Fn((u16, u16)) -> String) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, [SMALL, LARGE].map(screen).join("\n"));
    });
}

macro_rules! snapshots {
    ($($name:ident: $request:expr, $keys:expr;)*) => {$(
        #[test]
        fn $name() {
            at_both_sizes(stringify!($name), |size| Session::new($request, size).keys($keys).screen());
        }
    )*};
}

snapshots! {
    start: sample("length_guard"), "";
    pushed: sample("length_guard"), "5→";
    unwinding: sample("length_guard"), "bExcProp\nc";
    caught: sample("length_guard"), "15g";
    finished: sample("length_guard"), "c";
    stuck: sample("stuck"), "c";
    extension: sample("extensions"), ":break extension\nc";
    folded_frames: program("deep.core", DEEP), "]";
    selected_frame: sample("propagation"), "]↓↓";
    whole_program: sample("propagation"), "40gP";
    bindings: sample("propagation"), "]N";
    output: program("talker.core", TALKER), "cO";
    hidden_rules: sample("recursion"), "v9→";
    zoomed_source: sample("propagation"), "]SZ";
    erlang_source: erlang(), "co";
    core_of_erlang: erlang(), "coC";
    chart: sample("ping_pong"), "cD";
    fallout: sample("links"), "]";
    killed: sample("links"), "]]D";
    deadlock: program("deadlock.core", DEADLOCK), "c";
    exits_list: sample("links"), "cx";
    quiz_on_an_exit: sample("links"), ":break Dead\nc:quiz 1\n?\n";
    tables: program("tables.core", TABLES), "cT";
    breakpoint_picker: sample("length_guard"), "bexc";
    breakpoint_list: sample("propagation"), ":break raise error\n:break line 11\n:break PLet\nB↓ ";
    exception_list: sample("nested_handlers"), "cx";
    mark_list: sample("length_guard"), "7gmbefore\ncM";
    hidden_list: sample("length_guard"), "vV";
    rule_list: sample("length_guard"), "14gR";
    rule_page: sample("length_guard"), "15g:rules ExcTry\n";
    explanation: sample("length_guard"), "14gi";
    help: sample("length_guard"), "?";
    prompt: sample("length_guard"), ":break Exc‹Tab›‹Tab›";
    quiz_question: sample("propagation"), "]:quiz 1\n";
    quiz_verdict: sample("length_guard"), "14g:quiz 1\n?";
    quiz_score: sample("length_guard"), ":quiz 1\n?\n1q";
}

#[test]
fn ascii() {
    let look = Look {
        ascii: true,
        colourless: true,
    };
    at_both_sizes("ascii", |size| {
        Session::of(vec![sample("length_guard")], size, look)
            .keys("14g")
            .screen()
    });
}

#[test]
fn ascii_chart() {
    let look = Look {
        ascii: true,
        colourless: true,
    };
    at_both_sizes("ascii_chart", |size| {
        Session::of(vec![sample("links")], size, look)
            .keys("cDZ")
            .screen()
    });
}

#[test]
fn side_by_side() {
    at_both_sizes("side_by_side", |size| {
        let runs = vec![sample("length_guard_nil"), sample("length_guard")];
        Session::of(runs, size, Look::default())
            .keys("14→")
            .screen()
    });
}

#[test]
fn sample_menu() {
    at_both_sizes("sample_menu", |size| {
        let mut console = console(size, "↓↓\n");
        let chosen = menu::choose_sample(&mut console, Look::default()).unwrap();
        assert_eq!(chosen, Some(samples::ALL[2]));
        text_of(console.terminal.backend().buffer())
    });
}

#[test]
fn function_menu() {
    let module = "module 'm' ['one'/0, 'id'/1] attributes [] 'one'/0 = fun () -> 1 'id'/1 = fun (X) -> X end";
    let missing: NoEntry = program("m.core", module)
        .load()
        .err()
        .unwrap()
        .downcast()
        .unwrap();
    at_both_sizes("function_menu", |size| {
        let mut console = console(size, "id\n4\n2\n");
        let load = |call: &str| match call {
            "id(42)" => Ok(42),
            _ => Err(anyhow!("{call} will not do")),
        };
        assert_eq!(
            menu::ask_call(&mut console, Look::default(), &missing, load).unwrap(),
            Some(42)
        );
        text_of(console.terminal.backend().buffer())
    });
}
