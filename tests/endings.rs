//! How the binary tells of a run that halts or meets something unsupported, and in which characters.

mod support;

use std::fs;

use support::{ended, framestep, repository, run, scratch};

#[test]
fn halting_ends_the_run_with_the_exit_code_of_an_escript() {
    let halts = [
        ("", 0, ""),
        ("3", 3, ""),
        ("300, [{'flush', 'false'}]", 44, ""),
        ("\"boom\"", 1, "halted with the slogan \"boom\""),
        ("'abort'", 134, "halted with abort"),
    ];
    for (arguments, code, words) in halts {
        let program = format!(
            "do call 'io':'put_chars'(\"hi\") do catch call 'erlang':'halt'({arguments}) 'after'"
        );
        let ended = ended(&["run", "-e", &program], "");
        assert_eq!((ended.code, &*ended.stdout), (code, "hi"));
        assert!(ended.stderr.contains(words) && ended.stderr.is_empty() == words.is_empty());
    }
    let record = ended(&["run", "--json", "-e", "call 'erlang':'halt'(7)"], "").stdout;
    assert!(record.starts_with("{\"outcome\":\"halted\"") && record.contains("\"status\":7"));
    for bad in ["-1", "'stop'", "0, ['flush']"] {
        let end = run(["-e", &format!("call 'erlang':'halt'({bad})")]);
        assert_eq!(end.reason, "badarg");
    }
}

#[test]
fn what_is_unsupported_is_told_at_the_users_line() {
    let lacking = "fun 'erlang':'load_nif'/2";
    let message = |program: &str| run(["-e", program]).message;
    let direct = message("do 1\ncall 'erlang':'load_nif'(1, 2)");
    assert!(direct.starts_with("erlang:load_nif/2 ") && direct.ends_with("(at -e:2)"));
    // The callback makes a call into the library that returns, and then one that does not.
    let nested = message(&format!(
        "call 'lists':'map'(fun (X) -> do call 'lists':'seq'(1, 3)\n\n\
         call 'lists':'foldl'({lacking}, 0, [X]), [1])"
    ));
    let start = "lists:foldl/3 is not supported (at -e:3), because erlang:load_nif/2 ";
    assert!(nested.starts_with(start), "{nested}");
}

#[test]
#[ignore = "needs Erlang"]
fn a_tail_call_into_otp_is_named_as_the_user_wrote_it() {
    let folder = scratch();
    let file = folder.path().join("m.erl");
    fs::write(
        &file,
        "-module(m).\n-export([main/0]).\nmain() ->\n    os:cmd(\"true\").\n",
    )
    .unwrap();
    let message = run([&file]).message;
    assert!(
        message.starts_with("os:cmd/1 ") && message.contains("m.erl:4)"),
        "{message}"
    );
}

#[test]
fn a_locale_that_is_not_utf_8_gets_ascii() {
    let sample = "samples/propagation.core";
    let commands: [&[&str]; 10] = [
        &["--help"],
        &["équiv", "--é"],
        &["man"],
        &["rules", "ExcTry"],
        &["trace", sample],
        &["quiz", sample],
        &[
            sample, "--batch", "-x", "goto 48", "-x", "explain", "-x", "help",
        ],
        &["run", "-e", "call 'erlang':'error'('é')"],
        &["check", "-e", "‘a’"],
        &["equiv", "-e", "X", "-e", "{X}"],
    ];
    let said = |arguments: &[&str], [all, lang]: [&str; 2]| {
        let mut command = framestep();
        command
            .env("LC_ALL", all)
            .env_remove("LC_CTYPE")
            .env("LANG", lang);
        let done = command
            .current_dir(repository(""))
            .args(arguments)
            .output()
            .unwrap();
        String::from_utf8([done.stdout, done.stderr].concat()).unwrap()
    };
    for arguments in commands {
        let text = said(arguments, ["C", "en_US.UTF-8"]);
        assert!(!text.is_empty() && text.is_ascii(), "{text}");
    }
    assert!(said(commands[3], ["", "de_DE.ISO-8859-1"]).is_ascii());
    assert!(!said(commands[3], ["", "de_DE.utf8"]).is_ascii());
    assert!(!said(commands[3], ["", ""]).is_ascii());
    let printing = ["run", "-e", "call 'io':'put_chars'([233])"];
    assert!(said(&printing, ["C", ""]).starts_with('é'));
}
