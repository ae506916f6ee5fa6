//! What a run has learnt from outside. All its snapshots share it, so each thing is read once.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use crate::builtins::Fault;
use crate::term::{Bits, Value};

/// A path, or a part of one, as the system spells it.
pub type Name = Rc<[u8]>;

/// Paths are absolute, and lead through no link.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Question {
    Variable(String),
    Variables,
    Entry(Name),
    Listing(Name),
    Contents(Name),
    /// A line of standard input, by its number from 0.
    Line(usize),
    User,
    /// A map of what the prelude needs to know of the system and of OTP.
    Installation,
    /// The applications that have started with the system, and the configuration of all.
    Applications,
    /// Modules are to be looked for in this folder too.
    CodeIn(Name),
}

#[derive(Clone)]
pub enum Fact {
    Term(Value),
    Stat(Rc<Stat>),
    Names(Rc<[Name]>),
    Bytes(Bits),
    User(Rc<User>),
    /// The POSIX name of why there is none.
    Missing(&'static str),
}

#[derive(Clone, PartialEq, Eq)]
pub enum Kind {
    Regular,
    Directory,
    Link(Name),
    Device,
    /// A pipe or a socket.
    Other,
}

#[derive(Clone)]
pub struct Stat {
    pub kind: Kind,
    pub size: u64,
    /// Of the last access, modification and change of status, in seconds since 1970.
    pub times: [i64; 3],
    pub mode: u32,
    pub links: u64,
    pub devices: [u64; 2],
    pub inode: u64,
    pub owner: u32,
    pub group: u32,
}

/// Who runs the program, and where.
pub struct User {
    pub id: u32,
    /// The primary one first.
    pub groups: Vec<u32>,
    pub folder: Name,
}

#[derive(Default)]
pub struct Record {
    facts: RefCell<BTreeMap<Question, Fact>>,
    /// The run's own, if this one is for work beside it.
    run: Option<Rc<Record>>,
}

impl Record {
    pub(super) fn beside(run: Rc<Self>) -> Self {
        Self {
            facts: RefCell::default(),
            run: Some(run),
        }
    }

    pub fn is_aside(&self) -> bool {
        self.run.is_some()
    }

    /// The first answer stays.
    pub fn note(&self, question: Question, fact: Fact) {
        self.facts.borrow_mut().entry(question).or_insert(fact);
    }

    pub fn get(&self, question: &Question) -> Option<Fact> {
        let own = self.facts.borrow().get(question).cloned();
        own.or_else(|| self.run.as_ref()?.get(question))
    }

    pub fn all(&self) -> Vec<(Question, Fact)> {
        self.facts.borrow().clone().into_iter().collect()
    }

    /// How many lines of input there have been, the end counting as one.
    pub fn lines(&self) -> usize {
        let facts = self.facts.borrow();
        match facts.range(..=Question::Line(usize::MAX)).next_back() {
            Some((Question::Line(last), _)) => last + 1,
            _ => 0,
        }
    }

    pub fn has_input_ended(&self) -> bool {
        let last = self.get(&Question::Line(self.lines().saturating_sub(1)));
        matches!(last, Some(Fact::Missing(_)))
    }

    /// Adds a line of input, or with `None` its end.
    pub fn add_line(&self, line: Option<Vec<u8>>) {
        let fact = line.map_or(Fact::Missing("eof"), |it| Fact::Bytes(Bits::from_bytes(it)));
        self.note(Question::Line(self.lines()), fact);
    }

    pub(super) fn ask(&self, question: Question) -> Result<Fact, Fault> {
        (self.get(&question)).ok_or_else(|| Fault::Asks(Rc::new(question)))
    }

    pub(super) fn term(&self, question: Question) -> Result<Value, Fault> {
        match self.ask(question)? {
            Fact::Term(term) => Ok(term),
            _ => unreachable!("the answer is a term"),
        }
    }

    pub(super) fn user(&self) -> Result<Rc<User>, Fault> {
        match self.ask(Question::User)? {
            Fact::User(user) => Ok(user),
            _ => unreachable!("the answer is a user"),
        }
    }
}

/// A noun phrase.
impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = String::from_utf8_lossy;
        match self {
            Self::Variable(name) => write!(f, "the variable {name}"),
            Self::Variables => f.write_str("the environment"),
            Self::Entry(path) | Self::Contents(path) => write!(f, "the file {}", text(path)),
            Self::Listing(path) | Self::CodeIn(path) => write!(f, "the folder {}", text(path)),
            Self::Line(number) => write!(f, "line {} of the input", number + 1),
            Self::User => f.write_str("the working folder"),
            Self::Installation | Self::Applications => f.write_str("the installation"),
        }
    }
}
