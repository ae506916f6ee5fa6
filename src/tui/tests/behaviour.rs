//! What keys and the mouse do.

use std::time::Instant;

use ratatui::style::Color;

use super::snapshots::DEEP;
use super::*;

fn guard() -> Session {
    Session::new(sample("length_guard"), SMALL)
}

#[test]
fn a_count_repeats_a_key() {
    let mut session = guard();
    assert_eq!(session.keys("12→").steps(), [12]);
    assert_eq!(session.keys("3←").steps(), [9]);
    assert_eq!(session.keys("4g").steps(), [4]);
    assert_eq!(session.keys(":break PValue\n2c").steps(), [9]);
    assert_eq!(session.keys("5‹Esc›→").steps(), [10]);
}

#[test]
fn every_key_changes_the_screen_or_says_why_not() {
    // These act on the terminal itself.
    let unseen = ["redraw", "suspend", "quit"];
    let entries = COMMANDS
        .iter()
        .filter(|entry| !unseen.contains(&entry.name));
    let keys = entries
        .flat_map(|entry| entry.keys)
        .map(|(key, _)| format!("‹{key}›"));
    for key in keys.chain(["y", "‹Del›", "‹Ctrl-C›", "7"].map(String::from)) {
        for step in ["0", "14", "end"] {
            let mut session = guard();
            session
                .commands(&[&format!("goto {step}")])
                .with(|app| app.state.messages.clear());
            let before = session.buffer().clone();
            assert!(
                *session.keys(&key).buffer() != before,
                "{key} at step {step}"
            );
        }
    }
}

#[test]
fn keys_that_have_queued_up_are_taken_before_the_next_frame() {
    let mut session = guard();
    session.with(|app| {
        app.device.waiting().unwrap().extend(events("→→"));
        app.react().unwrap();
    });
    assert_eq!(session.steps(), [2]);
}

#[test]
fn a_key_interrupts_an_endless_run_and_does_nothing_else() {
    for key in ["q", "‹Ctrl-C›"] {
        let mut session = Session::new(sample("endless"), SMALL);
        session.with(|app| {
            app.device
                .waiting()
                .unwrap()
                .extend(events(&format!("c{key}")));
            app.react().unwrap();
        });
        assert!(!session.shows("interrupted at step").has_quit);
    }
}

#[test]
fn only_a_second_ctrl_c_quits() {
    assert!(!guard().keys("‹Ctrl-C›→‹Ctrl-C›").has_quit);
    assert!(guard().keys("‹Ctrl-C›‹Ctrl-C›").has_quit);
}

#[test]
fn play_stops_at_a_breakpoint() {
    let mut session = guard();
    session
        .keys(":break ExcProp\n ")
        .shows("playing 4 steps a second")
        .keys("+")
        .shows("8 steps a second");
    session.with(|app| {
        while app.state.next_tick.is_some() {
            app.state.next_tick = Some(Instant::now());
            app.play_on();
        }
    });
    assert_eq!(session.shows("breakpoint 1: ExcProp").steps(), [14]);
    session.keys(" c").shows("paused");
}

#[test]
fn going_back_keeps_the_scroll_position_and_going_on_finds_the_redex_again() {
    let (comment, redex) = ("% The paper's example", "9▶");
    let mut session = guard();
    session.keys("10gS20↑").shows(comment);
    session.keys("←").shows(comment);
    session.keys("→").shows(redex).lacks(comment);
    session.keys("←").shows(comment);
    session.keys("‹Esc›").shows(redex);
}

#[test]
fn selecting_passes_over_a_fold_both_ways_and_the_top_frame_stays() {
    let mut session = Session::new(program("deep.core", DEEP), SMALL);
    session.keys("]↓↓").shows("Frame 1,001,");
    session.keys("↓").shows("Frame 3,").shows("1,002! ");
    session.keys("↑").shows("Frame 1,001,");
    session.keys("u30↓").shows("Frame 971,").shows("1,002! ");
    session.keys("u:frame 500\n").shows("500▶").shows("1,002! ");
    session.keys("\n").shows("depth 500\n").shows("pushed");
}

#[test]
fn the_handler_is_in_view_however_many_frames_are_doomed() {
    let mut session = Session::new(program("deep.core", DEEP), SMALL);
    session
        .keys("u]")
        .shows("1,000 doomed, then a handler")
        .shows("2  try □");
}

#[test]
fn terms_expand_and_lists_turn_into_strings() {
    let mut session = Session::new(program("deep.core", DEEP), LARGE);
    session
        .keys("]")
        .shows("[114, 101,")
        .keys("s")
        .shows("\"reached\"");
    session
        .shows("{…}}ˣ")
        .keys(".")
        .lacks("{…}}ˣ")
        .keys(",")
        .shows("{…}}ˣ");
}

#[test]
fn a_quiz_gives_nothing_away() {
    let mut session = Session::new(sample("propagation"), LARGE);
    let telltales = [
        "next: ExcProp",
        "doomed",
        "catches it",
        "History",
        "deepest",
    ];
    session.keys("c[");
    telltales.iter().for_each(|it| _ = session.shows(it));
    session.keys(":quiz 3\n");
    telltales.iter().for_each(|it| _ = session.lacks(it));
    session.lacks(" handler │");
}

#[test]
fn a_quiz_asks_nothing_about_hidden_rules_and_ends_with_the_run() {
    let mut session = guard();
    session.keys(":hide all\n:show ExcProp\n:quiz 1\n");
    assert_eq!(session.steps(), [13]);
    session.shows("Which frame will catch").keys("?\n");
    session.shows("Which rule applies next?").keys("?\n");
    session.shows("Score: 0 of 2").shows("ExcProp");
}

