//! The depth of the main process's stack over the run so far, in a bounded number of samples.

use std::ops::Range;

use crate::node::{Node, Pid};

const MAX_SAMPLES: usize = 2048;

/// What was seen in a stretch of steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sample {
    /// The greatest depth. It is exact up to 2,048 steps, and sampled in longer runs.
    pub depth: usize,
    /// Whether an exception was raised, in any process.
    pub raised: bool,
}

impl Sample {
    fn and(self, other: Self) -> Self {
        Self {
            depth: self.depth.max(other.depth),
            raised: self.raised || other.raised,
        }
    }
}

pub struct Timeline {
    samples: Vec<Sample>,
    steps_per_sample: u64,
}

impl Timeline {
    pub(super) fn new() -> Self {
        Self {
            samples: vec![Sample::default()],
            steps_per_sample: 1,
        }
    }

    /// The step at which the next sample is due.
    pub(super) fn next_due(&self) -> u64 {
        self.samples.len() as u64 * self.steps_per_sample
    }

    pub(super) fn record(&mut self, machine: &Node) {
        let is_due = machine.steps() >= self.next_due();
        let depth = match machine.pid() {
            Pid::MAIN => machine.stack().depth(),
            _ if is_due => (machine.seen_from(Pid::MAIN)).map_or(0, |main| main.stack().depth()),
            _ => 0,
        };
        if is_due {
            if self.samples.len() == MAX_SAMPLES {
                self.samples = self.samples.chunks(2).map(|it| it[0].and(it[1])).collect();
                self.steps_per_sample *= 2;
            }
            self.samples.push(Sample::default());
        }
        if let Some(latest) = self.samples.last_mut() {
            *latest = latest.and(Sample {
                depth,
                raised: machine.just_raised().is_some() && !machine.running().is_service(),
            });
        }
    }

    /// What was seen in these steps, or in the few around them that share their samples.
    pub fn over(&self, steps: Range<u64>) -> Sample {
        let first = (steps.start / self.steps_per_sample) as usize;
        let end = steps.end.div_ceil(self.steps_per_sample) as usize;
        let samples = self.samples.iter().take(end).skip(first);
        samples.copied().fold(Sample::default(), Sample::and)
    }
}
