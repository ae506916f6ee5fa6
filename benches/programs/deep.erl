%% Goes N calls deep and comes back.
-module(deep).
-export([main/1]).

main(0) -> 0;
main(N) -> 1 + main(N - 1).
