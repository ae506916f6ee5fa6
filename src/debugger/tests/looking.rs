//! Looking changes nothing: a run with prints, conditions and jumps mixed in ends as the plain one.

use std::fs;

use fastrand::Rng;

use super::{DENSE, Debugger};
use crate::load::{Input, Request};
use crate::machine::tests::{MAX_STEPS, observed, random_programs, seeds};

/// What both programs and lookers do. `@` is a name that is new for each seed.
const DEEDS: [&str; 14] = [
    r#"call 'erlang':'list_to_existing_atom'("@")"#,
    r#"call 'erlang':'list_to_existing_atom'("in_@")"#,
    r#"call 'erlang':'list_to_existing_atom'("stray_@")"#,
    r#"call 'erlang':'atom_to_list'(call 'erlang':'list_to_atom'("@"))"#,
    r#"call 'erlang':'binary_to_existing_atom'(call 'erlang':'list_to_binary'("@"))"#,
    "call 'beside':'f'()",
    "call 'misnamed':'f'()",
    "call 'stray':'f'()",
    "call 'erlang':'function_exported'('stray', 'f', 0)",
    "call 'erlang':'<'(call 'beside':'g'(), fun () -> 1)",
    "call 'erlang':'make_ref'()",
    "call 'erlang':'put'('key', call 'erlang':'unique_integer'())",
    "call 'persistent_term':'put'('key', call 'erlang':'get'('key'))",
    "call 'io':'format'(\"~p\", [call 'persistent_term':'get'('key', 0)])",
];

fn deed(random: &mut Rng, name: &str) -> String {
    DEEDS[random.usize(..DEEDS.len())].replace('@', name)
}

/// The last step, the outcome and the output.
fn end_of(debugger: &mut Debugger) -> (u64, String, String) {
    let steps = debugger.after(&["goto end"]);
    let outcome = observed(debugger.program(), debugger.outcome().unwrap());
    let output = debugger.machine().world().output.text().to_owned();
    (steps, outcome, output)
}

fn look_around(debugger: &mut Debugger, random: &mut Rng, name: &str) {
    for _ in 0..20 {
        let line = match random.u8(..9) {
            0 => format!("print {name}"),
            1 | 2 => format!("print {}", deed(random, name)),
            3 => format!("break PParams if {}", deed(random, name)),
            4 => format!("break {}:f/0", ["beside", "misnamed"][random.usize(..2)]),
            5 => "continue".to_owned(),
            6 => "reverse".to_owned(),
            _ => format!("goto {}", random.u64(..200)),
        };
        debugger.say(&line);
    }
}

/// The plain run comes first, since the table that interns atoms is the process's.
fn holds_for(request: &Request, seed: u64, name: &str) {
    let open = || Debugger::spaced(request.clone(), DENSE).unwrap();
    let plain = end_of(&mut open());
    let mut watched = open();
    look_around(&mut watched, &mut Rng::with_seed(seed), name);
    assert_eq!(end_of(&mut watched), plain, "seed {seed}");
    watched.after(&["goto 0"]);
    assert_eq!(end_of(&mut watched), plain, "seed {seed}, replayed");
}

fn module(name: &str, atom: &str) -> String {
    format!(
        "module '{name}' ['f'/0, 'g'/0] attributes []
        'f'/0 = fun () -> '{atom}' 'g'/0 = fun () -> fun () -> 2 end"
    )
}

#[test]
fn a_run_that_asks_about_its_system_ends_the_same_however_it_is_watched() {
    let folder = tempfile::tempdir().unwrap();
    let write = |file: &str, text| fs::write(folder.path().join(file), text).unwrap();
    for seed in seeds(60) {
        let (mut random, name) = (Rng::with_seed(!seed), format!("looked_for_{seed}"));
        write("beside.core", module("beside", &format!("in_{name}")));
        write("misnamed.core", module("stray", &format!("stray_{name}")));
        let caught = |_| {
            format!(
                "try {} of V -> V catch <C, R> -> R",
                deed(&mut random, &name)
            )
        };
        let program = format!("{{{}}}", Vec::from_iter((0..8).map(caught)).join(", "));
        let mut request = Request::of(Input::expression(program));
        request.options.path.push(folder.path().to_owned());
        holds_for(&request, seed, &name);
    }
}

#[test]
fn any_run_ends_the_same_however_it_is_watched() {
    for (seed, program) in random_programs(60) {
        let mut request = Request::of(Input::expression(program));
        request.limits.steps = Some(MAX_STEPS);
        holds_for(&request, seed, "any_name");
    }
}

#[test]
fn an_atom_exists_once_the_run_has_met_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.core"), module("m", "only_in_m")).unwrap();
    let exists = |name| {
        format!("try call 'erlang':'list_to_existing_atom'(\"{name}\") of A -> 1 catch <C, R> -> 0")
    };
    let [booted, own, of_m, printed] =
        ["enoent", "in_a_pattern", "only_in_m", "printed"].map(exists);
    let mut request = Request::of(Input::expression(format!(
        "case 1 of <'in_a_pattern'> when 'true' -> 0
        <_> when 'true' -> {{{booted}, {own}, {of_m}, do call 'm':'g'() {of_m}, {printed}}} end"
    )));
    request.options.path.push(folder.path().to_owned());
    let mut debugger = Debugger::open(request).unwrap();
    debugger.after(&["print {printed, m:f()}"]);
    assert_eq!(end_of(&mut debugger).1, "{1, 1, 0, 1, 0}");
}
