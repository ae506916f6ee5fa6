//! The search on pairs whose answer is known.

mod theorems;

use serde::Deserialize;

use super::{Comparison, Pair, Settings, Verdict};
use crate::load::{Input, Options};
use crate::machine::tests::{Run, observed};

/// Enough to find what is wrongly called different; the default budget is for a release build.
const FEW_TRIALS: Settings = Settings {
    seed: 0,
    trials: Some(300),
    max_steps: Some(50_000),
};

#[derive(Deserialize)]
struct Case {
    name: String,
    left: String,
    right: String,
    equivalent: bool,
}

impl Case {
    fn compare(&self, settings: Settings) -> Comparison {
        compare(&self.left, &self.right, settings)
    }
}

fn compare(left: &str, right: &str, settings: Settings) -> Comparison {
    let pair = Pair::load(
        [left, right].map(Input::expression),
        &Options::default(),
        &[],
    );
    let pair = pair.unwrap_or_else(|error| panic!("{error:#}"));
    pair.compare(settings, |_| true)
}

fn report(comparison: &Comparison) -> String {
    let lines = comparison.report().into_iter();
    lines.map(|it| format!("{it}\n")).collect()
}

fn basic(equivalent: bool) -> impl Iterator<Item = Case> {
    let lines = include_str!("pairs/basic.jsonl").lines();
    let cases = lines.map(|line| serde_json::from_str::<Case>(line).unwrap());
    cases.filter(move |case| case.equivalent == equivalent)
}

/// Reads the format that `different.txt` describes.
fn listed(text: &str, equivalent: bool) -> Vec<Case> {
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with('%');
    let lines: Vec<_> = text.lines().filter(is_content).collect();
    let (cases, []) = lines.as_chunks() else {
        panic!("a pair takes three lines");
    };
    let case = |[name, left, right]: &[&str; 3]| Case {
        name: (*name).to_owned(),
        left: in_full(left),
        right: in_full(right),
        equivalent,
    };
    cases.iter().map(case).collect()
}

fn in_full(short: &str) -> String {
    let mut pieces = short.trim().split('@');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (callee, rest) = piece.split_once('(').unwrap();
        let (module, function) = match callee.starts_with(char::is_alphabetic) {
            true => callee.split_once(':').unwrap_or(("erlang", callee)),
            false => ("erlang", callee),
        };
        text += &format!("call '{module}':'{function}'({rest}");
    }
    text.replace(" ~> ", " when 'true' -> ")
}

fn equivalent() -> impl Iterator<Item = Case> {
    basic(true).chain(listed(include_str!("pairs/equivalent.txt"), true))
}

/// How a closed expression ends and what it prints, or that it is still running.
fn ending(text: &str, steps: u64) -> (Option<String>, String) {
    let mut run = Run::of(text);
    let outcome = run.until(steps).map(|it| observed(run.program(), &it));
    (outcome, run.machine.world().output.text().to_string())
}

/// Fails with every case for which `fault` has something to say.
fn check(cases: impl IntoIterator<Item = Case>, fault: impl Fn(&Case) -> Option<String>) {
    let faults = cases
        .into_iter()
        .filter_map(|case| Some(format!("{}: {}", case.name, fault(&case)?)));
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn different_pairs_get_a_witness_whose_sides_end_differently() {
    let cases = basic(false).chain(listed(include_str!("pairs/different.txt"), false));
    let settings = Settings {
        max_steps: Some(600_000),
        ..Settings::default()
    };
    check(cases, |case| {
        let comparison = case.compare(settings);
        let Verdict::Different(witness) = comparison.verdict() else {
            return Some(report(&comparison));
        };
        let [left, right] = witness.programs.each_ref().map(|it| ending(it, 1_000_000));
        (left == right).then(|| format!("both sides of the witness give {left:?}"))
    });
}

#[test]
fn equivalent_pairs_are_never_called_different() {
    let uncompared = listed(include_str!("pairs/uncompared.txt"), true);
    check(equivalent().chain(uncompared), |case| {
        let comparison = case.compare(FEW_TRIALS);
        matches!(comparison.verdict(), Verdict::Different(_)).then(|| report(&comparison))
    });
}

#[test]
fn running_out_of_steps_or_memory_is_no_difference() {
    let settings = Settings {
        trials: Some(2000),
        ..FEW_TRIALS
    };
    let cases = listed(include_str!("pairs/inconclusive.txt"), false);
    check(cases, |case| {
        let comparison = case.compare(settings);
        (!matches!(comparison.verdict(), Verdict::Inconclusive(_))).then(|| report(&comparison))
    });
}

#[test]
fn a_witness_is_shrunk() {
    let right = in_full("case X of <[_, {'k', 500}, _]> ~> 1 <_> ~> 0 end");
    for seed in 0..4 {
        let settings = Settings {
            seed,
            ..Settings::default()
        };
        let found = report(&compare("0", &right, settings));
        assert!(found.contains("X ↦ [0, {'k', 500}, 0]\n"), "{found}");
    }
}

#[test]
fn a_seed_fixes_the_search() {
    let left = in_full("@=:=(@rem(@+(@*(X, 31), 7), 1009), 555)");
    let right = in_full("do @rem(@*(X, 31), 1) 'false'");
    let [first, second] = [(); 2].map(|()| report(&compare(&left, &right, Settings::default())));
    assert!(first.starts_with("Different"));
    assert_eq!(first, second);
}

#[test]
fn the_monitor_can_stop_the_search() {
    let sides = ["{X, Y}", "let <Z> = X in {Z, Y}"].map(Input::expression);
    let pair = Pair::load(sides, &Options::default(), &[]).unwrap();
    let comparison = pair.compare(Settings::default(), |it| it.trials < 100);
    assert!(report(&comparison).contains("The search was interrupted."));
    assert!(comparison.trials() < 5000);
}
