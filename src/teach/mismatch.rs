//! Where a clause's patterns part ways with its values.

use super::words::{Words, counted, record_name, say};
use crate::machine::code::{Clause, Pattern, RecordUse, SegmentPattern};
use crate::machine::{Activation, Program, key_or_size, matches_pattern};
use crate::notation::Line;
use crate::syntax::ast::RecordName;
use crate::term::{Atom, Bits, Record, Value};

/// The first difference that matching meets, going from left to right.
pub enum Mismatch<'p> {
    Count { patterns: usize, values: usize },
    Part(Part<'p>),
}

/// The innermost pattern that fails.
pub struct Part<'p> {
    /// The way to it from the clause, outermost first.
    path: Vec<Turn>,
    pub pattern: &'p Pattern,
    pub value: Value,
    fault: Fault,
}

enum Turn {
    /// Only if the clause has several patterns.
    Value(usize),
    Element(usize),
    /// After this many elements.
    Tail(usize),
    Key(Value),
    Segment(usize),
    Field(Atom),
}

enum Fault {
    Differs,
    IsNot(&'static str),
    TupleSize { wanted: usize, found: usize },
    ListEnds { wanted: usize, found: usize },
    LacksKey(Value),
    OtherRecord(RecordName),
    Private,
    LacksField(Atom),
    NoSegment { index: usize, bits_left: usize },
    BitsLeftOver(usize),
}

/// `None` if the clause matches. `activation` is that of the case frame.
pub fn find<'p>(
    program: &'p Program,
    activation: Activation<'_>,
    clause: &'p Clause,
    values: &[Value],
) -> Option<Mismatch<'p>> {
    if clause.patterns.len() != values.len() {
        let (patterns, values) = (clause.patterns.len(), values.len());
        return Some(Mismatch::Count { patterns, values });
    }
    let mut search = Search {
        program,
        activation,
        // The values take the slots between the frame's and those that the patterns bind.
        bound: values.to_vec(),
    };
    let index = search.first_failing(&clause.patterns, values)?;
    let mut path = Vec::from_iter((values.len() > 1).then_some(Turn::Value(index)));
    let (mut pattern, mut value) = (&clause.patterns[index], values[index].clone());
    loop {
        match search.look_inside(pattern, &value) {
            Ok((turn, inner, part)) => {
                path.extend(turn);
                (pattern, value) = (inner, part);
            }
            Err(fault) => {
                return Some(Mismatch::Part(Part {
                    path,
                    pattern,
                    value,
                    fault,
                }));
            }
        }
    }
}

/// The subpattern that fails with its value, or else what is wrong right here.
type Inside<'p> = Result<(Option<Turn>, &'p Pattern, Value), Fault>;

struct Search<'p, 'm> {
    program: &'p Program,
    activation: Activation<'m>,
    bound: Vec<Value>,
}

impl<'p> Search<'p, '_> {
    /// Keeps what the pattern binds only if it matches.
    fn matches(&mut self, pattern: &Pattern, value: &Value) -> bool {
        let kept = self.bound.len();
        let bound = &mut self.bound;
        let matched = matches_pattern(self.program, self.activation, bound, pattern, value);
        if !matched {
            bound.truncate(kept);
        }
        matched
    }

    fn first_failing(&mut self, patterns: &[Pattern], values: &[Value]) -> Option<usize> {
        (patterns.iter().zip(values)).position(|(pattern, value)| !self.matches(pattern, value))
    }

    /// `pattern` is known not to match `value`.
    fn look_inside(&mut self, pattern: &'p Pattern, value: &Value) -> Inside<'p> {
        match (pattern, value) {
            (Pattern::Alias(_, inner), _) => {
                self.bound.push(value.clone());
                Ok((None, inner, value.clone()))
            }
            (Pattern::Tuple(patterns), Value::Tuple(tuple)) => self.in_tuple(patterns, tuple),
            (Pattern::List(heads, tail), Value::Cons(_) | Value::Nil) => {
                self.in_list(heads, tail, value)
            }
            (Pattern::Map(pairs), Value::Map(map)) => {
                for (key, pattern) in pairs {
                    let key = key_or_size(self.program, self.activation, &mut self.bound, *key);
                    let key = key.ok_or(Fault::Differs)?;
                    let found = map.get(&key).ok_or_else(|| Fault::LacksKey(key.clone()))?;
                    if !self.matches(pattern, found) {
                        return Ok((Some(Turn::Key(key)), pattern, found.clone()));
                    }
                }
                Err(Fault::Differs)
            }
            (Pattern::Binary(segments), Value::Bits(bits)) => self.in_bits(segments, bits),
            (Pattern::Record(of, fields), Value::Record(record)) => {
                self.in_record(**of, fields, record)
            }
            (Pattern::Record(..), _) => Err(Fault::IsNot("a native record")),
            (Pattern::Tuple(_), _) => Err(Fault::IsNot("a tuple")),
            (Pattern::List(..), _) => Err(Fault::IsNot("a list")),
            (Pattern::Map(_), _) => Err(Fault::IsNot("a map")),
            (Pattern::Binary(_), _) => Err(Fault::IsNot("a bit string")),
            (Pattern::Literal(_) | Pattern::Variable(_) | Pattern::Whole(_), _) => {
                Err(Fault::Differs)
            }
        }
    }

    fn in_tuple(&mut self, patterns: &'p [Pattern], elements: &[Value]) -> Inside<'p> {
        let (wanted, found) = (patterns.len(), elements.len());
        if wanted != found {
            return Err(Fault::TupleSize { wanted, found });
        }
        let index = (self.first_failing(patterns, elements)).ok_or(Fault::Differs)?;
        let element = elements[index].clone();
        Ok((Some(Turn::Element(index)), &patterns[index], element))
    }

    fn in_list(&mut self, heads: &'p [Pattern], tail: &'p Pattern, list: &Value) -> Inside<'p> {
        let mut elements = list.iter();
        for (found, head) in heads.iter().enumerate() {
            let wanted = heads.len();
            let element = elements.next().ok_or(Fault::ListEnds { wanted, found })?;
            if !self.matches(head, element) {
                return Ok((Some(Turn::Element(found)), head, element.clone()));
            }
        }
        Ok((Some(Turn::Tail(heads.len())), tail, elements.rest().clone()))
    }

    fn in_record(
        &mut self,
        of: RecordUse,
        fields: &'p [(Atom, Pattern)],
        record: &Record,
    ) -> Inside<'p> {
        if !of.names(&record.shape) {
            return Err(Fault::OtherRecord(of.name));
        }
        if !of.may_open(&record.shape) {
            return Err(Fault::Private);
        }
        for (field, pattern) in fields {
            let found = record.get(*field).ok_or(Fault::LacksField(*field))?;
            if !self.matches(pattern, found) {
                return Ok((Some(Turn::Field(*field)), pattern, found.clone()));
            }
        }
        Err(Fault::Differs)
    }

    fn in_bits(&mut self, segments: &'p [SegmentPattern], bits: &Bits) -> Inside<'p> {
        let mut position = 0;
        for (index, it) in segments.iter().enumerate() {
            let bits_left = bits.len() - position;
            let read = key_or_size(self.program, self.activation, &mut self.bound, it.size)
                .and_then(|size| it.read(bits, &mut position, &size))
                .ok_or(Fault::NoSegment { index, bits_left })?;
            if !self.matches(&it.value, &read) {
                return Ok((Some(Turn::Segment(index)), &it.value, read));
            }
        }
        Err(Fault::BitsLeftOver(bits.len() - position))
    }
}

