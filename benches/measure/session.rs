//! The debugger on a terminal of 140×40, timed from a key to the step number that it draws.

use crate::support::terminal::{FRAMESTEP, Terminal};
use crate::{grouped, seconds};

pub struct Session(Terminal);

impl Session {
    pub fn open(arguments: &[String]) -> Self {
        let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
        let mut terminal = Terminal::run(FRAMESTEP, &arguments, (140, 40));
        terminal.sees("q quit");
        Self(terminal)
    }

    pub fn step(&self) -> u64 {
        let header = self.0.header();
        let mut words = header.split_whitespace().skip_while(|&it| it != "step");
        words.nth(1).unwrap().replace(',', "").parse().unwrap()
    }

    /// The seconds that these keys take to bring this text into the header.
    pub fn time(&mut self, keys: &str, text: &str) -> f64 {
        seconds(|| {
            self.0.press(keys).has_in_header(text);
        })
    }

    pub fn time_to(&mut self, keys: &str, step: u64) -> f64 {
        self.time(keys, &format!("step {} ", grouped(step)))
    }

    /// The most memory that the process has had, in MiB.
    pub fn peak_memory(&self) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.0.process_id()));
        let status = status.unwrap();
        let mut words = status.split_whitespace().skip_while(|&it| it != "VmHWM:");
        words.nth(1).unwrap().parse::<f64>().unwrap() / 1024.0
    }
}
