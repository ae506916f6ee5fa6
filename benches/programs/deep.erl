%% Goes N calls deep and comes back, five times.
-module(deep).
-export([main/1]).

main(N) -> lists:sum([depth(N) || _ <- lists:seq(1, 5)]).

depth(0) -> 0;
depth(N) -> 1 + depth(N - 1).
