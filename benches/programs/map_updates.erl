%% Adds N keys to a map one at a time, updates each, and removes half of them.
-module(map_updates).
-export([main/1]).

main(N) -> map_size(remove(N, update(N, add(N, #{})))).

add(0, Map) -> Map;
add(N, Map) -> add(N - 1, Map#{N => 0}).

update(0, Map) -> Map;
update(N, Map) ->
    #{N := Count} = Map,
    update(N - 1, Map#{N := Count + 1}).

remove(N, Map) when N =< 0 -> Map;
remove(N, Map) -> remove(N - 2, maps:remove(N, Map)).
