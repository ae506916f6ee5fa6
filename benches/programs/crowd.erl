%% N processes are alive at once, and each answers ten questions.
-module(crowd).
-export([main/1]).

main(N) ->
    Crowd = [spawn_link(fun answer/0) || _ <- lists:seq(1, N)],
    lists:sum([ask(Pid, Round) || Round <- lists:seq(1, 10), Pid <- Crowd]).

ask(Pid, Question) ->
    Pid ! {self(), Question},
    receive {Pid, Answer} -> Answer end.

answer() ->
    receive {From, Question} -> From ! {self(), Question + 1} end,
    answer().
