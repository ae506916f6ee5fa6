//! Committed compiler output gives the answers that the BEAM gave. No Erlang is needed.

mod support;

use support::answers::{assert_no_differences, differences};
use support::beam::Flavour;
use support::fixtures::Fixture;
use support::{repository, run};

fn assert_recorded_answers(flavour: Flavour) {
    let fixtures = Fixture::all();
    assert!(!fixtures.is_empty());
    let found = fixtures.iter().flat_map(|fixture| {
        let (module, expected) = (&fixture.module, fixture.recorded_answers());
        assert!(!expected.is_empty(), "{module} has no answers");
        differences(&fixture.core(flavour), module, &expected, |function| {
            format!("{module}:{function}()")
        })
    });
    assert_no_differences(&found.collect::<Vec<_>>());
}

#[test]
fn unoptimised_programs_give_the_recorded_answers() {
    assert_recorded_answers(Flavour::Unoptimised);
}

#[test]
fn optimised_programs_give_the_recorded_answers() {
    assert_recorded_answers(Flavour::Optimised);
}

#[test]
fn compiled_spawns_sends_and_receives_run() {
    let processes = Fixture::of(repository("tests/erlang/processes.erl")).unwrap();
    let ends = [
        ("spawn", "value <0.81.0>"),
        ("send", "value hello"),
        ("wait", "deadlock "),
        ("poll", "value timeout"),
        ("sleep", "value awake"),
    ];
    for flavour in Flavour::ALL {
        for (action, expected) in ends {
            let core = processes.core(flavour);
            let end = run([core.to_str().unwrap(), "--call", &format!("act({action})")]);
            assert!(end.summary().starts_with(expected), "{action}: {end:?}");
        }
    }
}

#[test]
fn the_markers_of_later_releases_do_nothing() {
    let program = "do primop 'executable_line'() do primop 'executable_line'(1) do primop 'debug_line'(2) 'ok'";
    assert_eq!(run(["-e", program]).summary(), "value ok");
}
