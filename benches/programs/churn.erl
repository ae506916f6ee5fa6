%% Rebuilds a list of N tuples until it has made twenty million, so that snapshots share nothing.
-module(churn).
-export([main/1]).

main(N) -> length(rounds(20000000 div N, [{I} || I <- lists:seq(1, N)])).

rounds(0, List) -> List;
rounds(Left, List) -> rounds(Left - 1, renewed(List, [])).

renewed([], New) -> New;
renewed([{I} | Rest], New) -> renewed(Rest, [{I + 1} | New]).
