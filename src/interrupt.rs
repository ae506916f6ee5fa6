//! Letting the user stop a step that takes long.
//!
//! Long loops [`poll`], and work that cannot is done [`apart`]. Comparing, hashing and spelling have
//! no way to fail, so stopping unwinds, and whoever [`attended`] throws the half-done work away.

use std::cell::Cell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use scoped_tls_hkt::scoped_thread_local;

/// How often the attendant is asked.
const PERIOD: Duration = Duration::from_millis(10);
/// How many items pass between two looks at the clock.
const ITEMS: usize = 1 << 15;

thread_local! {
    static ITEMS_LEFT: Cell<usize> = const { Cell::new(ITEMS) };
    static DUE: Cell<Option<Instant>> = const { Cell::new(None) };
}

scoped_thread_local!(static mut GOES_ON: for<'a> &'a mut (dyn FnMut() -> bool + 'a));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("interrupted")
    }
}

impl std::error::Error for Interrupted {}

/// Does `work`, and while that is long asks about a hundred times a second whether it goes on.
/// After an interruption, whatever `work` was changing may be half changed.
pub fn attended<T>(
    goes_on: &mut dyn FnMut() -> bool,
    work: impl FnOnce() -> T,
) -> Result<T, Interrupted> {
    DUE.set(None);
    let caught = panic::catch_unwind(AssertUnwindSafe(|| GOES_ON.set(goes_on, work)));
    caught.map_err(|cause| match cause.is::<Interrupted>() {
        true => Interrupted,
        false => panic::resume_unwind(cause),
    })
}

/// Does work that must not be left half done.
pub fn unattended<T>(work: impl FnOnce() -> T) -> T {
    GOES_ON.set(&mut || true, work)
}

/// Call it for each item of a loop over a program's data, but never while dropping.
#[inline]
pub fn poll() {
    poll_after(1);
}

/// As [`poll`], for so many items or bytes at once.
#[inline]
pub fn poll_after(items: usize) {
    match ITEMS_LEFT.get().checked_sub(items) {
        Some(left) => ITEMS_LEFT.set(left),
        None => ask_if_due(),
    }
}

#[cold]
fn ask_if_due() {
    ITEMS_LEFT.set(ITEMS);
    // A program that aborts on a panic cannot unwind, and so has to wait.
    if !GOES_ON.is_set() || thread::panicking() || cfg!(panic = "abort") {
        return;
    }
    let (now, due) = (Instant::now(), DUE.get());
    if due.is_some_and(|due| now < due) {
        return;
    }
    DUE.set(Some(now + PERIOD));
    if due.is_some() && !GOES_ON.with(|goes_on| goes_on()) {
        panic::resume_unwind(Box::new(Interrupted));
    }
}

/// Does long work that cannot poll, on a thread that an interruption leaves to end by itself.
pub fn apart<I, O>(input: I, work: fn(&I) -> O) -> O
where
    I: Clone + Send + Sync + 'static,
    O: Clone + Send + Sync + 'static,
{
    if !GOES_ON.is_set() {
        return work(&input);
    }
    // Memory is counted by thread, so each side copies what it is lent, and frees only its own.
    let input = Arc::new(input);
    let lent = input.clone();
    let (answer, answers) = mpsc::channel();
    let (copied, copying) = mpsc::channel::<()>();
    let (done, waiting) = mpsc::channel::<()>();
    let worker = thread::Builder::new().spawn(move || {
        let input = I::clone(&lent);
        drop((lent, copied));
        let output = Arc::new(work(&input));
        if answer.send(output.clone()).is_ok() {
            let _ = waiting.recv();
        }
    });
    let Ok(worker) = worker else {
        return work(&input);
    };
    let _ = copying.recv();
    loop {
        match answers.recv_timeout(PERIOD) {
            Ok(lent) => {
                let output = O::clone(&lent);
                drop((lent, done));
                return output;
            }
            Err(RecvTimeoutError::Timeout) => ask_if_due(),
            Err(RecvTimeoutError::Disconnected) => {
                panic::resume_unwind(worker.join().expect_err("it gave no answer"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn a_loop_that_polls_ends_when_its_attendant_says_so() {
        let mut asked = 0;
        let mut goes_on = || {
            asked += 1;
            asked < 3
        };
        let endless = || (0..u64::MAX).for_each(|_| poll());
        assert_eq!(attended(&mut goes_on, endless), Err(Interrupted));
        assert_eq!(asked, 3);
    }

    #[test]
    fn work_apart_gives_its_answer_or_is_abandoned() {
        assert_eq!(attended(&mut || true, || apart(6, |it| it * 7)), Ok(42));
        let gate = Arc::new(Barrier::new(2));
        let blocked = || apart(gate.clone(), |gate| gate.wait().is_leader());
        assert_eq!(attended(&mut || false, blocked), Err(Interrupted));
        gate.wait();
    }

    #[test]
    fn unattended_work_is_finished() {
        let slow = || apart(3 * PERIOD, |time| thread::sleep(*time));
        assert_eq!(attended(&mut || false, || unattended(slow)), Ok(()));
    }
}
