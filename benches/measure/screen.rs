//! What a step and its redraw cost while a key is held down.

use std::path::Path;

use crate::session::Session;
use crate::support::terminal::{LEFT, RIGHT};
use crate::{compiled, heading};

const PRESSES: u64 = 2_000;

pub fn held_keys(folder: &Path) {
    let among_frames = ["break spin/1", "continue", "step 200"];
    let states: [(_, _, _, &[_]); 3] = [
        ("10 frames and a list of 10", "held", 10, &among_frames),
        ("A million of each", "held", 1_000_000, &among_frames),
        ("A billion steps in", "spin", 20_000_000, &[]),
    ];
    heading("State | `→` mean | `→` slowest | `←` mean | `←` slowest");
    for (state, program, size, commands) in states {
        let mut arguments = compiled(folder, program, size);
        arguments.extend(
            commands
                .iter()
                .flat_map(|&it| ["-x", it])
                .map(str::to_owned),
        );
        let mut session = Session::open(&arguments);
        if commands.is_empty() {
            session.time_to(":goto 1000000000\r", 1_000_000_000);
        } else {
            session.time("", "depth 1");
        }
        let from = session.step();
        let mut hold = |key, steps: Vec<u64>| {
            let times: Vec<_> = steps.iter().map(|&it| session.time_to(key, it)).collect();
            let mean = times.iter().sum::<f64>() / PRESSES as f64;
            let slowest = times.into_iter().fold(0.0, f64::max);
            format!("{:.2} ms | {:.1} ms", 1e3 * mean, 1e3 * slowest)
        };
        let forwards = hold(RIGHT, (from + 1..=from + PRESSES).collect());
        let backwards = hold(LEFT, (from..from + PRESSES).rev().collect());
        println!("| {state} | {forwards} | {backwards} |");
    }
}
