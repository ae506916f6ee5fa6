//! What stack traces say, and where code from compilers needs care. The answers are the BEAM's.

use super::Run;

/// The `Info` of the first entry in the trace of what `body` raises.
fn info(release: u32, body: &str) -> String {
    let module = format!(
        "module 'm' [] attributes [] 'main'/0 = ( fun () -> try {body} of <X> -> X catch <C, R, T> ->
            call 'erlang':'element'(4, call 'erlang':'hd'(primop 'build_stacktrace'(T)))
            -| [{{'file', \"grammar.yrl\"}}] ) end"
    );
    Run::under(release, &[&module], None).outcome()
}

fn segment(value: &str, size: &str, kind: &str) -> String {
    let unit = if kind == "utf8" { "'undefined'" } else { "1" };
    format!("#<{value}>({size}, {unit}, '{kind}', [])")
}

#[test]
fn a_bit_string_blames_a_segment() {
    let byte = segment("'a'", "8", "integer");
    let utf8 = segment("'b'", "'undefined'", "utf8");
    for (release, segments, cause) in [
        (
            25,
            format!("( {byte} -| [{{'segment', 3}}] )"),
            "{3, integer, type, a}",
        ),
        (
            25,
            format!("{byte}, {}", segment("1", "-1", "integer")),
            "{2, integer, size, -1}",
        ),
        (
            25,
            segment("#{}#", "2", "binary"),
            "{1, binary, short, <<>>}",
        ),
        (25, segment("'a'", "7", "float"), "{1, float, invalid, 7}"),
        (25, format!("{byte}, {utf8}"), "{1, integer, type, a}"),
        (26, format!("{byte}, {utf8}"), "{2, utf8, type, b}"),
    ] {
        let rest = "function => format_bs_fail, module => erl_erts_errors";
        let expected = format!("[{{error_info, #{{cause => {cause}, {rest}}}}}]");
        assert_eq!(info(release, &format!("#{{{segments}}}#")), expected);
    }
}

#[test]
fn io_names_the_request_as_its_release_does() {
    for (release, request) in [(25, "put_chars"), (26, "format")] {
        assert_eq!(
            info(release, "call 'io':'format'(\"~s\", [1])"),
            format!(
                "[{{error_info, #{{cause => {{device, {request}}}, module => erl_stdlib_errors}}}}]"
            )
        );
    }
}

#[test]
fn a_function_from_another_file_names_that_file() {
    let raise = "( call 'erlang':'error'(1) -| [{'line', 71}] )";
    assert_eq!(info(25, raise), r#"[{file, "grammar.yrl"}, {line, 71}]"#);
}

#[test]
fn a_segment_that_nothing_reads_may_be_wider_than_any_integer() {
    let matched = |width, body| {
        let (wide, last) = (segment("X", width, "integer"), segment("Y", "8", "integer"));
        let ones = format!(
            "#{{{}, {}}}#",
            segment("-1", width, "integer"),
            segment("7", "8", "integer")
        );
        Run::of(&format!(
            "case {ones} of #{{{wide}, {last}}}# when 'true' -> {body} end"
        ))
        .outcome()
    };
    assert_eq!(matched("40000000", "Y"), "7");
    assert_eq!(
        matched("100000", "apply fun () -> call 'erlang':'band'(X, 3) ()"),
        "3"
    );
}

#[test]
fn a_zipped_binary_comprehension_keeps_what_it_appends() {
    let longer = format!(
        "#{{{}, {}}}#",
        segment("Acc", "'all'", "binary"),
        segment("A", "8", "integer")
    );
    let filtered =
        |otherwise| format!("case A of 2 when 'true' -> {otherwise} _ when 'true' -> {longer} end");
    for statement in [
        format!("let <L> = {} in", filtered("Acc")),
        format!("do {}", filtered("'ok'")),
    ] {
        let zip = format!(
            "letrec 'bzip$^0'/3 = fun (L, M, Acc) -> case <L, M> of
                <[A|As], [B|Bs]> when 'true' -> {statement} apply 'bzip$^0'/3(As, Bs, Acc)
                <[], []> when 'true' -> Acc end
             in apply 'bzip$^0'/3([1, 2, 3], [4, 5, 6], #{{}}#)"
        );
        assert_eq!(Run::of(&zip).outcome(), "<<1, 3>>");
    }
}
