//! Reading files, finding modules, the prelude and the cache, through the command line.

#[path = "loading/newer.rs"]
mod newer;
#[path = "loading/ordinary_files.rs"]
mod ordinary_files;
mod support;
#[cfg(unix)]
#[path = "loading/with_a_stand_in.rs"]
mod with_a_stand_in;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use support::{End, framestep, scratch, stdout_of};
use tempfile::TempDir;

/// A working folder and a cache of their own.
struct Project {
    root: TempDir,
    path_variable: Option<PathBuf>,
}

impl Project {
    fn new() -> Self {
        let root = scratch();
        fs::create_dir(root.path().join("work")).unwrap();
        Self {
            root,
            path_variable: None,
        }
    }

    fn without_erlang() -> Self {
        Self {
            path_variable: Some(PathBuf::new()),
            ..Self::new()
        }
    }

    fn path(&self, file: &str) -> PathBuf {
        self.root.path().join("work").join(file)
    }

    fn write(&self, file: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = framestep();
        command
            .args(["run", "--json"])
            .args(arguments)
            .current_dir(self.path(""));
        command.env("XDG_CACHE_HOME", self.path("../cache"));
        command.envs(self.path_variable.iter().map(|folder| ("PATH", folder)));
        command
    }

    fn run(&self, arguments: &[&str]) -> String {
        summary(&mut self.command(arguments))
    }

    fn evaluate(&self, expression: &str) -> String {
        self.run(&["--path", ".", "-e", expression])
    }

    /// The message for bad input.
    fn refusal(&self, arguments: &[&str]) -> String {
        let done = self.command(arguments).output().unwrap();
        assert_eq!(done.status.code(), Some(2), "{done:?}");
        String::from_utf8(done.stderr).unwrap()
    }

    fn tool(&self, program: &str, arguments: &[&str]) -> String {
        stdout_of(
            Command::new(program)
                .args(arguments)
                .current_dir(self.path("")),
        )
    }

    fn files_in(&self, folder: &str) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        entries.map(|entry| entry.unwrap().path()).collect()
    }
}

fn summary(command: &mut Command) -> String {
    End::of(command).map_or_else(|complaint| complaint, |end| end.summary())
}

#[track_caller]
fn assert_mentions(text: &str, parts: &[&str]) {
    assert!(
        parts.iter().all(|part| text.contains(part)),
        "{parts:?} in {text}"
    );
}

fn core_module(name: &str, body: &str) -> String {
    format!("module '{name}' ['main'/0] attributes []\n'main'/0 = fun () -> {body}\nend\n")
}

/// One text as different editors save it.
fn encodings(text: &str) -> [Vec<u8>; 6] {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        text.chars().map(|character| character as u8).collect(),
        text.replace('\n', "\r").into_bytes(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into_bytes(),
        text.as_bytes().to_vec(),
    ]
}

mod without_erlang {
    use super::*;

    #[test]
    fn core_erlang_is_read_however_it_was_saved() {
        let project = Project::without_erlang();
        let file = "my résumé/A B.CORE";
        for bytes in encodings(&format!("% One.\n{}", core_module("m", "\"é\""))) {
            assert_eq!(project.write(file, bytes).run(&[file]), "value [233]");
            let input = fs::File::open(project.path(file)).unwrap();
            assert_eq!(summary(project.command(&["-"]).stdin(input)), "value [233]");
        }
    }

    #[test]
    fn what_cannot_be_read_is_refused_with_the_cause() {
        let project = Project::without_erlang();
        project
            .write("folder/junk.core", b"\x7fELF\x02\x01\0\0\xff")
            .write("m.ex", "");
        project
            .write("m.erl", "-module(m).")
            .write("m.beam", "FOR1");
        let huge = fs::File::create(project.path("huge.core")).unwrap();
        huge.set_len((64 << 20) + 1).unwrap();
        for (file, cause) in [
            ("absent.core", "no such file"),
            ("folder", "is a folder"),
            ("folder/junk.core", "not text"),
            ("huge.core", "64 MiB"),
            ("m.ex", "install Elixir"),
            ("m.erl", "erlang-base"),
            ("m.beam", "erlang-base"),
        ] {
            assert_mentions(&project.refusal(&[file]), &[file, cause]);
        }
    }

    #[test]
    fn loading_past_the_memory_limit_is_refused() {
        let project = Project::without_erlang();
        let list = format!("call 'erlang':'length'([{}1])", "1,".repeat(100_000));
        project.write("large.core", core_module("large", &list));
        assert_eq!(
            project.run(&["large.core", "--max-memory", "16M"]),
            "value 100001"
        );
        let refusal = project.refusal(&["large.core", "--max-memory", "4M"]);
        assert_mentions(&refusal, &["large.core", "--max-memory"]);
    }

