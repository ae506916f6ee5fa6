use std::fmt::Write;
use std::fs;
use std::ops::ControlFlow;

use super::{FIB, full_trace, open};
use crate::debugger::{Debugger, Script};
use crate::load::{Input, Request};

fn transcript(debugger: &mut Debugger, lines: &[&str]) -> String {
    lines.iter().fold(String::new(), |mut text, line| {
        let _ = writeln!(text, "> {line}\n{}", debugger.say(line));
        text
    })
}

#[test]
fn each_slip_gets_a_message_that_names_it() {
    let slips = [
        "stpe",
        "frobnicate",
        "step x",
        "step 99999999999999999999",
        "continue 3",
        "goto",
        "goto ned",
        "break ExcPorp",
        "break excporp",
        "break fbi/1",
        "break fib/2",
        "break other/1",
        "break m:f/1",
        "break line 99",
        "break line 12",
        "break line x",
        "break line other.erl:1",
        "break depth 0",
        "break fib/1 if",
        "break fib/1 if Nn > 1",
        "break fib/1 if N >",
        "break raise {oops",
        "delete 7",
        "delete",
        "hide PVaule",
        "mark 1",
        "unmark x",
        "frame 1",
        "print",
        "print X",
        "print call 'erlang':'+'(1",
        "find",
        "exception 1",
        "origin",
        "finish",
        "back",
        "save",
        "export a.tex 3",
        "export a.tex 5 3",
        "help stpe",
        "version 3",
    ];
    insta::assert_snapshot!(transcript(&mut open(FIB), &slips));
}

#[test]
fn print_reads_the_scope_and_leaves_the_run_as_it_is() {
    let mut debugger = open(FIB);
    debugger.after(&["break line 10 if N == 4", "continue"]);
    let lines = [
        "bindings",
        "stack",
        "print [N, A * B]",
        "print lists:reverse(\"ab\")",
        "print 1 / 0",
        "print put(k, 1)",
        "print get(k)",
        "print io:format(\"hi~n\")",
        "print <A, B>",
        "print spawn(m, f, [])",
        "frame 1",
        "print N",
        "print A",
    ];
    insta::assert_snapshot!(transcript(&mut debugger, &lines));
    let end = debugger.after(&["delete", "continue"]);
    assert_eq!(end as usize, full_trace(FIB).len() - 1);
    assert!(debugger.machine().world().output.text().is_empty());
}

/// What the first release wrote. It must open in every later one.
const FORMAT_1: &str = "\
# framestep commands for -e
version 1
break ExcProp
break raise error:{badmatch, X} if X == \" if \"
disable last
break uncaught
break raise _:error
break fib/1 if N > 2
break lists:map/2
break line 9
break depth 3
hide SLet PValue
mark größe 12
goto 40
";

#[test]
fn a_saved_file_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my place.fs");
    let mut debugger = open(FIB);
    debugger.after(&[
        "break excprop",
        "break raise error {badmatch, X} when X == \" if \"",
        "disable 2",
        "break uncaught",
        "break raise _ error",
        "break fib/1 if N > 2",
        "break lists:map/2",
        "break 9",
        "break depth 3",
        "hide pvalue, slet",
        "goto 12",
        "mark größe",
        "goto 40",
        &format!("save {}", path.display()),
    ]);
    let saved = fs::read_to_string(&path).unwrap();
    assert!(saved.ends_with(FORMAT_1.split_once("version 1\n").unwrap().1));
    for text in [&saved, FORMAT_1] {
        fs::write(&path, text).unwrap();
        let mut reopened = open(FIB);
        for (_, command) in Script::read(&path).unwrap().commands {
            reopened
                .execute(command, &mut |_| ControlFlow::Continue(()))
                .unwrap();
        }
        assert_eq!(reopened.script(&path).unwrap(), saved);
    }
}

#[test]
fn save_replaces_only_its_own_files_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("notes");
    let (save, force) = (
        format!("save {}", path.display()),
        format!("save! {}", path.display()),
    );
    let mut debugger = open(FIB);
    debugger.after(&[&save, "step", &save]);
    let edited = fs::read_to_string(&path).unwrap() + "# my note\n";
    fs::write(&path, &edited).unwrap();
    assert!(
        debugger
            .say(&save)
            .ends_with("notes exists: `save!` replaces it")
    );
    assert_eq!(fs::read_to_string(&path).unwrap(), edited);
    debugger.after(&[&force]);
    assert!(fs::read_to_string(&path).unwrap().ends_with("goto 1\n"));
}

