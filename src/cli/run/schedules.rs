//! `run --schedules`: trying one seed after another, until a run fails.

use std::io;

use super::Runner;
use crate::cli::Exit;
use crate::machine::Outcome;
use crate::node::Node;
use crate::notation::{Line, Notation, Style, counted, grouped};

/// How many different results are told apart and listed.
const MAX_RESULTS: usize = 10;

/// What the runs so far have given.
#[derive(Default)]
pub struct Trials {
    /// The seed of the last one, which is the one that failed if any did.
    pub last: u64,
    pub has_failed: bool,
    results: Vec<Tally>,
    has_more_results: bool,
    is_sequential: bool,
}

struct Tally {
    outcome: Outcome,
    first_seed: u64,
    times: u64,
}

impl Runner {
    /// Tries the seeds below `count`, and shows none of the runs' output.
    pub(super) fn try_schedules(&mut self, start: &Node, count: u64) -> io::Result<Trials> {
        let printed = self.printed.take();
        let mut trials = Trials::default();
        for seed in 0..count {
            self.label = format!("schedule {} of {}   ", grouped(seed + 1), grouped(count));
            let mut node = start.rescheduled(seed);
            let outcome = self.run_to_end(&mut node)?;
            trials.last = seed;
            trials.has_failed = Exit::from(&outcome).code() != 0;
            trials.is_sequential = !node.is_concurrent();
            if trials.has_failed || trials.is_sequential {
                break;
            }
            trials.count(outcome, seed);
        }
        (self.printed, self.label) = (printed, String::new());
        Ok(trials)
    }
}

impl Trials {
    fn count(&mut self, outcome: Outcome, first_seed: u64) {
        let is_same = |it: &Tally| match (&it.outcome, &outcome) {
            (Outcome::Value(earlier), Outcome::Value(values)) => earlier == values,
            (earlier, _) => earlier.name() == outcome.name(),
        };
        match self.results.iter().position(is_same) {
            Some(known) => self.results[known].times += 1,
            None if self.results.len() == MAX_RESULTS => self.has_more_results = true,
            None => self.results.push(Tally {
                outcome,
                first_seed,
                times: 1,
            }),
        }
    }

    pub fn summary(&self, notation: Notation) -> Vec<Line> {
        if self.has_failed {
            let text = match self.last {
                0 => "schedule 0 fails:".to_owned(),
                seed => format!("schedule {seed} fails, after {seed} that did not:"),
            };
            return vec![Line::styled(Style::Bad, text)];
        }
        if self.is_sequential {
            return vec!["the run has one process and no signal, so only one schedule".into()];
        }
        let tried = counted(self.last + 1, "schedule");
        let mut lines = vec![Line::styled(Style::Good, format!("no failure in {tried}"))];
        lines.extend(self.results.iter().map(|it| {
            let (times, seed) = (counted(it.times, "time"), it.first_seed);
            let mut line = Line::from(format!("  {times}, first with --schedule {seed}: "));
            line.append(match &it.outcome {
                Outcome::Value(values) => notation.within(120).result(values).flat(),
                other => other.name().into(),
            });
            line
        }));
        lines.extend((self.has_more_results).then(|| "  and other results".into()));
        lines
    }
}
