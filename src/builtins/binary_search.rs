//! Searching in binaries.

use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use memchr::memmem;

use super::binaries::{range, sized};
use super::{Answer, Builtin, Fault, argument, pure, result};
use crate::interrupt;
use crate::memory;
use crate::release::Change;
use crate::term::{BitBuffer, Bits, Bytes, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    // The BEAM's compiled patterns hold a reference where these hold the binaries.
    pure("binary", "compile_pattern", 1, |args| {
        let tag = if needles(&args[0])?.len() == 1 {
            "bm"
        } else {
            "ac"
        };
        Ok(result::tagged(tag, args[0].clone()))
    }),
    pure("binary", "match", 2, first_match),
    pure("binary", "match", 3, first_match),
    pure("binary", "matches", 2, matches),
    pure("binary", "matches", 3, matches),
    pure("binary", "split", 2, split),
    pure("binary", "split", 3, split),
    pure("binary", "replace", 3, replace),
    pure("binary", "replace", 4, replace),
];

struct Search<'v> {
    subject: &'v Bits,
    pattern: &'v Value,
    scope: Range<usize>,
    global: bool,
    trim: bool,
    trim_all: bool,
    /// Where in a replacement the matched part goes.
    insertions: Vec<usize>,
}

impl<'v> Search<'v> {
    /// `allowed` names the options beside `scope`.
    fn new(args: &'v [Value], options: Option<&Value>, allowed: &[&str]) -> Result<Self, Fault> {
        let (subject, size) = sized(&args[0])?;
        let mut search = Self {
            subject,
            pattern: &args[1],
            scope: 0..size,
            global: false,
            trim: false,
            trim_all: false,
            insertions: Vec::new(),
        };
        for option in argument::list(options.unwrap_or(&Value::Nil))? {
            match argument::option(option)? {
                ("scope", Some(part)) => search.scope = range(argument::tuple_of(part)?, size)?,
                (name, _) if !allowed.contains(&name) => return Err(Fault::BADARG),
                ("global", None) => search.global = true,
                ("trim", None) => search.trim = true,
                ("trim_all", None) => search.trim_all = true,
                ("insert_replaced", Some(places)) => search.insertions = insertions(places)?,
                _ => return Err(Fault::BADARG),
            }
        }
        Ok(search)
    }

    /// The leftmost longest match or, if the search is global, all that do not overlap.
    fn find(&self) -> Result<Vec<Range<usize>>, Fault> {
        // The BEAM does not look at the pattern then.
        if self.scope.end == 0 && !Change::PatternAlwaysChecked.applies() {
            return Ok(Vec::new());
        }
        let scope = self.subject.slice_bytes(self.scope.clone());
        let haystack = scope.whole_bytes();
        let pattern = match self.pattern.as_tuple() {
            Some([tag, pattern]) if matches!(argument::name(tag)?, "bm" | "ac") => pattern,
            _ => self.pattern,
        };
        match &needles(pattern)?[..] {
            [needle] => {
                let starts = memmem::find_iter(&haystack, &**needle);
                self.collect(starts.map(|start| start..start + needle.len()))
            }
            needles => {
                let automaton = AhoCorasick::builder()
                    .match_kind(MatchKind::LeftmostLongest)
                    .kind(Some(AhoCorasickKind::NoncontiguousNFA))
                    .prefilter(false)
                    .build(needles.iter().map(|needle| &**needle))
                    .map_err(|_| Fault::system_limit())?;
                self.collect(automaton.find_iter(&*haystack).map(|found| found.range()))
            }
        }
    }

    fn collect(
        &self,
        found: impl Iterator<Item = Range<usize>>,
    ) -> Result<Vec<Range<usize>>, Fault> {
        /// About what one match adds to a result.
        const BYTES_PER_MATCH: usize = 128;
        let wanted = if self.global { usize::MAX } else { 1 };
        let mut matches = Vec::new();
        for Range { start, end } in found.take(wanted) {
            interrupt::poll();
            matches.push(self.scope.start + start..self.scope.start + end);
            memory::reserve(matches.len() * BYTES_PER_MATCH)?;
        }
        Ok(matches)
    }
}

