//! Recorded runs: each rule, each depth and the outcome.

use serde::Deserialize;

use super::Run;
use crate::machine::Outcome;

#[derive(Deserialize)]
pub struct Case {
    name: String,
    pub program: String,
    rules: String,
    depths: String,
    outcome: String,
    values: Option<Vec<String>>,
    class: Option<String>,
    reason: Option<String>,
}

pub fn cases() -> impl Iterator<Item = Case> {
    let lines = include_str!("../../../tests/cases/traces.jsonl").lines();
    lines.map(|line| serde_json::from_str(line).expect("each line is a case"))
}

#[test]
fn each_run_takes_the_recorded_steps_to_the_recorded_outcome() {
    assert_eq!(cases().count(), 250);
    for case in cases() {
        let mut run = Run::of(&case.program);
        let (mut rules, mut depths) = (Vec::new(), Vec::new());
        let outcome = loop {
            match run.step() {
                Ok(rule) => rules.push(rule.name()),
                Err(outcome) => break outcome,
            }
            depths.push(run.depth().to_string());
        };
        assert_eq!(rules.join(" "), case.rules, "{}", case.name);
        assert_eq!(depths.join(" "), case.depths, "{}", case.name);
        assert_eq!(outcome.name(), case.outcome, "{}", case.name);
        let found = match outcome {
            Outcome::Value(values) => (
                Some(values.iter().map(|it| it.to_string()).collect()),
                None,
                None,
            ),
            Outcome::Exception(it) => (
                None,
                Some(it.class.atom().to_string()),
                Some(it.reason.to_string()),
            ),
            _ => (None, None, None),
        };
        assert_eq!(
            found,
            (case.values, case.class, case.reason),
            "{}",
            case.name
        );
    }
}