    #[test]
    fn a_module_is_found_beside_the_first_file_and_then_on_the_path() {
        let project = Project::without_erlang();
        let calls = "{call 'near':'main'(), call 'far':'main'()}";
        project.write("src/m.core", core_module("m", calls));
        project.write("src/near.core", core_module("near", "1"));
        project.write("lib/near.core", core_module("near", "'hidden'"));
        project.write("lib/far.CORE", core_module("far", "2"));
        assert_eq!(project.run(&["src/m.core", "--path", "lib"]), "value {1,2}");
        assert_eq!(project.run(&["src/m.core"]), "exception error undef");
    }

    #[test]
    fn a_module_name_is_not_a_path() {
        let project = Project::without_erlang();
        project.write("sub/m.core", core_module("sub/m", "1"));
        assert_eq!(
            project.evaluate("call 'sub/m':'main'()"),
            "exception error undef"
        );
    }

    #[test]
    fn what_otp_lacks_too_is_undefined() {
        let project = Project::without_erlang();
        for function in [
            "'erlang':'nope'",
            "'lists':'nope'",
            "'lists':'map'",
            "'io':'nope'",
            "'nope':'f'",
        ] {
            assert_eq!(
                project.evaluate(&format!("call {function}(1)")),
                "exception error undef"
            );
        }
    }

    #[test]
    fn what_only_otp_has_is_unsupported_by_name() {
        let project = Project::without_erlang();
        project.write("mine.erl", "-module(mine).");
        for (call, name, cause) in [
            ("'os':'cmd'(1)", "os:cmd/1", "needs a port"),
            (
                "'erlang':'load_nif'(1, 2)",
                "erlang:load_nif/2",
                "built into the BEAM",
            ),
            ("'queue':'new'()", "queue:new/0", "erlang-base"),
            ("'xmerl':'export'(1, 2)", "xmerl:export/2", "install Erlang"),
            (
                "'Elixir.Enum':'sum'([])",
                "'Elixir.Enum':sum/1",
                "install Elixir",
            ),
            ("'mine':'f'()", "mine:f/0", "erlang-base"),
        ] {
            let end = project.evaluate(&format!("catch call {call}"));
            assert_mentions(&end, &["unsupported ", name, cause]);
        }
    }

    #[test]
    fn the_prelude_has_lists_and_maps() {
        let project = Project::without_erlang();
        let logged =
            "fun (X, Y) -> do call 'io':'format'(\"~w~w \", [X, Y]) call 'erlang':'=<'(X, Y)";
        let sort = format!("call 'lists':'sort'({logged}, [3, 1, 2, 5, 4])");
        let end = End::of(&mut project.command(&["-e", &sort])).unwrap();
        assert_eq!(end.summary(), "value [1,2,3,4,5]");
        assert_eq!(end.output, "31 12 32 15 25 14 24 54 14 24 34 ");
        for (call, outcome) in [
            ("'lists':'map'(fun (X) -> {X}, [1, 2])", "value [{1},{2}]"),
            (
                "'lists':'map'(fun (X) -> X, 'a')",
                "exception error {case_clause,a}",
            ),
            ("'lists':'seq'(10, 1, -4)", "value [10,6,2]"),
            ("'lists':'sort'([8, 2.0, 2, 7, 5])", "value [2,2.0,5,7,8]"),
            (
                "'lists':'ukeysort'(1, [{2,'a'}, {1,'b'}, {2,'c'}])",
                "value [{1,b},{2,a}]",
            ),
            ("'lists':'zip'([1], [])", "exception error function_clause"),
            (
                "'maps':'fold'(fun (K, V, A) -> [K, V | A], [], ~{1 => 2, 3 => 4}~)",
                "value [3,4,1,2]",
            ),
            ("'maps':'get'(1, 'a', 2)", "exception error {badmap,a}"),
        ] {
            assert_eq!(project.evaluate(&format!("call {call}")), outcome, "{call}");
        }
    }
}

mod with_erlang {
    use super::*;

    const USES_HEADER: &str =
        "% One.\n-module(m).\n-export([main/0]).\n-include(\"h.hrl\").\nmain() -> ?VALUE.\n";

    #[test]
    #[ignore = "needs Erlang"]
    fn source_and_headers_are_read_however_they_were_saved() {
        let project = Project::new();
        let file = "my résumé/-A B.ERL";
        let sources = encodings(USES_HEADER).into_iter();
        let outer = encodings("% Two.\n-include(\"../include/inner.hrl\").\n");
        let inner = encodings("% Three.\n-define(VALUE, {\"é\", ?LINE}).\n");
        for ((source, outer), inner) in sources.zip(outer).zip(inner.into_iter().rev()) {
            project.write(file, source).write("my résumé/h.hrl", outer);
            project.write("include/inner.hrl", inner);
            assert_eq!(project.run(&[file]), "value {[233],5}");
        }
        assert_eq!(project.files_in("my résumé").len(), 2);
    }

