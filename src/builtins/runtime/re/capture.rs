//! The groups of a match, as the `capture` option asks for them.

use std::ops::Range;

use super::engine::{Code, Groups};
use super::options::Options;
use super::pattern::names;
use crate::builtins::{Answer, Fault, argument, iodata, result};
use crate::term::{Bits, Value};

pub struct Capture {
    which: Which,
    form: Form,
}

enum Which {
    /// From this group to the last that matched.
    From(usize),
    /// Each item is the first of its groups that matched.
    Listed(Vec<Vec<usize>>),
}

#[derive(Clone, Copy)]
enum Form {
    Index,
    Binary,
    Bytes,
    Characters,
}

impl Capture {
    pub fn new(options: &Options, code: &Code, unicode: bool) -> Result<Self, Fault> {
        let form = if options.global {
            options.last_form
        } else {
            options.capture_as
        };
        let form = match form.map(argument::name).transpose()? {
            None | Some("index") => Form::Index,
            Some("binary") => Form::Binary,
            Some("list") if unicode => Form::Characters,
            Some("list") => Form::Bytes,
            _ => return Err(Fault::BADARG),
        };
        let named = |name: &[u8]| -> Vec<usize> {
            let entries = names(code.name_table()).filter(|entry| entry.0 == name);
            entries.map(|entry| entry.1).collect()
        };
        let item = |item: &Value| match item {
            Value::Int(_) => Ok(vec![argument::fitting::<u32>(item)? as usize]),
            Value::Atom(name) => Ok(named(name.text().as_bytes())),
            name => Ok(named(&iodata::to_binary(name)?.whole_bytes())),
        };
        let which = match options.capture {
            None => Which::From(0),
            Some(Value::Atom(name)) => match name.text() {
                "all" => Which::From(0),
                "all_but_first" => Which::From(1),
                "first" => Which::Listed(vec![vec![0]]),
                "none" => Which::Listed(Vec::new()),
                "all_names" => {
                    let entries: Vec<_> = names(code.name_table()).collect();
                    let alike = entries.chunk_by(|left, right| left.0 == right.0);
                    Which::Listed(
                        alike
                            .map(|it| it.iter().map(|entry| entry.1).collect())
                            .collect(),
                    )
                }
                _ => return Err(Fault::BADARG),
            },
            Some(list) => Which::Listed(
                argument::list(list)?
                    .map(item)
                    .collect::<Result<_, Fault>>()?,
            ),
        };
        Ok(Self { which, form })
    }

    pub fn is_empty(&self) -> bool {
        matches!(&self.which, Which::Listed(items) if items.is_empty())
    }

    pub fn of(&self, groups: &Groups, subject: &Bits) -> Answer {
        let term = |span| self.term(span, subject);
        let first_set =
            |choices: &Vec<usize>| choices.iter().find_map(|&at| groups.get(at)?.clone());
        let terms: Result<Vec<_>, _> = match &self.which {
            Which::From(first) => groups.iter().skip(*first).cloned().map(term).collect(),
            Which::Listed(items) => items.iter().map(first_set).map(term).collect(),
        };
        terms.map(Value::list)
    }

    fn term(&self, span: Option<Range<usize>>, subject: &Bits) -> Answer {
        result::reserve_conses(1)?;
        if span.as_ref().is_some_and(|span| span.start > span.end) {
            return Err(Fault::Unsupported(
                "a match that ends before it starts".to_owned(),
            ));
        }
        let part = || subject.slice_bytes(span.clone().unwrap_or_default());
        match self.form {
            Form::Index => Ok(Value::tuple(match &span {
                Some(span) => [span.start.into(), span.len().into()],
                None => [Value::Int(-1), Value::Int(0)],
            })),
            Form::Binary => Ok(part().into()),
            Form::Bytes => result::byte_list(&part().whole_bytes(), Value::Nil),
            Form::Characters => super::convert("characters_to_list", &part().into()),
        }
    }
}
