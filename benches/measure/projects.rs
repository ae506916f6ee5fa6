//! From the command to the first screen, in a project.

use std::path::Path;

use crate::support::terminal::{FRAMESTEP, Terminal};
use crate::support::{repository, scratch};
use crate::{heading, seconds, typical};

pub fn first_screen(_: &Path) {
    let project = repository("tests/projects/rebar").display().to_string();
    let commands: [&[&str]; 4] = [
        &[],
        &["--test", "shop_tests:crash_test"],
        &["test", "--debug"],
        &["test", "--debug", "--only", "nobody"],
    ];
    heading("Command | Empty cache | Again");
    for command in commands {
        let open = |cache: &Path| {
            let cache = format!("XDG_CACHE_HOME={}", cache.display());
            let arguments = [&[&*cache, FRAMESTEP], command, &[&project]].concat();
            seconds(|| {
                Terminal::run("env", &arguments, (140, 40)).sees("q quit");
            })
        };
        let cold = typical(|| open(scratch().path()));
        let cache = scratch();
        open(cache.path());
        let warm = typical(|| open(cache.path()));
        let command = [&["framestep"], command].concat().join(" ");
        println!("| `{command}` | {cold:.2} s | {:.0} ms |", 1e3 * warm);
    }
}
