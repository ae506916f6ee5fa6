//! The trees of correct Core Erlang.

use super::{expression, outline};
use crate::syntax::ast::{ExprKind, Place, Unit};
use crate::syntax::{parse, parse_schematic};

/// Texts and their outlines.
pub const FORMS: &[(&str, &str)] = &[
    (
        "{+5, -7, 16#ff, -2#101, 9223372036854775808}",
        "{5 -7 255 -5 9223372036854775808}",
    ),
    (
        "{1.00000000000000005551e-01, -0.0e+00, 2.5E3}",
        "{0.1 -0.0 2.5e3}",
    ),
    (
        r#"{$a, $\n, $ , $%, $\^A, $\101, $λ, "a\x41\"\s"}"#,
        "{97 10 32 37 1 65 955 [97,120,52,49,34,32]}",
    ),
    (
        r#"{'', '%x', 'a\'b\\c"d', '\205', '\303\245', 'Ã¥'}"#,
        r#"{'' '%x' 'a\'b\\c"d' '\205' å 'Ã¥'}"#,
    ),
    (
        "<_, _@r0, Ärlig, _X_ok?@1, _X_x!@1, _X_日本@1>",
        "<_ _@r0 Ärlig _X_ok?@1 _X_x!@1 _X_日本@1>",
    ),
    (
        "{[], [1|-1], [1,2], [1|[2,3|[4|T]]], [[1|[2]]|[[]|[]]]}",
        "{[] [1 | -1] [1 2 | []] [1 2 3 4 | T] [[1 2 | []] [] | []]}",
    ),
    ("[1|( [2|[3|( [] -| [] )]] -| ['a'] )]", "[1 2 3 | []]"),
    (
        "{~{}~, ~{'a':=V, ( K -| [] )=>W, ( 1=>2 -| [] )|~{|M}~}~}",
        "{#{} M#{}#{a:=V K=>W 1=>2}}",
    ),
    (
        "#{#<X>(N,8,'binary',[]), ( #<1>(16,1,'integer',['signed'|['little']]) -| [] )}#",
        "<<X:N*8/Binary 1:16*1/Integer-signed-little>>",
    ),
    (
        "#{#<C>('undefined','undefined','utf8',['unsigned','big'])}#",
        "<<C:undefined*0/Utf8>>",
    ),
    (
        "{'f'/1, fun 'lists':'map'/2, fun (( A -| [] ), B) -> A}",
        "{f/1 fun lists:map/2 (fun <A B> A)}",
    ),
    (
        "let X = 1 in do 2 ( let <> = <> in ( do 3 X -| [] ) -| [] )",
        "(block <X>=1 2 <>=<> 3 in X)",
    ),
    (
        "do let <X> = 1 in X let <Y> = 2 in Y",
        "(block (block <X>=1 in X) <Y>=2 in Y)",
    ),
    (
        "( let X = 1 in ( letrec in X -| [] ) -| [] )",
        "(block <X>=1 in (letrec  in X))",
    ),
    (
        "letrec 'f'/0 = fun () -> 1 ( 'g'/0 -| [] ) = ( fun () -> 2 -| [] ) in apply 'f'/0()",
        "(letrec f/0=(fun <> 1) g/0=(fun <> 2) in f/0())",
    ),
    (
        "apply ( F -| [] ) (( A -| [] ), call 'm':%% Line 4\n G())",
        "F(A m:G())",
    ),
    (
        "primop ( 'match_fail' -| [] )(catch 1)",
        "(primop match_fail (catch 1))",
    ),
    (
        "try 1 of X -> catch X catch <C, R> -> R",
        "(try 1 of <X> (catch X) catch <C R> R)",
    ),
    (
        "receive X when 'true' -> X after 0 -> 1",
        "(receive (<X> true X) after 0 1)",
    ),
    ("case <> of end -| []", "(case <> of )"),
    (
        "case X of ( <A, 1> when G -> 1 -| [] ) ( A -| [] ) when G -> 2 ( ( A -| [] ) when G -> 3 -| [] ) end",
        "(case X of (<A 1> G 1) (<A> G 2) (<A> G 3))",
    ),
    (
        "case X of ( A -| [] ) = B = {} when G -> 1 <( ( A -| [] ) = \"a\" -| [] )> when G -> 2 end",
        "(case X of (<A=B={}> G 1) (<A=[97]> G 2))",
    ),
    (
        "case X of <[], [A|( [B, C|T = []] -| [] )], ~{K:=V, ( 'a'=>W -| [] )}~> when G -> 1 end",
        "(case X of (<[] [A B C | T=[]] #{K:=V a:=W}> G 1))",
    ),
    (
        "case X of #{#<F>(64,1,'float',[]), #<R>('all',1,'binary',[])}# when G -> 1 end",
        "(case X of (<<<F:64*1/Float R:all*1/Binary>>> G 1))",
    ),
];

