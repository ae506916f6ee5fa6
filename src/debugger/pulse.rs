//! A flag that another thread raises a hundred times a second, so that a run comes up for air
//! however long its steps take, at the cost of one load for each stride.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

const PERIOD: Duration = Duration::from_millis(10);

pub struct Pulse {
    flag: Arc<AtomicBool>,
    lowered: Sender<()>,
}

impl Pulse {
    /// The thread sleeps for as long as the flag stays raised, and ends with the pulse.
    pub fn start() -> Self {
        let flag = Arc::new(AtomicBool::new(true));
        let (lowered, requests) = mpsc::channel();
        let raised = flag.clone();
        thread::spawn(move || {
            for () in requests {
                thread::sleep(PERIOD);
                raised.store(true, Ordering::Relaxed);
            }
        });
        Self { flag, lowered }
    }

    pub fn flag(&self) -> &AtomicBool {
        &self.flag
    }

    /// Whether the flag was raised. It is lowered until the next beat.
    pub fn take(&self) -> bool {
        self.flag.swap(false, Ordering::Relaxed) && self.lowered.send(()).is_ok()
    }
}
