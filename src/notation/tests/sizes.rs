//! Showing a state costs the budget, whatever its size. Tests run on small native stacks, too.

use std::sync::atomic::AtomicBool;

use num_bigint::BigInt;

use super::{at_step, shown};
use crate::machine::Watch;
use crate::machine::tests::{Run, random_programs};
use crate::notation::{Doc, Notation, Style};
use crate::term::{Map, Value};

const MILLION: usize = 1_000_000;

fn within_30(value: &Value) -> String {
    shown(value, |it| Notation::erlang(it).within(30))
}

fn strode_to(text: &str, step: u64) -> Run {
    let mut run = Run::of(text);
    let (watch, never) = (Watch::default(), AtomicBool::new(false));
    let _ = run.workspace.run(&mut run.machine, step, &watch, &never);
    run
}

fn assert_bounded(doc: &Doc) {
    assert!(doc.to_string().contains('…'));
    let width = doc.flat().width();
    assert!(
        (Notation::DEFAULT_BUDGET / 2..=Notation::DEFAULT_BUDGET).contains(&width),
        "{width}"
    );
    assert!(doc.layout(40).iter().all(|line| line.width() <= 40));
}

#[test]
fn long_terms_show_their_start() {
    let numbers = || (0..MILLION).map(Value::from);
    let map: Map = (0..1000_usize).map(|it| (it.into(), Value::Nil)).collect();
    let terms = [
        Value::list(numbers()),
        Value::tuple(numbers()),
        map.into(),
        Value::string(&"text ".repeat(MILLION / 5)),
        Value::binary(vec![1; 8 * MILLION]),
        Value::binary("é".repeat(MILLION)),
        Value::atom(&"a".repeat(255)),
        BigInt::from(10).pow(100).into(),
        (BigInt::from(-1) << (8 * MILLION)).into(),
    ];
    insta::assert_snapshot!(terms.each_ref().map(within_30).join("\n"));
}

#[test]
fn siblings_share_the_budget() {
    let long = Value::list((0..10_000_usize).map(Value::from));
    let value = Value::tuple([
        long.clone(),
        Value::atom("middle"),
        long,
        Value::atom("last"),
    ]);
    assert_eq!(
        shown(&value, |it| Notation::erlang(it).within(56)),
        "{[0, 1, 2, 3, 4, 5, …], middle, [0, 1, 2, 3, …], last}"
    );
}

#[test]
fn deep_and_exponentially_shared_terms_are_shown() {
    let nested = (0..MILLION).fold(Value::Nil, |inner, _| Value::tuple([inner]));
    let doubled = (0..200).fold(Value::Nil, |half, _| Value::tuple([half.clone(), half]));
    let program = Default::default();
    for value in [&nested, &doubled] {
        assert_bounded(&Notation::paper(&program).value(value));
    }
}

#[test]
fn with_no_budget_depth_takes_no_native_stack() {
    let nested = (0..100_000).fold(Value::Nil, |inner, _| Value::tuple([inner]));
    let program = Default::default();
    let lines = Notation::source(&program).value(&nested).layout(80);
    let text: String = lines
        .iter()
        .map(|line| line.to_string().replace(' ', ""))
        .collect();
    assert_eq!(text, nested.to_string());
}

#[test]
fn closures_inside_closures_are_shown() {
    for wrapped in ["fun () -> F", "letrec 'g'/0 = fun () -> {F, F} in 'g'/0"] {
        let text = format!("letrec 'f'/1 = fun (F) -> apply 'f'/1({wrapped}) in apply 'f'/1(0)");
        let run = strode_to(&text, MILLION as u64);
        let paper = Notation {
            unfold: true,
            ..Notation::paper(run.program())
        };
        let source = Notation::source(run.program()).within(Notation::DEFAULT_BUDGET);
        assert_bounded(&paper.whole_program(&run.machine));
        assert_bounded(&source.whole_program(&run.machine));
    }
}

#[test]
fn a_deep_stack_shows_its_top() {
    let run = strode_to(
        "letrec 'f'/0 = fun () -> [1|apply 'f'/0()] in apply 'f'/0()",
        MILLION as u64,
    );
    assert_eq!(run.depth(), 199_999);
    let notation = Notation::paper(run.program());
    assert_eq!(
        notation.configuration(&run.machine, 2).to_string(),
        "⟨[1|□] :: [1|□] :: 199,997 more frames :: ε, [1|apply clos('f'/0)()]⟩"
    );
    assert_eq!(
        notation.stack_from(run.machine.stack(), 2, 5).to_string(),
        "[1|□] :: [1|□] :: ε"
    );
    assert_eq!(
        super::marked(&notation.within(150).whole_program(&run.machine).flat()),
        "… inside 199,996 more frames: [1|[1|[1|«[1|apply clos('f'/0)()]»]]]"
    );
    assert!(
        notation
            .stack(run.machine.stack(), usize::MAX)
            .flat()
            .width()
            <= Notation::DEFAULT_BUDGET
    );
}

#[test]
fn long_code_shows_its_start() {
    let list = format!("[{}0]", "1, ".repeat(20_000));
    let lets = format!("{}X", "let <X> = 1 in ".repeat(5000));
    for text in [list, lets] {
        let run = at_step(&text, 1);
        let notation = Notation::paper(run.program());
        assert_bounded(&notation.configuration(&run.machine, 5));
        assert_bounded(&notation.whole_program(&run.machine));
    }
}

#[test]
fn a_long_parameter_list_shows_what_is_near_its_hole() {
    let items: Vec<_> = (0..5000).map(|it| it.to_string()).collect();
    let run = at_step(&format!("{{{}}}", items.join(", ")), 6002);
    let frame = run.machine.stack().frames().next().unwrap();
    let line = Notation::paper(run.program()).fit(40, |it| it.frame(frame));
    assert_eq!(line.to_string(), "tuple(…, 2997, 2998, 2999, □, 3001, …)");
}

#[test]
fn a_frame_keeps_its_hole_at_any_width_and_is_whole_if_it_can_be() {
    for (seed, text) in random_programs(60) {
        let mut run = Run::of(&text);
        run.until(3 + seed % 50);
        let ascii = seed % 3 == 0;
        let notation = Notation {
            ascii,
            budget: None,
            ..Notation::paper(run.program())
        };
        for frame in run.machine.stack().frames() {
            let whole = notation.frame(frame).flat();
            assert_eq!(notation.fit(whole.width(), |it| it.frame(frame)), whole);
            for width in [3, 4, 9, 17, 40, whole.width() - 1] {
                let line = notation.fit(width, |it| it.frame(frame));
                let holes = line.pieces.iter().filter(|it| it.style == Style::Hole);
                let holes: Vec<_> = holes.map(|it| it.text.as_str()).collect();
                assert_eq!(
                    holes,
                    [if ascii { "[.]" } else { "□" }],
                    "{whole} in {width}"
                );
                assert!(line.width() <= width, "{line} in {width}");
                assert!(!ascii || line.to_string().is_ascii(), "{line}");
            }
        }
    }
}
