%% Ten times over, a mailbox fills with N messages; a receive passes over them all, and then takes each.
-module(flood).
-export([main/1]).

main(N) -> lists:sum([round_of(N) || _ <- lists:seq(1, 10)]).

round_of(N) ->
    Me = self(),
    spawn(fun() -> [Me ! {item, K} || K <- lists:seq(1, N)], Me ! done end),
    receive done -> drain(0) end.

drain(Sum) ->
    receive {item, K} -> drain(Sum + K) after 0 -> Sum end.
