//! The contract of the command line: what is printed where, and the exit codes.

mod support;

use serde_json::{Value, json};
use support::{Ended, ended, scratch};

const RAISING: &str =
    "do call 'io':'put_chars'(\"so far\\n\") call 'erlang':'throw'({'up', \"é\"})";

fn record(arguments: &[&str]) -> (i32, Value) {
    let Ended { code, stdout, .. } = ended(&[arguments, &["--json"]].concat(), "");
    assert_eq!(stdout.lines().count(), 1, "{stdout}");
    (code, serde_json::from_str(&stdout).unwrap())
}

#[test]
fn each_outcome_has_its_record_and_its_exit_code() {
    assert_eq!(
        record(&["run", "samples/length_guard_nil.core"]),
        (
            0,
            json!({"outcome": "value", "steps": 28, "values": ["1"], "output": ""})
        )
    );
    let raised = json!({
        "outcome": "exception", "steps": 23, "class": "throw", "reason": "{up,[233]}", "output": "so far\n"
    });
    assert_eq!(record(&["run", "-e", RAISING]), (1, raised));
    let port = "call 'erlang':'open_port'({'spawn', \"ls\"}, [])";
    let halts: [(&[&str], _, _, _); 4] = [
        (&["samples/stuck.core"], 3, "stuck", "PLet does not apply"),
        (&["-e", port], 3, "unsupported", "erlang:open_port/2"),
        (
            &["samples/endless.core", "--max-steps", "99"],
            4,
            "limit",
            "--max-steps",
        ),
        (
            &["-e", GROWING, "--max-memory", "8M"],
            4,
            "limit",
            "--max-memory",
        ),
    ];
    for (program, code, outcome, cause) in halts {
        let (exit, end) = record(&[&["run"], program].concat());
        assert_eq!((exit, &end["outcome"]), (code, &json!(outcome)));
        assert!(end["message"].as_str().unwrap().contains(cause), "{end}");
    }
}

#[test]
fn run_prints_output_and_result_and_reports_on_standard_error() {
    let done = ended(&["run", "-e", "do call 'io':'nl'() {'a', \"b\", 1.0}"], "");
    assert_eq!(
        (done.code, &*done.stdout, &*done.stderr),
        (0, "\n{a,[98],1.0}\n", "")
    );
    let failed = ended(&["run", "-e", RAISING], "");
    assert_eq!((failed.code, &*failed.stdout), (1, "so far\n"));
    assert!(
        failed.stderr.starts_with("uncaught throw:"),
        "{}",
        failed.stderr
    );
}

#[test]
fn an_uncaught_exception_comes_with_the_way_to_its_step() {
    let program = ["samples/propagation.core", "--call", "shares([1, 0])"];
    let report = ended(&[&["run"], &program[..]].concat(), "").stderr;
    insta::assert_snapshot!(report);
    let command = report.trim_end().rsplit('\'').nth(1).unwrap();
    let (_, step) = record(&[&program[..], &["--batch", "-x", command]].concat());
    assert_eq!(
        (&step["rule"], &step["depth"]),
        (&json!("PParams"), &json!(2))
    );
    assert_eq!(step["redex"], "{'error', 'badarith', {…}}ˣ");
}

#[test]
fn batch_prints_the_step_at_which_its_commands_end() {
    let batch = ["samples/length_guard.core", "--batch"];
    let (code, step) = record(&[&batch[..], &["-x", "break ExcProp", "-x", "continue"]].concat());
    let expected = json!({
        "step": 14, "rule": "ExcProp", "depth": 2, "redex": "{'error', 'badarg', {…}}ˣ",
        "top": "try □ of <Try> -> Try catch <T, R> -> 'false'", "pid": "<0.80.0>"
    });
    let mut step = step;
    let at = step.as_object_mut().unwrap().remove("at").unwrap();
    assert_eq!(at["file"], "samples/length_guard.core");
    assert_eq!((code, step), (0, expected));
    let (_, start) = record(&batch);
    assert_eq!(
        (&start["rule"], &start["top"]),
        (&Value::Null, &Value::Null)
    );
    // It is the commands that succeed, whatever the program does.
    assert_eq!(record(&["-e", RAISING, "--batch", "-x", "continue"]).0, 0);
}

#[test]
fn a_saved_place_opens_again() {
    let folder = scratch();
    let file = folder.path().join("my place.fs").display().to_string();
    let (batch, save) = (
        ["samples/propagation.core", "--batch"],
        format!("save {file}"),
    );
    let saving = ["-x", "break ExcTry", "-x", "goto 40", "-x", &save];
    assert_eq!(record(&[&batch[..], &saving].concat()).0, 0);
    assert_eq!(record(&[&batch[..], &["-X", &file]].concat()).1["step"], 40);
    let going_on = ["-X", &file, "-x", "continue"];
    assert_eq!(record(&[&batch[..], &going_on].concat()).1["step"], 94);
}

