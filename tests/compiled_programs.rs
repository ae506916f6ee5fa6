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
fn concurrency_ends_the_run_by_name_once_it_is_reached() {
    let processes = Fixture::of(repository("tests/erlang/processes.erl")).unwrap();
    let names = [
        ("spawn", "spawn"),
        ("send", "send"),
        ("wait", "receive"),
        ("poll", "receive"),
        ("sleep", "receive"),
    ];
    for flavour in Flavour::ALL {
        for (action, name) in names {
            let core = processes.core(flavour);
            let end = run([core.to_str().unwrap(), "--call", &format!("act({action})")]);
            assert_eq!(end.outcome, "unsupported", "{action}: {end:?}");
            assert!(end.message.contains(name), "{action}: {end:?}");
        }
    }
}

#[test]
fn the_markers_of_later_releases_do_nothing() {
    let program = "do primop 'executable_line'() do primop 'executable_line'(1) do primop 'debug_line'(2) 'ok'";
    assert_eq!(run(["-e", program]).summary(), "value ok");
}