#[test]
fn two_runs_move_together_or_apart() {
    let runs = vec![sample("length_guard_nil"), sample("length_guard")];
    let mut session = Session::of(runs, LARGE, Look::default());
    assert_eq!(session.keys("3→").steps(), [3, 3]);
    assert_eq!(session.keys("t→").steps(), [4, 3]);
    assert_eq!(session.keys("w←").steps(), [4, 2]);
    assert_eq!(session.keys("t]").steps(), [4, 13]);
    session.shows("length_guard_nil.core: no later step raises");
}

#[test]
fn the_mouse_reaches_tabs_frames_lines_steps_and_hints() {
    let mut session = guard();
    session
        .keys("14g")
        .click("try □")
        .shows("Frame 2,")
        .keys("‹Esc›");
    session.click("Bindings").shows("L = 0");
    session.click(" 8  case").shows("breakpoint 1 is set");
    assert_eq!(session.click("!┃").steps(), [13]);
    assert_eq!(session.click("← back").steps(), [12]);
    assert_eq!(session.click("History").click("SCallParam").steps(), [10]);
    for _ in 0..3 {
        session.mouse(MouseEventKind::ScrollUp, "Program");
    }
    session.shows("% The paper's example");
}

#[test]
fn lists_switch_delete_and_jump() {
    let mut session = guard();
    session
        .keys("bExcTry\n")
        .shows("● ExcTry")
        .keys("bexctry\n")
        .lacks("● ExcTry");
    session
        .keys("bdepth 3\n")
        .shows("● depth 3")
        .keys("B ‹Esc›")
        .lacks("● depth 3");
    session
        .keys("B‹Del›")
        .keys("B")
        .shows("there is no breakpoint");
    assert_eq!(session.keys("cx\n").steps(), [13]);
}

#[test]
fn the_prompt_remembers_completes_and_suggests() {
    let mut session = guard();
    session
        .keys(":break ExcPorp\n")
        .shows("did you mean")
        .shows("ExcProp?");
    session.keys(":↑").shows(":break ExcPorp").keys("‹Esc›");
    session.keys(":brea‹Tab› ExcP‹Tab›\n").shows("● ExcProp");
    session.keys("4g=L + 41\n").shows("\n 41\n");
}

#[test]
fn commands_given_at_the_start_show_their_replies_and_stop_at_an_error() {
    let mut session = guard();
    session.commands(&["break ExcProp", "continue", "goto nowhere", "step"]);
    session
        .shows("breakpoint 1 is set")
        .shows("no mark `nowhere`")
        .shows("from -x 'step' on");
    assert_eq!(session.steps(), [14]);
}

#[test]
fn export_asks_before_it_replaces_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run.md");
    std::fs::write(&file, "notes").unwrap();
    let export = format!(":export {}\n", file.display());
    let mut session = guard();
    session
        .keys("3→")
        .keys(&export)
        .shows("Replace it?")
        .keys("n");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "notes");
    session.keys(&export).keys("y");
    assert!(
        std::fs::read_to_string(&file)
            .unwrap()
            .contains("SCaseSuccess")
    );
}

#[test]
fn no_colour_and_ascii_hold_for_every_cell() {
    let look = Look {
        ascii: true,
        colourless: true,
    };
    let mut session = Session::of(vec![sample("propagation")], LARGE, look);
    for keys in [
        "]",
        "↓",
        "i",
        "‹Esc›?",
        "‹Esc›R",
        "\n",
        "‹Esc›‹Esc›b",
        "‹Esc›z",
        "?",
    ] {
        session.keys(keys).lacks("\\x{");
        let cells = &session.buffer().content;
        assert!(
            cells
                .iter()
                .all(|it| it.symbol().is_ascii() && it.fg == Color::Reset),
            "{keys}"
        );
    }
}

#[test]
fn a_programs_text_cannot_steer_the_terminal() {
    let text = "% \u{1b}[2J \u{9b} \u{202e}\n\
        let <X> = '\\e]0;x\\007' in do call 'io':'put_chars'(\"\\e[31m\\r\\b\") call 'erlang':'throw'(X)";
    let mut session = Session::new(program("\u{1b}[1m.core", text), LARGE);
    for keys in ["c", "o", "x", "‹Esc›i", "‹Esc›s=X\n"] {
        let screen = session.keys(keys).screen().replace('\n', "");
        assert_eq!(notation::visible(&screen), screen);
    }
    session.shows(r"\e[31m").shows(r"% \e[2J");
}

#[test]
fn huge_states_are_drawn_in_every_pane() {
    let doubling = "letrec 'twice'/2 = fun (N, T) -> case N of
        <0> when 'true' -> call 'erlang':'throw'(T)
        <_> when 'true' -> apply 'twice'/2(call 'erlang':'-'(N, 1), {T, T}) end
        in apply 'twice'/2(200, 'leaf')";
    let long_line = format!(
        "{{[{}], call 'erlang':'throw'('far')}}",
        vec!["1"; 5000].join(",")
    );
    for text in [doubling, &long_line] {
        let mut session = Session::new(program("huge.core", text), LARGE);
        session
            .keys("co")
            .shows("raised now")
            .shows("━━━━")
            .keys("..")
            .keys("i")
            .keys("‹Esc›x");
    }
}
