//! Telling that what a run read has changed, without keeping any of it.
//!
//! It may be secret. So a fingerprint is salted, slow to compute, and so short that it cannot
//! confirm a guess: one in 65,536 wrong ones fits too. All this is stored data.

use std::collections::BTreeSet;

use super::Setting;
use crate::builtins::outside::{Fact, Kind, Question, Record};
use crate::debugger::Debugger;
use crate::load::outside::disk;
use crate::memory;
use crate::notation::counted;

const ROUNDS: usize = 1 << 13;
/// Of more changes than these, only the number is told.
const MAX_NAMED: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fingerprint {
    salt: String,
    digits: String,
}

impl Fingerprint {
    fn new(bytes: &[u8]) -> Self {
        Self::salted(format!("{:016x}", fastrand::u64(..)), bytes)
    }

    fn salted(salt: String, bytes: &[u8]) -> Self {
        let key = blake3::derive_key("framestep input fingerprint", salt.as_bytes());
        let first = blake3::keyed_hash(&key, bytes);
        let last = (0..ROUNDS).fold(first, |hash, _| blake3::keyed_hash(&key, hash.as_bytes()));
        let digits = last.to_hex()[..4].to_owned();
        Self { salt, digits }
    }

    fn fits(&self, bytes: &[u8]) -> bool {
        *self == Self::salted(self.salt.clone(), bytes)
    }

    pub(super) fn read(text: &str) -> Option<Self> {
        let (salt, digits) = text.split_once(':')?;
        let [salt, digits] = [salt, digits].map(str::to_owned);
        Some(Self { salt, digits })
    }

    pub(super) fn text(&self) -> String {
        format!("{}:{}", self.salt, self.digits)
    }
}

/// One thing that was read. A path is from the working folder, if it lies beneath that.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub kind: String,
    pub name: String,
    pub fingerprint: Fingerprint,
}

impl Reading {
    /// `None` for a kind that this release does not know.
    pub fn question(&self) -> Option<Question> {
        let path = || {
            let path = std::path::absolute(&self.name).unwrap_or_default();
            disk::name_of(path.components().as_path())
        };
        Some(match self.kind.as_str() {
            "variable" => Question::Variable(self.name.clone()),
            "environment" => Question::Variables,
            "entry" => Question::Entry(path()),
            "folder" => Question::Listing(path()),
            "file" => Question::Contents(path()),
            _ => return None,
        })
    }
}

/// What of a fact counts. Times, owners and inodes do not, since every copy has others.
fn essence(fact: &Fact) -> Vec<u8> {
    match fact {
        Fact::Term(term) => term.to_string().into_bytes(),
        Fact::Bytes(bytes) => [b"=", &*bytes.whole_bytes()].concat(),
        Fact::Names(names) => names.join(&b'/'),
        Fact::Missing(why) => format!("/{why}").into_bytes(),
        Fact::Stat(stat) => match &stat.kind {
            Kind::Regular => format!("file {}", stat.size).into_bytes(),
            Kind::Link(target) => [b"link ", &**target].concat(),
            Kind::Directory => b"folder".to_vec(),
            Kind::Device | Kind::Other => b"other".to_vec(),
        },
        Fact::User(_) => Vec::new(),
    }
}

fn first_lines(record: &Record, count: usize) -> Vec<u8> {
    let lines = (0..count).filter_map(|it| record.get(&Question::Line(it)));
    lines.flat_map(|it| essence(&it)).collect()
}

impl Debugger {
    pub(super) fn readings(&self) -> Vec<Reading> {
        let (outside, workspace) = (&self.machine.world().outside, &self.recording.workspace);
        let facts = outside.record.all();
        // An entry says nothing new if its file was read, or something beneath it was looked for.
        let mut implied = BTreeSet::<&[u8]>::new();
        for (question, _) in &facts {
            match question {
                Question::Contents(path) | Question::Listing(path) => implied.insert(path),
                Question::Entry(path) => {
                    let slash = path.iter().rposition(|&it| it == b'/').unwrap_or(0);
                    implied.insert(&path[..slash.max(1)])
                }
                _ => false,
            };
        }
        let reading = |(question, fact): &(Question, Fact)| {
            let own = |path| (!workspace.is_installed(path)).then(|| outside.shown(path));
            let (kind, name) = match question {
                Question::Variable(name) => ("variable", name.clone()),
                Question::Variables => ("environment", String::new()),
                Question::Entry(path) if !implied.contains(&**path) => ("entry", own(path)?),
                Question::Listing(path) => ("folder", own(path)?),
                Question::Contents(path) => ("file", own(path)?),
                _ => return None,
            };
            Some(Reading {
                kind: kind.to_owned(),
                name,
                fingerprint: Fingerprint::new(&essence(fact)),
            })
        };
        facts.iter().filter_map(reading).collect()
    }

    /// How many lines of input have been read at the cursor, and their fingerprint.
    pub(super) fn lines_read(&self) -> Option<(usize, Fingerprint)> {
        let outside = &self.machine.world().outside;
        let count = Some(outside.lines_read()).filter(|&it| it > 0)?;
        Some((
            count,
            Fingerprint::new(&first_lines(&outside.record, count)),
        ))
    }

    /// What it reads for this is not the run's.
    pub(super) fn changed_inputs(&self, saved: &Setting) -> Vec<String> {
        let budget = memory::in_use().saturating_add(self.request.limits.memory.0);
        let changed = saved.readings.iter().filter_map(|reading| {
            let question = reading.question()?;
            let now = memory::with_budget(budget, || disk::look_up(&question));
            let fits = matches!(now, Ok(Some(fact)) if reading.fingerprint.fits(&essence(&fact)));
            (!fits).then(|| format!("before {question} changed"))
        });
        let mut changed = Vec::from_iter(changed);
        if let more @ 2.. = changed.len().saturating_sub(MAX_NAMED) {
            changed.truncate(MAX_NAMED);
            changed.push(format!("before {more} more of its inputs changed"));
        }
        changed
    }

    /// A warning, once there are as many lines as a saved place had read, if they are other ones.
    pub(in crate::debugger) fn compare_input(&mut self) -> Option<String> {
        let record = &self.machine.world().outside.record;
        let is_due = |it: &mut (usize, _)| record.lines() >= it.0 || record.has_input_ended();
        let (count, then) = self.input.expected.take_if(is_due)?;
        let lines = counted(count as u64, "line");
        (!then.fits(&first_lines(record, count.min(record.lines())))).then(|| {
            format!(
                "the place was saved after {lines} of other input, so its steps may be other places"
            )
        })
    }
}