fn needles(pattern: &Value) -> Result<Vec<Bytes<'_>>, Fault> {
    let needles: Vec<_> = match pattern {
        Value::Cons(_) => argument::list(pattern)?
            .map(argument::bytes)
            .collect::<Result<_, _>>()?,
        _ => vec![argument::bytes(pattern)?],
    };
    argument::require(needles.iter().all(|needle| !needle.is_empty()))?;
    Ok(needles)
}

fn insertions(places: &Value) -> Result<Vec<usize>, Fault> {
    let mut places: Vec<usize> = match places {
        Value::Int(_) => vec![argument::fitting(places)?],
        _ => argument::list(places)?
            .map(argument::fitting)
            .collect::<Result<_, _>>()?,
    };
    places.sort_unstable();
    Ok(places)
}

fn start_and_length(found: &Range<usize>) -> Value {
    Value::tuple([found.start.into(), found.len().into()])
}

fn first_match(args: &[Value]) -> Answer {
    let found = Search::new(args, args.get(2), &[])?.find()?;
    Ok(found
        .first()
        .map_or_else(|| Value::atom("nomatch"), start_and_length))
}

fn matches(args: &[Value]) -> Answer {
    let mut search = Search::new(args, args.get(2), &[])?;
    search.global = true;
    Ok(Value::list(search.find()?.iter().map(start_and_length)))
}

/// The bytes before, between and after the matches.
fn gaps(subject: &Bits, found: &[Range<usize>]) -> impl Iterator<Item = Bits> {
    let starts = [0].into_iter().chain(found.iter().map(|found| found.end));
    let ends = found
        .iter()
        .map(|found| found.start)
        .chain([subject.len() / 8]);
    starts
        .zip(ends)
        .map(|(start, end)| subject.slice_bytes(start..end))
}

fn split(args: &[Value]) -> Answer {
    let search = Search::new(args, args.get(2), &["global", "trim", "trim_all"])?;
    let mut parts = Vec::from_iter(gaps(search.subject, &search.find()?));
    parts.retain(|part| !search.trim_all || part.len() > 0);
    while parts
        .pop_if(|part| search.trim && part.len() == 0)
        .is_some()
    {}
    Ok(Value::list(parts.into_iter().map(Value::from)))
}

fn replace(args: &[Value]) -> Answer {
    let search = Search::new(args, args.get(3), &["global", "insert_replaced"])?;
    if matches!(&args[2], Value::Fun(fun) if fun.arity() == 1) && Change::ReplaceByFun.applies() {
        let found = search.find()?;
        let matches = found
            .iter()
            .map(|found| Some(search.subject.slice_bytes(found.clone())));
        let parts = gaps(search.subject, &found).zip(matches.chain([None]));
        let parts = parts
            .flat_map(|(gap, matched)| [Some(gap), matched])
            .flatten();
        let parts = Value::list_forwards(parts.map(Value::from), Value::Nil);
        return Err(Fault::in_prelude("replace", vec![args[2].clone(), parts]));
    }
    let (replacement, size) = sized(&args[2])?;
    let places = Vec::from_iter(search.insertions.iter().map(|&place| place..place));
    argument::require(places.last().is_none_or(|last| last.end <= size))?;
    let (found, mut out) = (search.find()?, BitBuffer::default());
    result::reserve_binary(found.len().checked_mul(size + places.len()))?;
    let mut write = |bits: Bits| out.reserve(bits.len()).map(|()| bits.write_to(&mut out));
    for (index, gap) in gaps(search.subject, &found).enumerate() {
        interrupt::poll();
        write(gap)?;
        let Some(matched) = found.get(index) else {
            break;
        };
        for (index, piece) in gaps(replacement, &places).enumerate() {
            if index > 0 {
                write(search.subject.slice_bytes(matched.clone()))?;
            }
            write(piece)?;
        }
    }
    Ok(Bits::from(out).into())
}
