//! The public Rust items, as another crate uses them.

use framestep::{End, Run};

fn end(run: &mut Run) -> End {
    std::iter::repeat_with(|| run.step())
        .find_map(Result::err)
        .unwrap()
}

fn end_of(text: &str) -> End {
    end(&mut Run::of_text(text, None).unwrap())
}

#[test]
fn the_papers_example_can_be_read_at_step_14() {
    let mut run = Run::of_file("samples/length_guard.core", None).unwrap();
    let rules: Vec<_> = (0..14).map(|_| run.step().unwrap()).collect();
    assert_eq!((rules[13], run.steps(), run.depth()), ("ExcProp", 14, 2));
    assert_eq!(run.redex(), "{'error', 'badarg', {…}}ˣ");
    assert_eq!(
        run.frames().next().unwrap(),
        "try □ of <Try> -> Try catch <T, R> -> 'false'"
    );
}

#[test]
fn a_call_names_a_function_of_a_module() {
    let mut run = Run::of_file("samples/recursion.core", Some("body(4)")).unwrap();
    assert_eq!(end(&mut run), End::Value(vec!["10".into()]));
}

#[test]
fn each_end_is_told_apart() {
    assert!(matches!(
        end_of("call 'erlang':'throw'({'a', 1})"),
        End::Exception { class: "throw", reason, .. } if reason == "{a,1}"
    ));
    assert!(matches!(end_of("let <X> = <> in X"), End::Stuck(_)));
    assert!(matches!(
        end_of("receive after 'infinity' -> 1"),
        End::Deadlock(waits) if waits.contains("(main) waits")
    ));
    assert!(matches!(
        end_of("call 'erlang':'open_port'('a', [])"),
        End::Unsupported(lack) if lack.contains("open_port")
    ));
}

#[test]
fn output_is_kept_and_an_end_stays() {
    let mut run = Run::of_text("call 'io':'put_chars'(\"hi\")", None).unwrap();
    let first = end(&mut run);
    assert_eq!((run.step(), run.output()), (Err(first), "hi".into()));
}

#[test]
fn a_load_error_shows_its_place() {
    let error = Run::of_text("{1, X}", None).unwrap_err().to_string();
    assert!(
        error.contains("X is unbound") && error.contains("<text>:1:5"),
        "{error}"
    );
}
