//! The memory that a literal of 2 MB takes to load.

use std::path::Path;

use crate::session::Session;
use crate::{grouped, heading, seconds};

const BYTES: usize = 2_000_000;

pub fn peak_memory(folder: &Path) {
    let row = |item: &str| item.repeat(BYTES / item.len());
    let pairs = (0..BYTES / 10).map(|key| format!("{key}=>1,"));
    let literals = [
        ("A list", "core", format!("[{}1]", row("1,"))),
        ("A list", "erl", format!("[{}1]", row("1,"))),
        ("A list of pairs", "core", format!("[{}1]", row("{1,2},"))),
        ("A tuple", "core", format!("{{{}1}}", row("1,"))),
        (
            "A map",
            "core",
            format!("~{{{}0=>1}}~", String::from_iter(pairs)),
        ),
        ("A string", "core", format!("\"{}\"", row("a"))),
        ("A binary", "erl", format!("<<\"{}\">>", row("a"))),
    ];
    heading("Literal | Bytes | To the first screen | Peak memory");
    for (name, extension, literal) in literals {
        let text = match extension {
            "erl" => format!("-module(m).\n-export([main/0]).\nmain() -> {literal}.\n"),
            _ => format!("module 'm' [] attributes []\n'main'/0 = fun () -> {literal}\nend\n"),
        };
        let file = folder.join("m").with_extension(extension);
        std::fs::write(&file, &text).unwrap();
        let arguments = [file.display().to_string()];
        // It fills the cache: the compiler's own time and memory are OTP's.
        drop(Session::open(&arguments));
        let mut session = None;
        let time = seconds(|| session = Some(Session::open(&arguments)));
        let (bytes, memory) = (grouped(text.len() as u64), session.unwrap().peak_memory());
        println!("| {name}, as `.{extension}` | {bytes} | {time:.2} s | {memory:.0} MiB |");
    }
}
