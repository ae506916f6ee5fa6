//! What it costs to go back over a long run.

use std::path::Path;

use crate::session::Session;
use crate::{compiled, grouped, heading, median};

/// A program, its size, and how many jumps to time.
const RUNS: [(&str, u64, usize); 7] = [
    ("spin", 20_000_000, 200),
    ("deep", 5_000_000, 50),
    ("crowd", 100_000, 50),
    ("flood", 100_000, 50),
    ("rows", 1_000_000, 20),
    ("churn", 100_000, 20),
    ("churn", 1_000_000, 10),
];

pub fn jumps(folder: &Path) {
    heading("Run | Steps | `continue` | Median jump | Slowest jump | `reverse` | Peak memory");
    for (program, size, count) in RUNS {
        let mut arguments = compiled(folder, program, size);
        arguments.extend(["-x", "break ExcCase"].map(str::to_owned));
        let mut session = Session::open(&arguments);
        let forward = session.time("c", "finished");
        let last = session.step();
        let mut random = fastrand::Rng::with_seed(0);
        let mut jump = |step: u64| 1e3 * session.time_to(&format!(":goto {step}\r"), step);
        let jumps: Vec<_> = (0..count).map(|_| jump(random.u64(..last))).collect();
        jump(last);
        let reverse = session.time_to("r", 0);
        let slowest = jumps.iter().copied().fold(0.0, f64::max);
        println!(
            "| {program}({}) | {} | {forward:.2} s | {:.1} ms | {slowest:.1} ms | {reverse:.2} s | {:.0} MiB |",
            grouped(size),
            grouped(last),
            median(jumps),
            session.peak_memory(),
        );
    }
}
