//! Random changes to a trial that went somewhere new.

use super::generate::Generator;
use super::small::tagged_parameters;
use crate::equiv::term::{Form, Term};
use crate::equiv::trial::Trial;
use crate::term::{Value, compare};

impl Generator {
    /// One change, which may take a piece of `other`. The result need not be a trial.
    pub fn mutate(&mut self, trial: &Trial, other: &Trial) -> Option<Term> {
        let position = self.position_in(trial)?;
        let (old, arity) = trial.at(position);
        let new = match self.rng.u32(..20) {
            0..=5 => self.like(old),
            6 | 7 if let Some(arity) = arity => self.body(arity, 1),
            6..=8 => self.value(1),
            9 => trial.at(self.position_in(trial)?).0.clone(),
            10 => {
                let copied = trial.at(self.position_in(trial)?).0;
                self.near(copied)
            }
            11 if position < other.size() => other.at(position).0.clone(),
            11 | 12 => other.at(self.position_in(other)?).0.clone(),
            13 => return Some(trial.with_every(old, &self.like(old))),
            14 => self.nested(old, arity)?,
            _ if old.is_collection() => self.rearranged(old)?,
            _ => self.like(old),
        };
        Some(trial.with(position, new))
    }

    /// An unknown is chosen first, so that a long list does not take every change.
    fn position_in(&mut self, trial: &Trial) -> Option<usize> {
        let index = self.rng.choice(0..trial.parts().len())?;
        let start = 1 + trial.parts()[..index].iter().map(Term::size).sum::<usize>();
        let size = trial.parts()[index].size();
        Some(
            start
                + if self.one_in(5) {
                    0
                } else {
                    self.rng.usize(..size)
                },
        )
    }

    /// One level deeper, or one less.
    fn nested(&mut self, old: &Term, arity: Option<usize>) -> Option<Term> {
        match (self.rng.u32(..4), arity) {
            (0, _) => self.pick(old.parts()),
            (1, _) => Some(Term::list([old.clone()])),
            (_, Some(arity)) => {
                let all = tagged_parameters(self.integer(), arity);
                Some(Term::new(Form::Print, [all, old.clone()]))
            }
            _ => Some(Term::tuple([self.value(0), old.clone()])),
        }
    }

    fn rearranged(&mut self, old: &Term) -> Option<Term> {
        let mut elements = old.elements()?;
        let anywhere = self.rng.usize(..=elements.len());
        let Some(index) = self.rng.choice(0..elements.len()) else {
            return old.with_elements(vec![self.value(1)]);
        };
        match self.rng.u32(..12) {
            0 | 1 => elements.insert(anywhere, elements[index].clone()),
            2..=4 => elements.insert(anywhere, self.like(&elements[index])),
            5 => elements.insert(anywhere, self.value(1)),
            6 => drop(elements.remove(index)),
            7 => elements[index] = self.like(&elements[index]),
            8 => self.rng.shuffle(&mut elements),
            9 => elements.extend(elements.clone().into_iter().rev().take(32)),
            10 => {
                let value = |it: &Term| it.value(&mut |_| None).unwrap_or_default();
                elements.sort_by(|a, b| compare(&value(a), &value(b)));
            }
            _ => {
                let length = self.integer().as_constant().and_then(Value::as_usize)?;
                return old
                    .resized(length)
                    .filter(|_| length < 70 || self.one_in(8));
            }
        }
        old.with_elements(elements)
    }
}
