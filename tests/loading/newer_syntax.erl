-module(newer_syntax).
-moduledoc """
Syntax from OTP 25 to 28.
""".
-compile([export_all, nowarn_export_all]).
-nominal meter() :: integer().
-export_type([meter/0]).

-doc "Hides a value from the compiler: é, 日本.".
-doc #{since => ~"28"}.
id(X) -> put(id, X), get(id).
byte(A) -> <<A>>.
left() -> id([1, 2, 3]).
right() -> id([4, 5, 6]).

maybe_else() -> [maybe {ok, A} ?= X, true ?= A > 0, A else error -> none; Other -> {other, Other} end || X <- id([{ok, 1}, {ok, 0}, error])].
else_clause() -> maybe ok ?= id(1) else 2 -> two end.
sigils() -> {~"é\n", ~s[a"b], ~B/\d/, """
    one
      "two"
    """, 2#1.1}.
map_comprehension() -> #{K => V + 1 || K := V <- id(#{1 => 2, 3 => 4}), K > 1}.
strict() -> [X || {ok, X} <:- id([{ok, 1}, error])].
strict_bits() -> [X || <<X:16>> <:= id(<<1, 2, 3>>)].
zip_unequal() -> << <<A, B>> || A <- left() && B <- id([1]) >>.
zip_filter() -> << <<A, B>> || A <- left() && B <- right(), A > 1 >>.
zip_call_filter() -> << (byte(A)) || A <- left() && _ <- right(), byte(A) =/= <<2>> >>.
zip_constant() -> << <<1>> || _ <- left() && _ <- right() >>.
zip_around() -> << <<A, B, C>> || A <- left() && B <- right(), C <- left() >>.
zip_twice() -> << <<A, B, C, D>> || A <- left() && B <- right(), byte(A) =/= <<1>>, C <- left() && D <- right() >>.
zip_inside() -> << <<A, B, C>> || C <- left(), <<S, A:S>> <= <<8, 1, 8, 2>> && _ := B <- id(#{1 => 4, 2 => 5}) >>.
zip_around_split() -> << <<A, B, C>> || A <- left() && B <- right(), <<S, C:S>> <= id(<<8, 1, 8, 2>>) >>.
zip_around_map() -> << <<A, B, C>> || A <- left() && B <- right(), _ := C <- id(#{1 => 7}), C > A + 4 >>.
zip_strict() -> << (case A of 1 -> <<>>; _ -> <<B:4>> end) || A <:- left() && B <- right() >>.
zip_skip() -> << <<A>> || {ok, A} <- id([{ok, 1}, no, {ok, 3}]) && _ <- right() >>.
zip_nested() -> << << (<< <<(A + C)>> || C <- left() && _ <- right() >>)/binary, B>> || A <- left() && B <- right() >>.
segment_number() -> try <<"abc", (id(1)), (id(a)):8>> catch _:_:S -> lists:sort(maps:to_list(proplists:get_value(error_info, element(4, hd(S))))) end.
attributes() -> [Key || {Key, _} <- ?MODULE:module_info(attributes), Key =/= vsn].
