%% The maybe expression.
-module(validation).
-feature(maybe_expr, enable).
-compile([export_all, nowarn_export_all]).

plain() -> [sum(A, B) || {A, B} <- [{"1", "2"}, {"x", "2"}, {"1", "y"}]].
sum(A, B) ->
    maybe
        {ok, X} ?= number(A),
        {ok, Y} ?= number(B),
        X + Y
    end.

with_else() -> [age(Text) || Text <- ["30", "-1", "old"]].
no_else_clause() -> age("200").
age(Text) ->
    maybe
        {ok, N} ?= number(Text),
        true ?= N >= 0,
        0 ?= N div 150,
        {age, N}
    else
        false -> negative;
        {error, _} -> unreadable
    end.

number(Text) -> try {ok, list_to_integer(Text)} catch error:badarg -> {error, Text} end.
