%% expect: crash
%% Only a reader that looks between two of ten writes, and again between two later ones, fails.
-module(narrow_window).
-export([main/0]).

main() ->
    Table = ets:new(state, [public]),
    ets:insert(Table, {n, 0}),
    spawn(fun() -> [ets:insert(Table, {n, N}) || N <- lists:seq(1, 10)] end),
    false = [ets:lookup_element(Table, n, 2) || _ <- [1, 2]] =:= [3, 5].
