//! The least change to a value that makes it match a pattern.

use super::Clue;
use crate::equiv::term::{Form, MAX_BYTES, Term};
use crate::machine::code::{Expr, Pattern, SegmentPattern};
use crate::machine::{Activation, ExprId, Name, Program};
use crate::term::segment::{self, Format, Kind};
use crate::term::{Atom, Value};

pub struct Fitter<'a> {
    program: &'a Program,
    activation: Activation<'a>,
    room: usize,
    /// The last number that was made up. They differ, so that later clues tell which is meant.
    fresh: i64,
}

impl<'a> Fitter<'a> {
    pub fn new(program: &'a Program, activation: Activation<'a>, room: usize) -> Self {
        Self {
            program,
            activation,
            room,
            fresh: 1,
        }
    }

    pub fn clue(mut self, patterns: &[Pattern], values: &[Value]) -> Option<Clue> {
        let (mut seen, mut wanted) = (Vec::new(), Vec::new());
        for (pattern, value) in patterns.iter().zip(values) {
            if !matches!(pattern, Pattern::Whole(_)) {
                let term = Term::of(value, self.room)?;
                wanted.push(self.fit(pattern, Some(&term))?);
                seen.push(term);
            }
        }
        (!seen.is_empty()).then(|| Clue {
            seen: Term::tuple(seen),
            wanted: Term::tuple(wanted),
        })
    }

    fn fresh(&mut self) -> i64 {
        self.fresh += 1;
        self.fresh
    }

    fn fit(&mut self, pattern: &Pattern, seen: Option<&Term>) -> Option<Term> {
        let parts_if = |form: Form| {
            seen.filter(|it| *it.form() == form)
                .map_or(&[][..], Term::parts)
        };
        Some(match pattern {
            Pattern::Literal(value) => Term::of(value, self.room)?,
            Pattern::Variable(_) | Pattern::Whole(_) => match seen {
                Some(seen) => seen.clone(),
                None => Term::int(self.fresh()),
            },
            Pattern::Alias(_, inner) => self.fit(inner, seen)?,
            Pattern::Tuple(items) => Term::tuple(self.all(items, parts_if(Form::Tuple))?),
            Pattern::List(heads, tail) if heads.len() <= self.room => {
                self.list(heads, tail, seen)?
            }
            Pattern::List(..) | Pattern::Record(..) => return None,
            Pattern::Map(pairs) => {
                let old = parts_if(Form::Map);
                let mut parts = old.to_vec();
                for (key, pattern) in pairs {
                    let key = self.activation.value_in_pattern(self.program, *key)?;
                    let key = Term::of(&key, self.room)?;
                    let value = old.chunks(2).find(|pair| pair[0] == key);
                    parts.extend([key, self.fit(pattern, value.map(|pair| &pair[1]))?]);
                }
                Term::new(Form::Map, parts)
            }
            Pattern::Binary(segments) => self.binary(segments, seen.and_then(Term::as_constant))?,
        })
    }

    fn all(&mut self, patterns: &[Pattern], seen: &[Term]) -> Option<Vec<Term>> {
        let fit = |(index, pattern)| self.fit(pattern, seen.get(index));
        patterns.iter().enumerate().map(fit).collect()
    }

    fn list(&mut self, heads: &[Pattern], tail: &Pattern, seen: Option<&Term>) -> Option<Term> {
        let nil = Term::nil();
        let (mut old, mut rest) = (Vec::new(), seen.unwrap_or(&nil));
        while old.len() < heads.len() && *rest.form() == Form::Cons {
            old.push(rest.parts()[0].clone());
            rest = &rest.parts()[1];
        }
        let rest = if old.len() < heads.len() { &nil } else { rest };
        let (heads, tail) = (self.all(heads, &old)?, self.fit(tail, Some(rest))?);
        Some((heads.into_iter()).rfold(tail, |tail, head| Term::cons(head, tail)))
    }

    /// Each segment keeps what can be read in its place, unless it is a literal.
    fn binary(&mut self, segments: &[SegmentPattern], seen: Option<&Value>) -> Option<Term> {
        let mut position = 0;
        let mut bound: Vec<(Atom, Value)> = Vec::new();
        let mut parts = Vec::new();
        for segment in segments {
            let size = self.size(segment.size, &bound)?;
            let bits = seen.and_then(Value::as_bits);
            let read = bits.and_then(|it| segment::read(it, &mut position, segment.format, &size));
            let value = match (&segment.value, read) {
                (Pattern::Literal(literal), _) => literal.clone(),
                (_, Some(read)) => read,
                (_, None) => self.filling(segment.format, &size)?,
            };
            if let Pattern::Variable(name) = segment.value {
                bound.push((name, value.clone()));
            }
            parts.extend([value, size]);
        }
        let formats: Vec<_> = segments.iter().map(|it| it.format).collect();
        Term::of(&segment::build(&formats, &parts).ok()?.into(), 1)
    }

    fn size(&self, e: ExprId, bound: &[(Atom, Value)]) -> Option<Value> {
        let size = match self.program.expr(e) {
            Expr::Name(Name::Variable(name), _)
                if let Some((_, value)) = bound.iter().rfind(|it| it.0 == *name) =>
            {
                value.clone()
            }
            _ => self.activation.value_in_pattern(self.program, e)?,
        };
        (size.as_usize().unwrap_or(0) <= MAX_BYTES).then_some(size)
    }

    fn filling(&mut self, format: Format, size: &Value) -> Option<Value> {
        Some(match format.kind {
            Kind::Binary => {
                let bits = size.as_usize().unwrap_or(0) * usize::from(format.unit);
                Value::binary(vec![self.fresh() as u8; bits.div_ceil(8)])
            }
            Kind::Float => Value::float(self.fresh() as f64)?,
            _ => self.fresh().into(),
        })
    }
}