#[test]
fn bad_usage_and_input_name_their_cause() {
    let module = "samples/recursion.core";
    let slips: [(&[&str], _); 12] = [
        (&["run"], "no program was given"),
        (&["run", "nope.core"], "there is no such file"),
        (&["run", "-e", "lists:seq(1, 3)"], "Erlang, not Core Erlang"),
        (&["run", "-e", "{ok}"], "needs quotes"),
        (&["run", "-e", "‘a’"], "not a straight quote"),
        (&["run", "-e", "let <X> = 1 in Y"], "-e:1:16"),
        (
            &["run", module, "--call", "bodi(1)"],
            "did you mean body/1?",
        ),
        (
            &["run", module, "--call", "tail(1)"],
            "takes 2 arguments, not 1",
        ),
        (&["run", "-e", "1", "--max-memory", "lots"], "such as 512M"),
        (
            &["-e", "1", "--batch", "-x", "break ExcPorp"],
            "did you mean ExcProp?",
        ),
        (&["equiv", "-e", "X"], "two sides"),
        (&["equiv", module, "-e", "X"], "two of a kind"),
    ];
    for (arguments, cause) in slips {
        let Ended {
            code,
            stdout,
            stderr,
        } = ended(arguments, "");
        assert!(
            code == 2 && stdout.is_empty() && stderr.contains(cause),
            "{arguments:?}: {stderr}"
        );
    }
}

#[test]
fn check_is_silent_unless_a_file_is_wrong() {
    let good = ended(&["check", "samples/stuck.core", "samples/endless.core"], "");
    assert_eq!((good.code, good.stdout + &good.stderr), (0, String::new()));
    let bad = ended(&["check", "nope.core", "samples/stuck.core", "-"], "{1, X}");
    assert_eq!(bad.code, 2);
    assert!(
        bad.stderr.contains("nope.core") && bad.stderr.contains(":1:5"),
        "{}",
        bad.stderr
    );
}

#[test]
fn no_report_holds_a_programs_control_characters() {
    let raising =
        "do call 'io':'put_chars'(\"\\e[2J\") call 'erlang':'error'('\x1b]0;x\x07\u{9b}')";
    let commands = [
        "continue",
        "origin",
        "explain",
        "exceptions",
        "stack",
        "print '\\e'",
    ];
    let batch: Vec<_> = commands.into_iter().flat_map(|it| ["-x", it]).collect();
    let reports = [
        ended(&["run", "-e", raising], "").stderr,
        ended(&["run", "-e", "'\x1b[31m' \x07"], "").stderr,
        ended(&["run", "\x1b[31m.core"], "").stderr,
        ended(&[&["-e", raising, "--batch"], &batch[..]].concat(), "").stdout,
        ended(&["equiv", "-e", raising, "-e", "0"], "").stdout,
        ended(&["quiz", "-e", raising], "?\n".repeat(30)).stdout,
    ];
    for report in reports {
        let is_harmless = !report.contains(|it: char| it.is_control() && it != '\n');
        assert!(is_harmless && !report.is_empty(), "{report:?}");
    }
}

const GROWING: &str = "letrec 'f'/0 = fun () -> [1|apply 'f'/0()] in apply 'f'/0()";

/// Wraps 0 so many times, as `wrapper` wraps `A`, and binds the result to `X` and again to `Y`.
fn nested(wrapper: &str, depth: u32, body: &str) -> String {
    format!(
        "letrec 'n'/2 = fun (N, A) -> case N of <0> when 'true' -> A \
         <_> when 'true' -> apply 'n'/2(call 'erlang':'-'(N, 1), {wrapper}) end \
         in let <X, Y> = <apply 'n'/2({depth}, 0), apply 'n'/2({depth}, 0)> in {body}"
    )
}

#[test]
fn large_programs_below_the_limits_run() {
    let elements: Vec<_> = (0..200_000).map(|it| it.to_string()).collect();
    let list = format!("call 'erlang':'length'([{}])", elements.join(","));
    let lets: String = (0..50_000)
        .map(|it| format!("let <X{it}> = {it} in\n"))
        .collect();
    let hashed = |it| format!("call 'erlang':'phash2'({it})");
    let alike = format!(
        "call 'erlang':'=:='({{X, {}}}, {{Y, {}}})",
        hashed("X"),
        hashed("Y")
    );
    let programs = [
        (list, "200000"),
        (lets + "X49999", "49999"),
        (nested("fun () -> A", 300_000, &alike), "true"),
        (nested("{A, A}", 100, "call 'erlang':'=='(X, Y)"), "true"),
    ];
    for (program, result) in programs {
        assert_eq!(ended(&["run", "-"], &program).stdout.trim_end(), result);
    }
}

#[test]
fn past_a_limit_comes_a_message_that_names_it() {
    let doubling =
        "letrec 'f'/1 = fun (L) -> apply 'f'/1(call 'erlang':'++'(L, L)) in apply 'f'/1([1])";
    let programs = [
        (GROWING.to_owned(), 4, "--max-memory"),
        (doubling.to_owned(), 4, "--max-memory"),
        (
            nested("{A, A}", 100, "call 'io':'format'(\"~p\", [X])"),
            4,
            "--max-memory",
        ),
        (
            "call 'erlang':'bsl'(1, 99999999999999)".to_owned(),
            1,
            "system_limit",
        ),
        ("[".repeat(500_000), 2, "2,000 levels"),
        ("(".repeat(40) + "1", 2, "expected"),
    ];
    for (program, code, limit) in programs {
        let done = ended(&["run", "-", "--max-memory", "16M"], &program);
        assert!(
            done.code == code && done.stderr.contains(limit),
            "{}",
            done.stderr
        );
    }
}

#[test]
fn completions_and_the_man_page_know_the_subcommands() {
    for arguments in [
        &["man"][..],
        &["completions", "bash"],
        &["completions", "fish"],
    ] {
        let text = ended(arguments, "").stdout;
        assert!(
            ["equiv", "quiz", "batch"]
                .iter()
                .all(|it| text.contains(it)),
            "{arguments:?}"
        );
    }
}
