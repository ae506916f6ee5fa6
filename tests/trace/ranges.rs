//! Which steps a trace has: `--from`, `--to`, `--hide` and the limit.

use crate::{ENDLESS, PAPER, Records, trace};

#[test]
fn a_range_is_that_part_of_the_whole_trace() {
    let whole = Records::of(&[PAPER]);
    assert_eq!(whole.numbers(), Vec::from_iter(0..=21));
    for (from, to) in [(0, 0), (1, 1), (2, 9), (13, 15), (20, 21)] {
        let part = Records::of(&[PAPER, "--from", &from.to_string(), "--to", &to.to_string()]);
        assert_eq!(part.steps, whole.steps[from..=to]);
        assert_eq!(
            (part.end["steps"].as_u64(), part.code),
            (Some(to as u64), 0)
        );
    }
}

#[test]
fn the_end_record_says_whether_the_run_ended_within_the_range() {
    for (to, outcome) in [("20", "limit"), ("21", "value"), ("99", "value")] {
        assert_eq!(Records::of(&[PAPER, "--to", to]).end["outcome"], outcome);
    }
    let stuck = Records::of(&["-e", "let <> = 1 in 2", "--to", "2"]);
    assert_eq!(
        (stuck.end["outcome"].as_str(), stuck.code),
        (Some("stuck"), 3)
    );
}

#[test]
fn a_range_beyond_the_run_has_only_its_end() {
    for from in ["22", "18446744073709551615"] {
        let records = Records::of(&[PAPER, "--from", from]);
        assert_eq!(records.numbers(), [0; 0]);
        assert_eq!(records.end["values"][0], "2");
        let text = trace(&[PAPER, "--from", from]).stdout;
        assert!(text.ends_with("Result after 21 steps: 2\n"), "{text}");
    }
}

#[test]
fn output_is_shown_from_the_first_step_on() {
    let program = "do call 'io':'put_chars'([65]) call 'io':'put_chars'([66])";
    let printed = |from| {
        let text = trace(&["-e", program, "--from", from]).stdout;
        let lines = text.lines().filter_map(|it| it.split_once("prints"));
        lines.map(|(_, text)| text.trim()).collect::<String>()
    };
    assert_eq!(["0", "13", "14"].map(printed), ["AB", "AB", "B"]);
}

#[test]
fn hidden_steps_leave_gaps_in_the_records() {
    let hiding = ["--hide", "descend,Advance", "--hide", "produce"];
    let records = Records::of(&[&[PAPER][..], &hiding].concat());
    assert_eq!(records.numbers(), [0, 4, 14, 15]);
    assert_eq!(records.end["steps"], 21);
}

#[test]
fn each_step_is_shown_or_counted() {
    let arrows = |arguments: &[&str]| {
        let table = trace(&[&[PAPER, "--format", "markdown"], arguments].concat()).stdout;
        let rows = table.lines().filter(|it| it.contains('⟶'));
        let arrows: Vec<_> = rows.map(|it| it.split('|').nth(2).unwrap()).collect();
        arrows.concat().replace("**", "").replace("  ", " ")
    };
    assert_eq!(arrows(&["--hide", "all"]), " ⟶* 21 steps ");
    assert_eq!(
        arrows(&["--hide", "routine", "--from", "5", "--to", "19"]),
        " ⟶* 7 steps ⟶ PParams ⟶ ExcProp ⟶ ExcTry ⟶* 1 step ⟶ SCaseFalse ⟶* 2 steps "
    );
}

#[test]
fn the_default_limit_counts_from_the_first_step() {
    let records = Records::of(&["-e", ENDLESS, "--from", "150000", "--hide", "all"]);
    assert_eq!(
        (records.end["steps"].as_u64(), records.code),
        (Some(250_000), 4)
    );
    assert_eq!(records.end["outcome"], "limit");
    assert!(records.end["message"].to_string().contains("--max-steps"));
}

#[test]
fn max_steps_counts_from_step_0() {
    let records = Records::of(&["-e", ENDLESS, "--from", "8", "--max-steps", "10"]);
    assert_eq!((records.numbers(), records.code), (vec![8, 9, 10], 4));
}

#[test]
fn slips_are_named() {
    let slips: [(&[&str], &str); 4] = [
        (&["--from", "5", "--to", "3"], "--to 3 is before --from 5"),
        (&["--hide", "ExcPorp"], "did you mean ExcProp?"),
        (&["--hide", "banana"], "`framestep rules` lists them"),
        (&["-o", "a.pdf"], "no format has the extension .pdf"),
    ];
    for (arguments, words) in slips {
        let traced = trace(&[&[PAPER], arguments].concat());
        assert!(traced.stderr.contains(words), "{}", traced.stderr);
        assert_eq!((traced.code, &*traced.stdout), (2, ""));
    }
}
