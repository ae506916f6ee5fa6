use std::collections::BTreeSet;
use std::path::Path;

use super::{Run, sample};
use crate::load::samples::ALL;
use crate::machine::{Outcome, Rule, RuleSet};

#[test]
fn together_the_samples_use_every_rule_that_every_release_has() {
    let runs = ALL.iter().flat_map(|it| Run::of(it.text).steps);
    let used: RuleSet = runs.filter_map(|machine| machine.rule()).collect();
    assert_eq!(
        Vec::from_iter(RuleSet::SEQUENTIAL.without(used).iter()),
        [Rule::XRecord]
    );
}

#[test]
fn the_table_lists_every_core_erlang_file() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    let files: BTreeSet<_> = (folder.read_dir().unwrap())
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| name.ends_with(".core"))
        .collect();
    assert_eq!(files, ALL.iter().map(|it| it.name.to_owned()).collect());
}

#[test]
fn each_opens_with_a_summary_and_fits_a_narrow_screen() {
    for sample in ALL {
        assert!(sample.text.starts_with("% "), "{}", sample.name);
        assert!(
            (20..=60).contains(&sample.summary().len()),
            "{}",
            sample.name
        );
        assert!(
            sample.text.lines().all(|line| line.len() < 80),
            "{}",
            sample.name
        );
    }
}

#[test]
fn each_ends_as_its_comment_says() {
    let end = |name| match Run::of(sample(name)).outcome {
        Outcome::Value(values) => values[0].to_string(),
        other => other.name().to_owned(),
    };
    assert_eq!(end("first_steps.core"), "{6,42}");
    assert_eq!(end("data.core"), "#{empty => {},list => [a,b]}");
    assert_eq!(end("clauses.core"), "12");
    assert_eq!(end("closures.core"), "21");
    assert_eq!(end("length_guard_nil.core"), "1");
    assert_eq!(end("length_guard.core"), "2");
    assert_eq!(end("propagation.core"), "{error,badarith}");
    assert_eq!(end("nested_handlers.core"), "{outer,error,if_clause}");
    assert_eq!(end("recursion.core"), "{15,15}");
    assert_eq!(end("ping_pong.core"), "stop");
    assert_eq!(end("links.core"), "{<0.81.0>,badarith}");
    assert_eq!(end("race.core"), "in_order");
    assert_eq!(end("stuck.core"), "stuck");
    assert_eq!(end("endless.core"), "limit");
}

#[test]
fn the_steps_that_the_comments_name_are_right() {
    let first = |name, rule| Run::of(sample(name)).first(rule);
    assert_eq!(first("first_steps.core", Rule::PLet), 3);
    assert_eq!(first("length_guard_nil.core", Rule::PTry), 25);
    assert_eq!(first("length_guard.core", Rule::PParams), 13);
    assert_eq!(first("length_guard.core", Rule::ExcProp), 14);
}