    #[test]
    #[ignore = "needs Erlang"]
    fn a_change_to_any_input_is_noticed() {
        let project = Project::new();
        let arguments = ["m.erl", "-I", "include", "-D", "GIVEN={a, 1}"];
        project.write("m.erl", USES_HEADER);
        project.write("include/h.hrl", "-define(VALUE, ?GIVEN).\n");
        assert_eq!(project.run(&arguments), "value {a,1}");
        assert_eq!(
            project.run(&["m.erl", "-Iinclude", "-DGIVEN"]),
            "value true"
        );
        project.write("include/h.hrl", "-define(VALUE, edited).\n");
        assert_eq!(project.run(&arguments), "value edited");
        project.write("h.hrl", "-define(VALUE, nearer).\n");
        assert_eq!(project.run(&arguments), "value nearer");
        project.write("m.erl", USES_HEADER.replace("?VALUE", "[?VALUE]"));
        assert_eq!(project.run(&arguments), "value [nearer]");
    }

    #[test]
    #[ignore = "needs Erlang"]
    fn errors_are_the_compilers_and_name_the_users_file() {
        let project = Project::new();
        for mark in ["", "\u{feff}"] {
            project.write("src/m.erl", format!("{mark}-module(m).\nmain() -> X.\n"));
            let expected = [
                "\nsrc/m.erl:2:11: variable 'X' is unbound",
                "2| main() -> X.",
            ];
            assert_mentions(&project.refusal(&["src/m.erl"]), &expected);
        }
        let refusal = project.refusal(&["src/m.erl", "-D", "A=halt()"]);
        assert_mentions(&refusal, &["A=halt()", "not an Erlang term"]);
    }

    #[test]
    #[ignore = "needs Erlang"]
    fn the_users_settings_and_stray_files_do_not_interfere() {
        let project = Project::new();
        for stray in [".erlang", "compile.beam", "epp.beam", "no_dot_erlang.boot"] {
            project.write(stray, "halt().\n");
        }
        let mut command = project.command(&["m.erl"]);
        command
            .env("HOME", project.path(""))
            .env("ERL_FLAGS", "-s erlang halt");
        command.env("ERL_COMPILER_OPTIONS", "warnings_as_errors");
        project.write(
            "m.erl",
            "-module(m).\n-export([main/0]).\nmain() -> Unused = 1, queue:new().\n",
        );
        assert_eq!(summary(&mut command), "value {[],[]}");
        assert_eq!(project.files_in("").len(), 5);
    }

    #[test]
    #[ignore = "needs Erlang"]
    fn erlang_source_may_come_from_standard_input() {
        let project = Project::new();
        project
            .write("input", USES_HEADER)
            .write("h.hrl", "-define(VALUE, piped).\n");
        let input = fs::File::open(project.path("input")).unwrap();
        assert_eq!(summary(project.command(&["-"]).stdin(input)), "value piped");
    }

    #[test]
    #[ignore = "needs Erlang"]
    fn a_beam_needs_debug_info() {
        let project = Project::new();
        project
            .write("m.erl", USES_HEADER)
            .write("h.hrl", "-define(VALUE, compiled).\n");
        project.write("lib/damaged.beam", "FOR1");
        project.tool("erlc", &["m.erl"]);
        project.tool("erlc", &["+debug_info", "-o", "lib", "m.erl"]);
        assert_mentions(&project.refusal(&["m.beam"]), &["m.beam", "+debug_info"]);
        assert_mentions(
            &project.refusal(&["lib/damaged.beam"]),
            &["damaged, or not"],
        );
        assert_eq!(project.run(&["lib/m.beam", "--optimise"]), "value compiled");
        assert_eq!(
            project.run(&["--path", "lib", "-e", "call 'm':'main'()"]),
            "value compiled"
        );
    }

    #[test]
    #[ignore = "needs Erlang and Elixir"]
    fn elixir_is_found_by_itself() {
        let project = Project::new();
        project.write(
            "m.ex",
            "defmodule M do\n  def main, do: Keyword.keys(a: 1, b: 2)\nend\n",
        );
        project.tool("elixirc", &["m.ex"]);
        let mut command = project.command(&["Elixir.M.beam"]);
        assert_eq!(summary(command.env_remove("ERL_LIBS")), "value [a,b]");
        assert_eq!(
            project.evaluate("call 'Elixir.Nope':'f'()"),
            "exception error undef"
        );
    }

    #[test]
    #[ignore = "needs Erlang"]
    fn a_damaged_or_unwritable_cache_is_no_error() {
        let project = Project::new();
        let new_queue = || assert_eq!(project.evaluate("call 'queue':'new'()"), "value {[],[]}");
        let entries = || {
            let files = project.files_in("../cache/framestep").into_iter();
            let entries = files.map(|file| (file.clone(), fs::metadata(file).unwrap().len()));
            entries.collect::<std::collections::BTreeMap<_, _>>()
        };
        new_queue();
        let sound = entries();
        for (file, length) in &sound {
            let file = fs::File::options().write(true).open(file).unwrap();
            file.set_len(length / 2).unwrap();
        }
        new_queue();
        assert!(
            entries()
                .iter()
                .all(|(file, length)| *length > sound[file] / 2)
        );
        fs::remove_dir_all(project.path("../cache")).unwrap();
        project.write("../cache", "a file in the folder's place");
        new_queue();
    }
}
