//! All that can be said about every step, on programs that were not written to be explained.

use std::sync::atomic::AtomicBool;

use super::{Run, WIDTH, load};
use crate::load::samples;
use crate::machine::{Outcome, Rule, RuleSet, Watch};
use crate::notation::{Line, Notation};
use crate::teach::obstacle::obstacle;
use crate::teach::{Measure, Quiz, ending, explain, notation_key, rule_list, rule_page};

const LONGEST_SENTENCE: usize = 260;
const LONGEST_EXPLANATION: usize = 200;

fn assert_fits(lines: &[Line], Measure { width, ascii }: Measure) {
    for line in lines {
        let text = line.to_string();
        assert!(line.width() <= width, "wider than {width}: {text}");
        assert!(
            !text.contains(char::is_control) && (text.is_ascii() || !ascii),
            "{text:?}"
        );
    }
}

/// The machine and the objections to rules are written apart, and must agree.
fn assert_only_the_next_rule_has_no_obstacle(run: &Run, step: usize) {
    let next = run.steps[step].next_rule(run.program()).ok();
    let is_unsupported = step == run.last() && matches!(run.outcome, Outcome::Unsupported(_));
    if is_unsupported || next.is_some_and(|it| !it.is_sequential()) {
        return;
    }
    let mover = run.steps.get(step + 1).unwrap_or(&run.steps[step]).pid();
    let machine = &run.steps[step].seen_from(mover).unwrap();
    let is_free = |rule: &Rule| obstacle(run.program(), machine, *rule).is_none();
    let free: Vec<_> = RuleSet::SEQUENTIAL.iter().filter(is_free).collect();
    assert_eq!(free, Vec::from_iter(next), "step {step}");
}

fn exercise(run: &Run, measure: Measure) {
    for (step, machine) in run.steps.iter().enumerate() {
        let sentence = run.sentence(step);
        assert!(sentence.width() <= LONGEST_SENTENCE, "{sentence}");
        let is_general = machine.rule().map(Rule::meaning) == Some(&sentence.to_string());
        assert!(step == 0 || !is_general, "{sentence}");
        let explanation = explain(run.moment(step), measure);
        assert_fits(&explanation, measure);
        assert!(measure.width < WIDTH || explanation.len() <= LONGEST_EXPLANATION);
        assert_only_the_next_rule_has_no_obstacle(run, step);
        let mut quiz = Quiz::new(step as u64);
        while let Some(question) = quiz.question(run.program(), machine, RuleSet::NONE) {
            assert_fits(&question.configuration(run.program(), measure), measure);
            let verdict = quiz.answer(run.program(), &question, step % 6, measure);
            assert_fits(&verdict, measure);
        }
        assert_fits(&quiz.report(measure), measure);
    }
    assert!(
        ending(
            Notation::paper(run.program()),
            &run.steps[run.last()],
            &run.outcome
        )
        .width()
            < 400
    );
}

fn measures() -> impl Iterator<Item = Measure> + Clone {
    let measure = |(width, ascii)| Measure { width, ascii };
    [
        (WIDTH, false),
        (47, true),
        (200, false),
        (12, false),
        (2, true),
    ]
    .into_iter()
    .map(measure)
}

#[test]
fn every_step_of_the_samples_is_explained_at_any_width() {
    for (sample, measure) in samples::ALL.iter().zip(measures().cycle()) {
        exercise(&Run::of(sample.text), measure);
    }
}

#[test]
fn so_is_every_step_of_the_examples_for_processes() {
    for (rule, measure) in Rule::ALL[Rule::SEQUENTIAL.len()..]
        .iter()
        .zip(measures().cycle())
    {
        exercise(&Run::of(rule.example()), measure);
    }
}

#[test]
fn the_reference_fits_any_width() {
    for measure in measures() {
        assert_fits(
            &rule_list(RuleSet::ALL, Some(&|_| u64::MAX), measure),
            measure,
        );
        assert_fits(&notation_key(measure), measure);
        for &rule in Rule::ALL {
            assert_fits(&rule_page(rule, Some(1), measure), measure);
        }
    }
}

#[test]
fn long_names_wide_constructs_and_control_characters_stay_within_bounds() {
    let variable = "V".repeat(250);
    let atom = format!("'\\e[2J\\n{}'", "世".repeat(200));
    let row = |prefix: &str| Vec::from_iter((0..3000).map(|it| format!("{prefix}{it}"))).join(", ");
    let (numbers, variables) = (row(""), row("X"));
    let nested = |inner| format!("{}{inner}{}", "{".repeat(100), "}".repeat(100));
    let programs = [
        format!("let <{variable}> = {atom} in call {atom}:{atom}({variable}, {atom})"),
        format!("letrec {atom}/1 = fun ({variable}) -> primop {atom}() in apply {atom}/1(1)"),
        format!("call 'io':'put_chars'({atom})"),
        format!("call 'io':'format'(\"\\e[2J~w\", [{atom}])"),
        format!(
            "case call 'erlang':'make_tuple'(3000, {atom}) of <{{{variables}}}> when X0 -> 1 end"
        ),
        format!("do fun ({variables}) -> {{{numbers}}} call 'erlang':'throw'({atom})"),
        format!("case {} of <{}> when 'true' -> 1 end", nested(1), nested(2)),
    ];
    for program in programs {
        let mut run = Run::of(&program);
        run.steps.drain(..run.steps.len().saturating_sub(30));
        exercise(&run, WIDTH.into());
    }
}

#[test]
fn huge_values_on_a_deep_stack_cost_only_what_is_shown() {
    // `Wide` has 2^20,000 leaves, so anything that walked it would never end.
    let mut loaded = load(
        "letrec 'grow'/3 = fun (N, Wide, Long) ->
           case N of
             <0> when 'true' ->
               case <Wide, Long> of
                 <{{{A, 1}, B}, C}, _> when 'true' -> 0
                 <W, [H|T]> when 'true' ->
                   let <F> = fun () -> W in
                   call 'erlang':'throw'({W, T, F, call 'erlang':'bsl'(1, 1000000)})
               end
             <_> when 'true' ->
               [apply 'grow'/3(call 'erlang':'-'(N, 1), {Wide, Wide}, [N|Long])]
           end
         in try apply 'grow'/3(20000, 0, []) of <X> -> X catch <C, R, D> -> 0",
    );
    let (mut machine, watch) = (loaded.start, Watch::of_rules(Rule::PCaseTrue.into()));
    while machine.stack().depth() < 20_000 {
        let reached = loaded
            .workspace
            .run(&mut machine, u64::MAX, &watch, &AtomicBool::new(false));
        assert!(reached.is_ok());
    }
    let mut run = Run::from(loaded.workspace, machine);
    run.steps.truncate(run.first(Rule::ExcProp) + 2);
    exercise(&run, WIDTH.into());
}
