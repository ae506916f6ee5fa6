//! The paper's theorems about equivalence, on random programs and contexts.

use fastrand::Rng;

use super::{FEW_TRIALS, compare, ending, equivalent, report};
use crate::equiv::{Settings, Verdict};
use crate::machine::Outcome;
use crate::machine::tests::generator::{self, Syntax};
use crate::machine::tests::{MAX_STEPS, Run, random_programs, seeds};
use crate::notation::Notation;

const SETTINGS: Settings = Settings {
    trials: Some(40),
    ..FEW_TRIALS
};
/// Every name that is free in some equivalent pair.
const VARIABLES: [&str; 6] = ["X", "Y", "F", "G", "H", "K"];
const METAVARIABLES: [&str; 7] = ["?E1", "?E2", "?E3", "?E", "?A", "?B", "?C"];

#[track_caller]
fn assert_not_told_apart(left: &str, right: &str) {
    let comparison = compare(left, right, SETTINGS);
    assert!(
        !matches!(comparison.verdict(), Verdict::Different(_)),
        "{left}\n{right}\n{}",
        report(&comparison)
    );
}

#[test]
fn a_closed_expression_is_never_told_apart_from_itself() {
    random_programs(60).for_each(|(_, text)| assert_not_told_apart(&text, &text));
}

/// In the paper's syntax, where a run has no effect but its result.
#[test]
fn a_closed_expression_is_never_told_apart_from_its_result() {
    let mut tried = 0;
    for seed in seeds(80) {
        let text = generator::program(seed, Syntax::Paper);
        let mut run = Run::of(&text);
        let outcome = run.until(MAX_STEPS);
        let source = Notation::source(run.program());
        let result = match &outcome {
            Some(Outcome::Value(values)) => source.values(values).to_string(),
            Some(Outcome::Exception(it)) => {
                let (class, reason) = (it.class.atom(), source.value(&it.reason));
                format!("call 'erlang':'{class}'({reason})")
            }
            _ => continue,
        };
        assert_not_told_apart(&text, &result);
        tried += 1;
    }
    assert!(tried > 40);
}

/// A closed expression with a hole, which is under binders and may be evaluated any number of times.
fn syntactic_context(rng: &mut Rng) -> String {
    let mut context = "□".to_owned();
    for _ in 0..rng.usize(1..4) {
        context = match rng.usize(..5) {
            0 => format!("let <Run> = fun () -> {context} in {{apply Run(), apply Run()}}"),
            1 => format!("apply fun (X, Y) -> {context}(Y, X)"),
            2 => format!("case Y of <[X|_]> when 'true' -> {context} <_> when 'true' -> X end"),
            _ => generator::context(rng.u64(..), Syntax::Paper).replace('□', &context),
        };
    }
    VARIABLES.iter().fold(context, |body, variable| {
        let value = generator::program(rng.u64(..), Syntax::Paper);
        let value = format!("try {value} of <V> -> V catch <_, R, _> -> R");
        format!("let <{variable}> = {value} in {body}")
    })
}

#[test]
fn pairs_with_no_difference_found_agree_in_syntactic_contexts() {
    let mut decided = 0;
    for (index, case) in equivalent().enumerate() {
        if !matches!(case.compare(SETTINGS).verdict(), Verdict::NoDifferenceFound) {
            continue;
        }
        for seed in seeds(4) {
            let mut rng = Rng::with_seed(seed << 16 | index as u64);
            let context = syntactic_context(&mut rng);
            let mut sides = [&case.left, &case.right].map(|side| context.replace('□', side));
            for name in METAVARIABLES {
                let filling = generator::program(rng.u64(..), Syntax::Paper);
                let filling = format!("let <V> = {filling} in V");
                sides = sides.map(|side| side.replace(name, &filling));
            }
            let [left, right] = sides.each_ref().map(|it| ending(it, 20 * MAX_STEPS));
            if left.0.is_some() && right.0.is_some() {
                assert_eq!(left, right, "{} in {context}", case.name);
                decided += 1;
            }
        }
    }
    assert!(decided > 100);
}
