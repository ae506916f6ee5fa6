%% Guards, and the operators that may skip an operand.
-module(guards).
-compile([export_all, nowarn_export_all]).

types() -> [type(X) || X <- [true, a, 1, 1.0, <<1>>, <<1:1>>, [], {}, #{}, fun type/1, make_ref(), self()]].
type(X) when is_boolean(X) -> boolean;
type(X) when is_atom(X) -> atom;
type(X) when is_integer(X); is_float(X) -> number;
type(X) when is_binary(X) -> binary;
type(X) when is_bitstring(X) -> bits;
type(X) when is_list(X) -> list;
type(X) when is_tuple(X) orelse is_map(X) -> container;
type(X) when is_function(X) -> function;
type(X) when is_reference(X) -> reference;
type(X) when is_pid(X), node(X) =:= node() -> pid.

failures() -> [first(X) || X <- [[1], {1}, <<1>>, 0]].
first(X) when hd(X) =:= 1; element(1, X) =:= 1 -> alternative;
first(X) when tuple_size(X) > 0 orelse true -> never;
first(X) when binary_part(X, 0, 1) =:= <<1>> -> binary;
first(_) -> none.

not_a_boolean() -> [if X -> yes; true -> no end || X <- [true, false, 3]].
building() -> [X || X <- [1, a, 256], <<X:8>> =:= <<1>>].
leap_years() -> [Y || Y <- [1900, 2000, 2023, 2024], (Y rem 4 =:= 0) and not (Y rem 100 =:= 0) or (Y rem 400 =:= 0)].
short_circuits() -> [X =/= 0 andalso 6 div X || X <- [0, 2]].
bad_operand() -> [X orelse true || X <- [1]].
exported_variables() -> [begin case X of {A, B} -> ok; A -> B = none end, {B, A} end || X <- [{1, 2}, 3]].
