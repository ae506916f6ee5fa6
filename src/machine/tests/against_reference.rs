//! What the machine shows is the paper's configuration, at every step.

use std::collections::BTreeMap;

use super::generator::{self, Syntax};
use super::reference::Reference;
use super::{MAX_STEPS, Run, recorded, seeds};
use crate::machine::{Group, Rule, RuleSet};
use crate::notation::Notation;

/// The rules that were used, and the name of the outcome.
fn compare(text: &str) -> (RuleSet, &'static str) {
    let (mut run, mut reference) = (Run::of(text), Reference::new(text));
    let mut used = RuleSet::NONE;
    for step in 0..MAX_STEPS {
        assert_same(&run, &mut reference, text);
        let rule = run.step();
        let name = rule.as_ref().ok().copied().map(Rule::name);
        assert_eq!(name, reference.step(), "after step {step} of {text}");
        match rule {
            Ok(rule) => used = used | rule,
            Err(outcome) => {
                assert_same(&run, &mut reference, text);
                return (used, outcome.name());
            }
        }
    }
    (used, "limit")
}

/// Unfolding makes a configuration many times as long, so it is done only now and then.
fn assert_same(run: &Run, reference: &mut Reference, text: &str) {
    let step = run.machine.steps();
    reference.unfold = step % 32 == 7;
    let notation = Notation {
        unfold: reference.unfold,
        ..run.notation()
    };
    let shown = notation.configuration(&run.machine, usize::MAX).to_string();
    assert_eq!(shown, reference.show(), "step {step} of {text}");
}

fn compare_random(syntax: Syntax) -> RuleSet {
    let mut used = RuleSet::NONE;
    let mut outcomes = BTreeMap::<_, u64>::new();
    let seeds = seeds(100);
    for seed in seeds.clone() {
        let (rules, outcome) = compare(&generator::program(seed, syntax));
        used = used | rules;
        *outcomes.entry(outcome).or_default() += 1;
    }
    // A generator that stopped reaching an outcome would make these tests pass for little.
    for (outcome, percent) in [("value", 40), ("exception", 10), ("stuck", 2)] {
        assert!(
            outcomes[outcome] * 100 >= seeds.end * percent,
            "{outcomes:?}"
        );
    }
    used
}

#[test]
fn on_the_recorded_programs() {
    for case in recorded::cases() {
        assert_ne!(compare(&case.program).1, "limit");
    }
}

#[test]
fn on_random_programs_in_the_papers_syntax() {
    let papers = RuleSet::SEQUENTIAL.without(Group::Extension.rules());
    assert_eq!(compare_random(Syntax::Paper), papers);
}

#[test]
fn on_random_programs_with_extensions() {
    // A record needs a module that declares it.
    assert_eq!(
        compare_random(Syntax::Extended) | Rule::XRecord,
        RuleSet::SEQUENTIAL
    );
}
