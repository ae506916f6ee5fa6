//! How time and memory grow when a program is made ten times as large.

use std::fmt::Write;
use std::path::Path;

use crate::session::Session;
use crate::{RUNS, compiled, grouped, heading, median, seconds};

const PROGRAMS: [(&str, u64); 5] = [
    ("map_updates", 100_000),
    ("binary_appends", 100_000),
    ("binary_matches", 100_000),
    ("crowd", 10_000),
    ("flood", 10_000),
];
const FUNCTIONS: u64 = 5_000;

struct Cost {
    /// Steps, or bytes of source.
    amount: f64,
    seconds: f64,
    memory: f64,
}

pub fn tenfold(folder: &Path) {
    heading("Program | Sizes | Steps, or bytes | Time | Peak memory");
    for (program, size) in PROGRAMS {
        row(program, size, |size| {
            let mut session = Session::open(&compiled(folder, program, size));
            Cost {
                seconds: session.time("c", "finished"),
                amount: session.step() as f64,
                memory: session.peak_memory(),
            }
        });
    }
    row("Loading a module", FUNCTIONS, |functions| {
        let (file, text) = (folder.join("large.core"), module_of(functions));
        std::fs::write(&file, &text).unwrap();
        let mut session = None;
        Cost {
            seconds: seconds(|| session = Some(Session::open(&[file.display().to_string()]))),
            amount: text.len() as f64,
            memory: session.unwrap().peak_memory(),
        }
    });
}

fn row(name: &str, size: u64, measure: impl Fn(u64) -> Cost) {
    let costs = [size, 10 * size].map(|size| [(); RUNS].map(|()| measure(size)));
    let both = |part: fn(&Cost) -> f64| {
        (costs.each_ref()).map(|runs| median(runs.iter().map(part).collect()))
    };
    let [few, many] = both(|it| it.amount);
    let [short, long] = both(|it| 1e3 * it.seconds);
    let [small, large] = both(|it| it.memory);
    println!(
        "| {name} | {}, {} | {:.1}× | {short:.0}, {long:.0} ms: {:.1}× | {small:.0}, {large:.0} MiB: {:.1}× |",
        grouped(size),
        grouped(10 * size),
        many / few,
        long / short,
        large / small,
    );
}

fn module_of(functions: u64) -> String {
    let mut text = "module 'large' ['main'/0] attributes []\n".to_owned();
    for index in 0..functions {
        let next = (index + 1) % functions;
        writeln!(
            text,
            "'f{index}'/1 = fun (X) -> case X of <[H|T]> when call 'erlang':'>'(H, {index}) -> \
             let <Y> = apply 'f{next}'/1(T) in {{'ok', Y}} <_> when 'true' -> \"none\" end"
        )
        .unwrap();
    }
    text + "'main'/0 = fun () -> apply 'f0'/1([])\nend\n"
}
