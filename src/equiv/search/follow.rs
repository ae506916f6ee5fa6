//! Following a clue: finding in a trial what a program saw, and putting there what it wanted.

use super::generate::Generator;
use super::number::{neighbours, undone};
use crate::equiv::run::{Clue, Difference};
use crate::equiv::term::{Form, MAX_BYTES, Term};
use crate::equiv::trial::Trial;
use crate::term::segment::{self, Format, Kind};
use crate::term::{BitBuffer, Bits, Value};

/// How many places in a trial are changed for one thing that was seen, and how many are looked at.
const PLACES: usize = 5;
const PLACES_LOOKED_AT: usize = 100;
/// How many of the places where two terms differ are followed.
const DIFFERENCES: usize = 6;
/// How far into a binary a field is looked for, in bits.
const FIELD_RANGE: usize = 512;
const BYTE: Format = Format {
    kind: Kind::Integer,
    unit: 8,
    signed: false,
    little_endian: false,
};

impl Generator {
    /// Terms that may be trials in which the program sees what it wanted, or just misses it.
    pub fn follow(&mut self, trial: &Trial, clue: &Clue) -> Vec<Term> {
        let differences = clue.differences();
        let mut pairs = vec![(&clue.seen, &clue.wanted)];
        if *clue.seen.form() == Form::Tuple && *clue.wanted.form() == Form::Tuple {
            let items = clue.seen.parts().iter().zip(clue.wanted.parts());
            pairs.extend(items.filter(|(seen, wanted)| seen != wanted));
        }
        pairs.truncate(DIFFERENCES);
        pairs.extend((differences.iter().take(DIFFERENCES)).map(|it| (it.seen, it.wanted)));
        pairs.dedup();
        let mut found = Vec::new();
        for (seen, wanted) in pairs {
            self.vocabulary.learn(wanted);
            let near = wanted.as_number().map(neighbours).unwrap_or_default();
            for wanted in std::iter::once(wanted).chain(&near) {
                found.extend(self.replace(trial, seen, wanted));
            }
            found.extend(self.trace_back(trial, seen, wanted));
        }
        if differences.len() > 1 {
            found.extend((0..PLACES).map(|_| self.replace_each(trial, &differences)));
        }
        found
    }

    /// The trial with what `change` gives for a subterm in its place, for a few subterms.
    fn changes(&mut self, trial: &Trial, change: impl Fn(&Term) -> Option<Vec<Term>>) -> Vec<Term> {
        let mut places: Vec<_> = trial.subterms().enumerate().skip(1).collect();
        self.rng
            .shuffle(&mut places[PLACES.min(trial.size() - 1)..]);
        let changed = places
            .into_iter()
            .take(PLACES_LOOKED_AT)
            .filter_map(|(position, old)| {
                let all = change(old).filter(|it| !it.is_empty())?;
                Some(all.into_iter().map(move |new| trial.with(position, new)))
            });
        changed.take(PLACES).flatten().collect()
    }

    fn replace(&mut self, trial: &Trial, seen: &Term, wanted: &Term) -> Vec<Term> {
        let mut positions = positions_of(seen, trial);
        self.rng.shuffle(&mut positions);
        let one = positions.iter().take(PLACES);
        let mut found: Vec<_> = one.map(|&at| trial.with(at, wanted.clone())).collect();
        if positions.len() > 1 {
            found.push(trial.with_every(seen, wanted));
        }
        found
    }

