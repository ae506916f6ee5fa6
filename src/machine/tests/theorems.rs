//! The paper's theorems about the machine, on random programs.

use fastrand::Rng;

use super::{MAX_STEPS, Run, generator, observed, random_programs, syntax_for};
use crate::machine::{Machine, Outcome, Redex, Shape};
use crate::node::Node;
use crate::notation::Notation;

/// A value that is written down takes several steps to build again.
const MAX_STEPS_REWRITTEN: u64 = 1000 * MAX_STEPS;

/// Runs a closed expression in the empty stack, and in the world of `machine`.
fn outcome_of(text: &str, machine: &Machine) -> String {
    let mut run = Run::of(text);
    let mut start = run.machine.machine().clone();
    start.world = machine.world.clone();
    run.machine = Node::new(start, None);
    let outcome = run.until(MAX_STEPS_REWRITTEN);
    observed(
        run.program(),
        &outcome.unwrap_or_else(|| panic!("this does not end: {text}")),
    )
}

/// Each configuration of a run, and how it ends.
fn history(text: &str) -> (Run, Vec<Node>, Option<Outcome>) {
    let mut run = Run::of(text);
    let mut machines = Vec::new();
    let outcome = (0..MAX_STEPS).find_map(|_| {
        machines.push(run.machine.clone());
        run.step().err()
    });
    (run, machines, outcome)
}

#[test]
fn a_configuration_decides_its_next_step() {
    for (_, text) in random_programs(12) {
        let (first, machines, _) = history(&text);
        let mut second = Run::of(&text);
        for pair in machines.windows(2) {
            let shown = |machine| {
                first
                    .notation()
                    .configuration(machine, usize::MAX)
                    .to_string()
            };
            let mut again = pair[0].clone();
            assert_eq!(
                again.next_rule(first.program()).ok(),
                pair[1].rule(),
                "{text}"
            );
            assert_eq!(again.step(first.program()).ok(), pair[1].rule(), "{text}");
            assert_eq!(second.step().ok(), pair[1].rule(), "{text}");
            let expected = shown(&pair[1]);
            assert_eq!(shown(&again), expected, "{text}");
            assert_eq!(second.configuration(), expected, "{text}");
        }
    }
}

/// Loading refuses an expression with a free name.
#[test]
fn a_closed_configuration_stays_closed() {
    for (seed, text) in random_programs(30) {
        let (run, machines, _) = history(&text);
        let source = Notation::source(run.program());
        for machine in Rng::with_seed(seed).choose_multiple(&machines, 12) {
            let whole = source.whole_program(machine).to_string();
            let loaded = Run::of(&whole);
            let entry = loaded.program().function_at(loaded.machine.focus());
            assert!(entry.captures.is_empty(), "{whole}");
        }
    }
}

#[test]
fn frames_at_the_bottom_change_no_step() {
    for (seed, text) in random_programs(24) {
        let context = generator::context(seed, syntax_for(seed));
        let start = context.find('□').expect("a context has a hole");
        let (mut alone, mut inside) = (Run::of(&text), Run::of(&context.replace('□', &text)));
        let is_at_hole = |run: &Run| match run.machine.redex() {
            Redex::Expr(e, _) => run.program().node(e).span.range() == (start..start + text.len()),
            _ => false,
        };
        while !is_at_hole(&inside) {
            assert!(inside.step().is_ok(), "{context} ends before its hole");
        }
        let bottom = inside
            .notation()
            .stack(inside.machine.stack(), usize::MAX)
            .to_string();
        while alone.machine.steps() < MAX_STEPS {
            // No program here holds an ε.
            let expected = alone.configuration().replace('ε', &bottom);
            assert_eq!(inside.configuration(), expected, "{text} in {context}");
            match alone.step() {
                Err(Outcome::Value(_) | Outcome::Exception(_)) => break,
                Err(_) => {
                    assert!(inside.step().is_err(), "{text} in {context}");
                    break;
                }
                Ok(rule) => assert_eq!(inside.step().ok(), Some(rule), "{text} in {context}"),
            }
        }
    }
}

#[test]
fn a_redex_that_terminates_in_some_stack_terminates_in_the_empty_one() {
    let mut tried = 0;
    for (seed, text) in random_programs(80) {
        let (run, machines, Some(Outcome::Value(_) | Outcome::Exception(_))) = history(&text)
        else {
            continue;
        };
        let is_expression = |it: &&Node| matches!(it.redex(), Redex::Expr(..));
        for machine in
            Rng::with_seed(seed).choose_multiple(machines.iter().filter(is_expression), 6)
        {
            let mut later = machines[machine.steps() as usize..].iter();
            let result =
                later.find(|it| it.stack.depth() == machine.stack.depth() && it.has_result());
            let result = match result.expect("the run ends").redex() {
                Redex::Values(values) => Outcome::Value(values.to_vec()),
                Redex::Exception(exception) => Outcome::Exception(exception.clone()),
                _ => unreachable!(),
            };
            let redex = Notation::source(run.program())
                .redex(machine.redex())
                .to_string();
            assert_eq!(
                outcome_of(&redex, machine),
                observed(run.program(), &result),
                "{redex}"
            );
            tried += 1;
        }
    }
    assert!(tried > 100);
}

/// ⟨K, r⟩ and ⟨ε, K[r]⟩ end alike, or get stuck alike, which is both of the paper's directions.
#[test]
fn moving_frames_into_the_expression_or_back_preserves_termination() {
    let mut guard_frames = 0;
    for (seed, text) in random_programs(80) {
        let (run, machines, Some(outcome)) = history(&text) else {
            continue;
        };
        // An exception is no expression, and one that is raised again has other details.
        let pluggable = machines
            .iter()
            .filter(|it| !matches!(it.redex(), Redex::Exception(_)));
        for machine in Rng::with_seed(seed).choose_multiple(pluggable, 6) {
            let whole = Notation::source(run.program())
                .whole_program(machine)
                .to_string();
            let (step, expected) = (machine.steps(), observed(run.program(), &outcome));
            assert_eq!(
                outcome_of(&whole, machine),
                expected,
                "step {step} of {text} is {whole}"
            );
            let frames = machine.stack.frames();
            guard_frames += frames
                .filter(|it| matches!(it.frame.shape, Shape::Guard { .. }))
                .count();
        }
    }
    assert!(guard_frames > 10);
}

#[test]
fn a_guard_frame_is_plugged_without_its_patterns() {
    let mut run =
        Run::of("case 1 of <X> when call 'erlang':'>'(X, 1) -> X <Y> when 'true' -> {Y} end");
    run.until(3);
    let whole = Notation::source(run.program())
        .whole_program(&run.machine)
        .to_string();
    assert_eq!(
        whole,
        "case <> of <> when call 'erlang':'>'(1, 1) -> 1 \
         <> when 'true' -> case 1 of <Y> when 'true' -> {Y} end end"
    );
    assert_eq!(outcome_of(&whole, &run.machine), "{1}");
}
