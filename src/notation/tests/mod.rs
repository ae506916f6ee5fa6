mod forms;
mod lines;
mod sizes;
mod source;

use super::{Doc, Line, Notation};
use crate::machine::tests::Run;
use crate::machine::{Outcome, Program};
use crate::term::Value;

const LENGTH_GUARD: &str = "case 0 of \
    <L> when try let <_1> = call 'erlang':'length'(L) in call 'erlang':'=='(_1, 0) \
             of <Try> -> Try catch <T, R> -> 'false' -> 1 \
    <_3> when 'true' -> 2 \
    <_2> when 'true' -> primop 'match_fail'({'function_clause', _2}) end";

fn at_step(text: &str, step: u64) -> Run {
    let mut run = Run::of(text);
    assert!(run.until(step).is_none(), "it ends before step {step}");
    run
}

/// The run, for its program, and the one value that it gives.
fn evaluated(text: &str) -> (Run, Value) {
    let mut run = Run::of(text);
    match run.until(u64::MAX) {
        Some(Outcome::Value(values)) if values.len() == 1 => (run, values[0].clone()),
        _ => panic!("this gives no value: {text}"),
    }
}

/// A term that holds no closure.
fn shown(value: &Value, options: impl Fn(&Program) -> Notation<'_>) -> String {
    options(&Program::default()).value(value).to_string()
}

/// With `«»` around what is in focus.
fn marked(line: &Line) -> String {
    let pieces = line.pieces.iter().map(|it| match it.focus {
        true => format!("«{}»", it.text),
        false => it.text.clone(),
    });
    pieces.collect::<String>().replace("»«", "")
}

fn page(doc: &Doc, width: usize) -> String {
    let lines: Vec<_> = doc.layout(width).iter().map(marked).collect();
    lines.join("\n")
}
