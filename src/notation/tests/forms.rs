//! How each form is written.

use insta::assert_snapshot;

use super::{LENGTH_GUARD, at_step, evaluated, page, shown};
use crate::machine::tests::Run;
use crate::notation::{Dialect, Notation, Style};
use crate::term::Value;

const EVERY_FORM: &str = "letrec \
    'even'/1 = fun (N) -> case N of <0> when 'true' -> 'true' \
        <_> when 'true' -> apply 'odd'/1(call 'erlang':'-'(N, 1)) end \
    'odd'/1 = fun (N) -> call 'erlang':'not'(apply 'even'/1(N)) in \
    let <Size, Key> = <8, 'colour'> in \
    let <Add> = fun (X) -> fun (Y) -> call 'erlang':'+'(X, call 'erlang':'*'(Y, Size)) in \
    do call 'io':'format'(\"the parity of ~w is ~w~n\", [Size, apply 'even'/1(Size)]) \
    try case <~{Key => [1, 2|Size], 'weight' := 2.5|~{}~}~, \
              #{#<Size>(16, 1, 'integer', ['signed', 'little']), \
                #<955>('undefined', 'undefined', 'utf8', ['unsigned', 'big'])}#> of \
        <~{Key := Whole = [H|_]}~, #{#<A>(Size, 1, 'integer', ['unsigned', 'big']), \
           #<Rest>('all', 8, 'binary', ['unsigned', 'big'])}#> when 'true' -> {H, A, Rest, Whole} \
        <_, _> when 'true' -> catch receive <{'reply', M}> when 'true' -> M after 100 -> fun 'lists':'sum'/1 \
    end of <R> -> apply apply Add(1)(R) catch <C, R, D> -> primop 'raw_raise'(C, R, D)";

#[test]
fn the_papers_example_step_by_step() {
    let (mut run, mut text) = (Run::of(LENGTH_GUARD), String::new());
    loop {
        let configuration = Notation::paper(run.program()).configuration(&run.machine, 9);
        text += &page(&configuration, 80);
        let Ok(rule) = run.step() else { break };
        text += &format!("\n→ {rule}\n");
    }
    assert_snapshot!(text);
}

#[test]
fn every_form_in_the_paper_and_as_source() {
    let run = Run::of(EVERY_FORM);
    let paper = Notation::paper(run.program()).redex(run.machine.redex());
    let source = Notation::source(run.program()).redex(run.machine.redex());
    assert_snapshot!([page(&paper, 80), page(&paper, 36), page(&source, 80)].join("\n\n"));
}

#[test]
fn a_budget_leaves_the_outline() {
    let run = at_step(EVERY_FORM, 0);
    let within = |budget| {
        let redex = Notation::paper(run.program())
            .within(budget)
            .redex(run.machine.redex());
        page(&redex, 80)
    };
    assert_snapshot!([1, 20, 40, 80, 160, 320].map(within).join("\n\n"));
}

#[test]
fn frames_fit_a_width() {
    let run = at_step(LENGTH_GUARD, 12);
    let mut text = String::new();
    for (frame, ascii) in run
        .machine
        .stack()
        .frames()
        .flat_map(|it| [(it, false), (it, true)])
    {
        let notation = Notation {
            ascii,
            ..Notation::paper(run.program())
        };
        for width in [60, 46, 34, 20, 8] {
            text += &format!("{width:2} {}\n", notation.fit(width, |it| it.frame(frame)));
        }
    }
    assert_snapshot!(text);
}

#[test]
fn the_whole_program_has_the_redex_in_focus() {
    let whole = |step| {
        let run = at_step(LENGTH_GUARD, step);
        page(
            &Notation::paper(run.program()).whole_program(&run.machine),
            72,
        )
    };
    assert_snapshot!([0, 2, 5, 10, 12, 13, 17].map(whole).join("\n\n"));
}

#[test]
fn an_exception_hides_its_details_until_asked() {
    let run = at_step(LENGTH_GUARD, 13);
    let (paper, redex) = (Notation::paper(run.program()), run.machine.redex());
    assert_eq!(paper.redex(redex).to_string(), "{'error', 'badarg', {…}}ˣ");
    assert_eq!(
        Notation {
            details: true,
            ..paper
        }
        .redex(redex)
        .to_string(),
        "{'error', 'badarg', {'error', [{'erlang', 'length', [0], []}]}}ˣ"
    );
    assert_eq!(
        Notation::erlang(run.program()).redex(redex).to_string(),
        "error:badarg"
    );
}

#[test]
fn pieces_have_the_styles_of_their_words() {
    let run = at_step("let <X> = 0 in {'a', 1, \"s\", X, fun 'm':'f'/0}", 1);
    let frame = run.machine.stack().frames().next().unwrap();
    let line = Notation::paper(run.program()).frame(frame).flat();
    let words = line
        .pieces
        .iter()
        .filter(|it| !matches!(it.style, Style::Plain | Style::Punctuation));
    let words: Vec<_> = words
        .map(|it| format!("{}:{:?}", it.text, it.style))
        .collect();
    assert_eq!(
        words.join(" "),
        "let:Keyword X:Variable □:Hole in:Keyword 'a':Atom 1:Number \"s\":String X:Variable \
         fun:Keyword 'm':FunctionName 'f'/0:FunctionName"
    );
}

