%% Maps: building, updating and matching.
-module(dictionaries).
-compile([export_all, nowarn_export_all]).

frequencies() ->
    Count = fun(C, Seen) -> maps:update_with(C, fun(N) -> N + 1 end, 1, Seen) end,
    lists:foldl(Count, #{}, "abracadabra").

updates() -> [M#{a := 2, b => 3, b := 4} || M <- [#{a => 1}]].
last_key_wins() -> [#{K => first, 1 => second, 1.0 => float} || K <- [1]].
missing_key() -> [M#{b := 2} || M <- [#{a => 1}]].
not_a_map() -> [M#{a => 1} || M <- [[]]].

patterns() -> [area(S) || S <- [#{side => 2}, #{w => 2, h => 3, x => 0}, #{}, none]].
area(#{side := S}) -> S * S;
area(#{w := W, h := H}) -> W * H;
area(#{}) -> empty;
area(_) -> no_map.

computed_keys() -> [look_up(K, #{{point, 1} => a, 3 => b}) || K <- [1, 2, 5]].
look_up(K, Map) ->
    case Map of
        #{{point, K} := V} -> {point, V};
        #{K + 1 := V} -> {next, V};
        _ -> none
    end.

in_guards() -> [M || M <- [#{n => 1}, #{n => 2}, #{}, x], M#{n := 0} =:= #{n => 0}, map_get(n, M) > 1].
library() ->
    M = maps:from_list([{b, 2}, {a, 1}, {c, 3}]),
    {lists:sort(maps:keys(M)), maps:get(z, M, none), maps:filter(fun(_, V) -> V > 1 end, M),
        maps:fold(fun(_, V, Sum) -> V + Sum end, 0, M), maps:without([a], M)}.
