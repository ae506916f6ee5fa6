//! What it costs to go back over a long run.

use std::path::Path;

use crate::session::Session;
use crate::{compiled, grouped, heading, median};

const RUNS: [(&str, u64); 3] = [
    ("spin", 20_000_000),
    ("deep", 3_000_000),
    ("churn", 1_000_000),
];
const JUMPS: usize = 100;

pub fn jumps(folder: &Path) {
    heading("Run | Steps | `continue` | Median jump | Slowest jump | `reverse` | Peak memory");
    for (program, size) in RUNS {
        let mut arguments = compiled(folder, program, size);
        arguments.extend(["-x", "break ExcCase"].map(str::to_owned));
        let mut session = Session::open(&arguments);
        let forward = session.time("c", "finished");
        let last = session.step();
        let mut random = fastrand::Rng::with_seed(0);
        let mut jump = |step: u64| 1e3 * session.time_to(&format!(":goto {step}\r"), step);
        let jumps: Vec<_> = (0..JUMPS).map(|_| jump(random.u64(..last))).collect();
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
