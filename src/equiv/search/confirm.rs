//! From a trial that tells the sides apart to a witness.

use super::{Search, Searching, Stop};
use crate::equiv::judge::Split;
use crate::equiv::play::{FEW_STEPS, Finding, Played};
use crate::equiv::run::Traces;
use crate::equiv::shrink::shrink;
use crate::equiv::witness::Witness;

/// The steps that shrinking a trial may take.
const SHRINKING_WORK: u64 = 20_000_000;

impl Search<'_, '_> {
    /// Shrinks a difference and replays it. It must show with real stack traces too.
    pub(super) fn confirm(&mut self, mut best: Played) -> Searching {
        let allowance = self.budget.steps.min(2 * best.steps + FEW_STEPS);
        let real = self.table.play(&best.trial, allowance, Traces::Real);
        self.work += real.work;
        if !is_apart(&real) {
            return Ok(());
        }
        let (subject, mut work) = (self.table.subject, 0);
        shrink(best.trial.clone(), &subject.unknowns, |trial| {
            let played = self.table.play(trial, allowance, Traces::Hidden);
            work += played.work + 20 * trial.size() as u64;
            // A difference that a frame can see is not given up for one in the output.
            let keeps = is_apart(&played)
                && (is_by_output(&best) || !is_by_output(&played))
                && is_apart(&self.table.play(trial, allowance, Traces::Real));
            if keeps {
                best = played;
            }
            (work < SHRINKING_WORK).then_some(keeps)
        });
        self.work += work;
        match Witness::replayed(&mut self.table, &best) {
            Some(witness) => Err(Stop::Found(Box::new(witness))),
            None => {
                self.unreplayed += 1;
                Ok(())
            }
        }
    }
}

fn is_apart(played: &Played) -> bool {
    matches!(played.finding, Finding::Apart(..))
}

fn is_by_output(played: &Played) -> bool {
    matches!(played.finding, Finding::Apart(_, Split::Output))
}