/// How many turns of a path are spelled out.
const TURNS_TOLD: usize = 3;

impl Mismatch<'_> {
    /// A clause of a sentence, such as "element 2 is 3, not 0".
    pub fn phrase(&self, words: Words<'_>) -> Line {
        match self {
            Self::Count { patterns, values } => {
                let patterns = counted(*patterns, "pattern");
                say!["it has ", patterns, " for ", counted(*values, "value")]
            }
            Self::Part(part) => part.phrase(words),
        }
    }
}

impl Part<'_> {
    fn phrase(&self, words: Words<'_>) -> Line {
        let value = words.value(&self.value);
        if let (Fault::Differs, Pattern::Literal(literal)) = (&self.fault, self.pattern) {
            let place = self.place(words).unwrap_or_else(|| say!["the value"]);
            return say![place, " is ", value, ", not ", words.value(literal)];
        }
        let subject = match self.place(words) {
            Some(place) => say![place, ", ", value, ","],
            None => value,
        };
        let predicate = match &self.fault {
            Fault::Differs => say!["does not match"],
            Fault::IsNot(kind) => say!["is not ", *kind],
            Fault::TupleSize { wanted, found } => {
                say!["has ", counted(*found, "element"), ", not ", *wanted]
            }
            Fault::ListEnds { found: 0, .. } => say!["has no head"],
            Fault::ListEnds { wanted, found } => {
                let found = counted(*found, "element");
                say!["ends after ", found, ", and the pattern needs ", *wanted]
            }
            Fault::LacksKey(key) => say!["has no key ", words.value(key)],
            Fault::OtherRecord(name @ RecordName::Local(_)) => {
                say!["is not this module's record ", record_name(*name)]
            }
            Fault::OtherRecord(name) => say!["is not a record ", record_name(*name)],
            Fault::Private => say!["is not exported, so its fields cannot be matched here"],
            Fault::LacksField(field) => say!["has no field ", words.value(&(*field).into())],
            Fault::NoSegment { index, bits_left } => {
                let left = counted(*bits_left, "bit");
                say![
                    "has ",
                    left,
                    " left, from which segment ",
                    index + 1,
                    " cannot be read"
                ]
            }
            Fault::BitsLeftOver(bits) => say!["has ", counted(*bits, "bit"), " left over"],
        };
        say![subject, " ", predicate]
    }

    /// Such as "element 1 of the tail of value 2"; `None` for a clause's only value.
    fn place(&self, words: Words<'_>) -> Option<Line> {
        let name = |turn: &Turn| match turn {
            Turn::Value(index) => say!["value ", index + 1],
            Turn::Element(index) => say!["element ", index + 1],
            Turn::Tail(1) => say!["the tail"],
            Turn::Tail(heads) => say!["what follows element ", *heads],
            Turn::Key(key) => say!["the value under ", words.value(key)],
            Turn::Field(field) => say!["field ", words.value(&(*field).into())],
            Turn::Segment(index) => say!["segment ", index + 1],
        };
        if self.path.len() > TURNS_TOLD {
            let levels = self.path.len() - 1;
            return Some(say![
                "a part ",
                levels,
                " levels inside ",
                name(&self.path[0])
            ]);
        }
        let names = self.path.iter().rev().map(name);
        names.reduce(|inner, outer| say![inner, " of ", outer])
    }
}
