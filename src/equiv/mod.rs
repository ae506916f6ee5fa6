//! The search for a context that tells two programs apart. It refutes, and never proves.
//!
//! `pair` reads the two sides, and finds what a context may choose. `search` makes up `trial`s, which
//! `play` runs on both sides and `judge` compares. A difference is shrunk, and then replayed from
//! its text as a `witness`.

mod elements;
mod json;
mod judge;
mod pair;
mod play;
mod relation;
mod report;
mod run;
mod search;
mod shrink;
mod spell;
mod term;
#[cfg(test)]
mod tests;
mod trial;
mod witness;

pub use pair::Pair;
pub use witness::Witness;

use self::pair::Unreached;
use self::play::Table;
use self::run::{Bound, Observer};
use self::witness::Given;
use crate::term::Mfa;

/// The two sides, by their indices.
const SIDES: [&str; 2] = ["left", "right"];

/// What one subject gets by default. Several share it, down to a tenth each.
pub const DEFAULT_BUDGET: Budget = Budget {
    trials: 50_000,
    steps: 5_000_000,
};

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub seed: u64,
    /// For each function.
    pub trials: Option<u64>,
    pub max_steps: Option<u64>,
}

#[derive(Clone, Copy)]
pub struct Budget {
    pub trials: u64,
    /// For one side in one trial.
    pub steps: u64,
}

/// How far a comparison has come.
pub struct Progress {
    pub function: Option<Mfa>,
    pub trials: u64,
    pub of: u64,
}

pub struct Comparison {
    /// What each side is called: a path, or `-e`.
    names: [String; 2],
    seed: u64,
    /// One for two expressions, or one for each function.
    examined: Vec<Examined>,
    /// In the subjects for which no difference was found.
    unreached: Vec<Unreached>,
    /// What only one side exports.
    unmatched: [Vec<Mfa>; 2],
}

struct Examined {
    function: Option<Mfa>,
    trials: u64,
    /// In how many of them a side did not end.
    undecided: u64,
    verdict: Verdict,
}

pub enum Verdict {
    Different(Box<Witness>),
    Inconclusive(Doubt),
    NoDifferenceFound,
}

pub enum Doubt {
    /// In this trial, which could take so many steps, a side did not end.
    Bounded {
        given: Vec<Given>,
        bounds: [Option<Bound>; 2],
        steps: u64,
    },
    NotReplayed,
    Interrupted,
}

impl Pair {
    /// `monitor` is called often, and says whether to go on.
    pub fn compare(
        mut self,
        settings: Settings,
        mut monitor: impl FnMut(Progress) -> bool,
    ) -> Comparison {
        let share = self.subjects.len().min(10) as u64;
        let budget = Budget {
            trials: settings.trials.unwrap_or(DEFAULT_BUDGET.trials / share),
            steps: settings.max_steps.unwrap_or(DEFAULT_BUDGET.steps / share),
        };
        let mut examined = Vec::new();
        for subject in &self.subjects {
            let (function, of) = (subject.function(), budget.trials);
            let mut monitor = |trials| {
                monitor(Progress {
                    function,
                    trials,
                    of,
                })
            };
            let table = Table {
                sides: &mut self.sides,
                subject,
                observer: Observer::new(&mut monitor),
            };
            examined.push(search::search(table, settings.seed, budget));
        }
        let is_covered =
            |index: usize| matches!(examined[index].verdict, Verdict::NoDifferenceFound);
        Comparison {
            unreached: self.unreached(is_covered),
            names: self.names,
            seed: settings.seed,
            examined,
            unmatched: self.unmatched,
        }
    }
}

impl Comparison {
    /// The first difference; else the first doubt.
    pub fn verdict(&self) -> &Verdict {
        let rank = |verdict: &&Verdict| match verdict {
            Verdict::Different(_) => 0,
            Verdict::Inconclusive(_) => 1,
            Verdict::NoDifferenceFound => 2,
        };
        let verdicts = self.examined.iter().map(|it| &it.verdict);
        verdicts
            .min_by_key(rank)
            .unwrap_or(&Verdict::NoDifferenceFound)
    }

    /// Two modules go by their files, and all else by `left` and `right`.
    pub fn labels(&self) -> [&str; 2] {
        let are_modules = self.examined.iter().any(|it| it.function.is_some());
        let paths = self.names.each_ref().map(String::as_str);
        let files = paths.map(|it| it.rsplit(std::path::is_separator).next().unwrap_or(it));
        let mut choices = [files, paths].into_iter().filter(|_| are_modules);
        choices.find(|[left, right]| left != right).unwrap_or(SIDES)
    }

    fn trials(&self) -> u64 {
        self.examined.iter().map(|it| it.trials).sum()
    }
}
