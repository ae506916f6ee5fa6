//! What each format looks like, and that a program's text stays text in it.

use insta::assert_snapshot;

use crate::{AWKWARD, PAPER, Records, trace};

const FORMATS: [&str; 6] = [
    "text",
    "json",
    "latex",
    "latex-fragment",
    "markdown",
    "html",
];

/// The part that is not the same in every trace.
fn written(arguments: &[&str], format: &str) -> String {
    let all = trace(&[arguments, &["--format", format]].concat()).stdout;
    match format {
        "latex" => all[all.find(r"\begin{document}").unwrap()..].to_owned(),
        "html" => crate::page::data_text(&all).to_owned(),
        _ => all,
    }
}

#[test]
fn the_papers_example() {
    for format in ["text", "json", "latex", "markdown", "html"] {
        let arguments = [PAPER, "--from", "11", "--hide", "PValue,SCaseSuccess"];
        assert_snapshot!(format!("paper_{format}"), written(&arguments, format));
    }
}

#[test]
fn awkward_text_is_escaped() {
    for format in ["text", "json", "latex", "markdown", "html"] {
        let arguments = [AWKWARD, "--hide", "routine"];
        assert_snapshot!(format!("awkward_{format}"), written(&arguments, format));
    }
}

#[test]
fn no_format_holds_a_control_character() {
    for format in FORMATS {
        let traced = trace(&[AWKWARD, "--format", format]);
        let control = (traced.stdout.chars()).find(|&it| it.is_control() && it != '\n');
        assert_eq!((traced.code, control), (1, None), "{format}");
    }
}

#[test]
fn the_end_record_keeps_the_very_output() {
    let printed = "<img src=x>\n\n  \\input{x} `|\x1b[2J\r\u{9b}\n";
    assert_eq!(Records::of(&[AWKWARD]).end["output"], printed);
}

#[test]
fn latex_is_ascii_and_a_program_cannot_end_the_document() {
    let document = trace(&[AWKWARD, "--format", "latex"]).stdout;
    assert!(document.is_ascii());
    assert_eq!(document.matches(r"\end{document}").count(), 1);
    assert!(!document.contains(r"\input") && !document.contains("^^"));
}

#[test]
fn a_fragment_is_the_document_without_its_frame() {
    let [document, fragment] =
        ["latex", "latex-fragment"].map(|it| trace(&[PAPER, "--format", it]).stdout);
    let (_note, rest) = fragment.split_once('\n').unwrap();
    assert!(rest.lines().all(|line| document.contains(line)));
    assert!(rest.contains(r"\fsRule{ExcProp}") && !rest.contains("{document}"));
}

#[test]
fn ascii_text_marks_extensions() {
    let text = trace(&["-e", "catch call 'erlang':'throw'('é')", "--ascii"]).stdout;
    assert!(text.is_ascii());
    assert_snapshot!(text);
}

#[test]
fn each_ending_is_told_and_has_its_exit_code() {
    let endings = [
        ("<1, 2>", 0, "Result after 6 steps: <1, 2>"),
        (
            "case 1 of <2> when 'true' -> 3 end",
            1,
            "Uncaught exception after 4 steps: error:if_clause",
        ),
        (
            "let <> = 1 in 2",
            3,
            "Stuck after 2 steps: the let frame takes 0 values",
        ),
        ("primop 'unheard_of'()", 3, "Unsupported after 1 step: "),
    ];
    for (program, code, words) in endings {
        let traced = trace(&["-e", program]);
        let last = traced.stdout.lines().last().unwrap();
        assert!(last.starts_with(words), "{last}");
        assert_eq!(traced.code, code, "{program}");
    }
}

#[test]
fn a_record_is_whole_for_ordinary_terms_and_bounded_for_huge_ones() {
    let numbers: Vec<_> = (0..300).map(|it| it.to_string()).collect();
    let tuple = format!("{{{}}}", numbers.join(", "));
    let records = Records::of(&["-e", &tuple, "--to", "0"]);
    assert_eq!(records.steps[0]["redex"], tuple);

    let doubling = format!("let <X> = 1 in {}do X 1", "let <X> = [X|X] in ".repeat(40));
    let records = Records::of(&["-e", &doubling, "--from", "280"]);
    let longest = records.steps.iter().map(|it| it.to_string().len()).max();
    assert!((1000..20_000).contains(&longest.unwrap()), "{longest:?}");
}

#[test]
fn the_manual_quotes_real_records() {
    let manual = include_str!("../../docs/export.md");
    let records = trace(&[PAPER, "--json"]).stdout;
    for record in manual
        .lines()
        .filter(|it| it.starts_with('{') && it.contains("\":"))
    {
        assert!(records.lines().any(|it| it == record), "{record}");
    }
}
