//! The whole framestep process against OTP's own tools, of which only the work is timed.

use std::path::Path;
use std::process::Command;

use crate::support::{self, framestep, repository, stdout_of};
use crate::{compiled, grouped, heading, seconds, source, typical};

const WORKLOADS: [(&str, u64); 5] = [
    ("fib", 29),
    ("msort", 30_000),
    ("nrev", 1_700),
    ("spin", 1_500_000),
    ("unwind", 60_000),
];

fn escript(name: &str) -> Command {
    let mut command = Command::new("escript");
    command.arg(repository(&format!("benches/{name}.escript")));
    command
}

pub fn against_interpreters(folder: &Path) {
    heading("Workload | Steps | framestep | `int` | `erl_eval` | Lead over the faster");
    let mut leads = Vec::new();
    for (program, size) in WORKLOADS {
        let arguments = compiled(folder, program, size);
        let end = support::run(&arguments);
        let mut debugger = framestep();
        debugger.args(&arguments);
        debugger.args(["-x", "break ExcCase", "-x", "continue", "--batch"]);
        let own = typical(|| seconds(|| drop(stdout_of(&mut debugger))));
        let [int, eval] = ["int", "eval"].map(|engine| {
            let mut peer = escript("peers");
            peer.arg(engine).arg(source(program)).arg(size.to_string());
            typical(|| {
                let printed = stdout_of(&mut peer);
                let (result, time) = printed.trim().split_once('\t').unwrap();
                assert_eq!(end.values, [result]);
                time.parse().unwrap()
            })
        });
        let lead = int.min(eval) / own;
        let (size, steps) = (grouped(size), grouped(end.steps));
        println!(
            "| {program}({size}) | {steps} | {own:.3} s | {int:.2} s | {eval:.2} s | {lead:.1}× |"
        );
        leads.push(lead);
    }
    let mean = leads.iter().product::<f64>().powf(1.0 / leads.len() as f64);
    println!("| Geometric mean | | | | | {mean:.1}× |");
}

pub fn against_parser(folder: &Path) {
    let file = folder.join("erl_parse.core");
    stdout_of(escript("parse").arg("write").arg(&file));
    let own = typical(|| seconds(|| drop(stdout_of(framestep().arg("check").arg(&file)))));
    let otp = typical(|| {
        let printed = stdout_of(escript("parse").arg("time").arg(&file));
        printed.trim().parse().unwrap()
    });
    let bytes = grouped(file.metadata().unwrap().len());
    heading("File | Bytes | `framestep check` | `core_scan` and `core_parse`");
    println!("| erl_parse.core | {bytes} | {own:.3} s | {otp:.3} s |");
}
