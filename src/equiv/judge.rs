//! Whether two runs have ended alike.

use std::borrow::Cow;

use super::relation::{Counterparts, relate};
use super::run::{End, Run};
use crate::machine::Outcome;
use crate::term::Value;

/// Which kind of result a run has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ResultKind {
    Values(usize),
    Exception,
}

/// How two runs differ.
#[derive(Clone)]
pub enum Split {
    /// Only the side with this index terminates.
    Termination(usize),
    Kinds([ResultKind; 2]),
    /// The path leads into the tuple of the values, or of the class and the reason.
    Data(ResultKind, Counterparts),
    /// Nothing that a frame could see: the paper's semantics has no output.
    Output,
}

pub enum Judgement {
    Apart(Split),
    /// Both have this kind of result and the same data, which holds these funs.
    Alike(ResultKind, Vec<Counterparts>),
    NeitherTerminates,
    Undecided,
}

/// Adds what comparing cost to `work`.
pub fn judge(runs: &[Run; 2], work: &mut u64) -> Judgement {
    let by_result = match runs.each_ref().map(result) {
        _ if runs.iter().any(|run| run.end.is_open()) => Judgement::Undecided,
        [None, None] => Judgement::NeitherTerminates,
        [Some(_), None] => Judgement::Apart(Split::Termination(0)),
        [None, Some(_)] => Judgement::Apart(Split::Termination(1)),
        [Some((left, _)), Some((right, _))] if left != right => {
            Judgement::Apart(Split::Kinds([left, right]))
        }
        [Some((kind, left)), Some((_, right))] => {
            let related = relate(&left, &right);
            *work += related.work;
            match related.funs {
                Ok(funs) => Judgement::Alike(kind, funs),
                Err(place) => Judgement::Apart(Split::Data(kind, place)),
            }
        }
    };
    if !matches!(by_result, Judgement::Apart(_)) && outputs_differ(runs) {
        return Judgement::Apart(Split::Output);
    }
    by_result
}

fn result(run: &Run) -> Option<(ResultKind, Value)> {
    match &run.end {
        End::Halted(Outcome::Value(values)) => Some((
            ResultKind::Values(values.len()),
            Value::tuple(values.iter().cloned()),
        )),
        End::Halted(Outcome::Exception(it)) => Some((
            ResultKind::Exception,
            Value::tuple([it.class.atom().into(), it.reason.clone()]),
        )),
        _ => None,
    }
}

/// A side that may yet print more differs only by what it has printed already.
fn outputs_differ(runs: &[Run; 2]) -> bool {
    let texts = runs.each_ref().map(|run| run.world.output.text());
    let has_identity = (texts.iter()).any(|text| IDENTITIES.iter().any(|it| text.contains(it)));
    let [left, right] = texts.each_ref().map(|text| match has_identity {
        true => Cow::Owned(without_identities(text)),
        false => Cow::Borrowed(&**text),
    });
    let may_reach = |run: &Run, own: &str, other: &str| {
        (run.end.is_open() || matches!(run.end, End::Repeats { prints: true, .. }))
            && other.starts_with(own)
    };
    left != right && !may_reach(&runs[0], &left, &right) && !may_reach(&runs[1], &right, &left)
}

/// How a fun or a reference starts when it is printed.
const IDENTITIES: [&str; 2] = ["#Fun<", "#Ref<"];

/// White space goes too, for where `~p` breaks a line depends on the length of what it prints.
fn without_identities(text: &str) -> String {
    let mut kept = String::new();
    let mut is_inside = false;
    for character in text.chars() {
        is_inside &= character != '>' && character != '\n';
        if !is_inside && !character.is_whitespace() {
            kept.push(character);
            is_inside = IDENTITIES.iter().any(|it| kept.ends_with(it));
        }
    }
    kept
}
