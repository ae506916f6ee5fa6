use super::*;
use crate::builtins::Stream;
use crate::term::{Bits, Map};

fn int(number: i64) -> Value {
    number.into()
}

fn float(number: f64) -> Value {
    Value::float(number).unwrap()
}

fn binary(bytes: impl Into<Vec<u8>>) -> Value {
    Bits::from_bytes(bytes.into()).into()
}

fn numbers(last: i64) -> Value {
    Value::list((1..=last).map(int))
}

fn tagged(tag: &str, items: impl IntoIterator<Item = Value>) -> Value {
    Value::tuple(std::iter::once(Value::atom(tag)).chain(items))
}

fn attempt(format: &str, arguments: &[Value]) -> Result<String, Fault> {
    Formatted::new(&Value::string(format), &Value::list(arguments.to_vec()))?.to_text()
}

/// Every control sequence in the format is given the same argument.
fn each(format: &str, argument: Value) -> String {
    attempt(format, &vec![argument; format.matches('~').count()]).unwrap()
}

#[test]
fn terms_are_padded_or_starred_but_never_cut() {
    assert_eq!(
        each("~5w|~-5w|~2w|~5.2w|~5..xw", Value::atom("abc")),
        "  abc|abc  |**|   **|xxabc"
    );
    let arguments = [int(-4), '.'.into(), int(7)];
    assert_eq!(attempt("~*..*w", &arguments).unwrap(), "7...");
}

#[test]
fn strings_are_cut_or_filled() {
    assert_eq!(
        each("~2s|~5s|~-5s|~.4s|~6.4._s|~4.2s", Value::string("abc")),
        "ab|  abc|abc  |abc |__abc_|  ab"
    );
    assert_eq!(each("~s ~ts", binary("é")), "Ã© é");
    assert_eq!(each("~ts", binary([0xe9])), "é");
    assert_eq!(each("~2ts", Value::string("e\u{301}λx")), "e\u{301}λ");
}

#[test]
fn integers_take_a_base_and_a_prefix() {
    assert_eq!(
        each("~b ~.16b ~.16B ~.2# ~.16+ ~6.10.0B", int(-31)),
        "-31 -1f -1F -2#11111 -16#1f 000-31"
    );
    assert_eq!(
        attempt("~.16X", &[int(-255), Value::string("0x")]).unwrap(),
        "-0xFF"
    );
}

#[test]
fn floats_round_halves_away_from_zero() {
    assert_eq!(
        each("~f ~.2f ~e ~.2e ~g", float(0.125)),
        "0.125000 0.13 1.25000e-1 1.3e-1 0.125000"
    );
    assert_eq!(
        each("~.1f ~.3e ~.4g ~4.1f", float(-999.96)),
        "-1000.0 -1.00e+3 -1000.0 ****"
    );
    assert_eq!(each("~.1f ~g", float(-0.0)), "-0.0 -0.00000e+0");
    assert_eq!(each("~.25f", float(0.1)), "0.1000000000000000055510000");
}

#[test]
fn characters_repeat() {
    assert_eq!(each("~c|~3c|~4.2c|~tc|~i", int(0x141)), "A|AAA|  AA|Ł|");
    assert_eq!(attempt("~~~2n", &[]).unwrap(), "~\n\n");
}

#[test]
fn a_bad_format_or_argument_is_badarg_and_prints_nothing() {
    for bad in [
        "~", "~z", "ok", "~w~w", "~s", "~f", "~.37b", "~-p", "~-9p", "~1.2c", "~-2n~w",
    ] {
        let mut world = World::default();
        assert_eq!(
            format(&[Value::string(bad), numbers(1)], &mut world),
            Err(Fault::BADARG),
            "{bad}"
        );
        assert_eq!(*world.output.text(), *"");
    }
}

