//! Whether a trial took the programs anywhere new: to a clause, to another answer of a call or a
//! comparison, or round a loop another number of times.

use std::hash::BuildHasher;
use std::mem::discriminant;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::machine::{ExprId, Redex};
use crate::term::{Value, compare};

/// Events are counted by their hashes, in this many counters.
const COUNTERS: usize = 1 << 16;
/// A large program has too many combinations of events to keep a trial for each.
const MAX_COMBINATIONS: usize = 400;

/// What is new about a trial, the most promising first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Novelty {
    Event,
    Count,
    Combination,
}

pub struct Coverage {
    /// How often each event happened in this trial, and which did.
    counts: Vec<u16>,
    events: Vec<usize>,
    /// For each event, a bit for each class of count that it has had.
    known: Vec<u32>,
    combinations: FxHashSet<u64>,
}

impl Default for Coverage {
    fn default() -> Self {
        Self {
            counts: vec![0; COUNTERS],
            events: Vec::new(),
            known: vec![0; COUNTERS],
            combinations: FxHashSet::default(),
        }
    }
}

impl Coverage {
    /// Starts a trial.
    pub fn clear(&mut self) {
        for event in self.events.drain(..) {
            self.counts[event] = 0;
        }
    }

    #[inline]
    fn note(&mut self, event: impl std::hash::Hash) {
        let index = FxBuildHasher.hash_one(event) as usize % COUNTERS;
        if self.counts[index] == 0 {
            self.events.push(index);
        }
        self.counts[index] = self.counts[index].saturating_add(1);
    }

    pub(super) fn note_branch(&mut self, side: usize, e: ExprId) {
        self.note((side, e));
    }

    pub(super) fn note_comparison(&mut self, side: usize, e: ExprId, left: &Value, right: &Value) {
        if left.is_number() && right.is_number() {
            let are_of_a_type = discriminant(left) == discriminant(right);
            self.note((side, e, compare(left, right), are_of_a_type));
        }
    }

    pub(super) fn note_result(&mut self, side: usize, e: ExprId, result: Redex<'_>) {
        match result {
            Redex::Values([value]) => self.note((side, e, discriminant(value), value.as_bool())),
            other => self.note((side, e, discriminant(&other))),
        }
    }

    /// How many different events this trial had.
    pub fn breadth(&self) -> usize {
        self.events.len()
    }

    /// Ends a trial.
    pub fn novelty(&mut self) -> Option<Novelty> {
        let mut novelties = Vec::new();
        let mut combination = 0;
        for &event in &self.events {
            let class = match u32::from(self.counts[event]) {
                count @ ..16 => 1 << count,
                count => 1 << (12 + count.ilog2()),
            };
            match self.known[event] {
                0 => novelties.push(Novelty::Event),
                known if known & class == 0 => novelties.push(Novelty::Count),
                _ => {}
            }
            self.known[event] |= class;
            combination ^= FxBuildHasher.hash_one(event);
        }
        if self.combinations.len() < MAX_COMBINATIONS && self.combinations.insert(combination) {
            novelties.push(Novelty::Combination);
        }
        novelties.into_iter().min()
    }
}
