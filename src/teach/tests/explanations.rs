use std::collections::BTreeSet;

use insta::assert_snapshot;

use super::{Run, sample};
use crate::load::samples;
use crate::machine::{Group, Rule};
use crate::teach::step::Step;
use crate::teach::{metavariables, symbols};

/// Each program above what is said about it.
fn collected<'a>(
    programs: impl IntoIterator<Item = &'a str>,
    say: impl Fn(&Run) -> String,
) -> String {
    let entry = |program| format!("==== {program}\n{}\n", say(&Run::of(program)).trim_end());
    programs
        .into_iter()
        .map(entry)
        .collect::<Vec<_>>()
        .join("\n")
}

/// The explanation of a step, even if the run ends there.
fn of_step(run: &Run, step: usize) -> String {
    let all = run.explanation(step);
    all[all.find(&format!("Step {step}")).unwrap()..].to_owned()
}

#[test]
fn each_rule_is_explained_on_its_example() {
    for group in Group::SEQUENTIAL {
        let pages = (group.rules().iter())
            .map(|rule| collected([rule.example()], |run| of_step(run, run.first(rule))));
        assert_snapshot!(group.name(), pages.collect::<Vec<_>>().join("\n"));
    }
}

#[test]
fn the_sentences_tell_the_story_of_a_run() {
    let story = |name| {
        let run = Run::of(sample(name));
        let line = |step: usize| {
            let rule = run.steps[step].rule().map_or("", Rule::name);
            format!("{step:3} {rule:12} {}\n", run.sentence(step))
        };
        format!(
            "==== {name}\n{}",
            (0..=run.last()).map(line).collect::<String>()
        )
    };
    let names = [
        "length_guard.core",
        "data.core",
        "closures.core",
        "extensions.core",
    ];
    assert_snapshot!("stories", names.map(story).join("\n"));
}

#[test]
fn every_metavariable_of_a_schema_is_given_its_value() {
    let constants = ["::", "□", "ˣ", "∅", "σ", "↦", "clos", "eval", "caught"];
    for &rule in Rule::SEQUENTIAL {
        let run = Run::of(rule.example());
        let moment = run.moment(run.first(rule));
        let step = Step::between(moment.program, moment.before, moment.after).unwrap();
        let given: BTreeSet<_> = metavariables::of(step).iter().map(|it| it.0).collect();
        let used = symbols::used_by(rule).flat_map(|(spellings, _)| spellings);
        assert_eq!(
            given,
            used.filter(|it| !constants.contains(it)).collect(),
            "{rule}"
        );
    }
}

#[test]
fn no_sentence_names_a_rule_or_falls_back_on_the_rules_meaning() {
    for sample in samples::ALL {
        let run = Run::of(sample.text);
        for step in 1..=run.last() {
            let sentence = run.sentence(step).to_string();
            let tells = |rule: &Rule| sentence.contains(rule.name()) || sentence == rule.meaning();
            assert!(!Rule::SEQUENTIAL.iter().any(tells), "{sentence}");
            assert!(
                Rule::ALL.iter().all(|it| it.meaning() != sentence),
                "{sentence}"
            );
        }
    }
}

#[test]
fn a_failed_match_names_the_part_that_failed() {
    let byte = |value: &str, size: &str| format!("#<{value}>({size}, 1, 'integer', [])");
    let bits = |segments: &[String]| format!("#{{{}}}#", segments.join(", "));
    let two_bytes = bits(&[byte("4", "8"), byte("255", "8")]);
    #[rustfmt::skip]
    let cases = [
        ("1", "1.0", "the value is 1, not 1.0"),
        ("<1, 2>", "X", "it has 1 pattern for 2 values"),
        ("<1, 2>", "X, 3", "value 2 is 2, not 3"),
        ("'a'", "{X}", "'a' is not a tuple"),
        ("{1, 2}", "{X}", "{1, 2} has 2 elements, not 1"),
        ("{1, {2, 3}}", "{X, A = {Y, 4}}", "element 2 of element 2 is 3, not 4"),
        ("{'a'}", "{[H|T]}", "element 1, 'a', is not a list"),
        ("[]", "[H|T]", "[] has no head"),
        ("[1]", "[A, B|T]", "[1] ends after 1 element, and the pattern needs 2"),
        ("[1, 2]", "[A]", "the tail is [2], not []"),
        ("[1, 2, 3]", "[A, B]", "what follows element 2 is [3], not []"),
        ("{{{{{1}}}}}", "{{{{{2}}}}}", "a part 4 levels inside element 1 is 1, not 2"),
        ("1", "~{}~", "1 is not a map"),
        ("~{'a' => 1}~", "~{'a' := X, Key := Y}~", "~{'a' => 1}~ has no key 'k'"),
        ("~{'k' => 1}~", "~{Key := 2}~", "the value under 'k' is 1, not 2"),
        ("1", &bits(&[]), "1 is not a bit string"),
        (&two_bytes, &bits(&[byte("A", "8"), byte("0", "8")]), "segment 2 is 255, not 0"),
        (&two_bytes, &bits(&[byte("N", "8"), byte("B", "N")]), "has 4 bits left over"),
        (&two_bytes, &bits(&[byte("A", "8"), byte("B", "9")]),
            "has 8 bits left, from which segment 2 cannot be read"),
    ];
    for (values, patterns, expected) in cases {
        let program =
            format!("let <Key> = 'k' in case {values} of <{patterns}> when 'true' -> 0 end");
        let run = Run::of(&program);
        let sentence = run.sentence(run.first(Rule::SCaseFail)).to_string();
        assert!(
            sentence.starts_with("Clause 1 does not match: "),
            "{sentence}"
        );
        assert!(sentence.ends_with(&format!(" {expected}.")), "{sentence}");
    }
}

