%% A table gets N rows, and then each is read and changed, in a scattered order.
-module(rows).
-export([main/1]).

main(N) ->
    Table = ets:new(rows, []),
    each(N, fun(Key) -> ets:insert(Table, {Key, 0}) end),
    each(N, fun(K) -> ets:update_counter(Table, K * 7919 rem N + 1, 1) end),
    ets:info(Table, size).

each(0, _) -> ok;
each(N, Do) -> Do(N), each(N - 1, Do).
