//! The clock, whose readings are recorded so that a replayed step sees the same time.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

/// When the clock was first needed, on the monotonic clock and in nanoseconds since 1970.
static START: LazyLock<(Instant, i64)> = LazyLock::new(|| {
    let since_1970 = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    (Instant::now(), nanoseconds(since_1970))
});

fn nanoseconds(duration: Duration) -> i64 {
    duration.as_nanos().try_into().unwrap_or(i64::MAX)
}

/// A position on a tape of readings that the snapshots of one run share.
#[derive(Clone, Default)]
pub struct Clock {
    tape: Rc<RefCell<Vec<i64>>>,
    position: usize,
}

impl Clock {
    /// What to add to a monotonic time to have the system time. It never changes.
    pub fn offset() -> i64 {
        START.1
    }

    /// Nanoseconds since an arbitrary start.
    pub fn monotonic_time(&mut self) -> i64 {
        let mut tape = self.tape.borrow_mut();
        if self.position == tape.len() {
            tape.push(nanoseconds(START.0.elapsed()));
        }
        self.position += 1;
        tape[self.position - 1]
    }

    /// Nanoseconds since 1970.
    pub fn system_time(&mut self) -> i64 {
        self.monotonic_time() + Self::offset()
    }

    pub fn looks_like(&self, other: &Self) -> bool {
        self.position == other.position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snapshot_reads_the_same_times_again() {
        let mut clock = Clock::default();
        let mut snapshot = clock.clone();
        let readings = [(); 100].map(|()| clock.system_time());
        assert!(readings.is_sorted() && !clock.looks_like(&snapshot));
        assert_eq!([(); 100].map(|()| snapshot.system_time()), readings);
    }
}
