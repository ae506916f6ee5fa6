//! Processes through the binary: OTP's behaviours, schedules, blame and limits.

mod support;

use std::fs;
use std::path::PathBuf;

use serde_json::Value;
use support::answers::{assert_no_differences, differences};
use support::beam::answers_of_source;
use support::{ended, repository, run, scratch};

const DIVIDER: &str = "tests/processes/divider.erl";
const FOREVER: &str = "receive after 'infinity' -> 'never'";

fn programs() -> impl Iterator<Item = (String, PathBuf)> {
    let entries = fs::read_dir(repository("tests/processes")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.map(|path| (path.file_stem().unwrap().display().to_string(), path))
}

fn record(arguments: &[&str]) -> Value {
    let ended = ended(arguments, "");
    serde_json::from_str(&ended.stdout).expect(&ended.stderr)
}

#[test]
#[ignore = "needs Erlang"]
fn behaviours_give_the_answers_of_the_beam() {
    for (module, path) in programs().filter(|(name, _)| name.starts_with("otp_")) {
        let label = |function: &str| format!("{module}:{function}()");
        assert_no_differences(&differences(
            &path,
            &module,
            &answers_of_source(&path),
            label,
        ));
    }
}

/// The first line of a racy program says what some schedule does to it.
#[test]
#[ignore = "needs Erlang"]
fn schedules_find_each_race_and_none_that_is_fixed() {
    let mut tried = 0;
    for (_, path) in programs() {
        let text = fs::read_to_string(&path).unwrap();
        let Some(expected) = text.lines().next().unwrap().strip_prefix("%% expect: ") else {
            continue;
        };
        let path = path.display().to_string();
        let end = record(&["run", &path, "--schedules", "300", "--json"]);
        let outcome = match expected {
            "crash" => "exception",
            "deadlock" => "deadlock",
            _ => "value",
        };
        assert_eq!(end["outcome"], outcome, "{path}");
        let seed = end["schedule"].to_string();
        assert_eq!(record(&["run", &path, "--schedule", &seed, "--json"]), end);
        tried += 1;
    }
    assert!(tried >= 5);
}

#[test]
#[ignore = "needs Erlang"]
fn a_crash_is_logged_and_traced_to_its_line_in_the_other_process() {
    for call in ["call()", "supervised()"] {
        let ended = ended(&["run", DIVIDER, "--call", call], "");
        assert_eq!(ended.code, 1);
        for report in ["** Generic server divider terminating", "=CRASH REPORT===="] {
            assert!(ended.stdout.contains(report), "{}", ended.stdout);
        }
        let (_, origin) = (ended.stderr.split_once("first raised as error:badarith"))
            .unwrap_or_else(|| panic!("{}", ended.stderr));
        assert!(
            origin.contains("(divider)\n  --> tests/processes/divider.erl:24\n"),
            "{origin}"
        );

        let mut arguments = vec![
            DIVIDER, "--call", call, "--batch", "--json", "-x", "continue",
        ];
        arguments.extend(["-x", "origin"].repeat(8));
        let step = record(&arguments)["step"].clone();
        assert!(origin.contains(&format!("-x 'goto {step}'")), "{origin}");
    }
}

#[test]
fn a_deadlock_has_its_own_outcome() {
    let ended = ended(&["run", "-e", FOREVER], "");
    assert_eq!(ended.code, 3);
    assert!(
        ended.stderr.contains("<0.80.0> (main) waits at -e:1"),
        "{}",
        ended.stderr
    );
    assert_eq!(run(["-e", FOREVER]).outcome, "deadlock");
}

#[test]
fn the_first_failing_schedule_comes_with_the_command_that_opens_it() {
    let ended = ended(&["run", "samples/race.core", "--schedules", "100"], "");
    assert_eq!(ended.code, 1);
    let seed = ended.stderr.split(' ').nth(1).unwrap();
    let command = format!("framestep samples/race.core --schedule {seed} -x 'goto ");
    assert!(ended.stderr.contains(&command), "{}", ended.stderr);
}

#[test]
fn a_saved_place_keeps_its_schedule_its_clock_and_its_process() {
    let folder = scratch();
    let place = folder.path().join("place").display().to_string();
    let program = "do call 'erlang':'spawn'(fun () -> 1) call 'erlang':'system_time'()";
    let save = format!("save {place}");
    let flags = [
        "--batch",
        "--json",
        "-x",
        "continue",
        "-x",
        "process 81",
        "-x",
        &save,
    ];
    let saved = record(&[&["-e", program, "--schedule", "3"][..], &flags].concat());
    assert_eq!(saved["pid"], "<0.81.0>");
    assert_eq!(record(&["-X", &place, "--batch", "--json"]), saved);
    let time = || record(&["-X", &place, "--batch", "--json", "-x", "process main"]);
    assert_eq!(time(), time());
    let other = ended(&["-X", &place, "--schedule", "4", "--batch"], "");
    assert!(
        other.stderr.contains("with the schedule 3, not 4"),
        "{}",
        other.stderr
    );
}

#[test]
fn a_flood_or_a_spawn_loop_meets_the_memory_limit_and_one_can_go_back() {
    let flood = "call 'erlang':'!'(call 'erlang':'self'(), 'more')".to_owned();
    for deed in [flood, format!("call 'erlang':'spawn'(fun () -> {FOREVER})")] {
        let program = format!("letrec 'f'/0 = fun () -> do {deed} apply 'f'/0() in apply 'f'/0()");
        let limited = ["-e", &program, "--max-memory", "4M"];
        assert!(run(limited).message.contains("--max-memory raises it"));
        let flags = ["--batch", "--json", "-x", "continue", "-x", "goto 1000"];
        assert_eq!(record(&[&limited[..], &flags].concat())["step"], 1000);
    }
}

#[test]
fn equiv_leaves_a_side_that_reaches_processes_inconclusive() {
    let folder = scratch();
    let sides = [("a", "call 'erlang':'spawn'(fun () -> 1)"), ("b", "1")].map(|(name, text)| {
        let path = folder.path().join(name).with_extension("core");
        fs::write(&path, text).unwrap();
        path.display().to_string()
    });
    let ended = ended(&["equiv", &sides[0], &sides[1]], "");
    assert_eq!(ended.code, 4);
    assert!(
        ended.stdout.contains("erlang:spawn/1 needs processes"),
        "{}",
        ended.stdout
    );
}
