//! The search for a trial that tells the two sides of a subject apart.
//!
//! Small cases come first. A trial that goes somewhere new is kept, to be changed at random and to
//! be studied: run again for clues to what would take it further.

mod confirm;
mod doubt;
mod follow;
mod generate;
mod mutate;
mod number;
mod probe;
mod small;
mod solve;
mod vocabulary;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use self::doubt::Undecided;
use self::generate::Generator;
use self::vocabulary::Vocabulary;
use super::play::{FEW_STEPS, Finding, Table};
use super::run::{Clues, Novelty, Traces};
use super::term::Term;
use super::trial::{Trial, Unknown, is_trial};
use super::witness::Witness;
use super::{Budget, Doubt, Examined, Verdict};

/// The steps that a trial may take on average, on both sides together.
const WORK_PER_TRIAL: u64 = 1_500;
/// What making up a trial costs, in steps.
const WORK_PER_OFFER: u64 = 150;
/// The most small cases.
const SMALL_CASES: u64 = 1_500;
/// The most trials that follow the clues of one run, and the most of its clues that are solved for.
const MAX_FOLLOWED: usize = 400;
const MAX_SOLVED: usize = 6;
/// The search gives up after so many differences that did not replay.
const MAX_UNREPLAYED: u32 = 12;

struct Search<'t, 'm> {
    table: Table<'t, 'm>,
    generator: Generator,
    budget: Budget,
    /// What was offered, and what was played once spare arguments were dropped.
    offered: FxHashSet<u64>,
    played: FxHashSet<u64>,
    work: u64,
    /// The trials that went somewhere new, each with how many things it did.
    kept: Vec<(Trial, usize)>,
    /// Indices into `kept`, the most promising first.
    unstudied: BTreeSet<(Novelty, usize)>,
    /// The most arguments that each level of funs has taken.
    rows: Vec<usize>,
    undecided: Undecided,
    unreplayed: u32,
}

enum Stop {
    Found(Box<Witness>),
    Spent,
}

type Searching<T = ()> = Result<T, Stop>;

pub fn search(table: Table<'_, '_>, seed: u64, budget: Budget) -> Examined {
    let mut vocabulary = Vocabulary::default();
    for (side, code) in table.sides.iter().zip(&table.subject.code) {
        vocabulary.read(side.program(), &code.reachable);
    }
    let mut search = Search {
        table,
        generator: Generator::new(seed, vocabulary),
        budget,
        offered: FxHashSet::default(),
        played: FxHashSet::default(),
        work: 0,
        kept: Vec::new(),
        unstudied: BTreeSet::new(),
        rows: Vec::new(),
        undecided: Undecided::default(),
        unreplayed: 0,
    };
    let ending = match search.run() {
        Ok(()) | Err(Stop::Spent) if !search.table.observer.is_interrupted => search.doubt(),
        other => other.map(|()| None),
    };
    let verdict = match ending {
        Err(Stop::Found(witness)) => Verdict::Different(witness),
        _ if search.table.observer.is_interrupted => Verdict::Inconclusive(Doubt::Interrupted),
        Ok(Some(doubt)) => Verdict::Inconclusive(doubt),
        Ok(None) | Err(Stop::Spent) => Verdict::NoDifferenceFound,
    };
    Examined {
        function: search.table.subject.function(),
        trials: search.trials(),
        undecided: search.undecided.count(),
        verdict,
    }
}

impl Search<'_, '_> {
    fn trials(&self) -> u64 {
        self.played.len() as u64
    }

    fn unknowns(&self) -> &[Unknown] {
        &self.table.subject.unknowns
    }

    fn run(&mut self) -> Searching {
        // The first trial shows which funs the results hold, and so which arguments they take.
        self.small_cases(1)?;
        if self.unknowns().is_empty() && self.rows.iter().all(|&arity| arity == 0) {
            return Ok(());
        }
        self.small_cases(SMALL_CASES.min(self.budget.trials / 8))?;
        let mut studied_work = 0;
        loop {
            let before = self.work;
            match self.unstudied.first() {
                Some(&next @ (_, index)) if 3 * studied_work <= 2 * self.work => {
                    self.unstudied.remove(&next);
                    self.study(&self.kept[index].0.clone())?;
                    studied_work += self.work - before;
                }
                _ => self.try_at_random()?,
            }
        }
    }

    fn small_cases(&mut self, count: u64) -> Searching {
        let arguments = std::iter::repeat_n(&Unknown::Argument, self.rows.iter().sum());
        let slots = self.unknowns().iter().chain(arguments).enumerate();
        let vocabulary = &self.generator.vocabulary;
        let choices: Vec<_> = slots
            .map(|(at, it)| small::choices(it, at, vocabulary))
            .collect();
        let (given, rows) = (self.unknowns().len(), self.rows.clone());
        for terms in small::combinations(&choices).take(count as usize) {
            let mut terms = terms.into_iter();
            let mut parts: Vec<_> = terms.by_ref().take(given).collect();
            parts.extend(
                rows.iter()
                    .map(|&arity| Term::tuple(terms.by_ref().take(arity))),
            );
            self.attempt(&Term::tuple(parts))?;
        }
        Ok(())
    }

