//! `framestep rules` and `framestep quiz`, as a student meets them.

mod support;

use support::{ended, framestep, stdout_of};

const GUARD: &str = "samples/length_guard.core";

/// The exit code, and all that is printed, with these answers on standard input.
fn dialogue(arguments: &[&str], answers: impl AsRef<[u8]>) -> (i32, String) {
    let done = ended(arguments, answers);
    (done.code, done.stdout + &done.stderr)
}

#[test]
fn rules_lists_all_or_a_group_and_explains_one() {
    let rules = |arguments: &[&str]| stdout_of(framestep().arg("rules").args(arguments));
    let listed = |text: String| {
        text.lines()
            .filter(|it| it.starts_with("  ") && !it.starts_with("   "))
            .count()
    };
    assert_eq!(listed(rules(&[])), 90);
    assert_eq!(listed(rules(&["exception"])), 5);
    assert!(rules(&["sparams₀"]).starts_with("SParams0"));
    assert!(rules(&["--symbols"]).contains("the empty stack"));
    assert!(rules(&["ExcTry", "--ascii"]).is_ascii());
}

#[test]
fn a_near_miss_gets_a_suggestion() {
    for arguments in [
        &["rules", "ExcPorp"][..],
        &["quiz", GUARD, "--hide", "ExcPorp"],
    ] {
        let (code, printed) = dialogue(arguments, "");
        assert!(
            code == 2 && printed.contains("did you mean ExcProp?"),
            "{printed}"
        );
    }
}

#[test]
fn a_quiz_is_a_dialogue_that_ends_with_a_score() {
    let arguments = ["quiz", GUARD, "--seed", "1", "--hide", "routine"];
    let (code, printed) = dialogue(&arguments, "pparams\n3\nwhat\n\nExcProp\n?\nQ\n");
    assert_eq!(code, 0);
    insta::assert_snapshot!(printed);
}

#[test]
fn the_seed_fixes_the_questions_and_one_is_told_if_none_was_given() {
    let answers = "a\n".repeat(10);
    let (_, first) = dialogue(&["quiz", GUARD], &answers);
    let seed = first
        .split(['(', ')'])
        .nth(1)
        .unwrap()
        .trim_start_matches("--seed ");
    assert_eq!(
        dialogue(&["quiz", GUARD, "--seed", seed], &answers).1,
        first
    );
    assert!(first.contains("Question 10 of 10") && first.contains("Score: "));
}

#[test]
fn odd_input_and_its_end_lose_no_score() {
    let answers = [&b"\xff\x1b[2J\n0\n"[..], &[b'x'; 10_000], b"\nPValue"].concat();
    let (code, printed) = dialogue(&["quiz", "-e", "1"], answers);
    assert_eq!((code, printed.matches("Type a letter").count()), (0, 3));
    assert!(
        printed.contains("Score: 1 of 1") && !printed.contains('\x1b'),
        "{printed}"
    );
    assert!(
        dialogue(&["quiz", GUARD], "")
            .1
            .contains("No question was answered")
    );
}

#[test]
fn an_endless_program_says_how_far_its_questions_go() {
    let (code, printed) = dialogue(&["quiz", "samples/endless.core", "-n", "1"], "?\n");
    assert!(
        code == 0 && printed.contains("the first 100,000 steps"),
        "{printed}"
    );
}

#[test]
fn a_quiz_with_nothing_to_ask_says_why() {
    let cases = [
        (&["quiz", GUARD, "--hide", "all"][..], "is hidden"),
        (&["quiz", "-"], "reads your answers from standard input"),
    ];
    for (arguments, why) in cases {
        let (code, printed) = dialogue(arguments, "1");
        assert!(code == 2 && printed.contains(why), "{printed}");
    }
}
