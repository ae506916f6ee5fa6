//! A large constant is read and held in its own way, which must not show.

use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::{Run, seeds};
use crate::machine::Watch;
use crate::memory;
use crate::syntax::parse;

const TOKENS: [&str; 12] = [
    "1",
    "-7",
    "16#ff",
    "1.5e3",
    "'a'",
    r"'it\'s]'",
    "$]",
    r"$\^[",
    "\"s}\"",
    "[]",
    "[ ]",
    "123456789012345678901234567890",
];

fn constant(random: &mut Rng, depth: u32) -> String {
    let (form, count) = (random.u8(..7), random.usize(..4));
    let mut part = || match depth > 0 && random.bool() {
        true => constant(random, depth - 1),
        false => random.choice(TOKENS).unwrap().to_owned(),
    };
    let row = |items: Vec<String>| items.join(", % ]\n");
    match form {
        0 => format!("{{{}}}", row((0..count).map(|_| part()).collect())),
        1 => format!("[{}]", row((0..count).map(|_| part()).collect())),
        2 => format!("[{}, {}|{}]", part(), part(), part()),
        3 => format!("[{}|[{}, {}|[{}]]]", part(), part(), part(), part()),
        4 => {
            let pairs = (0..count).map(|_| format!("{} => {}", part(), part()));
            format!("~{{{}}}~", row(pairs.collect()))
        }
        5 => {
            let segment = |size| format!("#<300>({size}, 2, 'integer', ['unsigned'|['little']])");
            format!("#{{{}}}#", row((4..4 + count).map(segment).collect()))
        }
        _ => part(),
    }
}

/// The same expression twice, with every byte in the same place. The padding makes the constant
/// large in the first, and in the second it holds a line's comment, which keeps it ordinary.
fn twins(context: &str, constant: &str) -> [String; 2] {
    ["%% Lane ", "%% Line "].map(|comment| {
        let padded = format!("{{{comment}{}\n{constant}}}", "x".repeat(70_000));
        context.replace('□', &padded)
    })
}

#[test]
fn it_takes_the_steps_of_a_small_one() {
    for seed in seeds(40) {
        let constant = constant(&mut Rng::with_seed(seed), 3);
        let texts = twins("let <X> = 1 in {X, □, X}", &constant);
        let [mut large, mut small] = texts.each_ref().map(|text| Run::of(text));
        assert_eq!(large.program().folded.len(), 1, "{constant}");
        assert!(small.program().folded.is_empty());
        let mut strider = large.machine.clone();
        loop {
            let seen = |run: &Run| {
                let node = run.program().node(run.machine.focus());
                (run.configuration(), node.span, node.line, node.height)
            };
            assert_eq!(seen(&large), seen(&small), "{constant}");
            let rule = large.step().ok();
            assert_eq!(rule, small.step().ok());
            if rule.is_none() {
                break;
            }
        }
        let (watch, signal) = (Watch::default(), AtomicBool::new(false));
        let end = large.workspace.run(&mut strider, u64::MAX, &watch, &signal);
        assert!(end.is_err());
        assert_eq!(strider.steps(), small.machine.steps(), "{constant}");
    }
}

#[test]
fn it_may_be_a_tail_or_a_pattern() {
    for (context, value) in [
        ("let <X> = 1 in [X|□]", "[1|{#{a => 1}}]"),
        (
            "case {~{'a' => 1, 'b' => 2}~} of □ when 'true' -> 'yes' end",
            "yes",
        ),
    ] {
        let [large, small] = twins(context, "~{'a' => 1}~").map(|it| Run::of(&it).outcome());
        assert_eq!([large, small], [value; 2]);
    }
}

#[test]
fn a_mistake_in_it_is_the_grammars_to_explain() {
    for faulty in [
        "[1,]", "[1 2]", "1.", "1.0e999", "[1|2,3]", "~{1}~", "37#1", "{1]",
    ] {
        let [large, small] = twins("□", faulty).map(|it| parse(&it).unwrap_err());
        assert_eq!((large.span, large.message), (small.span, small.message));
    }
}

#[test]
fn a_list_takes_under_a_hundred_bytes_for_each_element() {
    let text = format!("[{}0]", "1,".repeat(100_000));
    let before = memory::in_use();
    let run = Run::of(&text);
    assert!(memory::in_use() - before < 100 * 100_000);
    drop(run);
}

#[test]
fn loading_keeps_to_the_budget() {
    let repeated = |item: &str| item.repeat(100_000);
    for text in [
        format!("[{}0]", repeated("1,")),
        format!("fun (X) -> [{}0]", repeated("X,")),
        format!("\"{}\"", repeated("a")),
    ] {
        let error = memory::with_budget(memory::in_use() + (3 << 20), || parse(&text));
        assert!(error.unwrap_err().message.contains("--max-memory"));
    }
}