#[test]
fn only_p_looks_for_strings() {
    let term = Value::tuple([Value::string("a\n"), binary("é"), Value::atom("λ")]);
    assert_eq!(each("~p", term.clone()), r#"{"a\n",<<"Ã©">>,'\x{3BB}'}"#);
    assert_eq!(each("~tp", term.clone()), r#"{"a\n",<<"é"/utf8>>,'λ'}"#);
    assert_eq!(each("~lp", term), r"{[97,10],<<195,169>>,'\x{3BB}'}");
}

#[test]
fn depth_is_used_up_along_and_down() {
    let term = Value::tuple([
        numbers(5),
        binary("abcdefghijklmnopq"),
        numbers(5),
        int(0),
        int(0),
    ]);
    let at = |format, depth| attempt(format, &[term.clone(), int(depth)]).unwrap();
    assert_eq!(
        at("~P", 5),
        r#"{[1,2,3|...],<<"abcdefgh"...>>,[1|...],0,...}"#
    );
    assert_eq!(at("~W", 4), "{[1,2|...],<<97,...>>,[...],...}");
    assert_eq!([at("~P", 1), at("~W", 0)], ["{...}", "..."]);
}

#[test]
fn words_fill_lines_under_the_opening_bracket() {
    let lines = "ab [1,2,3,4,5,6,7,\n    8,9,10,11,12]";
    assert_eq!(each("ab ~20p", numbers(12)), lines);
    assert_eq!(
        each("~14p", binary([200, 1].repeat(3))),
        "<<200,1,200,\n  1,200,1>>"
    );
}

#[test]
fn tagged_tuples_hang_from_the_tag_while_there_is_room() {
    let term = tagged("point", [numbers(6), numbers(6)]);
    assert_eq!(
        each("~30p", term.clone()),
        "{point,[1,2,3,4,5,6],\n       [1,2,3,4,5,6]}"
    );
    let term = tagged("a_very_long_tag", [numbers(6)]);
    assert_eq!(each("~30p", term), "{a_very_long_tag,\n    [1,2,3,4,5,6]}");
}

#[test]
fn a_long_value_goes_below_its_key() {
    let map = Map::from_iter([(Value::atom("a"), int(1)), (Value::atom("key"), numbers(6))]);
    assert_eq!(
        each("~22p", map.into()),
        "#{a => 1,\n  key =>\n      [1,2,3,4,5,6]}"
    );
}

#[test]
fn io_lib_nests_the_text_of_terms_and_strings() {
    let arguments = Value::list([Value::atom("a"), Value::string("b"), int(12)]);
    let list = format_to_list(&[Value::string("~w ~s~b"), arguments]).unwrap();
    assert_eq!(list.to_string(), "[[97],32,[98],49,50]");
}

#[test]
fn display_spells_as_the_emulator_does() {
    let map = Map::from_iter([(Value::atom("end"), float(0.5))]);
    let term = Value::tuple([
        map.into(),
        Value::string("a\"\n"),
        binary("b"),
        Value::atom("a@b"),
    ]);
    let mut world = World::default();
    assert_eq!(display(&[term], &mut world), Ok(Value::TRUE));
    assert_eq!(
        *world.output.text(),
        *"{#{end=>5.000000e-01},\"a\\\"\\n\",<<\"b\">>,'a@b'}\r\n"
    );
}

#[test]
fn another_device_is_left_to_otp() {
    let args = [Value::atom("log")];
    let answer = on_device("nl", true, &args, &mut World::default(), nl);
    assert_eq!(answer, Err(Fault::in_otp("io", "nl", &args)));
}

#[test]
fn nesting_takes_no_native_stack() {
    let levels = 100_000;
    let deep = (0..levels).fold(Value::Nil, |inner, _| Value::list([inner]));
    let text = "[".repeat(levels + 1) + &"]".repeat(levels + 1);
    assert_eq!(each("~p~s", deep), text);
}

#[test]
fn indentation_ends_far_to_the_right() {
    let staircase = (0..50_000).fold(Value::Nil, |inner, _| tagged("a", [inner]));
    let text = each("~p", staircase.clone());
    assert_eq!(text.lines().count(), 2_002);
    assert_eq!(text.replace([' ', '\n'], ""), staircase.to_string());
}

#[test]
fn standard_error_is_told_apart() {
    let mut world = World::default();
    for (device, text) in [
        ("user", "a"),
        ("standard_error", "b"),
        ("standard_error", "c"),
        ("user", "d"),
    ] {
        on_device(
            "put_chars",
            true,
            &[Value::atom(device), Value::string(text)],
            &mut world,
            put_chars,
        )
        .unwrap();
    }
    assert_eq!(*world.output.text(), *"abcd");
    assert_eq!(world.output.standard_text(), "ad");
    let pieces = [(Stream::Error, 2..3), (Stream::Output, 3..4)];
    assert_eq!(world.output.pieces_from(2), pieces);
}

#[test]
fn text_beyond_the_budget_is_refused_before_it_is_made() {
    let doubled = (0..100).fold(int(65), |half, _| Value::list([half.clone(), half]));
    let cases = [
        ("~w", &doubled),
        ("~p", &doubled),
        ("~s", &doubled),
        ("~99999999999999999999w", &int(1)),
        ("~.9999999999f", &float(1.0)),
    ];
    for (format, argument) in cases {
        let result =
            memory::with_budget(1 << 30, || attempt(format, std::slice::from_ref(argument)));
        assert_eq!(result.err(), Some(Fault::OutOfMemory), "{format}");
    }
    assert_eq!(
        attempt("~P", &[doubled, int(3)]).unwrap(),
        "[[[...]|...],[...]]"
    );
}