    /// A pattern matches only once all its parts do.
    fn replace_each(&mut self, trial: &Trial, differences: &[Difference<'_>]) -> Term {
        differences.iter().fold(trial.clone(), |trial, it| {
            match self.pick(&positions_of(it.seen, &trial)) {
                Some(position) => trial.with(position, it.wanted.clone()),
                None => trial,
            }
        })
    }

    /// What was seen may have been converted, calculated, measured or read from the trial.
    fn trace_back(&mut self, trial: &Trial, seen: &Term, wanted: &Term) -> Vec<Term> {
        let mut found = Vec::new();
        if let Some((from, to)) = seen.elements().zip(wanted.elements()) {
            found.extend(self.changes(trial, |old| converted(old, &from, &to)));
        }
        if let Some((from, to)) = seen.as_number().zip(wanted.as_number()) {
            found.extend(self.changes(trial, |old| Some(undone(old.as_number()?, from, to))));
            found.extend(self.changes(trial, |old| resized(old, from, to)));
            let segments = self.vocabulary.segments.clone();
            found.extend(self.changes(trial, |old| {
                Some(with_field(
                    old.as_constant()?.as_bits()?,
                    &segments,
                    from,
                    to,
                ))
            }));
        }
        found
    }
}

fn positions_of(term: &Term, trial: &Trial) -> Vec<usize> {
    let all = trial.subterms().enumerate().skip(1);
    all.filter(|it| it.1 == term).map(|it| it.0).collect()
}

/// If `from` is the size of a term in elements or in bits: that term with sizes around `to`.
fn resized(old: &Term, from: &Value, to: &Value) -> Option<Vec<Term>> {
    let (from, to) = (from.as_usize()?, to.as_usize()?);
    let length = old.elements().filter(|_| old.as_number().is_none())?.len();
    let to = match old.as_constant() {
        _ if length == from => to,
        Some(Value::Bits(bits)) if bits.len() == from => to / 8,
        _ => return None,
    };
    let lengths = [to, to + 1, to.saturating_sub(1)].into_iter();
    Some(lengths.filter_map(|it| old.resized(it)).collect())
}

/// If the elements of `old` overlap those seen, forwards or backwards: `old` with the elements
/// that are wanted in their place.
fn converted(old: &Term, seen: &[Term], wanted: &[Term]) -> Option<Vec<Term>> {
    let mut own = old.elements()?;
    let mut found = Vec::new();
    for is_reversed in [false, true] {
        for mut new in replacements(&own, seen, wanted) {
            if is_reversed {
                new.reverse();
            }
            found.extend(old.with_elements(new));
        }
        own.reverse();
    }
    Some(found)
}

/// What `own` must become, if it is the start or the end of `seen`, or the other way round.
fn replacements(own: &[Term], seen: &[Term], wanted: &[Term]) -> Vec<Vec<Term>> {
    let found = [
        (seen.strip_prefix(own)).and_then(|rest| Some(wanted.strip_suffix(rest)?.to_vec())),
        (seen.strip_suffix(own)).and_then(|rest| Some(wanted.strip_prefix(rest)?.to_vec())),
        (own.strip_suffix(seen)).map(|rest| [rest, wanted].concat()),
        (own.strip_prefix(seen)).map(|rest| [wanted, rest].concat()),
    ];
    found.into_iter().flatten().collect()
}

/// The binary with `to`, or a neighbour, wherever a segment of the programs would read `from`.
fn with_field(bits: &Bits, segments: &[(Format, Value)], from: &Value, to: &Value) -> Vec<Term> {
    let near = neighbours(to);
    let numbers = std::iter::once(to).chain(near.iter().take(2).filter_map(Term::as_number));
    let mut found = Vec::new();
    for (format, size) in segments.iter().chain([&(BYTE, Value::Int(1))]) {
        let width = size
            .as_usize()
            .unwrap_or(0)
            .wrapping_mul(format.unit.into());
        let step = if width.is_multiple_of(8) { 8 } else { 1 };
        let fields = (0..bits.len().min(FIELD_RANGE))
            .step_by(step)
            .filter_map(|start| {
                let mut end = start;
                (segment::read(bits, &mut end, *format, size)? == *from).then_some((start, end))
            });
        for (start, end) in fields.take(PLACES) {
            for number in numbers.clone() {
                let field = segment::build(&[*format], &[number.clone(), size.clone()]);
                let (before, after) = (bits.slice(0..start), bits.slice(end..bits.len()));
                let Ok(field) = field else { continue };
                found.extend(joined(&[&before, &field, &after]));
                // The field may be the length of what comes right after it, or last.
                if let Some(more) = growth(from, number) {
                    found.extend(joined(&[&before, &field, &more, &after]));
                    found.extend(joined(&[&before, &field, &after, &more]));
                }
            }
        }
    }
    found
}

fn growth(from: &Value, to: &Value) -> Option<Bits> {
    let bytes = to.as_usize()?.checked_sub(from.as_usize()?)?;
    (bytes <= MAX_BYTES).then(|| Bits::from_bytes(vec![b'a'; bytes]))
}

fn joined(parts: &[&Bits]) -> Option<Term> {
    let mut all = BitBuffer::default();
    parts.iter().for_each(|part| part.write_to(&mut all));
    Term::of(&Bits::from_bytes(Vec::new()).append(&all).ok()?.into(), 1)
}
