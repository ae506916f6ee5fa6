//! In a module of this name, so that `--skip elixir` leaves them out.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{self, End, framestep, repository, scratch};
use serde_json::Value as Json;
use tempfile::TempDir;

const SHOP: &str = r#"defmodule Item do
  defstruct name: "fig", price: 2, tags: [new: true]
end

defmodule Shop do
  def total(items) do
    sum = 0
    sum = Enum.reduce(items, sum, fn item, sum ->
      sum + item.price
    end)
    {:ok, sum}
  end

  def find(key), do: Map.fetch!(%{a: 1}, key)
end
"#;

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(scratch());
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn of_shop() -> Self {
        let folder = Self(scratch());
        copy(&repository("tests/elixir/shop"), folder.0.path());
        folder
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = framestep();
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    fn end(&self, arguments: &[&str]) -> End {
        End::of(self.command(&["run", "--json"]).args(arguments)).unwrap()
    }

    /// Standard output, and then standard error.
    fn said(&self, arguments: &[&str]) -> String {
        let done = self.command(arguments).output().unwrap();
        String::from_utf8([done.stdout, done.stderr].concat()).unwrap()
    }

    fn debugged(&self, arguments: &[&str], commands: &[&str]) -> String {
        let commands = commands.iter().flat_map(|it| ["-x", it]);
        self.said(&Vec::from_iter(
            arguments.iter().copied().chain(["--batch"]).chain(commands),
        ))
    }

    fn tested(&self, arguments: &[&str]) -> Vec<Json> {
        let done = self
            .command(&["test", "--json"])
            .args(arguments)
            .output()
            .unwrap();
        let records = str::from_utf8(&done.stdout).unwrap().lines();
        let records = Vec::from_iter(records.map(|it| serde_json::from_str(it).unwrap()));
        assert!(
            !records.is_empty(),
            "{}",
            String::from_utf8_lossy(&done.stderr)
        );
        records
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().flatten() {
        let to = to.join(entry.file_name());
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to),
            false => drop(fs::copy(entry.path(), to).unwrap()),
        }
    }
}

#[track_caller]
fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

#[test]
#[ignore = "needs Erlang and Elixir"]
fn a_file_opens_as_it_is_and_is_never_stale() {
    let folder = Folder::with(&[("shop.ex", SHOP)]);
    let value = |call| folder.end(&["shop.ex", "--call", call]).summary();
    for call in [
        "Shop.total([%Item{}])",
        "total([%{price: 2}])",
        "'Elixir.Shop':total([#{price => 2}])",
    ] {
        assert_eq!(value(call), "value {ok,2}");
    }
    folder.write("shop.ex", &SHOP.replace("sum = 0", "sum = 5"));
    assert_eq!(value("total([])"), "value {ok,5}");
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 1);
    let report = folder.said(&["run", "shop.ex", "--call", "Shop.find(:b)"]);
    assert_mentions(
        &report,
        &[
            "** (KeyError) key :b not found",
            "in Shop.find/1 (shop.ex:14)",
        ],
    );
    folder.write("shop.ex", "defmodule Shop do\n  def f, do: g()\nend\n");
    assert_mentions(
        &folder.said(&["run", "shop.ex"]),
        &["undefined function g/0", "shop.ex:2"],
    );
}