pub const MODULE: &str = "( module 'm' ['f'/1, ( 'g'/0 -| [] )]
    attributes ['file' = %% Line 1
                [{[109|[46]],1}], ( 'more' -| [] ) =
                ( {~{'a'=>fun 'm':'f'/1}~, #{#<24930>(16,1,'integer',['unsigned'|['big']])}#} -| [] )]
'f'/1 =
    %% Line 3
    ( fun (X) -> X -| [{'function',{'f',1}}] )
'g'/0 = ( fun () -> 1 -| [{'line',8}] )
end -| [] )";

#[test]
fn every_form_has_its_tree() {
    for (text, tree) in FORMS {
        assert_eq!(outline::expr(&expression(text)), *tree, "{text}");
    }
}

#[test]
fn a_module_has_exports_constant_attributes_and_definitions() {
    let Ok(Unit::Module(module)) = parse(MODULE) else {
        panic!("{:?}", parse(MODULE))
    };
    assert_eq!(module.name.text(), "m");
    assert_eq!(outline::row(&module.exports, outline::function), "f/1 g/0");
    assert_eq!(
        outline::row(&module.attributes, |(key, value)| format!("{key}={value}")),
        "file=[{[109,46],1}] more={#{a => fun m:f/1},<<97,98>>}"
    );
    assert_eq!(
        outline::row(&module.definitions, outline::definition),
        "f/1=(fun <X> X) g/0=(fun <> 1)"
    );
    let lines: Vec<_> = module
        .definitions
        .iter()
        .map(|one| one.fun.place.line)
        .collect();
    assert_eq!(lines, [Some(3), Some(8)]);
}

#[test]
fn only_a_schematic_expression_has_metavariables() {
    let tree = parse_schematic("do ?First {?E2}").unwrap();
    assert_eq!(outline::expr(&tree), "(block ?First in {?E2})");
    assert!(parse("do ?First 1").is_err());
    assert!(parse_schematic(MODULE).is_err());
}

fn located(text: &str, place: Place) -> (&str, Option<u32>) {
    (&text[place.span.range()], place.line)
}

#[test]
fn a_line_comes_from_an_annotation_or_else_a_comment() {
    let text =
        "{%% Line 1\n A , B , %% Line 2\n ( C -| [] ), %% Line 3\n ( D -| ['x', {'line', 4}] ),
                 ( %% Line 5\n fun () -> E % Line 6\n -| [] ), '%% Line 7'\n}";
    let ExprKind::Tuple(items) = expression(text).kind else {
        panic!()
    };
    let places: Vec<_> = items.iter().map(|item| located(text, item.place)).collect();
    let expected = [
        ("A", Some(1)),
        ("B", None),
        ("C", Some(2)),
        ("D", Some(4)),
        ("fun () -> E", Some(5)),
        ("'%% Line 7'", None),
    ];
    assert_eq!(places, expected);
}

#[test]
fn each_cell_reaches_to_its_own_bracket() {
    let text = "( [1, 2|( [3|%% Line 9\n[4] ] -| [{'line',8}] ) ] -| [{'line',7}] )";
    let ExprKind::List(cells, _) = expression(text).kind else {
        panic!()
    };
    let places: Vec<_> = cells.iter().map(|cell| located(text, cell.place)).collect();
    let expected = [
        ("[1, 2|( [3|%% Line 9\n[4] ] -| [{'line',8}] ) ]", Some(7)),
        ("2|( [3|%% Line 9\n[4] ] -| [{'line',8}] ) ]", None),
        ("[3|%% Line 9\n[4] ]", Some(8)),
        ("[4]", Some(9)),
    ];
    assert_eq!(places, expected);
}

#[test]
fn each_statement_reaches_to_the_end_of_its_body() {
    let text = "do 1 ( do 2 do 3 X -| [{'line',2}] ) % the end";
    let ExprKind::Block(statements, _) = expression(text).kind else {
        panic!()
    };
    let places: Vec<_> = statements
        .iter()
        .map(|one| located(text, one.place))
        .collect();
    let expected = [
        ("do 1 ( do 2 do 3 X -| [{'line',2}] )", None),
        ("do 2 do 3 X", Some(2)),
        ("do 3 X", None),
    ];
    assert_eq!(places, expected);
}

#[test]
fn a_clause_is_placed_without_its_annotation() {
    let text = "case X of %% Line 2\n <A> when G -> A  ( <B> when G -> B -| [{'line',3}] ) end";
    let ExprKind::Case(_, clauses) = expression(text).kind else {
        panic!()
    };
    let places: Vec<_> = clauses
        .iter()
        .map(|clause| located(text, clause.place))
        .collect();
    assert_eq!(
        places,
        [("<A> when G -> A", Some(2)), ("<B> when G -> B", Some(3))]
    );
}
