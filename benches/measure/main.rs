//! `cargo bench [SECTION…]` prints the tables of docs/performance.md. It needs Linux and Erlang.

mod growth;
mod history;
mod literals;
mod projects;
mod screen;
mod session;
mod speed;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use support::{repository, stdout_of};

type Section = fn(&Path);

const SECTIONS: [(&str, Section); 7] = [
    ("speed", speed::against_interpreters),
    ("history", history::jumps),
    ("screen", screen::held_keys),
    ("growth", growth::tenfold),
    ("loading", speed::against_parser),
    ("literals", literals::peak_memory),
    ("projects", projects::first_screen),
];
/// Each time is the median of so many runs.
const RUNS: usize = 5;

fn main() {
    let arguments = std::env::args().skip(1);
    let wanted: Vec<_> = arguments.filter(|it| !it.starts_with('-')).collect();
    let folder = support::scratch();
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("\n## {name}\n");
            section(folder.path());
        }
    }
}

fn source(program: &str) -> PathBuf {
    repository(&format!("benches/programs/{program}.erl"))
}

/// The arguments that run `main(size)` from erlc's `+to_core` text.
fn compiled(folder: &Path, program: &str, size: u64) -> Vec<String> {
    let mut erlc = Command::new("erlc");
    stdout_of(
        erlc.args(["+to_core", "-o"])
            .arg(folder)
            .arg(source(program)),
    );
    let core = folder.join(program).with_extension("core");
    let call = format!("main({size})");
    vec![core.display().to_string(), "--call".to_owned(), call]
}

fn seconds(act: impl FnOnce()) -> f64 {
    let start = Instant::now();
    act();
    start.elapsed().as_secs_f64()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn typical(mut measure: impl FnMut() -> f64) -> f64 {
    median((0..RUNS).map(|_| measure()).collect())
}

/// The head of a Markdown table, from its titles with ` | ` between them.
fn heading(titles: &str) {
    let rules = "---:|".repeat(titles.matches('|').count());
    println!("| {titles} |\n|---|{rules}");
}

fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
