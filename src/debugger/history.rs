//! The snapshots that going back starts from: a few hundred spread over the run, and more near the
//! cursor.

use std::collections::BTreeMap;

use crate::load::Workspace;
use crate::node::Node;
use crate::term::Footprint;

/// How many of the steps just before the cursor are kept one by one.
pub const TRAIL: u64 = 128;

#[derive(Clone, Copy)]
pub struct Spacing {
    /// No replay covers more than this part of the run, unless memory is short.
    pub parts: u64,
    /// A shorter replay than this is not felt, so no snapshot is worth its memory.
    pub min_steps: u64,
    /// What snapshots may keep alive, or else as much as the run itself does.
    pub bytes: usize,
}

impl Default for Spacing {
    fn default() -> Self {
        Self {
            parts: 512,
            min_steps: 1 << 21,
            bytes: 128 << 20,
        }
    }
}

struct Snapshot {
    machine: Node,
    /// How long the run took to get here. Some steps take far longer than others.
    beats: u64,
}

pub struct History {
    spacing: Spacing,
    /// In order, from step 0.
    far: Vec<Snapshot>,
    near: BTreeMap<u64, Node>,
    beats: u64,
    /// The memory in use at which to look at what the snapshots keep alive.
    ceiling: usize,
}

impl History {
    pub fn new(start: Node, spacing: Spacing) -> Self {
        Self {
            spacing,
            far: vec![Snapshot {
                machine: start,
                beats: 0,
            }],
            near: BTreeMap::new(),
            beats: 0,
            ceiling: spacing.bytes,
        }
    }

    /// The latest snapshot that is not after `step`.
    pub fn before(&self, step: u64) -> &Node {
        let far = &self.far[self.count_up_to(step) - 1].machine;
        match self.near.range(far.steps()..=step).next_back() {
            Some((_, near)) => near,
            None => far,
        }
    }

    pub fn at(&self, step: u64) -> Option<&Node> {
        Some(self.before(step)).filter(|machine| machine.steps() == step)
    }

    /// The first of the snapshots spread over the run that is after `step`.
    pub fn after(&self, step: u64) -> Option<&Node> {
        Some(&self.far.get(self.count_up_to(step))?.machine)
    }

    fn count_up_to(&self, step: u64) -> usize {
        self.far.partition_point(|it| it.machine.steps() <= step)
    }

    fn last(&self) -> &Snapshot {
        &self.far[self.far.len() - 1]
    }

    /// The step at which the next snapshot is due.
    pub fn next_due(&self) -> u64 {
        let last = self.last().machine.steps();
        last + (last / self.spacing.parts).max(self.spacing.min_steps)
    }

    /// Takes note of a step that the run has reached for the first time, and the beats that took.
    pub fn record(&mut self, machine: &Node, beats: u64) {
        self.beats += beats;
        let is_slow = self.beats - self.last().beats > self.beats / self.spacing.parts;
        if machine.steps() >= self.next_due()
            || (is_slow && machine.steps() > self.last().machine.steps())
        {
            self.far.push(Snapshot {
                machine: machine.clone(),
                beats: self.beats,
            });
            // Among this many, some snapshot has neighbours no more than one part of the run apart.
            if self.far.len() as u64 > 4 * self.spacing.parts + 2 {
                self.drop_least_useful();
            }
        }
    }

    /// Drops the snapshot whose neighbours are closest, in steps and in time, and says whether there
    /// was one between the two ends.
    fn drop_least_useful(&mut self) -> bool {
        let last = self.last();
        let part = |gap: u64, whole: u64| gap as f64 / whole.max(1) as f64;
        let gaps = self.far.array_windows().map(|[before, _, after]| {
            let steps = after.machine.steps() - before.machine.steps();
            // One beat can fall between any two steps, however quick.
            let beats = (after.beats - before.beats).saturating_sub(1);
            part(steps, last.machine.steps()).max(part(beats, last.beats))
        });
        let narrowest = (1..).zip(gaps).min_by(|a, b| a.1.total_cmp(&b.1));
        narrowest.map(|(index, _)| self.far.remove(index)).is_some()
    }

    /// Keeps a step that the cursor may soon come back to.
    pub fn remember(&mut self, machine: &Node) {
        (self.near.entry(machine.steps())).or_insert_with(|| machine.clone());
    }

    /// Leaves `trail` steps before the cursor, and then gaps that widen with their distance from it.
    pub fn centre_on(&mut self, cursor: u64, trail: u64) {
        drop(self.near.split_off(&(cursor + 1)));
        let mut kept = cursor.saturating_sub(trail);
        let older: Vec<u64> = self.near.range(..kept).rev().map(|(&at, _)| at).collect();
        for pair in older.windows(2) {
            if kept - pair[1] <= (cursor - kept) / 2 {
                self.near.remove(&pair[0]);
            } else {
                kept = pair[0];
            }
        }
    }

    /// Thins the snapshots if they keep too much alive.
    pub fn keep_within_budget(&mut self, machine: &Node, workspace: &Workspace) {
        if workspace.run_bytes() > self.ceiling {
            let live = self.live_bytes(machine, workspace);
            let allowance = self.spacing.bytes.max(live) / 2;
            self.thin_to(live + allowance, machine.steps(), workspace);
            self.ceiling = workspace.run_bytes() + allowance;
        }
    }

    /// At the memory limit: frees what the run could use, and says whether there was much.
    pub fn give_way(&mut self, machine: &Node, workspace: &Workspace) -> bool {
        let (before, much) = (workspace.run_bytes(), workspace.limits.memory.0 / 16);
        let mut footprint = Footprint::up_to(before + much);
        machine.add_to(&mut footprint);
        let live = footprint.bytes().unwrap_or(0) + machine.world().output.text().len();
        if before > live + 2 * much {
            self.thin_to(live + much, machine.steps(), workspace);
        }
        if workspace.run_bytes() > live + 2 * much {
            self.far.truncate(1);
        }
        workspace.run_bytes() + much < before
    }

    /// What would stay in use with only the two ends of the run and the cursor.
    fn live_bytes(&self, machine: &Node, workspace: &Workspace) -> usize {
        let in_use = workspace.run_bytes();
        let mut footprint = Footprint::up_to(in_use + in_use / 4);
        machine.add_to(&mut footprint);
        self.last().machine.add_to(&mut footprint);
        footprint.add_bytes(machine.world().output.text().len());
        footprint.bytes().unwrap_or(in_use / 2)
    }

    /// What jumps left behind and on their way goes first: the next jump leaves more, but a snapshot
    /// spread over the run is never taken again.
    fn thin_to(&mut self, bytes: usize, cursor: u64, workspace: &Workspace) {
        if workspace.run_bytes() > bytes {
            drop(self.near.split_off(&(cursor + self.spacing.min_steps)));
        }
        let within_reach = cursor.saturating_sub(self.spacing.min_steps);
        while workspace.run_bytes() > bytes
            && let Some(oldest) = self
                .near
                .first_entry()
                .filter(|it| *it.key() < within_reach)
        {
            oldest.remove();
        }
        while workspace.run_bytes() > bytes && self.drop_least_useful() {}
        while workspace.run_bytes() > bytes && self.near.pop_first().is_some() {}
    }

    /// The most steps that lie between two snapshots.
    #[cfg(test)]
    pub fn widest_gap(&self) -> u64 {
        let gaps = self.far.array_windows();
        let gaps = gaps.map(|[before, after]| after.machine.steps() - before.machine.steps());
        gaps.max().unwrap_or(0)
    }

    #[cfg(test)]
    pub fn len(&self) -> usize {
        self.far.len() + self.near.len()
    }
}
