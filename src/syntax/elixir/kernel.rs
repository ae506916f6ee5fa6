//! What `Kernel` imports everywhere.

use super::expression::call;
use crate::syntax::Span;
use crate::syntax::ast::Expr;
use crate::syntax::ast::ExprKind;
use crate::syntax::erlang::desugar::{at, built_in, literal, short_circuit};
use crate::term::Value;

/// Those that are not Erlang's built-ins of the same name, with their arities.
const FUNCTIONS: [(&str, &[usize]); 14] = [
    ("binary_slice", &[2, 3]),
    ("div", &[2]),
    ("elem", &[2]),
    ("function_exported?", &[3]),
    ("get_and_update_in", &[3]),
    ("get_in", &[2]),
    ("inspect", &[1, 2]),
    ("is_map_key", &[2]),
    ("pop_in", &[2]),
    ("put_elem", &[3]),
    ("put_in", &[3]),
    ("struct", &[1, 2]),
    ("struct!", &[1, 2]),
    ("update_in", &[3]),
];

/// Erlang's built-ins.
const BUILT_IN: [(&str, usize); 33] = [
    ("abs", 1),
    ("apply", 2),
    ("apply", 3),
    ("binary_part", 3),
    ("bit_size", 1),
    ("byte_size", 1),
    ("ceil", 1),
    ("floor", 1),
    ("hd", 1),
    ("is_atom", 1),
    ("is_binary", 1),
    ("is_bitstring", 1),
    ("is_boolean", 1),
    ("is_float", 1),
    ("is_function", 1),
    ("is_function", 2),
    ("is_integer", 1),
    ("is_list", 1),
    ("is_map", 1),
    ("is_number", 1),
    ("is_pid", 1),
    ("is_reference", 1),
    ("is_tuple", 1),
    ("length", 1),
    ("map_size", 1),
    ("max", 2),
    ("min", 2),
    ("rem", 2),
    ("round", 1),
    ("self", 0),
    ("tl", 1),
    ("trunc", 1),
    ("tuple_size", 1),
];

/// The call of a function or macro of `Kernel`, or else the arguments back.
pub fn call_of(span: Span, name: &str, mut arguments: Vec<Expr>) -> Result<Expr, Vec<Expr>> {
    let (arity, atom) = (arguments.len(), |text| literal(span, Value::atom(text)));
    Ok(match (name, arity) {
        it if BUILT_IN.contains(&it) => built_in(span, name, arguments),
        _ if FUNCTIONS
            .iter()
            .any(|it| it.0 == name && it.1.contains(&arity)) =>
        {
            call(span, "Elixir.Kernel", name, arguments)
        }
        ("to_string", 1) => call(span, "Elixir.String.Chars", name, arguments),
        ("to_charlist", 1) => call(span, "Elixir.List.Chars", name, arguments),
        ("is_nil", 1) => built_in(span, "=:=", vec![arguments.remove(0), atom("nil")]),
        ("then", 2) => at(span, ExprKind::Apply(arguments.remove(1).into(), arguments)),
        ("is_struct", 1 | 2) if matches!(arguments[0].kind, ExprKind::Variable(_)) => {
            let map = arguments.remove(0);
            let test = match arguments.pop() {
                None => built_in(span, "is_map_key", vec![atom("__struct__"), map.clone()]),
                Some(wanted) => {
                    let asked = vec![atom("__struct__"), map.clone(), literal(span, Value::Nil)];
                    built_in(span, "=:=", vec![call(span, "maps", "get", asked), wanted])
                }
            };
            short_circuit(span, false, built_in(span, "is_map", vec![map]), test)
        }
        _ => return Err(arguments),
    })
}