#[test]
fn a_match_pairs_each_variable_with_its_own_value() {
    let run =
        Run::of("case <1, {2, [3, 4], 5}, 6> of <A, {_, L = [B|T], C}, D> when 'true' -> 0 end");
    let moment = run.moment(run.first(Rule::SCaseSuccess));
    let step = Step::between(moment.program, moment.before, moment.after).unwrap();
    let pairs = step.substitution().unwrap();
    let pairs: Vec<_> = pairs
        .iter()
        .map(|(name, it)| format!("{name}={it}"))
        .collect();
    assert_eq!(pairs, ["A=1", "L=[3,4]", "B=3", "T=[4]", "C=5", "D=6"]);
}

#[test]
fn what_eval_did_is_told_for_each_kind_of_operation() {
    let programs = [
        "let <N> = 1 in let <F> = fun (X, Y) -> {N, Y} in apply F(2, 3)",
        "letrec 'f'/0 = fun () -> 1 in apply 'f'/0()",
        "call 'lists':'seq'(1, 3)",
        "call 'erlang':'apply'(fun (X) -> X, \"a\")",
        "call 'io':'put_chars'(\"hi\\n\")",
        "<1, 2>",
        "~{1 => 'a', 1 => 'b'}~",
        "~{1 := 2|'a'}~",
        "apply 3()",
        "let <F> = fun () -> 1 in apply F(2)",
        "call 'erlang':'error'('badarg')",
        "catch do call 'erlang':'div'(1, 0) 2",
        "primop 'match_fail'('function_clause')",
    ];
    let told = collected(programs, |run| {
        let is_eval = |step: &usize| {
            matches!(
                run.steps[*step].rule(),
                Some(Rule::PParams | Rule::PParams0)
            )
        };
        let step = (0..=run.last()).find(is_eval).unwrap();
        let explanation = run.explanation(step);
        let eval = explanation.find("What eval did").unwrap();
        format!("{}\n{}", run.sentence(step), &explanation[eval..])
    });
    assert_snapshot!("eval", told);
}

#[test]
fn the_start_and_each_kind_of_end_are_explained() {
    assert_snapshot!("start", Run::of(sample("first_steps.core")).explanation(0));
    let programs = [
        "42",
        "call 'erlang':'exit'('bye')",
        "let <X, Y> = 1 in X",
        "{<1, 2>}",
        "try <> of <X> -> X catch <C, R> -> R",
        "case 1 of <X> when X -> 2 end",
        "case 1 of <X> when <'true', 'true'> -> 2 end",
        "call 'erlang':'open_port'({'spawn', \"x\"}, [])",
        "receive after 'infinity' -> 1",
        "do call 'erlang':'exit'(call 'erlang':'self'(), 'bye') 1",
        "letrec 'f'/0 = fun () -> apply 'f'/0() in apply 'f'/0()",
    ];
    let told = collected(programs, |run| {
        let all = run.explanation(run.last());
        all[..all.find("\nStep ").unwrap()].to_owned()
    });
    assert_snapshot!("ends", told);
}

#[test]
fn a_narrow_page_puts_the_instance_under_the_schema() {
    let run = Run::of(sample("length_guard.core"));
    let page = crate::teach::explain(run.moment(15), 40);
    assert_snapshot!("narrow", super::text(&page));
}
