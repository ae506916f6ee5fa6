//! The trials in which a side did not end: how long to wait for one, and what they leave in doubt.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Search, Searching};
use crate::equiv::Doubt;
use crate::equiv::play::{FEW_STEPS, Finding, Played};
use crate::equiv::run::{Bound, Traces};
use crate::equiv::shrink::{shrink, weight};
use crate::equiv::trial::Trial;
use crate::equiv::witness::substitution;

/// How many of the simplest undecided trials are given all the steps at the end.
const RETRIES: usize = 2;
/// A side that has not ended is suspect once it has taken this many times the other's steps.
const SUSPECT_LAG: u64 = 16;

#[derive(Default)]
pub struct Undecided {
    /// By fingerprint.
    open: FxHashMap<u64, Open>,
    /// How many trials have used up the steps that they were allowed, or many of them.
    long_runs: u64,
    /// How many more trials ended soon than late.
    lead_of_short: i64,
}

#[derive(Clone)]
struct Open {
    trial: Trial,
    bounds: [Option<Bound>; 2],
    allowance: u64,
    fewer_steps: u64,
}

impl Open {
    fn is_one_sided(&self) -> bool {
        self.bounds.contains(&None)
    }

    fn is_far_behind(&self) -> bool {
        self.is_one_sided() && self.fewer_steps <= self.allowance / SUSPECT_LAG
    }

    fn is_unsupported(&self) -> bool {
        (self.bounds.iter()).any(|it| matches!(it, Some(Bound::Unsupported(_))))
    }
}

impl Undecided {
    pub fn count(&self) -> u64 {
        self.open.len() as u64
    }

    pub fn holds(&self, trial: &Trial) -> bool {
        self.open.contains_key(&trial.fingerprint())
    }

    /// The first long run gets all the steps. After it, one in 8ⁿ gets 4ⁿ times a few.
    pub fn allowance(&self, most: u64) -> u64 {
        let level = self.long_runs.trailing_zeros() / 3;
        (FEW_STEPS.saturating_mul(4_u64.pow(level))).min(most)
    }

    pub fn note(&mut self, played: &Played, allowance: u64) {
        let key = played.trial.fingerprint();
        if let Finding::Undecided(bounds) = &played.finding {
            let open = Open {
                trial: played.trial.clone(),
                bounds: bounds.clone(),
                allowance,
                fewer_steps: played.fewer_steps,
            };
            self.long_runs += u64::from(!open.is_unsupported());
            self.open.insert(key, open);
            return;
        }
        self.open.remove(&key);
        let is_long = played.steps > FEW_STEPS;
        self.lead_of_short += if is_long { -1 } else { 1 };
        // Where most trials are long, that is what the programs need.
        self.long_runs += u64::from(is_long && self.lead_of_short > 0);
    }

    fn simplest(&self, wanted: impl Fn(&Open) -> bool) -> Vec<Open> {
        let all = self.open.iter().filter(|it| wanted(it.1));
        let mut all: Vec<_> = all
            .map(|(key, it)| ((weight(&it.trial), *key), it))
            .collect();
        all.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
        all.into_iter()
            .take(RETRIES)
            .map(|it| it.1.clone())
            .collect()
    }
}

impl Search<'_, '_> {
    /// Why it would be too much to say that no difference was found.
    ///
    /// Any program runs out of steps on some large input. So that counts only if it happens nearly
    /// always, or if one side is far behind the other on the simplest input for which it is slow.
    pub(super) fn doubt(&mut self) -> Searching<Option<Doubt>> {
        if let Some(open) = self.undecided.simplest(Open::is_unsupported).first() {
            return Ok(Some(self.bounded(open)));
        }
        for open in self.undecided.simplest(Open::is_one_sided) {
            let simplest = self.simplest_slow(&open);
            if let Some(open) = self.retry(&simplest)?.filter(Open::is_far_behind) {
                return Ok(Some(self.bounded(&open)));
            }
        }
        if 10 * self.undecided.count() > 9 * self.trials() {
            for open in self.undecided.simplest(|_| true) {
                if let Some(open) = self.retry(&open.trial)? {
                    return Ok(Some(self.bounded(&open)));
                }
            }
        }
        Ok((self.unreplayed > 0).then_some(Doubt::NotReplayed))
    }

    fn simplest_slow(&mut self, open: &Open) -> Trial {
        let (subject, mut work) = (self.table.subject, 0);
        let allowance = self.budget.steps.min(4 * FEW_STEPS);
        shrink(open.trial.clone(), &subject.unknowns, |trial| {
            let played = self.table.play(trial, allowance, Traces::Hidden);
            work += played.work;
            let keeps = matches!(&played.finding, Finding::Undecided(it) if it.contains(&None));
            (work < self.budget.steps).then_some(keeps)
        })
    }

    /// What is left open of a trial that may take all the steps.
    fn retry(&mut self, trial: &Trial) -> Searching<Option<Open>> {
        let (key, most) = (trial.fingerprint(), self.budget.steps);
        if (self.undecided.open.get(&key)).is_none_or(|it| it.allowance < most) {
            self.play(trial, most)?;
        }
        Ok(self.undecided.open.get(&key).cloned())
    }

    fn bounded(&self, open: &Open) -> Doubt {
        Doubt::Bounded {
            given: substitution(self.table.subject, &open.trial),
            bounds: open.bounds.clone(),
            steps: self.budget.steps,
        }
    }
}
