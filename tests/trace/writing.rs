//! Where a trace goes: files, pipes and terminals.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::support::{repository, scratch};
use crate::{ENDLESS, PAPER, command, trace};

#[test]
fn a_file_gets_the_format_of_its_extension_unless_one_is_given() {
    let folder = scratch();
    let files: [(&str, &[&str], &str); 6] = [
        ("a b.TEX", &[], "latex"),
        ("a.md", &[], "markdown"),
        ("a.html", &[], "html"),
        ("a.jsonl", &[], "json"),
        ("a", &[], "text"),
        ("a.html", &["--format", "latex-fragment"], "latex-fragment"),
    ];
    for (name, given, format) in files {
        let path = folder.path().join(name);
        let traced = trace(&[&[PAPER, "--output", path.to_str().unwrap()], given].concat());
        assert_eq!((traced.code, &*traced.stdout), (0, ""));
        let expected = trace(&[PAPER, "--format", format]).stdout;
        assert_eq!(fs::read_to_string(path).unwrap(), expected, "{name}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 5);
}

#[test]
fn the_program_is_never_replaced_by_its_trace() {
    let folder = scratch();
    let path = folder.path().join("a.core");
    fs::write(&path, "1").unwrap();
    let name = path.to_str().unwrap();
    assert_eq!(trace(&[name, "--json", "--output", name]).code, 2);
    assert_eq!(fs::read_to_string(&path).unwrap(), "1");
}

#[test]
fn a_closed_pipe_ends_an_endless_trace_quietly() {
    for format in ["text", "json", "html"] {
        let mut command = command(&["-e", ENDLESS, "--max-steps", "9999999999"]);
        command.args(["--format", format]);
        let pipes = command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = pipes.spawn().unwrap();
        let head = BufReader::new(child.stdout.take().unwrap()).lines().take(3);
        assert_eq!(head.count(), 3);
        let done = child.wait_with_output().unwrap();
        assert_eq!((done.status.code(), done.stderr), (Some(0), vec![]));
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_file_as_it_was() {
    let folder = scratch();
    let path = folder.path().join("a.txt");
    fs::write(&path, "earlier").unwrap();
    let mut command = command(&["-e", ENDLESS, "--hide", "all", "--max-steps", "9999999999"]);
    command.arg("--output").arg(&path).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let files = || folder.path().read_dir().unwrap().count();
    // The draft appears once the trace is under way.
    while files() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    let interrupt = format!("kill -INT {}", child.id());
    crate::support::stdout_of(std::process::Command::new("sh").args(["-c", &interrupt]));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(
        (&*fs::read_to_string(&path).unwrap(), files()),
        ("earlier", 1)
    );
}

#[test]
fn a_terminal_gets_its_width_and_colour_unless_no_color_is_set() {
    for no_color in ["", "1"] {
        let terminal = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_framestep"));
        command.args(["trace".into(), repository(PAPER)]);
        command.env("TERM", "xterm");
        command.env("NO_COLOR", no_color);
        let mut child = terminal.slave.spawn_command(command).unwrap();
        drop(terminal.slave);
        let shown = std::io::read_to_string(terminal.master.try_clone_reader().unwrap()).unwrap();
        assert!(child.wait().unwrap().success());
        assert_eq!(shown.contains('\x1b'), no_color.is_empty());
        let [rows, columns] = [200, 80].map(|it| it.try_into().unwrap());
        let mut emulator = vt100::Parser::new(rows, columns, 0);
        emulator.process(shown.as_bytes());
        assert!(emulator.screen().contents().contains("14  ExcProp"));
        assert!((0..200).all(|row| !emulator.screen().row_wrapped(row)));
    }
}
