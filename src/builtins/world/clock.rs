//! Virtual time. It passes with steps and with sleep, so never while the user pauses.

use std::sync::LazyLock;
use std::time::SystemTime;

/// A step takes a nanosecond, which is about the BEAM's pace. A reading takes longer, so that a loop
/// which watches the clock gets there soon.
const READING: i64 = 1000;

/// When a clock was first needed, in nanoseconds since 1970.
static START: LazyLock<i64> = LazyLock::new(|| {
    let since_1970 = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    since_1970.as_nanos().try_into().unwrap_or(i64::MAX)
});

#[derive(Clone, Copy)]
pub struct Clock {
    /// The system time at step 0: all that a run knows of real time.
    offset: i64,
    /// The steps that have taken time so far. A machine outside a node tells it of none.
    pub steps: u64,
    /// The time that passed otherwise.
    skipped: i64,
    reading: i64,
}

impl Default for Clock {
    fn default() -> Self {
        Self::starting_at(*START)
    }
}

impl Clock {
    pub fn starting_at(offset: i64) -> Self {
        Self {
            offset,
            steps: 0,
            skipped: 0,
            reading: READING,
        }
    }

    /// One that agrees with this one on nothing, to tell whether a result depends on the time.
    pub fn unlike(self) -> Self {
        const DAY_AND_MORE: i64 = 90_061_001_001_001;
        Self {
            skipped: self.skipped + DAY_AND_MORE,
            reading: 1009 * self.reading,
            ..self
        }
    }

    /// What to add to a monotonic time to have the system time. It never changes.
    pub fn offset(&self) -> i64 {
        self.offset
    }

    /// Nanoseconds from step 0 to this step.
    pub fn at(&self, step: u64) -> i64 {
        self.skipped.saturating_add_unsigned(step)
    }

    pub fn skip(&mut self, nanoseconds: i64) {
        self.skipped = self.skipped.saturating_add(nanoseconds);
    }

    /// Nanoseconds since step 0.
    pub fn monotonic_time(&mut self) -> i64 {
        self.skip(self.reading);
        self.at(self.steps)
    }

    /// Nanoseconds since 1970.
    pub fn system_time(&mut self) -> i64 {
        self.monotonic_time().saturating_add(self.offset)
    }

    pub fn looks_like(&self, other: &Self) -> bool {
        self.skipped == other.skipped
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snapshot_reads_the_same_times_again() {
        let mut clock = Clock::default();
        let mut snapshot = clock;
        let readings = [(); 100].map(|()| clock.system_time());
        assert!(readings.is_sorted_by(|a, b| a < b) && !clock.looks_like(&snapshot));
        assert_eq!([(); 100].map(|()| snapshot.system_time()), readings);
    }
}