#[test]
fn the_parts_of_a_frame_can_be_read_one_by_one() {
    let text = "let <K> = 'k' in case <1, 2> of <A, ~{K := B}~> when A -> {A, K} <X, Y> when 'true' -> K end";
    let run = at_step(text, 4);
    let (notation, frame) = (
        Notation::paper(run.program()),
        run.machine.stack().frames().next().unwrap(),
    );
    let (case, activation) = (frame.frame.node, frame.activation);
    let first = &run.program().expr(case).clauses()[0];
    let parts = [
        notation.pattern(&first.patterns[1], case, activation),
        notation.patterns(case, 0, activation),
        notation.expr(first.body, activation),
        notation.clauses(case, 1, activation),
        notation.clauses(case, 2, activation),
    ];
    assert_eq!(
        parts.map(|doc| doc.to_string()),
        [
            "~{'k' := B}~",
            "<A, ~{'k' := B}~>",
            "{A, 'k'}",
            "<X, Y> when 'true' -> 'k'",
            "∅"
        ]
    );
}

/// In the paper, unfolded, as source and in Erlang.
fn spellings(text: &str) -> [String; 4] {
    let (run, value) = evaluated(text);
    let paper = Notation::paper(run.program());
    let unfolded = Notation {
        unfold: true,
        ..paper
    };
    let all = [
        paper,
        unfolded,
        Notation::source(run.program()),
        Notation::erlang(run.program()),
    ];
    all.map(|notation| notation.value(&value).to_string())
}

#[test]
fn closures_are_unfolded_through_what_they_captured() {
    assert_eq!(
        spellings("let <A, X> = <1, 2> in fun (X) -> fun (Y) -> {A, X, Y}"),
        [
            "clos(∅, [X], fun (Y) -> {1, X, Y})",
            "clos(∅, [X], fun (Y) -> {1, X, Y})",
            "fun (X) -> fun (Y) -> {1, X, Y}",
            "#Fun<line 1, arity 1>"
        ]
    );
    assert_eq!(
        spellings("let <A> = 1 in letrec 'f'/0 = fun () -> A 'g'/1 = fun (X) -> 'f'/0 in 'g'/1"),
        [
            "clos('g'/1)",
            "clos(['f'/0 = fun () -> 1; 'g'/1 = fun (X) -> 'f'/0], [X], 'f'/0)",
            "letrec 'f'/0 = fun () -> 1 'g'/1 = fun (X) -> 'f'/0 in 'g'/1",
            "#Fun<line 1, arity 1>"
        ]
    );
}

#[test]
fn a_modules_function_is_shown_by_its_name() {
    let module = "module 'm' ['main'/0] attributes [] 'f'/1 = fun (X) -> X\n\
                  'main'/0 = fun () -> {'main'/0, 'f'/1, fun () -> 'f'/1} end";
    let [paper, unfolded, source, erlang] = spellings(module);
    assert_eq!(paper, "{'main'/0, 'f'/1, clos(∅, [], 'f'/1)}");
    assert_eq!(unfolded, paper);
    assert_eq!(source, "{fun 'm':'main'/0, 'f'/1, fun () -> 'f'/1}");
    assert_eq!(erlang, "{fun m:main/0, fun m:f/1, #Fun<m line 2, arity 0>}");
}

#[test]
fn data_in_each_dialect() {
    let (_, odd) = evaluated("#{#<1029>(11, 1, 'integer', ['unsigned', 'big'])}#");
    let map = [(
        Value::atom("Key"),
        Value::cons(Value::Int(-1), Value::Int(2)),
    )];
    let value = Value::tuple([
        Value::Map(std::rc::Rc::new(map.into_iter().collect())),
        Value::string("a\"\n"),
        Value::binary("hi"),
        Value::binary("λ"),
        odd,
        Value::atom("ok"),
    ]);
    assert_eq!(
        shown(&value, |it| Notation::paper(it)),
        "{~{'Key' => [-1|2]}~, [97, 34, 10], #{104, 105}#, #{206, 187}#, #{128, 5:3}#, 'ok'}"
    );
    assert_eq!(
        shown(&value, |it| Notation {
            dialect: Dialect::Paper,
            ..Notation::erlang(it)
        }),
        r#"{~{'Key' => [-1|2]}~, "a\"\n", #{"hi"}#, #{"λ"/utf8}#, #{128, 5:3}#, 'ok'}"#
    );
    assert_eq!(
        shown(&value, |it| Notation::erlang(it)),
        r#"{#{'Key' => [-1|2]}, "a\"\n", <<"hi">>, <<"λ"/utf8>>, <<128, 5:3>>, ok}"#
    );
}

#[test]
fn only_lists_that_look_like_text_are_strings() {
    let list = |codes: &[i64], tail| Value::list_with_tail(codes.iter().map(|&it| it.into()), tail);
    let lists = [
        list(&[9, 10], Value::Nil),
        list(&[97, 1], Value::Nil),
        list(&[2000], Value::Nil),
        list(&[97], Value::Int(98)),
        list(&[233], Value::Nil),
    ];
    assert_eq!(
        lists.map(|list| shown(&list, |it| Notation::erlang(it))),
        ["[9, 10]", "[97, 1]", "[2000]", "[97|98]", "\"é\""]
    );
}

#[test]
fn the_compilers_strings_are_shown_as_strings_on_request() {
    let run = Run::of("case [104|[105]] of <[104|[105]]> when 'true' -> [104|1] end");
    let notation = Notation {
        strings: true,
        ..Notation::paper(run.program())
    };
    assert_eq!(
        notation.redex(run.machine.redex()).to_string(),
        r#"case "hi" of <"hi"> when 'true' -> [104|1] end"#
    );
}

#[test]
fn a_programs_text_cannot_act_on_the_terminal() {
    let value = Value::tuple([
        Value::atom("\x1b]0;\u{202e}\u{9b}"),
        Value::string("\x1b[2J"),
        Value::binary("a\u{202e}"),
    ]);
    assert_eq!(
        shown(&value, |it| Notation::erlang(it)),
        r#"{'\e]0;\x{202E}\233', "\e[2J", <<"a\x{202E}"/utf8>>}"#
    );
}
