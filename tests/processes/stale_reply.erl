%% expect: crash
%% A reply that comes after its timeout is taken for the answer to the next question.
-module(stale_reply).
-export([main/0]).

main() ->
    Server = spawn(fun serve/0),
    _ = ask(Server, 1, 50),
    4 = ask(Server, 2, infinity).

ask(Server, Number, Timeout) ->
    Server ! {self(), Number},
    receive {double, Double} -> Double after Timeout -> late end.

serve() ->
    receive {From, Number} -> From ! {double, 2 * Number} end,
    serve().