#[test]
#[ignore = "needs Erlang and Elixir"]
fn the_debugger_speaks_elixir() {
    let folder = Folder::with(&[("shop.ex", SHOP)]);
    let commands = [
        "break Shop.total/1 if length(items) > 1",
        "continue",
        "print items |> Enum.map(& &1.price) |> Enum.max()",
        "break shop.ex:9 if item.price in 5..9",
        "continue",
        "print {item, sum, \"#{sum}!\", 'ab', 1..3, &Shop.total/1, self()}",
        "print {sum > 9 || :no, !sum, match?(%Item{name: \"f\" <> _}, item), %{item | price: 0}.price}",
        "print 1 / 0",
        "print :binary.referenced_byte_size(binary_part(String.duplicate(\"a\", 321), 0, 65))",
    ];
    let said = folder.debugged(
        &["shop.ex", "--call", "total([%Item{}, %Item{price: 7}])"],
        &commands,
    );
    let said = said.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_mentions(
        &said,
        &[
            "Shop.total/1",
            r#"{%Item{name: "fig", price: 7, tags: [new: true]}, 2, "2!", ~c"ab", 1..3, &Shop.total/1, #PID<0.80.0>}"#,
            "{:no, false, true, 0}",
            "321",
            "** (ArithmeticError) bad argument in arithmetic expression",
        ],
    );
}

#[test]
#[ignore = "needs Erlang and Elixir"]
fn a_script_runs_its_top_level_code_and_only_in_the_run() {
    let script = "Code.require_file(\"shop.ex\", __DIR__)\nalias Shop, as: S\nlimit = 3\n\
        defmodule Limit do\n  def get, do: unquote(limit)\nend\n\
        File.write!(\"out\", \"x\")\nIO.inspect(S.total([%Item{}]))\nLimit.get()\n";
    let folder = Folder::with(&[
        ("shop.ex", SHOP),
        ("go.exs", script),
        ("get.exs", "Mix.install([:a])"),
    ]);
    let end = folder.end(&["go.exs"]);
    assert_eq!(
        (end.summary(), &*end.output),
        ("value 3".to_owned(), "{:ok, 2}\n")
    );
    assert!(!folder.0.path().join("out").exists());
    assert_mentions(
        &folder.said(&["run", "get.exs"]),
        &["get.exs:1: Mix.install downloads"],
    );
}

#[test]
#[ignore = "needs Erlang and Elixir"]
fn processes_and_the_logger_work() {
    let end = |function| {
        support::run([
            repository("tests/elixir/services.ex").to_str().unwrap(),
            "--call",
            function,
        ])
    };
    for (function, value) in [
        ("supervised", "{1,1}"),
        ("registry", "{[<<115,101,118,101,110>>],7}"),
        ("tasks", "{[{ok,1},{ok,4},{ok,9},{ok,16}],nil}"),
        ("configured", "{443,false,[]}"),
    ] {
        assert_eq!(end(function).summary(), format!("value {value}"));
    }
    assert!(
        end("tasks").steps < 100_000,
        "a supervisor starts no logger"
    );
    assert_mentions(&end("logged").output, &["[info] a line\n"]);
}

#[test]
#[ignore = "needs Erlang and Elixir"]
fn each_test_of_a_project_gets_its_verdict() {
    let records = Folder::of_shop().tested(&[]);
    assert_eq!(records.len(), 17);
    for record in &records {
        let (name, outcome) = (
            record["test"].as_str().unwrap(),
            record["outcome"].as_str().unwrap(),
        );
        let by_doctest = if name.ends_with('1') {
            "passed"
        } else {
            "failed"
        };
        assert!(
            name.contains(outcome) || (name.contains("doctest") && outcome == by_doctest),
            "{record}"
        );
        let file = record["file"].as_str().unwrap();
        assert!(file.ends_with(".ex") || file.ends_with(".exs"), "{record}");
    }
    let failure = |part| {
        records
            .iter()
            .find(|it| it["test"].as_str().unwrap().contains(part))
            .unwrap()
            .to_string()
    };
    assert_mentions(
        &failure("comparison"),
        &["left:  2", "right: 3", "\"line\":28", "test/shop_test.exs"],
    );
    assert_mentions(&failure("a_match"), &["left:  {:ok, _}", "right: :error"]);
    assert_mentions(
        &failure("crash"),
        &["ArithmeticError", "raised at lib/shop.ex:13", "\"line\":36"],
    );
}

