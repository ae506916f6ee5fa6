%% Closures, named funs, external funs and dynamic calls.
-module(funs).
-compile([export_all, nowarn_export_all]).

composition() ->
    Compose = fun(F, G) -> fun(X) -> G(F(X)) end end,
    (lists:foldl(Compose, fun id/1, [adder(1), fun erlang:'-'/1, fun ?MODULE:double/1]))(4).
adder(N) -> fun(X) -> X + N end.
double(X) -> 2 * X.

named() -> Step = 2, (fun Down(N) when N =< 0 -> []; Down(N) -> [N | Down(N - Step)] end)(7).

streams() -> take(5, from(1)).
from(N) -> fun() -> {N, from(N * 3)} end.
take(0, _) -> [];
take(N, Stream) -> {X, Rest} = Stream(), [X | take(N - 1, Rest)].

dynamic() ->
    {M, F, A} = id({lists, reverse, 1}),
    {M:F([1, 2]), (fun M:F/A)("ab"), apply(M, F, [[x, y]]), apply(fun double/1, id([2])), fun M:F/A}.
equality() -> {adder(1) =:= adder(1), adder(1) =:= adder(2), id(fun lists:sum/1) =:= fun lists:sum/1}.
arities() -> [is_function(F, 1) || F <- [adder(1), from(1), fun lists:map/2, atom]].
parameters_shadow() -> X = 1, {(fun(X) -> X end)(2), X}.
not_a_fun() -> (id(3))(1).
wrong_arity() -> (adder(1))(1, 2).
no_clause() -> (id(fun(1) -> one end))(2).
not_exported() -> (id(?MODULE)):missing().
process_dictionary() -> put(n, 1), {put(n, get(n) + 1), erase(n), get(n)}.

id(X) -> X.