#[test]
fn export_writes_the_run_or_a_range_and_asks_before_it_overwrites() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.json");
    let export = |arguments: &str| {
        format!(
            "export{} {} {}",
            &arguments[..1],
            path.display(),
            &arguments[1..]
        )
    };
    let steps = || {
        let step = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["step"].as_u64();
        fs::read_to_string(&path)
            .unwrap()
            .lines()
            .filter_map(step)
            .collect::<Vec<_>>()
    };
    let mut debugger = open("{1, {2}}");
    assert_eq!(debugger.after(&["step", &export(" ")]), 1);
    assert_eq!(steps(), (0..=9).collect::<Vec<_>>());
    assert!(
        debugger
            .say(&export(" 2 5"))
            .ends_with("exists: `export!` replaces it")
    );
    debugger.after(&["hide PValue", &export("! 2 5")]);
    assert_eq!(steps(), [2, 4, 5]);
    assert_eq!(
        debugger.say(&export("! 20 end")),
        "error: the run ends at step 9"
    );
}

#[test]
fn reload_keeps_breakpoints_and_survives_a_broken_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fib.core");
    fs::write(&path, FIB).unwrap();
    let mut debugger = Debugger::open(Request::of(Input::File(path.clone()))).unwrap();
    let stop = debugger.after(&["break fib/1", "break PLet", "continue"]);
    fs::write(&path, "module").unwrap();
    assert!(debugger.say("reload").starts_with("error: "));
    assert_eq!(debugger.step(), stop);
    fs::write(&path, FIB.replace("'fib'/1", "'other'/1")).unwrap();
    assert!(
        debugger
            .say("reload")
            .contains("breakpoint 1 no longer fits")
    );
    assert_eq!(debugger.say("continue"), "breakpoint 2: PLet");
    fs::write(&path, FIB.replace("(6)", "(7)")).unwrap();
    assert_eq!(debugger.after(&["reload", "continue"]), stop);
    assert_eq!(debugger.say("print N"), "7");
}

#[test]
fn the_prompt_completes_each_kind_of_word() {
    let mut debugger = open(FIB);
    debugger.after(&["break line 10", "continue", "mark sum"]);
    let completed = |line| debugger.complete(line).1.join(" ");
    assert_eq!(completed("re"), "reverse reset reload redraw");
    assert_eq!(completed("break excp"), "ExcProp");
    assert_eq!(completed("break fi"), "fib/1 fib:main/0 fib:fib/1");
    assert_eq!(completed("break raise e"), "error exit");
    assert_eq!(completed("break fib/1 if 1 < "), "B A N _0");
    assert_eq!(completed("goto s"), "start sum");
    assert_eq!(completed("save src/debugger/tes"), "src/debugger/tests/");
    assert_eq!(debugger.complete("print {A,B"), (9, vec!["B".to_owned()]));
}

#[test]
fn no_line_of_random_words_panics() {
    let words = [
        "break",
        "goto",
        "step",
        "back",
        "print",
        "raise",
        "line",
        "depth",
        "if",
        "delete",
        "hide",
        "mark",
        "frame",
        "find",
        "exception",
        "prev",
        "fib",
        "/",
        "1",
        "0",
        "N",
        ":",
        "'",
        "\"",
        "$",
        "\\",
        "{",
        "}",
        "é",
        "_",
        "error",
        "-",
        "18446744073709551615",
        "end",
        " ",
        " ",
        " ",
        " ",
    ];
    let (mut random, mut debugger) = (fastrand::Rng::with_seed(2), open(FIB));
    for _ in 0..3000 {
        let mut line = format!("{} ", words[random.usize(..16)]);
        line.extend((0..random.usize(..6)).map(|_| words[random.usize(..words.len())]));
        debugger.say(&line);
        assert!(line.is_char_boundary(debugger.complete(&line).0));
        assert!(debugger.step() <= debugger.frontier());
    }
}
