//! How often each rule has fired. It is counted by replay when asked for, to keep runs fast.

use super::Debugger;
use super::recording::{Goal, Interrupted, Monitor, Progress};
use crate::machine::{Rule, RuleSet, Watch};

#[derive(Clone)]
pub struct RuleCounts {
    /// They are for the steps up to this one.
    step: u64,
    counts: [u64; Rule::ALL.len()],
}

impl RuleCounts {
    pub(super) const AT_START: Self = Self {
        step: 0,
        counts: [0; Rule::ALL.len()],
    };

    pub fn of(&self, rule: Rule) -> u64 {
        self.counts[rule as usize]
    }
}

impl Debugger {
    /// Up to the cursor. It costs the distance from where they were last counted.
    pub fn count_rules(&mut self, monitor: &mut Monitor) -> Result<RuleCounts, Interrupted> {
        let cursor = self.step();
        if self.counted.step.abs_diff(cursor) > cursor {
            self.counted = RuleCounts::AT_START;
        }
        let (first, last) = (cursor.min(self.counted.step), cursor.max(self.counted.step));
        let change = if last == cursor { 1 } else { -1 };
        let mut counts = self.counted.counts;
        let mut goal = Goal {
            watch: &Watch::of_rules(RuleSet::ALL),
            test: &mut |_, machine| {
                for rule in machine.derivation() {
                    let count = &mut counts[rule as usize];
                    *count = count.wrapping_add_signed(change);
                }
                false
            },
        };
        let towards = Some(last);
        let monitor = &mut |progress| {
            monitor(Progress {
                towards,
                ..progress
            })
        };
        let mut scout = self.machine.clone();
        self.recording.seek(&mut scout, first, monitor)?;
        self.recording
            .search(&mut scout, last, &mut goal, monitor)?;
        self.counted = RuleCounts {
            step: cursor,
            counts,
        };
        Ok(self.counted.clone())
    }
}
