//! The source dialect parses again, and means the same.

use std::path::Path;

use super::{LENGTH_GUARD, at_step, evaluated, shown};
use crate::machine::tests::{Run, random_programs};
use crate::machine::{Outcome, Program};
use crate::notation::{Line, Notation};
use crate::term::Value;

fn as_source(run: &Run) -> String {
    Notation::source(run.program())
        .redex(run.machine.redex())
        .to_string()
}

#[test]
fn a_program_that_is_laid_out_and_read_again_takes_the_same_steps() {
    let rules = |mut run: Run| (0..300).map_while(|_| run.step().ok()).collect::<Vec<_>>();
    for (_, text) in random_programs(60) {
        let run = Run::of(&text);
        let lines = Notation::source(run.program())
            .redex(run.machine.redex())
            .layout(120);
        let again = Run::of(
            &lines
                .iter()
                .map(Line::to_string)
                .collect::<Vec<_>>()
                .join("\n"),
        );
        assert_eq!(as_source(&again), as_source(&run));
        assert_eq!(rules(again), rules(run), "{text}");
    }
}

#[test]
fn compiled_modules_are_written_as_they_are_read() {
    let definitions = |program: &Program| {
        let functions = program.modules()[0].functions.iter();
        let texts = functions.map(|&id| Notation::source(program).definition(id).to_string());
        texts.collect::<Vec<_>>().join("\n")
    };
    let read = |text: &str| {
        let mut workspace = crate::load::Request::default().workspace();
        workspace.add_text("module", text).unwrap();
        definitions(workspace.program())
    };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/erlang/to_core");
    for entry in folder.read_dir().unwrap() {
        let written = read(&std::fs::read_to_string(entry.unwrap().path()).unwrap());
        assert_eq!(
            read(&format!("module 'm' [] attributes [] {written} end")),
            written
        );
    }
}

#[test]
fn awkward_values_are_read_back_equal() {
    let atoms = [
        "",
        "it's \\",
        "\x1b\u{85}",
        "Ã¥",
        "λ\u{202e}'",
        &"é".repeat(255),
    ]
    .map(Value::atom);
    let floats = [-0.0, 1e300, 5e-324].map(|it| Value::float(it).unwrap());
    let (_, others) = evaluated(
        "{call 'erlang':'bsl'(-1, 20000), [1|-2], ~{{} => ~{}~}~, fun 'a b':'c'/2, \"é\\\"\", \
          #{#<1029>(11, 1, 'integer', ['unsigned', 'big'])}#, #{}#}",
    );
    let value = Value::tuple([Value::list(atoms), Value::list(floats), others]);
    for (strings, ascii) in [(false, false), (true, false), (true, true)] {
        let text = shown(&value, |it| Notation {
            strings,
            ascii,
            ..Notation::source(it)
        });
        assert_eq!(text.is_ascii(), ascii);
        assert_eq!(evaluated(&text).1, value, "{text}");
    }
}

#[test]
fn an_exception_is_source_that_raises_it() {
    let text = as_source(&at_step(LENGTH_GUARD, 13));
    let Some(Outcome::Exception(exception)) = Run::of(&text).until(1000) else {
        panic!("{text} raises nothing");
    };
    let parts = Value::tuple(exception.parts()).to_string();
    assert_eq!(parts, "{error,badarg,{error,[{erlang,length,[0],[]}]}}");
}

#[test]
fn a_value_with_no_literal_is_refused_when_it_is_run() {
    let text = shown(&Value::Ref(3), |it| Notation::source(it));
    assert_eq!(text, "primop 'no_literal'('#Ref<0.0.0.3>')");
    assert!(matches!(
        Run::of(&text).until(100),
        Some(Outcome::Unsupported(_))
    ));
}
