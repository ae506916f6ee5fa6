//! `framestep trace`, through the binary.

mod formats;
mod page;
mod processes;
mod ranges;
mod rendered;
#[path = "../support/mod.rs"]
mod support;
mod writing;

use std::process::Command;

use serde_json::Value as Json;

const PAPER: &str = "samples/length_guard.core";
const AWKWARD: &str = "tests/trace/awkward.core";
const ENDLESS: &str = "letrec 'f'/0 = fun () -> apply 'f'/0() in apply 'f'/0()";

fn command(arguments: &[&str]) -> Command {
    let mut command = support::framestep();
    command.current_dir(support::repository(""));
    command.arg("trace").args(arguments);
    command
}

fn trace(arguments: &[&str]) -> support::Ended {
    support::ended(&[&["trace"], arguments].concat(), "")
}

struct Records {
    steps: Vec<Json>,
    end: Json,
    code: i32,
}

impl Records {
    fn of(arguments: &[&str]) -> Self {
        let traced = trace(&[arguments, &["--json"]].concat());
        let parse = |line| serde_json::from_str(line).unwrap();
        let mut steps: Vec<Json> = traced.stdout.lines().map(parse).collect();
        let end = steps.pop().expect(&traced.stderr);
        Self {
            steps,
            end,
            code: traced.code,
        }
    }

    fn numbers(&self) -> Vec<u64> {
        let number = |record: &Json| record["step"].as_u64().unwrap();
        self.steps.iter().map(number).collect()
    }
}

/// A recursion this deep, at whose bottom an exception is raised that a handler at the top catches.
fn descent(depth: usize) -> String {
    format!(
        "letrec 'f'/1 = fun (N) -> case N of
           <0> when 'true' -> call 'erlang':'error'('bottom')
           <M> when 'true' -> [M|apply 'f'/1(call 'erlang':'-'(M, 1))]
         end in try apply 'f'/1({depth}) of <X> -> X catch <C, R> -> R"
    )
}
