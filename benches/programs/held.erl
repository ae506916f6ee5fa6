%% Under N frames, passes a list of N elements round for ever.
-module(held).
-export([main/1]).

main(N) -> down(N, lists:seq(1, N)).

down(0, List) -> spin(List);
down(N, List) -> [N | down(N - 1, List)].

spin([]) -> [];
spin(List) -> spin(List).