#[test]
#[ignore = "needs Erlang and Elixir"]
fn a_failed_test_leads_to_the_line_that_raised() {
    let folder = Folder::of_shop();
    for (test, place) in [
        ("another exception", "lib/shop.ex:13"),
        ("in a server", "lib/shop/till.ex:12"),
    ] {
        let commands = ["continue", "origin", "origin", "origin", "origin"];
        assert_mentions(&folder.debugged(&["--test", test], &commands), &[place]);
    }
    assert!(folder.end(&["--test", "with its context"]).steps < 20_000);
}

#[test]
#[ignore = "needs Erlang and Elixir"]
fn a_project_is_configured_started_and_built_again() {
    let folder = Folder::of_shop();
    let sell = || {
        folder.end(&[
            "--call",
            "Shop.sell(%Shop.Item{name: Shop.currency(), price: 4})",
        ])
    };
    assert_mentions(&sell().output, &["sold 1 EUR"]);
    let source = fs::read_to_string(folder.0.path().join("lib/shop.ex")).unwrap();
    folder.write(
        "lib/shop.ex",
        &source.replace("price * item", "price + item"),
    );
    assert_eq!(sell().summary(), "value 5");
}

#[test]
#[ignore = "needs Erlang and Elixir"]
fn an_umbrella_is_tested_whole_and_a_missing_dependency_is_named() {
    let project = |name: &str, keys: &str| {
        format!(
            "defmodule {name}.MixProject do\n  use Mix.Project\n  def project, do: [version: \"0.1.0\", {keys}]\nend\n"
        )
    };
    let test = |name| {
        format!(
            "defmodule {name} do\n  use ExUnit.Case\n  test \"it\", do: assert(A.one() == 1)\nend\n"
        )
    };
    let folder = Folder::with(&[
        ("mix.exs", &project("All", "apps_path: \"apps\"")),
        ("apps/a/mix.exs", &project("A", "app: :a")),
        ("apps/a/lib/a.ex", "defmodule A, do: def(one, do: 1)"),
        ("apps/a/test/test_helper.exs", "ExUnit.start()"),
        ("apps/a/test/a_test.exs", &test("ATest")),
        (
            "apps/b/mix.exs",
            &project("B", "app: :b, deps: [{:a, in_umbrella: true}]"),
        ),
        (
            "apps/b/test/test_helper.exs",
            "ExUnit.start(exclude: [:test])",
        ),
        ("apps/b/test/b_test.exs", &test("BTest")),
    ]);
    let outcomes = Vec::from_iter(folder.tested(&[]).iter().map(|it| it["outcome"].clone()));
    assert_eq!(outcomes, ["passed", "skipped"]);
    folder.write(
        "apps/a/mix.exs",
        &project("A", "app: :a, deps: [{:c, git: \"../c\"}]"),
    );
    assert_mentions(&folder.said(&["test"]), &["mix deps.get"]);
}

#[test]
#[ignore = "needs Erlang and Elixir"]
fn a_breakpoint_names_an_exception_in_either_language() {
    let source = "defmodule M do\n  def main do\n    try do: raise(\"a\"), rescue: (_ -> 0)\n    \
        try do: raise(KeyError), rescue: (_ -> 0)\n    hd(Process.get(:none))\n  end\nend\n";
    let folder = Folder::with(&[("m.ex", source)]);
    for (pattern, reason) in [
        ("KeyError", "KeyError"),
        ("%RuntimeError{message: m} if m == \"a\"", "RuntimeError"),
        ("error :badarg", ":badarg"),
        ("error:badarg", ":badarg"),
    ] {
        let commands = [
            &*format!("break raise {pattern}"),
            "continue",
            "print {:got, reason}",
        ];
        let said = folder.debugged(&["m.ex"], &commands).replace('%', "");
        assert_mentions(&said, &[&format!("{{:got, {reason}")]);
    }
    assert_eq!(folder.said(&["check", "m.ex"]), "");
}
