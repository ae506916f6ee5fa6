%% expect: crash
%% A worker can do twenty things and be gone before it is linked to.
-module(late_link).
-export([main/0]).

main() ->
    Table = ets:new(work, [public]),
    Worker = spawn(fun() -> [ets:insert(Table, {N}) || N <- lists:seq(1, 20)] end),
    link(Worker).
