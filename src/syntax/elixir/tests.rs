use super::*;

fn term(text: &str) -> String {
    parse_call(&format!("f({text})")).unwrap().terms()[0].to_string()
}

#[test]
fn literals_are_the_terms_that_elixir_makes() {
    for (elixir, erlang) in [
        (
            r#"{:ok, nil, A.B, :"a b", :+}"#,
            "{ok,nil,'Elixir.A.B','a b','+'}",
        ),
        (
            r#"["é\x00\n", 'a', ~c"b", ?\s, ~w(x y)a]"#,
            "[<<195,169,0,10>>,[97],[98],32,[x,y]]",
        ),
        ("[0xff, 1_000, -1.5e3, 0b11 | :t]", "[255,1000,-1.5e3,3|t]"),
        (r#"a: 1, "b c": [2, d: 3]"#, "[{a,1},{'b c',[2,{d,3}]}]"),
        (
            "%{1 => 2, ok?: &Enum.sum/1}",
            "#{1 => 2,'ok?' => fun 'Elixir.Enum':sum/1}",
        ),
        (
            r#"<<1, "a", 258::little-16, 1::size(1)>>"#,
            "<<1,97,2,1,1:1>>",
        ),
    ] {
        assert_eq!(term(elixir), erlang);
    }
}

#[test]
fn a_call_may_be_bare_or_piped() {
    for (text, module, arity) in [
        ("A.B.f", Some("Elixir.A.B"), 0),
        ("1 |> :m.f(2)", Some("m"), 2),
        ("f", None, 0),
    ] {
        let call = parse_call(text).unwrap();
        assert_eq!(
            (call.module.map(Atom::text), call.function.text()),
            (module, "f")
        );
        assert_eq!(call.arguments.len(), arity);
    }
}

#[test]
fn a_slip_is_named() {
    for (text, words) in [
        ("f(apple)", "has no value here"),
        ("f([1, 2)", "expected `]`, found `)`"),
        ("f(\"a)", "never closed"),
        ("f(for x <- y, do: x)", "`for` cannot be used here"),
        ("f(@limit)", "module attribute"),
        ("f(&1)", "no argument of a capture"),
        ("1 + 2", "must be a call"),
    ] {
        let message = parse_call(text).unwrap_err().message;
        assert!(message.contains(words), "{text}: {message}");
    }
    assert!(
        parse_expression(&"[".repeat(100_000))
            .unwrap_err()
            .message
            .contains("nested")
    );
}

#[test]
fn no_part_of_a_text_panics() {
    let text = r##"%A{m | é: fn <<x::utf8, _::binary>>, [?\u{e9} | t] when x > 0x1f -> "#{&(&1.a[:b])}\xff" end, "k" => ~r/a\/b/i} not in 1..2//-1"##;
    let cuts: Vec<_> = text.char_indices().map(|(at, _)| at).collect();
    let mut read = 0;
    for (index, &from) in cuts.iter().enumerate() {
        for &to in &cuts[index..] {
            let part = &text[from..to];
            read += usize::from(parse_expression(part).is_ok() | parse_pattern(part).is_ok());
        }
    }
    assert!(read > 50 && parse_expression(text).is_ok());
}