    fn try_at_random(&mut self) -> Searching {
        let trial = match self.kept.is_empty() || self.generator.one_in(4) {
            true => self.fresh_trial(),
            false => self.changed_trial(),
        };
        self.attempt(&trial)?;
        if self.unstudied.is_empty() && self.generator.one_in(400) {
            self.study(&trial)?;
        }
        Ok(())
    }

    fn fresh_trial(&mut self) -> Term {
        let generator = &mut self.generator;
        let unknowns = self.table.subject.unknowns.iter();
        let mut parts: Vec<_> = unknowns.map(|it| generator.unknown(it)).collect();
        for &arity in &self.rows {
            parts.push(Term::tuple(
                (0..arity).map(|_| generator.unknown(&Unknown::Argument)),
            ));
        }
        Term::tuple(parts)
    }

    /// Of two kept trials, the one that did more is changed: it has got past more checks.
    fn changed_trial(&mut self) -> Term {
        let mut two = [(); 2].map(|()| &self.kept[self.generator.rng.usize(..self.kept.len())]);
        two.sort_by_key(|(_, breadth)| *breadth);
        let [(other, _), (trial, _)] = two;
        let mut trial = trial.clone();
        for _ in 0..self.generator.one_of([1, 1, 1, 2, 2, 3, 5]) {
            let changed = self.generator.mutate(&trial, other);
            trial = (changed.filter(|it| is_trial(it, self.unknowns()))).unwrap_or(trial);
        }
        trial
    }

    fn study(&mut self, trial: &Trial) -> Searching {
        let mut clues: Vec<_> = self.gather(trial)?.found.into_iter().collect();
        let mut known = FxHashSet::default();
        clues.retain(|(_, it)| known.insert((it.seen.fingerprint(), it.wanted.fingerprint())));
        self.generator.rng.shuffle(&mut clues);
        let limit = self.offered.len() + MAX_FOLLOWED;
        for (_, clue) in &clues {
            self.work += 100 * trial.size() as u64;
            for candidate in self.generator.follow(trial, clue) {
                self.attempt(&candidate)?;
            }
            if self.offered.len() > limit {
                break;
            }
        }
        let mut numeric = clues.iter().filter(|it| it.1.is_numeric()).take(MAX_SOLVED);
        numeric.try_for_each(|(id, clue)| self.solve(trial, *id, clue))
    }

    /// Plays a term, if it is a trial, for its clues.
    fn gather(&mut self, trial: &Term) -> Searching<Clues> {
        self.attempt(trial)?;
        if !is_trial(trial, self.unknowns()) {
            return Ok(Clues::default());
        }
        self.table.observer.clues = Some(Clues::default());
        let allowance = if self.undecided.holds(trial) {
            FEW_STEPS
        } else {
            32 * FEW_STEPS
        };
        self.work += self
            .table
            .play(trial, allowance.min(self.budget.steps), Traces::Hidden)
            .work;
        Ok(self.table.observer.clues.take().unwrap_or_default())
    }

    /// Plays a term, if it is a trial and a new one.
    fn attempt(&mut self, trial: &Term) -> Searching {
        let most_work = self.budget.trials * WORK_PER_TRIAL + 2 * self.budget.steps;
        self.table.observer.trials = self.trials();
        if self.trials() >= self.budget.trials
            || self.work >= most_work
            || self.unreplayed >= MAX_UNREPLAYED
            || !self.table.observer.poll()
        {
            return Err(Stop::Spent);
        }
        self.work += WORK_PER_OFFER + 4 * trial.size() as u64;
        if !self.offered.insert(trial.fingerprint()) || !is_trial(trial, self.unknowns()) {
            return Ok(());
        }
        let allowance = self.undecided.allowance(self.budget.steps);
        let is_new = self.play(trial, allowance)?;
        // What is both new and long may be just past a threshold.
        let longer = self.budget.steps.min(64 * FEW_STEPS);
        if is_new && allowance < longer && self.undecided.holds(trial) {
            self.play(trial, longer)?;
        }
        Ok(())
    }

    /// Gives whether the trial went somewhere new.
    fn play(&mut self, trial: &Trial, allowance: u64) -> Searching<bool> {
        let played = self.table.play(trial, allowance, Traces::Hidden);
        self.work += played.work;
        self.played.insert(played.trial.fingerprint());
        self.undecided.note(&played, allowance);
        let novelty = self.keep(&played.trial);
        if matches!(played.finding, Finding::Apart(..)) {
            self.confirm(played)?;
        }
        Ok(novelty == Some(Novelty::Event))
    }

    fn keep(&mut self, trial: &Trial) -> Option<Novelty> {
        let rows = &trial.parts()[self.unknowns().len()..];
        self.rows.resize(self.rows.len().max(rows.len()), 0);
        for (most, row) in self.rows.iter_mut().zip(rows) {
            *most = row.parts().len().max(*most);
        }
        let coverage = &mut self.table.observer.coverage;
        let novelty = coverage.novelty()?;
        self.unstudied.insert((novelty, self.kept.len()));
        self.kept.push((trial.clone(), coverage.breadth()));
        Some(novelty)
    }
}
